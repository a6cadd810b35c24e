//! The waits of `mpsc`: senders that get their slots in order of first poll, and one receiver.
//!
//! While a sender waits, no newcomer is admitted. Free slots are saved up for the first waiter, and
//! reserved for it when it is woken. The receiver has no rival, so it needs no bound on overtaking.

use core::task::{Poll, Waker, ready};

use super::parcel::Envelope;
use super::{Detail, Engine, IN_ORDER, Refusal, Role, STREAMS, Section, Slots, Ticket};
use crate::queue::{Place, Signal, Status};
use crate::sys::atomic::Ordering::Relaxed;

impl Ticket {
    #[inline]
    pub(crate) fn in_order(slots: usize) -> Self {
        Self {
            detail: Detail::Slots(slots),
            ..Self::new(Role::InOrder)
        }
    }
}

impl Engine {
    /// The slow step of a send, whose fast path has just failed if the place is new. Once it is
    /// ready, the message has been sent unless the channel is closed.
    pub(super) fn step_send_in_order(
        &self,
        place: &mut Place<'_, Self>,
        waker: Option<&Waker>,
        message: Envelope<'_>,
    ) -> Poll<()> {
        // Once senders sleep, each message costs a task switch until all of them have been served.
        // So the first to find the channel full spins for a moment.
        let may_spin = waker.is_some() && place.is_new() && !self.is_room_wanted();
        let look = || Some(self.try_send(message)).filter(|sent| *sent != Err(Refusal::Full));
        if !(may_spin && !self.is_closed() && self.spin_for_room(look).is_some()) {
            if let Ok(slot) = ready!(self.step_in_order(place, waker)) {
                slot.send(message);
            }
        }
        Poll::Ready(())
    }

    /// [`Self::step_in_order`], after a try that stores no waker.
    pub(crate) fn reserve_in_order(
        &self,
        place: &mut Place<'_, Self>,
        waker: Option<&Waker>,
    ) -> Poll<Result<Slots<'_>, Refusal>> {
        // Behind a sleeper that try would only take the lock a second time.
        if waker.is_some() && place.status() == Status::Idle && !self.is_room_wanted() {
            if let ready @ Poll::Ready(_) = self.step_in_order(place, None) {
                return ready;
            }
        }
        self.step_in_order(place, waker)
    }

    /// Waits for the slots that the ticket names. Once it is ready, the place is idle.
    fn step_in_order(
        &self,
        place: &mut Place<'_, Self>,
        waker: Option<&Waker>,
    ) -> Poll<Result<Slots<'_>, Refusal>> {
        let reserved = match (place.poll(waker), waker) {
            (Status::Queued, _) => Err(Refusal::Full),
            (Status::Woken(Signal::Granted), _) => {
                place.leave();
                let (engine, count) = (self, place.payload().slots());
                // As in tokio, a close also refuses those who have not run since they were served.
                Some(Slots { engine, count })
                    .filter(|_| !self.is_closed())
                    .ok_or(Refusal::Closed)
            }
            (Status::Woken(_), _) => {
                place.leave();
                Err(Refusal::Closed)
            }
            (Status::Idle, None) => self.try_reserve(place.payload().slots()),
            (Status::Idle, Some(waker)) => self.reserve_or_join(place, waker),
        };
        match reserved {
            Err(Refusal::Full) => Poll::Pending,
            ready => Poll::Ready(ready),
        }
    }

    fn reserve_or_join(
        &self,
        place: &mut Place<'_, Self>,
        waker: &Waker,
    ) -> Result<Slots<'_>, Refusal> {
        place.lock_to_join(waker, |locked| {
            let count = locked.payload().slots();
            if self.is_still_full(locked, count) {
                locked.state.forbid_quick_pushes();
                locked.join(IN_ORDER);
                return Err(Refusal::Full);
            }
            self.reserve(locked, count)
        })
    }

    /// Secures the waiter's place, or its slots, without completing.
    pub(crate) fn take_place_in_order(&self, place: &mut Place<'_, Self>, waker: &Waker) {
        if place.poll(Some(waker)) == Status::Idle {
            if let Ok(slots) = self.reserve_or_join(place, waker) {
                slots.detach();
                place.set_signal(Signal::Granted);
                // Nobody will wake it, and a `PollSender` keeps its waiter when the wait is over.
                place.drop_waker();
            }
        }
    }

    /// At a close: as in tokio, the first in line has the slots saved up for it until it has run.
    pub(super) fn hand_over_saved_slots(&self, queue: &mut Section<'_>) {
        let saved = self.free_slots(queue, 0);
        if let Some(first) = queue.front(IN_ORDER).filter(|_| saved > 0) {
            first.detail = Detail::Slots(first.slots().min(saved));
            self.serve_in_order(queue);
        }
    }

    /// Reserves slots for the first waiters and wakes them. Unlike [`Engine::reserve`] it need not
    /// forbid quick pushes, as none is allowed while this lane has a waiter.
    #[inline]
    pub(super) fn serve_in_order(&self, queue: &mut Section<'_>) {
        let mut free = self.free_slots(queue, 0);
        // The test of `free` comes first, as even a look at a waiter is a cache miss.
        while free > 0 {
            let Some(count) = queue.front(IN_ORDER).map(|first| first.slots()) else {
                return;
            };
            let Some(rest) = free.checked_sub(count) else {
                return;
            };
            free = rest;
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
        out: Envelope<'_>,
    ) -> Poll<()> {
        // The idle arm of a select loop comes here in every turn.
        let is_idle = place.is_new() && !self.must_ask_tail.load(Relaxed) && !self.is_flowing();
        if is_idle && waker.is_none_or(|waker| self.sleep_alone(place, waker)) {
            return Poll::Pending;
        }
        self.keep_receiving_alone(place, waker, out)
    }

    #[inline(always)]
    fn sleep_alone(&self, place: &mut Place<'_, Self>, waker: &Waker) -> bool {
        place.try_join(waker, |tail| self.is_still_empty(tail).then_some(STREAMS))
    }

    #[inline(never)]
    fn keep_receiving_alone(
        &self,
        place: &mut Place<'_, Self>,
        waker: Option<&Waker>,
        out: Envelope<'_>,
    ) -> Poll<()> {
        let take = || self.take(out, None);
        let mut is_over = if place.is_new() {
            self.take_from_tail(out, None) || waker.is_some() && self.spin_for_message(take)
        } else {
            take()
        };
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
