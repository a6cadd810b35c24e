//! The receiving ends.

use alloc::vec::Vec;
use core::pin::Pin;
use core::task::{Context, Poll};

use futures_core::{FusedStream, Stream};

use super::error::TryRecvError;
use super::{Recv, RecvMany};
use crate::channels::mpmc;
use crate::channels::mpmc::raw::{Incoming, Role};
use crate::sys::coop::Refusals;
use crate::sys::impl_debug;
use crate::wait::{blocking_methods, budgeted};

/// Declares a receiver. Each method that takes a message borrows it exclusively, because the engine
/// lets these receives run without a lock.
macro_rules! receiver {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        pub struct $name<T>(pub(super) mpmc::Receiver<T>);

        impl<T> $name<T> {
            /// Waits for a message. It is `None` once the channel is closed and drained, and no
            /// permit is out.
            ///
            /// # Cancel safety
            ///
            /// A dropped wait has taken no message.
            #[inline]
            #[cfg_attr(feature = "diagnostics", track_caller)]
            pub fn recv(&mut self) -> Recv<'_, T> {
                self.0.end.used();
                // An earlier `poll_recv` may have left its waker in the queue.
                self.0.stream.withdraw();
                Recv::wrap(Incoming::new(&self.0.shared.raw, Role::Stream))
            }

            /// Waits for a message, appends it and those behind it to `buffer`, `limit` at most, and
            /// counts them. The count is zero only if `limit` is, or [`recv`](Self::recv) would give
            /// `None`.
            ///
            /// # Cancel safety
            ///
            /// A dropped wait has taken no message.
            #[cfg_attr(feature = "diagnostics", track_caller)]
            pub fn recv_many<'a>(
                &'a mut self,
                buffer: &'a mut Vec<T>,
                limit: usize,
            ) -> RecvMany<'a, T> {
                self.0.end.used();
                self.0.stream.withdraw();
                let raw = &self.0.shared.raw;
                RecvMany { first: Incoming::new(raw, Role::Stream), raw, buffer, limit }
            }

            /// Takes a message if that needs no waiting. The error is `Disconnected` only where
            /// [`recv`](Self::recv) would give `None`.
            #[inline]
            pub fn try_recv(&mut self) -> Result<T, TryRecvError> {
                self.0.try_recv().map_err(|error| match error {
                    mpmc::TryRecvError::Empty => TryRecvError::Empty,
                    mpmc::TryRecvError::Closed => TryRecvError::Disconnected,
                })
            }

            blocking_methods! {
                /// Short for `recv().blocking()`.
                pub fn blocking_recv(&mut self) -> Option<T> = self.recv();

                /// Short for `recv_many(buffer, limit).blocking()`.
                pub fn blocking_recv_many(&mut self, buffer: &mut Vec<T>, limit: usize) -> usize
                    = self.recv_many(buffer, limit);
            }

            /// The polling form of [`recv`](Self::recv). Only the waker of the latest call is woken.
            #[cfg_attr(feature = "diagnostics", track_caller)]
            pub fn poll_recv(&mut self, cx: &mut Context<'_>) -> Poll<Option<T>> {
                self.0.poll_recv(cx)
            }

            /// The polling form of [`recv_many`](Self::recv_many).
            #[cfg_attr(feature = "diagnostics", track_caller)]
            pub fn poll_recv_many(
                &mut self,
                cx: &mut Context<'_>,
                buffer: &mut Vec<T>,
                limit: usize,
            ) -> Poll<usize> {
                if limit == 0 {
                    return budgeted(cx, &Refusals::new(), false, |_| Poll::Ready(0));
                }
                (self.0.poll_recv(cx)).map(|first| self.0.shared.raw.append(first, buffer, limit))
            }

            /// Stops new sends. Queued messages can still be received, and permits that are out can
            /// still send.
            pub fn close(&mut self) {
                self.0.close();
            }

            /// Whether the channel was closed or has no sender. Messages may be left in it.
            pub fn is_closed(&self) -> bool {
                self.0.is_closed()
            }

            /// Whether no message is queued.
            pub fn is_empty(&self) -> bool {
                self.0.is_empty()
            }

            /// The number of queued messages.
            pub fn len(&self) -> usize {
                self.0.len()
            }

            /// The number of senders, without the weak ones.
            pub fn sender_strong_count(&self) -> usize {
                self.0.sender_count()
            }

            /// The number of weak senders.
            pub fn sender_weak_count(&self) -> usize {
                self.0.shared.weak_senders.count()
            }
        }

        impl<T> Stream for $name<T> {
            type Item = T;

            fn poll_next(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Option<T>> {
                self.get_mut().poll_recv(cx)
            }
        }

        impl<T> FusedStream for $name<T> {
            fn is_terminated(&self) -> bool {
                self.0.is_terminated()
            }
        }

        impl_debug!([T] $name<T>, |self, f| self.0.shared.debug(f, stringify!($name)));
    };
}

receiver! {
    /// The receiving end of a bounded [`channel`](super::channel). It is a [`Stream`].
    ///
    /// # Examples
    ///
    /// ```
    /// # smol::block_on(async {
    /// let (tx, mut rx) = wakeline::mpsc::channel(8);
    /// (1..=3).for_each(|n| tx.try_send(n).unwrap());
    /// rx.close();
    /// let mut rest = Vec::new();
    /// assert_eq!((rx.recv().await, rx.recv_many(&mut rest, 8).await), (Some(1), 2));
    /// assert_eq!(rx.recv().await, None);
    /// # });
    /// ```
    Receiver
}

receiver! {
    /// The receiving end of an [`unbounded_channel`](super::unbounded_channel). It is a [`Stream`].
    UnboundedReceiver
}

impl<T> Receiver<T> {
    /// The slots that a sender could reserve now: none while one waits.
    pub fn capacity(&self) -> usize {
        self.0.shared.raw.room()
    }

    /// The size that the channel was made with.
    pub fn max_capacity(&self) -> usize {
        self.0.capacity().unwrap_or(usize::MAX)
    }
}
