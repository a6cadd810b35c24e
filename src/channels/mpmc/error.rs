//! The errors of a channel.

use super::raw::Refusal;
use crate::channels::send_error::send_error;
use crate::sys::{impl_debug, impl_error};

send_error! {
    /// The channel is closed. This holds the message that was not sent.
    "the channel is closed"
}

/// Why a message could not be sent without waiting. This holds the message.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TrySendError<T> {
    /// There is no room.
    Full(T),
    /// The channel is closed.
    Closed(T),
}

impl<T> TrySendError<T> {
    #[inline]
    pub(super) fn new(refusal: Refusal, message: T) -> Self {
        match refusal {
            Refusal::Full => Self::Full(message),
            Refusal::Closed => Self::Closed(message),
        }
    }

    /// Returns the message that was not sent.
    pub fn into_inner(self) -> T {
        let (Self::Full(message) | Self::Closed(message)) = self;
        message
    }

    /// Whether there was no room.
    pub fn is_full(&self) -> bool {
        matches!(self, Self::Full(_))
    }

    /// Whether the channel is closed.
    pub fn is_closed(&self) -> bool {
        matches!(self, Self::Closed(_))
    }
}

impl<T> From<SendError<T>> for TrySendError<T> {
    fn from(error: SendError<T>) -> Self {
        Self::Closed(error.0)
    }
}

impl_debug!([T] TrySendError<T>, |self, f| f.write_str(match self {
    Self::Full(_) => "Full(..)",
    Self::Closed(_) => "Closed(..)",
}));

impl_error!([T] TrySendError<T>, |self, f| match self {
    Self::Full(_) => f.write_str("the channel is full"),
    Self::Closed(_) => SendError(()).fmt(f),
});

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
