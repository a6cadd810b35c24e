//! A waker that forwards to another, which can be changed.

use alloc::sync::Arc;
use alloc::task::Wake;
use core::mem;
use core::task::Waker;

use crate::sys::ShortMutex;

/// Forwards its first wake-up to the target, and is then empty until it gets a new one.
///
/// Cloning, waking and dropping a waker run user code, so all three happen outside the lock.
pub(crate) struct Relay(ShortMutex<Option<Waker>>);

impl Relay {
    pub(crate) fn new(target: Option<Waker>) -> Arc<Self> {
        Arc::new(Self(ShortMutex::new(target)))
    }

    /// Sets the target, and returns the previous one.
    pub(crate) fn replace(&self, target: Option<Waker>) -> Option<Waker> {
        self.0.lock(|old| mem::replace(old, target))
    }

    /// Returns whether the relay has yet to be woken. If so, `waker`, if given, becomes its target.
    pub(crate) fn redirect(&self, waker: Option<&Waker>) -> bool {
        let differs = |old: &Waker| waker.filter(|new| !old.will_wake(new));
        let mut new = match self.0.lock(|old| old.as_ref().map(differs)) {
            None => return false,
            Some(None) => return true,
            Some(Some(new)) => new.clone(),
        };
        // The relay may have been woken during the clone, and must then stay empty.
        let swap = |old: &mut Waker| mem::swap(old, &mut new);
        self.0.lock(|old| old.as_mut().map(swap)).is_some()
    }
}

impl Wake for Relay {
    fn wake(self: Arc<Self>) {
        if let Some(target) = self.replace(None) {
            target.wake();
        }
    }
}
