//! What the guards need to know of a lock's state machine.

use core::task::Waker;

use crate::queue::{Place, Protocol};

/// One way of holding a lock: what a guard needs to know of an algorithm.
///
/// # Safety
///
/// From a call that returns `true` until the matching `release`, nobody else holds the same lock
/// with an [`Exclusive`] access, and whatever was written under one before is visible.
pub(crate) unsafe trait Access {
    type Raw: Protocol<Payload: Send> + Send + Sync;

    /// What a waiter for this access carries at first.
    const REQUEST: <Self::Raw as Protocol>::Payload;

    /// The fast path: succeeds only if nobody else holds the lock or waits for it.
    fn take_free(raw: &Self::Raw) -> bool;

    fn try_acquire(raw: &Self::Raw) -> bool;

    /// [`Step::step`](crate::wait::Step::step) for this access. On `true` the place is idle.
    fn step(raw: &Self::Raw, place: &mut Place<'_, Self::Raw>, waker: Option<&Waker>) -> bool;

    fn release(raw: &Self::Raw);

    /// [`Step::take_place`](crate::wait::Step::take_place) for this access.
    #[inline]
    fn take_place(_raw: &Self::Raw, _place: &mut Place<'_, Self::Raw>, _waker: &Waker) {}
}

/// An access that may write.
///
/// # Safety
///
/// While it is held, nobody else holds the same lock with any access.
pub(crate) unsafe trait Exclusive: Access {}
