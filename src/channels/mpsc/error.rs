//! The errors of an `mpsc` channel. They print as tokio's do.

use core::error::Error;
use core::fmt;

use crate::channels::mpmc::raw::Refusal;

const CLOSED: &str = "channel closed";

/// The receiver is closed or dropped. This holds the message that was not sent.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct SendError<T>(pub T);

impl<T> fmt::Debug for SendError<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("SendError { .. }")
    }
}

impl<T> fmt::Display for SendError<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(CLOSED)
    }
}

impl<T> Error for SendError<T> {}

/// Declares an error that holds a message which found either no room or the channel closed.
macro_rules! unsent_error {
    ($(#[$attr:meta])* $name:ident, $(#[$doc:meta])* $no_room:ident => $text:literal) => {
        $(#[$attr])*
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub enum $name<T> {
            $(#[$doc])*
            $no_room(T),
            /// The receiver is closed or dropped.
            Closed(T),
        }

        impl<T> $name<T> {
            /// Returns the message that was not sent.
            pub fn into_inner(self) -> T {
                let (Self::$no_room(message) | Self::Closed(message)) = self;
                message
            }
        }

        impl<T> fmt::Debug for $name<T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let variant = match self {
                    Self::$no_room(_) => concat!(stringify!($no_room), "(..)"),
                    Self::Closed(_) => "Closed(..)",
                };
                fmt::Debug::fmt(variant, f)
            }
        }

        impl<T> fmt::Display for $name<T> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(match self {
                    Self::$no_room(_) => $text,
                    Self::Closed(_) => CLOSED,
                })
            }
        }

        impl<T> Error for $name<T> {}
    };
}

unsent_error! {
    /// Why a message could not be sent without waiting. This holds the message.
    TrySendError,
    /// There is no room, or others are waiting for it.
    Full => "no available capacity"
}

#[cfg(feature = "timer")]
unsent_error! {
    /// Why a message could not be sent in time. This holds the message.
    SendTimeoutError,
    /// The time was up before there was room.
    Timeout => "timed out waiting on send operation"
}

impl<T> TrySendError<T> {
    #[inline]
    pub(super) fn new(refusal: Refusal, message: T) -> Self {
        match refusal {
            Refusal::Full => Self::Full(message),
            Refusal::Closed => Self::Closed(message),
        }
    }
}

impl<T> From<SendError<T>> for TrySendError<T> {
    fn from(error: SendError<T>) -> Self {
        Self::Closed(error.0)
    }
}

/// Why no message could be received without waiting.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TryRecvError {
    /// There is no message, but one may still come.
    Empty,
    /// The channel is closed, and has no message left.
    Disconnected,
}

impl fmt::Display for TryRecvError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Empty => "receiving on an empty channel",
            Self::Disconnected => "receiving on a closed channel",
        })
    }
}

impl Error for TryRecvError {}
