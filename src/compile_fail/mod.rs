//! Unsound programs that must not compile.

mod active;
mod exchanger_once_cell;
mod monitor;
mod mutex;
mod oneshot_watch_broadcast;
mod reentrant;
mod rwlock;
mod select;
#[cfg(feature = "blocking")]
mod spin_lock;
mod stm;
