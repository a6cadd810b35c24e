//! The engine's generic layer, which ensures that only a `T` goes into or comes out of a channel of
//! `T`.
//!
//! Each generic function here wraps its message in a [`MessageCell`] and calls a function that is
//! not generic. The fast paths among those are inlined in optimised builds, where the
//! [`SlotLayout`] is then a constant. In a debug build they are not, so that it has one copy of
//! them.
//!
//! The engine's byte copies are sound because every cell that it is given comes from this file, and
//! every generic type here is invariant in `T`.

use alloc::vec::Vec;
use core::marker::PhantomData;
use core::pin::Pin;
use core::task::{Poll, Waker, ready};

use super::buffer::SlotLayout;
use super::cell::{ErasedCell, MessageCell};
use super::rendezvous::Offer;
use super::{Engine, NoSlot, Payload, Role, Slots};
use crate::channels::mpmc::SendError;
use crate::channels::mpmc::flavor::{Flavor, Mpmc};
use crate::queue::{Attempt, Choice, Place, Waiter, has_protocol};
use crate::sys::impl_deref;
use crate::wait::{Effect, Expired, Partner, Selecting, Step, forward, impl_wait};

/// The waiter of a `send` or a `recv`.
type PinnedWaiter<'w, 'a> = Pin<&'w mut Waiter<&'a Engine, Engine>>;

/// An [`Engine`] whose messages are `T`s. It is invariant in `T`. No destructor names `T`, so a weak
/// handle may outlive what the messages borrow: the last receiver has dropped them by then.
pub(crate) struct RawChannel<T>(Engine, PhantomData<*mut T>);

// SAFETY: messages move from one thread to another, and are never shared.
unsafe impl<T: Send> Send for RawChannel<T> {}
// SAFETY: as above.
unsafe impl<T: Send> Sync for RawChannel<T> {}

impl<T> core::panic::UnwindSafe for RawChannel<T> {}
impl<T> core::panic::RefUnwindSafe for RawChannel<T> {}

// The methods that the engine shows outside `raw` move no message, so they need no type.
impl_deref!([T] RawChannel<T> => Engine, |self| &self.0);

has_protocol!([T] RawChannel<T>, 0: Engine);

impl<T> RawChannel<T> {
    pub(crate) fn new(capacity: Option<usize>) -> Self {
        // SAFETY: receivers will take the head lock.
        let engine = unsafe { Engine::new(SlotLayout::of::<T>(), capacity, false) };
        Self(engine, PhantomData)
    }

    /// # Safety
    ///
    /// No two calls that take messages from the channel ever overlap. Those are all receives,
    /// `force_send` and `close_without_receivers`.
    pub(crate) unsafe fn with_one_receiver(capacity: Option<usize>) -> Self {
        // SAFETY: the caller's promise is the one that `Engine::new` needs.
        let engine = unsafe { Engine::new(SlotLayout::of::<T>(), capacity, true) };
        Self(engine, PhantomData)
    }

