//! Keeps foreign code away from `event-listener`'s lock, as far as that can be done.
//!
//! Under its lock it clones, drops and wakes the wakers that it is given. A panic there ends a
//! notification half-way and leaves its count of notified listeners short, which later underflows.
//! So it is given a [`Relay`] instead: the task's waker is cloned and dropped outside the lock, and
//! a panic in its `wake` is held back until everyone has been notified.

use alloc::sync::Arc;
use alloc::task::Wake;
use core::pin::Pin;
use core::task::{Context, Poll, Waker};

use event_listener::{Event, EventListener, Listener};

/// A waiter's entry in an event.
pub(super) struct Listening {
    /// `None` only during the drop.
    listener: Option<EventListener>,
    /// Outlives the listener's own reference, so that the event never drops the last one.
    relay: Arc<Relay>,
}

impl Listening {
    pub(super) fn new(event: &Event, waker: &Waker) -> Self {
        Self {
            relay: Arc::new(Relay(waker.clone())),
            listener: Some(event.listen()),
        }
    }

    /// Whether the event was notified. It is not to be called again once it was.
    pub(super) fn poll(&mut self, waker: &Waker) -> Poll<()> {
        let _stale = (!self.relay.0.will_wake(waker))
            .then(|| core::mem::replace(&mut self.relay, Arc::new(Relay(waker.clone()))));
        let relay = Waker::from(self.relay.clone());
        self.listener.as_mut().map_or(Poll::Ready(()), |listener| {
            Pin::new(listener).poll(&mut Context::from_waker(&relay))
        })
    }
}

impl Drop for Listening {
    fn drop(&mut self) {
        // A plain drop would pass a notification on, to a waiter that came after it.
        if let Some(listener) = self.listener.take() {
            listener.discard();
        }
    }
}

struct Relay(Waker);

impl Wake for Relay {
    fn wake(self: Arc<Self>) {
        panics::hold(|| self.0.wake_by_ref());
    }
}

/// Wakes everyone who is listening now.
#[cold]
pub(super) fn notify_all(event: &Event) {
    // The gate's word orders this after the listeners, so the event's own fence is not needed.
    panics::raise_after(|| {
        event.notify_additional_relaxed(usize::MAX);
    });
}

#[cfg(feature = "std")]
mod panics {
    use alloc::boxed::Box;
    use core::any::Any;
    use core::cell::Cell;
    use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

    type Panic = Box<dyn Any + Send>;

    std::thread_local! {
        static HELD: Cell<Option<Panic>> = const { Cell::new(None) };
    }

    fn replace(panic: Option<Panic>) -> Option<Panic> {
        HELD.try_with(|held| held.replace(panic)).ok().flatten()
    }

    /// Runs `wake`, and keeps the first panic for [`raise_after`].
    pub(super) fn hold(wake: impl FnOnce()) {
        if let Err(panic) = catch_unwind(AssertUnwindSafe(wake)) {
            replace(replace(None).or(Some(panic)));
        }
    }

    /// Runs `notify`, and resumes a panic held during it, unless that would abort the process.
    pub(super) fn raise_after(notify: impl FnOnce()) {
        // A waker may open another gate.
        let outer = replace(None);
        notify();
        if let Some(panic) = replace(outer).filter(|_| !std::thread::panicking()) {
            resume_unwind(panic);
        }
    }
}

/// Without `std` a panic cannot be caught.
#[cfg(not(feature = "std"))]
mod panics {
    pub(super) fn hold(wake: impl FnOnce()) {
        wake();
    }

    pub(super) fn raise_after(notify: impl FnOnce()) {
        notify();
    }
}
