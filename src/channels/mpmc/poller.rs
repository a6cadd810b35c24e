//! Waiting in `poll_` methods, which have no pinned future to keep a waiter in: streams and sinks.

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::mem::take;
use core::pin::Pin;
use core::task::{Context, Poll, ready};

use futures_sink::Sink;

use super::raw::{Engine, Payload, Reservation, Role, Slots};
use super::shared::Shared;
use super::{Permit, Sender, TrySendError};
use crate::diagnostics::{Origin, Scope};
use crate::queue::{Attempt, Place, Status, Waiter};
use crate::sys::coop::Refusals;
use crate::sys::{ShortMutex, impl_debug};
use crate::wait::budgeted;

type Owning<T> = Waiter<Arc<Shared<T>>, Engine>;

/// A waiter on the heap, made at its first use and then reused.
pub(crate) struct Poller<T>(Option<Pin<Box<Owning<T>>>>);

impl<T> Poller<T> {
    pub(crate) const NONE: Self = Self(None);

    #[inline]
    pub(crate) fn place(&mut self, shared: &Arc<Shared<T>>, role: Role) -> Place<'_, Engine> {
        let new = || Box::pin(Waiter::new(shared.clone(), Payload::new(role)));
        self.0.get_or_insert_with(new).as_mut().parts().1
    }

    #[inline]
    pub(crate) fn is_idle(&mut self) -> bool {
        (self.0.as_mut()).is_none_or(|waiter| waiter.as_mut().parts().1.status() == Status::Idle)
    }

    /// Stops waiting, as the drop of a future would.
    #[inline]
    pub(crate) fn withdraw(&mut self) {
        if let Some(waiter) = &mut self.0 {
            waiter.as_mut().withdraw();
        }
    }
}

/// The state behind `SendSink` and `PollSender`.
///
/// `poll_ready` reserves a slot, and promises that `start_send` will take a message. A flush in
/// between frees the slot, so that a flushed sink holds nothing, but the promise stands. If the
/// channel is then full, the message is kept in `unsent` until a later poll has found a slot for
/// it.
pub(crate) struct PollingSender<T> {
    // Dropped first, so that the last sender's close does not wake this very waiter.
    waiter: Poller<T>,
    pub(crate) sender: Sender<T>,
    role: Role,
    origin: Origin,
    refusals: Refusals,
    pub(crate) has_slot: bool,
    /// Whether `start_send` has to take a message.
    pub(crate) is_ready: bool,
    /// The mutex and the box keep the sender `Sync` and `Unpin`, whatever the message is.
    unsent: Option<Box<ShortMutex<Option<T>>>>,
}

impl<T> PollingSender<T> {
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub(crate) fn new(sender: Sender<T>, role: Role) -> Self {
        Self {
            waiter: Poller::NONE,
            sender,
            role,
            origin: Origin::here(),
            refusals: Refusals::new(),
            has_slot: false,
            is_ready: false,
            unsent: None,
        }
    }

