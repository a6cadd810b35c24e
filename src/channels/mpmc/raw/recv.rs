//! The receivers' side.

use alloc::vec::Vec;
use core::task::{Poll, Waker};

use super::{Head, OFFERS, RawChannel, Section, announce_message};
use crate::queue::{Place, Seat, Status};
use crate::sys::atomic::Ordering::{Relaxed, Release};

/// A message on its way out, or none if the channel has ended. If a waker panics before it has been
/// [kept](Self::keep), it goes back to the front of the channel.
pub(crate) struct Received<'a, T>(&'a RawChannel<T>, Option<T>);

impl<T> Received<'_, T> {
    #[inline]
    pub(crate) fn keep(mut self) -> Option<T> {
        self.1.take()
    }
}

impl<T> Drop for Received<'_, T> {
    #[inline]
    fn drop(&mut self) {
        if self.1.is_some() {
            self.0.put_back(&mut self.1);
        }
    }
}

impl<T> RawChannel<T> {
    /// The fast path of a wait: takes a message from the buffer, unless others have a claim to it.
    #[inline]
    pub(crate) fn recv_now(&self) -> Option<T> {
        // A rendezvous is not worth a lock on the chance of a message in its buffer.
        if !self.has_capacity {
            return None;
        }
        self.receivers.overtake(|| self.pop())
    }

    #[inline]
    pub(crate) fn try_recv(&self) -> Poll<Option<T>> {
        if let Some(message) = self.has_capacity.then(|| self.pop()).flatten() {
            return Poll::Ready(Some(message));
        }
        match self
            .is_unusual
            .load(Relaxed)
            .then(|| self.take_unusual())
            .flatten()
        {
            Some(received) => Poll::Ready(received.keep()),
            None => Poll::Pending,
        }
    }

    /// Guards a message that has been taken against the panics of wakers still to come.
    pub(crate) fn guard(&self, message: T) -> Received<'_, T> {
        Received(self, Some(message))
    }

    #[inline]
    pub(crate) fn step_recv(
        &self,
        place: &mut Place<'_, Self>,
        waker: Option<&Waker>,
    ) -> Poll<Option<T>> {
        let sleep = |seat: &mut Seat<'_, '_, Self>| {
            if self.has_message(seat) || self.has_ended(seat) {
                return false;
            }
            let (lane, is_asleep) = (
                seat.payload().role as usize,
                seat.status() == Status::Queued,
            );
            self.receivers.join(seat, lane);
            if self.is_rendezvous() && !is_asleep {
                self.announce_room(seat, 1);
            }
            true
        };
        let has_tried = !self.is_unusual.load(Relaxed);
        let end = (&self.receivers, &self.receivers_spinner, has_tried);
        (self.step(place, waker, end, || self.take(), sleep)).map(Received::keep)
    }

    /// Appends up to `limit` messages to `out`, and counts them. It takes only what is there now,
    /// so that a fast sender cannot keep it going.
    pub(crate) fn take_many(&self, out: &mut Vec<T>, limit: usize) -> usize {
        /// The most messages moved under one hold of a lock.
        const BATCH: usize = 128;
        let start = out.len();
        let end = start
            + limit.min(if self.is_rendezvous() {
                BATCH
            } else {
                self.len()
            });
        while out.len() < end {
            let (before, batch) = (out.len(), (end - out.len()).min(BATCH));
            out.reserve(batch);
            let needs_tail = self.head.lock(|head| {
                let next = || head.returned.is_empty().then(|| self.pop_locked(head))?;
                out.extend(core::iter::from_fn(next).take(batch));
                head.is_unbounded || self.is_room_wanted.load(Relaxed)
            });
            match out.len() - before {
                0 => match self.try_recv() {
                    Poll::Ready(Some(message)) => out.push(message),
                    _ => break,
                },
                freed if needs_tail => self.after_freeing(freed),
                _ => {}
            }
        }
        out.len() - start
    }

    #[inline]
    fn take(&self) -> Option<Received<'_, T>> {
        if self.is_unusual.load(Relaxed) {
            return self.take_unusual();
        }
        self.pop().map(|message| self.guard(message))
    }

    /// The usual receive.
    #[inline]
    fn pop(&self) -> Option<T> {
        let mut needs_tail = false;
        let message = self.head.lock(|head| {
            needs_tail =
                self.is_room_wanted.load(Relaxed) || head.is_unbounded && head.reader.is_at_last();
            head.returned.is_empty().then(|| self.pop_locked(head))?
        });
        if needs_tail && message.is_some() {
            return self.finish_pop(message);
        }
        message
    }

    #[inline]
    pub(super) fn pop_locked(&self, head: &mut Head<T>) -> Option<T> {
        let message = head.reader.pop()?;
        // After the slot is free, as a reservation goes by this count.
        (self.received).store(self.received.load(Relaxed).wrapping_add(1), Release);
        Some(message)
    }

    #[inline(never)]
    fn finish_pop(&self, message: Option<T>) -> Option<T> {
        let received = Received(self, message);
        self.after_freeing(1);
        received.keep()
    }

    /// Wakes senders for the slots, and gives back the memory that is no longer needed.
    fn after_freeing(&self, slots: usize) {
        let mut spare = self.queue.lock(|queue| {
            if !self.is_rendezvous() {
                self.announce_room(queue, slots);
            }
            queue.state.writer.trim()
        });
        while spare.take().is_some() && slots > 1 {
            spare = self.queue.lock_state(|tail, _| tail.writer.trim());
        }
    }

    #[inline(never)]
    fn take_unusual(&self) -> Option<Received<'_, T>> {
        if self.buffered() > 0 {
            if let Some(message) = self.pop() {
                return Some(self.guard(message));
            }
        }
        let is_hopeful = self.len() > 0 || self.is_offered.load(Relaxed) || self.is_closed();
        let mut received = Received(self, None);
        let is_ready = is_hopeful
            && self.queue.lock(|queue| {
                if self.len() > 0 {
                    received.1 = self.head.lock(|head| self.pop_oldest(head));
                }
                match received.1 {
                    None => received.1 = self.take_offer(queue),
                    Some(_) if self.is_rendezvous() => {}
                    Some(_) => self.announce_room(queue, 1),
                }
                received.1.is_some() || self.has_ended(queue)
            });
        is_ready.then_some(received)
    }

    /// Under both locks.
    fn pop_oldest(&self, head: &mut Head<T>) -> Option<T> {
        let returned = head.returned.pop_front();
        self.returned.store(head.returned.len(), Relaxed);
        returned.or_else(|| self.pop_locked(head))
    }

    #[cold]
    fn put_back(&self, message: &mut Option<T>) {
        self.queue.lock(|queue| {
            self.is_unusual.store(true, Relaxed);
            self.head.lock(|head| {
                head.returned.extend(message.take());
                head.returned.rotate_right(1);
                self.returned.store(head.returned.len(), Relaxed);
            });
            announce_message(queue);
        });
    }

    /// It may still count a message that another receiver is taking.
    #[inline]
    pub(super) fn has_message(&self, queue: &Section<'_, T>) -> bool {
        self.len() > 0 || !queue.is_empty(OFFERS)
    }

    /// Whether no more can be sent.
    #[inline]
    fn has_ended(&self, queue: &Section<'_, T>) -> bool {
        self.is_closed() && queue.state.reserved == 0
    }
}
