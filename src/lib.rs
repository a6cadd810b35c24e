//! Async synchronisation primitives for any executor and for plain threads.

#![no_std]
#![warn(missing_docs)]
#![cfg_attr(docsrs, feature(doc_cfg))]

extern crate alloc;
#[cfg(any(feature = "std", wakeline_loom))]
extern crate std;

mod sys;

mod queue;

mod raw;

mod locks;

mod gates;
mod meet;

mod channels;
mod compose;

mod wait;

#[cfg(doctest)]
mod compile_fail;

#[cfg(feature = "blocking")]
pub mod blocking;
pub mod fifo;
pub mod futures;
pub mod policy;

pub use channels::broadcast;
pub use channels::channel;
pub use channels::oneshot;
pub use channels::watch;
pub use compose::active;
#[cfg(any(feature = "timer", feature = "blocking"))]
pub use compose::condvar::WaitTimeoutResult;
pub use compose::condvar::{Condvar, CondvarGuard};
pub use compose::light_switch::{LightSwitch, LightSwitchGuard, OwnedLightSwitchGuard};
pub use compose::lock_all::{MutexSet, lock_all};
pub use compose::monitor::{Condition, HoareMonitor, HoareMonitorGuard, Monitor, MonitorGuard};
pub use compose::reentrant::{ReentrantMutex, ReentrantMutexGuard, ReentrantOwner};
pub use gates::{CountdownLatch, Latch, OnceCell, SetError, WaitGroup, WaitGroupToken};
pub use locks::TryLockError;
pub use locks::mutex::{
    FifoMutex, MappedMutexGuard, Mutex, MutexGuard, OwnedMappedMutexGuard, OwnedMutexGuard,
};
pub use locks::rwlock::{
    FifoRwLock, OwnedRwLockMappedWriteGuard, OwnedRwLockReadGuard, OwnedRwLockUpgradableReadGuard,
    OwnedRwLockWriteGuard, ReaderPriorityRwLock, RwLock, RwLockMappedWriteGuard, RwLockReadGuard,
    RwLockUpgradableReadGuard, RwLockWriteGuard, WriterPriorityRwLock,
};
pub use locks::semaphore::{
    AcquireError, FifoSemaphore, OwnedSemaphorePermit, Semaphore, SemaphorePermit, TryAcquireError,
};
pub use meet::{Barrier, BarrierWaitResult, Exchanger, Notify, TryExchangeError};
pub use wait::{Expired, Wait};
