//! The semaphores and mutexes that a group can hold.

use alloc::sync::Arc;
use core::ops::Deref;
use core::task::Poll;

use crate::locks::access::{Access, Payload, Take};
use crate::locks::mutex::GenericMutex;
use crate::locks::policy::Policy;
use crate::locks::semaphore::raw::RawSemaphore;
use crate::locks::semaphore::{AcquireError, GenericSemaphore, TryAcquireError};
use crate::queue::{Attempt, HasProtocol, Waiter};

/// What a [`LightSwitch`](super::LightSwitch) is made from: a `&` or an `Arc` of a
/// [`Semaphore`](crate::Semaphore), a [`FifoSemaphore`](crate::FifoSemaphore), a
/// [`Mutex`](crate::Mutex) or a [`FifoMutex`](crate::FifoMutex). The trait is sealed.
#[expect(private_bounds, reason = "the private supertrait is the seal")]
pub trait SemaphoreRef: Deref<Target: Source> + Sealed + Clone + Send + Sync {}

/// Keeps out other pointers, such as one that leads to a different mutex each time.
trait Sealed {}

impl<S: ?Sized> Sealed for &S {}
impl<S: ?Sized> Sealed for Arc<S> {}

impl<P: Policy> SemaphoreRef for &GenericSemaphore<P> {}
impl<P: Policy> SemaphoreRef for Arc<GenericSemaphore<P>> {}
impl<T: ?Sized + Send, P: Policy> SemaphoreRef for &GenericMutex<T, P> {}
impl<T: ?Sized + Send, P: Policy> SemaphoreRef for Arc<GenericMutex<T, P>> {}

/// How the permit behind `S` is waited for.
pub(super) type TakeOf<S> = <<S as Deref>::Target as Source>::Take;

/// Something that has a permit to give. A mutex's one permit is its lock.
pub(super) trait Source: HasProtocol<<Self::Take as Take>::Raw> {
    type Take: Take;
    const KEEPS_ORDER: bool;

    /// What a wait for one permit carries.
    fn payload() -> Payload<Self::Take>;

    /// Whether such a wait ended with the permit.
    fn check(output: <Self::Take as Take>::Output) -> Result<(), AcquireError>;

    fn try_take(&self) -> Result<(), TryAcquireError>;

    /// Only for a permit that was taken.
    fn give_back(&self);

    fn has_closed(&self) -> bool;

    /// Like `try_take`, but it respects a starved waiter's claim. It wakes nobody.
    #[inline]
    fn take_without_queueing(&self, attempt: Attempt<'_>) -> bool {
        let raw = self.protocol();
        if Self::Take::take_free(raw, &Self::payload()).is_some() {
            return true;
        }
        // The fast path may fail whenever others wait. A poll goes on to wait as the group's leader,
        // but a select would take another arm every time.
        if !matches!(attempt, Attempt::Peek) {
            return false;
        }
        let waiter = core::pin::pin!(Waiter::new(raw, Self::payload()));
        let poll = Self::Take::step(raw, &mut waiter.parts().1, attempt);
        matches!(poll.map(Self::check), Poll::Ready(Ok(())))
    }
}

impl<P: Policy> Source for GenericSemaphore<P> {
    type Take = P::Semaphore;
    const KEEPS_ORDER: bool = P::KEEPS_ORDER;

    fn payload() -> Payload<P::Semaphore> {
        1.into()
    }

    fn check(output: Result<usize, AcquireError>) -> Result<(), AcquireError> {
        output.map(drop)
    }

    fn try_take(&self) -> Result<(), TryAcquireError> {
        self.protocol().try_acquire(1)
    }

    fn give_back(&self) {
        self.protocol().release(1);
    }

    fn has_closed(&self) -> bool {
        self.is_closed()
    }
}

impl<T: ?Sized, P: Policy> Source for GenericMutex<T, P> {
    type Take = P::Mutex;
    const KEEPS_ORDER: bool = P::KEEPS_ORDER;

    fn payload() -> Payload<P::Mutex> {
        P::Mutex::PAYLOAD
    }

    fn check((): ()) -> Result<(), AcquireError> {
        Ok(())
    }

    fn try_take(&self) -> Result<(), TryAcquireError> {
        let is_taken = P::Mutex::try_acquire(self.protocol());
        is_taken.then_some(()).ok_or(TryAcquireError::NoPermits)
    }

    fn give_back(&self) {
        P::Mutex::release(self.protocol());
    }

    fn has_closed(&self) -> bool {
        false
    }
}
