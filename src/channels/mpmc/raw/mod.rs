//! The engine of `channel` and `mpsc`. It does not know the message type, so it is compiled once.
//!
//! | File | Holds |
//! |---|---|
//! | [`typed`], [`parcel`] | the thin generic face, and how a message crosses it |
//! | [`buffer`] | the ring of slots |
//! | [`send`], [`recv`] | the two ends of that ring, without any waiting |
//! | [`buffered`], [`in_order`], [`rendezvous`] | the waits of each flavour: `channel` with a capacity, `mpsc`, and `channel` without one |
//!
//! # Locks
//!
//! The *tail* lock is that of the wait queue. It guards the senders' end, the reservations, the
//! close and every waiter. The *head* lock guards only the receivers' end, and may be taken under
//! the tail lock. The one receiver of `mpsc` needs no head lock. So while nobody sleeps, a send and
//! a receive each cost one atomic operation, and run at once.
//!
//! # Fast paths
//!
//! Each end makes one test. A sender asks whether a *quick push* is allowed, and whatever a send has
//! to attend to forbids those: a sleeping receiver, a reservation, a queue of senders, the close.
//! The next send then takes the slow path, which allows as many quick pushes as are safe. A receiver
//! asks whether the next slot is stamped, and a message that was put back makes it look unstamped.
//!
//! # No wake-up is lost
//!
//! - A receiver goes to sleep under the tail lock, where it forbids quick pushes. So every later
//!   send looks for it.
//! - A sender sets [`ROOM_WANTED`] in the count of received messages before it goes to sleep. A
//!   receive either changed that word before, and the sender sees the free slot, or it sees the flag
//!   and takes the tail lock to wake the sender.

#[allow(unsafe_code)]
mod buffer;
mod buffered;
mod in_order;
#[allow(unsafe_code)]
mod parcel;
#[allow(unsafe_code)]
mod recv;
#[allow(unsafe_code)]
mod rendezvous;
#[allow(unsafe_code)]
mod send;
#[cfg(all(test, not(wakeline_loom)))]
mod tests;
#[allow(unsafe_code)]
mod typed;

use core::cell::Cell;
use core::mem::MaybeUninit;
use core::pin::Pin;
use core::task::{Poll, Waker};

use crossbeam_utils::CachePadded;

pub(crate) use send::{Refusal, Slots};
pub(crate) use typed::{Incoming, Outgoing, RawChannel, Reservation};

use crate::diagnostics::Need;
use crate::queue::{
    ChoiceRef, Fairness, History, Lane, Locked, Place, Position, Protocol, Queue, Signal, Status,
    Waiter,
};
use crate::sys::Defer;
use crate::sys::atomic::Ordering::{Acquire, Relaxed, Release};
use crate::sys::atomic::{AtomicBool, AtomicUsize};
use buffer::{Shape, UNLIMITED};
use recv::Head;
use rendezvous::Offer;
use send::Tail;

/// How often the waiters of one end can be overtaken. It is more than tokio's budget, so that there
/// the tasks take turns before anybody has to yield to a claim.
const MAX_BARGES: u16 = 256;

/// What one message adds to the count of sent or of received messages. Both counts wrap.
const MESSAGE: usize = 2;
/// In the count of received messages: a sender may be asleep. It changes under both locks.
const ROOM_WANTED: usize = 1;

/// The kinds of waiter. Each has its own lane.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Receiver,
    /// A receiver that every message wakes, as the others in its lane may never be polled again. A
    /// stream has no future whose drop would pass a wake-up on. `mpsc`'s `recv` has this role too,
    /// because any other waiter in its lane is a future that was forgotten.
    Stream,
    /// A sender of `mpsc`.
    InOrder,
    /// Waits for room, to send or to reserve.
    Sender,
    /// A sender without a future.
    Sink,
    /// A `send` on a rendezvous channel.
    Offer,
    /// Waits for the close.
    Onlooker,
}

const RECEIVERS: usize = Role::Receiver as usize;
const STREAMS: usize = Role::Stream as usize;
const IN_ORDER: usize = Role::InOrder as usize;
const SENDERS: usize = Role::Sender as usize;
const SINKS: usize = Role::Sink as usize;
const OFFERS: usize = Role::Offer as usize;
const ONLOOKERS: usize = Role::Onlooker as usize;

/// What a waiter carries.
pub(crate) struct Ticket {
    role: Role,
    history: History,
    detail: Detail,
}

