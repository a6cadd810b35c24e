//! Keeps foreign code away from `event-listener`'s lock.
//!
//! Under its lock it clones, drops and wakes the wakers that it is given. A panic there ends a
//! notification half-way and leaves its count of notified listeners short, which later underflows;
//! and a task that was woken early sleeps on the lock until the last has been. So it is given a
//! [`Relay`] instead, which only notes that it is due. The task's waker is used outside the lock.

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
    /// Outlives the listener's own reference, so that the event never drops the last one.
    relay: Arc<Relay>,
    /// Whether others may begin to wait after this one has been notified.
    closes_again: bool,
}

impl Listener {
    pub(super) fn new(event: &Event, waker: &Waker, closes_again: bool) -> Self {
        Self {
            relay: Arc::new(Relay(waker.clone())),
            listener: Some(event.0[shard()].listen()),
            closes_again,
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

impl Drop for Listener {
    fn drop(&mut self) {
        // A plain drop locks once instead of twice, but passes a notification on to a later waiter.
        if let Some(listener) = self.listener.take_if(|_| self.closes_again) {
            listener.discard();
        }
    }
}

struct Relay(Waker);

impl Wake for Relay {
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

/// The relays that this thread has just notified.
mod due {
    use alloc::sync::Arc;
    use alloc::vec::Vec;
    use core::cell::RefCell;
    use core::mem::ManuallyDrop;

    use super::Relay;
    use crate::sys::unwind;

    std::thread_local! {
        // It is empty between notifications. Having no destructor, it also works in those of others.
        static DUE: RefCell<ManuallyDrop<Vec<Arc<Relay>>>> =
            const { RefCell::new(ManuallyDrop::new(Vec::new())) };
    }

    pub(super) fn add(relay: Arc<Relay>) {
        DUE.with_borrow_mut(|due| due.push(relay));
    }

    /// Wakes them all, even if a waker panics.
    pub(super) fn wake_all() {
        unwind::for_each(ManuallyDrop::into_inner(DUE.take()), |relay| {
            // The closure drops the relay too, as the waker's destructor can also panic.
            unwind::without_double_panic(move || { relay }.0.wake_by_ref());
        });
    }
}
