//! The engine of `channel` and `mpsc`: a [buffer] with a short lock at each end.
//!
//! The *tail* lock is that of the wait queue. It guards the senders' end, the reservations, the
//! close and every waiter. The *head* lock guards only the receivers' end, and may be taken under
//! the tail lock. So while nobody sleeps, a send and a receive each cost one atomic operation, and
//! run at once.
//!
//! - A receiver goes to sleep under the tail lock, where every send looks for it.
//! - A sender raises `is_room_wanted` under the head lock before it goes to sleep. Every receive
//!   looks for that, and then takes the tail lock to wake it.
//!
//! A message is never put into a waiting receiver. Waiters are only woken, one for each message or
//! slot, and help themselves in their own poll, within the bounds of [`Fairness`]. The exceptions
//! are the senders of `mpsc`, who are handed their slots [in order](in_order), and the
//! [offers](outgoing) of a channel without capacity.

#[allow(unsafe_code)]
mod buffer;
mod in_order;
#[allow(unsafe_code)]
mod outgoing;
mod recv;
mod send;
#[cfg(all(test, not(wakeline_loom)))]
mod tests;

use alloc::collections::VecDeque;
use core::cell::Cell;
use core::mem::MaybeUninit;
use core::task::{Poll, Waker};

pub(crate) use outgoing::Outgoing;
pub(crate) use send::{Refusal, Reservation};

use crate::diagnostics::Need;
use crate::queue::{
    Attempt, Ballot, Choice, Fairness, History, Lane, Locked, Overtakable, Place, Protocol, Queue,
    Seat, Signal, Status, Verdict,
};
use crate::sys::atomic::Ordering::{Acquire, Relaxed, Release};
use crate::sys::atomic::{AtomicBool, AtomicUsize};
use crate::sys::spin;
use crate::sys::{Defer, ShortMutex};
use buffer::{Reader, UNLIMITED, Writer};
use outgoing::Offer;

/// How often the waiters of one end can be overtaken. It is more than tokio's budget, so that there
/// the tasks take turns before anybody has to yield to a claim.
const OVERTAKES: u16 = 256;

/// The kinds of waiter. Each has its own lane.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Receiver,
    /// A receiver that every message wakes, as others in its lane may have lost interest. It has no
    /// future whose drop would tell, or it is `mpsc`'s, where any other is a forgotten one.
    Stream,
    /// Waits for room, to send or to reserve.
    Sender,
    /// A sender without a future.
    Sink,
    /// A `send` on a rendezvous channel.
    Offer,
    /// A sender of `mpsc`.
    InOrder,
    /// Waits for the close.
    Onlooker,
}

const RECEIVERS: usize = Role::Receiver as usize;
const STREAMS: usize = Role::Stream as usize;
const SENDERS: usize = Role::Sender as usize;
const SINKS: usize = Role::Sink as usize;
const OFFERS: usize = Role::Offer as usize;
const IN_ORDER: usize = Role::InOrder as usize;
const ONLOOKERS: usize = Role::Onlooker as usize;

/// What a waiter carries. Its size does not depend on the message.
pub(crate) struct Ticket<T> {
    role: Role,
    history: History,
    /// The slots that it wants, if it waits in order.
    slots: usize,
    offer: Offer<T>,
    /// If it is an arm of a select, on a rendezvous.
    ballot: Option<Ballot>,
}

impl<T> Ticket<T> {
    #[inline]
    pub(crate) fn new(role: Role) -> Self {
        Self {
            role,
            history: History::NEW,
            slots: 1,
            offer: Offer::NONE,
            ballot: None,
        }
    }

    fn is_arm_of(&self, choice: &Choice) -> bool {
        self.ballot
            .as_ref()
            .is_some_and(|ballot| ballot.is_for(choice))
    }
}

impl<T> AsMut<History> for Ticket<T> {
    #[inline]
    fn as_mut(&mut self) -> &mut History {
        &mut self.history
    }
}

// Each end has cache lines of its own, with what a message changes there side by side. Gaps keep them
// apart, as an aligned allocation is several times slower.
#[repr(C)]
pub(crate) struct RawChannel<T> {
    /// How many messages have gone into the buffer. It changes under the tail lock, and may wrap.
    sent: AtomicUsize,
    senders: Fairness<OVERTAKES>,
    queue: Queue<Self>,
    /// `usize::MAX` if unbounded.
    capacity: usize,
    /// How many messages are in [`Head::returned`]. It changes under both locks.
    returned: AtomicUsize,
    /// Set under the tail lock.
    is_closed: AtomicBool,
    _gap: MaybeUninit<[u8; 56]>,

    /// Raised under both locks, and lowered under the tail lock once no sender sleeps.
    is_room_wanted: AtomicBool,
    /// A hint, written under the tail lock, that an empty buffer does not tell a receiver all: the
    /// channel is closed, a message was returned, or a rendezvous has one. This and the next save
    /// looking at the senders' cache lines.
    is_unusual: AtomicBool,
    has_capacity: bool,
    /// How many slots have been freed. It changes under the head lock, and may wrap.
    received: AtomicUsize,
    receivers: Fairness<OVERTAKES>,
    head: ShortMutex<Head<T>>,
}

