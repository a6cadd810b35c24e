//! Layer 5: tools composed of the queue and the locks, in safe code.

#![forbid(unsafe_code)]

pub mod active;
pub(crate) mod condvar;
pub(crate) mod light_switch;
pub(crate) mod lock_all;
pub(crate) mod monitor;
pub(crate) mod reentrant;
