//! The errors of a watch channel.

use core::error::Error;
use core::fmt;

use crate::channels::send_error::send_error;

send_error! {
    /// There is no receiver. It holds the unsent value.
    "the channel has no receiver"
}

/// Every sender is gone, so the value will not change again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RecvError(pub(super) ());

impl fmt::Display for RecvError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("the channel has no sender")
    }
}

impl Error for RecvError {}
