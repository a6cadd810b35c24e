//! Waiting from plain threads.
//!
//! Every wait has [`blocking`](crate::Wait::blocking) and
//! [`blocking_timeout`](crate::Wait::blocking_timeout), and the common ones have shorthands such as
//! `blocking_lock`. Threads and tasks wait in the same queue of the same object. This module has
//! the rest: [`block_on`] for any other future, and a [`SpinLock`].

mod drive;
mod parker;
#[allow(unsafe_code)]
mod spin_lock;

pub use drive::block_on;
pub(crate) use drive::{park_for, wait, wait_for};
pub use spin_lock::{SpinLock, SpinLockGuard};
