//! The engine of `channel` and `mpsc`: a ring buffer with a lock at each end, and a wait queue.
//!
//! The engine moves messages as bytes and does not know their type, so a program has one copy of it.
//!
//! | File | Holds |
//! |---|---|
//! | [`typed`], [`cell`] | the only generic code, which erases the message type and restores it |
//! | [`buffer`] | the ring of slots |
//! | [`send`], [`recv`] | the two ends of that ring; nothing there waits |
//! | [`buffered`] | the waits of `channel`, where a running task may barge ahead of a waiting one |
//! | [`in_order`] | the waits of `mpsc`, whose senders are served first come, first served |
//! | [`rendezvous`] | a capacity of zero: a `send` queues as an *offer*, and a receiver takes the message out of it |
//! | [`put_back`] | returning a message whose receive unwinds, because a waker has panicked |
//!
//! # States
//!
//! | State | Test | Sends | Receives |
//! |---|---|---|---|
//! | open | not `is_closed` | take a free slot, or wait | take a message, or wait |
//! | closed | `is_closed`, and slots are reserved | fail, except through a permit | take a message, or wait |
//! | ended | `is_closed`, and none is reserved | fail | take a message, or fail |
//!
//! # Locks
//!
//! The *tail* is the senders' end of the ring, and the *head* is the receivers'. The tail lock is
//! the wait queue's, so it also guards the reservations, the close and every waiter. The head lock
//! guards only the head, and may be taken under the tail lock but not the other way round. The one
//! receiver of `mpsc` needs no head lock. So while nobody sleeps, a send and a receive each cost
//! one atomic read-modify-write, and can run at the same time. That one takes the lock; the unlock and
//! the count are plain stores. `mpsc`'s receiver spends it on the count instead.
//!
//! # Invariants
//!
//! - `sent - received` messages are in the ring. A send or a reservation is admitted only while
//!   those, the reserved slots and the messages that were put back leave room within the capacity.
//! - A *quick push* is a send that need not check for room, nor wake anybody. Whatever a send would have to
//!   attend to forbids quick pushes: a sleeping receiver, a new reservation, a waiting `mpsc`
//!   sender, a message put back, the close. The next send then takes the slow path, which works out
//!   how many quick pushes may follow. So the senders' fast path makes one test of the channel.
//! - The receivers' fast path also makes one test: whether the next slot's *stamp*, a byte that the
//!   sender writes after the message, says that it is full.
//!
//! # Races
//!
//! - **A send races a receiver that is going to sleep.** The receiver compares the two counts,
//!   forbids quick pushes and joins its lane, all in one critical section of the tail lock. A send
//!   that came earlier shows in the count. A later one takes the slow path, and finds the receiver.
//! - **A receive races a sender that is going to sleep.** A receive does not take the tail lock. So
//!   the sender sets [`ROOM_WANTED`] in `received`, the very word in which a receive counts its
//!   message, and then looks for room again. It does that by a read-modify-write under the head lock,
//!   so neither change can overwrite the other. If the receive came first, the sender sees the free
//!   slot. If not, the receive sees the flag, and takes the tail lock to wake the sender.
//! - **A slot is reused while its message is still being read.** A receiver adds to `received` with
//!   `Release` after it has copied the message out, and a sender knows of free slots only through an
//!   `Acquire` load of that word. In the other direction the stamp is stored with `Release` and loaded
//!   with `Acquire`, so no receiver sees half a message.

mod buffer;
#[forbid(unsafe_code)]
mod buffered;
mod cell;
#[forbid(unsafe_code)]
mod in_order;
mod put_back;
mod recv;
mod rendezvous;
mod send;
#[cfg(all(test, not(wakeline_loom)))]
mod tests;
mod typed;

use core::mem::MaybeUninit;
use core::task::Waker;

use crossbeam_utils::CachePadded;

pub(crate) use send::{NoSlot, Slots};
pub(crate) use typed::{Incoming, Outgoing, RawChannel, Reservation};

