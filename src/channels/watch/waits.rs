//! The three waits of a watch channel, and a receiver as a stream of values.

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::pin::Pin;
use core::task::{Context, Poll, ready};

use futures_core::{FusedStream, Stream};

use super::error::RecvError;
use super::lock::Lock;
use super::raw::{RawWatch, Version};
use super::{Receiver, Ref, Shared};
use crate::channels::closed::closed_future;
use crate::queue::{Attempt, Waiter, has_protocol, wake};
use crate::sys::coop::Refusals;
use crate::sys::impl_debug;
use crate::wait::{Step, budgeted, forward, impl_wait};

pin_project_lite::pin_project! {
    /// The future of [`Receiver::changed`].
    #[must_use = "futures do nothing unless awaited"]
    pub struct Changed<'a> {
        #[pin]
        pub(super) waiter: Waiter<&'a RawWatch, RawWatch>,
        pub(super) seen: &'a mut Version,
    }
}

impl Step for Changed<'_> {
    #[inline]
    fn step(self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<Self::Output> {
        let mut this = self.project();
        let (raw, mut place) = this.waiter.as_mut().parts();
        let version = ready!(raw.step_changed(**this.seen, &mut place, attempt.waker())).version();
        this.waiter.finish();
        let changed = core::mem::replace(*this.seen, version) != version;
        Poll::Ready(if changed { Ok(()) } else { Err(RecvError(())) })
    }

    forward!(is_done, refusals, withdraw => waiter);
}

impl_wait!(['a] Changed<'a> => Result<(), RecvError>);

pin_project_lite::pin_project! {
    /// The future of [`Receiver::wait_for`].
    #[must_use = "futures do nothing unless awaited"]
    pub struct WaitFor<'a, T, F> {
        #[pin]
        pub(super) waiter: Waiter<&'a RawWatch, RawWatch>,
        pub(super) value: &'a Lock<T>,
        pub(super) seen: &'a mut Version,
        // The last version that the predicate turned down.
        pub(super) rejected: Version,
        pub(super) predicate: F,
        // This stands in for a bound on `F`. With a bound, rustc cannot prove a task `Send` if it
        // `join!`s this wait and `T` has a lifetime.
        pub(super) call: fn(&mut F, &T) -> bool,
    }
}

impl<T, F> Step for WaitFor<'_, T, F> {
    fn step(self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<Self::Output> {
        let mut this = self.project();
        let (raw, mut place) = this.waiter.as_mut().parts();
        ready!(raw.step_changed(*this.rejected, &mut place, attempt.waker()));
        // Leaving the queue may drop a waker, which must not happen with the value borrowed.
        this.waiter.as_mut().withdraw();

        let mut guard = this.value.read();
        // The version cannot advance while the value is borrowed, so this is the version of that
        // value.
        let now = this.waiter.protocol().snapshot();
        let accepted = now.version() != *this.rejected && (this.call)(this.predicate, &guard);
        if accepted || now.is_closed() {
            this.waiter.finish();
            guard.has_changed = core::mem::replace(*this.seen, now.version()) != now.version();
            return Poll::Ready(accepted.then_some(guard).ok_or(RecvError(())));
        }
        drop(guard);
        *this.rejected = now.version();

        // If yet another value has come, yield instead of looping. A busy sender could otherwise
        // keep this poll from returning, and so a timeout from firing.
        let (raw, mut place) = this.waiter.parts();
        let next = raw.step_changed(now.version(), &mut place, attempt.waker());
        if let (Poll::Ready(_), Some(waker)) = (next, attempt.waker()) {
            wake(waker.clone());
        }
        Poll::Pending
    }

    forward!(is_done, refusals, withdraw => waiter);
}

impl_wait!(['a, T, F] WaitFor<'a, T, F> => Result<Ref<'a, T>, RecvError>);

closed_future! {
    /// The future of [`Sender::closed`](super::Sender::closed).
    Closed<'a>(Waiter<&'a RawWatch, RawWatch>)
}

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
        budgeted(cx, &this.refusals, false, |waker| {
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

has_protocol!([T] Shared<T>, raw: RawWatch);
