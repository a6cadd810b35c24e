//! The semaphore that allows barging: a running task may take permits ahead of the waiters.
//!
//! Permits always stay in the [state word](super), and a woken waiter competes for them like anybody
//! else. A waiter is in one of these states:
//!
//! | State | Meaning | Unless served or cancelled, becomes |
//! |---|---|---|
//! | asleep in `FRESH` | no release has looked at it yet | awake, or `PASSED_OVER` |
//! | asleep in `PASSED_OVER` | a release found its request too large | awake |
//! | awake | woken with `Retry`; it owns nothing | `LOSERS` |
//! | asleep in `LOSERS` | it was woken but lost the race | awake |
//!
//! The invariant is that every sleeping waiter wants more permits than would be left if all awake
//! waiters were served. To keep it, a release of `n` wakes waiters whose requests fit, until they want
//! `n` between them. An awake waiter that loses the race or is cancelled does the same for the number
//! that it wanted.
//!
//! The bound on barging is that of [`Fairness`], and nothing here counts barges or losses. But
//! `Fairness` takes all requests to be equal, and a small request must not yield to a large one that
//! the free permits may never satisfy. So this file tracks the [`Sizes`] of the requests, and exempts
//! small ones from a claim.

use core::sync::atomic::AtomicU32;
use core::task::Poll;

use super::{Permits, Permitted, QUEUED, RawSemaphore, free, too_many_permits};
use crate::diagnostics::Need;
use crate::locks::access::Take;
use crate::queue::{
    AllowsBarging, Attempt, Fairness, History, Lane, Locked, LockedPlace, Place, Position,
    Protocol, Queue, Signal, Status, Verdict, queue_in,
};
use crate::sys::atomic::Ordering::Relaxed;
use crate::sys::const_fn;

// The lanes, in the order in which a release goes through them.
const LOSERS: usize = 0;
/// Kept apart from `FRESH`, so that a small release can skip all these large requests at once.
const PASSED_OVER: usize = 1;
const FRESH: usize = 2;
const LANES: [usize; 3] = [LOSERS, PASSED_OVER, FRESH];

// With this order, a waiter that loses the race writes only to the first 64 bytes.
#[repr(C)]
pub(crate) struct RawBargingSemaphore {
    permits: Permits,
    fairness: Fairness,
    queue: Queue<Self>,
    /// The waiters counted in [`Sizes::woken`] that have since been served or cancelled. It is atomic
    /// because being served takes no lock, and relaxed because only fairness depends on it.
    gone: AtomicU32,
}

/// What a waiter carries.
pub(crate) struct Want {
    permits: usize,
    history: History,
}

impl Want {
    /// The permits, capped so as to stay a lower bound.
    fn size(&self) -> u32 {
        self.permits.try_into().unwrap_or(u32::MAX)
    }
}

impl From<usize> for Want {
    #[inline]
    fn from(permits: usize) -> Self {
        let history = History::NEW;
        Self { permits, history }
    }
}

impl AsMut<History> for Want {
    #[inline]
    fn as_mut(&mut self) -> &mut History {
        &mut self.history
    }
}

/// What is known of how many permits the waiters want, each as its [`Want::size`].
pub(crate) struct Sizes {
    /// Nobody in `LOSERS`, or in `PASSED_OVER`, wants fewer.
    least: [u32; 2],
    /// Nobody who is awake wants fewer.
    least_awake: u32,
    /// The request of the waiter whose lost races raised the latest claim.
    claimant: u32,
    /// Waiters that were woken to try again, less those that went back to sleep. It wraps.
    woken: u32,
}

impl RawBargingSemaphore {
    const_fn! {
        #[track_caller]
        pub(crate) const fn new(permits: usize) -> Self {
            let sizes = Sizes { least: [u32::MAX; 2], least_awake: u32::MAX, claimant: 0, woken: 0 };
            Self {
                permits: Permits::new(permits),
                fairness: Fairness::new(),
                gone: AtomicU32::new(0),
                queue: Queue::new(sizes),
            }
        }
    }

