//! The receivers' side.

use alloc::vec::Vec;
use core::pin::Pin;
use core::task::Poll;

use super::outgoing::any_offer;
use super::{Head, OFFERS, RawChannel, Section, announce_message, announce_to_others};
use crate::queue::{Attempt, Choice, Place, Seat, Status};
use crate::sys::atomic::Ordering::{Relaxed, Release};

impl<T> RawChannel<T> {
    /// The fast path of a wait: moves a message from the buffer to `out`, which is empty, unless
    /// others have a claim to it.
    #[inline(always)]
    pub(crate) fn recv_now(&self, out: &mut Option<T>) -> Option<()> {
        // A rendezvous is not worth a lock on the chance of a message in its buffer.
        self.receivers
            .overtake(|| (self.has_capacity && self.pop(out)).then_some(()))
    }

    /// `None` means that the channel has ended.
    #[inline]
    pub(crate) fn try_recv(&self) -> Poll<Option<T>> {
        let mut message = None;
        match self.take(&mut message, None) {
            true => Poll::Ready(message),
            false => Poll::Pending,
        }
    }

    /// Runs `run`, which may take a message. If a waker then panics, that message goes back to the
    /// front of the channel.
    #[inline]
    pub(crate) fn guarding<R>(
        &self,
        out: &mut Option<T>,
        run: impl FnOnce(&mut Option<T>) -> R,
    ) -> R {
        self.guarding_for(None, out, run)
    }

    /// [`RawChannel::guarding`] where taking the message makes a choice, which is then undone too.
    #[inline]
    fn guarding_for<R>(
        &self,
        own: Option<&Choice>,
        out: &mut Option<T>,
        run: impl FnOnce(&mut Option<T>) -> R,
    ) -> R {
        struct PutBack<'a, T>(&'a RawChannel<T>, &'a mut Option<T>, Option<&'a Choice>);

        impl<T> Drop for PutBack<'_, T> {
            fn drop(&mut self) {
                if self.1.is_some() {
                    self.2.inspect(|own| own.reopen());
                    self.0.put_back(self.1);
                }
            }
        }

        let guard = PutBack(self, out, own);
        let result = run(guard.1);
        core::mem::forget(guard);
        result
    }

    /// Once it is ready, `out` holds a message unless the channel has ended.
    ///
    /// An arm of a select on a rendezvous gives its `choice`, which taking a message makes. It is also
    /// ready, without a message, if the choice has been made for another arm.
    pub(crate) fn step_recv(
        &self,
        place: &mut Place<'_, Self>,
        attempt: Attempt<'_>,
        out: &mut Option<T>,
        choice: Option<Pin<&Choice>>,
    ) -> Poll<()> {
        let has_tried = !self.is_unusual.load(Relaxed);
        if has_tried && attempt.waker().is_none() && place.is_new() && !self.receivers.is_claimed()
        {
            return Poll::Pending;
        }
        let own = choice.as_deref();
        let sleep = |seat: &mut Seat<'_, '_, Self>| {
            if self.len() > 0
                || self.has_ended(seat)
                || any_offer(seat, |offer| Choice::could_pair(own, offer.ballot.as_ref()))
                || own.is_some_and(Choice::is_made) && self.has_message(seat)
            {
                return false;
            }
            let (lane, status) = (seat.payload().role as usize, seat.status());
            self.receivers.join(seat, lane);
            if self.is_rendezvous() && status != Status::Queued {
                seat.payload().ballot = choice.map(Choice::ballot);
                self.announce_room(seat, 1);
                // It may have used up the wake-up for an offer that only others can take.
                if let Some(own) = own.filter(|_| status != Status::Idle) {
                    if any_offer(seat, |offer| offer.is_arm_of(own)) {
                        announce_to_others(seat, own);
                    }
                }
            }
            true
        };
        let end = (&self.receivers, has_tried);
        self.guarding_for(own, out, |out| {
            self.step(
                place,
                attempt,
                end,
                || self.take(out, own).then_some(()),
                sleep,
            )
        })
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
                let next = || {
                    let mut message = None;
                    (head.returned.is_empty() && self.pop_locked(head, &mut message))
                        .then_some(message)?
                };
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

    /// Says whether it has moved a message to `out`, or found that the channel has ended.
    #[inline]
    fn take(&self, out: &mut Option<T>, own: Option<&Choice>) -> bool {
        self.has_capacity && self.pop(out)
            || self.is_unusual.load(Relaxed) && self.take_unusual(out, own)
    }

    /// The usual receive.
    #[inline(always)]
    fn pop(&self, out: &mut Option<T>) -> bool {
        let (has_popped, needs_tail) = self.head.lock(|head| {
            let needs_tail =
                self.is_room_wanted.load(Relaxed) || head.reader.is_at_last() && head.is_unbounded;
            (
                head.returned.is_empty() && self.pop_locked(head, out),
                needs_tail,
            )
        });
        if has_popped && needs_tail {
            self.finish_pop(out);
        }
        has_popped
    }

    #[inline(always)]
    pub(super) fn pop_locked(&self, head: &mut Head<T>, out: &mut Option<T>) -> bool {
        let has_popped = head.reader.pop(out);
        if has_popped {
            // After the slot is free, as a reservation goes by this count.
            (self.received).store(self.received.load(Relaxed).wrapping_add(1), Release);
        }
        has_popped
    }

    #[cold]
    #[inline(never)]
    fn finish_pop(&self, out: &mut Option<T>) {
        self.guarding(out, |_| self.after_freeing(1));
    }

    /// Wakes senders for the slots, and gives back the memory that is no longer needed.
    fn after_freeing(&self, slots: usize) {
        let mut spare = self.queue.lock(|queue| {
            self.announce_freed(queue, slots);
            queue.state.writer.trim()
        });
        while spare.take().is_some() && slots > 1 {
            spare = self.queue.lock_state(|tail, _| tail.writer.trim());
        }
    }

    #[inline(never)]
    fn take_unusual(&self, out: &mut Option<T>, own: Option<&Choice>) -> bool {
        // Freed after the lock.
        let mut _spare = None;
        let mut section = |queue: &mut Section<'_, T>, out: &mut Option<T>| {
            let pop = |head: &mut _| {
                self.len() > 0 && Choice::pair(own, None) && self.pop_oldest(head, out)
            };
            if self.len() > 0 && self.head.lock(pop) {
                self.announce_freed(queue, 1);
                _spare = queue.state.writer.trim();
            } else {
                self.take_offer(queue, out, own);
            }
            if out.is_none() && own.is_some_and(Choice::is_made) {
                // Whatever it was woken for is left to the next.
                if self.has_message(queue) {
                    announce_message(queue);
                }
                return true;
            }
            if !self.has_message(queue) && !self.is_closed() {
                self.is_unusual.store(false, Relaxed);
            }
            out.is_some() || self.has_ended(queue)
        };
        self.guarding_for(own, out, |out| self.queue.lock(|queue| section(queue, out)))
    }

    /// A rendezvous has room for each receiver that sleeps, not for each message that leaves.
    fn announce_freed(&self, queue: &mut Section<'_, T>, slots: usize) {
        if !self.is_rendezvous() {
            self.announce_room(queue, slots);
        }
    }

    /// Under both locks.
    fn pop_oldest(&self, head: &mut Head<T>, out: &mut Option<T>) -> bool {
        *out = head.returned.pop_front();
        self.returned.store(head.returned.len(), Relaxed);
        out.is_some() || self.pop_locked(head, out)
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
