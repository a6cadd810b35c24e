//! A sender as a `Sink`.

use core::pin::Pin;
use core::task::{Context, Poll, ready};

use futures_sink::Sink;

use super::TrySendError;
use super::poller::PollingSender;
use crate::sys::impl_debug;

/// A [`Sender`](super::Sender) as a [`Sink`], from [`Sender::into_sink`](super::Sender::into_sink).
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
