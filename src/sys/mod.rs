//! The facade over atomics, cells and threads, for `std`, `no_std` and loom.

#[allow(unsafe_code)]
mod cell;
#[cfg(any(feature = "timer", feature = "blocking"))]
pub(crate) mod clock;
pub(crate) mod coop;
#[cfg(feature = "std")]
#[allow(unsafe_code)]
pub(crate) mod fork;
#[cfg(all(test, feature = "timer", target_os = "linux", not(loom)))]
#[path = "../../tests/common/forking.rs"]
#[allow(unsafe_code)]
pub(crate) mod forking;
mod format;
#[cfg(all(feature = "js", target_family = "wasm", target_os = "unknown"))]
#[allow(unsafe_code)]
pub(crate) mod js;
mod lock;
#[cfg(all(feature = "std", not(wakeline_loom)))]
pub(crate) mod section;
pub(crate) mod shard;
pub(crate) mod spin;
pub(crate) mod unwind;

pub(crate) use cell::{Cell, ShortMutex, UnsafeCell};
pub(crate) use format::{fmt_method, impl_debug, impl_error};
#[cfg(feature = "blocking")]
pub(crate) use lock::Flag;
#[cfg(all(test, not(wakeline_loom)))]
pub(crate) use lock::SECTIONS;
pub(crate) use lock::{ShortGuard, ShortLock};
pub(crate) use unwind::{Defer, DeferWith};

#[cfg(not(wakeline_loom))]
pub(crate) use core::sync::atomic;
#[cfg(wakeline_loom)]
pub(crate) use loom::sync::atomic;

/// Whether the target is wasm32-unknown-unknown, where a thread cannot sleep and `Instant::now`
/// panics.
pub(crate) const IS_BROWSER: bool = cfg!(all(target_family = "wasm", target_os = "unknown"));

/// Declares functions that are `const` except under loom, whose atomics are made at run time.
macro_rules! const_fn {
    ($($(#[$attr:meta])* $vis:vis const fn $name:ident $args:tt -> $output:ty $body:block)+) => {$(
        #[cfg(not(wakeline_loom))]
        $(#[$attr])* $vis const fn $name $args -> $output $body
        #[cfg(wakeline_loom)]
        $(#[$attr])* $vis fn $name $args -> $output $body
    )+};
}
pub(crate) use const_fn;

/// Implements `Default` by calling `new`. Any generic parameters go first, in square brackets.
macro_rules! impl_default {
    ($([$($generics:tt)*])? $name:ident $(<$($arg:tt),*>)?) => {
        impl<$($($generics)*)?> Default for $name $(<$($arg),*>)? {
            fn default() -> Self {
                Self::new()
            }
        }
    };
}
pub(crate) use impl_default;

/// Implements `Deref` for a type that wraps its target:
/// `impl_deref!([T] Holder<T> => T, |self| &self.0)`.
macro_rules! impl_deref {
    ($([$($generics:tt)*])? $name:ident $(<$($arg:tt),*>)? => $target:ty, |$self:ident| $body:expr) => {
        impl<$($($generics)*)?> core::ops::Deref for $name $(<$($arg),*>)? {
            type Target = $target;

            #[inline]
            fn deref(&$self) -> &$target {
                $body
            }
        }
    };
}
pub(crate) use impl_deref;

/// Implements `From<T>` and `Default` for a type whose `new` takes the `T` that it holds.
macro_rules! impl_from_value {
    ([$($generics:tt)*] $holder:ty) => {
        impl<$($generics)*> From<T> for $holder {
            fn from(value: T) -> Self {
                Self::new(value)
            }
        }

        impl<$($generics)*> Default for $holder where T: Default {
            fn default() -> Self {
                Self::new(T::default())
            }
        }
    };
}
pub(crate) use impl_from_value;

/// Without `std` a thread cannot sleep, and under loom it must not. So it spins until the critical
/// section ends, and needs no wake-up.
#[cfg(not(all(feature = "std", not(wakeline_loom))))]
pub(crate) mod section {
    pub(crate) fn wait_for_end<W, R>(_word: *const W, look: impl FnMut() -> Option<R>) -> R {
        super::spin::forever(look)
    }

    pub(crate) fn ended<W>(_word: *const W) {}
}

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

/// A number that no other live thread has. Without `std`, all threads have the same.
pub(crate) fn thread_identity() -> usize {
    // A model runs all its threads on one thread of the system.
    #[cfg(all(loom, feature = "std"))]
    if generator::is_generator() {
        loom::thread_local!(static MARK: u8 = 0);
        return (MARK.try_with(|mark| core::ptr::from_ref(mark).addr())).unwrap_or(0);
    }
    #[cfg(feature = "std")]
    return shard::thread_number();
    #[cfg(not(feature = "std"))]
    0
}
