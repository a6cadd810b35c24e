//! The receiving end.

use alloc::sync::Arc;
use alloc::vec::Vec;
use core::pin::Pin;
use core::task::{Context, Poll, ready};

use futures_core::{FusedStream, Stream};

use super::poller::Poller;
use super::raw::{Incoming, Role};
use super::shared::{Shared, impl_end};
use super::{Recv, RecvMany, TryRecvError};
use crate::diagnostics::{End, Need};
use crate::queue::Protocol;
use crate::sys::coop::Refusals;
use crate::sys::{Defer, impl_debug};
use crate::wait::{blocking_methods, budgeted};

/// The receiving end of a [channel](super). Clone it for more receivers, who share the messages.
///
/// It is a [`Stream`] of the messages. Nothing tells a channel that a stream is no longer being
/// polled, so each message wakes all the streams that wait, besides one [`recv`](Self::recv). With
/// many receivers, `recv` is therefore cheaper.
pub struct Receiver<T> {
    pub(crate) stream: Poller<T>,
    /// Whether the stream has given `None`.
    has_ended: bool,
    refusals: Refusals,
    pub(crate) shared: Arc<Shared<T>>,
    pub(crate) end: End<Shared<T>>,
}

impl<T> Receiver<T> {
    /// A handle that the channel has already counted.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub(super) fn counted(shared: Arc<Shared<T>>) -> Self {
        Self {
            stream: Poller::NONE,
            has_ended: false,
            refusals: Refusals::new(),
            end: End::new(&shared, shared.raw.identity(), Need::Room),
            shared,
        }
    }

    /// Waits for a message. It is an error once the channel is closed and drained.
    ///
    /// # Cancel safety
    ///
    /// A dropped wait has taken no message. If it had been woken, it passes that wake-up to the next
    /// receiver.
    #[inline]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn recv(&self) -> Recv<'_, T> {
        self.end.used();
        Recv::wrap(Incoming::new(&self.shared.raw, Role::Receiver))
    }

    /// Takes a message if that needs no waiting.
    #[inline]
    pub fn try_recv(&self) -> Result<T, TryRecvError> {
        self.end.used();
        match self.shared.raw.try_recv() {
            Poll::Ready(received) => received.ok_or(TryRecvError::Closed),
            Poll::Pending => Err(TryRecvError::Empty),
        }
    }

    /// Takes one message after another, for as long as that needs no waiting.
    ///
    /// # Examples
    ///
    /// ```
    /// let (tx, rx) = wakeline::channel::unbounded();
    /// (1..=3).for_each(|n| tx.try_send(n).unwrap());
    /// assert_eq!(rx.try_iter().sum::<i32>(), 6);
    /// ```
    pub fn try_iter(&self) -> TryIter<'_, T> {
        TryIter(self)
    }

    blocking_methods! {
        /// Short for `recv().blocking()`.
        pub fn blocking_recv(&self) -> Result<T, super::RecvError> = self.recv();
    }

    /// Waits for a message, appends it and those behind it to `buffer`, `limit` at most, and counts
    /// them. The count is zero only if `limit` is, or the channel is closed and drained.
    ///
    /// # Cancel safety
    ///
    /// A dropped wait has taken no message.
    ///
    /// # Examples
    ///
    /// ```
    /// # smol::block_on(async {
    /// let (tx, rx) = wakeline::channel::unbounded();
    /// (1..=3).for_each(|n| tx.try_send(n).unwrap());
    /// let mut batch = Vec::new();
    /// assert_eq!(rx.recv_many(&mut batch, 2).await, 2);
    /// assert_eq!(batch, [1, 2]);
    /// # });
    /// ```
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn recv_many<'a>(&'a self, buffer: &'a mut Vec<T>, limit: usize) -> RecvMany<'a, T> {
        self.end.used();
        RecvMany {
            first: Incoming::new(&self.shared.raw, Role::Receiver),
            raw: &self.shared.raw,
            buffer,
            limit,
        }
    }

    blocking_methods! {
        /// Short for `recv_many(buffer, limit).blocking()`.
        pub fn blocking_recv_many(&self, buffer: &mut Vec<T>, limit: usize) -> usize
            = self.recv_many(buffer, limit);
    }

    /// Polls for a message, as the [`Stream`] does: `None` means closed and drained.
    ///
    /// After `Pending` the receiver counts as waiting until its latest waker has been woken.
    #[inline]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn poll_recv(&mut self, cx: &mut Context<'_>) -> Poll<Option<T>> {
        let _scope = self.shared.origin.lend();
        let raw = &self.shared.raw;
        let defers_wake_up = !raw.serves_senders_in_order();
        let message = ready!(budgeted(cx, &self.refusals, defers_wake_up, |waker| {
            self.end.used();
            // A stream that never has to wait never allocates its waiter.
            if let Some(message) = self.stream.is_idle().then(|| raw.recv_now()).flatten() {
                return Poll::Ready(Some(message));
            }
            raw.poll_recv(self.stream.place(&self.shared, Role::Stream), waker)
        }));
        self.has_ended = message.is_none();
        Poll::Ready(message)
    }
}

impl<T> Stream for Receiver<T> {
    type Item = T;

    fn poll_next(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Option<T>> {
        self.get_mut().poll_recv(cx)
    }
}

impl<T> FusedStream for Receiver<T> {
    fn is_terminated(&self) -> bool {
        self.has_ended
    }
}

impl<T> Drop for Receiver<T> {
    fn drop(&mut self) {
        let _even_after_a_panic = Defer(|| {
            if self.shared.receivers.remove() {
                self.shared.raw.close_without_receivers();
            }
        });
        // First, so that the close does not wake this very stream.
        self.stream.withdraw();
    }
}

impl_end! {
    /// A [`Receiver`] that does not keep its channel open.
    WeakReceiver, Receiver, receivers
}

/// The iterator of [`Receiver::try_iter`].
#[must_use = "iterators do nothing unless consumed"]
pub struct TryIter<'a, T>(&'a Receiver<T>);

impl<T> Iterator for TryIter<'_, T> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        self.0.try_recv().ok()
    }
}

impl_debug!([T] TryIter<'_, T>, |self| (self.0));
