//! The version of a watched value, and who waits for it to change.
//!
//! One word holds the version and two flags, so a send that nobody waits for never locks the queue.
//! A waiter raises `WAITING` and reads the version in one step, under the lock; a send raises the
//! version and reads `WAITING` in one step. Whichever comes second sees the other.

use core::task::{Poll, Waker};

use super::spaced::Spaced;
use crate::queue::{Lane, Place, Position, Protocol, Queue, Signal, Status};
use crate::sys::atomic::AtomicUsize;
use crate::sys::atomic::Ordering::{AcqRel, Acquire, Relaxed, Release};

/// Every sender is gone.
const CLOSED: usize = 1;
/// A receiver may be asleep. It changes only under the lock.
const WAITING: usize = 2;
/// The version takes the high bits, so it wraps without touching the flags.
const VERSION: usize = 4;

/// Receivers that wait for a new version are dealt round the lanes below this one. Their nodes lie
/// in other cores' caches, and a send can follow several chains of misses at once.
const CHANGING: usize = 4;
/// Senders that wait for the last receiver to go.
const CLOSING: usize = CHANGING;

/// Names one value. Versions wrap, and are only ever compared for equality.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Version(usize);

impl Version {
    /// Differs from the version of every value.
    pub(crate) const NONE: Self = Self(1);
}

/// The word at one moment.
#[derive(Clone, Copy)]
pub(crate) struct Snapshot(usize);

impl Snapshot {
    #[inline]
    pub(crate) fn version(self) -> Version {
        Version(self.0 & !(CLOSED | WAITING))
    }

    #[inline]
    pub(crate) fn is_closed(self) -> bool {
        self.0 & CLOSED != 0
    }

    #[inline]
    pub(crate) fn is_news(self, seen: Version) -> bool {
        self.version() != seen || self.is_closed()
    }
}

/// Each handle holds an `Arc`, whose own limit keeps the counts from overflowing.
#[repr(C)]
pub(crate) struct RawWatch {
    /// Every borrow reads it, so it is kept off the line of the counts and the queue's lock.
    word: Spaced,
    senders: AtomicUsize,
    receivers: AtomicUsize,
    queue: Queue<Self>,
}

impl RawWatch {
    /// One sender and no receiver.
    pub(crate) fn new() -> Self {
        Self {
            word: Spaced::new(),
            senders: AtomicUsize::new(1),
            receivers: AtomicUsize::new(0),
            queue: Queue::new(0),
        }
    }

    #[cfg(all(test, not(wakeline_loom)))]
    pub(crate) fn start_below_the_wrap(&self, sends: usize) {
        self.word.store((sends * VERSION).wrapping_neg(), Relaxed);
    }

    #[inline]
    pub(crate) fn snapshot(&self) -> Snapshot {
        Snapshot(self.word.load(Acquire))
    }

    /// Starts a new version, and says whether [`RawWatch::wake_outdated`] has to follow.
    #[inline]
    pub(crate) fn advance(&self) -> bool {
        self.word.fetch_add(VERSION, Release) & WAITING != 0
    }

    /// Wakes those for whom there is news, which leaves out any that saw it and then queued.
    pub(crate) fn wake_outdated(&self) {
        self.queue.lock(|queue| {
            let now = Snapshot(self.word.load(Relaxed));
            // Each lane is in order of version.
            let mut wake_front = |lane| {
                (queue.front(lane)).is_some_and(|seen| now.is_news(*seen))
                    && queue.wake_front(lane, Signal::All)
            };
            while (0..CHANGING).fold(false, |any, lane| wake_front(lane) | any) {}
            if (0..CHANGING).all(|lane| queue.is_empty(lane)) {
                *queue.state = 0;
                self.word.fetch_and(!WAITING, Relaxed);
            }
        });
    }

