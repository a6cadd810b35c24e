//! A receiver as a stream of values.

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::pin::Pin;
use core::task::{Context, Poll, ready};

use futures_core::{FusedStream, Stream};

use super::raw::{RawWatch, Version};
use super::{Receiver, Shared};
use crate::queue::{HasProtocol, Waiter};
use crate::sys::coop::Refusals;
use crate::sys::impl_debug;
use crate::wait::budgeted;

/// A [`Stream`] of clones of a watched value. It skips those that were replaced before it was
/// polled, and ends once every sender is gone and it has given the last.
///
/// Making one allocates. Polling it [borrows](super#borrows-block) the value to clone it.
///
/// # Cancel safety
///
/// A value is marked as seen only by the poll that gives it.
///
/// # Examples
///
/// ```
/// use futures::StreamExt;
/// use wakeline::watch::{self, WatchStream};
///
/// # smol::block_on(async {
/// let (sender, receiver) = watch::channel(1);
/// let mut values = WatchStream::new(receiver);
/// assert_eq!(values.next().await, Some(1));
/// sender.send(2).unwrap();
/// sender.send(3).unwrap();
/// drop(sender);
/// assert_eq!(values.collect::<Vec<_>>().await, [3]);
/// # });
/// ```
#[must_use = "streams do nothing unless polled"]
pub struct WatchStream<T> {
    waiter: Pin<Box<Waiter<Arc<Shared<T>>, RawWatch>>>,
    receiver: Receiver<T>,
    refusals: Refusals,
}

impl<T> WatchStream<T> {
    /// Creates a stream that begins with the current value, seen or not.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn new(mut receiver: Receiver<T>) -> Self {
        receiver.mark_changed();
        Self::from_changes(receiver)
    }

    /// Creates a stream that begins with the first value that `receiver` has not seen.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn from_changes(receiver: Receiver<T>) -> Self {
        Self {
            waiter: Box::pin(Waiter::new(receiver.shared.clone(), Version::NONE)),
            receiver,
            refusals: Refusals::new(),
        }
    }
}

impl<T: Clone> Stream for WatchStream<T> {
    type Item = T;

    fn poll_next(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Option<T>> {
        let this = self.get_mut();
        let (waiter, receiver) = (&mut this.waiter, &mut this.receiver);
        if waiter.is_done() {
            return Poll::Ready(None);
        }
        budgeted(cx, &this.refusals, |waker| {
            let (raw, mut place) = waiter.as_mut().parts();
            let now = ready!(raw.step_changed(receiver.seen, &mut place, Some(waker)));
            // The wait has ended without a new value, so every sender is gone.
            if now.version() == receiver.seen {
                waiter.as_mut().finish();
                return Poll::Ready(None);
            }
            // Leaving the queue may drop a waker, which must not happen with the value borrowed.
            waiter.as_mut().withdraw();
            Poll::Ready(Some(T::clone(&receiver.borrow_and_update())))
        })
    }
}

impl<T: Clone> FusedStream for WatchStream<T> {
    fn is_terminated(&self) -> bool {
        self.waiter.is_done()
    }
}

impl<T> From<Receiver<T>> for WatchStream<T> {
    #[cfg_attr(feature = "diagnostics", track_caller)]
    fn from(receiver: Receiver<T>) -> Self {
        Self::new(receiver)
    }
}

impl_debug!([T] WatchStream<T>, { .. });

impl<T> HasProtocol<RawWatch> for Shared<T> {
    fn protocol(&self) -> &RawWatch {
        &self.raw
    }
}
