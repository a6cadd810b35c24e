//! The gate that can be closed again.
//!
//! A wait passes if it finds the flag set, or if it was woken. Being woken counts by itself, so a
//! waiter passes even if the flag is reset before it runs. A waiter is given nothing that it would
//! have to pass on, so cancelling only unlinks it.
//!
//! The race to prevent is a `set` that misses a waiter on its way to sleep. The waiter reads the
//! flag again under the queue's lock before it joins, and the wake-up takes that lock no earlier
//! than the flag is set. So the waiter sees the flag, or the wake-up sees the waiter.

use core::pin::Pin;
use core::task::{Poll, Waker};

use crate::queue::{
    Attempt, Handle, Lane, Place, Position, Protocol, Queue, Signal, Status, Waiter, queue_in,
};
use crate::sys::atomic::AtomicBool;
use crate::sys::atomic::Ordering::{Acquire, Release};
use crate::sys::{const_fn, impl_debug, impl_default};
use crate::wait::{Budget, Step, forward, impl_wait};

/// Waiters are spread over several lanes. Their nodes lie in other cores' caches, so `set` wakes
/// them faster if it can follow several lists, and overlap the cache misses.
const LANES: usize = 4;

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
        self.queue.lock(|queue| {
            // Set under the lock, so that a waiter that queues after a later `reset` is not woken.
            self.set_quietly();
            *queue.state = 0;
            // Take one waiter from each lane in turn, until all lanes are empty.
            while (0..LANES).fold(false, |any, lane| queue.wake_front(lane, Signal::All) | any) {}
        });
    }

    /// Closes the gate to the waits that begin from now on.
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

    /// Sets the flag, and wakes nobody yet. [`Event::set`] must follow, with no `reset` in between.
    pub(crate) fn set_quietly(&self) {
        self.is_set.store(true, Release);
    }

    /// Returns whether the waiter may pass. If not, it is queued if there is a waker.
    fn admits(&self, place: &mut Place<'_, Self>, waker: Option<&Waker>) -> bool {
        match (self.is_set(), waker) {
            (true, _) => true,
            (false, Some(waker)) if place.status() == Status::Idle => {
                let next_lane = |lane: &mut usize| core::mem::replace(lane, (*lane + 1) % LANES);
                !place.try_join(waker, |lane| (!self.is_set()).then(|| next_lane(lane)))
            }
            (false, _) => matches!(place.poll(waker), Status::Woken(_)),
        }
    }
}

impl_default!(Event);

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

    /// Begins the wait without ending it, so that a `reset` before the next poll does not stop it.
    fn take_place(self: Pin<&mut Self>, waker: &Waker) {
        let (event, mut place) = self.project().waiter.parts();
        if event.admits(&mut place, Some(waker)) {
            place.leave();
            place.set_signal(Signal::All);
        }
    }

    forward!(is_done, refusals, withdraw => waiter);
}

impl_wait!(['a] EventWait<'a> => ());

impl Protocol for Event {
    /// The lane of the next waiter.
    type State = usize;
    type Payload = ();
    type Lanes = [Lane; LANES];

    queue_in!(queue);

    #[inline]
    fn cancel_queued(&self, _: &(), _: Position) -> bool {
        true
    }
}

impl<H: Handle<Event>> Waiter<H, Event> {
    /// Ends the wait if the flag is set, or has been since the waiter queued.
    #[inline]
    pub(crate) fn pass(mut self: Pin<&mut Self>, waker: Option<&Waker>) -> Poll<()> {
        let is_set = |event: &Event, _: &mut ()| event.is_set().then_some(());
        if self.as_mut().try_fast_path(is_set).is_none() {
            let (event, mut place) = self.as_mut().parts();
            if !event.admits(&mut place, waker) {
                return Poll::Pending;
            }
            place.leave();
            self.finish();
        }
        Poll::Ready(())
    }
}
