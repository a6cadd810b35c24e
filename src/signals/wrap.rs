//! The public names of generic waits.

/// Declares a public future that wraps a private, generic wait.
///
/// The borrowed and the owned form of a wait are one generic type, but the API names each form and
/// must not show the private handle. The syntax is that of `impl_wait!`, with the inner type added:
///
/// ```text
/// [generics of the impls] Name<generics of the struct>(Inner) => Output, conversion
/// ```
///
/// The optional conversion turns the inner wait's output into `Output`. The inner wait must leave
/// those items of `Step` that are not forwarded here at their defaults.
macro_rules! wrap_wait {
    (
        $(#[$doc:meta])*
        [$($generics:tt)*] $name:ident $(<$($arg:tt $(: $bound:path)? $(= $default:ty)?),*>)?
        ($inner:ty) => $output:ty $(, $convert:expr)?
    ) => {
        pin_project_lite::pin_project! {
            $(#[$doc])*
            #[must_use = "futures do nothing unless awaited"]
            pub struct $name $(<$($arg $(: $bound)? $(= $default)?),*>)? {
                #[pin]
                inner: $inner,
            }
        }

        impl<$($generics)*> $name $(<$($arg),*>)? {
            #[inline(always)]
            pub(super) fn wrap(inner: $inner) -> Self {
                Self { inner }
            }
        }

        const _: () = {
            use core::{pin::Pin, task::Poll};
            use $crate::queue::Attempt;
            use $crate::wait::{Budget, Expired, Step, forward};

            impl<$($generics)*> Step for $name $(<$($arg),*>)? {
                const BUDGET: Budget = <$inner>::BUDGET;
                const NEEDS_WAKER: bool = <$inner>::NEEDS_WAKER;

                #[inline]
                fn step(self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<Self::Output> {
                    self.project().inner.step(attempt) $(.map($convert))?
                }

                fn withdraw(self: Pin<&mut Self>) -> Result<Self::Output, Expired> {
                    self.project().inner.withdraw() $(.map($convert))?
                }

                fn give_up(self: Pin<&mut Self>) -> Result<Self::Output, Expired> {
                    self.project().inner.give_up() $(.map($convert))?
                }

                forward!(is_done, refusals, take_place => inner);
            }
        };

        $crate::wait::impl_wait!([$($generics)*] $name $(<$($arg),*>)? => $output);
    };
}
pub(crate) use wrap_wait;
