//! The box in which receivers share one value, outside the queue's lock.

#[cfg(not(wakeline_loom))]
use alloc::sync::Arc;
#[cfg(wakeline_loom)]
use loom::sync::Arc;

use crate::sys::atomic::AtomicBool;
use crate::sys::atomic::Ordering::AcqRel;
use crate::sys::spin;
use mutex::BlockingMutex;

/// A value, or an empty box that is kept for the next one.
pub(super) struct Message<T>(Arc<Content<T>>);

struct Content<T> {
    value: BlockingMutex<Option<T>>,
    /// A receiver may be asleep until the value is unlocked. It swaps this and then tries the lock,
    /// and the holder unlocks and then swaps this, so one of them sees the other.
    awaited: AtomicBool,
}

impl<T> Message<T> {
    /// Boxes `value`, in `spare` if there is one. A spare is empty and not shared.
    pub(super) fn new(value: T, spare: Option<Self>) -> Self {
        let Some(mut message) = spare else {
            return Self(Arc::new(Content {
                value: BlockingMutex::new(Some(value)),
                awaited: AtomicBool::new(false),
            }));
        };
        let content = Arc::get_mut(&mut message.0).expect("a spare is not shared");
        *content.value.get_mut() = Some(value);
        message
    }

    pub(super) fn share(&self) -> Self {
        Self(self.0.clone())
    }

    /// Moves the value out if nobody else has the message, which is then a spare.
    pub(super) fn take(&mut self) -> Option<T> {
        // The count is only read, so it spares most receivers the exchange in `get_mut`.
        if Arc::strong_count(&self.0) > 1 {
            return None;
        }
        Arc::get_mut(&mut self.0)?.value.get_mut().take()
    }

    /// Clones the value. If another receiver is doing so, one that `may_give_up` soon does.
    pub(super) fn copy(&self, may_give_up: bool) -> Option<T>
    where
        T: Clone,
    {
        if !may_give_up {
            return self.0.value.lock().clone();
        }
        let look = || self.0.value.try_lock();
        look()
            .or_else(|| spin::briefly(spin::FOR_PARTNER, look))?
            .clone()
    }

    /// Whether another receiver is cloning the value, and so will find it [awaited](Self::take_awaited).
    pub(super) fn await_unlock(&self) -> bool {
        self.0.awaited.swap(true, AcqRel);
        self.0.value.try_lock().is_none()
    }

    /// Whether a receiver that has just cloned the value has others to wake.
    pub(super) fn take_awaited(&self) -> bool {
        self.0.awaited.swap(false, AcqRel)
    }
}

/// A synchronous mutex that may be held while foreign code runs, and is never poisoned.
#[cfg(any(feature = "std", wakeline_loom))]
mod mutex {
    #[cfg(wakeline_loom)]
    use loom::sync::{Mutex, MutexGuard};
    #[cfg(not(wakeline_loom))]
    use std::sync::{Mutex, MutexGuard};
    use std::sync::{PoisonError, TryLockError};

    pub(super) struct BlockingMutex<T>(Mutex<T>);

    impl<T> BlockingMutex<T> {
        pub(super) fn new(value: T) -> Self {
            Self(Mutex::new(value))
        }

        pub(super) fn get_mut(&mut self) -> &mut T {
            self.0.get_mut().unwrap_or_else(PoisonError::into_inner)
        }

        pub(super) fn lock(&self) -> MutexGuard<'_, T> {
            self.0.lock().unwrap_or_else(PoisonError::into_inner)
        }

        pub(super) fn try_lock(&self) -> Option<MutexGuard<'_, T>> {
            match self.0.try_lock() {
                Ok(guard) => Some(guard),
                Err(TryLockError::Poisoned(poisoned)) => Some(poisoned.into_inner()),
                Err(TryLockError::WouldBlock) => None,
            }
        }
    }
}

/// Without `std` a thread cannot sleep, so it spins on the crate's own mutex.
#[cfg(not(any(feature = "std", wakeline_loom)))]
mod mutex {
    use crate::locks::mutex::{Mutex, MutexGuard};
    use crate::sys::spin;

    pub(super) struct BlockingMutex<T>(Mutex<T>);

    impl<T> BlockingMutex<T> {
        pub(super) fn new(value: T) -> Self {
            Self(Mutex::new(value))
        }

        pub(super) fn get_mut(&mut self) -> &mut T {
            self.0.get_mut()
        }

        pub(super) fn lock(&self) -> MutexGuard<'_, T> {
            spin::forever(|| self.try_lock())
        }

        pub(super) fn try_lock(&self) -> Option<MutexGuard<'_, T>> {
            self.0.try_lock().ok()
        }
    }
}
