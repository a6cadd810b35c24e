//! The wait for a shared computation.

use core::cell::Cell;
use core::hash::Hash;
use core::pin::Pin;
use core::task::{Context, Poll, Waker};

use super::raw::{Caller, Flight, Turn};
use super::shared::SharedComputation;
use super::table::Table;
use crate::diagnostics::Trace;
use crate::queue::{Attempt, used_after_the_end};
use crate::sys::coop::Refusals;
use crate::sys::{Defer, DeferWith};
use crate::wait::{Budget, Expired, Step, forward, impl_wait, refunded};

pin_project_lite::pin_project! {
    /// The future of [`SingleFlight::run`](super::SingleFlight::run) and
    /// [`run_shared`](super::SingleFlight::run_shared).
    #[must_use = "futures do nothing unless awaited"]
    pub struct SingleFlightRun<'a, K, V, F, Fut> {
        table: &'a Table<Flight<K, V>>,
        // The wait has `key` until it joins a flight, and from then on `caller`.
        key: Option<K>,
        compute: Option<F>,
        // Dropped before `caller`, so that two computations for a key never exist at once.
        #[pin]
        running: Option<Fut>,
        #[pin]
        caller: Option<Caller<'a, K, V>>,
        // These stand in for bounds on `F` and `Fut`. With bounds, rustc cannot prove a task `Send`
        // if it `join!`s a wait whose computation borrows.
        start: fn(F) -> Fut,
        poll: fn(Pin<&mut Fut>, &mut Context<'_>) -> Poll<V>,
        // For `run_shared`: makes the computation one that the flight can keep.
        into_shared: Option<fn(Fut) -> SharedComputation<V>>,
        // The wait has yielded since it became the runner, so its task has seen any signal to stop.
        has_yielded: bool,
        trace: Trace,
        refusals: Refusals,
    }
}

impl<'a, K, V, F, Fut> SingleFlightRun<'a, K, V, F, Fut> {
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub(super) fn new(
        table: &'a Table<Flight<K, V>>,
        key: K,
        compute: F,
        into_shared: Option<fn(Fut) -> SharedComputation<V>>,
    ) -> Self
    where
        F: FnOnce() -> Fut,
        Fut: Future<Output = V>,
    {
        Self {
            table,
            key: Some(key),
            compute: Some(compute),
            running: None,
            caller: None,
            start: |compute| compute(),
            poll: Fut::poll,
            into_shared,
            has_yielded: false,
            trace: Trace::here(),
            refusals: Refusals::new(),
        }
    }

    /// Ends the wait: drops the computation, and then leaves the flight.
    fn finish(self: Pin<&mut Self>) {
        let mut this = self.project();
        let _unused = (this.key.take(), this.compute.take());
        // If the computation's destructor panics, the turn passes on as after any other panic.
        let has_panicked = Cell::new(true);
        let _leave = Defer(|| {
            let caller = this.caller.as_mut().as_pin_mut();
            if let Some(caller) = caller.filter(|_| has_panicked.get()) {
                caller.set_computing(false);
            }
            this.caller.set(None);
        });
        this.running.set(None);
        has_panicked.set(false);
    }
}

impl<K: Hash + Eq, V: Clone, F, Fut> SingleFlightRun<'_, K, V, F, Fut> {
    fn join(self: Pin<&mut Self>, waker: &Waker) {
        let _scope = self.trace.lend_site(None);
        let this = self.project();
        if let Some(key) = this.key.take() {
            Caller::join(this.caller, this.table, key, waker);
        }
    }

    /// Without a waker this only looks for the value: a poll would displace the computation's
    /// waker.
    fn advance(mut self: Pin<&mut Self>, waker: Option<&Waker>) -> Poll<V> {
        if let Some(waker) = waker {
            self.as_mut().join(waker);
        }
        let mut this = self.project();
        let Some(mut caller) = this.caller.as_pin_mut() else {
            return Poll::Pending;
        };
        let Some(waker) = waker.filter(|waker| caller.as_mut().is_runner(waker)) else {
            return caller.value().cloned().map_or(Poll::Pending, Poll::Ready);
        };
        let mut shared = None;
        if this.running.is_none() {
            match caller.as_mut().take_turn(*this.has_yielded) {
                Turn::Resume(computation) => shared = Some(computation),
                Turn::Yield => {
                    *this.has_yielded = true;
                    waker.wake_by_ref();
                    return Poll::Pending;
                }
                Turn::Begin => {
                    let compute = this.compute.take().expect("a caller begins only once");
                    let computation = (this.start)(compute);
                    match this.into_shared {
                        Some(into_shared) => shared = Some(into_shared(computation)),
                        None => this.running.set(Some(computation)),
                    }
                    #[cfg(feature = "diagnostics")]
                    {
                        let _own_waker = shared.as_ref().map(SharedComputation::scope);
                        let _site = this.trace.lend_site(None);
                        caller.as_mut().record_turn();
                    }
                }
            }
        }
        // A panic is no sign that the other callers are giving up, so it abandons nothing.
        caller.as_mut().set_computing(false);
        let poll = |cx: &mut Context<'_>| match (&mut shared, this.running.as_mut().as_pin_mut()) {
            (Some(shared), _) => shared.poll(cx.waker()),
            (None, Some(own)) => (this.poll)(own, cx),
            (None, None) => unreachable!("the computation has started"),
        };
        let Poll::Ready(value) = refunded(&mut Context::from_waker(waker), poll) else {
            match shared {
                Some(shared) => caller.put_back(shared),
                None => caller.set_computing(true),
            }
            return Poll::Pending;
        };
        drop(shared);
        this.running.set(None);
        caller.share(&value);
        Poll::Ready(value)
    }
}

impl<K: Hash + Eq, V: Clone, F, Fut> Step for SingleFlightRun<'_, K, V, F, Fut> {
    const BUDGET: Budget = Budget::Nested;
    const NEEDS_WAKER: bool = true;

    fn step(self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<V> {
        if self.is_done() {
            used_after_the_end();
        }
        // Ends the wait unless it is pending, so that a panic hands the computation on at once,
        // however long the wait itself is kept.
        let mut finish = DeferWith(self, |wait| wait.as_mut().finish());
        let poll = finish.0.as_mut().advance(attempt.waker());
        if poll.is_pending() {
            core::mem::forget(finish);
        }
        poll
    }

    fn is_done(&self) -> bool {
        self.key.is_none() && self.caller.is_none()
    }

    fn take_place(self: Pin<&mut Self>, waker: &Waker) {
        self.join(waker);
    }

    fn withdraw(self: Pin<&mut Self>) -> Result<V, Expired> {
        self.finish();
        Err(Expired(()))
    }

    /// The computation gets its last poll only if there is a waker.
    fn last_try(mut self: Pin<&mut Self>) -> Poll<V> {
        // A new runner that would have to yield must not begin in its last try either.
        *self.as_mut().project().has_yielded = false;
        self.step(Attempt::Poll(Waker::noop()))
    }

    forward!(refusals = &self.refusals);
}

impl_wait!(['a, K: Hash + Eq, V: Clone, F, Fut] SingleFlightRun<'a, K, V, F, Fut> => V);
