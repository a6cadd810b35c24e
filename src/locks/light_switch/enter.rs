//! The waits to join a light switch's group.

use alloc::sync::Arc;
use core::ops::Deref;
use core::pin::Pin;
use core::task::{Poll, Waker, ready};

use super::room::Room;
use super::source::{SemaphoreRef, Source, TakeOf};
use super::{LightSwitch, LightSwitchGuard, OwnedLightSwitchGuard};
use crate::locks::acquiring::{Acquiring, impl_acquiring};
use crate::locks::semaphore::{AcquireError, TryAcquireError};
use crate::queue::{Attempt, Signal, Status, Waiter};
use crate::wait::forward;

/// A `&` or an `Arc` of a light switch.
pub(super) trait SwitchRef<S: SemaphoreRef>: Deref<Target = LightSwitch<S>> {}

impl<S: SemaphoreRef, H: Deref<Target = LightSwitch<S>>> SwitchRef<S> for H {}

pin_project_lite::pin_project! {
    pub(super) struct Entering<H, S>
    where
        H: SwitchRef<S>,
        S: SemaphoreRef,
    {
        // The leader's wait for the permit. It is dropped first, so that the group never has two.
        #[pin]
        leading: Option<Acquiring<S, TakeOf<S>>>,
        #[pin]
        waiter: Waiter<H, Room<S>>,
    }
}

impl<H: SwitchRef<S>, S: SemaphoreRef> Entering<H, S> {
    #[inline]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub(super) fn new(switch: H) -> Self {
        let waiter = Waiter::new(switch, false);
        Self {
            leading: None,
            waiter,
        }
    }

    /// After `Ready(Ok)` the node is idle, and the caller has a membership to see to.
    #[inline]
    fn advance(self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<Result<(), AcquireError>> {
        let waker = attempt.waker();
        let closed = Poll::Ready(Err(AcquireError(())));
        let mut this = self.project();
        let (room, mut place) = this.waiter.parts();
        if place.status() == Status::Idle {
            let entry = match (room.try_enter(attempt), waker) {
                (Err(TryAcquireError::NoPermits), Some(waker)) => {
                    room.enter_or_join(&mut place, waker)
                }
                (entry, _) => entry,
            };
            match entry {
                Ok(()) => return Poll::Ready(Ok(())),
                Err(TryAcquireError::Closed) => return closed,
                Err(TryAcquireError::NoPermits) => {}
            }
        }
        match place.poll(waker) {
            // The leader may be dormant, or may not have run since the close.
            Status::Queued if room.semaphore.has_closed() => return closed,
            Status::Idle | Status::Queued => return Poll::Pending,
            Status::Woken(Signal::All) => return closed,
            Status::Woken(Signal::Granted) => {}
            Status::Woken(Signal::Retry) => {
                if this.leading.is_none() {
                    *place.payload() = true;
                    this.leading.set(Some(Acquiring::with(
                        room.semaphore.clone(),
                        S::Target::payload(),
                    )));
                }
                if let Some(leading) = this.leading.as_pin_mut() {
                    let acquired = leading.step(attempt);
                    S::Target::check(ready!(acquired).into_parts().1)?;
                    room.open(&mut place);
                }
            }
        }
        place.leave();
        Poll::Ready(Ok(()))
    }

    #[inline]
    fn step(mut self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<Result<H, AcquireError>> {
        (self.as_mut().advance(attempt)).map(|result| self.complete(result))
    }

    #[inline]
    fn complete(self: Pin<&mut Self>, result: Result<(), AcquireError>) -> Result<H, AcquireError> {
        // After an error, this also passes the news on.
        let switch = self.project().waiter.finish();
        result.map(|()| switch)
    }

    fn finish(self: Pin<&mut Self>) {
        let mut this = self.project();
        this.leading.set(None);
        this.waiter.finish();
    }

    fn take_place(mut self: Pin<&mut Self>, waker: &Waker) {
        if S::Target::KEEPS_ORDER
            && self.as_mut().advance(Attempt::Poll(waker)) == Poll::Ready(Ok(()))
        {
            self.project().waiter.parts().1.set_signal(Signal::Granted);
        }
    }

    forward!(is_done, refusals => waiter);
}

pin_project_lite::pin_project! {
    /// The future of [`LightSwitch::enter`].
    #[must_use = "futures do nothing unless awaited"]
    pub struct EnterSwitch<'a, S: SemaphoreRef> {
        #[pin]
        pub(super) inner: Entering<&'a LightSwitch<S>, S>,
    }
}

impl_acquiring!(
    ['a, S: SemaphoreRef] EnterSwitch<'a, S> => Result<LightSwitchGuard<'a, S>, AcquireError>,
    |result| result.map(LightSwitchGuard)
);

pin_project_lite::pin_project! {
    /// The future of [`LightSwitch::enter_owned`].
    #[must_use = "futures do nothing unless awaited"]
    pub struct EnterSwitchOwned<S: SemaphoreRef> {
        #[pin]
        pub(super) inner: Entering<Arc<LightSwitch<S>>, S>,
    }
}

impl_acquiring!(
    [S: SemaphoreRef] EnterSwitchOwned<S> => Result<OwnedLightSwitchGuard<S>, AcquireError>,
    |result| result.map(OwnedLightSwitchGuard)
);
