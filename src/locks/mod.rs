//! Mutexes, reader-writer locks, semaphores, and the tools made of them.
//!
//! A call such as `mutex.lock()` passes through three layers, which all the locks share:
//!
//! | Layer | Does |
//! |---|---|
//! | [`acquiring`] | the future: tries the fast path, and otherwise steps the state machine |
//! | [`access`] | the interface of a state machine, which each lock implements in its `raw` |
//! | [`guard`] | gives the data to the holder, and releases the lock when dropped |

#[allow(unsafe_code)]
pub(crate) mod access;
mod acquiring;
#[allow(unsafe_code)]
pub(crate) mod guard;
pub(crate) mod light_switch;
pub(crate) mod lock_all;
pub(crate) mod mutex;
pub(crate) mod policy;
pub(crate) mod reentrant;
pub(crate) mod rwlock;
pub(crate) mod semaphore;

use core::fmt;

use crate::sys::impl_error;

/// A lock could not be taken without waiting.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TryLockError(pub(crate) ());

impl_error!(TryLockError, "the lock cannot be taken without waiting");

/// Formats a lock, given its data if that could be had without waiting.
pub(crate) fn debug_lock<T: ?Sized + fmt::Debug>(
    f: &mut fmt::Formatter<'_>,
    name: &str,
    data: Option<&T>,
) -> fmt::Result {
    let mut out = f.debug_struct(name);
    match data {
        Some(data) => out.field("data", &data),
        None => out.field("data", &format_args!("<locked>")),
    };
    out.finish()
}

/// Makes a guard print as its target does.
macro_rules! impl_guard_fmt {
    ([$($generics:tt)*] $guard:ty => $target:ty) => {
        $crate::locks::impl_guard_fmt!(Debug [$($generics)*] $guard => $target);
        $crate::locks::impl_guard_fmt!(Display [$($generics)*] $guard => $target);
    };
    ($format:ident [$($generics:tt)*] $guard:ty => $target:ty) => {
        impl<$($generics)*> core::fmt::$format for $guard
        where
            $target: core::fmt::$format,
        {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                core::fmt::$format::fmt(&**self, f)
            }
        }
    };
}
pub(crate) use impl_guard_fmt;

/// Gives a guard that wraps another in its field `0` that one's `Deref`, with `mut` its `DerefMut`
/// too, and its target's formatting.
/// A name after the target says that the inner guard is that field of field `0`.
macro_rules! impl_guard {
    ([$($generics:tt)*] $guard:ident<$($arg:tt),+> => mut $target:ty $(, $field:ident)?) => {
        $crate::locks::impl_guard!([$($generics)*] $guard<$($arg),+> => $target $(, $field)?);

        impl<$($generics)*> core::ops::DerefMut for $guard<$($arg),+> {
            fn deref_mut(&mut self) -> &mut $target {
                &mut self.0 $(.$field)?
            }
        }
    };
    ([$($generics:tt)*] $guard:ident<$($arg:tt),+> => $target:ty $(, $field:ident)?) => {
        $crate::locks::impl_guard_fmt!([$($generics)*] $guard<$($arg),+> => $target);
        $crate::sys::impl_deref!([$($generics)*] $guard<$($arg),+> => $target, |self| &self.0 $(.$field)?);
    };
}
pub(crate) use impl_guard;

/// Writes `map` and `try_map` for a guard that gives `&` or `&mut` access through its field `0`.
///
/// The square brackets hold the methods' generic parameters, which include the closure `F`. The
/// expression after `=` makes the public guard from the narrowed inner one. Any docs are added to
/// those of `map`.
macro_rules! map_methods {
    ($(#[$doc:meta])* [$($generics:tt)*] &mut $($rest:tt)+) => {
        map_methods!(@(&mut) map_mut try_map_mut $(#[$doc])* [$($generics)*] $($rest)+);
    };
    ($(#[$doc:meta])* [$($generics:tt)*] & $($rest:tt)+) => {
        map_methods!(@(&) map try_map $(#[$doc])* [$($generics)*] $($rest)+);
    };
    (
        @($($borrow:tt)+) $map:ident $try_map:ident $(#[$doc:meta])*
        [$($generics:tt)*] $from:ident $(: $outlives:lifetime)? => $to:ident, $mapped:ty = $wrap:expr
    ) => {
        /// Narrows the guard to a part of its data.
        ///
        $(#[$doc])*
        pub fn map<$($generics)*>(this: Self, f: F) -> $mapped
        where
            F: FnOnce($($borrow)+ $from) -> $($borrow)+ $to,
            $($from: $outlives,)?
        {
            $wrap(this.0.$map(f))
        }

        /// Narrows the guard to a part of its data, or gives it back if `f` finds none.
        pub fn try_map<$($generics)*>(mut this: Self, f: F) -> Result<$mapped, Self>
        where
            F: FnOnce($($borrow)+ $from) -> Option<$($borrow)+ $to>,
            $($from: $outlives,)?
        {
            match this.0.$try_map(f) {
                Ok(narrowed) => return Ok($wrap(narrowed)),
                Err(whole) => this.0 = whole,
            }
            Err(this)
        }
    };
}
use map_methods;
