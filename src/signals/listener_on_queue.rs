//! The gates' event where `event-listener` will not do. Without `std` there is no thread-local by
//! which to move wake-ups out of its lock, and in a user's loom build it panics outside a model.

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::pin::Pin;
use core::task::{Poll, Waker};

use super::notify::{Notify, OwnedNotified};
use crate::queue::Attempt;
use crate::sys::{ShortMutex, const_fn};
use crate::wait::Step;

/// The `Notify` of those who listen now. Each is used for one notification.
pub(super) struct Event(ShortMutex<Option<Arc<Notify>>>);

impl Event {
    const_fn! {
        pub(super) const fn new() -> Self {
            Self(ShortMutex::new(None))
        }
    }
}

pub(super) struct Listener(Pin<Box<OwnedNotified>>);

impl Listener {
    pub(super) fn new(event: &Event, _waker: &Waker, _closes_again: bool) -> Self {
        // The wait is made under the lock, so before the notification, and the `Notify` outside it.
        let listen = |notify: &Arc<Notify>| notify.clone().notified_owned();
        let notified = event.0.lock(|notify| notify.as_ref().map(listen));
        Self(Box::pin(notified.unwrap_or_else(|| {
            let first = Arc::new(Notify::new());
            (event.0).lock(|notify| listen(notify.get_or_insert_with(|| first.clone())))
        })))
    }

    pub(super) fn poll(&mut self, waker: &Waker) -> Poll<()> {
        self.0.as_mut().step(Attempt::Poll(waker))
    }
}

pub(super) fn notify_all(event: &Event) {
    if let Some(notify) = event.0.lock(Option::take) {
        notify.notify_waiters();
    }
}
