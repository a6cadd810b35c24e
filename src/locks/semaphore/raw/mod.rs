//! What the two semaphores share: their interface and their state word.
//!
//! | Bits | Meaning |
//! |---|---|
//! | 0 | `CLOSED`, for ever |
//! | 1 | `QUEUED`: somebody may be asleep. It changes only under the queue's lock |
//! | 2.. | the balance, signed: the free permits, or below zero those owed to `reduce_permits` |
//!
//! Permits are added with `Release` and taken with `Acquire`, so a holder sees all that was done
//! before its permits were given back.
//!
//! No wake-up is lost, because a waiter sets `QUEUED` under the queue's lock, and on the very word
//! that had too few permits. A release either comes first, and the waiter sees its permits; or it
//! comes second, sees `QUEUED`, and gets the queue's lock only after the waiter has joined.

pub(crate) mod barging;
pub(crate) mod fifo;

use super::{AcquireError, TryAcquireError};
use crate::locks::access::Take;
use crate::queue::Protocol;
use crate::sys::atomic::AtomicUsize;
use crate::sys::atomic::Ordering::{Acquire, Relaxed, Release};
use crate::sys::const_fn;

/// The largest balance, either way. The sum of two fits an `isize`.
pub(crate) const MAX_PERMITS: usize = usize::MAX >> 3;

const CLOSED: usize = 1;
const QUEUED: usize = 2;
const PERMIT: usize = 4;

/// The end of a wait: how many permits it has taken.
type Permitted = Result<usize, AcquireError>;

/// A semaphore, whose waiters are made from the number of permits that they want.
pub(crate) trait RawSemaphore:
    Protocol<Payload: From<usize> + Send> + Take<Raw = Self, Output = Permitted> + Send + Sync
{
    /// The flags under which the free permits are kept for the first waiter: `QUEUED` if the
    /// semaphore keeps order, and none if it allows barging.
    const RESERVED: usize;

    fn permits(&self) -> &Permits;

    /// Adds `n <= MAX_PERMITS` permits, or panics if there would be too many.
    fn release(&self, n: usize);

    fn close(&self) {
        self.queue().lock(|queue| {
            let closed = |word| Some(word & !QUEUED | CLOSED);
            let _ = self.permits().0.fetch_update(Release, Relaxed, closed);
            queue.wake_everyone();
        });
    }

    #[inline]
    fn try_acquire(&self, wanted: usize) -> Result<(), TryAcquireError> {
        match self.permits().take(wanted, Self::RESERVED) {
            Ok(()) => Ok(()),
            Err(word) if word & CLOSED != 0 => Err(TryAcquireError::Closed),
            Err(_) => Err(TryAcquireError::NoPermits),
        }
    }

    /// [`RawSemaphore::try_acquire`] for a wait: `None` if the wait has to go on.
    #[inline]
    fn try_finish(&self, wanted: usize) -> Option<Permitted> {
        match self.try_acquire(wanted) {
            Ok(()) => Some(Ok(wanted)),
            Err(TryAcquireError::Closed) => Some(Err(AcquireError(()))),
            Err(TryAcquireError::NoPermits) => None,
        }
    }

    fn available(&self) -> usize {
        unreserved(self.permits().0.load(Acquire), Self::RESERVED)
    }

    /// Takes up to `n` permits, even when closed, and says how many.
    fn forget(&self, n: usize) -> usize {
        let taken = |word| unreserved(word, Self::RESERVED).min(n);
        let fewer = |word| (taken(word) > 0).then(|| word - taken(word) * PERMIT);
        (self.permits().0.fetch_update(Acquire, Relaxed, fewer)).map_or(0, taken)
    }

    /// Lowers the balance by `n <= MAX_PERMITS`, unless too many would then be owed.
    fn reduce(&self, n: usize) -> bool {
        let fewer = |word: usize| {
            (balance(word) >= n as isize - MAX_PERMITS as isize)
                .then(|| word.wrapping_sub(n * PERMIT))
        };
        // Permits that are being saved up change only under the lock.
        let word = &self.permits().0;
        (self.queue()).lock_state(|_, _| word.fetch_update(Acquire, Relaxed, fewer).is_ok())
    }

    fn is_closed(&self) -> bool {
        self.permits().0.load(Acquire) & CLOSED != 0
    }
}

/// The shift is arithmetic, so it keeps the sign.
#[inline]
fn balance(word: usize) -> isize {
    word as isize >> PERMIT.ilog2()
}

#[inline]
fn free(word: usize) -> usize {
    balance(word).max(0) as usize
}

/// The permits that a newcomer may take.
#[inline]
fn unreserved(word: usize, reserved: usize) -> usize {
    if word & reserved == 0 { free(word) } else { 0 }
}

/// The state word.
pub(crate) struct Permits(AtomicUsize);

impl Permits {
    const_fn! {
        #[track_caller]
        const fn new(permits: usize) -> Self {
            if permits > MAX_PERMITS {
                too_many_permits();
            }
            Self(AtomicUsize::new(permits * PERMIT))
        }
    }

    /// Takes `wanted` permits, or returns the word that forbade it.
    ///
    /// Failure is `Acquire` too, so that whoever sees the close sees what came before it.
    #[inline]
    fn take(&self, wanted: usize, reserved: usize) -> Result<(), usize> {
        let fewer = |word| {
            (word & CLOSED == 0 && unreserved(word, reserved) >= wanted)
                .then(|| word - wanted * PERMIT)
        };
        self.0.fetch_update(Acquire, Acquire, fewer).map(drop)
    }

    /// Under the queue's lock: sets `QUEUED` if `wanted` permits have to be waited for, and says so.
    ///
    /// A release that this does not see finds `QUEUED`, and so comes to the lock afterwards.
    #[inline]
    fn flag_if_short(&self, wanted: usize, reserved: usize) -> bool {
        let is_short = |word| word & CLOSED == 0 && unreserved(word, reserved) < wanted;
        let flagged = |word| (is_short(word) && word & QUEUED == 0).then_some(word | QUEUED);
        // `Acquire`, as permits counted in this word may later be handed to a waiter under the lock.
        let (Ok(word) | Err(word)) = self.0.fetch_update(Acquire, Relaxed, flagged);
        is_short(word)
    }

    /// Adds `n <= MAX_PERMITS` permits and returns the old word, unless one of the flags in
    /// `unless` is set or there would be too many.
    #[inline]
    fn add(&self, n: usize, unless: usize) -> Result<usize, usize> {
        let more = |word| {
            let fits = balance(word) <= (MAX_PERMITS - n) as isize;
            (word & unless == 0 && fits).then(|| word.wrapping_add(n * PERMIT))
        };
        self.0.fetch_update(Release, Relaxed, more)
    }
}

#[cold]
#[track_caller]
pub(crate) const fn too_many_permits() -> ! {
    panic!("a count of permits cannot exceed MAX_PERMITS")
}
