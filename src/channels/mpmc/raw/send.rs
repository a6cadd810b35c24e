//! The senders' end: who may have a slot, and filling it. Nothing here joins the wait queue.
//!
//! Slots change hands under the tail lock; only allocating and spinning are done outside it. A slot
//! is free, reserved or full:
//!
//! ```text
//! free --- reserve ---> reserved --- Slots::send ---> full --- a receive ---> free
//! free <-- release ---- reserved
//! free ------------------- try_send ----------------> full
//! ```
//!
//! A reservation is only a count, and gets its position in the ring when it sends. So a permit that
//! is held for long delays no other message.
//!
//! Receivers free slots without the tail lock, so a sender knows only a lower bound on the free slots.
//! That errs on the safe side, and before a sender is turned away it reads `received` anew.

use core::mem::ManuallyDrop;

use super::buffer::{Segment, SlotLayout, Writer};
use super::cell::ErasedCell;
use super::{
    Engine, IN_ORDER, LockedTail, MESSAGE, RECEIVERS, ROOM_WANTED, SENDERS, SINKS, STREAMS,
    announce_message, rendezvous, wake_everyone,
};
use crate::queue::{Held, Signal};
use crate::sys::atomic::Ordering::{Acquire, Relaxed, Release};
use crate::sys::spin;

/// Why a sender cannot have a slot now.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum NoSlot {
    Full,
    Closed,
}

/// What the tail lock guards besides the waiters.
#[repr(C)]
pub(crate) struct Tail {
    pub(super) writer: Writer,
    /// The value of `received` when a sender last read it. Senders go by this for as long as it
    /// shows room, because the count itself is on the receivers' cache line.
    pub(super) received_seen: usize,
    /// Slots promised to permits, and to senders of `mpsc` that have been woken.
    pub(super) reserved: usize,
    /// Without a receiver, even a permit cannot send: nobody would drop its message.
    pub(super) has_receivers: bool,
}

/// Reserved slots. Dropping it releases those that are left.
pub(crate) struct Slots<'a> {
    pub(super) engine: &'a Engine,
    pub(super) count: usize,
}

impl<'a> Slots<'a> {
    /// Takes over slots that are already counted in `Tail::reserved`.
    pub(super) fn counted(engine: &'a Engine, count: usize) -> Self {
        Self { engine, count }
    }

    /// Leaves the slots reserved, for another owner to take over, and returns their number.
    pub(crate) fn detach(self) -> usize {
        ManuallyDrop::new(self).count
    }

    /// Sends into its one slot. The message stays where it is only if the last receiver is gone.
    pub(super) fn send(self, message: ErasedCell<'_>) {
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
    /// `layout` is the channel's own. As a constant, it turns the copy into a few moves.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn try_send_as(
        &self,
        layout: &SlotLayout,
        message: ErasedCell<'_>,
    ) -> Result<(), NoSlot> {
        let mut held = self.queue.hold();
        let tail = held.state();
        if !(tail.writer.can_push_quickly() && message.has_message()) {
            return self.try_send_slow(held, message);
        }
        // SAFETY: both conditions have just been checked.
        unsafe { self.write(tail, layout, message) };
        Ok(())
    }

    /// [`Engine::try_send_as`] for the waits, which do not know the layout.
    pub(super) fn try_send(&self, message: ErasedCell<'_>) -> Result<(), NoSlot> {
        self.try_send_slow(self.queue.hold(), message)
    }

    #[cold]
    fn try_send_slow(&self, held: Held<'_, Self>, message: ErasedCell<'_>) -> Result<(), NoSlot> {
        // An earlier poll sent the message, and then unwound because a receiver's waker panicked.
        if !message.has_message() {
            return Ok(());
        }
        self.lock_to_push(held, |queue| {
            self.admit(queue, 1)?;
            self.push(queue, message);
            Ok(())
        })
    }