use crate::diagnostics::Need;
use crate::queue::{
    ChoiceRef, Fairness, History, Lane, Locked, Place, Position, Protocol, Queue, Signal, Status,
};
use crate::sys::Defer;
use crate::sys::atomic::Ordering::{Acquire, Relaxed, Release};
use crate::sys::atomic::{AtomicBool, AtomicUsize};
use buffer::{SlotLayout, UNLIMITED};
use recv::Head;
use rendezvous::Offer;
use send::Tail;

/// How often running tasks can barge ahead of the waiters of one end. It is more than tokio's
/// budget, so on tokio the tasks take turns before [`Fairness`] has to make any yield.
const MAX_BARGES: u16 = 256;

/// What one message adds to `sent` or `received`. Both counts wrap.
const MESSAGE: usize = 2;
/// The low bit of `received`: a sender may be asleep. It changes under both locks.
const ROOM_WANTED: usize = 1;

/// The kinds of waiter. Each has its own lane in the queue.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    /// A `recv` of `channel`. Each message wakes one.
    Receiver,
    /// A receiver without a future. No drop tells the channel that it has stopped polling, so a
    /// wake-up could be wasted on it, and each message wakes all of these. `mpsc`'s `recv` has this
    /// role too. An earlier `recv` that was leaked stays in the lane, and would otherwise take the
    /// one wake-up.
    Stream,
    /// A sender of `mpsc`, which is granted its slots when it is woken.
    InOrder,
    /// A `send` or a `reserve` of `channel`. Each free slot wakes one.
    Sender,
    /// A sender without a future. A free slot wakes all of these, as a message does streams.
    Sink,
    /// A `send` on a rendezvous channel.
    Offer,
    /// A `closed`.
    CloseWaiter,
}

const RECEIVERS: usize = Role::Receiver as usize;
const STREAMS: usize = Role::Stream as usize;
const IN_ORDER: usize = Role::InOrder as usize;
const SENDERS: usize = Role::Sender as usize;
const SINKS: usize = Role::Sink as usize;
const OFFERS: usize = Role::Offer as usize;
const CLOSE_WAITERS: usize = Role::CloseWaiter as usize;

/// What a waiter carries.
pub(crate) struct Payload {
    role: Role,
    history: History,
    detail: Detail,
}

/// What only some waiters carry. The usual `send` and `recv` are cheaper to make without it.
enum Detail {
    None,
    /// The slots that a sender of `mpsc` wants. Without this, it wants one.
    Slots(usize),
    /// A `send` on a rendezvous, which may be an arm of a select.
    Offer(Offer, Option<ChoiceRef>),
    /// A receiver on a rendezvous that is an arm of a select.
    Arm(ChoiceRef),
}

impl Payload {
    pub(crate) fn new(role: Role) -> Self {
        Self {
            role,
            history: History::NEW,
            detail: Detail::None,
        }
    }

    pub(crate) fn in_order(slots: usize) -> Self {
        Self {
            detail: Detail::Slots(slots),
            ..Self::new(Role::InOrder)
        }
    }

    fn slots(&self) -> usize {
        match self.detail {
            Detail::Slots(count) => count,
            _ => 1,
        }
    }
}

impl AsMut<History> for Payload {
    fn as_mut(&mut self) -> &mut History {
        &mut self.history
    }
}

/// Keeps what two cores write as far apart as `CachePadded` would. That type would also align the
/// allocation, which makes allocating several times slower.
type Gap = MaybeUninit<[u8; align_of::<CachePadded<u8>>()]>;

/// A channel of messages of any one type.
///
/// The senders' fields come first, then the receivers'. Where both ends need a fact on their fast
/// paths, each has a copy, so that neither reads a cache line that the other keeps writing.
#[repr(C)]
pub(crate) struct Engine {
    /// `usize::MAX` if unbounded.
    capacity: usize,
    /// How many messages have been [put back](put_back). It changes under both locks.
    returned: AtomicUsize,
    /// Set under the tail lock.
    is_closed: AtomicBool,
    /// The senders' copy of [`ROOM_WANTED`]. It changes under the tail lock.
    is_room_wanted: AtomicBool,
    senders: Fairness<MAX_BARGES>,
    /// Counts a message under the tail lock, once the message is in its slot.
    sent: AtomicUsize,
    queue: Queue<Self>,
    _between_the_ends: Gap,