    fn erase<'a>(&self, cell: &'a MessageCell<T>) -> ErasedCell<'a> {
        // SAFETY: the methods here give the result only to this channel, and queue no offer.
        unsafe { cell.erase() }
    }

    #[inline]
    pub(crate) fn try_send(&self, message: T) -> Result<(), (NoSlot, T)> {
        let cell = MessageCell::holding(message);
        match self.try_send_as(SlotLayout::of::<T>(), self.erase(&cell)) {
            Ok(()) => Ok(()),
            Err(reason) => cell.take().map_or(Ok(()), |unsent| Err((reason, unsent))),
        }
    }

    /// Returns the message that had to make way, or as the error the unsent one if the channel is
    /// closed.
    pub(crate) fn force_send(&self, message: T) -> Result<Option<T>, T> {
        let (cell, evicted) = (MessageCell::holding(message), MessageCell::empty());
        self.0.force_send(self.erase(&cell), self.erase(&evicted));
        cell.take().map_or_else(|| Ok(evicted.take()), Err)
    }

    /// `None` means that the channel has ended.
    #[inline]
    pub(crate) fn try_recv(&self) -> Poll<Option<T>> {
        let cell = MessageCell::empty();
        if try_recv(&self.0, SlotLayout::of::<T>(), self.erase(&cell)) {
            Poll::Ready(cell.take())
        } else {
            Poll::Pending
        }
    }

    /// The fast path of a stream that is not waiting.
    #[inline]
    pub(crate) fn recv_now(&self) -> Option<T> {
        let cell = MessageCell::empty();
        recv_now(&self.0, SlotLayout::of::<T>(), self.erase(&cell));
        cell.take()
    }

    /// The rest of a stream's poll. If `place` is new, [`RawChannel::recv_now`] has just failed.
    pub(crate) fn poll_recv(&self, mut place: Place<'_, Engine>, waker: &Waker) -> Poll<Option<T>> {
        let (cell, attempt) = (MessageCell::empty(), Attempt::Poll(waker));
        ready!(step_recv(&self.0, &mut place, attempt, self.erase(&cell)));
        Poll::Ready(cell.take())
    }

    /// The end of a `recv_many`: appends the `first` message, if there was one, and those behind it
    /// to `out`, `limit` at most, and counts them.
    pub(crate) fn append(&self, first: Option<T>, out: &mut Vec<T>, limit: usize) -> usize {
        /// The most messages moved under one hold of a lock.
        const BATCH: usize = 128;
        let (start, Some(first)) = (out.len(), first) else {
            return 0;
        };
        out.push(first);
        // Take only what is there now, so that a fast sender cannot keep this loop going. The offers
        // of a rendezvous are not counted in `len`, so there the bound is one batch.
        let is_counted = !self.is_rendezvous();
        let available = if is_counted { self.len() } else { BATCH };
        let end = out.len() + available.min(limit - 1);
        while out.len() < end {
            let most = (end - out.len()).min(BATCH);
            out.reserve(most);
            let spare = out.spare_capacity_mut().as_mut_ptr();
            // SAFETY: there is spare room for `most` messages.
            let count = unsafe { self.pop_batch(spare.cast(), most) };
            // SAFETY: the first `count` spare places have just been filled.
            unsafe { out.set_len(out.len() + count) };
            if count > 0 {
                self.after_batch(count);
            } else if let Poll::Ready(Some(message)) = self.try_recv() {
                // An offer, or a message that was put back: neither is in the ring.
                out.push(message);
            } else {
                break;
            }
        }
        out.len() - start
    }

    /// Runs `run` and gives `message` back. If `run` panics, the message, which has just been
    /// received, goes back to the front of the channel.
    pub(crate) fn put_back_on_panic(&self, message: T, run: impl FnOnce()) -> Option<T> {
        let cell = MessageCell::holding(message);
        self.0.put_back_on_panic(None, self.erase(&cell), run);
        cell.take()
    }

    /// Closes the channel for its last receiver, and drops the messages.
    pub(crate) fn close_without_receivers(&self) {
        self.0.close_without_receivers(|engine| {
            let cell = MessageCell::<T>::empty();
            // SAFETY: `engine` is that of this channel.
            engine.take(unsafe { cell.erase() }, None);
        });
    }
}

/// Says whether it has moved a message to `out`, or found that the channel has ended.
#[cfg_attr(not(debug_assertions), inline(always))]
fn try_recv(engine: &Engine, layout: &SlotLayout, out: ErasedCell<'_>) -> bool {
    engine.has_capacity && engine.pop_as(Some(layout), out) || engine.take_from_tail(out, None)
}

/// Takes a message from the ring, unless a starved receiver has a claim to go first.
#[cfg_attr(not(debug_assertions), inline(always))]
fn recv_now(engine: &Engine, layout: &SlotLayout, out: ErasedCell<'_>) -> bool {
    let popped = engine.receivers.barge(
        #[inline(always)]
        || engine.pop_as(Some(layout), out).then_some(()),
    );
    popped.is_some()
}

#[inline(always)]
fn step_recv(
    engine: &Engine,
    place: &mut Place<'_, Engine>,
    attempt: Attempt<'_>,
    out: ErasedCell<'_>,
) -> Poll<()> {
    if engine.has_one_receiver() {
        engine.step_recv_alone(place, attempt.waker(), out)
    } else {
        engine.step_recv_among_many(place, attempt, out, None)
    }
}

