//! The mutex that serves in order: the one permit of a semaphore.

use core::task::{Poll, Waker};

use crate::diagnostics::Need;
use crate::locks::access::{Access, Exclusive, Take};
use crate::locks::semaphore::raw::fifo::RawFifoSemaphore as Raw;
use crate::queue::{Attempt, Place};

/// The access of a `FifoMutex`. It is not the semaphore's own [`Take`], because the fast paths can
/// assume the one free word, and the wait cannot fail.
pub(crate) struct OnlyPermit;

impl Take for OnlyPermit {
    type Raw = Raw;
    type Output = ();

    #[inline]
    fn take_free(raw: &Raw, _: &usize) -> Option<()> {
        raw.take_only().then_some(())
    }

    fn step(raw: &Raw, place: &mut Place<'_, Raw>, attempt: Attempt<'_>) -> Poll<()> {
        // The result is an error only after a close, and a mutex is never closed.
        Raw::step(raw, place, attempt).map(drop)
    }

    fn take_place(raw: &Raw, place: &mut Place<'_, Raw>, waker: &Waker) {
        Raw::take_place(raw, place, waker);
    }
}

// SAFETY: a mutex makes its semaphore with one permit, and neither adds any nor closes it.
unsafe impl Access for OnlyPermit {
    const PAYLOAD: usize = 1;
    const NEED: Need = Need::Lock;

    #[inline]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    fn try_acquire(raw: &Raw) -> bool {
        raw.take_only()
    }

    #[inline]
    fn release(raw: &Raw) {
        raw.release_only();
    }
}

// SAFETY: there is one permit.
unsafe impl Exclusive for OnlyPermit {}
