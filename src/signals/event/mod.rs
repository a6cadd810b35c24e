//! The gate that can be closed again.

mod raw;

use core::pin::Pin;
use core::task::{Poll, Waker};

use crate::queue::{Attempt, Queue, Waiter};
use crate::sys::atomic::AtomicBool;
use crate::sys::atomic::Ordering::{Acquire, Release};
use crate::sys::{const_fn, impl_debug};
use crate::wait::{Budget, Step, forward, impl_wait};

/// A gate that can be opened and closed again, for pause and resume.
///
/// While it is set, every wait passes. Whatever was written before a [`set`](Self::set) is visible
/// to those whom it lets through. Nothing allocates. For a gate that opens once, see
/// [`Latch`](crate::Latch).
///
/// # Fairness
///
/// A wait begins at its first poll. Whoever is waiting at a `set` passes, even if a
/// [`reset`](Self::reset) comes before it runs. A wait that is neither polled nor dropped holds
/// nobody up.
///
/// # Examples
///
/// ```
/// use std::pin::pin;
/// use wakeline::Event;
///
/// # smol::block_on(async {
/// let running = Event::new();
/// let mut early = pin!(running.wait());
/// assert!(futures::poll!(&mut early).is_pending());
///
/// running.set();
/// running.reset();
/// early.await;
/// assert!(futures::poll!(pin!(running.wait())).is_pending());
/// # });
/// ```
pub struct Event {
    is_set: AtomicBool,
    queue: Queue<Self>,
}

impl Event {
    const_fn! {
        /// Creates an event that is not set.
        pub const fn new() -> Self {
            Self { is_set: AtomicBool::new(false), queue: Queue::new(0) }
        }
    }

    /// Opens the gate, and wakes everyone who waits.
    pub fn set(&self) {
        self.queue.lock(|queue| self.open(queue));
    }

    /// Closes the gate to the waits that begin from now on.
    #[inline]
    pub fn reset(&self) {
        self.is_set.store(false, Release);
    }

    /// Whether the gate is open.
    #[inline]
    pub fn is_set(&self) -> bool {
        self.is_set.load(Acquire)
    }

    /// Waits until the event is set.
    ///
    /// # Cancel safety
    ///
    /// Dropping the wait has no effect on the event or on other waits.
    #[inline]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn wait(&self) -> EventWait<'_> {
        let waiter = Waiter::new(self, ());
        EventWait { waiter }
    }
}

impl Default for Event {
    fn default() -> Self {
        Self::new()
    }
}

impl_debug!(Event, |self| { is_set: self.is_set() });

pin_project_lite::pin_project! {
    /// The future of [`Event::wait`].
    #[must_use = "futures do nothing unless awaited"]
    pub struct EventWait<'a> {
        #[pin]
        waiter: Waiter<&'a Event, Event>,
    }
}

impl Step for EventWait<'_> {
    const BUDGET: Budget = Budget::Signal;

    #[inline]
    fn step(self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<()> {
        self.project().waiter.pass(attempt.waker())
    }

    fn take_place(self: Pin<&mut Self>, waker: &Waker) {
        self.project().waiter.begin(waker);
    }

    forward!(is_done, refusals, withdraw => waiter);
}

impl_wait!(['a] EventWait<'a> => ());
