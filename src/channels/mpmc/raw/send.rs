//! The senders' end: who may have a slot, and filling it. Nothing here waits.

use core::mem::ManuallyDrop;

use super::buffer::{Segment, Shape, Writer};
use super::parcel::Envelope;
use super::{
    Engine, IN_ORDER, MESSAGE, RECEIVERS, ROOM_WANTED, SENDERS, SINKS, STREAMS, Section,
    announce_message, rendezvous, wake_everyone,
};
use crate::queue::{Held, Signal};
use crate::sys::atomic::Ordering::{Acquire, Relaxed, Release};
use crate::sys::spin;

/// Why a message cannot be sent now.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Refusal {
    Full,
    Closed,
}

/// What the tail lock guards besides the waiters.
#[repr(C)]
pub(crate) struct Tail {
    pub(super) writer: Writer,
    /// The count of received messages when a sender last read it. Senders go by this for as long as
    /// it shows room, as the count itself is on the receivers' cache line.
    received_seen: usize,
    /// Slots promised to permits.
    pub(super) reserved: usize,
    /// Without a receiver, even a permit cannot send.
    pub(super) has_receivers: bool,
}

impl Tail {
    pub(super) fn new(writer: Writer) -> Self {
        Self {
            writer,
            received_seen: 0,
            reserved: 0,
            has_receivers: true,
        }
    }

    /// Makes the next send take the slow path.
    #[inline]
    pub(super) fn forbid_quick_pushes(&mut self) {
        self.writer.forbid_quick_pushes();
    }

    pub(super) fn shape(&self) -> &'static Shape {
        self.writer.shape
    }
}

/// Slots that the channel has set aside. Dropping it frees those that are left.
pub(crate) struct Slots<'a> {
    pub(super) engine: &'a Engine,
    pub(super) count: usize,
}

impl Slots<'_> {
    /// Leaves the slots counted, for an owner that cannot borrow the channel.
    #[inline]
    pub(crate) fn detach(self) {
        let _ = ManuallyDrop::new(self);
    }

    /// Sends into its one slot. The message stays where it is only if the last receiver is gone.
    pub(super) fn send(self, message: Envelope<'_>) {
        let engine = ManuallyDrop::new(self).engine;
        engine.lock_to_push(engine.queue.hold(), |queue| {
            engine.unreserve(queue, 1);
            if queue.state.has_receivers {
                engine.push(queue, message);
            }
        });
    }
}

impl Drop for Slots<'_> {
    #[inline]
    fn drop(&mut self) {
        if self.count > 0 {
            self.engine.release(self.count);
        }
    }
}

impl Engine {
    /// Sends if that needs no waiting. The message stays where it is unless the result is `Ok`.
    ///
    /// `shape` is the channel's own. As a constant, it turns the copy into a few moves.
    #[inline(always)]
    pub(super) fn try_send_as(&self, shape: &Shape, message: Envelope<'_>) -> Result<(), Refusal> {
        let mut held = self.queue.hold();
        let tail = held.state();
        if !(tail.writer.can_push_quickly() && message.is_full()) {
            return self.try_send_slow(held, message);
        }
        // SAFETY: both conditions have just been checked.
        unsafe { self.write(tail, shape, message) };
        Ok(())
    }

    /// [`Engine::try_send_as`] for the waits, which do not know the shape.
    pub(super) fn try_send(&self, message: Envelope<'_>) -> Result<(), Refusal> {
        self.try_send_slow(self.queue.hold(), message)
    }

    #[cold]
    fn try_send_slow(&self, held: Held<'_, Self>, message: Envelope<'_>) -> Result<(), Refusal> {
        // An earlier call sent it, and was then unwound by a receiver's waker.
        if !message.is_full() {
            return Ok(());
        }
        self.lock_to_push(held, |queue| {
            self.admit(queue, 1)?;
            self.push(queue, message);
            Ok(())
        })
    }

