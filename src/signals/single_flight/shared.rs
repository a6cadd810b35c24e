//! A computation that belongs to its flight, so that any caller can poll it.

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::task::Wake;
use core::pin::Pin;
use core::task::{Context, Poll, Waker};

use crate::sys::ShortMutex;

pub(super) struct SharedComputation<V> {
    future: Pin<Box<dyn Future<Output = V> + Send>>,
    pub(super) relay: Arc<Relay>,
}

/// The waker that a shared computation sees. It forwards to the caller that polled last.
///
/// The computation outlives that caller. If it stored the caller's own waker, it would keep the
/// task of a dropped wait alive.
pub(super) struct Relay(ShortMutex<Option<Waker>>);

impl Relay {
    pub(super) fn replace(&self, waker: Option<Waker>) -> Option<Waker> {
        self.0.lock(|target| core::mem::replace(target, waker))
    }
}

impl Wake for Relay {
    fn wake(self: Arc<Self>) {
        // Taking the waker loses no later wake-up: the caller stores it again before the next poll.
        if let Some(waker) = self.replace(None) {
            waker.wake();
        }
    }
}

impl<V> SharedComputation<V> {
    pub(super) fn new(future: impl Future<Output = V> + Send + 'static) -> Self {
        Self {
            future: Box::pin(future),
            relay: Arc::new(Relay(ShortMutex::new(None))),
        }
    }

    pub(super) fn poll(&mut self, waker: &Waker) -> Poll<V> {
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
