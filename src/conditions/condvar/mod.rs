//! The condition variable.

mod raw;
mod waits;

#[cfg(any(feature = "timer", feature = "blocking"))]
use core::time::Duration;

#[cfg(feature = "timer")]
pub use waits::CondvarWaitTimeout;
pub use waits::{CondvarGuard, CondvarWait};

#[cfg(feature = "timer")]
use super::timed::TimedWait;
#[cfg(feature = "blocking")]
use super::timed::{WaitTimeoutResult, block_for};
use crate::queue::Queue;
use crate::sys::atomic::AtomicBool;
use crate::sys::{const_fn, impl_debug, impl_default};

/// A condition variable: gives up a mutex until notified, and takes it again.
///
/// It works with the guards of [`Mutex`](crate::Mutex) and [`FifoMutex`](crate::FifoMutex),
/// borrowed or owned, and with several mutexes at once. There are no spurious wake-ups, and a
/// notification that finds no waiter is not stored. The notifier carries on, so others may change
/// the data before the waiter has the lock again: test in a loop, as
/// [`wait_while`](Self::wait_while) does.
///
/// # Fairness
///
/// Waiters are notified in the order of their first poll, and then wait for the mutex like anybody
/// else, within its bound on barging. A waiter that is notified and then neither polled nor dropped
/// keeps its notification.
///
/// A `wait_while` whose condition is still true after a `notify_all` stays ahead of the waits that
/// began since, so equal consumers take turns. After a `notify_one` it goes to the back.
///
/// # Cancel safety
///
/// A wait owns its guard, so dropping it leaves the mutex unlocked. If it had been chosen by
/// [`notify_one`](Self::notify_one), the next waiter is notified in its place, even if it was
/// already waiting for the lock.
///
/// Giving up through [`Wait`](crate::Wait) cannot wait for the lock. It returns the guard if the
/// wait is over and the mutex is free; otherwise it acts like a drop and returns `Expired(())`,
/// without the lock. The `wait_timeout` methods always return with the lock.
///
/// # Examples
///
/// ```
/// use wakeline::{Condvar, Mutex};
///
/// # smol::block_on(async {
/// let (jobs, arrived) = (Mutex::new(Vec::new()), Condvar::new());
/// let consumer = async {
///     let mut jobs = arrived.wait_while(jobs.lock().await, |jobs| jobs.is_empty()).await;
///     jobs.pop()
/// };
/// let producer = async {
///     jobs.lock().await.push(7);
///     arrived.notify_one();
/// };
/// assert_eq!(futures::join!(consumer, producer).0, Some(7));
/// # });
/// ```
pub struct Condvar {
    /// Whether a waiter may be queued. It is written only under the queue's lock.
    queued: AtomicBool,
    queue: Queue<Self>,
}

impl Condvar {
    const_fn! {
        /// Creates a condition variable.
        pub const fn new() -> Self {
            Self { queued: AtomicBool::new(false), queue: Queue::new(()) }
        }
    }

    /// Gives up the lock until notified, and returns it.
    ///
    /// The first poll joins the queue and only then unlocks, so a notification from anyone who
    /// takes the mutex afterwards finds this waiter.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn wait<G: CondvarGuard>(&self, guard: G) -> CondvarWait<'_, G> {
        CondvarWait::new(self, guard, None)
    }

    /// [Waits](Self::wait) for as long as `condition` is true, which may be not at all.
    ///
    /// # Panics
    ///
    /// If `condition` panics the lock is released, and dropping the wait passes on the
    /// notification that it was acting on.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn wait_while<G, F>(&self, guard: G, condition: F) -> CondvarWait<'_, G, F>
    where
        G: CondvarGuard,
        F: FnMut(&mut G::Target) -> bool,
    {
        CondvarWait::new(self, guard, Some(condition))
    }

    /// Like [`wait`](Self::wait), but stops waiting for a notification `after` this call.
    ///
    /// Either way it returns the lock, however long that takes to get. A notification that races
    /// the timeout is reported here or goes to another waiter. Zero unlocks and locks again, and
    /// [`Duration::MAX`] waits for ever.
    ///
    /// # Panics
    ///
    /// Where [`Wait::timeout`](crate::Wait::timeout) does.
    ///
    /// # Examples
    ///
    /// ```
    /// use std::time::Duration;
    /// use wakeline::{Condvar, Mutex};
    ///
    /// # smol::block_on(async {
    /// let (mutex, condvar) = (Mutex::new(1), Condvar::new());
    /// let guard = mutex.lock().await;
    /// let (guard, result) = condvar.wait_timeout(guard, Duration::from_millis(1)).await;
    /// assert!(result.timed_out());
    /// assert_eq!(*guard, 1);
    /// # });
    /// ```
    #[cfg(feature = "timer")]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn wait_timeout<G>(&self, guard: G, after: Duration) -> CondvarWaitTimeout<'_, G>
    where
        G: CondvarGuard,
    {
        CondvarWaitTimeout::wrap(TimedWait::new(self.wait(guard), after))
    }

    /// [`wait_while`](Self::wait_while) with the limit of [`wait_timeout`](Self::wait_timeout).
    ///
    /// It has timed out only if `condition` is still true under the lock that it returns.
    #[cfg(feature = "timer")]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn wait_timeout_while<G, F>(
        &self,
        guard: G,
        after: Duration,
        condition: F,
    ) -> CondvarWaitTimeout<'_, G, F>
    where
        G: CondvarGuard,
        F: FnMut(&mut G::Target) -> bool,
    {
        CondvarWaitTimeout::wrap(TimedWait::new(self.wait_while(guard, condition), after))
    }

    /// `wait_timeout` for a thread, which needs no timer. For an untimed wait, write
    /// `wait(guard).blocking()`.
    ///
    /// ```
    /// use std::time::Duration;
    /// use wakeline::{Condvar, Mutex};
    ///
    /// let (mutex, condvar) = (Mutex::new(1), Condvar::new());
    /// let guard = mutex.blocking_lock();
    /// let (guard, result) = condvar.blocking_wait_timeout(guard, Duration::from_millis(1));
    /// assert!(result.timed_out());
    /// assert_eq!(*guard, 1);
    /// ```
    #[cfg(feature = "blocking")]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn blocking_wait_timeout<G>(&self, guard: G, after: Duration) -> (G, WaitTimeoutResult)
    where
        G: CondvarGuard,
    {
        block_for(self.wait(guard), after)
    }

    /// `wait_timeout_while` for a thread. It needs no timer.
    #[cfg(feature = "blocking")]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn blocking_wait_timeout_while<G, F>(
        &self,
        guard: G,
        after: Duration,
        condition: F,
    ) -> (G, WaitTimeoutResult)
    where
        G: CondvarGuard,
        F: FnMut(&mut G::Target) -> bool,
    {
        block_for(self.wait_while(guard, condition), after)
    }

    /// Notifies the longest waiter, if there is one. The caller need not hold the mutex.
    #[inline]
    pub fn notify_one(&self) {
        self.notify(raw::wake_one);
    }

    /// Notifies everyone who is waiting now.
    #[inline]
    pub fn notify_all(&self) {
        self.notify(|queue| queue.wake_everyone());
    }
}

impl_default!(Condvar);

impl_debug!(Condvar, { .. });
