//! The error that hands a value back because nobody can receive it.

/// Declares `SendError`. Each module has its own, as in tokio, so that one error type of the
/// caller's can have a `From` for each.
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

        impl<T> core::fmt::Debug for SendError<T> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.write_str("SendError(..)")
            }
        }

        impl<T> core::fmt::Display for SendError<T> {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.write_str($text)
            }
        }

        impl<T> core::error::Error for SendError<T> {}
    };
}
pub(super) use send_error;
