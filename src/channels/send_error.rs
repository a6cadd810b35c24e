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

        $crate::sys::impl_debug!([T] SendError<T>, "SendError(..)");

        $crate::sys::impl_error!([T] SendError<T>, $text);
    };
}
pub(super) use send_error;
