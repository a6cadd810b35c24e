//! The waits of `channel`, on which a running task may go ahead of a waiting one.
//!
//! A message is never put into a waiting receiver, nor a slot set aside for a waiting sender.
//! Waiters are only woken, one for each message or slot, and help themselves in their own poll.
//! [`Fairness`](crate::queue::Fairness) bounds how often they can be overtaken. A rendezvous uses the
//! same waits to receive and to reserve.

use core::pin::Pin;
use core::task::Poll;

use super::parcel::Envelope;
use super::{Engine, Refusal, Role, Slots, Ticket, announce_message};
use crate::queue::{AllowsBarging, Attempt, Choice, LockedPlace, Place, Status};
use crate::sys::atomic::Ordering::Relaxed;

impl AllowsBarging for Engine {
    #[cold]
    fn pass_on(&self, ticket: &Ticket) {
        self.queue.lock(|queue| match ticket.role {
            Role::Receiver if self.has_message(queue) => announce_message(queue),
            Role::Sender => self.announce_room(queue, 1),
            // Streams and sinks are woken besides a waiter, never instead of one.
            _ => {}
        });
    }
}

impl Engine {
    /// Once it is ready, the message has been sent unless the channel is closed.
    pub(super) fn step_send(
        &self,
        place: &mut Place<'_, Self>,
        attempt: Attempt<'_>,
        message: Envelope<'_>,
    ) -> Poll<()> {
        (self.step_for_room(place, attempt, || self.try_send(message))).map(drop)
    }

    pub(crate) fn step_reserve(
        &self,
        place: &mut Place<'_, Self>,
        attempt: Attempt<'_>,
    ) -> Poll<Result<Slots<'_>, Refusal>> {
        let now = || self.senders.barge(|| self.try_reserve(1).ok());
        match (place.status() == Status::Idle).then(now).flatten() {
            Some(slot) => Poll::Ready(Ok(slot)),
            None => self.step_for_room(place, attempt, || self.try_reserve(1)),
        }
    }

    /// A waker may panic after `try_once` has succeeded, so what that takes has to be guarded.
    #[inline]
    fn step_for_room<R>(
        &self,
        place: &mut Place<'_, Self>,
        attempt: Attempt<'_>,
        mut try_once: impl FnMut() -> Result<R, Refusal>,
    ) -> Poll<Result<R, Refusal>> {
        let mut unless_full = || Some(try_once()).filter(|end| !matches!(end, Err(Refusal::Full)));
        let mut may_spin = attempt.waker().is_some() && place.status() == Status::Idle;
        // Even a queued waiter tries, as the one that was woken instead of it may be dormant.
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
    /// ready, `out` holds a message unless the channel has ended or `choice` has gone to another arm.
    #[inline(never)]
    pub(super) fn step_recv_among_many(
        &self,
        place: &mut Place<'_, Self>,
        attempt: Attempt<'_>,
        out: Envelope<'_>,
        choice: Option<Pin<&Choice>>,
    ) -> Poll<()> {
        // Without a claim, the fast path really looked at the buffer.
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
        self.guarding(own, out, || {
            self.receivers.step(place, attempt, take, sleep)
        })
    }
}
