//! The semaphore that lets a running task go first, within the bounds of [`Fairness`].
//!
//! Permits always stay in the state word, and a woken waiter takes them like anybody else. A release
//! of `n` wakes sleepers whose requests fit, until they want `n` between them. A waiter that is
//! woken in vain, or dropped, does the same for what it wanted. So every sleeper wants more than
//! would be left if all who are awake were served.

use core::sync::atomic::AtomicU32;
use core::task::Poll;

use super::{Permits, Permitted, QUEUED, RawSemaphore, free, too_many_permits};
use crate::diagnostics::Need;
use crate::locks::access::Take;
use crate::queue::{
    AllowsBarging, Attempt, Fairness, History, Lane, Locked, LockedPlace, Place, Position,
    Protocol, Queue, Signal, Status, Verdict,
};
use crate::sys::atomic::Ordering::Relaxed;
use crate::sys::const_fn;

// The lanes, in the order in which a release goes through them.
/// Waiters that were woken in vain.
const LOSERS: usize = 0;
/// Those that a release found too large, kept apart so that later releases can skip them at once.
const PASSED_OVER: usize = 1;
const FRESH: usize = 2;
const LANES: [usize; 3] = [LOSERS, PASSED_OVER, FRESH];

// The order puts all that a wake-up in vain writes in the first 64 bytes.
#[repr(C)]
pub(crate) struct RawBargingSemaphore {
    permits: Permits,
    fairness: Fairness,
    queue: Queue<Self>,
    /// Those counted in [`Sizes::woken`] that have since been served or dropped, which takes no
    /// lock. Only order rests on it.
    gone: AtomicU32,
}

/// What a waiter carries.
pub(crate) struct Want {
    permits: usize,
    history: History,
}

impl Want {
    /// The permits, capped so as to stay a lower bound.
    #[inline]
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
    /// What the waiter wants whose losses raised the latest claim.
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

    /// Even a sleeper tries: the one that was woken for these permits may be dormant. It takes and
    /// leaves in one section, or a release in between would spend a wake-up on it.
    #[inline]
    fn take(&self, place: &mut Place<'_, Self>, may_spin: bool) -> Option<Permitted> {
        let (end, status) = if place.status() == Status::Queued {
            place
                .lock(|locked| Some((self.try_finish(locked.payload().permits)?, locked.leave())))?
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

    /// Spins for a holder on another core, unless somebody has already found that not to pay.
    #[inline]
    fn take_soon(&self, wanted: usize) -> bool {
        self.permits.0.load(Relaxed) & QUEUED == 0
            && self.queue.spin(|| self.try_acquire(wanted).is_ok())
    }

    #[inline]
    fn sleep_if_short(&self, locked: &mut LockedPlace<'_, '_, Self>) -> bool {
        let (wanted, size) = (locked.payload().permits, locked.payload().size());
        if !self.permits.flag_if_short(wanted, Self::RESERVED) {
            return false;
        }
        if locked.status() != Status::Woken(Signal::Retry) {
            self.fairness.join(locked, FRESH);
            return true;
        }
        self.fairness.join(locked, LOSERS);
        locked.state.woken = locked.state.woken.wrapping_sub(1);
        locked.state.least[LOSERS] = size.min(locked.state.least[LOSERS]);
        if self.fairness.is_claimant(&locked.payload().history) {
            locked.state.claimant = size;
        }
        self.wake_fitting(locked, wanted);
        true
    }

    #[inline]
    fn has_awake(&self, sizes: &Sizes) -> bool {
        sizes.woken != self.gone.load(Relaxed)
    }

    /// A claim holds back no request that is smaller than those that it is for.
    #[cold]
    fn ignores_claim(&self, locked: &mut LockedPlace<'_, '_, Self>) -> bool {
        let wanted = locked.payload().size();
        let has_equal = self.has_awake(locked.state) && locked.state.least_awake <= wanted
            || (LANES.iter()).any(|&lane| locked.front(lane).is_some_and(|w| w.size() <= wanted));
        let is_smaller = self.fairness.has_claimant() && wanted < locked.state.claimant;
        // Small waiters could raise no claim of their own while a large one's stood.
        if has_equal && is_smaller {
            self.fairness.revoke();
        }
        !has_equal || is_smaller || self.is_closed()
    }

    #[cold]
    fn wake_for(&self, released: usize) {
        self.queue.lock(|queue| self.wake_fitting(queue, released));
    }

    #[inline]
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
            // The bound can be raised only by a scan that reaches the end.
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
        // Even a scan that stops at once fetches a node from another core's cache.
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

    #[inline]
    fn step_past(
        &self,
        ignores_claim: bool,
        place: &mut Place<'_, Self>,
        attempt: Attempt<'_>,
    ) -> Poll<Permitted> {
        let take = |place: &mut Place<'_, Self>| self.take(place, attempt.waker().is_some());
        let sleep = |locked: &mut LockedPlace<'_, '_, Self>| self.sleep_if_short(locked);
        (self.fairness).step_past(ignores_claim, place, attempt, take, sleep)
    }
}

/// What one release has left to wake sleepers for.
struct Supply {
    free: usize,
    released: usize,
}

impl Supply {
    fn is_spent(&self, least_wanted: u32) -> bool {
        self.released == 0 || self.free < least_wanted as usize
    }

    /// Counts a sleeper as woken, if what it wants fits.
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

    #[inline]
    fn queue(&self) -> &Queue<Self> {
        &self.queue
    }

    fn need(&self, want: &Want) -> Need {
        Need::Permits(want.permits)
    }

    /// A sleeper holds nobody back.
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

    fn close(&self) {
        self.queue.lock(|queue| {
            self.permits.close();
            for lane in LANES {
                queue.wake_all(lane, Signal::All);
            }
        });
    }
}

impl Take for RawBargingSemaphore {
    type Raw = Self;
    type Output = Permitted;

    #[inline]
    fn take_free(raw: &Self, want: &Want) -> Option<Permitted> {
        let wanted = want.permits;
        (raw.fairness.barge(|| raw.try_acquire(wanted).ok())).map(|()| Ok(wanted))
    }

    fn step(raw: &Self, place: &mut Place<'_, Self>, attempt: Attempt<'_>) -> Poll<Permitted> {
        let ignores_claim = attempt.is_last()
            || !raw.fairness.is_claimed()
            || place.lock(|locked| raw.ignores_claim(locked));
        raw.step_past(ignores_claim, place, attempt)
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
