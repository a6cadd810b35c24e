//! Waiting for shared data to change.

pub(crate) mod condvar;
pub(crate) mod monitor;
pub mod stm;
#[cfg(any(feature = "timer", feature = "blocking"))]
pub(crate) mod timed;
