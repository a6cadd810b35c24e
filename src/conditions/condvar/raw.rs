//! The queue of a condition variable.

use core::task::Waker;

use crate::queue::{Lane, Locked, Place, Protocol, Queue, Signal, Status};
use crate::sys::atomic::AtomicBool;
use crate::sys::atomic::Ordering::Relaxed;
use crate::sys::const_fn;

const WAITERS: usize = 0;

pub(super) struct RawCondvar {
    /// Somebody may be queued. A waiter sets it before it releases its mutex, which orders the
    /// store before the load of anyone who takes that mutex and then notifies.
    queued: AtomicBool,
    queue: Queue<Self>,
}

impl RawCondvar {
    const_fn! {
        pub(super) const fn new() -> Self {
            Self { queued: AtomicBool::new(false), queue: Queue::new(()) }
        }
    }

    #[inline]
    pub(super) fn join(&self, place: &mut Place<'_, Self>, waker: &Waker) {
        place.lock_to_join(waker, |seat| {
            seat.join(WAITERS);
            self.queued.store(true, Relaxed);
        });
    }

    #[inline]
    pub(super) fn notify_one(&self) {
        self.notify(|queue| _ = queue.wake_front(WAITERS, Signal::Granted));
    }

    #[inline]
    pub(super) fn notify_all(&self) {
        self.notify(|queue| _ = queue.wake_all(WAITERS, Signal::All));
    }

    #[inline]
    fn notify(&self, wake: impl FnOnce(&mut Locked<'_, Self>)) {
        if self.queued.load(Relaxed) {
            self.queue.lock(|queue| {
                wake(queue);
                self.queued.store(!queue.is_empty(WAITERS), Relaxed);
            });
        }
    }
}

impl Protocol for RawCondvar {
    type State = ();
    type Payload = ();
    type Lanes = [Lane; 1];

    #[inline]
    fn queue(&self) -> &Queue<Self> {
        &self.queue
    }

    fn abandon(&self, place: &mut Place<'_, Self>) {
        // Whoever was queued behind a `notify_all` has had it too.
        if place.leave() == Status::Woken(Signal::Granted) {
            self.notify_one();
        }
    }
}
