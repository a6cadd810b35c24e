//! The queue of a condition variable.

use core::task::Waker;

use crate::queue::{Lane, Locked, Place, Protocol, Queue, Signal, Status};
use crate::sys::atomic::AtomicBool;
use crate::sys::atomic::Ordering::Relaxed;
use crate::sys::const_fn;

/// Those whom a `notify_all` woke in vain. They came before all of `WAITERS`, among whom may be the
/// one that got what they were woken for, and would otherwise be first again.
const EARLIER: usize = 0;
const WAITERS: usize = 1;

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

    /// Queues a waiter, given how it was last woken. After a `notify_one` it goes to the back, as
    /// one whose condition stays true would otherwise use up every notification.
    #[inline]
    pub(super) fn join(&self, place: &mut Place<'_, Self>, last: Status, waker: &Waker) {
        let is_earlier = last == Status::Woken(Signal::All);
        place.lock_to_join(waker, |locked| {
            locked.join(if is_earlier { EARLIER } else { WAITERS });
            self.queued.store(true, Relaxed);
        });
    }

    #[inline]
    pub(super) fn notify_one(&self) {
        self.notify(|queue| {
            _ = queue.wake_front(EARLIER, Signal::Granted)
                || queue.wake_front(WAITERS, Signal::Granted)
        });
    }

    #[inline]
    pub(super) fn notify_all(&self) {
        self.notify(|queue| {
            queue.wake_all(EARLIER, Signal::All);
            queue.wake_all(WAITERS, Signal::All);
        });
    }

    #[inline]
    fn notify(&self, wake: impl FnOnce(&mut Locked<'_, Self>)) {
        if self.queued.load(Relaxed) {
            self.queue.lock(|queue| {
                wake(queue);
                let is_empty = queue.is_empty(EARLIER) && queue.is_empty(WAITERS);
                self.queued.store(!is_empty, Relaxed);
            });
        }
    }
}

impl Protocol for RawCondvar {
    type State = ();
    type Payload = ();
    type Lanes = [Lane; 2];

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
