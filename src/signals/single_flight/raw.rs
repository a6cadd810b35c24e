//! The state machine of one *flight*: a computation, and the callers that share it.
//!
//! | A flight is | Its callers |
//! |---|---|
//! | under way | exactly one, the *runner*, has the signal `Granted`; the *followers* are queued |
//! | over, with a value | have been woken with `All`, and each clones the value |
//! | over, without one | have all left |
//!
//! A runner that leaves hands its signal off to a follower, or else ends the flight. The
//! computation of `run` is in the runner's own future, and is dropped with it. That of `run_shared`
//! is kept in the flight between polls, where the next runner finds it.
//!
//! A caller can find a flight in the table just as the flight ends. So it checks `is_over` under
//! the queue's lock before it joins. If the flight is over, the caller takes its value, or goes on
//! searching if there is none.

use alloc::sync::Arc;
use core::borrow::Borrow;
use core::hash::Hash;
use core::pin::Pin;
use core::task::Waker;

use super::shared::SharedComputation;
use super::table::{Id, Table};
use crate::diagnostics::{Held, Need};
use crate::queue::{Lane, Pick, Protocol, Queue, Signal, Status, Succession, Waiter, queue_in};
use crate::signals::set_once::SetOnce;
use crate::sys::Defer;

const FOLLOWERS: usize = 0;

pub(super) struct Flight<K, V> {
    key: K,
    value: SetOnce<V>,
    queue: Queue<Self>,
}

pub(super) struct State<V> {
    is_over: bool,
    succession: Succession,
    /// The runner takes it out to poll it, so a computation that panics is never put back.
    shared: Option<SharedComputation<V>>,
}

/// What a runner that has no computation of its own does next.
pub(super) enum Turn<V> {
    /// Start its own computation.
    Begin,
    /// Yield once first, because the callers may be cancelled together. See [`Succession`].
    Yield,
    /// Poll the computation that the flight keeps.
    Resume(SharedComputation<V>),
}

impl<K, V> Flight<K, V> {
    /// Takes the flight for `key` out of `table`. Its callers keep it alive, and carry on.
    pub(super) fn forget<Q>(table: &Table<Self>, key: &Q)
    where
        K: Borrow<Q>,
        Q: Hash + Eq + ?Sized,
    {
        let mut from = Id::first(key);
        while let Some((id, flight)) = table.find(from) {
            if flight.key.borrow() == key {
                table.remove(id);
                // A flight that has just ended may still be in the table, ahead of the current one.
                if !flight.queue.lock_state(|state, _| state.is_over) {
                    return;
                }
            }
            from = id.next();
        }
    }

    /// Makes a follower the runner or, if there is none, ends the flight.
    ///
    /// If there is a shared computation and no follower, it returns that computation instead and
    /// changes nothing else. The runner drops the computation and calls this again, so that two
    /// computations for a key never exist at once.
    fn pass_turn(
        &self,
        table: &Table<Self>,
        id: Id,
        is_abandoned: bool,
    ) -> Option<SharedComputation<V>> {
        let (is_over, orphan) = self.queue.lock(|queue| {
            let heir = if is_abandoned {
                queue.state.succession.abandon()
            } else {
                Pick::Oldest
            };
            if heir.wake(queue, FOLLOWERS, Signal::Granted) {
                return (false, None);
            }
            queue.state.is_over = queue.state.shared.is_none();
            (queue.state.is_over, queue.state.shared.take())
        });
        if is_over {
            table.remove(id);
        }
        orphan
    }

    /// Takes back the waker that the runner left with the shared computation.
    fn take_runners_waker(&self) -> Option<Waker> {
        let relay = self
            .queue
            .lock_state(|state, _| Some(state.shared.as_ref()?.relay.0.clone()));
        relay?.replace(None)
    }
}

impl<K, V> Protocol for Flight<K, V> {
    type State = State<V>;
    type Payload = ();
    type Lanes = [Lane; 1];

    queue_in!(queue);

    fn need(&self, (): &()) -> Need {
        Need::Value
    }
}

