//! The channel of many senders and many receivers: one short lock round a ring.
//!
//! A message is never put into a waiting receiver, nor a slot given to a waiting sender. Waiters are
//! only woken, one for each message or slot, and help themselves in their own poll. So a dropped or
//! dormant one holds nothing.
//!
//! With no capacity, a `send` keeps its message in its node, as an *offer*, until a receiver takes
//! it from there. A sleeping receiver then counts as the one slot that `try_send` and `reserve`
//! need, and what they send waits in the buffer.

mod buffer;
mod waits;

use core::task::Poll;

pub(crate) use waits::{Role, Ticket};

use super::{RecvError, SendError};
use crate::queue::{Lane, Locked, Place, Protocol, Queue, Signal, Status, Verdict};
use crate::sys::atomic::Ordering::{Acquire, Relaxed, Release};
use crate::sys::atomic::{AtomicBool, AtomicUsize};
use buffer::Buffer;

const RECEIVERS: usize = Role::Receiver as usize;
const STREAMS: usize = Role::Stream as usize;
const SENDERS: usize = Role::Sender as usize;
const SINKS: usize = Role::Sink as usize;
const OFFERS: usize = Role::Offer as usize;
const LANES: usize = Role::Onlooker as usize + 1;

// The order keeps all that a message changes on one cache line.
#[repr(C)]
pub(crate) struct RawChannel<T> {
    /// The messages in the buffer. It changes only under the lock.
    len: AtomicUsize,
    /// A hint that there is an offer.
    offered: AtomicBool,
    queue: Queue<Self>,
    /// `usize::MAX` if unbounded.
    capacity: usize,
    /// Set under the lock.
    closed: AtomicBool,
}

#[repr(C)]
pub(crate) struct State<T> {
    buffer: Buffer<T>,
    /// Slots promised to permits.
    reserved: usize,
    /// The last receiver is gone, so even a permit cannot send.
    deserted: bool,
}

type Section<'a, T> = Locked<'a, RawChannel<T>>;

impl<T> Protocol for RawChannel<T> {
    type State = State<T>;
    type Payload = Ticket<T>;
    type Lanes = [Lane; LANES];

    #[inline]
    fn queue(&self) -> &Queue<Self> {
        &self.queue
    }

    /// A sleeper holds nobody back.
    #[inline]
    fn excuse(&self, _: &Self::Payload) -> bool {
        true
    }

    fn abandon(&self, place: &mut Place<'_, Self>) {
        if place.leave() != Status::Woken(Signal::Retry) {
            return;
        }
        // Streams and sinks are woken besides a waiter, never instead of one.
        match place.payload().role {
            Role::Receiver => self.queue.lock(|queue| {
                if self.len() > 0 || !queue.is_empty(OFFERS) {
                    announce_message(queue);
                }
            }),
            Role::Sender => self.queue.lock(|queue| self.announce_room(queue)),
            _ => {}
        }
    }
}

impl<T> RawChannel<T> {
    pub(crate) fn new(capacity: Option<usize>) -> Self {
        Self {
            len: AtomicUsize::new(0),
            offered: AtomicBool::new(false),
            queue: Queue::new(State {
                buffer: Buffer::new(capacity),
                reserved: 0,
                deserted: false,
            }),
            capacity: capacity.unwrap_or(usize::MAX),
            closed: AtomicBool::new(false),
        }
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.len.load(Relaxed)
    }

    #[inline]
    pub(crate) fn is_rendezvous(&self) -> bool {
        self.capacity == 0
    }

    #[inline]
    pub(crate) fn is_closed(&self) -> bool {
        self.closed.load(Acquire)
    }

    pub(crate) fn is_full(&self) -> bool {
        self.queue.lock(|queue| !self.has_slot(queue))
    }

    /// Whether nothing is left, and nothing can come.
    pub(crate) fn is_finished(&self) -> bool {
        self.is_closed() && (self.queue).lock(|queue| self.len() + queue.state.reserved == 0)
    }

    /// Sends the message in `slot`. It stays there unless the result is `Ready(Ok(()))`.
    #[inline]
    pub(crate) fn try_send(&self, slot: &mut Option<T>) -> Poll<Result<(), SendError<()>>> {
        if self.put_quietly(slot) {
            return Poll::Ready(Ok(()));
        }
        self.lock_cold(|queue| self.put(queue, slot))
    }

    #[inline]
    pub(crate) fn try_reserve(&self) -> Poll<Result<(), SendError<()>>> {
        self.queue.lock(|queue| self.reserve(queue))
    }

