//! A message that waits in its sender's future.
//!
//! On a rendezvous that wait is an *offer*: it queues with a pointer to the message, and a receiver
//! takes the message from there. A ticket holds only the pointer, so that a receiver's future has no
//! room for a message.

use core::pin::Pin;
use core::ptr::NonNull;
use core::task::{Poll, Waker};

use super::{
    OFFERS, RECEIVERS, RawChannel, Role, STREAMS, Section, Ticket, announce_message,
    announce_to_others,
};
use crate::queue::{Attempt, Ballot, Choice, Signal, Status, Verdict, Waiter};
use crate::sys::UnsafeCell;
use crate::sys::atomic::Ordering::Relaxed;
use crate::sys::coop::Refusals;
use crate::wait::{Partner, Pass, Selecting};

/// Points at the message of an [`Outgoing`] whose waiter is queued as an offer.
pub(super) struct Offer<T>(Option<NonNull<UnsafeCell<Option<T>>>>);

// SAFETY: the message is only ever moved out through the pointer.
unsafe impl<T: Send> Send for Offer<T> {}

impl<T> Offer<T> {
    pub(super) const NONE: Self = Self(None);
}

pin_project_lite::pin_project! {
    /// The state of a `send`.
    pub(crate) struct Outgoing<'a, T> {
        // Dropped first, which takes an offer out of the queue.
        #[pin]
        waiter: Waiter<&'a RawChannel<T>, RawChannel<T>>,
        // It belongs to the holder of the tail lock while the waiter is linked as an offer.
        #[pin]
        message: Message<T>,
    }
}

struct Message<T>(UnsafeCell<Option<T>>, core::marker::PhantomPinned);

// SAFETY: a shared reference to an `Outgoing` does not reach its message.
unsafe impl<T> Sync for Message<T> {}

impl<T> core::panic::UnwindSafe for Message<T> {}
impl<T> core::panic::RefUnwindSafe for Message<T> {}