    /// Tries to end the wait. Even a sleeping waiter tries, because the waiter that was woken for the
    /// free permits may never be polled.
    fn take(&self, place: &mut Place<'_, Self>, may_spin: bool) -> Option<Permitted> {
        let (end, status) = if place.status() == Status::Queued {
            // One critical section, or a release between the two steps would waste a wake-up here.
            place.lock(|locked| {
                let end = self.try_finish(locked.payload().permits)?;
                Some((end, locked.leave()))
            })?
        } else {
            let wanted = place.payload().permits;
            let soon =
                || (may_spin && place.is_new() && self.take_soon(wanted)).then_some(Ok(wanted));
            (self.try_finish(wanted).or_else(soon)?, place.leave())
        };
        if status == Status::Woken(Signal::Retry) {
            self.gone.fetch_add(1, Relaxed);
        }
        Some(end)
    }

    /// Spins for a holder on another core, unless a sleeping waiter shows that spinning has failed.
    fn take_soon(&self, wanted: usize) -> bool {
        self.permits.0.load(Relaxed) & QUEUED == 0
            && self.queue.spin(|| self.try_acquire(wanted).is_ok())
    }

    /// Puts the waiter to sleep if too few permits are free, and says whether it did.
    fn sleep_if_short(&self, locked: &mut LockedPlace<'_, '_, Self>) -> bool {
        let (wanted, size) = (locked.payload().permits, locked.payload().size());
        if !self.permits.flag_if_short(wanted, Self::RESERVED) {
            return false;
        }
        if locked.status() != Status::Woken(Signal::Retry) {
            self.fairness.join(locked, FRESH);
            return true;
        }
        // The waiter was woken but lost the race.
        self.fairness.join(locked, LOSERS);
        locked.state.woken = locked.state.woken.wrapping_sub(1);
        locked.state.least[LOSERS] = size.min(locked.state.least[LOSERS]);
        if self.fairness.is_claimant(&locked.payload().history) {
            locked.state.claimant = size;
        }
        // What is left of the permits that it was woken for may satisfy smaller requests.
        self.wake_fitting(locked, wanted);
        true
    }

    fn has_awake(&self, sizes: &Sizes) -> bool {
        sizes.woken != self.gone.load(Relaxed)
    }

    /// Whether this request is exempt from the claim, being smaller than the requests that the claim
    /// protects. On a closed semaphore every request is, so that it fails at once.
    #[cold]
    fn ignores_claim(&self, locked: &mut LockedPlace<'_, '_, Self>) -> bool {
        let wanted = locked.payload().size();
        // Does any waiter want no more than this one? Of the sleeping ones, only the first in each
        // lane is asked, to keep this O(1).
        let has_equal = self.has_awake(locked.state) && locked.state.least_awake <= wanted
            || (LANES.iter()).any(|&lane| locked.front(lane).is_some_and(|w| w.size() <= wanted));
        let is_smaller = self.fairness.has_claimant() && wanted < locked.state.claimant;
        // There is one claim at a time, so a large waiter's would leave small ones unprotected.
        if has_equal && is_smaller {
            self.fairness.revoke();
        }
        !has_equal || is_smaller || self.is_closed()
    }

    #[cold]
    fn wake_for(&self, released: usize) {
        self.queue.lock(|queue| self.wake_fitting(queue, released));
    }

    /// Wakes waiters whose requests fit the free permits, until they want `released` between them.
    fn wake_fitting(&self, queue: &mut Locked<'_, Self>, released: usize) {
        let free = free(self.permits.0.load(Relaxed));
        let mut supply = Supply { free, released };
        if !self.has_awake(queue.state) {
            queue.state.least_awake = u32::MAX;
        }
        for lane in [LOSERS, PASSED_OVER] {
            if queue.is_empty(lane) || supply.is_spent(queue.state.least[lane]) {
                continue;
            }
            // Only a scan that reaches the end has seen every request, and may raise the lower bound.
            let mut least = u32::MAX;
            queue.scan(lane, |sizes, want| {
                if supply.is_spent(sizes.least[lane]) {
                    least = sizes.least[lane];
                    Verdict::Stop
                } else if supply.serve(want, sizes) {
                    Verdict::Wake(Signal::Retry)
                } else {
                    least = least.min(want.size());
                    Verdict::Skip
                }
            });
            queue.state.least[lane] = least;
        }
        // `FRESH` needs no bound, as a request that does not fit leaves that lane. The test comes first
        // because even a scan that stops at once fetches a node from another core's cache.
        if !supply.is_spent(1) {
            queue.scan(FRESH, |sizes, want| {
                if supply.is_spent(1) {
                    Verdict::Stop
                } else if supply.serve(want, sizes) {
                    Verdict::Wake(Signal::Retry)
                } else {
                    sizes.least[PASSED_OVER] = want.size().min(sizes.least[PASSED_OVER]);
                    Verdict::MoveTo(PASSED_OVER)
                }
            });
        }
        if LANES.iter().all(|&lane| queue.is_empty(lane)) {
            self.permits.0.fetch_and(!QUEUED, Relaxed);
        }
    }
}

