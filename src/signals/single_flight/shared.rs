//! A computation that belongs to its flight, so that any caller can poll it.

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::pin::Pin;
use core::task::{Context, Poll, Waker};

use crate::signals::relay::Relay;

pub(super) struct SharedComputation<V> {
    future: Pin<Box<dyn Future<Output = V> + Send>>,
    /// The waker that the computation sees, which forwards to the caller that polled last. The
    /// computation outlives that caller, so the caller's own waker would keep a cancelled task
    /// alive.
    pub(super) relay: Arc<Relay>,
}

impl<V> SharedComputation<V> {
    pub(super) fn new(future: impl Future<Output = V> + Send + 'static) -> Self {
        Self {
            future: Box::pin(future),
            relay: Relay::new(None),
        }
    }

    pub(super) fn poll(&mut self, waker: &Waker) -> Poll<V> {
        // A wake-up empties the relay, so it is filled again before every poll.
        drop(self.relay.replace(Some(waker.clone())));
        let relay = Waker::from(self.relay.clone());
        self.future.as_mut().poll(&mut Context::from_waker(&relay))
    }

    /// A stall report knows the computation by its own waker, and not by the runner's.
    #[cfg(feature = "diagnostics")]
    pub(super) fn scope(&self) -> crate::diagnostics::Scope {
        crate::diagnostics::Scope::relayed(&Waker::from(self.relay.clone()))
    }
}

impl<V> Drop for SharedComputation<V> {
    /// Clones of the relay may outlive the future, and must not keep a caller's waker.
    fn drop(&mut self) {
        drop(self.relay.replace(None));
    }
}
