//! The version of a watched value, and who waits for it to change.
//!
//! One word holds the version and two flags, so a send that nobody waits for never locks the queue.
//!
//! | Part | Meaning | Changed by |
//! |---|---|---|
//! | version | which value the channel holds | a send, under the value's write lock |
//! | `CLOSED` | every sender is gone; it is never cleared | the last sender's drop |
//! | `WAITING` | a receiver may be in the queue | whoever holds the queue's lock |
//!
//! # Races
//!
//! - **A send races a receiver that is going to sleep.** The receiver sets `WAITING` and reads the
//!   version in one atomic step, under the queue's lock. The send advances the version and reads
//!   `WAITING` in one atomic step. Whichever comes second sees the other. The close works as a send
//!   does.
//! - **A receiver sees the new version and sleeps again, before the send has woken anybody.** Each
//!   waiter carries the version that it has seen, and the send wakes only those whose version is
//!   old.

use core::task::{Poll, Waker};

use super::lock::Padded;
use crate::queue::{Lane, Place, Position, Protocol, Queue, Signal, Status, queue_in};
use crate::sys::atomic::AtomicUsize;
use crate::sys::atomic::Ordering::{AcqRel, Acquire, Relaxed, Release};

/// Every sender is gone.
const CLOSED: usize = 1;
/// A receiver may be asleep. It changes only under the lock.
const WAITING: usize = 2;
/// The version takes the high bits, so it wraps without touching the flags.
const VERSION: usize = 4;

/// Receivers that wait for a new version take turns to join the lanes below this number. Their nodes
/// lie in other cores' caches, and with several lists a send can overlap those cache misses.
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
    pub(crate) fn version(self) -> Version {
        Version(self.0 & !(CLOSED | WAITING))
    }

    pub(crate) fn is_closed(self) -> bool {
        self.0 & CLOSED != 0
    }

    /// The close counts as a change, because it too ends a receiver's wait.
    pub(crate) fn has_changed_since(self, seen: Version) -> bool {
        self.version() != seen || self.is_closed()
    }
}

/// All of a watch channel but its value. Each handle holds an `Arc`, whose own limit keeps the
/// counts from overflowing.
#[repr(C)]
pub(crate) struct RawWatch {
    /// Every borrow reads it, so it is kept off the line of the counts and the queue's lock.
    word: Padded,
    senders: AtomicUsize,
    receivers: AtomicUsize,
    queue: Queue<Self>,
}

impl RawWatch {
    /// One sender and no receiver.
    pub(crate) fn new() -> Self {
        Self {
            word: Padded::new(),
            senders: AtomicUsize::new(1),
            receivers: AtomicUsize::new(0),
            queue: Queue::new(0),
        }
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

    /// Wakes the receivers that have not seen the current version, or all of them after the close.
    pub(crate) fn wake_outdated(&self) {
        self.queue.lock(|queue| {
            let now = Snapshot(self.word.load(Relaxed));
            // Each lane is in order of version, so its first up-to-date receiver ends the search.
            let mut wake_front = |lane| {
                (queue.front(lane)).is_some_and(|seen| now.has_changed_since(*seen))
                    && queue.wake_front(lane, Signal::All)
            };
            // Take one from each lane in turn, until none has an outdated receiver.
            while (0..CHANGING).fold(false, |any, lane| wake_front(lane) | any) {}
            if (0..CHANGING).all(|lane| queue.is_empty(lane)) {
                *queue.state = 0;
                self.word.fetch_and(!WAITING, Relaxed);
            }
        });
    }

    /// One step of a wait for a version other than `seen`, or for the close.
    #[inline]
    pub(crate) fn step_changed(
        &self,
        seen: Version,
        place: &mut Place<'_, Self>,
        waker: Option<&Waker>,
    ) -> Poll<Snapshot> {
        let now = self.snapshot();
        if now.has_changed_since(seen) {
            return Poll::Ready(now);
        }
        Self::sleep_unless(place, waker, seen, |next_lane| {
            // Only the holder of the lock clears the flag, so if it is set, a load does.
            let now = match self.word.load(Acquire) {
                word if word & WAITING != 0 => Snapshot(word),
                _ => Snapshot(self.word.fetch_or(WAITING, Acquire)),
            };
            if now.has_changed_since(seen) {
                return Ok(now);
            }
            Err(core::mem::replace(next_lane, (*next_lane + 1) % CHANGING))
        })
    }

    /// One step of a wait for the last receiver to go. Says whether it has gone.
    pub(crate) fn step_closed(&self, place: &mut Place<'_, Self>, waker: Option<&Waker>) -> bool {
        // The last receiver takes the lock after it has counted itself out, so it either finds this
        // waiter or is seen by this look. A woken waiter looks again, as a `subscribe` may have
        // followed.
        let look = |_: &mut usize| (self.receivers() == 0).then_some(()).ok_or(CLOSING);
        self.receivers() == 0 || Self::sleep_unless(place, waker, Version::NONE, look).is_ready()
    }

    /// Stays asleep, or takes a last `look` under the lock, which gives a result or a lane to join.
    fn sleep_unless<R>(
        place: &mut Place<'_, Self>,
        waker: Option<&Waker>,
        seen: Version,
        look: impl FnOnce(&mut usize) -> Result<R, usize>,
    ) -> Poll<R> {
        let Some(waker) = waker.filter(|_| place.poll(waker) != Status::Queued) else {
            return Poll::Pending;
        };
        place.lock_to_join(waker, |locked| match look(locked.state) {
            Ok(result) => Poll::Ready(result),
            Err(lane) => {
                *locked.payload() = seen;
                locked.join(lane);
                Poll::Pending
            }
        })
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
            (self.queue).lock(|queue| queue.wake_all(CLOSING, Signal::All));
        }
    }
}

impl Protocol for RawWatch {
    /// The lane for the next receiver.
    type State = usize;
    /// The version that a receiver has seen.
    type Payload = Version;
    type Lanes = [Lane; CLOSING + 1];

    queue_in!(queue);

    fn cancel_queued(&self, _: &Version, _: Position) -> bool {
        true
    }
}

#[cfg(all(test, not(wakeline_loom)))]
mod tests {
    use super::*;
    use crate::queue::probes::{Party, WAKER, sections};

    impl RawWatch {
        pub(crate) fn start_below_the_wrap(&self, sends: usize) {
            self.word.store((sends * VERSION).wrapping_neg(), Relaxed);
        }
    }

    #[test]
    fn the_version_wraps_to_the_first() {
        let raw = RawWatch::new();
        let first = raw.snapshot().version();
        raw.start_below_the_wrap(3);
        for _ in 0..3 {
            assert!(raw.snapshot().has_changed_since(first));
            raw.advance();
        }
        assert!(!raw.snapshot().has_changed_since(first));
    }

    #[test]
    fn sending_and_closing_need_the_queue_only_while_somebody_waits() {
        let raw = RawWatch::new();
        let (mut party, seen) = (Party::new(&raw, Version::NONE), raw.snapshot().version());
        assert!(
            raw.step_changed(seen, &mut party.place(), WAKER)
                .is_pending()
        );
        assert!(raw.advance());
        raw.wake_outdated();
        assert!(!raw.advance());
        assert_eq!(sections(|| raw.remove_sender()), 0);
    }
}
