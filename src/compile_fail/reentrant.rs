//! Two guards of one owner cannot reach the data from two threads.
//!
//! ```compile_fail,E0502
//! let mutex = wakeline::ReentrantMutex::new(std::cell::Cell::new(0));
//! let mut holder = mutex.owner();
//! let mut outer = holder.try_lock().unwrap();
//! let mut owner = outer.owner();
//! let inner = owner.try_lock().unwrap();
//! std::thread::scope(|scope| {
//!     scope.spawn(move || inner.set(1));
//!     outer.set(2);
//! });
//! ```
//!
//! Nor can one token have two guards side by side.
//!
//! ```compile_fail,E0499
//! let mutex = wakeline::ReentrantMutex::new(std::cell::Cell::new(0));
//! let mut holder = mutex.owner();
//! let mut outer = holder.try_lock().unwrap();
//! let mut owner = outer.owner();
//! let _both = (owner.try_lock(), owner.try_lock());
//! ```
//!
//! A holder's token does not outlive the lock.
//!
//! ```compile_fail,E0505
//! let mutex = wakeline::ReentrantMutex::new(0);
//! let mut holder = mutex.owner();
//! let mut outer = holder.try_lock().unwrap();
//! let mut owner = outer.owner();
//! drop(outer);
//! let _inner = owner.try_lock();
//! ```
//!
//! Guards only read.
//!
//! ```compile_fail,E0594
//! let mutex = wakeline::ReentrantMutex::new(0);
//! *mutex.owner().try_lock().unwrap() = 1;
//! ```