    head: Head,
    /// Counts a message once it has left its slot, and holds [`ROOM_WANTED`].
    received: AtomicUsize,
    receivers: Fairness<MAX_BARGES>,
    /// Tells a receiver that has found the ring empty to look again under the tail lock: the channel
    /// is closed, a message was put back, or a rendezvous has a message or an offer.
    ///
    /// It changes under the tail lock. `Relaxed` is enough, because a receiver that misses the flag
    /// takes that lock anyway before it sleeps.
    must_ask_tail: AtomicBool,
    /// The receivers' copy of `capacity != 0`.
    has_capacity: bool,
    _before_the_next_allocation: Gap,
}

/// The wait queue and the [`Tail`], while the tail lock is held.
type LockedTail<'a> = Locked<'a, Engine>;

impl Protocol for Engine {
    type State = Tail;
    type Payload = Payload;
    type Lanes = [Lane; CLOSE_WAITERS + 1];

    fn queue(&self) -> &Queue<Self> {
        &self.queue
    }

    fn need(&self, waiter: &Payload) -> Need {
        match waiter.role {
            // The stall report has to know that a woken sender of `mpsc` owns its slot.
            Role::InOrder => Need::Slot,
            Role::Sender | Role::Sink | Role::Offer => Need::Room,
            Role::Receiver | Role::Stream => Need::Message,
            Role::CloseWaiter => Need::Event,
        }
    }

    /// Only the first sender of `mpsc` blocks others, so removing any other waiter needs no wake-up.
    #[inline]
    fn cancel_queued(&self, waiter: &Payload, position: Position) -> bool {
        if self.has_one_receiver() {
            return waiter.role != Role::InOrder || position == Position::Behind;
        }
        if let Some(fairness) = self.fairness_of(waiter.role) {
            fairness.leave(&waiter.history);
        }
        true
    }

    fn abandon(&self, place: &mut Place<'_, Self>) {
        let status = place.leave();
        let (role, slots) = (place.payload().role, place.payload().slots());
        match (self.fairness_of(role), role, status) {
            (Some(fairness), ..) => fairness.abandon(place, status),
            (_, Role::InOrder, Status::Woken(Signal::Granted)) => self.release(slots),
            // The free slots that were too few for this sender may be enough for the next.
            (_, Role::InOrder, Status::Queued) => self.release(0),
            _ => {}
        }
    }
}

impl Engine {
    /// # Safety
    ///
    /// If the channel `has_one_receiver`, no two calls that take messages from it ever overlap.
    unsafe fn new(
        layout: &'static SlotLayout,
        capacity: Option<usize>,
        has_one_receiver: bool,
    ) -> Self {
        let limit = match capacity {
            None | Some(0) => UNLIMITED,
            // `UNLIMITED` would make the ring shrink, and a bounded channel keeps its memory.
            Some(capacity) => capacity.min(UNLIMITED - 1),
        };
        let first_len = layout.first_segment(limit, has_one_receiver);
        // SAFETY: both ends go into this channel, and are dropped with it. `typed` passes them only
        // this layout.
        let (writer, reader) = unsafe { buffer::ring(layout, first_len, limit) };
        Self {
            capacity: capacity.unwrap_or(usize::MAX),
            returned: AtomicUsize::new(0),
            is_closed: AtomicBool::new(false),
            is_room_wanted: AtomicBool::new(false),
            senders: Fairness::new(),
            sent: AtomicUsize::new(0),
            queue: Queue::new(Tail {
                writer,
                received_seen: 0,
                reserved: 0,
                has_receivers: true,
            }),
            _between_the_ends: Gap::uninit(),
            // SAFETY: the caller's promise is the one that `Head::new` needs.
            head: unsafe { Head::new(reader, has_one_receiver, limit == UNLIMITED) },
            received: AtomicUsize::new(0),
            receivers: Fairness::new(),
            must_ask_tail: AtomicBool::new(false),
            has_capacity: capacity != Some(0),
            _before_the_next_allocation: Gap::uninit(),
        }
    }

