//! The errors of an `mpsc` channel. They print as tokio's do, down to the quotation marks in
//! `Debug`.

use crate::channels::errors::try_send_error;
use crate::sys::{impl_debug, impl_error};

const CLOSED: &str = "channel closed";

/// The receiver is closed or dropped. This holds the message that was not sent.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct SendError<T>(pub T);

impl_debug!([T] SendError<T>, "SendError { .. }");

impl_error!([T] SendError<T>, CLOSED);

try_send_error! {
    /// Why a message could not be sent without waiting. This holds the message.
    TrySendError {
        /// There is no room, or others are waiting for it.
        Full => ("\"Full(..)\"", "no available capacity"),
        /// The receiver is closed or dropped.
        Closed => ("\"Closed(..)\"", CLOSED),
    }
}

#[cfg(feature = "timer")]
crate::channels::errors::unsent_error! {
    /// Why a message could not be sent in time. This holds the message.
    SendTimeoutError {
        /// The time was up before there was room.
        Timeout => ("\"Timeout(..)\"", "timed out waiting on send operation"),
        /// The receiver is closed or dropped.
        Closed => ("\"Closed(..)\"", CLOSED),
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