/// What only some waiters carry. The usual `send` and `recv` are cheaper to make without it.
enum Detail {
    None,
    /// The slots that a waiter of `mpsc` wants, unless that is one.
    Slots(usize),
    /// A `send` on a rendezvous, with its select's choice if it is an arm of a select.
    Offer(Offer, Option<ChoiceRef>),
    /// A receiver on a rendezvous that is an arm of a select.
    Arm(ChoiceRef),
}

impl Ticket {
    #[inline]
    pub(crate) fn new(role: Role) -> Self {
        Self {
            role,
            history: History::NEW,
            detail: Detail::None,
        }
    }

    #[inline]
    fn slots(&self) -> usize {
        match self.detail {
            Detail::Slots(count) => count,
            _ => 1,
        }
    }
}

impl AsMut<History> for Ticket {
    #[inline]
    fn as_mut(&mut self) -> &mut History {
        &mut self.history
    }
}

/// Keeps what two cores write as far apart as `CachePadded` would. An aligned allocation would be
/// several times slower.
type Gap = MaybeUninit<[u8; align_of::<CachePadded<u8>>()]>;

/// A channel of messages of any one type. The senders' fields come first, then the receivers'.
#[repr(C)]
pub(crate) struct Engine {
    /// `usize::MAX` if unbounded.
    capacity: usize,
    /// How many messages a waker's panic has put back. It changes under both locks.
    returned: AtomicUsize,
    /// Set under the tail lock.
    is_closed: AtomicBool,
    /// The senders' copy of [`ROOM_WANTED`]. It changes under the tail lock.
    is_room_wanted: AtomicBool,
    senders: Fairness<MAX_BARGES>,
    /// Counts a message under the tail lock, once it is in its slot.
    sent: AtomicUsize,
    queue: Queue<Self>,
    _between_the_ends: Gap,

    head: Head,
    /// Counts a message once it has left its slot, and holds [`ROOM_WANTED`].
    received: AtomicUsize,
    receivers: Fairness<MAX_BARGES>,
    /// Whether a receiver that has found no message has to look again under the tail lock, where this
    /// is set: the channel is closed, a message was put back, or a rendezvous has a message or an
    /// offer. Without it, every receiver that finds no message would read the senders' cache lines.
    must_ask_tail: AtomicBool,
    /// The receivers' copy of `capacity != 0`.
    has_capacity: bool,
    _before_the_next_allocation: Gap,
}

type Section<'a> = Locked<'a, Engine>;

/// The waiter of a `send` or a `recv`.
type Wait<'w, 'a> = Pin<&'w mut Waiter<&'a Engine, Engine>>;

impl Protocol for Engine {
    type State = Tail;
    type Payload = Ticket;
    type Lanes = [Lane; ONLOOKERS + 1];

    #[inline]
    fn queue(&self) -> &Queue<Self> {
        &self.queue
    }

    fn need(&self, ticket: &Ticket) -> Need {
        match ticket.role {
            Role::InOrder => Need::Slot,
            Role::Sender | Role::Sink | Role::Offer => Need::Room,
            Role::Receiver | Role::Stream => Need::Message,
            Role::Onlooker => Need::Event,
        }
    }

    /// Only the first sender of `mpsc` blocks others, so removing any other waiter needs no wake-up.
    #[inline]
    fn cancel_queued(&self, ticket: &Ticket, position: Position) -> bool {
        if self.has_one_receiver() {
            return ticket.role != Role::InOrder || position == Position::Behind;
        }
        if let Some(fairness) = self.fairness_of(ticket.role) {
            fairness.leave(&ticket.history);
        }
        true
    }

    fn abandon(&self, place: &mut Place<'_, Self>) {
        let status = place.leave();
        let (role, slots) = (place.payload().role, place.payload().slots());
        match (self.fairness_of(role), role, status) {
            (Some(fairness), ..) => fairness.abandon(place, status),
            (_, Role::InOrder, Status::Woken(Signal::Granted)) => self.release(slots),
            (_, Role::InOrder, Status::Queued) => self.release(0),
            _ => {}
        }
    }
}

