//! The wait at a gate.

use core::ops::Deref;
use core::pin::Pin;
use core::task::{Poll, Waker};

use super::Gate;
use super::listener::Listener;
use crate::diagnostics::Trace;
use crate::queue::{Attempt, used_after_the_end};
use crate::sys::coop::Refusals;
use crate::wait::{Budget, Expired, Step, forward, impl_wait};

/// A type that is waited on through a gate.
pub(crate) trait HasGate {
    /// Whether the gate can close after it has opened.
    const CLOSES_AGAIN: bool = false;

    fn gate(&self) -> &Gate;

    /// Whether a wait that found the number at `first` may pass, now that it is `now`.
    fn passes(_first: usize, now: usize) -> bool {
        now == 0
    }
}

/// One wait at the gate behind `H`, which is a `&` or an `Arc`. Its output is that handle.
pub(crate) struct GateWait<H> {
    listener: Option<Listener>,
    /// The gate's number when the wait began.
    first: Option<usize>,
    /// `None` once the wait is over.
    handle: Option<H>,
    trace: Trace,
    refusals: Refusals,
}

impl<H: Deref<Target: HasGate>> GateWait<H> {
    #[inline]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub(crate) fn new(handle: H) -> Self {
        Self {
            listener: None,
            first: None,
            handle: Some(handle),
            trace: Trace::here(),
            refusals: Refusals::new(),
        }
    }

    #[inline]
    fn finish(&mut self) -> H {
        self.trace.end();
        self.listener = None;
        self.handle.take().unwrap_or_else(|| used_after_the_end())
    }

    fn gate(handle: &Option<H>) -> &Gate {
        let handle = handle.as_ref().unwrap_or_else(|| used_after_the_end());
        handle.gate()
    }
}

impl<H: Deref<Target: HasGate> + Unpin> Step for GateWait<H> {
    const BUDGET: Budget = Budget::Signal;

    #[inline]
    fn step(self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<H> {
        let (this, waker) = (self.get_mut(), attempt.waker());
        let gate = Self::gate(&this.handle);
        let now = gate.get();
        let first = *this.first.get_or_insert(now);
        let passes = |now| H::Target::passes(first, now);
        let watch = |waker| gate.watch(&mut this.listener, waker, H::Target::CLOSES_AGAIN, passes);
        if passes(now) || waker.is_some_and(watch) {
            Poll::Ready(this.finish())
        } else {
            (this.trace).sleeps_on::<H::Target>(core::ptr::from_ref(gate).addr(), waker);
            Poll::Pending
        }
    }

    fn is_done(&self) -> bool {
        self.handle.is_none()
    }

    /// Begins the wait, so that it does not miss an opening that is undone before its next step.
    fn take_place(mut self: Pin<&mut Self>, _waker: &Waker) {
        let now = Self::gate(&self.handle).get();
        self.first.get_or_insert(now);
    }

    fn withdraw(mut self: Pin<&mut Self>) -> Result<H, Expired> {
        self.finish();
        Err(Expired(()))
    }

    forward!(refusals = &self.refusals);
}

impl_wait!([H: Deref<Target: HasGate> + Unpin] GateWait<H> => H);
