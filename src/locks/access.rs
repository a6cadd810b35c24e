//! What the futures and the guards need to know of a lock's state machine.

use core::task::{Poll, Waker};

use crate::diagnostics::Need;
use crate::queue::{Attempt, Place, Protocol};

/// What each waiter for `A` carries.
pub(crate) type Payload<A> = <<A as Take>::Raw as Protocol>::Payload;

/// One way of waiting for a lock or for permits. The methods serve those of
/// [`Step`](crate::wait::Step), and leave the place idle once they are ready.
pub(crate) trait Take {
    type Raw: Protocol<Payload: Send> + Send + Sync;
    type Output;

    /// Whether a newcomer may go before those that wait, which are never handed anything.
    const ALLOWS_BARGING: bool = false;

    /// The fast path of a wait that has not queued. It may fail whenever others are there.
    fn take_free(raw: &Self::Raw, payload: &Payload<Self>) -> Option<Self::Output>;

    /// The slow path. It queues the waiter only if `attempt` has a waker.
    fn step(
        raw: &Self::Raw,
        place: &mut Place<'_, Self::Raw>,
        attempt: Attempt<'_>,
    ) -> Poll<Self::Output>;

    /// Queues without completing. Only a lock that keeps order has a place to secure.
    fn take_place(_raw: &Self::Raw, _place: &mut Place<'_, Self::Raw>, _waker: &Waker) {}
}

/// One way of holding a lock.
///
/// # Safety
///
/// From a call that succeeds, of this trait or of [`Take`], until the matching `release`, nobody
/// else holds the same lock with an [`Exclusive`] access, and whatever was written under one before
/// is visible.
pub(crate) unsafe trait Access: Take<Output = ()> {
    /// What a waiter for this access carries at first.
    const PAYLOAD: Payload<Self>;

    /// What the stall report knows it as.
    const NEED: Need;

    fn try_acquire(raw: &Self::Raw) -> bool;

    fn release(raw: &Self::Raw);
}

/// An access that may write.
///
/// # Safety
///
/// While it is held, nobody else holds the same lock with any access.
pub(crate) unsafe trait Exclusive: Access {}
