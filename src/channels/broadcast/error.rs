//! The errors of a broadcast channel.

use crate::channels::errors::send_error;
pub use crate::channels::mpmc::TrySendError;
use crate::sys::impl_error;

send_error! {
    /// There is no receiver. It holds the unsent message.
    "the channel has no receiver"
}

/// Why a receive gave no message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RecvError {
    /// Every sender is gone, and this receiver has had all that they sent.
    Closed,
    /// This many messages were evicted unread. The next receive gives the oldest that is left.
    Lagged(u64),
}

impl_error!(RecvError, |self, f| match self {
    Self::Closed => f.write_str("the channel has no sender and no message left"),
    Self::Lagged(missed) => write!(f, "the receiver lagged and missed {missed} message(s)"),
});

/// Why no message could be received without waiting.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TryRecvError {
    /// This receiver has had all that was sent so far.
    Empty,
    /// Every sender is gone, and this receiver has had all that they sent.
    Closed,
    /// This many messages were evicted unread. The next receive gives the oldest that is left.
    Lagged(u64),
}

impl_error!(TryRecvError, |self, f| match *self {
    Self::Empty => f.write_str("the channel has no new message"),
    Self::Closed => RecvError::Closed.fmt(f),
    Self::Lagged(missed) => RecvError::Lagged(missed).fmt(f),
});

/// Why an item of a [`BroadcastStream`](super::BroadcastStream) is no message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BroadcastStreamRecvError {
    /// This many messages were evicted unread. The next item is the oldest that is left.
    Lagged(u64),
}

impl_error!(BroadcastStreamRecvError, |self, f| match *self {
    Self::Lagged(missed) => RecvError::Lagged(missed).fmt(f),
});