    pub(crate) fn try_reserve(&self, count: usize) -> Result<Slots<'_>, Refusal> {
        self.queue.lock(|queue| self.reserve(queue, count))
    }

    /// Sends without waiting. If a message has to make way, it is moved to `evicted`.
    pub(super) fn force_send(
        &self,
        message: Envelope<'_>,
        evicted: Envelope<'_>,
    ) -> Result<(), Refusal> {
        self.lock_to_push(self.queue.hold(), |queue| {
            // With the receivers kept out, so that nothing is evicted from a channel that has room.
            self.head.lock(|inbox| {
                match self.admit(queue, 1) {
                    Ok(()) => self.push(queue, message),
                    Err(Refusal::Closed) => return Err(Refusal::Closed),
                    Err(Refusal::Full) => {
                        if self.pop_past_returned(inbox, evicted) {
                            self.look_at_received(queue.state);
                            self.write_checked(queue.state, message);
                        } else {
                            // SAFETY: they are two parcels of this channel's messages.
                            unsafe { message.move_to(evicted, queue.state.shape().size) };
                        }
                        inbox.swap_for_oldest_returned(evicted, message);
                    }
                }
                Ok(())
            })
        })
    }

    /// Runs `section` under the tail lock, once the buffer needs no new segment for a push.
    #[inline]
    fn lock_to_push<'a, R>(
        &'a self,
        mut held: Held<'a, Self>,
        section: impl FnOnce(&mut Section<'_>) -> R,
    ) -> R {
        if held.state().writer.may_run_short() {
            held = self.grow(held);
        }
        held.run(section)
    }

    /// The allocator is foreign code, so the lock is given up while it runs.
    #[cold]
    fn grow<'a>(&'a self, mut held: Held<'a, Self>) -> Held<'a, Self> {
        loop {
            let tail = held.state();
            let (buffered, shape) = (self.look_at_received(tail), tail.shape());
            let Some(len) = tail.writer.shortage(buffered) else {
                return held;
            };
            drop(held);
            let segment = Segment::new(shape, len);
            held = self.queue.hold();
            let buffered = self.look_at_received(held.state());
            if let Some(unneeded) = held.state().writer.insert(segment, buffered) {
                drop(held);
                drop(unneeded);
                held = self.queue.hold();
            }
        }
    }

    /// Takes a segment that an unbounded channel no longer needs, to be freed after the unlock.
    pub(super) fn trim(&self, tail: &mut Tail) -> Option<Segment> {
        let buffered = self.look_at_received(tail);
        tail.writer.trim(buffered)
    }

    /// Reads the receivers' count anew, and returns the number of messages in the buffer.
    #[inline]
    fn look_at_received(&self, tail: &mut Tail) -> usize {
        tail.received_seen = self.received.load(Acquire) & !ROOM_WANTED;
        self.buffered_at_most(tail)
    }

    #[inline]
    fn buffered_at_most(&self, tail: &Tail) -> usize {
        self.sent.load(Relaxed).wrapping_sub(tail.received_seen) / MESSAGE
    }

    /// The slots that are known to be free without a look at the receivers' count.
    #[inline]
    fn free_at_least(&self, tail: &Tail) -> usize {
        let used = self.buffered_at_most(tail) + self.returned.load(Relaxed);
        (self.capacity.saturating_sub(used)).saturating_sub(tail.reserved)
    }

    /// The slots that hold no message and are not reserved. A rendezvous counts its sleeping
    /// receivers instead, and stops at `enough`.
    #[inline]
    pub(super) fn free_slots(&self, queue: &mut Section<'_>, enough: usize) -> usize {
        if self.is_rendezvous() {
            return rendezvous::unreserved_receivers(queue, enough);
        }
        self.look_at_received(queue.state);
        self.free_at_least(queue.state)
    }

    /// The slots that a newcomer could have. A rendezvous has none.
    pub(crate) fn room(&self) -> usize {
        self.queue.lock(|queue| {
            if self.is_rendezvous() || !queue.is_empty(IN_ORDER) {
                return 0;
            }
            self.free_slots(queue, 0)
        })
    }

    /// Whether a newcomer may have `count` slots now.
    #[inline]
    fn admit(&self, queue: &mut Section<'_>, count: usize) -> Result<(), Refusal> {
        if self.is_closed.load(Relaxed) {
            return Err(Refusal::Closed);
        }
        let has_room = queue.is_empty(IN_ORDER)
            && (self.free_at_least(queue.state) >= count || self.free_slots(queue, count) >= count);
        if has_room || count == 0 {
            Ok(())
        } else {
            Err(Refusal::Full)
        }
    }

    /// Whether a sender has to sleep for `count` slots. If so, whoever frees one will come to wake it.
    #[inline]
    pub(super) fn is_still_full(&self, queue: &mut Section<'_>, count: usize) -> bool {
        if self.admit(queue, count) != Err(Refusal::Full) {
            return false;
        }
        // Others who wait in order have set the flag, and go first whatever the count says.
        if self.is_rendezvous() || !queue.is_empty(IN_ORDER) {
            return true;
        }
        if !self.is_room_wanted() {
            self.set_room_wanted(true);
        }
        // A receive that came before the flag wakes nobody, so look for its slot.
        self.admit(queue, count) == Err(Refusal::Full)
    }

    #[inline]
    pub(super) fn is_room_wanted(&self) -> bool {
        self.is_room_wanted.load(Relaxed)
    }

    /// Under the tail lock, and only to change the flag.
    fn set_room_wanted(&self, is_wanted: bool) {
        self.is_room_wanted.store(is_wanted, Relaxed);
        (self.head).exclude(|| self.received.fetch_xor(ROOM_WANTED, Relaxed));
    }

    #[inline]
    pub(super) fn reserve(
        &self,
        queue: &mut Section<'_>,
        count: usize,
    ) -> Result<Slots<'_>, Refusal> {
        self.admit(queue, count)?;
        queue.state.reserved += count;
        queue.state.forbid_quick_pushes();
        Ok(Slots {
            engine: self,
            count,
        })
    }

    /// Frees reserved slots.
    pub(super) fn release(&self, count: usize) {
        self.queue.lock(|queue| {
            self.unreserve(queue, count);
            self.announce_room(queue, count);
        });
    }

    #[inline]
    fn unreserve(&self, queue: &mut Section<'_>, count: usize) {
        queue.state.reserved -= count;
        if queue.state.reserved == 0 && self.is_closed.load(Relaxed) {
            wake_everyone(queue);
        }
    }

    /// Sends a message that has been admitted, and works out how many can follow it quickly.
    #[inline]
    fn push(&self, queue: &mut Section<'_>, message: Envelope<'_>) {
        // Before the message is counted, so that `try_recv` finds whatever `len` has shown.
        if self.is_rendezvous() {
            self.must_ask_tail.store(true, Relaxed);
        }
        self.write_checked(queue.state, message);
        announce_message(queue);
        let needs_attention = self.is_closed.load(Relaxed)
            || [RECEIVERS, IN_ORDER]
                .iter()
                .any(|&lane| !queue.is_empty(lane));
        debug_assert!(queue.is_empty(STREAMS));
        let tail = &mut *queue.state;
        let quick = if needs_attention {
            0
        } else {
            self.free_at_least(tail)
        };
        let buffered = self.buffered_at_most(tail);
        tail.writer.allow_quick_pushes(quick, buffered);
    }

    #[inline]
    fn write_checked(&self, tail: &mut Tail, message: Envelope<'_>) {
        assert!(
            message.is_full() && tail.writer.has_room(self.buffered_at_most(tail)),
            "a message that was admitted has a slot"
        );
        // SAFETY: just checked.
        unsafe { self.write(tail, tail.shape(), message) };
    }

    /// # Safety
    ///
    /// As for [`Writer::push`].
    #[inline(always)]
    unsafe fn write(&self, tail: &mut Tail, shape: &Shape, message: Envelope<'_>) {
        // SAFETY: the contract.
        unsafe { tail.writer.push(shape, message) };
        // After the stamp, so that `len` shows no message that `try_recv` would not find.
        (self.sent).store(self.sent.load(Relaxed).wrapping_add(MESSAGE), Release);
    }

    /// Wakes senders for `freed` slots, as far as nobody has filled those meanwhile.
    pub(super) fn announce_room(&self, queue: &mut Section<'_>, freed: usize) {
        if !queue.is_empty(IN_ORDER) {
            self.serve_in_order(queue);
        } else if !(queue.is_empty(SENDERS) && queue.is_empty(SINKS)) {
            let free = self.free_slots(queue, freed).min(freed);
            if free > 0 {
                (0..free).all(|_| queue.wake_front(SENDERS, Signal::Retry));
                queue.wake_all(SINKS, Signal::Retry);
            }
        }
        let nobody_sleeps = [IN_ORDER, SENDERS, SINKS]
            .iter()
            .all(|&lane| queue.is_empty(lane));
        if nobody_sleeps && self.is_room_wanted() {
            self.set_room_wanted(false);
        }
    }

    /// Repeats an `attempt` that found the channel full for a moment, if that has lately paid.
    #[inline]
    pub(super) fn spin_for_room<R>(&self, attempt: impl FnMut() -> Option<R>) -> Option<R> {
        self.spin(true, attempt)
    }

    /// Spins for the other end, by the rule of [`spin::for_other_end`].
    #[inline]
    pub(super) fn spin<R>(&self, is_sending: bool, look: impl FnMut() -> Option<R>) -> Option<R> {
        let end = spin::End {
            channel: self.queue.address(),
            is_sending,
            has_slack: self.has_slack(),
        };
        let has_other_waiters = || {
            if self.has_one_receiver() {
                // Senders that have been handed a slot have yet to run.
                return self.queue.lock_state(|tail, _| tail.reserved > 0);
            }
            self.senders.has_waiters() || !is_sending && self.receivers.has_waiters()
        };
        spin::for_other_end(end, has_other_waiters, look)
    }
}
