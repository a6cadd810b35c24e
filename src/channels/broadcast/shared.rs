//! What the handles of a channel share.
//!
//! The queue's lock guards the [`Ring`], the counts of handles and the waiters. Sending,
//! subscribing and going to sleep all happen under that lock, so no wake-up can fall between a
//! waiter's last look and its joining the queue. Only reading a message needs no lock: see
//! [`slot`](super::slot).

use core::task::Waker;

use super::ring::Ring;
use crate::diagnostics::Need;
use crate::queue::{
    AllowsBarging, Fairness, History, Lane, Locked, LockedPlace, Place, Position, Protocol, Queue,
    Signal, Status, queue_in,
};

/// Receivers that have read everything.
pub(super) const RECEIVING: usize = 0;
/// Lossless senders that wait for room.
pub(super) const SENDING: usize = 1;
/// Senders that wait for the last receiver to go.
pub(super) const CLOSING: usize = 2;
/// Receivers whose message another is cloning.
pub(super) const CLONING: usize = 3;

pub(super) struct Shared<T> {
    queue: Queue<Self>,
    /// The bound on barging among the lossless senders.
    pub(super) fairness: Fairness,
    /// On a lossless channel, whoever reads a message last makes room at once. Otherwise a later
    /// send does.
    pub(super) is_lossless: bool,
    #[cfg(feature = "diagnostics")]
    pub(super) origin: crate::diagnostics::Origin,
}

/// What a waiter carries. Only lossless senders barge ahead of each other, so only they have a
/// history.
pub(super) struct Payload(pub(super) Option<History>);

impl AsMut<History> for Payload {
    fn as_mut(&mut self) -> &mut History {
        self.0.get_or_insert(History::NEW)
    }
}

/// Each handle holds an `Arc`, whose own limit keeps these counts from overflowing.
pub(super) struct State<T> {
    pub(super) ring: Ring<T>,
    pub(super) senders: usize,
    pub(super) weak_senders: usize,
    pub(super) receivers: usize,
}

impl<T> Shared<T> {
    /// A channel with one sender and no receiver.
    #[track_caller]
    pub(super) fn new(mut capacity: usize, is_lossless: bool) -> Self {
        assert!(
            (1..=usize::MAX / 2).contains(&capacity),
            "the capacity of a broadcast channel must be from 1 to usize::MAX / 2"
        );
        // The ring works with any capacity, but tokio's channel rounds up, which shows in when it
        // lags.
        if !is_lossless {
            capacity = capacity.next_power_of_two();
        }
        let state = State {
            ring: Ring::new(capacity),
            senders: 1,
            weak_senders: 0,
            receivers: 0,
        };
        Self {
            queue: Queue::new(state),
            fairness: Fairness::new(),
            is_lossless,
            #[cfg(feature = "diagnostics")]
            origin: crate::diagnostics::Origin::here(),
        }
    }

    pub(super) fn with<R>(&self, section: impl FnOnce(&mut State<T>) -> R) -> R {
        self.queue.lock_state(|state, _| section(state))
    }

    /// The number of messages that some receiver has yet to read.
    pub(super) fn len(&self) -> usize {
        self.with(|state| {
            if !self.is_lossless {
                state.ring.trim();
            }
            state.ring.len()
        })
    }

    /// Appends a value, for which there is room, and counts those who will get it.
    pub(super) fn publish(queue: &mut Locked<'_, Self>, value: T) -> usize {
        queue.state.ring.push(value, queue.state.receivers);
        queue.wake_all(RECEIVING, Signal::All);
        queue.state.receivers
    }

    /// Frees the slots that everyone has read.
    pub(super) fn make_room(queue: &mut Locked<'_, Self>) {
        let freed = queue.state.ring.trim();
        Self::wake_senders(queue, freed);
    }

    /// Wakes a sender for each of `freed` slots, or as many as are asleep.
    fn wake_senders(queue: &mut Locked<'_, Self>, freed: usize) {
        (0..freed).all(|_| queue.wake_front(SENDING, Signal::Retry));
    }

    /// One step of a wait for the last receiver to go. Says whether it has gone.
    pub(super) fn step_closed(&self, place: &mut Place<'_, Self>, waker: Option<&Waker>) -> bool {
        let look = |queue: &mut Locked<'_, Self>| (queue.state.receivers == 0).then_some(());
        Self::step(place, waker, CLOSING, look).is_some()
    }

    /// One step of any wait but a send: makes an `attempt` under the lock, and if that gives `None`,
    /// sleeps in `lane`.
    pub(super) fn step<R>(
        place: &mut Place<'_, Self>,
        waker: Option<&Waker>,
        lane: usize,
        attempt: impl FnOnce(&mut Locked<'_, Self>) -> Option<R>,
    ) -> Option<R> {
        let section = |locked: &mut LockedPlace<'_, '_, Self>| {
            let result = attempt(locked);
            if result.is_some() {
                locked.leave();
            } else if waker.is_some() {
                locked.join(lane);
            }
            result
        };
        match (place.poll(waker), waker) {
            // Whatever could make the attempt succeed would have woken this waiter.
            (Status::Queued, _) => None,
            (_, None) => place.lock(section),
            (_, Some(waker)) => place.lock_to_join(waker, section),
        }
    }
}

impl<T> Protocol for Shared<T> {
    type State = State<T>;
    type Payload = Payload;
    type Lanes = [Lane; 4];

    queue_in!(queue);

    /// Only a sender has a history. A receiver may be waiting for a signal to shut down.
    fn need(&self, payload: &Payload) -> Need {
        payload.0.as_ref().map_or(Need::Event, |_| Need::Room)
    }

    fn cancel_queued(&self, payload: &Payload, _: Position) -> bool {
        if let Some(history) = &payload.0 {
            self.fairness.leave(history);
        }
        true
    }

    fn abandon(&self, place: &mut Place<'_, Self>) {
        let status = place.leave();
        // Only a lossless sender has a history.
        if place.payload().0.is_some() {
            self.fairness.abandon(place, status);
        }
    }
}

impl<T> AllowsBarging for Shared<T> {
    fn pass_on(&self, _: &Payload) {
        (self.queue).lock(|queue| Self::wake_senders(queue, queue.state.ring.room().min(1)));
    }
}
