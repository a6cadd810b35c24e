//! The streams of `mpsc`. Wakeline's receivers are streams already, but a program names these types.

use std::pin::Pin;
use std::task::{Context, Poll};

use futures_core::Stream;
use wakeline::mpsc::{Receiver, UnboundedReceiver};

/// `$most` bounds the messages that a closed `$receiver` can still give.
macro_rules! receiver_stream {
    ($(#[$doc:meta])* $name:ident($receiver:ident), $most:expr) => {
        $(#[$doc])*
        #[derive(Debug)]
        pub struct $name<T>($receiver<T>);

        impl<T> $name<T> {
            /// Wraps a receiver.
            pub fn new(receiver: $receiver<T>) -> Self {
                Self(receiver)
            }

            /// Returns the receiver.
            pub fn into_inner(self) -> $receiver<T> {
                self.0
            }

            /// Refuses new messages. The stream ends after those that were already sent.
            pub fn close(&mut self) {
                self.0.close();
            }
        }

        impl<T> Stream for $name<T> {
            type Item = T;

            #[inline]
            fn poll_next(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Option<T>> {
                Pin::new(&mut self.0).poll_next(cx)
            }

            fn size_hint(&self) -> (usize, Option<usize>) {
                let most = self.0.is_closed().then(|| $most(&self.0));
                (self.0.len(), most)
            }
        }

        impl<T> AsRef<$receiver<T>> for $name<T> {
            fn as_ref(&self) -> &$receiver<T> {
                &self.0
            }
        }

        impl<T> AsMut<$receiver<T>> for $name<T> {
            fn as_mut(&mut self) -> &mut $receiver<T> {
                &mut self.0
            }
        }

        impl<T> From<$receiver<T>> for $name<T> {
            fn from(receiver: $receiver<T>) -> Self {
                Self(receiver)
            }
        }
    };
}

receiver_stream! {
    /// The messages of a bounded channel, as a [`Stream`].
    ReceiverStream(Receiver), used_slots
}

receiver_stream! {
    /// The messages of an unbounded channel, as a [`Stream`].
    UnboundedReceiverStream(UnboundedReceiver), UnboundedReceiver::len
}

/// Counts reserved slots too, as a permit can still send after the close.
fn used_slots<T>(receiver: &Receiver<T>) -> usize {
    receiver.max_capacity() - receiver.capacity()
}
