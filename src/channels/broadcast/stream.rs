//! A receiver as a stream of messages.
//!
//! It has the same outline as `WatchStream`: a boxed waiter, polled within tokio's budget. The two
//! stay apart because each poll is almost wholly its own channel's step. `channel`'s receiver is a
//! stream itself, and boxes a waiter only once it has to wait.

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::pin::Pin;
use core::task::{Context, Poll, ready};

use futures_core::{FusedStream, Stream};

use super::Receiver;
use super::error::{BroadcastStreamRecvError, RecvError};
use super::shared::{Payload, Shared};
use crate::queue::Waiter;
use crate::sys::coop::Refusals;
use crate::sys::impl_debug;
use crate::wait::budgeted;

type OwnedWaiter<T> = Waiter<Arc<Shared<T>>, Shared<T>>;

/// A [`Stream`] of what a [`Receiver`] gets. A lag is an item, after which the stream goes on. It
/// ends once every sender is gone and it has given all that is left.
///
/// Making one allocates.
///
/// # Cancel safety
///
/// A message is taken only by the poll that gives it.
///
/// # Examples
///
/// ```
/// use futures::StreamExt;
/// use wakeline::broadcast::{self, BroadcastStream, error::BroadcastStreamRecvError::Lagged};
///
/// # smol::block_on(async {
/// let (sender, receiver) = broadcast::channel(1);
/// sender.send('a').unwrap();
/// sender.send('b').unwrap();
/// drop(sender);
/// let items: Vec<_> = BroadcastStream::new(receiver).collect().await;
/// assert_eq!(items, [Err(Lagged(1)), Ok('b')]);
/// # });
/// ```
#[must_use = "streams do nothing unless polled"]
pub struct BroadcastStream<T> {
    waiter: Pin<Box<OwnedWaiter<T>>>,
    receiver: Receiver<T>,
    refusals: Refusals,
}

impl<T> BroadcastStream<T> {
    /// Creates a stream that begins where `receiver` stands.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn new(receiver: Receiver<T>) -> Self {
        Self {
            waiter: Box::pin(Waiter::new(receiver.shared.clone(), Payload(None))),
            receiver,
            refusals: Refusals::new(),
        }
    }
}

impl<T: Clone> Stream for BroadcastStream<T> {
    type Item = Result<T, BroadcastStreamRecvError>;

    fn poll_next(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        let this = self.get_mut();
        let (waiter, receiver) = (&mut this.waiter, &mut this.receiver);
        if waiter.is_done() {
            return Poll::Ready(None);
        }
        budgeted(cx, &this.refusals, |waker| {
            receiver.end.used();
            let (shared, mut place) = waiter.as_mut().parts();
            let item = match ready!(receiver.cursor.step(shared, &mut place, Some(waker))) {
                Ok(message) => Ok(message),
                Err(RecvError::Lagged(missed)) => Err(BroadcastStreamRecvError::Lagged(missed)),
                Err(RecvError::Closed) => {
                    waiter.as_mut().finish();
                    return Poll::Ready(None);
                }
            };
            Poll::Ready(Some(item))
        })
    }
}

impl<T: Clone> FusedStream for BroadcastStream<T> {
    fn is_terminated(&self) -> bool {
        self.waiter.is_done()
    }
}

impl<T> From<Receiver<T>> for BroadcastStream<T> {
    #[cfg_attr(feature = "diagnostics", track_caller)]
    fn from(receiver: Receiver<T>) -> Self {
        Self::new(receiver)
    }
}

impl_debug!([T] BroadcastStream<T>, { .. });
