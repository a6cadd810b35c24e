//! The channels, each of which is a module at the crate root.

#![deny(unsafe_code)]

pub mod broadcast;
mod closed;
mod errors;
pub mod mpmc;
pub mod mpsc;
pub mod oneshot;
pub mod watch;