/// What the tail lock guards besides the waiters.
#[repr(C)]
pub(crate) struct Tail<T> {
    writer: Writer<T>,
    /// Slots promised to permits.
    reserved: usize,
    /// The last receiver is gone, so even a permit cannot send.
    is_deserted: bool,
}

/// What the head lock guards.
#[repr(C)]
struct Head<T> {
    reader: Reader<T>,
    /// Messages whose receive was undone by a waker's panic. They come before those of the buffer.
    returned: VecDeque<T>,
    is_unbounded: bool,
}

type Section<'a, T> = Locked<'a, RawChannel<T>>;

impl<T> Protocol for RawChannel<T> {
    type State = Tail<T>;
    type Payload = Ticket<T>;
    type Lanes = [Lane; ONLOOKERS + 1];

    #[inline]
    fn queue(&self) -> &Queue<Self> {
        &self.queue
    }

    fn need(&self, ticket: &Ticket<T>) -> Need {
        match ticket.role {
            Role::InOrder => Need::Slot,
            Role::Sender | Role::Sink | Role::Offer => Need::Room,
            Role::Receiver | Role::Stream => Need::Message,
            Role::Onlooker => Need::Event,
        }
    }

    /// A sleeper with another before it holds nobody back.
    #[inline]
    fn excuse(&self, ticket: &Ticket<T>, position: crate::queue::Position) -> bool {
        if position != crate::queue::Position::Behind {
            return false;
        }
        self.count_out(ticket);
        true
    }

    fn abandon(&self, place: &mut Place<'_, Self>) {
        let status = place.leave();
        let ticket = place.payload();
        match (ticket.role, status) {
            (Role::Receiver | Role::Stream, _) => self.receivers.abandon(place, status),
            (Role::Sender | Role::Sink, _) => self.senders.abandon(place, status),
            (Role::InOrder, Status::Woken(Signal::Granted)) => self.release(ticket.slots),
            (Role::InOrder, Status::Queued) => self.release(0),
            _ => {}
        }
    }
}

impl<T> Overtakable for RawChannel<T> {
    #[cold]
    fn pass_on(&self, ticket: &Ticket<T>) {
        self.queue.lock(|queue| match ticket.role {
            Role::Receiver if self.has_message(queue) => announce_message(queue),
            Role::Sender => self.announce_room(queue, 1),
            // Streams and sinks are woken besides a waiter, never instead of one.
            _ => {}
        });
    }
}

impl<T> RawChannel<T> {
    #[inline]
    pub(crate) fn new(capacity: Option<usize>) -> Self {
        let is_rendezvous = capacity == Some(0);
        let limit = match capacity {
            None | Some(0) => UNLIMITED,
            // No memory has room for so many that the difference would show.
            Some(capacity) => capacity.min(UNLIMITED - 1),
        };
        #[allow(unsafe_code)]
        // SAFETY: both ends go into this channel, and are dropped with it.
        let (writer, reader) = unsafe { buffer::circle(limit) };
        Self {
            capacity: capacity.unwrap_or(usize::MAX),
            is_closed: AtomicBool::new(false),
            senders: Fairness::new(),
            sent: AtomicUsize::new(0),
            returned: AtomicUsize::new(0),
            queue: Queue::new(Tail {
                writer,
                reserved: 0,
                is_deserted: false,
            }),
            _gap: MaybeUninit::uninit(),
            head: ShortMutex::new(Head {
                reader,
                returned: VecDeque::new(),
                is_unbounded: limit == UNLIMITED,
            }),
            received: AtomicUsize::new(0),
            receivers: Fairness::new(),
            is_room_wanted: AtomicBool::new(false),
            is_unusual: AtomicBool::new(false),
            has_capacity: !is_rendezvous,
        }
    }

    /// The messages in the buffer. Under the tail lock it is never too few.
    #[inline]
    fn buffered(&self) -> usize {
        // In this order, as a message is counted in before it can be counted out.
        let received = self.received.load(Acquire);
        self.sent.load(Relaxed).wrapping_sub(received)
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        // More can be sent between the two loads.
        let most = if self.is_rendezvous() {
            usize::MAX
        } else {
            self.capacity
        };
        self.buffered().min(most) + self.returned.load(Relaxed)
    }

    #[inline]
    pub(crate) fn is_rendezvous(&self) -> bool {
        self.capacity == 0
    }

    /// The opposite, for a receiver.
    #[inline]
    pub(crate) fn has_capacity(&self) -> bool {
        self.has_capacity
    }

    /// Whether one end can get some way ahead while the other pauses.
    #[inline]
    pub(crate) fn is_roomy(&self) -> bool {
        self.capacity >= 8
    }

    #[inline]
    pub(crate) fn is_closed(&self) -> bool {
        self.is_closed.load(Acquire)
    }