    #[inline]
    pub(crate) fn try_recv(&self) -> Poll<Result<T, RecvError>> {
        match self.take_quietly() {
            Some(message) => Poll::Ready(Ok(message)),
            None => self.receiving(|hand| self.lock_cold(|queue| self.take(queue, hand))),
        }
    }

    /// Runs `receive`, which may take a message into the hand that it is given. If a waker then
    /// panics, that message goes back to the front of the buffer.
    #[inline]
    pub(crate) fn receiving(
        &self,
        receive: impl FnOnce(&mut Option<T>) -> Poll<()>,
    ) -> Poll<Result<T, RecvError>> {
        struct Hand<'a, T>(&'a RawChannel<T>, Option<T>);

        impl<T> Drop for Hand<'_, T> {
            #[inline]
            fn drop(&mut self) {
                if let Some(message) = self.1.take() {
                    self.0.put_back(message);
                }
            }
        }

        let mut hand = Hand(self, None);
        receive(&mut hand.1).map(|()| hand.1.take().ok_or(RecvError))
    }

    #[cold]
    fn put_back(&self, message: T) {
        self.queue.lock(|queue| {
            queue.state.buffer.push_front(message);
            self.len.store(self.len() + 1, Relaxed);
            announce_message(queue);
        });
    }

    /// The usual send: there is room, and nobody to wake.
    #[inline]
    pub(crate) fn put_quietly(&self, slot: &mut Option<T>) -> bool {
        // Looks first: locking a full channel would get in the way of the receiver.
        if self.len() >= self.capacity {
            return false;
        }
        self.queue.lock_state(|state, lanes| {
            let len = self.len();
            let is_usual = len + state.reserved < self.capacity
                && lanes[RECEIVERS].is_empty()
                && lanes[STREAMS].is_empty()
                && !self.closed.load(Relaxed)
                && state.buffer.can_push_in_place();
            if let Some(message) = slot.take_if(|_| is_usual) {
                state.buffer.push_in_place(message, len == 0);
                self.len.store(len + 1, Relaxed);
            }
            is_usual
        })
    }

    /// The usual receive: there is a message, and nobody to wake.
    #[inline]
    pub(crate) fn take_quietly(&self) -> Option<T> {
        if self.len() == 0 {
            return None;
        }
        self.queue.lock_state(|state, lanes| {
            if !(lanes[SENDERS].is_empty() && lanes[SINKS].is_empty()) {
                return None;
            }
            let message = state.buffer.pop_in_place()?;
            self.len.store(self.len() - 1, Relaxed);
            Some(message)
        })
    }

    /// Keeps all but the usual case out of the caller's code.
    #[cold]
    #[inline(never)]
    fn lock_cold<R>(&self, section: impl FnOnce(&mut Section<'_, T>) -> R) -> R {
        self.queue.lock(section)
    }

    /// Moves up to `limit` messages into `out`, which has room for them, and counts them.
    pub(crate) fn take_many(&self, out: &mut alloc::vec::Vec<T>, limit: usize) -> usize {
        self.queue.lock(|queue| {
            for taken in 0..limit {
                let mut hand = None;
                let _ = self.take(queue, &mut hand);
                match hand {
                    Some(message) => out.push(message),
                    None => return taken,
                }
            }
            limit
        })
    }

    /// Sends without waiting, and returns the message that had to make way, if any.
    pub(crate) fn force_send(&self, message: T) -> Result<Option<T>, SendError<T>> {
        self.queue.lock(|queue| match self.admit(queue) {
            Poll::Ready(Err(_)) => Err(SendError(message)),
            Poll::Ready(Ok(())) => {
                self.push(queue, message);
                Ok(None)
            }
            Poll::Pending => {
                let buffer = &mut queue.state.buffer;
                let Some(oldest) = buffer.pop() else {
                    return Ok(Some(message));
                };
                buffer.push(message, self.len() == 1);
                Ok(Some(oldest))
            }
        })
    }

    /// Ends a reservation, with a message or without. A message that nobody could receive any more
    /// is returned.
    pub(crate) fn redeem(&self, message: Option<T>) -> Option<T> {
        self.queue.lock(|queue| {
            queue.state.reserved -= 1;
            if queue.state.deserted {
                return message;
            }
            match message {
                Some(message) => self.push(queue, message),
                None => self.announce_room(queue),
            }
            if queue.state.reserved == 0 && self.closed.load(Relaxed) {
                wake_everyone(queue);
            }
            None
        })
    }

    /// Closes the channel, and says whether it was open.
    pub(crate) fn close(&self) -> bool {
        self.queue.lock(|queue| self.shut(queue))
    }

    /// Closes the channel for its last sender. Any permit still counted was leaked.
    pub(crate) fn close_without_senders(&self) {
        self.queue.lock(|queue| {
            queue.state.reserved = 0;
            self.shut(queue);
        });
    }

    /// Closes the channel for its last receiver, and drops the messages.
    pub(crate) fn close_without_receivers(&self) {
        let messages = self.queue.lock(|queue| {
            self.shut(queue);
            queue.state.deserted = true;
            self.len.store(0, Relaxed);
            core::mem::replace(&mut queue.state.buffer, Buffer::new(None))
        });
        drop(messages);
    }

    fn shut(&self, queue: &mut Section<'_, T>) -> bool {
        // First, as an offer that finds its signal fails without taking the lock.
        let was_open = !self.closed.swap(true, Release);
        wake_everyone(queue);
        was_open
    }

    #[inline]
    fn has_slot(&self, queue: &Section<'_, T>) -> bool {
        self.len() + queue.state.reserved < self.capacity
    }

    #[inline]
    fn has_room(&self, queue: &mut Section<'_, T>) -> bool {
        self.has_slot(queue) || (self.is_rendezvous() && has_unclaimed_receiver(queue))
    }

    /// Whether a message can go into the buffer now.
    #[inline]
    fn admit(&self, queue: &mut Section<'_, T>) -> Poll<Result<(), SendError<()>>> {
        if self.closed.load(Relaxed) {
            Poll::Ready(Err(SendError(())))
        } else if self.has_room(queue) {
            Poll::Ready(Ok(()))
        } else {
            Poll::Pending
        }
    }

    #[inline]
    fn put(
        &self,
        queue: &mut Section<'_, T>,
        slot: &mut Option<T>,
    ) -> Poll<Result<(), SendError<()>>> {
        self.admit(queue).map_ok(|()| {
            if let Some(message) = slot.take() {
                self.push(queue, message);
            }
        })
    }

    #[inline]
    fn reserve(&self, queue: &mut Section<'_, T>) -> Poll<Result<(), SendError<()>>> {
        self.admit(queue).map_ok(|()| queue.state.reserved += 1)
    }

    #[inline]
    fn push(&self, queue: &mut Section<'_, T>, message: T) {
        queue.state.buffer.push(message, self.len() == 0);
        self.len.store(self.len() + 1, Relaxed);
        if !(queue.is_empty(RECEIVERS) && queue.is_empty(STREAMS)) {
            announce_message(queue);
        }
    }

    /// Ready with a message in `hand`, or with none if none can come any more.
    #[inline]
    fn take(&self, queue: &mut Section<'_, T>, hand: &mut Option<T>) -> Poll<()> {
        if let Some(message) = queue.state.buffer.pop() {
            self.len.store(self.len() - 1, Relaxed);
            if is_room_wanted(queue) && !self.is_rendezvous() {
                self.announce_room(queue);
            }
            *hand = Some(message);
        } else if let Some(message) = queue.front(OFFERS).and_then(|offer| offer.message.take()) {
            queue.wake_front(OFFERS, Signal::Granted);
            self.offered.store(!queue.is_empty(OFFERS), Relaxed);
            *hand = Some(message);
        } else if !self.closed.load(Relaxed) || queue.state.reserved > 0 {
            return Poll::Pending;
        }
        Poll::Ready(())
    }

    #[inline(never)]
    fn announce_room(&self, queue: &mut Section<'_, T>) {
        if self.has_room(queue) {
            queue.wake_front(SENDERS, Signal::Retry);
            queue.wake_all(SINKS, Signal::Retry);
        }
    }
}

#[inline]
fn is_room_wanted<T>(queue: &Section<'_, T>) -> bool {
    !(queue.is_empty(SENDERS) && queue.is_empty(SINKS))
}

/// Wakes one receiver, and every stream: nothing tells which of those is still being polled.
#[inline(never)]
fn announce_message<T>(queue: &mut Section<'_, T>) {
    queue.wake_front(RECEIVERS, Signal::Retry);
    queue.wake_all(STREAMS, Signal::Retry);
}

fn wake_everyone<T>(queue: &mut Section<'_, T>) {
    for lane in 0..LANES {
        queue.wake_all(lane, Signal::All);
    }
}

/// Whether more receivers sleep than permits count on. Every message sent has woken its own.
#[inline(never)]
fn has_unclaimed_receiver<T>(queue: &mut Section<'_, T>) -> bool {
    let mut sleepers = 0;
    for lane in [RECEIVERS, STREAMS] {
        queue.scan(lane, |state, _| {
            sleepers += 1;
            if sleepers > state.reserved {
                Verdict::Stop
            } else {
                Verdict::Skip
            }
        });
    }
    sleepers > queue.state.reserved
}

#[cfg(all(test, not(wakeline_loom)))]
mod tests;
