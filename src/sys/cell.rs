//! Cells whose accesses loom can check.

use super::{ShortLock, const_fn};

#[cfg(not(wakeline_loom))]
pub(crate) use core::cell::{Cell, UnsafeCell};
#[cfg(wakeline_loom)]
pub(crate) use loom::cell::Cell;

/// `core`'s `UnsafeCell` under loom, where every `get` counts as a write.
#[cfg(wakeline_loom)]
pub(crate) struct UnsafeCell<T>(loom::cell::UnsafeCell<T>);

#[cfg(wakeline_loom)]
impl<T> UnsafeCell<T> {
    pub(crate) fn new(value: T) -> Self {
        Self(loom::cell::UnsafeCell::new(value))
    }

    #[track_caller]
    pub(crate) fn get(&self) -> *mut T {
        self.0.with_mut(|value| value)
    }
}

/// A value behind a [`ShortLock`].
#[repr(C)]
pub(crate) struct ShortMutex<T> {
    lock: ShortLock,
    value: UnsafeCell<T>,
}

// SAFETY: the lock gives the value to one thread at a time.
unsafe impl<T: Send> Sync for ShortMutex<T> {}

// No foreign code runs under the lock, so a panic never shows a half-made change.
impl<T> core::panic::UnwindSafe for ShortMutex<T> {}
impl<T> core::panic::RefUnwindSafe for ShortMutex<T> {}

impl<T> ShortMutex<T> {
    const_fn! {
        pub(crate) const fn new(value: T) -> Self {
            Self { lock: ShortLock::new(), value: UnsafeCell::new(value) }
        }
    }

    #[cfg(feature = "diagnostics")]
    pub(crate) fn is_locked(&self) -> bool {
        self.lock.is_locked()
    }

    /// Runs `section`, which is a few instructions and no foreign code, under the lock.
    #[inline]
    pub(crate) fn lock<R>(&self, section: impl FnOnce(&mut T) -> R) -> R {
        let _held = self.lock.lock();
        // SAFETY: the lock is held for as long as the borrow lives.
        section(unsafe { &mut *self.value.get() })
    }
}