    /// Closes the channel, and says whether it was open.
    pub(crate) fn close(&self) -> bool {
        self.queue.lock(|queue| self.shut(queue))
    }

    /// Closes the channel for its last sender. Any permit still counted was leaked.
    pub(crate) fn close_without_senders(&self) {
        self.queue.lock(|queue| {
            self.shut(queue);
            queue.state.reserved = 0;
        });
    }

    /// Closes the channel for its last receiver, and drops the messages.
    pub(crate) fn close_without_receivers(&self) {
        // The messages go even if a waker or one of them panics.
        let is_empty = Cell::new(false);
        let drain = || {
            while !is_empty.get() {
                is_empty.set(self.len() == 0);
                if !is_empty.get() {
                    drop(self.try_recv());
                }
            }
        };
        let _after_a_panic = Defer(drain);
        self.queue.lock(|queue| {
            queue.state.is_deserted = true;
            self.shut(queue);
            is_empty.set(self.len() == 0);
        });
        drain();
    }

    fn shut(&self, queue: &mut Section<'_, T>) -> bool {
        let was_open = !self.is_closed.load(Relaxed);
        // First, as a waiter that finds its signal may fail without taking the lock.
        self.is_unusual.store(true, Relaxed);
        self.is_closed.store(true, Release);
        if !queue.is_empty(IN_ORDER) {
            self.hand_over_saved_slots(queue);
        }
        wake_everyone(queue);
        was_open
    }

    pub(crate) fn step_closed(
        &self,
        place: &mut Place<'_, Self>,
        waker: Option<&Waker>,
    ) -> Poll<()> {
        let is_closed = match (place.poll(waker), waker) {
            (Status::Idle, Some(waker)) => place.lock_to_join(waker, |seat| {
                let is_closed = self.is_closed();
                if !is_closed {
                    seat.join(ONLOOKERS);
                }
                is_closed
            }),
            _ => self.is_closed(),
        };
        if is_closed {
            Poll::Ready(())
        } else {
            Poll::Pending
        }
    }

    /// Spins on behalf of the `end`, which is any field that is its alone.
    #[inline]
    fn spin<E, R>(&self, end: &E, look: impl FnMut() -> Option<R>) -> Option<R> {
        spin::for_other_end(core::ptr::from_ref(end).addr(), self.is_roomy(), look)
    }

    fn count_out(&self, ticket: &Ticket<T>) {
        match ticket.role {
            Role::Receiver | Role::Stream => self.receivers.leave(&ticket.history),
            Role::Sender | Role::Sink => self.senders.leave(&ticket.history),
            Role::Offer | Role::InOrder | Role::Onlooker => {}
        }
    }

    /// The slow step of a wait that may overtake. If its fast path `has_tried` just now, it starts
    /// with a spin.
    ///
    /// A waker may panic after `attempt` has succeeded, so what that takes has to be guarded.
    #[inline]
    fn step<R>(
        &self,
        place: &mut Place<'_, Self>,
        why: Attempt<'_>,
        (fairness, has_tried): (&Fairness<OVERTAKES>, bool),
        mut attempt: impl FnMut() -> Option<R>,
        sleep: impl FnMut(&mut Seat<'_, '_, Self>) -> bool,
    ) -> Poll<R> {
        let mut may_spin = why.waker().is_some() && place.status() == Status::Idle;
        let take = |_: &mut Place<'_, Self>| {
            if core::mem::take(&mut may_spin) {
                let taken = (!has_tried).then(&mut attempt).flatten();
                return taken.or_else(|| self.spin(fairness, &mut attempt));
            }
            // Even a sleeper tries, as the one that was woken instead of it may be dormant.
            attempt()
        };
        fairness.step(place, why, take, sleep)
    }
}

/// Wakes one receiver, and every stream: nothing tells which of those is still being polled.
#[inline]
fn announce_message<T>(queue: &mut Section<'_, T>) {
    #[inline(never)]
    fn wake<T>(queue: &mut Section<'_, T>) {
        queue.wake_front(RECEIVERS, Signal::Retry);
        queue.wake_all(STREAMS, Signal::Retry);
    }
    if !(queue.is_empty(RECEIVERS) && queue.is_empty(STREAMS)) {
        wake(queue);
    }
}

/// [`announce_message`] for an offer of the select with this choice, whose own arms cannot take it.
fn announce_to_others<T>(queue: &mut Section<'_, T>, own: &Choice) {
    let mut has_woken = false;
    queue.scan(RECEIVERS, |_, receiver| {
        if has_woken {
            return Verdict::Stop;
        }
        has_woken = !receiver.is_arm_of(own);
        if has_woken {
            Verdict::Wake(Signal::Retry)
        } else {
            Verdict::Skip
        }
    });
    queue.wake_all(STREAMS, Signal::Retry);
}

fn wake_everyone<T>(queue: &mut Section<'_, T>) {
    for lane in 0..=ONLOOKERS {
        queue.wake_all(lane, Signal::All);
    }
}
