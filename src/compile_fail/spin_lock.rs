//! The guard of a spin lock is invariant.
//!
//! ```compile_fail,E0597
//! fn store(guard: wakeline::blocking::SpinLockGuard<'_, &'static str>) {
//!     let short = String::new();
//!     let mut guard: wakeline::blocking::SpinLockGuard<'_, &str> = guard;
//!     *guard = &short;
//! }
//! ```
