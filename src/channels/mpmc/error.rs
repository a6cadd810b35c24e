//! The errors of a channel.

use crate::channels::errors::{send_error, try_send_error};
use crate::sys::impl_error;

send_error! {
    /// The channel is closed. This holds the message that was not sent.
    "the channel is closed"
}

try_send_error! {
    /// Why a message could not be sent without waiting. This holds the message.
    TrySendError {
        /// There is no room.
        Full => ("Full(..)", "the channel is full"),
        /// The channel is closed.
        Closed => ("Closed(..)", "the channel is closed"),
    }
}

impl<T> TrySendError<T> {
    /// Whether there was no room.
    pub fn is_full(&self) -> bool {
        matches!(self, Self::Full(_))
    }

    /// Whether the channel is closed.
    pub fn is_closed(&self) -> bool {
        matches!(self, Self::Closed(_))
    }
}

/// The channel is closed, and has no message left.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RecvError;

impl_error!(RecvError, "the channel is closed and empty");

/// Why no message could be received without waiting.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TryRecvError {
    /// There is no message, but one may still come.
    Empty,
    /// The channel is closed, and has no message left.
    Closed,
}

impl TryRecvError {
    /// Whether a message may still come.
    pub fn is_empty(&self) -> bool {
        *self == Self::Empty
    }

    /// Whether no message can come any more.
    pub fn is_closed(&self) -> bool {
        *self == Self::Closed
    }
}

impl_error!(TryRecvError, |self, f| match self {
    Self::Empty => f.write_str("the channel is empty"),
    Self::Closed => RecvError.fmt(f),
});
