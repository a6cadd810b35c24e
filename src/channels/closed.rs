//! The future that waits for a channel to close.
//!
//! `channel`, `mpsc`, `watch` and `broadcast` share it, under a public type for each. They differ
//! only in what "closed" means, and whether that can be read without the lock. `oneshot` has no
//! wait queue, so its `Closed` stands apart.

/// Declares `Closed`, around a waiter whose protocol has the method
/// `step_closed(&self, &mut Place, Option<&Waker>) -> bool`. That method says whether the channel is
/// closed, and if not, queues the waiter if there is a waker.
macro_rules! closed_future {
    ($(#[$doc:meta])* Closed<$($generics:tt),+>($waiter:ty)) => {
        pin_project_lite::pin_project! {
            $(#[$doc])*
            #[must_use = "futures do nothing unless awaited"]
            pub struct Closed<$($generics),+> {
                #[pin]
                pub(super) waiter: $waiter,
            }
        }

        impl<$($generics),+> $crate::wait::Step for Closed<$($generics),+> {
            const BUDGET: $crate::wait::Budget = $crate::wait::Budget::Signal;

            fn step(
                self: core::pin::Pin<&mut Self>,
                attempt: $crate::queue::Attempt<'_>,
            ) -> core::task::Poll<()> {
                let mut waiter = self.project().waiter;
                let (channel, mut place) = waiter.as_mut().parts();
                if !channel.step_closed(&mut place, attempt.waker()) {
                    return core::task::Poll::Pending;
                }
                waiter.finish();
                core::task::Poll::Ready(())
            }

            $crate::wait::forward!(is_done, refusals, withdraw => waiter);
        }

        $crate::wait::impl_wait!([$($generics),+] Closed<$($generics),+> => ());
    };
}
pub(super) use closed_future;
