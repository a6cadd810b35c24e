//! The `Debug`, `Display` and `Error` impls that cannot be derived.
//!
//! A derive would demand `T: Debug` of a message or a closure, and would show private fields.

/// Implements `Debug`. Any generic parameters go first, in square brackets.
///
/// | After the type | Prints |
/// |---|---|
/// | `{ .. }` | `Name { .. }` |
/// | `\|self\| { len: self.len() }` | `Name { len: 1 }` |
/// | `\|self\| { len: self.len(), .. }` | `Name { len: 1, .. }` |
/// | `\|self\| (self.0)` | `Name(1)` |
/// | `"text"` | `text` |
/// | `\|self, f\| expression` | whatever the expression writes to `f` |
macro_rules! impl_debug {
    ($(#[$doc:meta])* $([$($generics:tt)*])? $name:ident $(<$($arg:tt),*>)?, $($form:tt)+) => {
        $(#[$doc])*
        impl<$($($generics)*)?> core::fmt::Debug for $name $(<$($arg),*>)? {
            $crate::sys::fmt_method!($name, $($form)+);
        }
    };
}
pub(crate) use impl_debug;

/// Implements `Display` and `Error`, from either of the last two forms of [`impl_debug!`].
///
/// A generic type that derives `Debug` is followed by `where T: Debug`, which only `Error` demands.
macro_rules! impl_error {
    ($([$($generics:tt)*])? $name:ident $(<$($arg:tt),*>)? $(where $t:ident: Debug)?, $($form:tt)+) => {
        impl<$($($generics)*)?> core::fmt::Display for $name $(<$($arg),*>)? {
            $crate::sys::fmt_method!($name, $($form)+);
        }

        impl<$($($generics)*)?> core::error::Error for $name $(<$($arg),*>)? $(where $t: core::fmt::Debug)? {}
    };
}
pub(crate) use impl_error;

/// Writes the `fmt` method for one of the forms of [`impl_debug!`].
macro_rules! fmt_method {
    ($name:ident, |$self:ident, $f:ident| $body:expr) => {
        fn fmt(&$self, $f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
            $body
        }
    };
    ($name:ident, |$self:ident| { $($field:ident: $value:expr,)* .. }) => {
        $crate::sys::fmt_method!($name, |$self, f| f.debug_struct(stringify!($name))
            $(.field(stringify!($field), &$value))*
            .finish_non_exhaustive());
    };
    ($name:ident, |$self:ident| { $($field:ident: $value:expr),+ $(,)? }) => {
        $crate::sys::fmt_method!($name, |$self, f| f.debug_struct(stringify!($name))
            $(.field(stringify!($field), &$value))+
            .finish());
    };
    ($name:ident, |$self:ident| ($value:expr)) => {
        $crate::sys::fmt_method!($name, |$self, f| f.debug_tuple(stringify!($name))
            .field(&$value)
            .finish());
    };
    ($name:ident, { .. }) => {
        $crate::sys::fmt_method!($name, |self| { .. });
    };
    ($name:ident, $text:expr) => {
        $crate::sys::fmt_method!($name, |self, f| f.write_str($text));
    };
}
pub(crate) use fmt_method;
