//! Unsound programs that must not compile.

mod mutex;
#[cfg(feature = "blocking")]
mod spin_lock;
