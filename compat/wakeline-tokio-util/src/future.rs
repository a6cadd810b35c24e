//! Methods for any future.

use crate::sync::{CancellationToken, WaitForCancellationFuture, WaitForCancellationFutureOwned};
use crate::with_token::WithToken;

/// [`tokio_util::future::FutureExt`], for wakeline's [`CancellationToken`].
pub trait FutureExt: Future {
    /// Calls [`tokio::time::timeout`].
    #[cfg(feature = "time")]
    #[track_caller]
    fn timeout(self, timeout: std::time::Duration) -> tokio::time::Timeout<Self>
    where
        Self: Sized,
    {
        tokio::time::timeout(timeout, self)
    }

    /// Calls [`tokio::time::timeout_at`].
    #[cfg(feature = "time")]
    #[track_caller]
    fn timeout_at(self, deadline: tokio::time::Instant) -> tokio::time::Timeout<Self>
    where
        Self: Sized,
    {
        tokio::time::timeout_at(deadline, self)
    }

    /// Gives the future's output, or `None` once the token is cancelled.
    ///
    /// The future is never polled if the token is cancelled before this call. Otherwise each poll
    /// tries the future first.
    #[track_caller]
    fn with_cancellation_token(
        self,
        token: &CancellationToken,
    ) -> WithToken<Self, WaitForCancellationFuture<'_>>
    where
        Self: Sized,
    {
        let future = (!token.is_cancelled()).then_some(self);
        let cancelled = token.cancelled();
        WithToken { future, cancelled }
    }

    /// Like [`with_cancellation_token`](Self::with_cancellation_token), but owns the token.
    #[track_caller]
    fn with_cancellation_token_owned(
        self,
        token: CancellationToken,
    ) -> WithToken<Self, WaitForCancellationFutureOwned>
    where
        Self: Sized,
    {
        let future = (!token.is_cancelled()).then_some(self);
        let cancelled = token.cancelled_owned();
        WithToken { future, cancelled }
    }
}

impl<F: Future + ?Sized> FutureExt for F {}
