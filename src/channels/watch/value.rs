//! A borrow of the watched value.

use core::fmt;
use core::ops::Deref;

use super::lock::ReadGuard;

/// A borrow of the watched value. Senders [block](super#borrows-block) until it is dropped, so it
/// is not `Send`, which keeps a spawned task from holding it across an `await`.
pub struct Ref<'a, T> {
    guard: ReadGuard<'a, T>,
    has_changed: bool,
}

impl<'a, T> Ref<'a, T> {
    pub(super) fn new(guard: ReadGuard<'a, T>, has_changed: bool) -> Self {
        Self { guard, has_changed }
    }

    /// Whether the receiver had not seen this value when it borrowed it. For a sender's borrow it
    /// is false.
    ///
    /// Unlike [`Receiver::has_changed`](super::Receiver::has_changed), it works on a closed channel.
    pub fn has_changed(&self) -> bool {
        self.has_changed
    }
}

impl<T> Deref for Ref<'_, T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.guard
    }
}

impl<T: fmt::Debug> fmt::Debug for Ref<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        T::fmt(self, f)
    }
}
