//! Guards are invariant, or a short-lived reference could be stored as a long-lived one.
//!
//! ```compile_fail,E0597
//! let mutex = wakeline::Mutex::<&'static str>::new("");
//! let short = String::new();
//! let mut guard: wakeline::MutexGuard<'_, &str> = mutex.try_lock().unwrap();
//! *guard = &short;
//! ```
//!
//! ```compile_fail,E0597
//! let mutex = std::sync::Arc::new(wakeline::Mutex::<&'static str>::new(""));
//! let short = String::new();
//! let mut guard: wakeline::OwnedMutexGuard<&str> = mutex.try_lock_owned().unwrap();
//! *guard = &short;
//! ```
//!
//! ```compile_fail,E0597
//! fn store(guard: wakeline::MappedMutexGuard<'_, &'static str>) {
//!     let short = String::new();
//!     let mut guard: wakeline::MappedMutexGuard<'_, &str> = guard;
//!     *guard = &short;
//! }
//! ```
//!
//! ```compile_fail,E0597
//! fn store(guard: wakeline::OwnedMappedMutexGuard<(), &'static str>) {
//!     let short = String::new();
//!     let mut guard: wakeline::OwnedMappedMutexGuard<(), &str> = guard;
//!     *guard = &short;
//! }
//! ```
//!
//! So are the futures that give them.
//!
//! ```compile_fail,E0521
//! async fn store(wait: wakeline::futures::Lock<'_, &'static str>) {
//!     let short = String::new();
//!     let wait: wakeline::futures::Lock<'_, &str> = wait;
//!     *wait.await = &short;
//! }
//! ```
//!
//! A mapped guard does not outlive its mutex, though its type does not name it.
//!
//! ```compile_fail,E0505
//! let mutex = wakeline::Mutex::new((1, 2));
//! let part = wakeline::MutexGuard::map(mutex.try_lock().unwrap(), |pair| &mut pair.0);
//! drop(mutex);
//! drop(part);
//! ```
//!
//! The closure of `map` cannot keep the data, or return something shorter-lived.
//!
//! ```compile_fail,E0521
//! let mutex = wakeline::Mutex::new((1, 2));
//! let mut kept = None;
//! wakeline::MutexGuard::try_map(mutex.try_lock().unwrap(), |pair| {
//!     kept = Some(pair);
//!     None::<&mut u8>
//! });
//! ```
//!
//! ```compile_fail,E0597
//! let mutex = wakeline::Mutex::new(());
//! let mut local = 1;
//! let short = &mut local;
//! wakeline::MutexGuard::map(mutex.try_lock().unwrap(), move |()| short);
//! ```
//!
//! A wait does not outlive the queue that it is in, and is not moved out of it.
//!
//! ```compile_fail,E0505
//! let semaphore = wakeline::Semaphore::new(0);
//! let wait = semaphore.acquire();
//! drop(semaphore);
//! ```
//!
//! ```compile_fail,E0277
//! let mutex = wakeline::Mutex::new(());
//! std::pin::pin!(mutex.lock()).get_mut();
//! ```
//!
//! Waits and policies are sealed.
//!
//! ```compile_fail,E0277
//! struct Mine;
//! impl wakeline::policy::Policy for Mine {}
//! ```
//!
//! ```compile_fail,E0277
//! use std::{pin::Pin, task};
//!
//! struct Mine;
//! impl Future for Mine {
//!     type Output = ();
//!     fn poll(self: Pin<&mut Self>, _: &mut task::Context<'_>) -> task::Poll<()> {
//!         task::Poll::Pending
//!     }
//! }
//! impl wakeline::Wait for Mine {
//!     type Unspent = ();
//!     fn cancel(self: Pin<&mut Self>) -> Result<(), wakeline::Expired> {
//!         Ok(())
//!     }
//! }
//! ```
//!
//! Mapping an owned guard twice cannot rid it of a borrow that the first mapping brought in.
//!
//! ```compile_fail,E0597
//! use wakeline::OwnedMappedMutexGuard as Guard;
//! fn escape(guard: Guard<(), ()>) -> Guard<(), u8> {
//!     let mut short = 0;
//!     let guard = Guard::map(guard, |_| Box::leak(Box::new(&mut short)));
//!     Guard::map(guard, |short| &mut **short)
//! }
//! ```
//!
//! ```compile_fail,E0597
//! use wakeline::OwnedMappedMutexGuard as Guard;
//! fn escape(guard: Guard<(), ()>) -> Guard<(), u8> {
//!     let mut short = 0;
//!     let guard = Guard::map(guard, |_| Box::leak(Box::new(&mut short)));
//!     Guard::try_map(guard, |short| Some(&mut **short)).unwrap()
//! }
//! ```
