//! Unsound programs that must not compile.

mod meet;
mod mutex;
mod oneshot_watch_broadcast;
#[cfg(feature = "blocking")]
mod spin_lock;
mod monitor;
mod reentrant;
