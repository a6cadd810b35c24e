//! A computation that belongs to its flight, so that any caller can poll it.

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::any::Any;
use core::pin::Pin;
use core::task::{Context, Poll, Waker};

use crate::signals::relay::Relay;
use crate::sys::DeferWith;

/// Only the function pointer names `V`. With a `dyn Future` or a destructor that did, the drop check
/// would let no `SingleFlight` outlive what its values borrow.
pub(super) struct SharedComputation<V> {
    /// The waker that the computation sees, which forwards to the caller that polled last. The
    /// computation outlives that caller, so the caller's own waker would keep a cancelled task
    /// alive.
    pub(super) relay: DeferWith<Arc<Relay>, fn(&mut Arc<Relay>)>,
    future: Box<dyn Any + Send>,
    poll: fn(&mut dyn Any, &mut Context<'_>) -> Poll<V>,
}

impl<V> SharedComputation<V> {
    pub(super) fn new<F: Future<Output = V> + Send + 'static>(future: F) -> Self {
        Self {
            // Clones of the relay may outlive the future, and must not keep a caller's waker.
            relay: DeferWith(Relay::new(None), |relay| drop(relay.replace(None))),
            future: Box::new(Box::pin(future)),
            poll: |future, cx| {
                let future: &mut Pin<Box<F>> = future.downcast_mut().expect("it is an `F`");
                future.as_mut().poll(cx)
            },
        }
    }

    pub(super) fn poll(&mut self, waker: &Waker) -> Poll<V> {
        // A wake-up empties the relay, so it is filled again before every poll.
        drop(self.relay.0.replace(Some(waker.clone())));
        let relay = Waker::from(self.relay.0.clone());
        (self.poll)(&mut *self.future, &mut Context::from_waker(&relay))
    }

    /// A stall report knows the computation by its own waker, and not by the runner's.
    #[cfg(feature = "diagnostics")]
    pub(super) fn scope(&self) -> crate::diagnostics::Scope {
        crate::diagnostics::Scope::relayed(&Waker::from(self.relay.0.clone()))
    }
}
