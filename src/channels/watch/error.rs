//! The errors of a watch channel.

use crate::channels::errors::send_error;
use crate::sys::impl_error;

send_error! {
    /// There is no receiver. It holds the unsent value.
    "the channel has no receiver"
}

/// Every sender is gone, so the value will not change again.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RecvError(pub(super) ());

impl_error!(RecvError, "the channel has no sender");
