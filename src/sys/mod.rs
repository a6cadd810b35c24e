//! The facade over atomics, cells and threads, for `std`, `no_std` and loom.

mod cell;
mod lock;
pub(crate) mod section;
pub(crate) mod spin;

pub(crate) use cell::{Cell, ShortMutex, UnsafeCell};
#[cfg(feature = "blocking")]
pub(crate) use lock::Flag;
#[cfg(all(test, not(wakeline_loom)))]
pub(crate) use lock::SECTIONS;
pub(crate) use lock::ShortLock;

#[cfg(not(wakeline_loom))]
pub(crate) use core::sync::atomic;
#[cfg(wakeline_loom)]
pub(crate) use loom::sync::atomic;

/// Declares a function that is `const` except under loom, whose atomics are made at run time.
///
/// `event-listener` also makes its own at run time in a user's loom build, so a function that makes
/// an `Event` starts with `with_event`.
macro_rules! const_fn {
    (with_event $($function:tt)*) => {
        $crate::sys::const_fn!(unless (any(loom, wakeline_loom)) $($function)*);
    };
    (unless ($loom:meta) $(#[$attr:meta])* $vis:vis const fn $($rest:tt)*) => {
        #[cfg(not($loom))]
        $(#[$attr])* $vis const fn $($rest)*
        #[cfg($loom)]
        $(#[$attr])* $vis fn $($rest)*
    };
    ($($function:tt)*) => {
        $crate::sys::const_fn!(unless (wakeline_loom) $($function)*);
    };
}
pub(crate) use const_fn;

/// Offers the core to another thread, where there is a scheduler to ask.
#[cfg(any(feature = "blocking", not(feature = "std"), wakeline_loom))]
pub(crate) fn yield_now() {
    #[cfg(wakeline_loom)]
    loom::thread::yield_now();
    #[cfg(all(not(wakeline_loom), feature = "std"))]
    std::thread::yield_now();
    #[cfg(not(any(wakeline_loom, feature = "std")))]
    core::hint::spin_loop();
}

/// Runs a closure when dropped, which includes unwinding.
pub(crate) struct Defer<F: FnMut()>(pub(crate) F);

impl<F: FnMut()> Drop for Defer<F> {
    #[inline]
    fn drop(&mut self) {
        (self.0)();
    }
}