/// Reserved slots in a channel of `T`. Dropping it releases those that are left.
pub(crate) struct Reservation<'a, T>(Slots<'a>, PhantomData<&'a RawChannel<T>>);

impl<'a, T> Reservation<'a, T> {
    /// Takes over slots that the channel has already counted as reserved.
    pub(crate) fn counted(raw: &'a RawChannel<T>, count: usize) -> Self {
        Self(Slots::counted(raw, count), PhantomData)
    }

    pub(crate) fn slots(&self) -> usize {
        self.0.count
    }

    pub(crate) fn split_one(&mut self) -> Option<Self> {
        self.0.count = self.0.count.checked_sub(1)?;
        Some(Self(Slots::counted(self.0.engine, 1), PhantomData))
    }

    /// Sends into its one slot. The message comes back only if the last receiver is gone.
    #[inline]
    pub(crate) fn send(self, message: T) -> Option<T> {
        let cell = MessageCell::holding(message);
        // SAFETY: the slots are of a channel of `T`.
        self.0.send(unsafe { cell.erase() });
        cell.take()
    }
}

pin_project_lite::pin_project! {
    /// The state of a `recv`, on `channel` or `mpsc`.
    ///
    /// It holds no message. A message is taken only in the poll that returns it, so cancelling the
    /// wait cannot lose one.
    pub(crate) struct Incoming<'a, T, F = Mpmc> {
        #[pin]
        waiter: Waiter<&'a Engine, Engine>,
        channel: PhantomData<(&'a RawChannel<T>, F)>,
    }
}

impl<'a, T, F> Incoming<'a, T, F> {
    #[inline]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub(crate) fn new(raw: &'a RawChannel<T>, role: Role) -> Self {
        Self {
            waiter: Waiter::new(&raw.0, Payload::new(role)),
            channel: PhantomData,
        }
    }

    pub(crate) fn finish(self: Pin<&mut Self>) {
        self.project().waiter.finish();
    }
}

impl<T, F: Flavor> Step for Incoming<'_, T, F> {
    /// `None` means that the channel has ended.
    #[inline(always)]
    fn step(self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<Option<T>> {
        let (cell, layout) = (MessageCell::empty(), SlotLayout::of::<T>());
        // SAFETY: the waiter's channel is one of `T`.
        let out = unsafe { cell.erase() };
        if step_incoming(self.project().waiter, layout, F::IS_MPSC, attempt, out) {
            Poll::Ready(cell.take())
        } else {
            Poll::Pending
        }
    }

    /// An arm on a rendezvous makes its choice together with that of the offer which it takes.
    #[inline(always)]
    fn step_as_arm(
        self: Pin<&mut Self>,
        attempt: Attempt<'_>,
        select: Selecting<'_>,
    ) -> Poll<Option<T>> {
        if F::IS_MPSC || !select.has_paired_arm || self.waiter.protocol().has_capacity {
            return select.alone(
                #[inline(always)]
                || self.step(attempt),
            );
        }
        let (cell, waiter) = (MessageCell::empty(), self.project().waiter);
        // SAFETY: the waiter's channel is one of `T`.
        let out = unsafe { cell.erase() };
        step_incoming_as_arm(waiter, attempt, out, select.choice).map(|()| cell.take())
    }

    fn spins_on_threads(&self) -> bool {
        self.waiter.protocol().has_slack()
    }

    fn defers_wake_up(&self) -> bool {
        !self.waiter.protocol().serves_senders_in_order()
    }

    forward!(is_done, refusals, withdraw => waiter);
}