impl Engine {
    /// # Safety
    ///
    /// If the channel `has_one_receiver`, no two calls that take messages from it ever overlap.
    #[allow(unsafe_code)]
    unsafe fn new(shape: &'static Shape, capacity: Option<usize>, has_one_receiver: bool) -> Self {
        const UP_FRONT: usize = 4 * 1024;
        let limit = match capacity {
            None | Some(0) => UNLIMITED,
            // A bounded ring must not shrink as an unlimited one does. None ever gets so many slots.
            Some(capacity) => capacity.min(UNLIMITED - 1),
        };
        let first_len = match limit {
            _ if cfg!(wakeline_loom) => shape.usual_segment(),
            UNLIMITED => shape.fitting(512).min(shape.usual_segment()),
            // Programs make one for each connection, and most never fill.
            _ if has_one_receiver && shape.size != 0 => shape.fitting(UP_FRONT).min(16),
            _ if limit.saturating_mul(shape.size) <= UP_FRONT && shape.size != 0 => limit,
            _ => shape.fitting(UP_FRONT),
        };
        // SAFETY: both ends go into this channel, and are dropped with it. The typed face gives them
        // only this shape.
        let (writer, reader) = unsafe { buffer::ring(shape, first_len, limit) };
        Self {
            capacity: capacity.unwrap_or(usize::MAX),
            returned: AtomicUsize::new(0),
            is_closed: AtomicBool::new(false),
            is_room_wanted: AtomicBool::new(false),
            senders: Fairness::new(),
            sent: AtomicUsize::new(0),
            queue: Queue::new(Tail::new(writer)),
            _between_the_ends: Gap::uninit(),
            // SAFETY: the contract.
            head: unsafe { Head::new(reader, has_one_receiver, limit == UNLIMITED) },
            received: AtomicUsize::new(0),
            receivers: Fairness::new(),
            must_ask_tail: AtomicBool::new(false),
            has_capacity: capacity != Some(0),
            _before_the_next_allocation: Gap::uninit(),
        }
    }

    /// The bound on overtaking for waiters of this role, if they can be overtaken.
    #[inline]
    fn fairness_of(&self, role: Role) -> Option<&Fairness<MAX_BARGES>> {
        match role {
            Role::Receiver | Role::Stream if !self.has_one_receiver() => Some(&self.receivers),
            Role::Sender | Role::Sink => Some(&self.senders),
            _ => None,
        }
    }

    /// How many messages are in the buffer. A channel's only receiver can take at least as many,
    /// because a message is counted after its stamp. Under the tail lock the result is never too low.
    #[inline]
    fn buffered(&self) -> usize {
        let received = self.received.load(Acquire) & !ROOM_WANTED;
        // A receiver can take a message between its stamp and its count.
        let ahead = self.sent.load(Acquire).wrapping_sub(received) as isize;
        ahead.max(0) as usize / MESSAGE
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

    /// Whether one end can get some way ahead while the other pauses.
    #[inline]
    fn has_slack(&self) -> bool {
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

    /// Closes the channel for its last receiver, and has `drop_oldest` drop every message.
    fn close_without_receivers(&self, drop_oldest: fn(&Self)) {
        // The messages go even if a waker or one of them panics.
        let is_empty = Cell::new(false);
        let drain = || {
            while !is_empty.get() {
                is_empty.set(self.len() == 0);
                if !is_empty.get() {
                    drop_oldest(self);
                }
            }
        };
        let _after_a_panic = Defer(drain);
        self.queue.lock(|queue| {
            queue.state.has_receivers = false;
            self.shut(queue);
            is_empty.set(self.len() == 0);
        });
        drain();
    }

    fn shut(&self, queue: &mut Section<'_>) -> bool {
        let was_open = !self.is_closed.load(Relaxed);
        // First, as a waiter that finds its signal may fail without taking the lock.
        self.must_ask_tail.store(true, Relaxed);
        self.is_closed.store(true, Release);
        queue.state.forbid_quick_pushes();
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
            (Status::Idle, Some(waker)) => place.lock_to_join(waker, |locked| {
                let is_closed = self.is_closed();
                if !is_closed {
                    locked.join(ONLOOKERS);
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
}

/// Wakes one receiver, and every stream: nothing tells which of those is still being polled.
#[inline]
fn announce_message(queue: &mut Section<'_>) {
    queue.wake_front(RECEIVERS, Signal::Retry);
    queue.wake_all(STREAMS, Signal::Retry);
}

fn wake_everyone(queue: &mut Section<'_>) {
    for lane in 0..=ONLOOKERS {
        queue.wake_all(lane, Signal::All);
    }
}
