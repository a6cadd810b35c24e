//! The gates' event, on `Notify`, for the builds in which `listener.rs` cannot work.
//!
//! Without `std` there is no thread-local by which to move wake-ups out of `event-listener`'s lock.
//! In a user's loom build, `event-listener` panics outside a model.

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::pin::Pin;
use core::task::{Poll, Waker};

use crate::queue::Attempt;
use crate::signals::notify::{Notify, OwnedNotified};
use crate::sys::{ShortMutex, const_fn};
use crate::wait::Step;

/// The `Notify` of the current listeners. A notification takes it, and later listeners make
/// another.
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
        // The wait is made under the lock, so that it exists before a notifier can take the
        // `Notify`. The `Notify` is allocated outside the lock.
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
