//! The two orders of a mutex or a semaphore, and the state machines that they stand for.

use crate::locks::access::{Exclusive, Take};
use crate::locks::mutex::fifo::OnlyPermit;
use crate::locks::mutex::raw::RawMutex;
use crate::locks::semaphore::raw::RawSemaphore;
use crate::locks::semaphore::raw::barging::RawBargingSemaphore;
use crate::locks::semaphore::raw::fifo::RawFifoSemaphore;

/// The policy of a mutex or a semaphore: [`Barging`] or [`Fifo`]. The trait is sealed.
#[expect(private_bounds, reason = "the private supertrait is the seal")]
pub trait Policy: Algorithms + Send + Sync + 'static {}

/// A running task may barge: it may go ahead of the tasks that wait.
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
    const KEEPS_ORDER: bool = Self::Semaphore::RESERVED != 0;
    const MUTEX_NAME: &str;
    const SEMAPHORE_NAME: &str;

    /// For generic code. A trait's function cannot be `const`, so `new` is written once a policy.
    fn unlocked() -> MutexOf<Self>;
}

/// The state machine of a policy's mutex.
pub(crate) type MutexOf<P> = <<P as Algorithms>::Mutex as Take>::Raw;

impl Algorithms for Barging {
    type Mutex = RawMutex;
    type Semaphore = RawBargingSemaphore;
    const MUTEX_NAME: &str = "Mutex";
    const SEMAPHORE_NAME: &str = "Semaphore";

    fn unlocked() -> RawMutex {
        RawMutex::new()
    }
}

impl Algorithms for Fifo {
    type Mutex = OnlyPermit;
    type Semaphore = RawFifoSemaphore;
    const MUTEX_NAME: &str = "FifoMutex";
    const SEMAPHORE_NAME: &str = "FifoSemaphore";

    fn unlocked() -> RawFifoSemaphore {
        RawFifoSemaphore::new(1)
    }
}
