//! The first-come, first-served locks and their guards, under the names that `tokio::sync` uses.
//!
//! All of tokio's locks serve in order, so importing from here keeps a program's behaviour.
//!
//! ```
//! use wakeline::fifo::{Mutex, MutexGuard};
//!
//! let mutex = Mutex::new(7);
//! let guard: MutexGuard<'_, i32> = mutex.try_lock().unwrap();
//! assert_eq!(*guard, 7);
//! ```

use crate::policy::Fifo;

/// [`FifoMutex`](crate::FifoMutex).
pub type Mutex<T> = crate::FifoMutex<T>;
/// The [`MutexGuard`](crate::MutexGuard) of a [`Mutex`].
pub type MutexGuard<'a, T> = crate::MutexGuard<'a, T, Fifo>;
/// The [`OwnedMutexGuard`](crate::OwnedMutexGuard) of a [`Mutex`].
pub type OwnedMutexGuard<T> = crate::OwnedMutexGuard<T, Fifo>;
/// The [`MappedMutexGuard`](crate::MappedMutexGuard) of a [`Mutex`].
pub type MappedMutexGuard<'a, T> = crate::MappedMutexGuard<'a, T, Fifo>;
/// The [`OwnedMappedMutexGuard`](crate::OwnedMappedMutexGuard) of a [`Mutex`].
pub type OwnedMappedMutexGuard<T, U = T> = crate::OwnedMappedMutexGuard<T, U, Fifo>;

/// [`FifoSemaphore`](crate::FifoSemaphore).
pub type Semaphore = crate::FifoSemaphore;
/// The [`SemaphorePermit`](crate::SemaphorePermit) of a [`Semaphore`].
pub type SemaphorePermit<'a> = crate::SemaphorePermit<'a, Fifo>;
/// The [`OwnedSemaphorePermit`](crate::OwnedSemaphorePermit) of a [`Semaphore`].
pub type OwnedSemaphorePermit = crate::OwnedSemaphorePermit<Fifo>;
