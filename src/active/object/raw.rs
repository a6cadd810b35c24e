//! The mailbox: an object's schedule behind a lock, the slots for sends, and the object's sleep.
//!
//! A mailbox is open and then closed, for good. A closed one accepts nothing, but the object still
//! runs what it holds. When the object ends, the requests that are left fail.
//!
//! The object is the queue's only waiter. It finds the schedule empty and joins the queue in one
//! critical section, and a caller inserts and wakes in one. So no wake-up is lost between the two,
//! and no atomic is needed here.
//!
//! Each `Kind::Sent` entry owns one forgotten permit of its semaphore, which is given back when the
//! entry is chosen to run. Guarded sends have a semaphore of their own. Otherwise sends that are held
//! back could take every slot, and keep out the plain send that would release them.

use core::mem;
use core::task::{Poll, Waker};

use super::schedule::{Entry, Key, Kind, Next, Schedule};
use crate::locks::semaphore::{Semaphore, SemaphorePermit};
use crate::queue::{Lane, Place, Protocol, Queue, Signal, Status, queue_in};
use crate::sys::Defer;

/// The lane in which the object sleeps.
const OBJECT: usize = 0;

pub(super) struct Mailbox<S> {
    queue: Queue<Self>,
    /// The free slots for plain sends, and those for guarded ones.
    slots: [Semaphore; 2],
}

pub(super) struct State<S> {
    closed: bool,
    schedule: Schedule<S>,
}

impl<S> Protocol for Mailbox<S> {
    type State = State<S>;
    type Payload = ();
    type Lanes = [Lane; 1];

    queue_in!(queue);
}

impl<S> Mailbox<S> {
    pub(super) fn new(capacity: usize) -> Self {
        let (closed, schedule) = (false, Schedule::new());
        Self {
            queue: Queue::new(State { closed, schedule }),
            slots: [(); 2].map(|()| Semaphore::new(capacity.min(Semaphore::MAX_PERMITS))),
        }
    }

    pub(super) fn slots(&self, is_guarded: bool) -> &Semaphore {
        &self.slots[usize::from(is_guarded)]
    }

    /// Runs `section` under the lock, and wakes nobody.
    pub(super) fn schedule<R>(&self, section: impl FnOnce(&mut Schedule<S>) -> R) -> R {
        (self.queue).lock_state(|state, _| section(&mut state.schedule))
    }

    /// Unless the mailbox is closed, runs `insert` under the lock and wakes the object.
    #[inline]
    pub(super) fn post(&self, insert: impl FnOnce(&mut Schedule<S>)) {
        self.queue.lock(|queue| {
            if !queue.state.closed {
                insert(&mut queue.state.schedule);
                queue.wake_front(OBJECT, Signal::Retry);
            }
        });
    }

    /// A step of the object's wait for something to do. `None` means that the mailbox is closed,
    /// and that nothing in it can run.
    #[inline]
    pub(super) fn step_next(place: &mut Place<'_, Self>, waker: &Waker) -> Poll<Option<Next<S>>> {
        if place.poll(Some(waker)) == Status::Queued {
            return Poll::Pending;
        }
        place.lock_to_join(waker, |locked| match locked.state.schedule.next() {
            None if !locked.state.closed => {
                locked.join(OBJECT);
                Poll::Pending
            }
            next => Poll::Ready(next),
        })
    }

    /// Accepts an unsent request: as the next to run if it is invited, or else into `slot`.
    pub(super) fn accept(&self, key: Key, mut slot: Option<SemaphorePermit<'_>>) -> bool {
        self.queue.lock(|queue| {
            if queue.state.closed {
                return false;
            }
            if queue.state.schedule.accept_invited(key) {
                queue.wake_front(OBJECT, Signal::Retry);
                return true;
            }
            let Some(entry) = queue.state.schedule.get_mut(key).filter(|_| slot.is_some()) else {
                return false;
            };
            // An unused permit is left in `slot`, so that it is released outside the lock.
            entry.kind = Kind::Sent;
            slot.take().into_iter().for_each(SemaphorePermit::forget);
            true
        })
    }

    /// Frees the slot of a request that has been taken out, if it had one.
    pub(super) fn free_slot(&self, entry: &Entry<S>) {
        if entry.kind == Kind::Sent {
            self.slots(entry.is_guarded).add_permits(1);
        }
    }

    pub(super) fn is_closed(&self) -> bool {
        self.queue.lock_state(|state, _| state.closed)
    }

    /// Accepts nothing more.
    pub(super) fn close(&self) {
        // Deferred, so that a waker that panics leaves no sender waiting.
        let _senders = (self.slots.each_ref()).map(|slots| Defer(|| slots.close()));
        self.queue.lock(|queue| {
            queue.state.closed = true;
            queue.wake_front(OBJECT, Signal::Retry);
        });
    }

    /// Closes the mailbox, and fails what is in it.
    pub(super) fn close_and_fail(&self) {
        // Dropping an entry fails its request. That is deferred, so that a caller who hears of it
        // finds the mailbox closed, and happens even if a waker panics in `close`.
        let _fail = Defer(|| drop(self.schedule(|all| mem::replace(all, Schedule::new()))));
        self.close();
    }
}
