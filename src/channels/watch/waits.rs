//! The three waits of a watch channel.

use core::pin::Pin;
use core::task::{Poll, ready};

use super::Ref;
use super::error::RecvError;
use super::lock::Lock;
use super::raw::{RawWatch, Version};
use crate::channels::closed::closed_future;
use crate::queue::{Attempt, Waiter, wake};
use crate::wait::{Step, forward, impl_wait};

pin_project_lite::pin_project! {
    /// The future of [`Receiver::changed`](super::Receiver::changed).
    #[must_use = "futures do nothing unless awaited"]
    pub struct Changed<'a> {
        #[pin]
        pub(super) waiter: Waiter<&'a RawWatch, RawWatch>,
        pub(super) seen: &'a mut Version,
    }
}

impl Step for Changed<'_> {
    #[inline]
    fn step(self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<Self::Output> {
        let mut this = self.project();
        let (raw, mut place) = this.waiter.as_mut().parts();
        let version = ready!(raw.step_changed(**this.seen, &mut place, attempt.waker())).version();
        this.waiter.finish();
        let changed = core::mem::replace(*this.seen, version) != version;
        Poll::Ready(if changed { Ok(()) } else { Err(RecvError(())) })
    }

    forward!(is_done, refusals, withdraw => waiter);
}

impl_wait!(['a] Changed<'a> => Result<(), RecvError>);

pin_project_lite::pin_project! {
    /// The future of [`Receiver::wait_for`](super::Receiver::wait_for).
    #[must_use = "futures do nothing unless awaited"]
    pub struct WaitFor<'a, T, F> {
        #[pin]
        pub(super) waiter: Waiter<&'a RawWatch, RawWatch>,
        pub(super) value: &'a Lock<T>,
        pub(super) seen: &'a mut Version,
        // The last version that the predicate turned down.
        pub(super) rejected: Version,
        pub(super) predicate: F,
        // This stands in for a bound on `F`. With a bound, rustc cannot prove a task `Send` if it
        // `join!`s this wait and `T` has a lifetime.
        pub(super) call: fn(&mut F, &T) -> bool,
    }
}

impl<T, F> Step for WaitFor<'_, T, F> {
    fn step(self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<Self::Output> {
        let mut this = self.project();
        let (raw, mut place) = this.waiter.as_mut().parts();
        ready!(raw.step_changed(*this.rejected, &mut place, attempt.waker()));
        // Leaving the queue may drop a waker, which must not happen with the value borrowed.
        this.waiter.as_mut().withdraw();

        let guard = this.value.read();
        // The version cannot advance while the value is borrowed, so this is the version of that
        // value.
        let now = this.waiter.protocol().snapshot();
        let accepted = now.version() != *this.rejected && (this.call)(this.predicate, &guard);
        if accepted || now.is_closed() {
            this.waiter.finish();
            let changed = core::mem::replace(*this.seen, now.version()) != now.version();
            let value = accepted.then(|| Ref::new(guard, changed));
            return Poll::Ready(value.ok_or(RecvError(())));
        }
        drop(guard);
        *this.rejected = now.version();

        // If yet another value has come, yield instead of looping. A busy sender could otherwise
        // keep this poll from returning, and so a timeout from firing.
        let (raw, mut place) = this.waiter.parts();
        let next = raw.step_changed(now.version(), &mut place, attempt.waker());
        if let (Poll::Ready(_), Some(waker)) = (next, attempt.waker()) {
            wake(waker.clone());
        }
        Poll::Pending
    }

    forward!(is_done, refusals, withdraw => waiter);
}

impl_wait!(['a, T, F] WaitFor<'a, T, F> => Result<Ref<'a, T>, RecvError>);

closed_future! {
    /// The future of [`Sender::closed`](super::Sender::closed).
    Closed<'a>(Waiter<&'a RawWatch, RawWatch>)
}
