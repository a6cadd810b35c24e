//! What the holder of a monitor can do.

use alloc::boxed::Box;
use core::marker::PhantomData;
#[cfg(any(feature = "timer", feature = "blocking"))]
use core::time::Duration;

use super::raw::{Inside, Request};
use super::{Condition, Discipline, Hoare, Mesa, MonitorWait};
#[cfg(feature = "blocking")]
use crate::conditions::timed::{WaitTimeoutResult, block_for};
use crate::locks::impl_guard;
#[cfg(feature = "timer")]
use {super::MonitorWaitTimeout, crate::conditions::timed::TimedWait};

/// Holds a monitor until dropped, and gives access to its data and its conditions.
///
/// Dropping it runs the predicates of those who wait in [`when`](super::GenericMonitor::when).
#[must_use = "the monitor is left at once if the guard is not kept"]
pub struct MonitorGuard<'a, T, D: Discipline = Mesa>(Inside<'a, T>, PhantomData<D>);

/// The guard of a [`HoareMonitor`](super::HoareMonitor).
pub type HoareMonitorGuard<'a, T> = MonitorGuard<'a, T, Hoare>;

impl<'a, T, D: Discipline> MonitorGuard<'a, T, D> {
    pub(super) fn new(mut inside: Inside<'a, T>) -> Self {
        // The guard gives out `&mut T`, so the predicates have to run again when it leaves.
        inside.ownership.is_used = true;
        Self(inside, PhantomData)
    }

    /// Gives the monitor up until `condition` is signalled, and returns it.
    ///
    /// There are no spurious wake-ups, and a signal that finds no waiter is not stored.
    ///
    /// # Cancel safety
    ///
    /// Dropping the wait, or giving it up, leaves the caller outside the monitor. If a signal
    /// had chosen this wait, the signal goes to the next waiter on `condition`.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn wait(self, condition: Condition) -> MonitorWait<'a, T, D> {
        MonitorWait::inside(self.0, Request::Wait(condition))
    }

    /// Like [`wait`](Self::wait), but stops waiting for a signal `after` this call, and then goes
    /// to the back of the entrance queue. Either way it comes back **inside** the monitor.
    ///
    /// A signal that races the timeout is reported here or goes to another waiter. Zero leaves and
    /// enters again, and [`Duration::MAX`] waits for ever.
    ///
    /// # Cancel safety
    ///
    /// As for `wait`: a drop leaves the caller outside.
    ///
    /// # Panics
    ///
    /// Where [`Wait::timeout`](crate::Wait::timeout) does.
    ///
    /// # Examples
    ///
    /// ```
    /// use std::time::Duration;
    /// use wakeline::{Condition, Monitor};
    ///
    /// const TURN: Condition = Condition::new(0);
    ///
    /// # smol::block_on(async {
    /// let monitor = Monitor::new(0);
    /// let mut waiting = monitor.enter().await;
    /// *waiting += 1;
    /// let (mut waiting, result) = waiting.wait_timeout(TURN, Duration::from_millis(1)).await;
    /// *waiting -= 1;
    /// assert!(result.timed_out() && *waiting == 0);
    /// # });
    /// ```
    #[cfg(feature = "timer")]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn wait_timeout(
        self,
        condition: Condition,
        after: Duration,
    ) -> MonitorWaitTimeout<'a, T, D> {
        MonitorWaitTimeout::wrap(TimedWait::new(self.wait(condition), after))
    }

    /// `wait_timeout` for a thread. It needs no timer.
    #[cfg(feature = "blocking")]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn blocking_wait_timeout(
        self,
        condition: Condition,
        after: Duration,
    ) -> (Self, WaitTimeoutResult) {
        block_for(self.wait(condition), after)
    }

    /// Gives the monitor up until `predicate` holds, and returns it. If it holds already, the
    /// monitor is kept throughout. In all else it is like [`when`](super::GenericMonitor::when).
    ///
    /// ```
    /// use wakeline::Monitor;
    ///
    /// # smol::block_on(async {
    /// let arrived = Monitor::new(0);
    /// let meet = || async {
    ///     let mut count = arrived.enter().await;
    ///     *count += 1;
    ///     *count.wait_until(|&count| count == 2).await
    /// };
    /// assert_eq!(futures::join!(meet(), meet()), (2, 2));
    /// # });
    /// ```
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn wait_until<F>(self, predicate: F) -> MonitorWait<'a, T, D>
    where
        F: FnMut(&T) -> bool + Send + 'static,
    {
        MonitorWait::inside(self.0, Request::When(Box::new(predicate)))
    }

    /// Whether anyone waits for a signal on `condition`. A waiter may give up at any time.
    pub fn has_waiters(&self, condition: Condition) -> bool {
        self.0.ownership.monitor.has_waiters(condition)
    }
}

impl<T> MonitorGuard<'_, T, Mesa> {
    /// Sends the longest waiter on `condition`, if any, to the back of the entrance queue.
    pub fn signal(&self, condition: Condition) {
        self.0.ownership.monitor.signal(condition);
    }

    /// Sends all waiters on `condition`, in order, to the back of the entrance queue.
    pub fn broadcast(&self, condition: Condition) {
        self.0.ownership.monitor.broadcast(condition);
    }
}

impl<'a, T> MonitorGuard<'a, T, Hoare> {
    /// Hands the monitor to the longest waiter on `condition`, and returns it when that waiter
    /// leaves or waits, before anybody else gets in. With no waiter, the wait is ready at once.
    ///
    /// # Cancel safety
    ///
    /// The first poll sends the signal. Dropping the wait, or giving it up, leaves the caller
    /// outside the monitor, which goes on without it; before the first poll nobody is signalled.
    /// If the chosen waiter is dropped, the monitor goes to the next on `condition`, or else back
    /// to the signaller.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn signal(self, condition: Condition) -> MonitorWait<'a, T, Hoare> {
        MonitorWait::inside(self.0, Request::SignalAndWait(condition))
    }

    /// Leaves the monitor, handing it to the longest waiter on `condition` if there is one.
    ///
    /// This saves the switch back where the signal is the last thing to do.
    pub fn signal_and_leave(self, condition: Condition) {
        self.0.signal_and_leave(condition);
    }
}

impl_guard!([T, D: Discipline] MonitorGuard<'_, T, D> => mut T, data);
