//! A sender for code that polls.

use core::pin::Pin;
use core::task::{Context, Poll, ready};

use futures_sink::Sink;

use super::Sender;
use crate::channels::mpmc::TrySendError;
use crate::channels::mpmc::poller::PollingSender;
use crate::channels::mpmc::raw::Role;
use crate::sys::{impl_debug, impl_error};

/// A [`Sender`] for hand-written futures and services, with the operations of tokio-util's
/// `PollSender`. It allocates once, at its first poll.
///
/// It is also a [`Sink`]. A flush frees a slot that was reserved and not used. If an item then finds
/// that slot taken, it is kept until the next reservation or flush.
///
/// # Fairness
///
/// It waits in the same queue as the other senders. Nothing tells the channel that it is no longer
/// polled, so call [`abort_send`](Self::abort_send) to give up its place or its slot.
///
/// # Cancel safety
///
/// The wait lives in this value, so it outlasts a future that polled it and was dropped. Dropping
/// the value passes its slot on, and drops an item that it had kept as a sink.
///
/// # Examples
///
/// ```
/// use std::future::poll_fn;
/// use wakeline::mpsc::{self, PollSender};
///
/// # smol::block_on(async {
/// let (tx, mut rx) = mpsc::channel(1);
/// let mut tx = PollSender::new(tx);
/// poll_fn(|cx| tx.poll_reserve(cx)).await.unwrap();
/// tx.send_item(5).unwrap();
/// assert_eq!(rx.recv().await, Some(5));
/// # });
/// ```
pub struct PollSender<T> {
    /// `None` once it can send no more.
    polling: Option<PollingSender<T>>,
    /// `None` once it has been closed.
    sender: Option<Sender<T>>,
}

impl<T> PollSender<T> {
    /// Wraps a sender.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn new(sender: Sender<T>) -> Self {
        Self {
            polling: Some(PollingSender::new(sender.0.clone(), Role::InOrder)),
            sender: Some(sender),
        }
    }

    /// Waits for a slot, for [`send_item`](Self::send_item). It fails if the channel or this sender
    /// is closed.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn poll_reserve(&mut self, cx: &mut Context<'_>) -> Poll<Result<(), PollSendError<T>>> {
        let has_slot = match &mut self.polling {
            Some(polling) => ready!(polling.poll_ready(cx)),
            None => Ok(false),
        };
        if matches!(has_slot, Ok(true)) {
            return Poll::Ready(Ok(()));
        }
        self.polling = None;
        let unsent = has_slot.err().map(TrySendError::into_inner);
        Poll::Ready(Err(PollSendError(unsent)))
    }

    /// Sends into the reserved slot. The error holds the item if this sender is closed. If the
    /// receiver has been dropped since the slot was reserved, so is the item, as with a permit.
    ///
    /// # Panics
    ///
    /// It panics unless [`poll_reserve`](Self::poll_reserve) has completed since the last item.
    #[track_caller]
    pub fn send_item(&mut self, value: T) -> Result<(), PollSendError<T>> {
        let Some(polling) = &mut self.polling else {
            return Err(PollSendError(Some(value)));
        };
        assert!(
            polling.is_ready,
            "`send_item` needs a slot from `poll_reserve`"
        );
        let had_slot = polling.has_slot;
        let sent = polling.start_send(value);
        self.finish_closing();
        match sent {
            // With a slot, only a dropped receiver fails the send. tokio-util reports no error
            // then.
            Err(error) if !had_slot => Err(PollSendError::new(error)),
            _ => Ok(()),
        }
    }

    /// Whether this sender was closed, or has found the channel closed.
    pub fn is_closed(&self) -> bool {
        self.polling.is_none() || self.sender.is_none()
    }

    /// The sender, unless this has been [closed](Self::close).
    pub fn get_ref(&self) -> Option<&Sender<T>> {
        self.sender.as_ref()
    }

    /// Drops the sender and stops waiting. A slot that is already reserved can still be used, and
    /// keeps the channel open until then.
    pub fn close(&mut self) {
        self.sender = None;
        self.finish_closing();
    }

    /// Gives up the slot or the wait for one, and says whether there was either.
    pub fn abort_send(&mut self) -> bool {
        let was_busy = self.polling.as_mut().is_some_and(PollingSender::abort);
        self.finish_closing();
        was_busy
    }

    /// After `close`, drops the inner sender too, as soon as no message depends on it.
    fn finish_closing(&mut self) {
        if self.sender.is_none() {
            drop(self.polling.take_if(|polling| polling.is_unneeded()));
        }
    }
}

impl<T> Sink<T> for PollSender<T> {
    type Error = PollSendError<T>;

    fn poll_ready(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Result<(), Self::Error>> {
        self.get_mut().poll_reserve(cx)
    }

    fn start_send(self: Pin<&mut Self>, item: T) -> Result<(), Self::Error> {
        self.get_mut().send_item(item)
    }

    fn poll_flush(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Result<(), Self::Error>> {
        if let Some(polling) = &mut self.polling {
            ready!(polling.poll_flush(cx)).map_err(PollSendError::new)?;
        }
        self.finish_closing();
        Poll::Ready(Ok(()))
    }

    fn poll_close(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Result<(), Self::Error>> {
        let flushed = ready!(self.as_mut().poll_flush(cx));
        (self.polling, self.sender) = (None, None);
        Poll::Ready(flushed)
    }
}

/// The clone has no slot and no place in the queue.
impl<T> Clone for PollSender<T> {
    #[cfg_attr(feature = "diagnostics", track_caller)]
    fn clone(&self) -> Self {
        match self.sender.clone() {
            Some(sender) => Self::new(sender),
            None => Self {
                polling: None,
                sender: None,
            },
        }
    }
}

impl_debug!([T] PollSender<T>, |self| (self.sender));

/// The channel or the [`PollSender`] is closed.
pub struct PollSendError<T>(Option<T>);

impl<T> PollSendError<T> {
    fn new(error: TrySendError<T>) -> Self {
        Self(Some(error.into_inner()))
    }

    /// Returns the item that was not sent, if there was one.
    pub fn into_inner(self) -> Option<T> {
        self.0
    }
}

impl_debug!([T] PollSendError<T>, "PollSendError(..)");

impl_error!([T] PollSendError<T>, "channel closed");
