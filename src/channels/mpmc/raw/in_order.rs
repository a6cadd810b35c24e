//! The waits of `mpsc`: senders that get their slots in order of first poll, and one receiver.
//!
//! While a sender waits, no newcomer is admitted, so free slots add up until they are enough for
//! the first waiter. They are then handed off: reserved on its behalf in the critical section that
//! wakes it.
//!
//! | A sender's status | It owns | If it is cancelled |
//! |---|---|---|
//! | queued | nothing | the senders behind it may be served |
//! | woken with `Granted` | its slots, counted in `Tail::reserved` | the slots are released |
//! | woken with `All`, by the close | nothing | nothing happens |
//!
//! The receiver has no rival, so it needs no bound on barging.

use core::task::{Poll, Waker};

use super::cell::ErasedCell;
use super::{Detail, Engine, IN_ORDER, LockedTail, NoSlot, STREAMS, Slots};
use crate::queue::{Place, Signal, Status};
use crate::sys::atomic::Ordering::Relaxed;

impl Engine {
    /// The slow step of a send, whose fast path has not sent if the place is new. Says whether
    /// the wait is over: the message has been sent, or the channel is closed.
    pub(super) fn step_send_in_order(
        &self,
        place: &mut Place<'_, Self>,
        waker: Option<&Waker>,
        message: ErasedCell<'_>,
    ) -> bool {
        // Once senders sleep, each message costs a task switch until all of them have been served.
        // So the first to find the channel full spins for a moment.
        let may_spin = waker.is_some() && place.is_new() && !self.is_room_wanted();
        let look = || Some(self.try_send(message)).filter(|sent| *sent != Err(NoSlot::Full));
        if may_spin && !self.is_closed() && self.spin_for_room(look).is_some() {
            return true;
        }
        let reserved = self.wait_for_slots(place, waker);
        reserved.map_ok(|slot| slot.send(message)).is_ready()
    }

