//! The gates' event, on `event-listener`, with user code kept out of that crate's lock.
//!
//! `event-listener` clones, drops and wakes wakers under its lock. A panic there would end a
//! notification half-way and leave its count of notified listeners short, which later underflows.
//! And the first task to be woken would block on the lock until the last had been woken. So the
//! event gets a [`DeferredWaker`], which only adds itself to a thread-local list. The notifier
//! wakes that list after the unlock.

use alloc::sync::Arc;
use alloc::task::Wake;
use core::pin::Pin;
use core::task::{Context, Poll, Waker};

use event_listener::{EventListener, Listener as _};

use crate::sys::shard::{SHARDS, shard};

/// Threads listen on different events, so that they seldom meet at a lock.
pub(super) struct Event([event_listener::Event; SHARDS]);

impl Event {
    #[cfg(not(wakeline_loom))]
    pub(super) const fn new() -> Self {
        Self([const { event_listener::Event::new() }; SHARDS])
    }

    #[cfg(wakeline_loom)]
    pub(super) fn new() -> Self {
        Self(Default::default())
    }
}

/// A waiter's entry in an event.
pub(super) struct Listener {
    /// `None` only during the drop.
    listener: Option<EventListener>,
    /// Outlives the event's own reference, so that the task's waker is never dropped under the
    /// event's lock.
    deferred: Arc<DeferredWaker>,
    /// Whether others may begin to wait after this one has been notified.
    closes_again: bool,
}

impl Listener {
    pub(super) fn new(event: &Event, waker: &Waker, closes_again: bool) -> Self {
        Self {
            deferred: Arc::new(DeferredWaker(waker.clone())),
            listener: Some(event.0[shard()].listen()),
            closes_again,
        }
    }

    /// Whether the event has been notified. It must not be called again after `Ready`.
    pub(super) fn poll(&mut self, waker: &Waker) -> Poll<()> {
        // The old waker is kept until the event has let go of it, and so is dropped outside the
        // lock.
        let _stale = (!self.deferred.0.will_wake(waker)).then(|| {
            core::mem::replace(&mut self.deferred, Arc::new(DeferredWaker(waker.clone())))
        });
        let deferred = Waker::from(self.deferred.clone());
        self.listener.as_mut().map_or(Poll::Ready(()), |listener| {
            Pin::new(listener).poll(&mut Context::from_waker(&deferred))
        })
    }
}

impl Drop for Listener {
    fn drop(&mut self) {
        // A plain drop locks once instead of twice, but passes a notification on to the next
        // listener. At a gate that has closed again, that would be a spurious wake-up.
        if let Some(listener) = self.listener.take_if(|_| self.closes_again) {
            listener.discard();
        }
    }
}

struct DeferredWaker(Waker);

impl Wake for DeferredWaker {
    fn wake(self: Arc<Self>) {
        due::add(self);
    }
}

/// Wakes everyone who is listening now.
#[cold]
pub(super) fn notify_all(event: &Event) {
    for event in &event.0 {
        event.notify_additional(usize::MAX);
    }
    due::wake_all();
}

/// The wakers that this thread has just notified.
mod due {
    use alloc::sync::Arc;
    use alloc::vec::Vec;
    use core::cell::RefCell;
    use core::mem::ManuallyDrop;

    use super::DeferredWaker;
    use crate::sys::unwind;

    std::thread_local! {
        // Empty between notifications. It has no destructor, so it still works while other
        // thread-locals are being destroyed.
        static DUE: RefCell<ManuallyDrop<Vec<Arc<DeferredWaker>>>> =
            const { RefCell::new(ManuallyDrop::new(Vec::new())) };
    }

    pub(super) fn add(deferred: Arc<DeferredWaker>) {
        DUE.with_borrow_mut(|due| due.push(deferred));
    }

    /// Wakes them all, even if a waker panics.
    pub(super) fn wake_all() {
        unwind::for_each(ManuallyDrop::into_inner(DUE.take()), |deferred| {
            // The closure drops the waker too, because its destructor can also panic.
            unwind::without_double_panic(move || { deferred }.0.wake_by_ref());
        });
    }
}
