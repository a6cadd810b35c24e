//! The channels, each of which is a module at the crate root.

pub mod broadcast;
mod closed;
mod errors;
pub mod mpmc;
pub mod mpsc;
pub mod oneshot;
pub mod watch;
