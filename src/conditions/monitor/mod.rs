//! The two monitors, and their conditional critical regions.

mod guard;
mod predicates;
mod raw;
mod waits;

use alloc::boxed::Box;
use core::fmt;
use core::marker::PhantomData;

pub use guard::{HoareMonitorGuard, MonitorGuard};
pub use waits::MonitorWait;
#[cfg(feature = "timer")]
pub use waits::MonitorWaitTimeout;

use crate::locks::{TryLockError, debug_lock};
use crate::sys::{const_fn, impl_debug, impl_from_value};
use raw::{RawMonitor, Request};

/// Data, its lock and its [conditions](Condition) in one object, with signal-and-continue.
///
/// Waiting and signalling are methods of the [guard](MonitorGuard), so neither can be done from
/// outside. The signaller keeps the monitor and the waiter queues to enter again, so others may get
/// in first: test the condition with `while`. [`when`](GenericMonitor::when) needs no signals at
/// all. A panic does not poison the monitor.
///
/// # Fairness
///
/// Whoever leaves hands the monitor to the earliest `when` whose predicate holds, or else to the
/// front of the entrance queue. That waiter goes first once it has been bypassed 64 times. A
/// running task never barges, so a waiter that is handed the monitor and then neither polled nor
/// dropped keeps everyone else out.
///
/// # Examples
///
/// ```
/// use wakeline::{Condition, Monitor};
///
/// const NOT_EMPTY: Condition = Condition::new(0);
///
/// # smol::block_on(async {
/// let jobs = Monitor::new(Vec::new());
/// let consumer = async {
///     let mut jobs = jobs.enter().await;
///     while jobs.is_empty() {
///         jobs = jobs.wait(NOT_EMPTY).await;
///     }
///     jobs.pop()
/// };
/// let producer = async {
///     let mut jobs = jobs.enter().await;
///     jobs.push(7);
///     jobs.signal(NOT_EMPTY);
/// };
/// assert_eq!(futures::join!(consumer, producer).0, Some(7));
/// # });
/// ```
pub type Monitor<T> = GenericMonitor<T, Mesa>;

/// A [`Monitor`] with signal-and-wait: a signal hands the monitor straight to the longest waiter.
///
/// That waiter finds the data as the signaller left it, so `if` suffices where a `Monitor` needs
/// `while`.
///
/// # Fairness
///
/// Whoever leaves hands the monitor to the latest signaller that is waiting to have it back, or
/// else to the earliest `when` whose predicate holds, or else to the front of the entrance queue.
/// The front waiter goes before any `when` once it has been bypassed 64 times, signals included. It
/// never goes before a signaller, which has not left the monitor: a task that signals in a loop and
/// never leaves or waits keeps others out, as any holder would. So does a waiter that is handed the
/// monitor and then neither polled nor dropped.
///
/// # Examples
///
/// ```
/// use wakeline::{Condition, HoareMonitor};
///
/// const FILLED: Condition = Condition::new(0);
///
/// # smol::block_on(async {
/// let slot = HoareMonitor::new(None);
/// let consumer = async {
///     let mut slot = slot.enter().await;
///     if slot.is_none() {
///         slot = slot.wait(FILLED).await;
///     }
///     slot.take()
/// };
/// let producer = async {
///     let mut slot = slot.enter().await;
///     *slot = Some(7);
///     slot = slot.signal(FILLED).await;
///     assert_eq!(*slot, None, "the consumer has been and gone");
/// };
/// assert_eq!(futures::join!(consumer, producer).0, Some(7));
/// # });
/// ```
pub type HoareMonitor<T> = GenericMonitor<T, Hoare>;

/// The type behind [`Monitor`] and [`HoareMonitor`].
pub struct GenericMonitor<T, D: Discipline>(RawMonitor<T>, PhantomData<D>);

impl<T, D: Discipline> GenericMonitor<T, D> {
    const_fn! {
        /// Creates a monitor with nobody in it.
        pub const fn new(value: T) -> Self {
            Self(RawMonitor::new(value), PhantomData)
        }
    }

