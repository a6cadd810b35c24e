//! The engine's generic face. It sees to it that only a `T` goes into or comes out of a channel of `T`.
//!
//! Each generic function here wraps its message in a [`Parcel`] and calls one that is not generic.
//! The fast paths among those are inlined in optimised builds, where the message's [`Shape`] is
//! then a constant. In a debug build they are not, so that it has one copy of them.

use alloc::vec::Vec;
use core::marker::PhantomData;
use core::ops::Deref;
use core::pin::Pin;
use core::task::{Poll, Waker, ready};

use super::buffer::Shape;
use super::parcel::{Envelope, Parcel};
use super::rendezvous::Offer;
use super::{Engine, Refusal, Role, Slots, Ticket, Wait};
use crate::queue::{Attempt, Choice, HasProtocol, Place, Waiter};
use crate::wait::{Partner, Selecting, forward};

/// An [`Engine`] whose messages are `T`s. It is invariant in `T`, and has no destructor that names
/// it, so a weak handle may outlive what the messages borrow.
pub(crate) struct RawChannel<T>(Engine, PhantomData<*mut T>);

// SAFETY: messages move from one thread to another, and are never shared.
unsafe impl<T: Send> Send for RawChannel<T> {}
// SAFETY: as above.
unsafe impl<T: Send> Sync for RawChannel<T> {}

impl<T> core::panic::UnwindSafe for RawChannel<T> {}
impl<T> core::panic::RefUnwindSafe for RawChannel<T> {}

/// The engine's own methods move no message.
impl<T> Deref for RawChannel<T> {
    type Target = Engine;

    #[inline]
    fn deref(&self) -> &Engine {
        &self.0
    }
}

impl<T> HasProtocol<Engine> for RawChannel<T> {
    #[inline]
    fn protocol(&self) -> &Engine {
        &self.0
    }
}

impl<T> RawChannel<T> {
    #[inline]
    pub(crate) fn new(capacity: Option<usize>) -> Self {
        Self(
            // SAFETY: receivers will take the head lock.
            unsafe { Engine::new(Shape::of::<T>(), capacity, false) },
            PhantomData,
        )
    }

    /// # Safety
    ///
    /// No two calls that take messages from the channel ever overlap. Those are all receives,
    /// `force_send` and `close_without_receivers`.
    #[inline]
    pub(crate) unsafe fn with_one_receiver(capacity: Option<usize>) -> Self {
        Self(
            // SAFETY: the contract.
            unsafe { Engine::new(Shape::of::<T>(), capacity, true) },
            PhantomData,
        )
    }