pin_project_lite::pin_project! {
    /// A caller's part in a flight.
    pub(super) struct Caller<'a, K, V> {
        #[pin]
        waiter: Waiter<Arc<Flight<K, V>>, Flight<K, V>>,
        table: &'a Table<Flight<K, V>>,
        id: Id,
        // This caller made the flight and has not begun, so its first turn needs no lock.
        is_creator: bool,
        // The caller's own computation has returned `Pending`, so leaving abandons unfinished work.
        is_computing: bool,
        // Tells a stall report whom the followers wait for.
        _turn: Held,
    }

    impl<K, V> PinnedDrop for Caller<'_, K, V> {
        fn drop(this: Pin<&mut Self>) {
            let this = this.project();
            let (flight, mut place) = this.waiter.parts();
            // Only the runner has anything to hand off.
            if place.leave() != Status::Woken(Signal::Granted) {
                return;
            }
            // Dropped last, as a waker's destructor may panic.
            let _waker = flight.take_runners_waker();
            let pass_turn = || flight.pass_turn(this.table, *this.id, *this.is_computing);
            if let Some(orphan) = pass_turn() {
                let _even_in_a_panic = Defer(|| drop(pass_turn()));
                drop(orphan);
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
        let value = SetOnce::new();
        let queue = Queue::new(State {
            is_over: false,
            succession: Succession::new(),
            shared: None,
        });
        // The flight is made before the search, so that adding it takes no second critical section.
        let own = Arc::new(Flight { key, value, queue });
        loop {
            let (id, other) = table.find_or_add(from, &own);
            let is_creator = other.is_none();
            let caller = |flight| {
                let waiter = Waiter::new(flight, ());
                Some(Self {
                    waiter,
                    table,
                    id,
                    is_creator,
                    is_computing: false,
                    _turn: Held::none(),
                })
            };
            let Some(other) = other else {
                slot.set(caller(own));
                return slot.as_pin_mut().into_iter().for_each(Self::become_runner);
            };
            if other.key == own.key {
                slot.set(caller(other));
                if (slot.as_mut().as_pin_mut()).is_some_and(|caller| caller.follow(waker)) {
                    return;
                }
                // Drop the finished flight now. Its key's destructor could panic, which must not
                // happen between adding a flight and becoming its runner.
                slot.set(None);
            }
            from = id.next();
        }
    }

    fn become_runner(self: Pin<&mut Self>) {
        self.project().waiter.parts().1.set_signal(Signal::Granted);
    }

    /// Joins the followers, or finds the value. Returns false if the flight is over without one.
    fn follow(self: Pin<&mut Self>, waker: &Waker) -> bool {
        let (flight, mut place) = self.project().waiter.parts();
        place.lock_to_join(waker, |locked| {
            let is_over = locked.state.is_over;
            if !is_over {
                locked.state.succession.waive_yield();
                locked.join(FOLLOWERS);
            }
            !is_over || flight.value.initialized()
        })
    }

    /// Whether it is this caller's turn to compute. If not, `waker` is woken by the turn or by the
    /// value.
    pub(super) fn is_runner(self: Pin<&mut Self>, waker: &Waker) -> bool {
        let (_, mut place) = self.project().waiter.parts();
        let is_runner = place.poll(Some(waker)) == Status::Woken(Signal::Granted);
        if is_runner {
            place.drop_waker();
        }
        is_runner
    }

    /// Tells a runner that has no computation of its own what to do next.
    pub(super) fn take_turn(self: Pin<&mut Self>, has_yielded: bool) -> Turn<V> {
        let this = self.project();
        if core::mem::take(this.is_creator) {
            return Turn::Begin;
        }
        let queue = &this.waiter.protocol().queue;
        queue.lock_state(|state, _| match state.shared.take() {
            Some(shared) => Turn::Resume(shared),
            None if state.succession.heir_must_yield() && !has_yielded => Turn::Yield,
            None => {
                state.succession.waive_yield();
                Turn::Begin
            }
        })
    }

    /// Tells a stall report that the task which is being polled has begun to compute.
    #[cfg(feature = "diagnostics")]
    pub(super) fn record_turn(self: Pin<&mut Self>) {
        let this = self.project();
        *this._turn = Held::new::<()>(this.waiter.protocol().identity(), Need::Value);
    }

    /// Leaves a pending computation in the flight, until the next poll of whoever is the runner
    /// then.
    pub(super) fn put_back(&self, shared: SharedComputation<V>) {
        let queue = &self.waiter.protocol().queue;
        queue.lock_state(|state, _| state.shared = Some(shared));
    }

    /// Sets whether leaving abandons a computation.
    pub(super) fn set_computing(self: Pin<&mut Self>, is_computing: bool) {
        *self.project().is_computing = is_computing;
    }

    pub(super) fn value(&self) -> Option<&V> {
        self.waiter.protocol().value.get()
    }

    /// Ends the flight with the runner's value.
    pub(super) fn share(self: Pin<&mut Self>, value: &V)
    where
        V: Clone,
    {
        let this = self.project();
        // A runner without followers need not clone. The clone comes before any other change, so
        // that its panic leaves the flight as it was, for the next runner.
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
                queue.state.is_over = true;
                queue.wake_all(FOLLOWERS, Signal::All);
            });
        }
    }
}
