//! The senders of `mpsc`, who get their slots in order of first poll.
//!
//! While one of them waits, no newcomer is admitted. Free slots are saved up for the first, and
//! reserved for it when it is woken.

use core::task::{Poll, Waker};

use super::{IN_ORDER, RawChannel, Refusal, Reservation, Role, Section, Ticket};
use crate::queue::{Place, Signal, Status};

impl<T> Ticket<T> {
    #[inline]
    pub(crate) fn in_order(slots: usize) -> Self {
        Self {
            slots,
            ..Self::new(Role::InOrder)
        }
    }
}

impl<T> RawChannel<T> {
    /// Repeats an `attempt` that found the channel full for a moment, unless others already wait.
    /// Once senders sleep, each message costs a task switch until all of them have been served.
    #[inline]
    pub(crate) fn spin_for_room<R>(&self, attempt: impl FnMut() -> Option<R>) -> Option<R> {
        let is_first = self.queue.lock_state(|_, lanes| lanes[IN_ORDER].is_empty());
        is_first.then(|| self.spin(&self.senders, attempt))?
    }

    /// [`Self::step_in_order`], after a try that stores no waker.
    #[inline]
    pub(crate) fn reserve_in_order(
        &self,
        place: &mut Place<'_, Self>,
        waker: Option<&Waker>,
    ) -> Poll<Result<Reservation<'_, T>, Refusal>> {
        if place.status() == Status::Idle {
            if let ready @ Poll::Ready(_) = self.step_in_order(place, None) {
                return ready;
            }
        }
        self.step_in_order(place, waker)
    }

    /// Waits for the slots that the ticket names. Once it is ready, the place is idle.
    pub(crate) fn step_in_order(
        &self,
        place: &mut Place<'_, Self>,
        waker: Option<&Waker>,
    ) -> Poll<Result<Reservation<'_, T>, Refusal>> {
        let reserved = match (place.poll(waker), waker) {
            (Status::Queued, _) => Err(Refusal::Full),
            (Status::Woken(Signal::Granted), _) => {
                place.leave();
                let reservation = Reservation::counted(self, place.payload().slots);
                // As in tokio, a close also refuses those who have not run since they were served.
                (!self.is_closed())
                    .then_some(reservation)
                    .ok_or(Refusal::Closed)
            }
            (Status::Woken(_), _) => {
                place.leave();
                Err(Refusal::Closed)
            }
            (Status::Idle, None) => self.try_reserve(place.payload().slots),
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
    ) -> Result<Reservation<'_, T>, Refusal> {
        place.lock_to_join(waker, |seat| {
            let slots = seat.payload().slots;
            if self.is_still_full(seat, slots) {
                seat.join(IN_ORDER);
                return Err(Refusal::Full);
            }
            self.reserve(seat, slots)
        })
    }

    /// Secures the waiter's place, or its slots, without completing.
    pub(crate) fn take_place_in_order(&self, place: &mut Place<'_, Self>, waker: &Waker) {
        if place.poll(Some(waker)) == Status::Idle {
            if let Ok(reservation) = self.reserve_or_join(place, waker) {
                reservation.detach();
                place.set_signal(Signal::Granted);
            }
        }
    }

    /// At a close: as in tokio, the first in line has the slots saved up for it until it has run.
    pub(super) fn hand_over_saved_slots(&self, queue: &mut Section<'_, T>) {
        let saved = self.free_slots(queue, 0);
        if let Some(first) = queue.front(IN_ORDER).filter(|_| saved > 0) {
            first.slots = first.slots.min(saved);
            self.serve_in_order(queue);
        }
    }

    pub(super) fn serve_in_order(&self, queue: &mut Section<'_, T>) {
        let mut free = self.free_slots(queue, 0);
        while let Some(slots) = queue.front(IN_ORDER).map(|first| first.slots) {
            let Some(rest) = free.checked_sub(slots) else {
                return;
            };
            free = rest;
            queue.state.reserved += slots;
            queue.wake_front(IN_ORDER, Signal::Granted);
        }
    }
}
