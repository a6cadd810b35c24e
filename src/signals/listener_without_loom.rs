//! The gates' event in a user's loom build, where `event-listener` would panic outside a model.

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::pin::Pin;
use core::task::{Poll, Waker};

use super::notify::{Notify, OwnedNotified};
use crate::sys::ShortMutex;
use crate::wait::Step;

/// The `Notify` of those who listen now.
pub(super) struct Event(ShortMutex<Option<Arc<Notify>>>);

impl Event {
    pub(super) const fn new() -> Self {
        Self(ShortMutex::new(None))
    }
}

pub(super) struct Listener(Pin<Box<OwnedNotified>>);

impl Listener {
    pub(super) fn new(event: &Event, _waker: &Waker, _closes_again: bool) -> Self {
        let notified =
            (event.0).lock(|notify| notify.get_or_insert_default().clone().notified_owned());
        Self(Box::pin(notified))
    }

    pub(super) fn poll(&mut self, waker: &Waker) -> Poll<()> {
        self.0.as_mut().step(Some(waker))
    }
}

pub(super) fn notify_all(event: &Event) {
    if let Some(notify) = event.0.lock(Option::take) {
        notify.notify_waiters();
    }
}
