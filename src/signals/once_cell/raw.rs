//! A value, and the right to set it.
//!
//! That right is the one permit of a semaphore, which passes from one initialiser to the next
//! without waking anyone else, and is never given back once it has been used.

use crate::locks::policy::Fifo;
use crate::locks::semaphore::{FifoSemaphore, SemaphorePermit};
use crate::signals::set_once::SetOnce;

pub(super) struct RawCell<T> {
    pub(super) value: SetOnce<T>,
    /// It is closed once the value is set.
    pub(super) initialiser: FifoSemaphore,
}

impl<T> RawCell<T> {
    pub(super) fn set(&self, permit: SemaphorePermit<'_, Fifo>, value: T) -> &T {
        permit.forget();
        // The value is there before the initialisers are woken, and its own waiters are woken even
        // if one of those wakers panics.
        let _wakeup = self.value.put(value);
        self.initialiser.close();
        self.value.value()
    }
}
