//! The senders' side.

use core::mem::ManuallyDrop;
use core::task::Poll;

use super::buffer::Segment;
use super::{
    IN_ORDER, RECEIVERS, RawChannel, SENDERS, SINKS, STREAMS, Section, Tail, announce_message,
    wake_everyone,
};
use crate::queue::{Attempt, Place, Seat, Signal, Status, Verdict};
use crate::sys::atomic::Ordering::Relaxed;

/// Why a message cannot be sent now.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Refusal {
    Full,
    Closed,
}

/// `None` if there is a reason to wait.
fn unless_full<R>(attempt: Result<R, Refusal>) -> Option<Result<R, Refusal>> {
    (!matches!(attempt, Err(Refusal::Full))).then_some(attempt)
}

/// Slots that the channel has set aside. Dropping it frees those that are left.
pub(crate) struct Reservation<'a, T> {
    raw: &'a RawChannel<T>,
    slots: usize,
}

impl<'a, T> Reservation<'a, T> {
    /// Takes over slots that the channel has already counted.
    #[inline]
    pub(crate) fn counted(raw: &'a RawChannel<T>, slots: usize) -> Self {
        Self { raw, slots }
    }

    /// Leaves the slots counted, for an owner that cannot borrow the channel.
    #[inline]
    pub(crate) fn detach(self) {
        let _ = ManuallyDrop::new(self);
    }

    pub(crate) fn slots(&self) -> usize {
        self.slots
    }

    pub(crate) fn split_one(&mut self) -> Option<Self> {
        self.slots = self.slots.checked_sub(1)?;
        Some(Self::counted(self.raw, 1))
    }

    /// Sends into its one slot. The message stays where it is only if the last receiver is gone.
    #[inline]
    pub(crate) fn send(self, message: &mut Option<T>) {
        let raw = ManuallyDrop::new(self).raw;
        raw.lock_to_push(|queue| {
            raw.unreserve(queue, 1);
            if !queue.state.is_deserted {
                raw.push(queue, message);
            }
        });
    }
}

impl<T> Drop for Reservation<'_, T> {
    fn drop(&mut self) {
        if self.slots > 0 {
            self.raw.release(self.slots);
        }
    }
}

impl<T> RawChannel<T> {
    /// The fast path of a wait: sends if there is room and nobody has a claim to it.
    #[inline(always)]
    pub(crate) fn send_now(&self, message: &mut Option<T>) -> Option<()> {
        self.senders
            .overtake(|| self.push_usual(message).then_some(()))
    }

    /// The usual send: one slot more is free for certain. Says whether it has sent.
    #[inline(always)]
    pub(crate) fn push_usual(&self, message: &mut Option<T>) -> bool {
        !self.is_rendezvous()
            && self.queue.lock(|queue| {
                let is_sent = queue.state.reserved | self.returned.load(Relaxed) == 0
                    && !self.is_closed.load(Relaxed)
                    && queue.is_empty(IN_ORDER)
                    && self.write(queue.state, message);
                if is_sent {
                    announce_message(queue);
                }
                is_sent
            })
    }

    /// The message stays where it is unless the result is `Ok`.
    #[inline(never)]
    pub(crate) fn try_send(&self, message: &mut Option<T>) -> Result<(), Refusal> {
        self.lock_to_push(|queue| {
            self.admit(queue, 1)?;
            self.push(queue, message);
            Ok(())
        })
    }