    /// One step of a `reserve`. Once it is ready, the place is idle.
    pub(crate) fn step_reserve_in_order(
        &self,
        place: &mut Place<'_, Self>,
        waker: Option<&Waker>,
    ) -> Poll<Result<Slots<'_>, NoSlot>> {
        // Try first without the waker, to save cloning it. Behind a sleeping sender that try would
        // fail, and only take the lock a second time.
        if waker.is_some() && place.status() == Status::Idle && !self.is_room_wanted() {
            if let ready @ Poll::Ready(_) = self.wait_for_slots(place, None) {
                return ready;
            }
        }
        self.wait_for_slots(place, waker)
    }

    /// Waits for as many slots as the waiter's payload names. Once it is ready, the place is idle.
    fn wait_for_slots(
        &self,
        place: &mut Place<'_, Self>,
        waker: Option<&Waker>,
    ) -> Poll<Result<Slots<'_>, NoSlot>> {
        let reserved = match (place.poll(waker), waker) {
            (Status::Queued, _) => Err(NoSlot::Full),
            (Status::Woken(signal), _) => {
                place.leave();
                let count = place.payload().slots();
                let granted = (signal == Signal::Granted).then(|| Slots::counted(self, count));
                // As in tokio, a close also fails a sender that has not run since it was served.
                // Dropping its slots releases them.
                granted.filter(|_| !self.is_closed()).ok_or(NoSlot::Closed)
            }
            (Status::Idle, None) => self.try_reserve(place.payload().slots()),
            (Status::Idle, Some(waker)) => self.reserve_or_join(place, waker),
        };
        match reserved {
            Err(NoSlot::Full) => Poll::Pending,
            ready => Poll::Ready(ready),
        }
    }

    fn reserve_or_join(
        &self,
        place: &mut Place<'_, Self>,
        waker: &Waker,
    ) -> Result<Slots<'_>, NoSlot> {
        place.lock_to_join(waker, |locked| {
            let count = locked.payload().slots();
            if self.is_still_full(locked, count) {
                // A wait for several slots can leave some free, which a quick push would take.
                locked.state.writer.forbid_quick_pushes();
                locked.join(IN_ORDER);
                return Err(NoSlot::Full);
            }
            self.reserve(locked, count)
        })
    }

    /// For a sender that has to yield to tokio first: secures its turn, without completing.
    pub(crate) fn take_place_in_order(&self, place: &mut Place<'_, Self>, waker: &Waker) {
        if place.poll(Some(waker)) == Status::Idle {
            if let Ok(slots) = self.reserve_or_join(place, waker) {
                // There was room, so make it look as if the sender had queued and been served.
                slots.detach();
                place.set_signal(Signal::Granted);
                // No wake-up will consume the waker, and a `PollSender` would keep it for ever.
                place.drop_waker();
            }
        }
    }

    /// At a close: as in tokio, the first sender keeps the slots saved up for it until it has run.
    pub(super) fn grant_saved_slots(&self, queue: &mut LockedTail<'_>) {
        let saved = self.free_slots(queue, 0);
        if let Some(first) = queue.front(IN_ORDER).filter(|_| saved > 0) {
            first.detail = Detail::Slots(first.slots().min(saved));
            self.serve_in_order(queue);
        }
    }

    /// Reserves slots for the first waiters and wakes them. Unlike [`Engine::reserve`] it need not
    /// forbid quick pushes, because none is allowed while this lane has a waiter.
    pub(super) fn serve_in_order(&self, queue: &mut LockedTail<'_>) {
        let mut free = self.free_slots(queue, 0);
        // The test of `free` comes first, because even a look at a waiter is a cache miss.
        while free > 0 {
            let wanted = queue.front(IN_ORDER).map(|first| first.slots());
            let Some(count) = wanted.filter(|&count| count <= free) else {
                return;
            };
            free -= count;
            queue.state.reserved += count;
            queue.wake_front(IN_ORDER, Signal::Granted);
        }
    }

    /// The slow step of the only receiver, whose fast path has just failed if the place is new. Once
    /// it is ready, the place is idle, and `out` holds a message unless the channel has ended.
    #[inline(always)]
    pub(super) fn step_recv_alone(
        &self,
        place: &mut Place<'_, Self>,
        waker: Option<&Waker>,
        out: ErasedCell<'_>,
    ) -> Poll<()> {
        // The idle arm of a select loop comes here in every turn, so it goes straight to sleep.
        let is_idle = place.is_new() && !self.must_ask_tail.load(Relaxed) && !self.is_flowing();
        if is_idle && waker.is_none_or(|waker| self.sleep_alone(place, waker)) {
            return Poll::Pending;
        }
        self.keep_receiving_alone(place, waker, out)
    }

    /// Joins the queue unless a message has come, and says whether it did.
    #[inline(always)]
    fn sleep_alone(&self, place: &mut Place<'_, Self>, waker: &Waker) -> bool {
        place.try_join(waker, |tail| self.is_still_empty(tail).then_some(STREAMS))
    }

    #[inline(never)]
    fn keep_receiving_alone(
        &self,
        place: &mut Place<'_, Self>,
        waker: Option<&Waker>,
        out: ErasedCell<'_>,
    ) -> Poll<()> {
        let take = || self.take(out, None);
        // A new wait has just found the ring empty, and does not look there again at once.
        let mut is_over = if place.is_new() {
            self.take_from_tail(out, None) || waker.is_some() && self.spin_for_message(take)
        } else {
            take()
        };
        // This repeats only if a message or the end came between `take` and the attempt to sleep.
        while !is_over {
            let Some(waker) = waker else {
                return Poll::Pending;
            };
            if place.poll(Some(waker)) == Status::Queued || self.sleep_alone(place, waker) {
                return Poll::Pending;
            }
            is_over = take();
        }
        place.leave();
        Poll::Ready(())
    }
}