    /// Waits at the entrance, in order of first poll.
    ///
    /// # Cancel safety
    ///
    /// Dropping the wait loses only its place. If it had been handed the monitor, the monitor goes
    /// to the next waiter.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn enter(&self) -> MonitorWait<'_, T, D> {
        MonitorWait::new(&self.0, None, Request::Enter)
    }

    /// Enters if that needs no waiting.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn try_enter(&self) -> Result<MonitorGuard<'_, T, D>, TryLockError> {
        let inside = self.0.try_enter().ok_or(TryLockError(()))?;
        Ok(MonitorGuard::new(inside))
    }

    /// Waits for a guard under which `predicate` holds: a conditional critical region.
    ///
    /// Nobody has to signal. Whoever leaves the monitor runs the waiting predicates and hands it to
    /// the first that holds; the other waiters are not woken. So a predicate runs any number of
    /// times, on any thread, always with the monitor held. It should be quick, and depend on
    /// nothing that changes outside the monitor. It is boxed, and `'static` because a leaked wait
    /// would leave it behind.
    ///
    /// # Fairness
    ///
    /// Predicates are tried in order of first poll, and all of them before the entrance queue,
    /// until the first waiter at the entrance has been bypassed 64 times. That waiter then goes
    /// first.
    ///
    /// # Cancel safety
    ///
    /// Dropping the wait loses only its place. If it had been handed the monitor, the drop carries
    /// on the search. A predicate that another thread is running through at that moment may be
    /// called once more, and is then dropped by that thread.
    ///
    /// # Panics
    ///
    /// A panic in `predicate` comes out of this wait, whichever task ran it, and the monitor stays
    /// usable. Without the `std` feature the panic cannot be caught, and unwinds that task as well.
    ///
    /// # Examples
    ///
    /// ```
    /// use wakeline::Monitor;
    ///
    /// # smol::block_on(async {
    /// let balance = Monitor::new(0);
    /// futures::join!(
    ///     async { *balance.when(|&balance| balance >= 30).await -= 30 },
    ///     async { *balance.enter().await += 20 },
    ///     async { *balance.enter().await += 20 },
    /// );
    /// assert_eq!(balance.into_inner(), 10);
    /// # });
    /// ```
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn when<F>(&self, predicate: F) -> MonitorWait<'_, T, D>
    where
        F: FnMut(&T) -> bool + Send + 'static,
    {
        MonitorWait::new(&self.0, None, Request::When(Box::new(predicate)))
    }

    /// Returns the data. The exclusive borrow makes entering needless.
    pub fn get_mut(&mut self) -> &mut T {
        self.0.data.get_mut()
    }

    /// Consumes the monitor and returns its data.
    pub fn into_inner(self) -> T {
        self.0.data.into_inner()
    }
}

impl_from_value!([T, D: Discipline] GenericMonitor<T, D>);

impl_debug! {
    /// Shows the data if the monitor is free, and never waits.
    [T: fmt::Debug, D: Discipline] GenericMonitor<T, D>, |self, f| {
        let inside = self.0.try_enter();
        debug_lock(f, D::MONITOR_NAME, inside.as_ref().map(|i| &*i.data))
    }
}

/// Names something to wait for inside a monitor.
///
/// A condition is only a number, usually kept in a constant. Every monitor has its own queue for
/// each number, so one constant serves any number of monitors and nothing links them.
///
/// Conditions need no declaring and no memory. Those whose numbers differ by a multiple of eight
/// share a list, in which a signal steps over the waiters of the others; so count from zero.
///
/// # Examples
///
/// ```
/// use wakeline::Condition;
///
/// const NOT_EMPTY: Condition = Condition::new(0);
/// const NOT_FULL: Condition = Condition::new(1);
/// let forks_free = |diner: usize| Condition::new(diner);
///
/// assert_ne!(NOT_EMPTY, NOT_FULL);
/// assert_eq!(forks_free(4), forks_free(4));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Condition(usize);

impl Condition {
    /// How many lists a monitor spreads its conditions over.
    const LISTS: usize = 8;

    /// The condition with this number.
    pub const fn new(number: usize) -> Self {
        Self(number)
    }

    const fn list(self) -> usize {
        self.0 % Self::LISTS
    }
}

/// The policy of a monitor: [`Mesa`] or [`Hoare`]. The trait is sealed.
#[expect(private_bounds, reason = "the private supertrait is the seal")]
pub trait Discipline: Named + Send + Sync + Unpin + 'static {}

pub(crate) trait Named {
    const MONITOR_NAME: &str;
}

/// Signal-and-continue: the signaller keeps the monitor.
#[derive(Debug)]
#[non_exhaustive]
pub struct Mesa;

/// Signal-and-wait: the signalled waiter gets the monitor at once.
#[derive(Debug)]
#[non_exhaustive]
pub struct Hoare;

impl Discipline for Mesa {}
impl Discipline for Hoare {}

impl Named for Mesa {
    const MONITOR_NAME: &str = "Monitor";
}

impl Named for Hoare {
    const MONITOR_NAME: &str = "HoareMonitor";
}