    #[inline]
    pub(crate) fn try_reserve(&self, slots: usize) -> Result<Reservation<'_, T>, Refusal> {
        self.queue.lock(|queue| self.reserve(queue, slots))
    }

    /// Sends without waiting. If a message had to make way, it is left in `message`.
    pub(crate) fn force_send(&self, message: &mut Option<T>) -> Result<(), Refusal> {
        self.lock_to_push(|queue| {
            // With the receivers kept out, so that nothing is evicted from a channel that has room.
            self.head.lock(|head| {
                match self.admit(queue, 1) {
                    Ok(()) => self.push(queue, message),
                    Err(Refusal::Closed) => return Err(Refusal::Closed),
                    Err(Refusal::Full) => {
                        let mut oldest = None;
                        if self.pop_locked(head, &mut oldest) {
                            self.write(queue.state, message);
                        } else {
                            oldest = message.take();
                        }
                        if let Some(returned) = head.returned.pop_front() {
                            head.returned.extend(oldest.replace(returned));
                        }
                        *message = oldest;
                    }
                }
                Ok(())
            })
        })
    }

    /// The message stays where it is unless the result is `Ready(Ok(()))`.
    #[inline]
    pub(super) fn step_send(
        &self,
        place: &mut Place<'_, Self>,
        why: Attempt<'_>,
        message: &mut Option<T>,
    ) -> Poll<Result<(), Refusal>> {
        self.step_for_room(place, why, || self.try_send(message))
    }

    pub(crate) fn step_reserve(
        &self,
        place: &mut Place<'_, Self>,
        why: Attempt<'_>,
    ) -> Poll<Result<Reservation<'_, T>, Refusal>> {
        let now = || self.senders.overtake(|| self.try_reserve(1).ok());
        match (place.status() == Status::Idle).then(now).flatten() {
            Some(reservation) => Poll::Ready(Ok(reservation)),
            None => self.step_for_room(place, why, || self.try_reserve(1)),
        }
    }

    #[inline]
    fn step_for_room<R>(
        &self,
        place: &mut Place<'_, Self>,
        why: Attempt<'_>,
        mut attempt: impl FnMut() -> Result<R, Refusal>,
    ) -> Poll<Result<R, Refusal>> {
        let sleep = |seat: &mut Seat<'_, '_, Self>| {
            let is_full = self.is_still_full(seat, 1);
            if is_full {
                let lane = seat.payload().role as usize;
                self.senders.join(seat, lane);
            }
            is_full
        };
        let end = (&self.senders, false);
        self.step(place, why, end, || unless_full(attempt()), sleep)
    }

    /// Whether a sender has to sleep for `slots`. If so, whoever frees one will come to wake it.
    #[inline]
    pub(super) fn is_still_full(&self, queue: &mut Section<'_, T>, slots: usize) -> bool {
        if self.admit(queue, slots) != Err(Refusal::Full) {
            return false;
        }
        if !self.is_rendezvous() && !self.is_room_wanted.load(Relaxed) {
            // Earlier receives are visible after this section, and later ones see the flag.
            self.head.lock(|_| self.is_room_wanted.store(true, Relaxed));
        }
        self.admit(queue, slots) == Err(Refusal::Full)
    }

    /// Runs `section` under the tail lock, when the buffer needs no new segment for a push.
    #[inline]
    fn lock_to_push<R>(&self, mut section: impl FnMut(&mut Section<'_, T>) -> R) -> R {
        loop {
            match self
                .queue
                .lock(|queue| match queue.state.writer.shortage() {
                    None => Ok(section(queue)),
                    Some(len) => Err(len),
                }) {
                Ok(result) => return result,
                Err(len) => self.grow(len),
            }
        }
    }

    /// The allocator is foreign code, so it runs outside the lock.
    #[cold]
    fn grow(&self, len: usize) {
        let segment = Segment::new(len);
        drop(self.queue.lock_state(|tail, _| tail.writer.insert(segment)));
    }

    /// Whether a newcomer may have `slots` now.
    #[inline]
    fn admit(&self, queue: &mut Section<'_, T>, slots: usize) -> Result<(), Refusal> {
        if self.is_closed.load(Relaxed) {
            return Err(Refusal::Closed);
        }
        let is_usual = queue.state.reserved | self.returned.load(Relaxed) == 0
            && slots == 1
            && !self.is_rendezvous();
        // The slot itself is read where that does, as the count is on the receivers' cache line.
        let has_room = match is_usual {
            true => !queue.state.writer.is_full(),
            false => self.free_slots(queue, slots) >= slots,
        };
        match has_room && queue.is_empty(IN_ORDER) || slots == 0 {
            true => Ok(()),
            false => Err(Refusal::Full),
        }
    }

    /// The slots that hold no message and are not reserved, counted up to `most` at least.
    ///
    /// On a rendezvous those are the sleeping receivers that no permit counts on. Every message sent
    /// has woken its own.
    pub(super) fn free_slots(&self, queue: &mut Section<'_, T>, most: usize) -> usize {
        let mut slots = self.capacity.saturating_sub(self.len());
        if self.is_rendezvous() {
            for lane in [RECEIVERS, STREAMS] {
                queue.scan(lane, |tail, _| {
                    slots += 1;
                    match slots < tail.reserved + most {
                        true => Verdict::Skip,
                        false => Verdict::Stop,
                    }
                });
            }
        }
        slots.saturating_sub(queue.state.reserved)
    }

    /// The slots that a newcomer could have. A rendezvous has none.
    pub(crate) fn room(&self) -> usize {
        self.queue.lock(
            |queue| match self.is_rendezvous() || !queue.is_empty(IN_ORDER) {
                true => 0,
                false => self.free_slots(queue, 0),
            },
        )
    }

    #[inline]
    pub(super) fn reserve(
        &self,
        queue: &mut Section<'_, T>,
        slots: usize,
    ) -> Result<Reservation<'_, T>, Refusal> {
        self.admit(queue, slots)?;
        queue.state.reserved += slots;
        Ok(Reservation::counted(self, slots))
    }

    /// Frees reserved slots.
    pub(super) fn release(&self, slots: usize) {
        self.queue.lock(|queue| {
            self.unreserve(queue, slots);
            self.announce_room(queue, slots);
        });
    }

    #[inline]
    fn unreserve(&self, queue: &mut Section<'_, T>, slots: usize) {
        queue.state.reserved -= slots;
        if queue.state.reserved == 0 && self.is_closed.load(Relaxed) {
            wake_everyone(queue);
        }
    }

    #[inline]
    fn push(&self, queue: &mut Section<'_, T>, message: &mut Option<T>) {
        let is_sent = self.write(queue.state, message);
        debug_assert!(is_sent, "a message that was admitted has a slot");
        if self.is_rendezvous() {
            self.is_unusual.store(true, Relaxed);
        }
        announce_message(queue);
    }

    #[inline(always)]
    fn write(&self, tail: &mut Tail<T>, message: &mut Option<T>) -> bool {
        let count = || (self.sent).store(self.sent.load(Relaxed).wrapping_add(1), Relaxed);
        tail.writer.push(message, count)
    }

    /// Wakes senders for `freed` slots, as far as nobody has filled those meanwhile.
    #[inline(never)]
    pub(super) fn announce_room(&self, queue: &mut Section<'_, T>, freed: usize) {
        if !queue.is_empty(IN_ORDER) {
            return self.serve_in_order(queue);
        }
        if queue.is_empty(SENDERS) && queue.is_empty(SINKS) {
            if self.is_room_wanted.load(Relaxed) {
                self.is_room_wanted.store(false, Relaxed);
            }
            return;
        }
        let free = self.free_slots(queue, freed).min(freed);
        if free > 0 {
            (0..free).all(|_| queue.wake_front(SENDERS, Signal::Retry));
            queue.wake_all(SINKS, Signal::Retry);
        }
    }
}