    #[inline]
    fn open<'a>(&self, parcel: &'a Parcel<T>) -> Envelope<'a> {
        // SAFETY: the methods here give it only to this channel, and queue no offer.
        unsafe { parcel.envelope() }
    }

    #[inline]
    pub(crate) fn try_send(&self, message: T) -> Result<(), (Refusal, T)> {
        let parcel = Parcel::holding(message);
        match try_send(&self.0, Shape::of::<T>(), self.open(&parcel)) {
            Ok(()) => Ok(()),
            Err(refusal) => parcel
                .take()
                .map_or(Ok(()), |unsent| Err((refusal, unsent))),
        }
    }

    /// Gives the message that had to make way, or as the error the unsent one if the channel is closed.
    pub(crate) fn force_send(&self, message: T) -> Result<Option<T>, T> {
        let (parcel, evicted) = (Parcel::holding(message), Parcel::empty());
        let _ = (self.0).force_send(self.open(&parcel), self.open(&evicted));
        parcel.take().map_or_else(|| Ok(evicted.take()), Err)
    }

    /// `None` means that the channel has ended.
    #[inline]
    pub(crate) fn try_recv(&self) -> Poll<Option<T>> {
        let parcel = Parcel::empty();
        if try_recv(&self.0, Shape::of::<T>(), self.open(&parcel)) {
            Poll::Ready(parcel.take())
        } else {
            Poll::Pending
        }
    }

    /// The fast path of a stream that is not waiting.
    #[inline]
    pub(crate) fn recv_now(&self) -> Option<T> {
        let parcel = Parcel::empty();
        recv_now(&self.0, Shape::of::<T>(), self.open(&parcel));
        parcel.take()
    }

    /// The rest of a stream's poll. If `place` is new, [`RawChannel::recv_now`] has just failed.
    pub(crate) fn poll_recv(
        &self,
        place: &mut Place<'_, Engine>,
        waker: &Waker,
    ) -> Poll<Option<T>> {
        let parcel = Parcel::empty();
        ready!(step_recv(
            &self.0,
            place,
            Attempt::Poll(waker),
            self.open(&parcel)
        ));
        Poll::Ready(parcel.take())
    }

    /// Appends up to `limit` messages to `out`, and counts them. It takes only what is there now,
    /// so that a fast sender cannot keep it going.
    pub(crate) fn take_many(&self, out: &mut Vec<T>, limit: usize) -> usize {
        /// The most messages moved under one hold of a lock.
        const BATCH: usize = 128;
        let available = if self.is_rendezvous() {
            BATCH
        } else {
            self.len()
        };
        let (start, end) = (out.len(), out.len() + limit.min(available));
        while out.len() < end {
            let most = (end - out.len()).min(BATCH);
            out.reserve(most);
            // SAFETY: there is spare room for `most`, of which the first `count` are then filled.
            let count = unsafe {
                let count = self.pop_batch(out.spare_capacity_mut().as_mut_ptr().cast(), most);
                out.set_len(out.len() + count);
                count
            };
            if count > 0 {
                self.after_batch(count);
            } else if let Poll::Ready(Some(message)) = self.try_recv() {
                out.push(message);
            } else {
                break;
            }
        }
        out.len() - start
    }

    /// Runs `run` and gives `message` back. If `run` panics, the message, which has just been
    /// received, goes back to the front of the channel.
    pub(crate) fn guarding(&self, message: T, run: impl FnOnce()) -> Option<T> {
        let parcel = Parcel::holding(message);
        self.0.guarding(None, self.open(&parcel), run);
        parcel.take()
    }

    /// Closes the channel for its last receiver, and drops the messages.
    #[inline]
    pub(crate) fn close_without_receivers(&self) {
        self.0.close_without_receivers(|engine| {
            let parcel = Parcel::<T>::empty();
            // SAFETY: `engine` is that of this channel.
            engine.take(unsafe { parcel.envelope() }, None);
        });
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn try_send(engine: &Engine, shape: &Shape, message: Envelope<'_>) -> Result<(), Refusal> {
    engine.try_send_as(shape, message)
}

#[cfg_attr(not(debug_assertions), inline(always))]
fn try_recv(engine: &Engine, shape: &Shape, out: Envelope<'_>) -> bool {
    engine.has_capacity && engine.pop_as(Some(shape), out) || engine.take_from_tail(out, None)
}

/// Takes a message from the buffer, unless other receivers have a claim to it.
#[cfg_attr(not(debug_assertions), inline(always))]
fn recv_now(engine: &Engine, shape: &Shape, out: Envelope<'_>) -> bool {
    let popped = engine.receivers.barge(
        #[inline(always)]
        || engine.pop_as(Some(shape), out).then_some(()),
    );
    popped.is_some()
}

#[inline(always)]
fn step_recv(
    engine: &Engine,
    place: &mut Place<'_, Engine>,
    attempt: Attempt<'_>,
    out: Envelope<'_>,
) -> Poll<()> {
    if engine.has_one_receiver() {
        engine.step_recv_alone(place, attempt.waker(), out)
    } else {
        engine.step_recv_among_many(place, attempt, out, None)
    }
}

/// Slots that a channel of `T` has set aside. Dropping it frees those that are left.
pub(crate) struct Reservation<'a, T>(Slots<'a>, PhantomData<&'a RawChannel<T>>);

impl<'a, T> Reservation<'a, T> {
    /// Takes over slots that the channel has already counted.
    #[inline]
    pub(crate) fn counted(raw: &'a RawChannel<T>, count: usize) -> Self {
        Self(Slots { engine: raw, count }, PhantomData)
    }

    /// Takes over `slots`, which `raw` has just given out.
    #[inline]
    pub(crate) fn of(raw: &'a RawChannel<T>, slots: Slots<'_>) -> Self {
        let count = slots.count;
        slots.detach();
        Self::counted(raw, count)
    }

    pub(crate) fn slots(&self) -> usize {
        self.0.count
    }

    pub(crate) fn split_one(&mut self) -> Option<Self> {
        self.0.count = self.0.count.checked_sub(1)?;
        let engine = self.0.engine;
        Some(Self(Slots { engine, count: 1 }, PhantomData))
    }

    /// Sends into its one slot. The message comes back only if the last receiver is gone.
    #[inline]
    pub(crate) fn send(self, message: T) -> Option<T> {
        let parcel = Parcel::holding(message);
        // SAFETY: the slots are of a channel of `T`.
        self.0.send(unsafe { parcel.envelope() });
        parcel.take()
    }
}

pin_project_lite::pin_project! {
    /// The state of a `recv`.
    pub(crate) struct Incoming<'a, T> {
        #[pin]
        waiter: Waiter<&'a Engine, Engine>,
        channel: PhantomData<&'a RawChannel<T>>,
    }
}