impl_wait!(['a, T, F: Flavor] Incoming<'a, T, F> => Option<T>);

/// Says whether the wait is over.
#[cfg_attr(not(debug_assertions), inline(always))]
fn step_incoming(
    mut waiter: PinnedWaiter<'_, '_>,
    layout: &SlotLayout,
    is_mpsc: bool,
    attempt: Attempt<'_>,
    out: ErasedCell<'_>,
) -> bool {
    let now = waiter.as_mut().try_fast_path(
        #[inline(always)]
        |engine, _| {
            let has_received = if is_mpsc {
                // The test always passes. It lets the compiler drop the head lock from `pop_as`.
                engine.has_one_receiver() && engine.pop_as(Some(layout), out)
            } else {
                recv_now(engine, layout, out)
            };
            has_received.then_some(())
        },
    );
    now.is_some() || recv_slow(waiter, attempt, out)
}

#[inline(never)]
fn recv_slow(mut waiter: PinnedWaiter<'_, '_>, attempt: Attempt<'_>, out: ErasedCell<'_>) -> bool {
    let (engine, mut place) = waiter.as_mut().parts();
    let is_over = step_recv(engine, &mut place, attempt, out).is_ready();
    if is_over {
        waiter.finish();
    }
    is_over
}

fn step_incoming_as_arm(
    mut waiter: PinnedWaiter<'_, '_>,
    attempt: Attempt<'_>,
    out: ErasedCell<'_>,
    choice: Pin<&Choice>,
) -> Poll<()> {
    let (engine, mut place) = waiter.as_mut().parts();
    ready!(engine.step_recv_among_many(&mut place, attempt, out, Some(choice)));
    // The end of the channel completes an arm only if no other has been chosen.
    if !out.has_message() && !choice.make() {
        return Poll::Pending;
    }
    waiter.finish();
    Poll::Ready(())
}

pin_project_lite::pin_project! {
    /// The state of a `send`, on `channel` or `mpsc`.
    pub(crate) struct Outgoing<'a, T, F = Mpmc> {
        // Declared first and so dropped first, which takes an offer out of the queue before its
        // cell goes.
        #[pin]
        waiter: Waiter<&'a Engine, Engine>,
        // The cell is empty once the message has been sent, even if a waker's panic unwound that
        // step.
        #[pin]
        cell: MessageCell<T>,
        channel: PhantomData<(&'a RawChannel<T>, F)>,
    }
}

impl<'a, T, F> Outgoing<'a, T, F> {
    /// `role` is `Sender` on a `channel`, and `InOrder` on `mpsc`.
    #[inline]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub(crate) fn new(raw: &'a RawChannel<T>, role: Role, message: T) -> Self {
        Self {
            waiter: Waiter::new(&raw.0, Payload::new(role)),
            cell: MessageCell::holding(message),
            channel: PhantomData,
        }
    }

    #[inline]
    fn erase(self: Pin<&mut Self>) -> ErasedSend<'_, 'a> {
        let this = self.project();
        // SAFETY: the waiter's channel is one of `T`, and `ErasedSend` leaves an offer's cell alone.
        let message = unsafe { this.cell.into_ref().get_ref().erase() };
        let waiter = this.waiter;
        ErasedSend { waiter, message }
    }

    /// Ends the wait, and returns the message in an error unless that has been sent.
    #[cold]
    fn finish(self: Pin<&mut Self>) -> Result<(), SendError<T>> {
        let this = self.project();
        // An offer leaves the queue here, after which no receiver can touch the cell.
        this.waiter.finish();
        this.cell.take().map(SendError).map_or(Ok(()), Err)
    }
}

impl<T, F: Flavor> Step<T> for Outgoing<'_, T, F> {
    const EFFECT: Effect = if F::IS_MPSC {
        Effect::Own
    } else {
        Effect::Paired
    };

    #[inline(always)]
    fn step(mut self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<Self::Output> {
        let layout = SlotLayout::of::<T>();
        if self.as_mut().erase().send_now(layout, F::IS_MPSC) {
            Poll::Ready(Ok(()))
        } else if self.as_mut().erase().step(attempt, F::IS_MPSC) {
            Poll::Ready(self.finish())
        } else {
            Poll::Pending
        }
    }

    #[inline(always)]
    fn step_as_arm(
        mut self: Pin<&mut Self>,
        attempt: Attempt<'_>,
        select: Selecting<'_>,
    ) -> Poll<Self::Output> {
        if F::IS_MPSC || !self.waiter.protocol().is_rendezvous() {
            select.alone(
                #[inline(always)]
                || self.step(attempt),
            )
        } else if self.as_mut().erase().offer_as_arm(attempt, select) {
            Poll::Ready(self.finish())
        } else {
            Poll::Pending
        }
    }

    fn sleeping_partner(&self) -> Option<Partner> {
        (!F::IS_MPSC).then(|| self.waiter.protocol().sleeping_receiver())?
    }

    fn spins_on_threads(&self) -> bool {
        !F::IS_MPSC && self.waiter.protocol().has_slack()
    }

    fn defers_wake_up(&self) -> bool {
        !F::IS_MPSC
    }

    fn take_place(self: Pin<&mut Self>, waker: &Waker) {
        self.erase().take_place(waker);
    }

    fn withdraw(self: Pin<&mut Self>) -> Result<Self::Output, Expired<T>> {
        // A receiver can still take an offer until it has been withdrawn.
        self.finish().map(Ok).map_err(|unsent| Expired(unsent.0))
    }

    forward!(is_done, refusals => waiter);
}

