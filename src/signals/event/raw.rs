//! A flag, and those who wait for it to be raised.
//!
//! A waiter looks at the flag under the queue's lock before it joins, and a wake-up takes that lock
//! after the flag was raised. So the waiter sees the flag, or the wake-up sees the waiter.

use core::pin::Pin;
use core::task::{Poll, Waker};

use crate::queue::{
    Handle, Lane, Locked, Place, Position, Protocol, Queue, Signal, Status, Waiter,
};
use crate::sys::atomic::AtomicBool;
use crate::sys::atomic::Ordering::{Acquire, Release};
use crate::sys::const_fn;

/// Waiters are dealt round several lanes. Their nodes lie in other cores' caches, and the one who
/// wakes them can follow several chains of misses at once.
const LANES: usize = 4;

pub(crate) struct RawEvent {
    is_set: AtomicBool,
    queue: Queue<Self>,
}

impl RawEvent {
    const_fn! {
        pub(crate) const fn new() -> Self {
            Self { is_set: AtomicBool::new(false), queue: Queue::new(0) }
        }
    }

    #[inline]
    pub(crate) fn is_set(&self) -> bool {
        self.is_set.load(Acquire)
    }

    /// One section, so that whoever queues after a later `reset` is not woken.
    pub(crate) fn set(&self) {
        self.queue.lock(|queue| {
            self.set_quietly();
            Self::wake_lanes(queue);
        });
    }

    /// For a flag that is never reset. [`RawEvent::wake_all`] has to follow.
    #[inline]
    pub(crate) fn set_quietly(&self) {
        self.is_set.store(true, Release);
    }

    pub(crate) fn wake_all(&self) {
        self.queue.lock(Self::wake_lanes);
    }

    #[inline]
    fn wake_lanes(queue: &mut Locked<'_, Self>) {
        *queue.state = 0;
        while (0..LANES).fold(false, |any, lane| queue.wake_front(lane, Signal::All) | any) {}
    }

    #[inline]
    pub(crate) fn reset(&self) {
        self.is_set.store(false, Release);
    }

    /// Says whether the waiter may pass, and otherwise queues it if there is a waker.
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

impl Protocol for RawEvent {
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

impl<H: Handle<RawEvent>> Waiter<H, RawEvent> {
    /// Ends the wait if the flag is raised, or has been since the waiter queued.
    #[inline]
    pub(crate) fn pass(mut self: Pin<&mut Self>, waker: Option<&Waker>) -> Poll<()> {
        let is_set = |event: &RawEvent, _: &mut ()| event.is_set().then_some(());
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