impl<'a, T> Incoming<'a, T> {
    #[inline]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub(crate) fn new(raw: &'a RawChannel<T>, role: Role) -> Self {
        Self {
            waiter: Waiter::new(&raw.0, Ticket::new(role)),
            channel: PhantomData,
        }
    }

    pub(crate) fn has_slack(&self) -> bool {
        self.waiter.protocol().has_slack()
    }

    /// `None` means that the channel has ended. `is_mpsc` spares its fast path the tests that only a
    /// `channel` needs.
    #[inline(always)]
    pub(crate) fn step(
        self: Pin<&mut Self>,
        attempt: Attempt<'_>,
        is_mpsc: bool,
    ) -> Poll<Option<T>> {
        let parcel = Parcel::empty();
        // SAFETY: the waiter's channel is one of `T`.
        let out = unsafe { parcel.envelope() };
        if step_incoming(
            self.project().waiter,
            Shape::of::<T>(),
            is_mpsc,
            attempt,
            out,
        ) {
            Poll::Ready(parcel.take())
        } else {
            Poll::Pending
        }
    }

    /// An arm on a rendezvous makes its choice together with that of the offer which it takes.
    #[inline(always)]
    pub(crate) fn step_as_arm(
        self: Pin<&mut Self>,
        attempt: Attempt<'_>,
        select: Selecting<'_>,
    ) -> Poll<Option<T>> {
        if !select.has_paired_arm || self.waiter.protocol().has_capacity {
            return select.alone(
                #[inline(always)]
                || self.step(attempt, false),
            );
        }
        let parcel = Parcel::empty();
        // SAFETY: as in `step`.
        let out = unsafe { parcel.envelope() };
        if step_incoming_as_arm(self.project().waiter, attempt, out, select.choice) {
            Poll::Ready(parcel.take())
        } else {
            Poll::Pending
        }
    }

    #[inline]
    pub(crate) fn finish(self: Pin<&mut Self>) {
        self.project().waiter.finish();
    }

    forward!(pub(crate) is_done, refusals => waiter);
}

/// Says whether the wait is over.
#[cfg_attr(not(debug_assertions), inline(always))]
fn step_incoming(
    mut waiter: Wait<'_, '_>,
    shape: &Shape,
    is_mpsc: bool,
    attempt: Attempt<'_>,
    out: Envelope<'_>,
) -> bool {
    let now = waiter.as_mut().try_fast_path(
        #[inline(always)]
        |engine, _| {
            let has_received = if is_mpsc {
                engine.has_one_receiver() && engine.pop_as(Some(shape), out)
            } else {
                recv_now(engine, shape, out)
            };
            has_received.then_some(())
        },
    );
    now.is_some() || step_incoming_slow(waiter, attempt, out)
}

#[inline(never)]
fn step_incoming_slow(mut waiter: Wait<'_, '_>, attempt: Attempt<'_>, out: Envelope<'_>) -> bool {
    let (engine, mut place) = waiter.as_mut().parts();
    let is_over = step_recv(engine, &mut place, attempt, out).is_ready();
    if is_over {
        waiter.finish();
    }
    is_over
}

fn step_incoming_as_arm(
    mut waiter: Wait<'_, '_>,
    attempt: Attempt<'_>,
    out: Envelope<'_>,
    choice: Pin<&Choice>,
) -> bool {
    let (engine, mut place) = waiter.as_mut().parts();
    // The end of the channel completes an arm only if no other has been chosen.
    let is_over = (engine.step_recv_among_many(&mut place, attempt, out, Some(choice))).is_ready()
        && (out.is_full() || choice.make());
    if is_over {
        waiter.finish();
    }
    is_over
}

pin_project_lite::pin_project! {
    /// The state of a `send`.
    pub(crate) struct Outgoing<'a, T> {
        // Dropped first, which takes an offer out of the queue.
        #[pin]
        waiter: Waiter<&'a Engine, Engine>,
        // It is empty once the message has been sent, even if a waker then unwound that step.
        #[pin]
        parcel: Parcel<T>,
        channel: PhantomData<&'a RawChannel<T>>,
    }
}