    /// One step of a wait for a version other than `seen`, or for the close.
    #[inline]
    pub(crate) fn step_news(
        &self,
        seen: Version,
        place: &mut Place<'_, Self>,
        waker: Option<&Waker>,
    ) -> Poll<Snapshot> {
        let now = self.snapshot();
        if now.is_news(seen) {
            return Poll::Ready(now);
        }
        Self::sleep_unless(place, waker, seen, |next_lane| {
            let now = match self.word.load(Acquire) {
                word if word & WAITING != 0 => Snapshot(word),
                _ => Snapshot(self.word.fetch_or(WAITING, Acquire)),
            };
            if now.is_news(seen) {
                return Ok(now);
            }
            Err(core::mem::replace(next_lane, (*next_lane + 1) % CHANGING))
        })
    }

    /// One step of a wait for the last receiver to go.
    pub(crate) fn step_deserted(
        &self,
        place: &mut Place<'_, Self>,
        waker: Option<&Waker>,
    ) -> Poll<()> {
        if self.receivers() == 0 {
            return Poll::Ready(());
        }
        Self::sleep_unless(place, waker, Version::NONE, |_| {
            (self.receivers() == 0).then_some(()).ok_or(CLOSING)
        })
    }

    /// Stays asleep, or takes a last `look` under the lock, which gives a result or a lane to join.
    fn sleep_unless<R>(
        place: &mut Place<'_, Self>,
        waker: Option<&Waker>,
        seen: Version,
        look: impl FnOnce(&mut usize) -> Result<R, usize>,
    ) -> Poll<R> {
        match waker {
            Some(waker) if place.poll(Some(waker)) != Status::Queued => {
                place.lock_to_join(waker, |locked| match look(locked.state) {
                    Ok(result) => Poll::Ready(result),
                    Err(lane) => {
                        *locked.payload() = seen;
                        locked.join(lane);
                        Poll::Pending
                    }
                })
            }
            _ => Poll::Pending,
        }
    }

    pub(crate) fn senders(&self) -> usize {
        self.senders.load(Acquire)
    }

    #[inline]
    pub(crate) fn receivers(&self) -> usize {
        self.receivers.load(Acquire)
    }

    pub(crate) fn add_sender(&self) {
        self.senders.fetch_add(1, Relaxed);
    }

    pub(crate) fn add_receiver(&self) {
        self.receivers.fetch_add(1, Relaxed);
    }

    pub(crate) fn remove_sender(&self) {
        // `AcqRel` puts the sends of the other senders before the close.
        if self.senders.fetch_sub(1, AcqRel) == 1
            && self.word.fetch_or(CLOSED, Release) & WAITING != 0
        {
            self.wake_outdated();
        }
    }

    pub(crate) fn remove_receiver(&self) {
        if self.receivers.fetch_sub(1, Release) == 1 {
            self.queue
                .lock(|queue| queue.wake_all(CLOSING, Signal::All));
        }
    }
}

impl Protocol for RawWatch {
    /// The lane for the next receiver.
    type State = usize;
    /// The version that a receiver has seen.
    type Payload = Version;
    type Lanes = [Lane; CLOSING + 1];

    #[inline]
    fn queue(&self) -> &Queue<Self> {
        &self.queue
    }

    #[inline]
    fn cancel_queued(&self, _: &Version, _: Position) -> bool {
        true
    }
}

#[cfg(all(test, not(wakeline_loom)))]
mod tests {
    use super::*;
    use crate::queue::probes::{Party, WAKER, sections};

    #[test]
    fn the_version_wraps_to_the_first() {
        let raw = RawWatch::new();
        let first = raw.snapshot().version();
        raw.start_below_the_wrap(3);
        for _ in 0..3 {
            assert!(raw.snapshot().is_news(first));
            raw.advance();
        }
        assert!(!raw.snapshot().is_news(first));
    }

    #[test]
    fn sending_and_closing_need_the_queue_only_while_somebody_waits() {
        let raw = RawWatch::new();
        let (mut party, seen) = (Party::new(&raw, Version::NONE), raw.snapshot().version());
        assert!(raw.step_news(seen, &mut party.place(), WAKER).is_pending());
        assert!(raw.advance());
        raw.wake_outdated();
        assert!(!raw.advance());
        assert_eq!(sections(|| raw.remove_sender()), 0);
    }
}
