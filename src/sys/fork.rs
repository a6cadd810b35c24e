//! Noticing a `fork`. The child has only the thread that forked, and a lock that any other thread
//! held stays locked for ever. So the child makes its own copy of whatever the crate's threads
//! share.

#![allow(dead_code, reason = "each feature and target needs a different part")]

use alloc::boxed::Box;
use core::sync::atomic::Ordering::{AcqRel, Acquire, Relaxed};
use core::sync::atomic::{AtomicPtr, AtomicUsize};

static FORKS: AtomicUsize = AtomicUsize::new(0);

/// Tells this process from those that it was forked from.
#[derive(Clone, Copy)]
pub(crate) struct Process(usize);

impl Process {
    pub(crate) fn current() -> Self {
        start_counting();
        Self(FORKS.load(Relaxed))
    }

    /// Whether it was forked since the first call of `current`.
    pub(crate) fn is_child(self) -> bool {
        self.0 != 0
    }

    /// Whether no fork has come between this value and the running process.
    pub(crate) fn is_current(self) -> bool {
        self.0 == FORKS.load(Relaxed)
    }
}

/// The forks between the first [`start_counting`] and this process.
#[inline]
pub(crate) fn count() -> usize {
    FORKS.load(Relaxed)
}

/// Has every later fork counted, in its child. Some systems of the Unix family have no `fork`.
pub(crate) fn start_counting() {
    #[cfg(all(
        unix,
        not(any(target_family = "wasm", target_env = "newlib", target_os = "vxworks"))
    ))]
    {
        use core::sync::atomic::AtomicBool;
        use core::sync::atomic::Ordering::Release;

        type Handler = Option<extern "C" fn()>;
        // SAFETY: this is POSIX's signature, and the handlers are functions that are safe to call.
        unsafe extern "C" {
            safe fn pthread_atfork(
                prepare: Handler,
                parent: Handler,
                child: Handler,
            ) -> core::ffi::c_int;
        }
        extern "C" fn count() {
            FORKS.fetch_add(1, Relaxed);
        }

        // Not a `Once`, which a fork could catch half-way. Counting twice does no harm.
        static IS_COUNTING: AtomicBool = AtomicBool::new(false);
        if !IS_COUNTING.load(Acquire) && pthread_atfork(None, None, Some(count)) == 0 {
            IS_COUNTING.store(true, Release);
        }
    }
}

/// A value that each process makes at its first use, without a lock, and never drops.
pub(crate) struct PerProcess<T>(AtomicPtr<(Process, T)>);

impl<T: Send + Sync + 'static> PerProcess<T> {
    pub(crate) const fn new() -> Self {
        Self(AtomicPtr::new(core::ptr::null_mut()))
    }

    pub(crate) fn get(&self, make: fn() -> T) -> &'static T {
        loop {
            let seen = self.0.load(Acquire);
            // SAFETY: a pointer that was published is to a box that is never freed or changed.
            match unsafe { seen.as_ref() } {
                Some((process, value)) if process.is_current() => return value,
                // The parent's value is leaked, as its destructor might wait for a lock.
                _ => self.replace(seen, make),
            }
        }
    }

    #[cold]
    fn replace(&self, seen: *mut (Process, T), make: fn() -> T) {
        let new = Box::into_raw(Box::new((Process::current(), make())));
        if self.0.compare_exchange(seen, new, AcqRel, Acquire).is_err() {
            // SAFETY: the box was not published, so it is still this thread's alone.
            drop(unsafe { Box::from_raw(new) });
        }
    }
}

#[cfg(all(test, not(loom)))]
mod tests {
    use core::sync::atomic::AtomicU8;
    use core::sync::atomic::Ordering::Relaxed;

    use super::PerProcess;

    #[test]
    fn a_value_that_is_made_too_late_is_dropped() {
        static VALUE: PerProcess<Numbered> = PerProcess::new();
        static DROPPED: AtomicU8 = AtomicU8::new(0);
        struct Numbered(u8);

        impl Drop for Numbered {
            fn drop(&mut self) {
                DROPPED.fetch_add(self.0, Relaxed);
            }
        }

        let too_late = || Numbered(VALUE.get(|| Numbered(1)).0 + 1);
        assert_eq!((VALUE.get(too_late).0, DROPPED.load(Relaxed)), (1, 2));
    }
}
