//! The errors of a oneshot channel.

use crate::sys::impl_error;

/// No value will come: the sender was dropped, or the receiver closed first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RecvError(pub(super) ());

impl_error!(RecvError, "the channel is closed and holds no value");

/// Why the value could not be received without waiting.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TryRecvError {
    /// The value has not been sent yet.
    Empty,
    /// No value will come, or it has been received already.
    Closed,
}

impl_error!(TryRecvError, |self, f| match self {
    Self::Empty => f.write_str("the value has not been sent yet"),
    Self::Closed => RecvError(()).fmt(f),
});
