//! Access to tokio's cooperative budget. Without the `tokio` feature the budget never runs out.
//!
//! tokio gives a task 128 units each time it polls it. `wait/budget.rs` has the rules by which
//! waits spend them.

#[cfg(not(feature = "tokio"))]
pub(crate) use unlimited::*;
#[cfg(feature = "tokio")]
pub(crate) use with_tokio::*;

#[cfg(feature = "tokio")]
mod with_tokio {
    use core::cell::Cell;
    use core::future::poll_fn;
    use core::mem::ManuallyDrop;
    use core::sync::atomic::Ordering::Relaxed;
    use core::sync::atomic::{AtomicU8, AtomicUsize};
    use core::task::{Context, Poll, Waker};

    pub(crate) use tokio::task::coop::has_budget_remaining as has_budget;
    use tokio::task::coop::{RestoreOnPending, poll_proceed};

    /// Spends one unit. There has to be one left, or tokio wakes the task of `cx`.
    #[inline(always)]
    pub(crate) fn charge(cx: &mut Context<'_>) {
        core::mem::forget(poll_proceed(cx));
    }

    /// One unit of the budget. Dropping it sets the budget back to what it was before `take`.
    pub(crate) struct Unit(#[expect(dead_code, reason = "it acts when dropped")] RestoreOnPending);

    impl Unit {
        /// Fails if the budget is spent. It arranges no wake-up.
        #[inline(always)]
        pub(crate) fn take() -> Option<Self> {
            match poll_proceed(&mut Context::from_waker(Waker::noop())) {
                Poll::Ready(restore) => Some(Self(restore)),
                Poll::Pending => None,
            }
        }

        #[inline(always)]
        pub(crate) fn spend(self) {
            core::mem::forget(self);
        }
    }

    /// Runs `run` with no limit on what it spends.
    pub(crate) fn unconstrained<R>(run: impl FnOnce() -> R) -> R {
        let call = core::pin::pin!(tokio::task::coop::unconstrained(async { run() }));
        match call.poll(&mut Context::from_waker(Waker::noop())) {
            Poll::Ready(output) => output,
            Poll::Pending => unreachable!("the call awaits nothing"),
        }
    }

    /// Runs `run` with a whole budget of its own, and leaves the task's budget as it is.
    ///
    /// tokio has no call for this. But dropping a [`Unit`] sets the budget to what it was when that
    /// unit was taken, so each thread keeps a unit that was taken from a whole budget.
    #[cold]
    pub(crate) fn with_new_budget<R>(run: impl FnOnce() -> R) -> R {
        // `unconstrained` restores the task's budget, even if `run` unwinds.
        unconstrained(|| {
            renew_budget();
            run()
        })
    }

    fn renew_budget() {
        std::thread_local! {
            static SPARE: Cell<Option<ManuallyDrop<Unit>>> = const { Cell::new(None) };
        }
        let keep_spare = || SPARE.set(Unit::take().map(ManuallyDrop::new));
        let spare = SPARE.take().or_else(|| {
            run_in_new_task(move |_| keep_spare());
            SPARE.take()
        });
        drop(spare.map(ManuallyDrop::into_inner));
        keep_spare();
    }

    /// Has tokio wake a task whose budget is spent, once the worker has run its other tasks or looks
    /// for I/O. Says whether tokio will.
    ///
    /// That wake-up comes only after the task has yielded, which it never does under another crate's
    /// `block_on`. So this declines any waker but a tokio task's, which it knows by the vtable.
    pub(crate) fn defer_wake_up(waker: &Waker) -> bool {
        static TASK_VTABLE: AtomicUsize = AtomicUsize::new(0);
        let vtable = |waker: &Waker| core::ptr::from_ref(waker.vtable()).addr();
        if TASK_VTABLE.load(Relaxed) == 0 {
            run_in_new_task(move |waker| TASK_VTABLE.store(vtable(waker), Relaxed));
        }
        TASK_VTABLE.load(Relaxed) == vtable(waker)
            && poll_proceed(&mut Context::from_waker(waker)).is_pending()
    }

    /// Runs `run` now, in a tokio task that has a whole budget. A `LocalSet` can do that anywhere but
    /// in the destructor of a thread-local, where tokio may panic. `run` is then left out.
    fn run_in_new_task(run: impl FnOnce(&Waker) + 'static) {
        let task = async move { run(&poll_fn(|cx| Poll::Ready(cx.waker().clone())).await) };
        crate::sys::unwind::ignore_panic(|| {
            let tasks = core::pin::pin!(tokio::task::LocalSet::new());
            tasks.spawn_local(task);
            tasks.poll(&mut Context::from_waker(Waker::noop()))
        });
    }

    /// How often one wait has been refused for lack of budget. Only the wait's own polls touch the
    /// count; it is atomic so that the wait stays `Sync`.
    pub(crate) struct Refusals(AtomicU8);

    impl Refusals {
        #[inline(always)]
        pub(crate) const fn new() -> Self {
            Self(AtomicU8::new(0))
        }

        /// Counts a refusal and returns `true`, unless there have been `limit` already.
        pub(crate) fn add_below(&self, limit: u8) -> bool {
            let count = self.0.load(Relaxed);
            if count < limit {
                self.0.store(count + 1, Relaxed);
            }
            count < limit
        }

        /// Rules out any further refusal.
        #[inline(always)]
        pub(crate) fn exhaust(&self) {
            self.0.store(u8::MAX, Relaxed);
        }

        #[inline(always)]
        pub(crate) fn reset(&self) {
            self.0.store(0, Relaxed);
        }
    }

    std::thread_local! {
        /// The signals that have been polled on this thread since one last found budget.
        static SIGNALS_WITHOUT_BUDGET: Cell<u16> = const { Cell::new(0) };
    }

    /// Notes that a signal has found budget, which shows that the task has yielded.
    #[inline(always)]
    pub(crate) fn signal_found_budget() {
        SIGNALS_WITHOUT_BUDGET.set(0);
    }

    /// Notes that a signal has found no budget, and says whether it is the first since the task
    /// yielded. The count wraps, so that a loop over signals yields in the end even if the first
    /// refusal went to another future of its task.
    pub(crate) fn is_first_signal_without_budget() -> bool {
        SIGNALS_WITHOUT_BUDGET.replace(SIGNALS_WITHOUT_BUDGET.get().wrapping_add(1)) == 0
    }
}

#[cfg(not(feature = "tokio"))]
mod unlimited {
    #[inline(always)]
    pub(crate) fn has_budget() -> bool {
        true
    }

    #[inline(always)]
    pub(crate) fn charge(_: &mut core::task::Context<'_>) {}

    pub(crate) struct Unit;

    impl Unit {
        #[inline(always)]
        pub(crate) fn take() -> Option<Self> {
            Some(Self)
        }

        #[inline(always)]
        pub(crate) fn spend(self) {}
    }

    #[cfg(feature = "blocking")]
    pub(crate) use with_new_budget as unconstrained;

    #[inline(always)]
    pub(crate) fn with_new_budget<R>(run: impl FnOnce() -> R) -> R {
        run()
    }

    pub(crate) fn defer_wake_up(_: &core::task::Waker) -> bool {
        false
    }

    pub(crate) struct Refusals;

    impl Refusals {
        #[inline(always)]
        pub(crate) const fn new() -> Self {
            Self
        }

        pub(crate) fn add_below(&self, _limit: u8) -> bool {
            false
        }

        pub(crate) fn exhaust(&self) {}

        #[inline(always)]
        pub(crate) fn reset(&self) {}
    }

    pub(crate) fn signal_found_budget() {}

    pub(crate) fn is_first_signal_without_budget() -> bool {
        false
    }
}
