//! One computation, and the callers that share it.
//!
//! Until a flight is over exactly one of its callers, the *runner*, has the signal `Granted`, and
//! the others are queued. A runner that goes hands the signal on, or else ends the flight.

use alloc::sync::Arc;
use core::hash::Hash;
use core::pin::Pin;
use core::task::Waker;

use super::table::{Id, Table};
use crate::queue::{Lane, Protocol, Queue, Signal, Status, Waiter};
use crate::signals::set_once::SetOnce;

const FOLLOWERS: usize = 0;

pub(super) struct Flight<K, V> {
    key: K,
    value: SetOnce<V>,
    /// The state says whether the flight is over.
    queue: Queue<Self>,
}

impl<K, V> Protocol for Flight<K, V> {
    type State = bool;
    type Payload = ();
    type Lanes = [Lane; 1];

    #[inline]
    fn queue(&self) -> &Queue<Self> {
        &self.queue
    }
}

pin_project_lite::pin_project! {
    /// A caller's part in a flight.
    pub(super) struct Caller<'a, K, V> {
        #[pin]
        waiter: Waiter<Arc<Flight<K, V>>, Flight<K, V>>,
        table: &'a Table<Flight<K, V>>,
        id: Id,
    }

    impl<K, V> PinnedDrop for Caller<'_, K, V> {
        fn drop(this: Pin<&mut Self>) {
            let this = this.project();
            let (flight, mut place) = this.waiter.parts();
            if place.leave() != Status::Woken(Signal::Granted) {
                return;
            }
            let is_over = flight.queue.lock(|queue| {
                *queue.state = !queue.wake_front(FOLLOWERS, Signal::Granted);
                *queue.state
            });
            if is_over {
                this.table.remove(*this.id);
            }
        }
    }
}

impl<'a, K, V> Caller<'a, K, V> {
    /// Fills `slot` with a follower of the flight for `key`, or with the runner of a new one.
    pub(super) fn join(
        mut slot: Pin<&mut Option<Self>>,
        table: &'a Table<Flight<K, V>>,
        key: K,
        waker: &Waker,
    ) where
        K: Hash + Eq,
    {
        let mut from = Id::first(&key);
        let (value, queue) = (SetOnce::new(), Queue::new(false));
        let own = Arc::new(Flight { key, value, queue });
        loop {
            let (id, other) = table.find_or_add(from, &own);
            let caller = |flight| {
                let waiter = Waiter::new(flight, ());
                Some(Self { waiter, table, id })
            };
            let Some(other) = other else {
                slot.set(caller(own));
                return slot.as_pin_mut().into_iter().for_each(Self::lead);
            };
            if other.key == own.key {
                slot.set(caller(other));
                if (slot.as_mut().as_pin_mut()).is_some_and(|caller| caller.follow(waker)) {
                    return;
                }
                // Now, so that no key is dropped between adding a flight and leading it.
                slot.set(None);
            }
            from = id.next();
        }
    }

    fn lead(self: Pin<&mut Self>) {
        self.project().waiter.parts().1.set_signal(Signal::Granted);
    }

    /// Fails if the flight is over, and has no value.
    fn follow(self: Pin<&mut Self>, waker: &Waker) -> bool {
        let (flight, mut place) = self.project().waiter.parts();
        place.lock_to_join(waker, |seat| {
            let is_over = *seat.state;
            if !is_over {
                seat.join(FOLLOWERS);
            }
            !is_over || flight.value.initialized()
        })
    }

    /// Whether it is this caller's turn to compute. If not, that or the value will wake `waker`.
    #[inline]
    pub(super) fn is_runner(self: Pin<&mut Self>, waker: &Waker) -> bool {
        let (_, mut place) = self.project().waiter.parts();
        let is_runner = place.poll(Some(waker)) == Status::Woken(Signal::Granted);
        if is_runner {
            place.drop_waker();
        }
        is_runner
    }

    #[inline]
    pub(super) fn value(&self) -> Option<&V> {
        self.waiter.protocol().value.get()
    }

    /// Ends the flight with the runner's value.
    pub(super) fn share(self: Pin<&mut Self>, value: &V)
    where
        V: Clone,
    {
        let this = self.project();
        // A `clone` that panics leaves the flight as it was, for the next runner.
        let is_shared = !(this.table).remove_if_unshared(*this.id, this.waiter.handle());
        let copy = is_shared.then(|| value.clone());
        let (flight, mut place) = this.waiter.parts();
        place.leave();
        if let Some(copy) = copy {
            // Out of the table first, so that a caller that has the value cannot find it again.
            this.table.remove(*this.id);
            let is_first = flight.value.set(copy).is_ok();
            debug_assert!(is_first, "a flight has one runner");
            flight.queue.lock(|queue| {
                *queue.state = true;
                queue.wake_all(FOLLOWERS, Signal::All);
            });
        }
    }
}
