//! The lock for sections of a few instructions.

use super::atomic::AtomicBool;
use super::atomic::Ordering::{Acquire, Relaxed, Release};
use super::{Backoff, const_fn};

/// A test-and-test-and-set lock that guards no data of its own.
pub(crate) struct SpinFlag(AtomicBool);

impl SpinFlag {
    const_fn! {
        pub(crate) const fn new() -> Self {
            Self(AtomicBool::new(false))
        }
    }

    #[inline]
    pub(crate) fn lock(&self) -> SpinFlagGuard<'_> {
        if !self.set() {
            self.lock_contended();
        }
        SpinFlagGuard(self)
    }

    #[cfg(feature = "blocking")]
    #[inline]
    pub(crate) fn try_lock(&self) -> Option<SpinFlagGuard<'_>> {
        self.test_and_set().then(|| SpinFlagGuard(self))
    }

    /// Reads first, so that waiters share the cache line instead of fighting for it.
    #[inline]
    fn test_and_set(&self) -> bool {
        !self.0.load(Relaxed) && self.set()
    }

    /// Not a swap: loom cannot order the store of a failed one against the release.
    #[inline]
    fn set(&self) -> bool {
        (self.0.compare_exchange(false, true, Acquire, Relaxed)).is_ok()
    }

    #[cold]
    fn lock_contended(&self) {
        let mut backoff = Backoff::new();
        loop {
            backoff.pause();
            if self.test_and_set() {
                return;
            }
        }
    }
}

/// Holds a [`SpinFlag`] until dropped.
pub(crate) struct SpinFlagGuard<'a>(&'a SpinFlag);

impl Drop for SpinFlagGuard<'_> {
    #[inline]
    fn drop(&mut self) {
        self.0.0.store(false, Release);
    }
}

/// The lock of a wait queue.
#[cfg(not(wakeline_loom))]
pub(crate) type ShortLock = SpinFlag;

/// The lock of a wait queue. Loom cannot explore two threads spinning at once, so the models block
/// here, with the same orderings, and check [`SpinFlag`] by itself.
#[cfg(wakeline_loom)]
pub(crate) struct ShortLock(loom::sync::Mutex<()>);

#[cfg(wakeline_loom)]
impl ShortLock {
    pub(crate) fn new() -> Self {
        Self(loom::sync::Mutex::new(()))
    }

    pub(crate) fn lock(&self) -> loom::sync::MutexGuard<'_, ()> {
        self.0.lock().unwrap()
    }
}
