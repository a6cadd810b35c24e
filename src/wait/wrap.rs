//! The public names of generic waits, and of blocking calls.

/// Declares public futures that each wrap a private, generic wait.
///
/// The borrowed and the owned form of a wait are one generic type, but the API names each form and
/// must not show the private handle. `Name::wrap(inner)` makes the future.
///
/// ```text
/// pub struct Name<'a, T: ?Sized>(Inner<&'a T>) -> Output = convert, Unspent = convert_unspent;
/// ```
///
/// - `Inner` implements [`Step`](super::Step), and all of that trait is forwarded to it.
/// - `as_arm(..)` after `(Inner)` is the attribute of `impl_wait!`. An inner wait that may be unfit
///   for a select needs it.
/// - `= convert` turns the inner wait's output into `Output`. Leave it out if they are the same.
/// - The part after the comma is for a wait that hands a value back when it is given up.
/// - A parameter written `F where Future` has that bound on the impls, but not on the struct.
macro_rules! wrap_wait {
    ($(
        $(#[$doc:meta])*
        pub struct $name:ident $(<$(
            $arg:tt $(: $(?$unsized:ident)? $($bound:ident)?)? $(where $impl_bound:ident)?
            $(= $default:ty)?
        ),+>)? ($inner:ty) $(as_arm($like:ty))?
        -> $output:ty $(= $convert:expr)? $(, $unspent:ty = $hand_back:expr)?;
    )+) => {$(
        pin_project_lite::pin_project! {
            $(#[$doc])*
            #[must_use = "futures do nothing unless awaited"]
            pub struct $name $(<$($arg $(: $(?$unsized)? $($bound)?)? $(= $default)?),+>)? {
                #[pin]
                inner: $inner,
            }
        }

        $crate::wait::wrap_wait!(
            impl [$($($arg $(: $(?$unsized)? $($bound)?)? $(: $impl_bound)?),+)?]
            $name $(<$($arg),+>)? ($inner) $(as_arm($like))? -> $output,
            [$(.map($convert))?] $($unspent = $hand_back)?
        );
    )+};
    (
        impl [$($generics:tt)*] $name:ident $(<$($arg:tt),+>)? ($inner:ty) $(as_arm($like:ty))?
        -> $output:ty, [$($convert:tt)*] $($unspent:ty = $hand_back:expr)?
    ) => {
        $crate::wait::impl_wait!(
            $(#[as_arm($like)])? [$($generics)*] $name $(<$($arg),+>)? => $output
            $(, $unspent, <$inner as $crate::wait::HandsBack<_>>::nothing().map($hand_back))?
        );

        const _: () = {
            use core::{pin::Pin, task::Poll};
            use $crate::queue::Attempt;
            use $crate::wait::{Budget, Effect, Expired, Partner, Selecting, Step, forward};

            impl<$($generics)*> $name $(<$($arg),+>)? {
                #[inline(always)]
                pub(super) fn wrap(inner: $inner) -> Self {
                    Self { inner }
                }
            }

            impl<$($generics)*> Step<$($unspent)?> for $name $(<$($arg),+>)? {
                const OUTPUT_IS_GUARD: bool = <$inner>::OUTPUT_IS_GUARD;
                const EFFECT: Effect = <$inner>::EFFECT;
                const BUDGET: Budget = <$inner>::BUDGET;
                const NEEDS_WAKER: bool = <$inner>::NEEDS_WAKER;

                fn spins_on_threads(&self) -> bool {
                    self.inner.spins_on_threads()
                }

                fn defers_wake_up(&self) -> bool {
                    self.inner.defers_wake_up()
                }

                #[inline(always)]
                fn step(self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<$output> {
                    self.project().inner.step(attempt) $($convert)*
                }

                #[inline(always)]
                fn step_as_arm(
                    self: Pin<&mut Self>,
                    attempt: Attempt<'_>,
                    select: Selecting<'_>,
                ) -> Poll<$output> {
                    self.project().inner.step_as_arm(attempt, select) $($convert)*
                }

                fn sleeping_partner(&self) -> Option<Partner> {
                    self.inner.sleeping_partner()
                }

                fn withdraw(self: Pin<&mut Self>) -> Result<$output, Expired<$($unspent)?>> {
                    self.project().inner.withdraw() $($convert)*
                        $(.map_err(|expired| Expired($hand_back(expired.0))))?
                }

                fn give_up(self: Pin<&mut Self>) -> Result<$output, Expired<$($unspent)?>> {
                    self.project().inner.give_up() $($convert)*
                        $(.map_err(|expired| Expired($hand_back(expired.0))))?
                }

                forward!(is_done, refusals, take_place => inner);
            }
        };
    };
}
pub(crate) use wrap_wait;

/// Declares methods that block on the wait after the `=`. They exist only with the `blocking`
/// feature, and `diagnostics` reports their caller.
macro_rules! blocking_methods {
    ($($(#[$doc:meta])* pub fn $name:ident $args:tt -> $output:ty = $wait:expr;)+) => {$(
        $(#[$doc])*
        #[cfg(feature = "blocking")]
        #[cfg_attr(feature = "diagnostics", track_caller)]
        pub fn $name $args -> $output {
            $crate::wait::Wait::blocking($wait)
        }
    )+};
}
pub(crate) use blocking_methods;
