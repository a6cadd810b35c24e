//! The three waits of a watch channel.

use core::pin::Pin;
use core::task::{Poll, ready};

use super::error::RecvError;
use super::lock::Lock;
use super::raw::{RawWatch, Version};
use super::{Ref, Shared};
use crate::queue::{Attempt, Waiter, wake};
use crate::wait::{Budget, Step, forward, impl_wait};

pin_project_lite::pin_project! {
    /// The future of [`Receiver::changed`](super::Receiver::changed).
    #[must_use = "futures do nothing unless awaited"]
    pub struct Changed<'a> {
        #[pin]
        waiter: Waiter<&'a RawWatch, RawWatch>,
        seen: &'a mut Version,
    }
}

impl<'a> Changed<'a> {
    #[inline]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub(super) fn new(raw: &'a RawWatch, seen: &'a mut Version) -> Self {
        let waiter = Waiter::new(raw, Version::NONE);
        Self { waiter, seen }
    }
}

impl Step for Changed<'_> {
    #[inline]
    fn step(self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<Self::Output> {
        let mut this = self.project();
        let (raw, mut place) = this.waiter.as_mut().parts();
        let version = ready!(raw.step_news(**this.seen, &mut place, attempt.waker())).version();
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
        waiter: Waiter<&'a RawWatch, RawWatch>,
        value: &'a Lock<T>,
        seen: &'a mut Version,
        // The last version that the predicate turned down.
        refused: Version,
        predicate: F,
        // It stands in for a bound on `F`. With one, rustc cannot prove a task `Send` if it `join!`s
        // this wait and `T` has a lifetime.
        call: fn(&mut F, &T) -> bool,
    }
}

impl<'a, T, F: FnMut(&T) -> bool> WaitFor<'a, T, F> {
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub(super) fn new(shared: &'a Shared<T>, seen: &'a mut Version, predicate: F) -> Self {
        Self {
            waiter: Waiter::new(&shared.raw, Version::NONE),
            value: &shared.value,
            seen,
            refused: Version::NONE,
            predicate,
            call: |predicate, value| predicate(value),
        }
    }
}

impl<T, F> Step for WaitFor<'_, T, F> {
    fn step(self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<Self::Output> {
        let mut this = self.project();
        let (raw, mut place) = this.waiter.as_mut().parts();
        ready!(raw.step_news(*this.refused, &mut place, attempt.waker()));
        // Leaving may drop a attempt.waker(), which must not happen with the value borrowed.
        this.waiter.as_mut().withdraw();

        let guard = this.value.read();
        let now = this.waiter.protocol().snapshot();
        let accepted = now.version() != *this.refused && (this.call)(this.predicate, &guard);
        if accepted || now.is_closed() {
            this.waiter.finish();
            let changed = core::mem::replace(*this.seen, now.version()) != now.version();
            let value = accepted.then(|| Ref::new(guard, changed));
            return Poll::Ready(value.ok_or(RecvError(())));
        }
        drop(guard);
        *this.refused = now.version();

        // More news yields instead of looping, so that a busy sender cannot keep a deadline at bay.
        let (raw, mut place) = this.waiter.parts();
        if let (Poll::Ready(_), Some(waker)) = (
            raw.step_news(now.version(), &mut place, attempt.waker()),
            attempt.waker(),
        ) {
            wake(waker.clone());
        }
        Poll::Pending
    }

    forward!(is_done, refusals, withdraw => waiter);
}

impl_wait!(['a, T, F] WaitFor<'a, T, F> => Result<Ref<'a, T>, RecvError>);

pin_project_lite::pin_project! {
    /// The future of [`Sender::closed`](super::Sender::closed).
    #[must_use = "futures do nothing unless awaited"]
    pub struct Closed<'a> {
        #[pin]
        waiter: Waiter<&'a RawWatch, RawWatch>,
    }
}

impl<'a> Closed<'a> {
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub(super) fn new(raw: &'a RawWatch) -> Self {
        let waiter = Waiter::new(raw, Version::NONE);
        Self { waiter }
    }
}

impl Step for Closed<'_> {
    const BUDGET: Budget = Budget::Signal;

    fn step(self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<()> {
        let mut waiter = self.project().waiter;
        let (raw, mut place) = waiter.as_mut().parts();
        ready!(raw.step_deserted(&mut place, attempt.waker()));
        waiter.finish();
        Poll::Ready(())
    }

    forward!(is_done, refusals, withdraw => waiter);
}

impl_wait!(['a] Closed<'a> => ());
