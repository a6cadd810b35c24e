//! The watched value, behind a synchronous lock that may be held while foreign code runs.

use core::fmt;
use core::marker::PhantomData;
use core::ops::Deref;

pub(super) use lock::Value;

/// A borrow of the watched value. Senders [block](super#borrows-block) until it is dropped, so it
/// is not `Send`, which keeps a spawned task from holding it across an `await`.
pub struct Ref<'a, T> {
    guard: lock::ReadGuard<'a, T>,
    has_changed: bool,
    /// Makes the auto traits the same with and without `std`.
    _not_send: PhantomData<NotSend>,
}

/// `Sync`, but not `Send`.
type NotSend = dyn Sync + Unpin + core::panic::UnwindSafe + core::panic::RefUnwindSafe;

impl<'a, T> Ref<'a, T> {
    pub(super) fn new(guard: lock::ReadGuard<'a, T>, has_changed: bool) -> Self {
        Self {
            guard,
            has_changed,
            _not_send: PhantomData,
        }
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

#[cfg(any(feature = "std", wakeline_loom))]
mod lock {
    use core::ops::DerefMut;
    #[cfg(wakeline_loom)]
    use loom::sync::{RwLock, RwLockReadGuard};
    use std::sync::PoisonError;
    #[cfg(not(wakeline_loom))]
    use std::sync::{RwLock, RwLockReadGuard};

    pub(crate) type ReadGuard<'a, T> = RwLockReadGuard<'a, T>;

    pub(crate) struct Value<T>(RwLock<T>);

    impl<T> Value<T> {
        pub(crate) fn new(value: T) -> Self {
            Self(RwLock::new(value))
        }

        pub(crate) fn read(&self) -> ReadGuard<'_, T> {
            self.0.read().unwrap_or_else(PoisonError::into_inner)
        }

        pub(crate) fn write(&self) -> impl DerefMut<Target = T> {
            self.0.write().unwrap_or_else(PoisonError::into_inner)
        }
    }
}

/// Without `std` a thread cannot sleep, so it spins on the crate's own lock.
#[cfg(not(any(feature = "std", wakeline_loom)))]
mod lock {
    use core::ops::DerefMut;

    use crate::locks::rwlock::RwLock;
    use crate::locks::rwlock::RwLockReadGuard;
    use crate::sys::spin;

    pub(crate) type ReadGuard<'a, T> = RwLockReadGuard<'a, T>;

    pub(crate) struct Value<T>(RwLock<T>);

    impl<T> Value<T> {
        pub(crate) fn new(value: T) -> Self {
            Self(RwLock::new(value))
        }

        pub(crate) fn read(&self) -> ReadGuard<'_, T> {
            spin::forever(|| self.0.try_read().ok())
        }

        pub(crate) fn write(&self) -> impl DerefMut<Target = T> {
            spin::forever(|| self.0.try_write().ok())
        }
    }
}
