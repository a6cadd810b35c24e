//! The lock for critical sections of a few instructions.

use super::atomic::AtomicBool;
use super::atomic::Ordering::{Acquire, Relaxed, Release};
use super::const_fn;

/// A test-and-set flag that guards no data of its own.
pub(crate) struct Flag(AtomicBool);

impl Flag {
    const_fn! {
        pub(crate) const fn new() -> Self {
            Self(AtomicBool::new(false))
        }
    }

    /// Tries to set the flag, and says whether it was clear.
    #[inline]
    pub(crate) fn set(&self) -> bool {
        // Loom cannot order the store of a failed swap against the unlock.
        if cfg!(wakeline_loom) {
            return (self.0.compare_exchange(false, true, Acquire, Relaxed)).is_ok();
        }
        !self.0.swap(true, Acquire)
    }

    /// Reads first, so that waiters share the cache line instead of fighting for it.
    pub(crate) fn test_and_set(&self) -> Option<()> {
        (!self.0.load(Relaxed) && self.set()).then_some(())
    }

    #[inline]
    pub(crate) fn clear(&self) {
        self.0.store(false, Release);
    }
}

/// The lock of a wait queue. Locking and unlocking together cost one atomic read-modify-write.
#[cfg(not(wakeline_loom))]
pub(crate) struct ShortLock(Flag);

#[cfg(not(wakeline_loom))]
impl ShortLock {
    pub(crate) const fn new() -> Self {
        Self(Flag::new())
    }

    #[inline]
    pub(crate) fn lock(&self) -> ShortGuard<'_> {
        #[cfg(test)]
        SECTIONS.set(SECTIONS.get() + 1);
        if !self.0.set() {
            self.lock_contended();
        }
        ShortGuard(self)
    }

    #[cfg(feature = "diagnostics")]
    pub(crate) fn is_locked(&self) -> bool {
        self.0.0.load(Relaxed)
    }

    #[cold]
    fn lock_contended(&self) {
        super::section::wait_for_end(self, || self.0.test_and_set());
    }
}

/// Unlocks a [`ShortLock`] when dropped.
#[cfg(not(wakeline_loom))]
pub(crate) struct ShortGuard<'a>(&'a ShortLock);

#[cfg(not(wakeline_loom))]
impl Drop for ShortGuard<'_> {
    #[inline]
    fn drop(&mut self) {
        self.0.0.clear();
        super::section::ended(self.0);
    }
}

#[cfg(wakeline_loom)]
pub(crate) type ShortGuard<'a> = loom::sync::MutexGuard<'a, ()>;

#[cfg(all(test, not(wakeline_loom)))]
std::thread_local! {
    /// How often this thread has taken a [`ShortLock`].
    pub(crate) static SECTIONS: core::cell::Cell<u32> = const { core::cell::Cell::new(0) };
}

/// The lock of a wait queue. Loom cannot explore two threads spinning at once, so the models block
/// here, with the same orderings, and check [`Flag`] by itself.
#[cfg(wakeline_loom)]
pub(crate) struct ShortLock(loom::sync::Mutex<()>);

#[cfg(wakeline_loom)]
impl ShortLock {
    pub(crate) fn new() -> Self {
        Self(loom::sync::Mutex::new(()))
    }

    pub(crate) fn lock(&self) -> ShortGuard<'_> {
        self.0.lock().unwrap()
    }
}
