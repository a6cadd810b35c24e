//! Who goes first, and the types that are generic over it.
//!
//! Each family of locks is one type with a policy: [`Mutex<T>`](crate::Mutex) is
//! `GenericMutex<T, Barging>`, and [`FifoMutex<T>`](crate::FifoMutex) is `GenericMutex<T, Fifo>`.
//! You need this module only to name the guard of a lock whose policy is not the default, or to
//! write code for several policies.
//!
//! ```
//! use wakeline::policy::{GenericMutex, Policy};
//! use wakeline::{FifoMutex, Mutex};
//!
//! async fn bump<P: Policy>(counter: &GenericMutex<u32, P>) -> u32 {
//!     let mut count = counter.lock().await;
//!     *count += 1;
//!     *count
//! }
//!
//! # smol::block_on(async {
//! assert_eq!(bump(&Mutex::new(0)).await, 1);
//! assert_eq!(bump(&FifoMutex::new(1)).await, 2);
//! # });
//! ```

pub use crate::compose::light_switch::SemaphoreRef;
pub use crate::compose::monitor::{Discipline, GenericMonitor, Hoare, Mesa};
pub use crate::locks::mutex::GenericMutex;
pub use crate::locks::rwlock::{Batched, GenericRwLock, ReaderPriority, RwPolicy, WriterPriority};
pub use crate::locks::semaphore::GenericSemaphore;
use crate::raw::{Access, Exclusive, RawFifoSemaphore, RawMutex, RawSemaphore, RawWeakSemaphore};

/// The policy of a mutex or a semaphore: [`Barging`] or [`Fifo`]. The trait is sealed.
#[expect(private_bounds, reason = "the private supertrait is the seal")]
pub trait Policy: Algorithms + Send + Sync + 'static {}

/// A running task may go ahead of those who wait.
#[derive(Debug)]
#[non_exhaustive]
pub struct Barging;

/// Waiters are served in the order of their first poll.
#[derive(Debug)]
#[non_exhaustive]
pub struct Fifo;

impl Policy for Barging {}
impl Policy for Fifo {}

/// What a [`Policy`] stands for.
pub(crate) trait Algorithms {
    type Mutex: Exclusive;
    type Semaphore: RawSemaphore;
    const MUTEX_NAME: &str;
    const SEMAPHORE_NAME: &str;

    fn unlocked() -> MutexOf<Self>;
}

/// The algorithm of a policy's mutex.
pub(crate) type MutexOf<P> = <<P as Algorithms>::Mutex as Access>::Raw;

impl Algorithms for Barging {
    type Mutex = RawMutex;
    type Semaphore = RawWeakSemaphore;
    const MUTEX_NAME: &str = "Mutex";
    const SEMAPHORE_NAME: &str = "Semaphore";

    fn unlocked() -> RawMutex {
        RawMutex::new()
    }
}

impl Algorithms for Fifo {
    type Mutex = RawFifoSemaphore;
    type Semaphore = RawFifoSemaphore;
    const MUTEX_NAME: &str = "FifoMutex";
    const SEMAPHORE_NAME: &str = "FifoSemaphore";

    fn unlocked() -> RawFifoSemaphore {
        RawFifoSemaphore::new(1)
    }
}
