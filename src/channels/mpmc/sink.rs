//! A sender as a `Sink`.

use core::fmt;
use core::pin::Pin;
use core::task::{Context, Poll, ready};

use futures_sink::Sink;

use super::raw::Role;
use super::standing::Standing;
use super::{Permit, Sender, TrySendError};
use crate::wait::budgeted;

/// A [`Sender`] as a [`Sink`], from [`Sender::into_sink`].
///
/// `poll_ready` reserves a slot, which `start_send` fills, so the sink buffers nothing of its own.
/// Only `start_send` fails, and its error holds the message: `Closed` if the channel or the sink is
/// closed, or `Full` if `poll_ready` was skipped and there is no room. Closing the sink drops its
/// sender, which closes the channel only if that was the last.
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
pub struct SendSink<T>(Option<Open<T>>);

struct Open<T> {
    // Dropped first, so that the last sender's close does not wake this very sink.
    waiter: Standing<T>,
    sender: Sender<T>,
    reserved: bool,
}

impl<T> Open<T> {
    fn permit(&mut self) -> Option<Permit<'_, T>> {
        core::mem::take(&mut self.reserved).then(|| Permit::counted(&self.sender.shared.raw))
    }
}

impl<T> Drop for Open<T> {
    fn drop(&mut self) {
        drop(self.permit());
    }
}

impl<T> SendSink<T> {
    pub(super) fn new(sender: Sender<T>) -> Self {
        Self(Some(Open {
            sender,
            waiter: Standing::NONE,
            reserved: false,
        }))
    }
}

impl<T> Sink<T> for SendSink<T> {
    type Error = TrySendError<T>;

    fn poll_ready(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Result<(), Self::Error>> {
        if let Some(open) = self.get_mut().0.as_mut().filter(|open| !open.reserved) {
            let shared = &open.sender.shared;
            let mut place = open.waiter.place(shared, Role::Sink);
            let reserve = |waker: &_| shared.raw.step_reserve(&mut place, Some(waker));
            open.reserved = ready!(budgeted(cx, reserve)).is_ok();
        }
        Poll::Ready(Ok(()))
    }

    fn start_send(self: Pin<&mut Self>, message: T) -> Result<(), Self::Error> {
        let Some(open) = &mut self.get_mut().0 else {
            return Err(TrySendError::Closed(message));
        };
        if let Some(permit) = open.permit() {
            return Ok(permit.send(message)?);
        }
        open.sender.try_send(message)
    }

    fn poll_flush(self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<Result<(), Self::Error>> {
        Poll::Ready(Ok(()))
    }

    fn poll_close(self: Pin<&mut Self>, _: &mut Context<'_>) -> Poll<Result<(), Self::Error>> {
        drop(self.get_mut().0.take());
        Poll::Ready(Ok(()))
    }
}

impl<T> fmt::Debug for SendSink<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sender = self.0.as_ref().map(|open| &open.sender);
        f.debug_tuple("SendSink").field(&sender).finish()
    }
}