impl_wait!(['a, T, F: Flavor] Outgoing<'a, T, F> => Result<(), SendError<T>>, T);

/// An [`Outgoing`] without its type. On a rendezvous it never touches the message, which a receiver
/// may be taking.
struct ErasedSend<'w, 'a> {
    waiter: PinnedWaiter<'w, 'a>,
    message: ErasedCell<'w>,
}

impl ErasedSend<'_, '_> {
    /// The fast path: sends and ends the wait, if that needs no waiting.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn send_now(self, layout: &SlotLayout, is_mpsc: bool) -> bool {
        let sent = self.waiter.try_fast_path(
            #[inline(always)]
            |engine, _| {
                // Behind a sleeping sender of `mpsc` the try would fail, after taking the lock that
                // the receiver needs for each message.
                if is_mpsc && !engine.is_room_wanted() {
                    return engine.try_send_as(layout, self.message).ok();
                }
                // A rendezvous's `send` has to wait until a receiver has taken the message.
                if is_mpsc || engine.is_rendezvous() {
                    return None;
                }
                engine.senders.barge(
                    #[inline(always)]
                    || engine.try_send_as(layout, self.message).ok(),
                )
            },
        );
        sent.is_some()
    }

    fn offer(&self) -> Offer {
        // SAFETY: the cell is pinned beside the waiter, which is dropped first. On a rendezvous only
        // `Outgoing::finish` touches the cell, after the waiter has left the queue.
        unsafe { Offer::new(self.message) }
    }

    /// The rest of a step, once [`Self::send_now`] has failed. Says whether the wait is over, so
    /// that [`Outgoing::finish`] has to follow.
    #[cold]
    fn step(self, attempt: Attempt<'_>, is_mpsc: bool) -> bool {
        let (offer, message) = (self.offer(), self.message);
        let (engine, mut place) = self.waiter.parts();
        if engine.is_rendezvous() {
            engine.step_offer(&mut place, attempt.waker(), offer)
        } else if !message.has_message() {
            // An earlier poll sent the message, and then unwound because a waker panicked.
            true
        } else if is_mpsc {
            engine.step_send_in_order(&mut place, attempt.waker(), message)
        } else {
            let send = || engine.try_send(message);
            engine.step_for_room(&mut place, attempt, send).is_ready()
        }
    }

    /// [`ErasedSend::step`] for an offer that is an arm of a select.
    fn offer_as_arm(self, attempt: Attempt<'_>, select: Selecting<'_>) -> bool {
        let offer = self.offer();
        let (engine, mut place) = self.waiter.parts();
        assert!(engine.is_rendezvous());
        engine.step_offer_as_arm(&mut place, attempt.waker(), offer, select)
    }

    /// Only offers and `mpsc`'s senders are served in order, and so have a place to secure.
    fn take_place(self, waker: &Waker) {
        let (offer, message) = (self.offer(), self.message);
        let (engine, mut place) = self.waiter.parts();
        if engine.is_rendezvous() {
            engine.offer(&mut place, Some(waker), offer, None);
        } else if engine.has_one_receiver() && message.has_message() {
            engine.take_place_in_order(&mut place, waker);
        }
    }
}
