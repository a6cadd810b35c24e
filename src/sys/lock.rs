//! The lock for sections of a few instructions.

use super::atomic::AtomicU32;
use super::atomic::Ordering::{Acquire, Relaxed, Release};
use super::{Backoff, const_fn, spin};

/// A test-and-test-and-set lock that guards no data of its own.
///
/// The word is odd while the lock is held, and every lock and unlock adds one. So a thread that
/// waits can tell how busy the lock is.
pub(crate) struct SpinFlag(AtomicU32);

impl SpinFlag {
    const_fn! {
        pub(crate) const fn new() -> Self {
            Self(AtomicU32::new(0))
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
        self.0.load(Relaxed) & 1 == 0 && self.set()
    }

    #[inline]
    fn set(&self) -> bool {
        // Loom cannot order the store of a failed `fetch_or` against the unlock.
        if cfg!(wakeline_loom) {
            let locked = |word| (word & 1 == 0).then_some(word | 1);
            return self.0.fetch_update(Acquire, Relaxed, locked).is_ok();
        }
        self.0.fetch_or(1, Acquire) & 1 == 0
    }

    #[cold]
    fn lock_contended(&self) {
        self.sit_out_streak();
        let mut backoff = Backoff::new();
        while !self.test_and_set() {
            backoff.pause();
        }
    }

    /// Stays away, for a bounded time, while the lock is taken as fast as it can be. Joining in then
    /// would add nothing but the cost of moving its cache line for every section.
    fn sit_out_streak(&self) {
        const LOOKS: usize = if cfg!(wakeline_loom) { 0 } else { 18 };
        let mut seen = self.0.load(Relaxed);
        let mut pauses = 16;
        for _ in 0..LOOKS {
            spin(pauses);
            let before = core::mem::replace(&mut seen, self.0.load(Relaxed));
            // Fewer than one section for every two pauses.
            if seen.wrapping_sub(before) < pauses {
                return;
            }
            pauses = (pauses + pauses / 4).min(256);
        }
    }
}

/// Holds a [`SpinFlag`] until dropped.
pub(crate) struct SpinFlagGuard<'a>(&'a SpinFlag);

impl Drop for SpinFlagGuard<'_> {
    #[inline]
    fn drop(&mut self) {
        // Nobody else changes an odd word.
        let word = &self.0.0;
        word.store(word.load(Relaxed).wrapping_add(1), Release);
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

#[cfg(all(test, not(wakeline_loom)))]
mod tests {
    use super::*;

    impl SpinFlag {
        /// How many sections have ended.
        pub(crate) fn sections(&self) -> u32 {
            self.0.load(Relaxed) / 2
        }
    }

    #[test]
    fn the_count_wraps_and_the_lock_still_excludes() {
        let flag = SpinFlag(AtomicU32::new(u32::MAX - 3));
        for after in [u32::MAX - 1, 0, 2] {
            let held = flag.lock();
            assert!(!flag.set() && !flag.test_and_set());
            drop(held);
            assert_eq!(flag.0.load(Relaxed), after);
        }
    }

    #[cfg(feature = "std")]
    #[test]
    fn threads_contend_across_the_wrap() {
        const EACH: u32 = 2000;
        let (flag, count) = (
            SpinFlag(AtomicU32::new((2 * EACH).wrapping_neg())),
            AtomicU32::new(0),
        );
        let work = || {
            for _ in 0..EACH {
                let _held = flag.lock();
                count.store(count.load(Relaxed) + 1, Relaxed);
            }
        };
        std::thread::scope(|scope| {
            scope.spawn(work);
            work();
        });
        assert_eq!((count.load(Relaxed), flag.sections()), (2 * EACH, EACH));
    }
}
