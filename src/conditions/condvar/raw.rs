//! The queue of a condition variable.
//!
//! A waiter is woken with `Granted` by `notify_one`, and with `All` by `notify_all`. Only `Granted`
//! is passed on if the waiter is cancelled.
//!
//! `queued` is set whenever a lane is not empty, so that notifying nobody takes no lock. A
//! cancelled waiter may leave it set, until the next notification clears it.
//!
//! The race to prevent is a notifier that reads `queued` as false while a waiter goes to sleep. The
//! waiter sets the flag before it unlocks the user's mutex, so a notifier that has locked that
//! mutex since then sees the flag. The mutex gives the ordering, and the flag can be `Relaxed`.

use core::task::Waker;

use super::Condvar;
use crate::queue::{Lane, Locked, Place, Protocol, Signal, Status, queue_in};
use crate::sys::atomic::Ordering::Relaxed;

/// Waiters that `notify_all` woke, and whose condition was still true. They go before `WAITERS`,
/// where the task that won the race may have queued again, and would otherwise win every time.
const EARLIER: usize = 0;
const WAITERS: usize = 1;

pub(super) fn wake_one(queue: &mut Locked<'_, Condvar>) {
    if !queue.wake_front(EARLIER, Signal::Granted) {
        queue.wake_front(WAITERS, Signal::Granted);
    }
}

impl Condvar {
    /// Queues a waiter, given how it was `last` woken. After a `notify_one` it goes to the back,
    /// because a waiter whose condition stays true would otherwise use up every notification.
    #[inline]
    pub(super) fn join(&self, place: &mut Place<'_, Self>, last: Status, waker: &Waker) {
        let is_earlier = last == Status::Woken(Signal::All);
        place.lock_to_join(waker, |locked| {
            locked.join(if is_earlier { EARLIER } else { WAITERS });
            self.queued.store(true, Relaxed);
        });
    }

    /// Runs `wake` under the lock, unless nobody waits.
    #[inline]
    pub(super) fn notify(&self, wake: impl FnOnce(&mut Locked<'_, Self>)) {
        if self.queued.load(Relaxed) {
            self.queue.lock(|queue| {
                wake(queue);
                let is_empty = queue.is_empty(EARLIER) && queue.is_empty(WAITERS);
                self.queued.store(!is_empty, Relaxed);
            });
        }
    }
}

impl Protocol for Condvar {
    type State = ();
    type Payload = ();
    type Lanes = [Lane; 2];

    queue_in!(queue);

    fn abandon(&self, place: &mut Place<'_, Self>) {
        // `All` needs no passing on, because every other waiter got it too.
        if place.leave() == Status::Woken(Signal::Granted) {
            self.notify_one();
        }
    }
}