    pub(crate) fn try_reserve(&self, count: usize) -> Result<Slots<'_>, NoSlot> {
        self.queue.lock(|queue| self.reserve(queue, count))
    }

    /// Sends without waiting. If a message has to make way, it is moved to `evicted`. The message
    /// stays where it is only if the channel is closed.
    pub(super) fn force_send(&self, message: ErasedCell<'_>, evicted: ErasedCell<'_>) {
        self.lock_to_push(self.queue.hold(), |queue| {
            // The receivers are kept out, so that nothing is evicted from a channel that has room.
            self.head.lock(|inbox| match self.admit(queue, 1) {
                Ok(()) => self.push(queue, message),
                Err(NoSlot::Closed) => {}
                Err(NoSlot::Full) => {
                    if self.pop_past_returned(inbox, evicted) {
                        // One message replaces another, so nobody has to be woken.
                        self.look_at_received(queue.state);
                        self.write_checked(queue.state, message);
                    } else {
                        // The ring has no message to evict, so the new one makes way itself.
                        // SAFETY: they are two cells for this channel's messages.
                        unsafe { message.move_to(evicted, inbox.reader.layout.size) };
                    }
                    // A message that was put back is older than any in the ring, so it goes instead.
                    inbox.swap_for_oldest(evicted, message);
                }
            });
        });
    }

    /// Runs `section` under the tail lock, once the ring needs no new segment for a push.
    fn lock_to_push<'a, R>(
        &'a self,
        mut held: Held<'a, Self>,
        section: impl FnOnce(&mut LockedTail<'_>) -> R,
    ) -> R {
        if held.state().writer.may_run_short() {
            held = self.grow(held);
        }
        held.run(section)
    }

    /// Adds a segment to the ring if it needs one. The allocator is foreign code, so the lock is
    /// given up while it runs. Other senders may move the tail meanwhile, hence the loop.
    #[cold]
    fn grow<'a>(&'a self, mut held: Held<'a, Self>) -> Held<'a, Self> {
        loop {
            let tail = held.state();
            let (buffered, layout) = (self.look_at_received(tail), tail.writer.layout);
            let Some(len) = tail.writer.shortage(buffered) else {
                return held;
            };
            drop(held);
            let segment = Segment::new(layout, len);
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

    /// Reads the receivers' count anew, and returns the number of messages in the ring.
    fn look_at_received(&self, tail: &mut Tail) -> usize {
        // `Acquire` puts the receivers' reads of the slots before their reuse, or their freeing.
        tail.received_seen = self.received.load(Acquire) & !ROOM_WANTED;
        self.buffered_at_most(tail)
    }

    fn buffered_at_most(&self, tail: &Tail) -> usize {
        self.sent.load(Relaxed).wrapping_sub(tail.received_seen) / MESSAGE
    }

    /// The slots that are known to be free without a look at the receivers' count.
    fn free_at_least(&self, tail: &Tail) -> usize {
        // A message that was put back can take the channel beyond its capacity.
        let used = self.buffered_at_most(tail) + self.returned.load(Relaxed);
        (self.capacity.saturating_sub(used)).saturating_sub(tail.reserved)
    }

    /// The slots that hold no message and are not reserved. A rendezvous counts its sleeping
    /// receivers instead, and stops at `enough`.
    pub(super) fn free_slots(&self, queue: &mut LockedTail<'_>, enough: usize) -> usize {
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

    /// Whether a newcomer may have `count` slots now. It may not barge ahead of a sender of `mpsc`.
    #[inline]
    fn admit(&self, queue: &mut LockedTail<'_>, count: usize) -> Result<(), NoSlot> {
        if self.is_closed.load(Relaxed) {
            return Err(NoSlot::Closed);
        }
        let has_room = queue.is_empty(IN_ORDER)
            && (self.free_at_least(queue.state) >= count || self.free_slots(queue, count) >= count);
        (has_room || count == 0).then_some(()).ok_or(NoSlot::Full)
    }

    /// Whether a sender has to sleep for `count` slots. If so, the caller joins the queue before it
    /// unlocks, and whoever frees a slot will come to wake it.
    pub(super) fn is_still_full(&self, queue: &mut LockedTail<'_>, count: usize) -> bool {
        if self.admit(queue, count) != Err(NoSlot::Full) {
            return false;
        }
        // A rendezvous gains room only under the tail lock, so it needs no flag. Senders that
        // already wait in order have set the flag, and go first whatever the count says.
        if self.is_rendezvous() || !queue.is_empty(IN_ORDER) {
            return true;
        }
        if !self.is_room_wanted() {
            self.set_room_wanted(true);
        }
        // A receive that came before the flag wakes nobody, so look for its slot.
        self.admit(queue, count) == Err(NoSlot::Full)
    }

    /// Exact under the tail lock, and a hint without it.
    pub(super) fn is_room_wanted(&self) -> bool {
        self.is_room_wanted.load(Relaxed)
    }

    pub(super) fn reserve(
        &self,
        queue: &mut LockedTail<'_>,
        count: usize,
    ) -> Result<Slots<'_>, NoSlot> {
        self.admit(queue, count)?;
        queue.state.reserved += count;
        // The quick pushes that are allowed may count on these very slots.
        queue.state.writer.forbid_quick_pushes();
        Ok(Slots::counted(self, count))
    }

    /// Frees reserved slots.
    pub(super) fn release(&self, count: usize) {
        self.queue.lock(|queue| {
            self.unreserve(queue, count);
            self.announce_room(queue, count);
        });
    }

    fn unreserve(&self, queue: &mut LockedTail<'_>, count: usize) {
        queue.state.reserved -= count;
        // Receivers sleep on a closed channel while a permit is out, and this was the last.
        if queue.state.reserved == 0 && self.is_closed.load(Relaxed) {
            wake_everyone(queue);
        }
    }

    /// Sends a message that has been admitted, and works out how many quick pushes may follow it.
    #[inline]
    fn push(&self, queue: &mut LockedTail<'_>, message: ErasedCell<'_>) {
        // Before the message is counted, so that `try_recv` finds whatever `len` has shown.
        if self.is_rendezvous() {
            self.must_ask_tail.store(true, Relaxed);
        }
        self.write_checked(queue.state, message);
        announce_message(queue);
        debug_assert!(queue.is_empty(STREAMS));
        // The next send is slow too if it has to fail, wake a receiver, or wait its turn.
        let is_open = !self.is_closed.load(Relaxed);
        let mut quick = 0;
        if is_open && queue.is_empty(RECEIVERS) && queue.is_empty(IN_ORDER) {
            quick = self.free_at_least(queue.state);
        }
        let buffered = self.buffered_at_most(queue.state);
        queue.state.writer.allow_quick_pushes(quick, buffered);
    }

    /// The check keeps the ring sound even if safe code elsewhere has miscounted a reservation.
    fn write_checked(&self, tail: &mut Tail, message: ErasedCell<'_>) {
        let has_room = tail.writer.has_room(self.buffered_at_most(tail));
        assert!(
            message.has_message() && has_room,
            "an admitted send has a slot"
        );
        // SAFETY: both conditions have just been checked.
        unsafe { self.write(tail, tail.writer.layout, message) };
    }

    /// # Safety
    ///
    /// As for [`Writer::push`].
    #[inline(always)]
    unsafe fn write(&self, tail: &mut Tail, layout: &SlotLayout, message: ErasedCell<'_>) {
        // SAFETY: the caller's promise is the one that `push` needs.
        unsafe { tail.writer.push(layout, message) };
        // After the stamp, so that `len` shows no message that `try_recv` would not find. Only the
        // holder of the tail lock changes the count, so a load and a store do.
        (self.sent).store(self.sent.load(Relaxed).wrapping_add(MESSAGE), Release);
    }

    /// Wakes senders for `freed` slots, as far as nobody has filled those meanwhile.
    pub(super) fn announce_room(&self, queue: &mut LockedTail<'_>, freed: usize) {
        if !queue.is_empty(IN_ORDER) {
            self.serve_in_order(queue);
        } else if !(queue.is_empty(SENDERS) && queue.is_empty(SINKS)) {
            let free = self.free_slots(queue, freed).min(freed);
            if free > 0 {
                // One sender for each slot, or as many as are asleep.
                (0..free).all(|_| queue.wake_front(SENDERS, Signal::Retry));
                queue.wake_all(SINKS, Signal::Retry);
            }
        }
        // A cancelled sender leaves the flag set, so this is the one place that clears it.
        let is_empty = |lane| queue.is_empty(lane);
        if [IN_ORDER, SENDERS, SINKS].into_iter().all(is_empty) && self.is_room_wanted() {
            self.set_room_wanted(false);
        }
    }

    /// Repeats an `attempt` that found the channel full for a moment, if recent spins succeeded.
    pub(super) fn spin_for_room<R>(&self, attempt: impl FnMut() -> Option<R>) -> Option<R> {
        self.spin(true, attempt)
    }

    /// Spins for the other end, by the rule of [`spin::for_other_end`].
    pub(super) fn spin<R>(&self, is_sending: bool, look: impl FnMut() -> Option<R>) -> Option<R> {
        let end = spin::End {
            channel: self.queue.address(),
            is_sending,
            has_slack: self.has_slack(),
        };
        // A sender of `mpsc` that has been granted a slot holds up all behind it until it has run, so
        // it should get this core. But a lone one is the very partner that this spin waits for. The
        // woken waiters of a `channel` own nothing, and hold nobody up.
        let has_other_waiters = || {
            let partners = usize::from(!self.is_room_wanted());
            self.has_one_receiver() && self.queue.lock_state(|tail, _| tail.reserved > partners)
        };
        spin::for_other_end(end, has_other_waiters, look)
    }
}
