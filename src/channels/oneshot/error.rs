//! The errors of a oneshot channel.

use core::fmt;

/// No value will come: the sender was dropped, or the receiver closed first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RecvError(pub(super) ());

impl fmt::Display for RecvError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the channel is closed and holds no value")
    }
}

impl core::error::Error for RecvError {}

/// Why the value could not be received without waiting.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TryRecvError {
    /// The value has not been sent yet.
    Empty,
    /// No value will come, or it has been received already.
    Closed,
}

impl fmt::Display for TryRecvError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Empty => f.write_str("the value has not been sent yet"),
            Self::Closed => RecvError(()).fmt(f),
        }
    }
}

impl core::error::Error for TryRecvError {}
