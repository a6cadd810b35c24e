//! Everything that `tokio::sync` has, under the same paths: `use wakeline::fifo as sync`.
//!
//! All of tokio's locks serve in order, so the locks here are the first-come, first-served ones, and
//! a program keeps its behaviour. The rest is the same as at the crate root.
//!
//! ```
//! use wakeline::fifo::{Mutex, MutexGuard};
//!
//! let mutex = Mutex::new(7);
//! let guard: MutexGuard<'_, i32> = mutex.try_lock().unwrap();
//! assert_eq!(*guard, 7);
//! ```

// The locks name the generic types, as rustdoc shows no methods on an alias of an alias.
use crate::locks::mutex::GenericMutex;
use crate::locks::policy::Fifo;
use crate::locks::rwlock::GenericRwLock;
use crate::locks::semaphore::GenericSemaphore;

pub use crate::channels::{broadcast, mpsc, oneshot, watch};
pub use crate::locks::TryLockError;
pub use crate::locks::semaphore::{AcquireError, TryAcquireError};
pub use crate::meetings::barrier::{Barrier, BarrierWaitResult};
pub use crate::signals::notify::Notify;
pub use crate::signals::once_cell::{OnceCell, SetError};
pub use crate::signals::set_once::{SetOnce, SetOnceError};

/// The futures that `tokio::sync` names. [`wakeline::futures`](crate::futures) has the others.
pub mod futures {
    pub use crate::signals::notify::{Notified, OwnedNotified};
}

/// [`FifoMutex`](crate::FifoMutex).
pub type Mutex<T> = GenericMutex<T, Fifo>;
/// The [`MutexGuard`](crate::MutexGuard) of a [`Mutex`].
pub type MutexGuard<'a, T> = crate::MutexGuard<'a, T, Fifo>;
/// The [`OwnedMutexGuard`](crate::OwnedMutexGuard) of a [`Mutex`].
pub type OwnedMutexGuard<T> = crate::OwnedMutexGuard<T, Fifo>;
/// The [`MappedMutexGuard`](crate::MappedMutexGuard) of a [`Mutex`].
pub type MappedMutexGuard<'a, T> = crate::MappedMutexGuard<'a, T, Fifo>;
/// The [`OwnedMappedMutexGuard`](crate::OwnedMappedMutexGuard) of a [`Mutex`].
pub type OwnedMappedMutexGuard<T, U = T> = crate::OwnedMappedMutexGuard<T, U, Fifo>;

/// [`FifoSemaphore`](crate::FifoSemaphore).
pub type Semaphore = GenericSemaphore<Fifo>;
/// The [`SemaphorePermit`](crate::SemaphorePermit) of a [`Semaphore`].
pub type SemaphorePermit<'a> = crate::SemaphorePermit<'a, Fifo>;
/// The [`OwnedSemaphorePermit`](crate::OwnedSemaphorePermit) of a [`Semaphore`].
pub type OwnedSemaphorePermit = crate::OwnedSemaphorePermit<Fifo>;
/// The [`PollSemaphore`](crate::PollSemaphore) of a [`Semaphore`].
pub type PollSemaphore = crate::PollSemaphore<Fifo>;

/// [`FifoRwLock`](crate::FifoRwLock).
pub type RwLock<T> = GenericRwLock<T, Fifo>;
/// The [`RwLockReadGuard`](crate::RwLockReadGuard) of an [`RwLock`].
pub type RwLockReadGuard<'a, T> = crate::RwLockReadGuard<'a, T, Fifo>;
/// The [`OwnedRwLockReadGuard`](crate::OwnedRwLockReadGuard) of an [`RwLock`].
pub type OwnedRwLockReadGuard<T, U = T> = crate::OwnedRwLockReadGuard<T, U, Fifo>;
/// The [`RwLockWriteGuard`](crate::RwLockWriteGuard) of an [`RwLock`].
pub type RwLockWriteGuard<'a, T> = crate::RwLockWriteGuard<'a, T, Fifo>;
/// The [`OwnedRwLockWriteGuard`](crate::OwnedRwLockWriteGuard) of an [`RwLock`].
pub type OwnedRwLockWriteGuard<T> = crate::OwnedRwLockWriteGuard<T, Fifo>;
/// The [`RwLockMappedWriteGuard`](crate::RwLockMappedWriteGuard) of an [`RwLock`].
pub type RwLockMappedWriteGuard<'a, T> = crate::RwLockMappedWriteGuard<'a, T, Fifo>;
/// The [`OwnedRwLockMappedWriteGuard`](crate::OwnedRwLockMappedWriteGuard) of an [`RwLock`].
pub type OwnedRwLockMappedWriteGuard<T, U = T> = crate::OwnedRwLockMappedWriteGuard<T, U, Fifo>;
/// The [`RwLockUpgradableReadGuard`](crate::RwLockUpgradableReadGuard) of an [`RwLock`].
pub type RwLockUpgradableReadGuard<'a, T> = crate::RwLockUpgradableReadGuard<'a, T, Fifo>;
/// The [`OwnedRwLockUpgradableReadGuard`](crate::OwnedRwLockUpgradableReadGuard) of an [`RwLock`].
pub type OwnedRwLockUpgradableReadGuard<T> = crate::OwnedRwLockUpgradableReadGuard<T, Fifo>;