/// The permits for which one release can still wake waiters.
struct Supply {
    /// The free permits, less those that the waiters woken so far will take.
    free: usize,
    /// The same for the permits of this release alone. Earlier releases have woken their own waiters.
    released: usize,
}

impl Supply {
    fn is_spent(&self, least_wanted: u32) -> bool {
        self.released == 0 || self.free < least_wanted as usize
    }

    /// Counts a waiter as woken, if what it wants fits.
    fn serve(&mut self, want: &Want, sizes: &mut Sizes) -> bool {
        let fits = want.permits <= self.free;
        if fits {
            self.free -= want.permits;
            self.released = self.released.saturating_sub(want.permits);
            sizes.woken = sizes.woken.wrapping_add(1);
            sizes.least_awake = want.size().min(sizes.least_awake);
        }
        fits
    }
}

impl Protocol for RawBargingSemaphore {
    type State = Sizes;
    type Payload = Want;
    type Lanes = [Lane; 3];

    queue_in!(queue);

    fn need(&self, want: &Want) -> Need {
        Need::Permits(want.permits)
    }

    /// A sleeping waiter blocks nobody, so removing it needs no wake-up.
    #[inline]
    fn cancel_queued(&self, want: &Want, _: Position) -> bool {
        self.fairness.leave(&want.history);
        true
    }

    #[inline]
    fn abandon(&self, place: &mut Place<'_, Self>) {
        let status = place.leave();
        self.fairness.abandon(place, status);
    }
}

impl AllowsBarging for RawBargingSemaphore {
    fn pass_on(&self, want: &Want) {
        self.gone.fetch_add(1, Relaxed);
        self.wake_for(want.permits);
    }
}

impl RawSemaphore for RawBargingSemaphore {
    const RESERVED: usize = 0;

    #[inline]
    fn permits(&self) -> &Permits {
        &self.permits
    }

    #[inline]
    fn release(&self, n: usize) {
        match self.permits.add(n, 0) {
            Ok(word) if word & QUEUED == 0 => {}
            Ok(_) => self.wake_for(n),
            Err(_) => too_many_permits(),
        }
    }
}

impl Take for RawBargingSemaphore {
    type Raw = Self;
    type Output = Permitted;

    const ALLOWS_BARGING: bool = true;

    #[inline]
    fn take_free(raw: &Self, want: &Want) -> Option<Permitted> {
        let wanted = want.permits;
        (raw.fairness.barge(|| raw.try_acquire(wanted).ok())).map(|()| Ok(wanted))
    }

    fn step(raw: &Self, place: &mut Place<'_, Self>, attempt: Attempt<'_>) -> Poll<Permitted> {
        let ignores_claim = attempt.is_last()
            || !raw.fairness.is_claimed()
            || place.lock(|locked| raw.ignores_claim(locked));
        let take = |place: &mut Place<'_, Self>| raw.take(place, attempt.waker().is_some());
        let sleep = |locked: &mut LockedPlace<'_, '_, Self>| raw.sleep_if_short(locked);
        (raw.fairness).step_past(ignores_claim, place, attempt, take, sleep)
    }
}

#[cfg(all(test, not(wakeline_loom)))]
mod tests {
    use super::*;
    use crate::queue::probes::{POLL, Party, sections, spins_in_vain};

    #[test]
    fn a_release_locks_the_queue_only_while_somebody_sleeps() {
        let raw = RawBargingSemaphore::new(0);
        let mut party = Party::new(&raw, 1.into());
        assert!(RawBargingSemaphore::step(&raw, &mut party.place(), POLL).is_pending());
        assert_eq!([(); 2].map(|()| sections(|| raw.release(1))), [1, 0]);
    }

    #[test]
    fn a_newcomer_spins_only_while_nobody_sleeps() {
        let raw = RawBargingSemaphore::new(1);
        assert!(raw.take_soon(1));
        let mut parties = [(); 2].map(|()| Party::new(&raw, 1.into()));
        let spun = parties.each_mut().map(|party| {
            spins_in_vain(&raw, || {
                assert!(RawBargingSemaphore::step(&raw, &mut party.place(), POLL).is_pending())
            })
        });
        assert_eq!(spun, [true, false]);
    }
}
