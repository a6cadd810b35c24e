//! The waits of `channel`, on which a running task may barge ahead of a waiting one.
//!
//! A message is never handed to a waiting receiver, nor a slot to a waiting sender. Each message or
//! slot only wakes one waiter, which competes for it in its own poll. So a cancelled waiter has
//! nothing to give back, and only passes its wake-up on.
//!
//! [`Fairness::step`](crate::queue::Fairness::step) runs each wait and bounds the barging. It is
//! given two closures: `take` tries without the tail lock held, and `sleep` checks again under that
//! lock and joins the queue. A rendezvous uses the same waits to receive and to reserve.

use core::pin::Pin;
use core::task::Poll;

use super::cell::ErasedCell;
use super::{Engine, NoSlot, Payload, Role, Slots, announce_message};
use crate::queue::{AllowsBarging, Attempt, Choice, LockedPlace, Place, Status};
use crate::sys::atomic::Ordering::Relaxed;

impl AllowsBarging for Engine {
    #[cold]
    fn pass_on(&self, waiter: &Payload) {
        self.queue.lock(|queue| match waiter.role {
            Role::Receiver if self.has_message(queue) => announce_message(queue),
            Role::Sender => self.announce_room(queue, 1),
            // Streams and sinks are woken besides another waiter, never instead of one.
            _ => {}
        });
    }
}

impl Engine {
    /// One step of a `reserve`, on `channel` or `mpsc`. Once it is ready, the place is idle.
    pub(crate) fn step_reserve(
        &self,
        place: &mut Place<'_, Self>,
        attempt: Attempt<'_>,
    ) -> Poll<Result<Slots<'_>, NoSlot>> {
        if self.has_one_receiver() {
            return self.step_reserve_in_order(place, attempt.waker());
        }
        let now = || self.senders.barge(|| self.try_reserve(1).ok());
        match (place.status() == Status::Idle).then(now).flatten() {
            Some(slot) => Poll::Ready(Ok(slot)),
            None => self.step_for_room(place, attempt, || self.try_reserve(1)),
        }
    }

    /// The slow step of a `send` or a `reserve`: waits until `try_once` finds the channel not full.
    ///
    /// A waker may panic after `try_once` has succeeded, so a reservation has to be in a guard.
    pub(super) fn step_for_room<R>(
        &self,
        place: &mut Place<'_, Self>,
        attempt: Attempt<'_>,
        mut try_once: impl FnMut() -> Result<R, NoSlot>,
    ) -> Poll<Result<R, NoSlot>> {
        let mut unless_full = || Some(try_once()).filter(|end| !matches!(end, Err(NoSlot::Full)));
        // Spin at most once, and only as an alternative to joining the queue.
        let mut may_spin = attempt.waker().is_some() && place.status() == Status::Idle;
        // Even a queued waiter tries, because the waiter that was woken instead may never be polled.
        let take = |_: &mut Place<'_, Self>| {
            unless_full().or_else(|| {
                core::mem::take(&mut may_spin).then(|| self.spin_for_room(&mut unless_full))?
            })
        };
        let sleep = |locked: &mut LockedPlace<'_, '_, Self>| {
            let is_full = self.is_still_full(locked, 1);
            if is_full {
                let lane = locked.payload().role as usize;
                self.senders.join(locked, lane);
            }
            is_full
        };
        self.senders.step(place, attempt, take, sleep)
    }

    /// The slow step of a receive, whose fast path has just failed if the place is new. Once it is
    /// ready, `out` holds a message unless the channel has ended or `choice` has gone to another
    /// arm.
    #[inline(never)]
    pub(super) fn step_recv_among_many(
        &self,
        place: &mut Place<'_, Self>,
        attempt: Attempt<'_>,
        out: ErasedCell<'_>,
        choice: Option<Pin<&Choice>>,
    ) -> Poll<()> {
        // Skip the first try if it would only repeat the fast path. That path looks at the ring
        // alone, and not at all while a starved receiver has a claim.
        let mut has_tried = place.is_new()
            && !self.must_ask_tail.load(Relaxed)
            && !self.receivers.is_claimed()
            && !attempt.is_last();
        let mut may_spin = attempt.waker().is_some() && place.status() == Status::Idle;
        let own = choice.as_deref();
        let take = |_: &mut Place<'_, Self>| {
            let take = || self.take(out, own);
            let has_taken = !core::mem::take(&mut has_tried) && take()
                || core::mem::take(&mut may_spin) && self.spin_for_message(take);
            has_taken.then_some(())
        };
        let sleep = |locked: &mut LockedPlace<'_, '_, Self>| {
            if !self.is_still_empty(locked.state) {
                return false;
            }
            if self.is_rendezvous() {
                return self.sleep_unless_offered(locked, choice);
            }
            let lane = locked.payload().role as usize;
            self.receivers.join(locked, lane);
            true
        };
        // Having taken a message, the step may pass a spare wake-up on, and that waker may panic.
        let step = || self.receivers.step(place, attempt, take, sleep);
        self.put_back_on_panic(own, out, step)
    }
}
