//! The wait at a gate, written once for all of them.

use core::ops::Deref;
use core::task::{Poll, Waker};

use super::gate::Gate;
use super::listener::Listener;
use crate::diagnostics::Trace;
use crate::queue::used_after_the_end;
use crate::sys::coop::Refusals;
use crate::wait::forward;

/// A type that is waited on through a gate.
pub(super) trait HasGate {
    /// Whether the gate can close after it has opened.
    const CLOSES_AGAIN: bool = false;

    fn gate(&self) -> &Gate;

    /// Whether a wait that found the number at `first` may pass, now that it is `now`.
    #[inline]
    fn passes(_first: usize, now: usize) -> bool {
        now == 0
    }
}

/// One wait at the gate behind `H`, which is a `&` or an `Arc`.
pub(super) struct GateWait<H> {
    listener: Option<Listener>,
    first: Option<usize>,
    /// `None` once the wait is over.
    handle: Option<H>,
    trace: Trace,
    refusals: Refusals,
}

impl<H: Deref<Target: HasGate>> GateWait<H> {
    #[inline]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub(super) fn new(handle: H) -> Self {
        Self {
            listener: None,
            first: None,
            handle: Some(handle),
            trace: Trace::here(),
            refusals: Refusals::new(),
        }
    }

    #[inline]
    pub(super) fn step(&mut self, waker: Option<&Waker>) -> Poll<H> {
        let gate = Self::gate(&self.handle);
        let now = gate.get();
        let first = *self.first.get_or_insert(now);
        let passes = |now| H::Target::passes(first, now);
        let watch = |waker| gate.watch(&mut self.listener, waker, H::Target::CLOSES_AGAIN, passes);
        if passes(now) || waker.is_some_and(watch) {
            Poll::Ready(self.finish())
        } else {
            (self.trace).sleeps_on::<H::Target>(core::ptr::from_ref(gate).addr(), waker);
            Poll::Pending
        }
    }

    #[inline]
    pub(super) fn finish(&mut self) -> H {
        self.trace.end();
        self.listener = None;
        self.handle.take().unwrap_or_else(|| used_after_the_end())
    }

    #[inline]
    pub(super) fn is_done(&self) -> bool {
        self.handle.is_none()
    }

    /// Begins the wait, so that it does not miss an opening that is undone before its next step.
    pub(super) fn begin(&mut self) {
        self.first.get_or_insert(Self::gate(&self.handle).get());
    }

    #[inline]
    fn gate(handle: &Option<H>) -> &Gate {
        let handle = handle.as_ref().unwrap_or_else(|| used_after_the_end());
        handle.gate()
    }

    forward!(pub(super) refusals = &self.refusals);
}

/// Declares a public wait that wraps a [`GateWait`], and makes its output from the handle.
macro_rules! gate_wait {
    ($(#[$doc:meta])* $name:ident $(<$($arg:tt),*>)? ($handle:ty)) => {
        $crate::signals::gate_wait::gate_wait! {
            $(#[$doc])* $name $(<$($arg),*>)? ($handle) => (), drop
        }
    };
    ($(#[$doc:meta])* $name:ident $(<$($arg:tt),*>)? ($handle:ty) => $output:ty, $make:expr) => {
        $(#[$doc])*
        #[must_use = "futures do nothing unless awaited"]
        pub struct $name $(<$($arg),*>)? ($crate::signals::gate_wait::GateWait<$handle>);

        impl $(<$($arg),*>)? $crate::wait::Step for $name $(<$($arg),*>)? {
            const BUDGET: $crate::wait::Budget = $crate::wait::Budget::Signal;

            #[inline]
            fn step(
                self: core::pin::Pin<&mut Self>,
                attempt: $crate::queue::Attempt<'_>,
            ) -> core::task::Poll<$output> {
                self.get_mut().0.step(attempt.waker()).map($make)
            }

            fn take_place(self: core::pin::Pin<&mut Self>, _waker: &core::task::Waker) {
                self.get_mut().0.begin();
            }

            fn withdraw(self: core::pin::Pin<&mut Self>) -> Result<$output, $crate::wait::Expired> {
                self.get_mut().0.finish();
                Err($crate::wait::Expired(()))
            }

            $crate::wait::forward!(is_done, refusals => 0);
        }

        $crate::wait::impl_wait!([$($($arg),*)?] $name $(<$($arg),*>)? => $output);
    };
}
pub(super) use gate_wait;