impl<'a, T> Outgoing<'a, T> {
    /// `role` is `Sender` on a `channel`, and `InOrder` on `mpsc`.
    #[inline]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub(crate) fn new(raw: &'a RawChannel<T>, role: Role, message: T) -> Self {
        Self {
            waiter: Waiter::new(&raw.0, Ticket::new(role)),
            parcel: Parcel::holding(message),
            channel: PhantomData,
        }
    }

    pub(crate) fn has_slack(&self) -> bool {
        self.waiter.protocol().has_slack()
    }

    #[inline]
    pub(crate) fn is_offer(&self) -> bool {
        self.waiter.protocol().is_rendezvous()
    }

    /// On a rendezvous, the receiver that an offer would wake.
    #[inline]
    pub(crate) fn sleeping_receiver(&self) -> Option<Partner> {
        self.waiter.protocol().sleeping_receiver()
    }

    #[inline]
    fn parts(self: Pin<&mut Self>) -> Sending<'_, 'a> {
        let this = self.project();
        // SAFETY: the waiter's channel is one of `T`, and `Sending` leaves an offer's parcel alone.
        let message = unsafe { this.parcel.into_ref().get_ref().envelope() };
        let waiter = this.waiter;
        Sending { waiter, message }
    }

    /// The fast path: sends and ends the wait, if that needs no waiting. `is_mpsc` spares it the
    /// tests that only a `channel` needs.
    #[inline(always)]
    pub(crate) fn send_now(self: Pin<&mut Self>, is_mpsc: bool) -> bool {
        self.parts().send_now(Shape::of::<T>(), is_mpsc)
    }

    /// The rest of a step. Says whether the wait is over, so that [`Outgoing::finish`] has to follow.
    #[inline]
    pub(crate) fn step(self: Pin<&mut Self>, attempt: Attempt<'_>, is_mpsc: bool) -> bool {
        self.parts().step(attempt, is_mpsc)
    }

    /// [`Outgoing::step`] for an offer that is an arm of a select.
    #[inline]
    pub(crate) fn offer_as_arm(
        self: Pin<&mut Self>,
        attempt: Attempt<'_>,
        select: Selecting<'_>,
    ) -> bool {
        self.parts().offer_as_arm(attempt, select)
    }

    #[inline]
    pub(crate) fn take_place(self: Pin<&mut Self>, waker: &Waker) {
        self.parts().take_place(waker);
    }

    /// Ends the wait, and returns the message unless that has been sent.
    #[inline]
    pub(crate) fn finish(self: Pin<&mut Self>) -> Option<T> {
        let this = self.project();
        // An offer leaves the queue here, by its lock or by reading its signal with `Acquire`.
        this.waiter.finish();
        this.parcel.take()
    }

    forward!(pub(crate) is_done, refusals => waiter);
}

/// An [`Outgoing`] without its type. On a rendezvous it never touches the message.
struct Sending<'w, 'a> {
    waiter: Wait<'w, 'a>,
    message: Envelope<'w>,
}

impl Sending<'_, '_> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn send_now(self, shape: &Shape, is_mpsc: bool) -> bool {
        let sent = self.waiter.try_fast_path(
            #[inline(always)]
            |engine, _| {
                if is_mpsc {
                    return engine.try_send_as(shape, self.message).ok();
                }
                if engine.is_rendezvous() {
                    return None;
                }
                engine.senders.barge(
                    #[inline(always)]
                    || engine.try_send_as(shape, self.message).ok(),
                )
            },
        );
        sent.is_some()
    }

    fn offer(&self) -> Offer {
        // SAFETY: the parcel is pinned beside the waiter, which is dropped first, and on a rendezvous
        // only `Outgoing::finish` touches it, after the waiter has left.
        unsafe { Offer::new(self.message) }
    }

    #[cold]
    fn step(self, attempt: Attempt<'_>, is_mpsc: bool) -> bool {
        let (offer, message) = (self.offer(), self.message);
        let (engine, mut place) = self.waiter.parts();
        if engine.is_rendezvous() {
            return engine.step_offer(&mut place, attempt.waker(), offer);
        }
        let poll = if !message.is_full() {
            Poll::Ready(())
        } else if is_mpsc {
            engine.step_send_in_order(&mut place, attempt.waker(), message)
        } else {
            engine.step_send(&mut place, attempt, message)
        };
        poll.is_ready()
    }

    fn offer_as_arm(self, attempt: Attempt<'_>, select: Selecting<'_>) -> bool {
        let offer = self.offer();
        let (engine, mut place) = self.waiter.parts();
        assert!(engine.is_rendezvous());
        engine.step_offer_as_arm(&mut place, attempt.waker(), offer, select)
    }

    fn take_place(self, waker: &Waker) {
        let (offer, message) = (self.offer(), self.message);
        let (engine, mut place) = self.waiter.parts();
        if engine.is_rendezvous() {
            engine.offer(&mut place, Some(waker), offer, None);
        } else if engine.has_one_receiver() && message.is_full() {
            engine.take_place_in_order(&mut place, waker);
        }
    }
}
