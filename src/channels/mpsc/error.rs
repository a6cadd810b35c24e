//! The errors of an `mpsc` channel. They print as tokio's do.

use core::fmt;

use crate::channels::mpmc::raw::Refusal;
use crate::sys::{impl_debug, impl_error};

const CLOSED: &str = "channel closed";

/// The receiver is closed or dropped. This holds the message that was not sent.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct SendError<T>(pub T);

impl_debug!([T] SendError<T>, "SendError { .. }");

impl_error!([T] SendError<T>, CLOSED);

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

        impl_error!([T] $name<T>, |self, f| f.write_str(match self {
            Self::$no_room(_) => $text,
            Self::Closed(_) => CLOSED,
        }));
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

impl_error!(TryRecvError, |self, f| f.pad(match self {
    Self::Empty => "receiving on an empty channel",
    Self::Disconnected => "receiving on a closed channel",
}));