    /// Waits for a slot, and says whether it got one. If not, the channel is closed.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub(crate) fn poll_ready(
        &mut self,
        cx: &mut Context<'_>,
    ) -> Poll<Result<bool, TrySendError<T>>> {
        ready!(self.poll_unsent(cx))?;
        ready!(self.poll_slot(cx));
        self.is_ready = true;
        Poll::Ready(Ok(self.has_slot))
    }

    pub(crate) fn start_send(&mut self, message: T) -> Result<(), TrySendError<T>> {
        if self.unsent.is_some() {
            return Err(TrySendError::Full(message));
        }
        match (take(&mut self.is_ready), self.send(message)) {
            (true, Err(TrySendError::Full(message))) => {
                self.unsent = Some(Box::new(ShortMutex::new(Some(message))));
                Ok(())
            }
            (_, sent) => sent,
        }
    }

    pub(crate) fn poll_flush(&mut self, cx: &mut Context<'_>) -> Poll<Result<(), TrySendError<T>>> {
        ready!(self.poll_unsent(cx))?;
        drop(self.permit());
        Poll::Ready(Ok(()))
    }

    /// Gives up the slot or the wait for one, and says whether there was either.
    pub(crate) fn abort(&mut self) -> bool {
        let was_busy = take(&mut self.is_ready) || !self.waiter.is_idle();
        self.waiter.withdraw();
        drop(self.permit());
        was_busy
    }

    /// Whether it has neither promised to take a message, nor kept one.
    pub(crate) fn is_unneeded(&self) -> bool {
        !self.is_ready && self.unsent.is_none()
    }

    /// Takes the reserved slot, if there is one.
    fn permit(&mut self) -> Option<Permit<'_, T>> {
        take(&mut self.has_slot).then(|| Permit(Reservation::counted(&self.sender.shared.raw, 1)))
    }

    #[cfg_attr(feature = "diagnostics", track_caller)]
    fn poll_slot(&mut self, cx: &mut Context<'_>) -> Poll<()> {
        if self.has_slot {
            return Poll::Ready(());
        }
        let _origin = self.origin.lend();
        let _scope = Scope::poll(cx.waker(), cx);
        self.sender.end.used();
        let (shared, role) = (&self.sender.shared, self.role);
        let mut place = self.waiter.place(shared, role);
        let mut has_run = false;
        let poll = budgeted(cx, &self.refusals, role != Role::InOrder, |waker| {
            has_run = true;
            shared.raw.step_reserve(&mut place, Attempt::Poll(waker))
        });
        // tokio's budget was spent. A sender that is served in order must not lose its turn by
        // that.
        if !has_run && role == Role::InOrder {
            shared.raw.take_place_in_order(&mut place, cx.waker());
        }
        poll.map(|slot| self.has_slot = slot.map(Slots::detach).is_ok())
    }

    fn poll_unsent(&mut self, cx: &mut Context<'_>) -> Poll<Result<(), TrySendError<T>>> {
        if self.unsent.is_some() {
            ready!(self.poll_slot(cx));
        }
        let unsent = self.unsent.take().and_then(|kept| kept.lock(Option::take));
        Poll::Ready(unsent.map_or(Ok(()), |message| self.send(message)))
    }

    fn send(&mut self, message: T) -> Result<(), TrySendError<T>> {
        if let Some(permit) = self.permit() {
            return Ok(permit.send(message)?);
        }
        self.sender.try_send(message)
    }
}

impl<T> Drop for PollingSender<T> {
    fn drop(&mut self) {
        drop(self.permit());
    }
}

/// A [`Sender`] as a [`Sink`], from [`Sender::into_sink`].
///
/// `poll_ready` reserves a slot, which `start_send` fills. A flush frees a slot that was not used,
/// so a flushed or closed sink holds nothing. If a `start_send` then finds that slot taken, the
/// sink keeps the message until its next `poll_ready`, flush or close.
///
/// An error holds the message: `Closed` if the channel or the sink is closed, or `Full` if
/// `poll_ready` was skipped and there is no room. Closing the sink drops its sender, which closes
/// the channel only if that was the last.
///
/// # Examples
///
/// ```
/// use futures::{StreamExt, stream};
///
/// # smol::block_on(async {
/// let (tx, rx) = wakeline::channel::unbounded();
/// stream::iter(1..=3).map(Ok).forward(tx.into_sink()).await.unwrap();
/// assert_eq!(rx.collect::<Vec<_>>().await, [1, 2, 3]);
/// # });
/// ```
pub struct SendSink<T>(pub(super) Option<PollingSender<T>>);

impl<T> Sink<T> for SendSink<T> {
    type Error = TrySendError<T>;

    fn poll_ready(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Result<(), Self::Error>> {
        match &mut self.get_mut().0 {
            // A closed channel is reported by `start_send`, whose error can hold a message.
            Some(open) => open.poll_ready(cx).map_ok(drop),
            None => Poll::Ready(Ok(())),
        }
    }

    fn start_send(self: Pin<&mut Self>, message: T) -> Result<(), Self::Error> {
        match &mut self.get_mut().0 {
            Some(open) => open.start_send(message),
            None => Err(TrySendError::Closed(message)),
        }
    }

    fn poll_flush(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Result<(), Self::Error>> {
        (self.get_mut().0.as_mut()).map_or(Poll::Ready(Ok(())), |open| open.poll_flush(cx))
    }

    fn poll_close(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Result<(), Self::Error>> {
        let flushed = ready!(self.as_mut().poll_flush(cx));
        drop(self.0.take());
        Poll::Ready(flushed)
    }
}

impl_debug!([T] SendSink<T>, |self| (self.0.as_ref().map(|open| &open.sender)));
