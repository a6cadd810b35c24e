//! The `PollSemaphore` of `wakeline-tokio-util`.

use std::fmt;
use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Poll};

use futures_core::Stream;
use wakeline::fifo;

use super::{OwnedSemaphorePermit, Semaphore};

/// Takes permits of a [`Semaphore`] from a `poll` function. See [`wakeline::PollSemaphore`].
pub struct PollSemaphore(fifo::PollSemaphore);

impl PollSemaphore {
    /// Wraps a semaphore.
    #[inline]
    #[track_caller]
    pub fn new(semaphore: Arc<Semaphore>) -> Self {
        Self(fifo::PollSemaphore::new(Semaphore::unwrap_arc(semaphore)))
    }

    /// Polls for a permit. It gives `None` once the semaphore is closed.
    #[inline]
    #[track_caller]
    pub fn poll_acquire(&mut self, cx: &mut Context<'_>) -> Poll<Option<OwnedSemaphorePermit>> {
        self.poll_acquire_many(cx, 1)
    }

    /// Polls for several permits. It gives `None` once the semaphore is closed.
    #[inline]
    #[track_caller]
    pub fn poll_acquire_many(
        &mut self,
        cx: &mut Context<'_>,
        permits: u32,
    ) -> Poll<Option<OwnedSemaphorePermit>> {
        let poll = self.0.poll_acquire_many(cx, permits as usize);
        poll.map(|permit| permit.map(OwnedSemaphorePermit))
    }

    /// The permits that nobody holds.
    #[inline]
    pub fn available_permits(&self) -> usize {
        self.0.available_permits()
    }

    /// Adds `n` permits to the semaphore.
    #[inline]
    #[track_caller]
    pub fn add_permits(&self, n: usize) {
        self.0.add_permits(n);
    }

    /// Closes the semaphore.
    #[inline]
    pub fn close(&self) {
        self.0.close();
    }

    /// Returns another handle to the semaphore.
    #[inline]
    pub fn clone_inner(&self) -> Arc<Semaphore> {
        Semaphore::wrap_arc(self.0.clone_inner())
    }

    /// Returns the semaphore, and ends any wait.
    #[inline]
    pub fn into_inner(self) -> Arc<Semaphore> {
        Semaphore::wrap_arc(self.0.into_inner())
    }
}

impl Stream for PollSemaphore {
    type Item = OwnedSemaphorePermit;

    fn poll_next(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        let poll = Pin::new(&mut self.0).poll_next(cx);
        poll.map(|permit| permit.map(OwnedSemaphorePermit))
    }
}

// A derived `clone` would not pass its caller on to the stall report.
impl Clone for PollSemaphore {
    #[track_caller]
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl AsRef<Semaphore> for PollSemaphore {
    fn as_ref(&self) -> &Semaphore {
        Semaphore::wrap_ref(self.0.as_ref())
    }
}

impl fmt::Debug for PollSemaphore {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
