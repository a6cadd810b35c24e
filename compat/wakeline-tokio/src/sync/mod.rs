//! [`wakeline::fifo`], with tokio's signatures.
//!
//! Tokio counts permits and readers in a `u32` where wakeline takes a `usize`. So [`Semaphore`] and
//! [`RwLock`] are thin wrappers here, as are the permits and guards that can return their lock. All
//! other types are wakeline's own.

#[expect(unsafe_code, reason = "it casts an `Arc` to one of a wrapper")]
mod arc;
mod map;
mod owned_guards;
pub(crate) mod poll_semaphore;
mod rwlock;
mod semaphore;

pub use owned_guards::{OwnedRwLockMappedWriteGuard, OwnedRwLockReadGuard, OwnedRwLockWriteGuard};
pub use rwlock::RwLock;
pub use semaphore::{OwnedSemaphorePermit, Semaphore, SemaphorePermit};
pub use wakeline::fifo::{
    AcquireError, Barrier, BarrierWaitResult, MappedMutexGuard, Mutex, MutexGuard, Notify,
    OnceCell, OwnedMappedMutexGuard, OwnedMutexGuard, RwLockMappedWriteGuard, RwLockReadGuard,
    RwLockWriteGuard, SetError, SetOnce, SetOnceError, TryAcquireError, TryLockError, broadcast,
    futures, mpsc, oneshot, watch,
};
