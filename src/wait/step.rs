//! What a future provides in order to be a [`Wait`](super::Wait).

use core::pin::Pin;
use core::task::{Poll, Waker};

use super::Expired;

/// The workings of a wait, which `poll`, the adapters and the blocking calls all drive.
pub(crate) trait Step: Future {
    /// Completes the wait if it can. If not, and given a waker, it queues or stays queued; without
    /// one it changes nothing that another party could see.
    fn step(self: Pin<&mut Self>, waker: Option<&Waker>) -> Poll<Self::Output>;

    /// Whether the wait has completed or been cancelled.
    fn is_done(&self) -> bool;

    /// For a wait that keeps order: secures its turn without completing, because the task has to
    /// yield first. Dropping the wait must still undo it.
    #[inline]
    fn take_place(self: Pin<&mut Self>, _waker: &Waker) {}
}

/// The usual `cancel`: one last step, or else `undo`, which ends the wait and returns its offer.
#[inline]
pub(crate) fn cancel_with<W: Step, U>(
    mut wait: Pin<&mut W>,
    undo: impl FnOnce(Pin<&mut W>) -> U,
) -> Result<W::Output, Expired<U>> {
    match wait.as_mut().step(None) {
        Poll::Ready(output) => Ok(output),
        Poll::Pending => Err(Expired(undo(wait))),
    }
}

/// Implements `Future`, `FusedFuture` and `Debug` for a type that implements [`Step`]. The orphan
/// rule forbids doing so with a blanket impl.
macro_rules! impl_future {
    ([$($generics:tt)*] $name:ident $(<$($arg:tt),*>)? => $output:ty) => {
        impl<$($generics)*> core::future::Future for $name $(<$($arg),*>)? {
            type Output = $output;

            #[inline(always)]
            fn poll(
                self: core::pin::Pin<&mut Self>,
                cx: &mut core::task::Context<'_>,
            ) -> core::task::Poll<Self::Output> {
                $crate::wait::poll_budgeted(self, cx)
            }
        }

        impl<$($generics)*> futures_core::FusedFuture for $name $(<$($arg),*>)? {
            fn is_terminated(&self) -> bool {
                $crate::wait::Step::is_done(self)
            }
        }

        impl<$($generics)*> core::fmt::Debug for $name $(<$($arg),*>)? {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                f.debug_struct(stringify!($name))
                    .field("terminated", &$crate::wait::Step::is_done(self))
                    .finish_non_exhaustive()
            }
        }
    };
}
pub(crate) use impl_future;
