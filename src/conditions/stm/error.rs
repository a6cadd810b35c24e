//! The ways in which a run ends early.

use core::fmt;

use crate::sys::impl_error;

/// This run cannot go on. Return it from the closure, usually by `?`. To make one, call
/// [`Transaction::retry`](super::Transaction::retry) or [`check`](super::Transaction::check).
///
/// The closure runs again once a variable that it read has been written, which after a failed read
/// is at once. A run in which a read has failed is thrown away whatever it returns.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Retry;

impl_error!(Retry, "the transaction has to run again");

/// Why a run of [`try_atomically`](super::try_atomically)'s closure commits nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Abort<E> {
    /// The closure is to run again. `?` makes this from a [`Retry`].
    Retry,
    /// The transaction ends with this error.
    Error(E),
}

impl<E> From<Retry> for Abort<E> {
    fn from(_: Retry) -> Self {
        Self::Retry
    }
}

impl<E: fmt::Display> fmt::Display for Abort<E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Retry => Retry.fmt(f),
            Self::Error(error) => error.fmt(f),
        }
    }
}

impl<E: core::error::Error> core::error::Error for Abort<E> {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        match self {
            Self::Retry => None,
            Self::Error(error) => error.source(),
        }
    }
}