    /// The bound on barging for waiters of this role, if running tasks can barge ahead of them.
    fn fairness_of(&self, role: Role) -> Option<&Fairness<MAX_BARGES>> {
        match role {
            Role::Receiver | Role::Stream if !self.has_one_receiver() => Some(&self.receivers),
            Role::Sender | Role::Sink => Some(&self.senders),
            _ => None,
        }
    }

    /// How many messages are in the ring. Under the tail lock the result is never too low.
    ///
    /// A channel's only receiver can take at least this many, because a sender stamps the slot
    /// before it counts the message.
    #[inline]
    fn buffered(&self) -> usize {
        let received = self.received.load(Acquire) & !ROOM_WANTED;
        // A receiver can take a message that is stamped but not counted yet, so this can be
        // negative.
        let ahead = self.sent.load(Acquire).wrapping_sub(received) as isize;
        ahead.max(0) as usize / MESSAGE
    }

    pub(crate) fn len(&self) -> usize {
        let mut buffered = self.buffered();
        // Messages can be received and more sent between the two loads of `buffered`.
        if !self.is_rendezvous() {
            buffered = buffered.min(self.capacity);
        }
        buffered + self.returned.load(Relaxed)
    }

    pub(crate) fn is_rendezvous(&self) -> bool {
        self.capacity == 0
    }

    /// Whether one end can get some way ahead while the other pauses. A longer spin then pays.
    pub(crate) fn has_slack(&self) -> bool {
        self.capacity >= 8
    }

    #[inline]
    pub(crate) fn is_closed(&self) -> bool {
        self.is_closed.load(Acquire)
    }

    /// Closes the channel, and says whether it was open.
    pub(crate) fn close(&self) -> bool {
        self.queue.lock(|queue| self.close_locked(queue))
    }

    /// Closes the channel for its last sender.
    pub(crate) fn close_without_senders(&self) {
        self.queue.lock(|queue| {
            self.close_locked(queue);
            // A permit borrows or owns a sender, so any that is still counted was leaked. Receivers
            // would wait for its message for ever.
            queue.state.reserved = 0;
        });
    }

    /// Closes the channel for its last receiver, and has `drop_oldest` drop every message.
    fn close_without_receivers(&self, drop_oldest: fn(&Self)) {
        let drain = || {
            while self.len() > 0 {
                drop_oldest(self);
            }
        };
        // The ring never drops a message, so drain it even if a waker or a destructor panics.
        let on_panic = Defer(drain);
        self.queue.lock(|queue| {
            queue.state.has_receivers = false;
            self.close_locked(queue);
        });
        drain();
        core::mem::forget(on_panic);
    }

    fn close_locked(&self, queue: &mut LockedTail<'_>) -> bool {
        let was_open = !self.is_closed.load(Relaxed);
        // Both flags are set before any wake-up, because a waiter that finds itself woken acts on
        // them without taking the lock.
        self.must_ask_tail.store(true, Relaxed);
        self.is_closed.store(true, Release);
        queue.state.writer.forbid_quick_pushes();
        // Slots that are free while an `mpsc` sender waits are being saved up for its `reserve_many`.
        if !queue.is_empty(IN_ORDER) {
            self.grant_saved_slots(queue);
        }
        wake_everyone(queue);
        was_open
    }

    /// One step of a wait for the close. Says whether the channel is closed.
    pub(crate) fn step_closed(&self, place: &mut Place<'_, Self>, waker: Option<&Waker>) -> bool {
        match (place.poll(waker), waker) {
            (Status::Idle, Some(waker)) => place.lock_to_join(waker, |locked| {
                let is_closed = self.is_closed();
                if !is_closed {
                    locked.join(CLOSE_WAITERS);
                }
                is_closed
            }),
            _ => self.is_closed(),
        }
    }
}

/// Wakes one receiver, and every stream: nothing tells which of the streams is still being polled.
fn announce_message(queue: &mut LockedTail<'_>) {
    queue.wake_front(RECEIVERS, Signal::Retry);
    queue.wake_all(STREAMS, Signal::Retry);
}

fn wake_everyone(queue: &mut LockedTail<'_>) {
    for lane in 0..=CLOSE_WAITERS {
        queue.wake_all(lane, Signal::All);
    }
}