impl<'a, T> Outgoing<'a, T> {
    #[inline]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub(crate) fn new(raw: &'a RawChannel<T>, message: T) -> Self {
        Self {
            waiter: Waiter::new(raw, Ticket::new(Role::Sender)),
            message: Message(UnsafeCell::new(Some(message)), core::marker::PhantomPinned),
        }
    }

    #[inline]
    pub(crate) fn is_done(&self) -> bool {
        self.waiter.is_done()
    }

    #[inline]
    pub(crate) fn refusals(&self) -> Option<&Refusals> {
        self.waiter.refusals()
    }

    #[inline]
    pub(crate) fn is_roomy(&self) -> bool {
        self.waiter.protocol().is_roomy()
    }

    /// The fast path: sends and ends the wait, if that needs no waiting.
    #[inline(always)]
    pub(crate) fn send_now(self: Pin<&mut Self>) -> bool {
        let this = self.project();
        let cell = &this.message.into_ref().get_ref().0;
        let send = |raw: &RawChannel<T>, _: &mut _| {
            // SAFETY: the waiter is new.
            let message = unsafe { &mut *cell.get() };
            raw.send_now(message)
        };
        this.waiter.shortcut(send).is_some()
    }

    /// Says whether the wait is over: the message has been sent, or the channel is closed.
    pub(crate) fn step(mut self: Pin<&mut Self>, attempt: Attempt<'_>) -> bool {
        let waker = attempt.waker();
        let raw = *self.waiter.handle();
        if raw.is_rendezvous() {
            let is_new = waker.is_some() && self.as_mut().project().waiter.parts().1.is_new();
            return self.as_mut().offer(waker, None)
                || is_new
                    && raw
                        .spin(&raw.senders, || {
                            self.as_mut().offer(None, None).then_some(())
                        })
                        .is_some();
        }
        let this = self.project();
        let (raw, mut place) = this.waiter.parts();
        // SAFETY: only a rendezvous has offers.
        let message = unsafe { &mut *this.message.into_ref().get_ref().0.get() };
        // It is gone if an earlier step sent it, and was then unwound by a receiver's waker.
        message.is_none() || raw.step_send(&mut place, attempt, message) != Poll::Pending
    }

    #[inline]
    pub(crate) fn is_offer(&self) -> bool {
        self.waiter.protocol().is_rendezvous()
    }

    /// On a rendezvous, the receiver that an offer would wake.
    pub(crate) fn sleeping_receiver(&self) -> Option<Partner> {
        let raw = Some(self.waiter.protocol()).filter(|raw| raw.is_rendezvous())?;
        raw.queue.lock(|queue| {
            [RECEIVERS, STREAMS].into_iter().find_map(|lane| {
                let receiver = queue.front(lane)?;
                Some(Partner {
                    patience: receiver.history.patience(),
                    select: receiver.ballot.as_ref().map(Ballot::rank),
                })
            })
        })
    }

    /// [`Outgoing::step`] for an offer that is an arm of a select.
    pub(crate) fn offer_as_arm(
        mut self: Pin<&mut Self>,
        waker: Option<&Waker>,
        select: Selecting<'_>,
    ) -> bool {
        let is_over = self.as_mut().offer(waker, Some(select.choice));
        let (raw, place) = self.project().waiter.parts();
        if select.pass == Pass::Wake && place.status() == Status::Queued {
            raw.queue
                .lock(|queue| announce_to_others(queue, &select.choice));
        }
        // A receiver that took the message has made the choice. A close has not.
        is_over && (place.status() == Status::Woken(Signal::Granted) || select.choice.make())
    }

    /// On a rendezvous, queues as an offer. Says whether the wait is over.
    pub(crate) fn offer(
        self: Pin<&mut Self>,
        waker: Option<&Waker>,
        choice: Option<Pin<&Choice>>,
    ) -> bool {
        let this = self.project();
        let offer = Offer(Some(NonNull::from(&this.message.into_ref().get_ref().0)));
        let (raw, mut place) = this.waiter.parts();
        match (place.poll(waker), waker) {
            _ if !raw.is_rendezvous() => false,
            (Status::Queued, _) => false,
            (Status::Woken(_), _) => true,
            (Status::Idle, None) => raw.is_closed(),
            (Status::Idle, Some(waker)) => place.lock_to_join(waker, |seat| {
                let is_closed = raw.is_closed();
                if !is_closed {
                    (seat.payload().role, seat.payload().offer) = (Role::Offer, offer);
                    seat.payload().ballot = choice.map(Choice::ballot);
                    seat.join(OFFERS);
                    raw.is_unusual.store(true, Relaxed);
                    match choice {
                        Some(own) => announce_to_others(seat, &own),
                        None => announce_message(seat),
                    }
                }
                is_closed
            }),
        }
    }

    /// Ends the wait, and returns the message unless that has been sent.
    #[inline]
    pub(crate) fn finish(self: Pin<&mut Self>) -> Option<T> {
        let this = self.project();
        this.waiter.finish();
        // SAFETY: the waiter has left the queue, by its lock or by reading its signal with `Acquire`.
        unsafe { (*this.message.into_ref().get_ref().0.get()).take() }
    }
}

impl<T> RawChannel<T> {
    /// Takes the first offer that can pair with a receiver whose choice is `own`.
    pub(super) fn take_offer(
        &self,
        queue: &mut Section<'_, T>,
        out: &mut Option<T>,
        own: Option<&Choice>,
    ) {
        queue.scan(OFFERS, |_, ticket| match ticket.offer.0 {
            _ if out.is_some() => Verdict::Stop,
            Some(cell) if Choice::pair(own, ticket.ballot.as_ref()) => {
                // SAFETY: the waiter is queued, so its pinned message is alive, and the lock holder's.
                *out = unsafe { (*cell.as_ref().get()).take() };
                Verdict::Wake(Signal::Granted)
            }
            _ => Verdict::Skip,
        });
    }
}

/// Whether `test` holds for any offer.
#[inline]
pub(super) fn any_offer<T>(queue: &mut Section<'_, T>, test: impl Fn(&Ticket<T>) -> bool) -> bool {
    let mut is_found = false;
    queue.scan(OFFERS, |_, ticket| {
        is_found = test(ticket);
        if is_found {
            Verdict::Stop
        } else {
            Verdict::Skip
        }
    });
    is_found
}
