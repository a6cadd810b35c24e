//! The errors that hand back a message which was not sent.
//!
//! Each module has its own types, as in tokio, so that a caller's error can have a `From` for each.
//! They differ only in what they print.

/// Declares `SendError`, given its documentation and its `Display` text.
macro_rules! send_error {
    ($(#[$doc:meta])* $text:literal) => {
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub struct SendError<T>(pub T);

        impl<T> SendError<T> {
            /// Returns what was not sent.
            pub fn into_inner(self) -> T {
                self.0
            }
        }

        $crate::sys::impl_debug!([T] SendError<T>, "SendError(..)");
        $crate::sys::impl_error!([T] SendError<T>, $text);
    };
}
pub(super) use send_error;

/// Declares an enum whose variants each hold the message, given the `Debug` and `Display` text of
/// each.
macro_rules! unsent_error {
    ($(#[$doc:meta])* $name:ident {
        $($(#[$variant_doc:meta])* $variant:ident => ($debug:expr, $display:expr),)+
    }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub enum $name<T> {
            $($(#[$variant_doc])* $variant(T),)+
        }

        impl<T> $name<T> {
            /// Returns the message that was not sent.
            pub fn into_inner(self) -> T {
                let ($(Self::$variant(message))|+) = self;
                message
            }
        }

        $crate::sys::impl_debug!([T] $name<T>, |self, f| match self {
            $(Self::$variant(_) => f.write_str($debug),)+
        });
        $crate::sys::impl_error!([T] $name<T>, |self, f| match self {
            $(Self::$variant(_) => f.write_str($display),)+
        });
    };
}
pub(super) use unsent_error;

/// [`unsent_error!`] for a `TrySendError`, beside the `SendError` that converts into it.
macro_rules! try_send_error {
    ($($declaration:tt)+) => {
        $crate::channels::errors::unsent_error!($($declaration)+);

        impl<T> TrySendError<T> {
            pub(super) fn new(reason: $crate::channels::mpmc::raw::NoSlot, message: T) -> Self {
                match reason {
                    $crate::channels::mpmc::raw::NoSlot::Full => Self::Full(message),
                    $crate::channels::mpmc::raw::NoSlot::Closed => Self::Closed(message),
                }
            }
        }

        impl<T> From<SendError<T>> for TrySendError<T> {
            fn from(error: SendError<T>) -> Self {
                Self::Closed(error.0)
            }
        }
    };
}
pub(super) use try_send_error;
