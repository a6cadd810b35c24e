//! The state machine of `Event`: a flag, and the waiters for it.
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

use super::Event;
use crate::queue::{
    Handle, Lane, Locked, Place, Position, Protocol, Queue, Signal, Status, Waiter,
};
use crate::sys::atomic::Ordering::Release;

/// Waiters are spread over several lanes. Their nodes lie in other cores' caches, so `set` wakes
/// them faster if it can follow several lists, and overlap the cache misses.
const LANES: usize = 4;

impl Event {
    /// Sets the flag, and wakes nobody yet. [`Event::set`] must follow, with no `reset` in between.
    #[inline]
    pub(crate) fn set_quietly(&self) {
        self.is_set.store(true, Release);
    }

    /// The critical section of [`Event::set`]. The flag is set inside it, so that a waiter that
    /// queues after a later `reset` is not woken.
    #[inline]
    pub(super) fn open(&self, queue: &mut Locked<'_, Self>) {
        self.set_quietly();
        *queue.state = 0;
        // Take one waiter from each lane in turn, until all lanes are empty.
        while (0..LANES).fold(false, |any, lane| queue.wake_front(lane, Signal::All) | any) {}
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

impl Protocol for Event {
    /// The lane of the next waiter.
    type State = usize;
    type Payload = ();
    type Lanes = [Lane; LANES];

    #[inline]
    fn queue(&self) -> &Queue<Self> {
        &self.queue
    }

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

    /// Begins the wait without ending it, so that a `reset` before the next poll does not stop it.
    pub(crate) fn begin(self: Pin<&mut Self>, waker: &Waker) {
        let (event, mut place) = self.parts();
        if event.admits(&mut place, Some(waker)) {
            place.leave();
            place.set_signal(Signal::All);
        }
    }
}
