//! The channels, each of which is a module at the crate root.

pub mod broadcast;
pub mod mpmc;
pub mod mpsc;
pub mod oneshot;
mod send_error;
pub mod watch;
