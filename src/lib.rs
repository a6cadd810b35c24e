//! Async synchronisation primitives for any executor and for plain threads.
//!
//! Every wait is a future that implements [`Wait`]. It can be awaited, blocked on from a thread,
//! given a deadline or dropped, and tasks and threads share the same objects. Dropping a wait undoes
//! it, and giving it up also hands back any value that it owned, such as an unsent message. Nothing
//! poisons.
//!
//! ```
//! use wakeline::{Latch, Wait, channel};
//!
//! # smol::block_on(async {
//! let (tx, rx) = channel::bounded(1);
//! let shutdown = Latch::new();
//! tx.send("first").await.unwrap();
//!
//! shutdown.open();
//! let expired = tx.send("second").until(shutdown.wait()).await.unwrap_err();
//! assert_eq!(expired.into_inner(), "second");
//! assert_eq!(rx.recv().await, Ok("first"));
//! # });
//! ```
//!
//! # What is here
//!
//! | For | Use |
//! |---|---|
//! | exclusion | [`Mutex`], [`FifoMutex`], [`ReentrantMutex`], [`lock_all`] |
//! | readers and writers | [`RwLock`], [`WriterPriorityRwLock`], [`ReaderPriorityRwLock`], [`FifoRwLock`] |
//! | permits | [`Semaphore`], [`FifoSemaphore`], [`PollSemaphore`], [`LightSwitch`] |
//! | conditions | [`Condvar`], [`Monitor`], [`HoareMonitor`], [`stm`] |
//! | signals | [`Notify`], [`Event`], [`Latch`], [`CountdownLatch`], [`WaitGroup`], [`SetOnce`], [`OnceCell`], [`SingleFlight`], [`CancellationToken`] |
//! | meetings | [`Barrier`], [`Phaser`], [`Exchanger`] |
//! | messages | [`channel`], [`mpsc`], [`oneshot`], [`watch`], [`broadcast`] |
//! | one of several waits | [`select!`], and the typed [`select`](mod@select) |
//! | giving up any other future | [`abandonable`] |
//! | active objects and pipelines | [`active`] |
//!
//! `Mutex` and `Semaphore` allow *barging*: a running task may go ahead of a waiting one, a bounded
//! number of times. The `Fifo*` types serve in order, as tokio's do, and [`fifo`] has them under
//! tokio's names. The "Fairness" and "Cancel safety" sections of each type give its order, and the
//! few cases in which a drop comes too late to undo a wait.
//!
//! # Features
//!
//! | Feature | Default | Adds |
//! |---|---|---|
//! | `std` | yes | Without it the crate is `no_std` and needs `alloc` and compare-and-swap. The others imply it. |
//! | `timer` | yes | `Wait::timeout` and `Wait::deadline`, on any executor, from one background thread. On WASI without threads, a timeout that has to wait panics. |
//! | `js` | no | On `wasm32-unknown-unknown`, timeouts use JavaScript's clock, through `wasm-bindgen`. Without it, one that has to wait panics there. It implies `timer`. |
//! | `blocking` | no | `Wait::blocking`, `Wait::blocking_timeout`, the `blocking_*` shorthands and the `blocking` module |
//! | `tokio` | no | Waits use tokio's cooperative budget, so a loop that is always ready still yields. |
//! | `tokio-time` | no | Async timeouts follow tokio's clock while that is paused or has been advanced, as in a test. It implies `timer`, but not `tokio`. |
//! | `diagnostics` | no | The `diagnostics` module, which reports who waits for what, and finds deadlocks and futurelocks |
//!
//! Any crate in a build can turn `tokio` on for all of them. Inside a tokio task whose budget is spent,
//! a wait that could complete may then wake its task and be pending, so a drain by `now_or_never`
//! stops after at most 128 messages. No wait is refused like that more than twice, so it ends even
//! beside a future that spends the whole budget. A signal such as [`Notify`] is never refused after
//! its wake-up, and [`CancellationToken::cancelled`] is never refused at all. The `try_*` methods,
//! [`Wait::cancel`] and this crate's blocking calls ignore the budget.

#![no_std]
#![warn(missing_docs)]
// `docs/architecture.md` says why each module that is allowed `unsafe` needs it.
#![deny(unsafe_code)]
#![cfg_attr(docsrs, feature(doc_cfg), doc(auto_cfg(hide(loom, wakeline_loom))))]

extern crate alloc;
#[cfg(any(feature = "std", test, wakeline_loom))]
extern crate std;

// Each module uses only those before it.
mod sys;

#[cfg(feature = "diagnostics")]
pub mod diagnostics;
#[cfg(not(feature = "diagnostics"))]
#[path = "diagnostics/off.rs"]
mod diagnostics;

#[allow(unsafe_code)]
mod queue;

mod wait;

mod locks;

mod signals;

mod meetings;

mod conditions;

mod channels;

pub mod active;

#[cfg(doctest)]
mod compile_fail;
#[cfg(doctest)]
mod manual;

#[cfg(feature = "blocking")]
pub mod blocking;
pub mod fifo;
pub mod futures;
pub mod policy;

pub use channels::{broadcast, mpmc as channel, mpsc, oneshot, watch};
pub use conditions::condvar::{Condvar, CondvarGuard};
pub use conditions::monitor::{Condition, HoareMonitor, HoareMonitorGuard, Monitor, MonitorGuard};
pub use conditions::stm;
#[cfg(any(feature = "timer", feature = "blocking"))]
pub use conditions::timed::WaitTimeoutResult;
pub use locks::TryLockError;
pub use locks::light_switch::{LightSwitch, LightSwitchGuard, OwnedLightSwitchGuard};
pub use locks::lock_all::{MutexSet, lock_all};
pub use locks::mutex::{
    FifoMutex, MappedMutexGuard, Mutex, MutexGuard, OwnedMappedMutexGuard, OwnedMutexGuard,
};
pub use locks::reentrant::{ReentrantMutex, ReentrantMutexGuard, ReentrantOwner};
pub use locks::rwlock::{
    FifoRwLock, OwnedRwLockMappedWriteGuard, OwnedRwLockReadGuard, OwnedRwLockUpgradableReadGuard,
    OwnedRwLockWriteGuard, ReaderPriorityRwLock, RwLock, RwLockMappedWriteGuard, RwLockReadGuard,
    RwLockUpgradableReadGuard, RwLockWriteGuard, WriterPriorityRwLock,
};
pub use locks::semaphore::{
    AcquireError, FifoSemaphore, OwnedSemaphorePermit, PollSemaphore, Semaphore, SemaphorePermit,
    TryAcquireError,
};
pub use meetings::barrier::{Barrier, BarrierWaitResult};
pub use meetings::exchanger::{Exchanger, TryExchangeError};
pub use meetings::phaser::{Phaser, PhaserParty};
pub use signals::cancellation::{CancellationToken, DropGuard, DropGuardRef};
pub use signals::countdown::CountdownLatch;
pub use signals::event::Event;
pub use signals::latch::Latch;
pub use signals::notify::Notify;
pub use signals::once_cell::{OnceCell, SetError};
pub use signals::set_once::{SetOnce, SetOnceError};
pub use signals::single_flight::SingleFlight;
pub use signals::wait_group::{WaitGroup, WaitGroupToken};
pub use wait::{Expired, Wait, abandonable, select};

// Only for the models in `tests/loom`.
#[cfg(wakeline_loom)]
#[doc(hidden)]
pub use queue::with_early_wake_ups;
