//! The waits to join a light switch's group.

use alloc::sync::Arc;
use core::ops::Deref;
use core::pin::Pin;
use core::task::{Poll, Waker, ready};

use super::raw::RawSwitch;
use super::source::{SemaphoreRef, Source, TakeOf};
use super::{LightSwitch, LightSwitchGuard, OwnedLightSwitchGuard};
use crate::locks::acquiring::Acquiring;
use crate::locks::semaphore::{AcquireError, TryAcquireError};
use crate::queue::{Attempt, Signal, Status, Waiter};
use crate::wait::{Expired, Step, forward, impl_wait, wrap_wait};

pin_project_lite::pin_project! {
    /// The wait of an entrant, which is a follower or the leader. The public futures forward to it.
    pub(super) struct Entering<H: Deref<Target = LightSwitch<S>>, S: SemaphoreRef> {
        // The leader's wait for the permit. It is dropped first, so that the group never has two.
        #[pin]
        leading: Option<Acquiring<S, TakeOf<S>>>,
        #[pin]
        waiter: Waiter<H, RawSwitch<S>>,
    }
}

impl<H: Deref<Target = LightSwitch<S>>, S: SemaphoreRef> Entering<H, S> {
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub(super) fn new(switch: H) -> Self {
        let waiter = Waiter::new(switch, false);
        Self {
            leading: None,
            waiter,
        }
    }

    /// After `Ready(Ok)` the node is idle, and the entrant is a member: the caller has to make a
    /// guard, or else record the membership in the node.
    #[inline]
    fn advance(self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<Result<(), AcquireError>> {
        let waker = attempt.waker();
        let closed = Poll::Ready(Err(AcquireError(())));
        let mut this = self.project();
        let (raw, mut place) = this.waiter.parts();
        if place.status() == Status::Idle {
            let entry = match (raw.try_enter(attempt), waker) {
                (Err(TryAcquireError::NoPermits), Some(waker)) => {
                    raw.enter_or_join(&mut place, waker)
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
            Status::Queued if raw.semaphore.has_closed() => return closed,
            Status::Idle | Status::Queued => return Poll::Pending,
            Status::Woken(Signal::All) => return closed,
            Status::Woken(Signal::Granted) => {}
            // This entrant leads, so it waits for the permit on behalf of the group.
            Status::Woken(Signal::Retry) => {
                if this.leading.is_none() {
                    *place.payload() = true;
                    let wait = Acquiring::with(raw.semaphore.clone(), S::Target::payload());
                    this.leading.set(Some(wait));
                }
                if let Some(leading) = this.leading.as_pin_mut() {
                    let acquired = leading.step(attempt);
                    S::Target::check(ready!(acquired).into_parts().1)?;
                    raw.open(&mut place);
                }
            }
        }
        place.leave();
        Poll::Ready(Ok(()))
    }
}

impl<H: Deref<Target = LightSwitch<S>>, S: SemaphoreRef> Step for Entering<H, S> {
    const OUTPUT_IS_GUARD: bool = true;

    #[inline(always)]
    fn step(mut self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<Result<H, AcquireError>> {
        let result = ready!(self.as_mut().advance(attempt));
        // After an error the node keeps its signal, so this also tells the followers of the close.
        let switch = self.project().waiter.finish();
        Poll::Ready(result.map(|()| switch))
    }

    fn withdraw(self: Pin<&mut Self>) -> Result<Self::Output, Expired> {
        let mut this = self.project();
        this.leading.set(None);
        this.waiter.finish();
        Err(Expired(()))
    }

    /// An entrant that gets in here cannot complete yet, so its node records that it is a member.
    fn take_place(mut self: Pin<&mut Self>, waker: &Waker) {
        if S::Target::KEEPS_ORDER
            && self.as_mut().advance(Attempt::Poll(waker)) == Poll::Ready(Ok(()))
        {
            self.project().waiter.parts().1.set_signal(Signal::Granted);
        }
    }

    forward!(is_done, refusals => waiter);
}

impl_wait!(
    [H: Deref<Target = LightSwitch<S>>, S: SemaphoreRef] Entering<H, S> => Result<H, AcquireError>
);

wrap_wait! {
    /// The future of [`LightSwitch::enter`].
    pub struct EnterSwitch<'a, S: SemaphoreRef>(Entering<&'a LightSwitch<S>, S>)
        -> Result<LightSwitchGuard<'a, S>, AcquireError> = |result| result.map(LightSwitchGuard);

    /// The future of [`LightSwitch::enter_owned`].
    pub struct EnterSwitchOwned<S: SemaphoreRef>(Entering<Arc<LightSwitch<S>>, S>)
        -> Result<OwnedLightSwitchGuard<S>, AcquireError>
        = |result| result.map(OwnedLightSwitchGuard);
}
