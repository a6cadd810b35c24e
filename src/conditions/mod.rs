//! Waiting, under a lock, for its data to change.

#![forbid(unsafe_code)]

pub(crate) mod condvar;
pub(crate) mod monitor;
#[cfg(any(feature = "timer", feature = "blocking"))]
pub(crate) mod timed;
