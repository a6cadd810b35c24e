//! The errors of a semaphore.

use crate::sys::impl_error;

/// The semaphore is closed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AcquireError(pub(crate) ());

impl_error!(AcquireError, "the semaphore is closed");

/// Why permits could not be taken without waiting.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TryAcquireError {
    /// The semaphore is closed.
    Closed,
    /// Too few permits are available.
    NoPermits,
}

impl_error!(TryAcquireError, |self, f| match self {
    Self::Closed => AcquireError(()).fmt(f),
    Self::NoPermits => f.write_str("too few permits are available"),
});
