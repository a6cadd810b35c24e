//! The intrusive wait queue, behind an interface that is safe to use.
//!
//! A primitive implements [`Protocol`] and embeds a [`Queue`]: a short lock round some state and
//! one or more *lanes*, each a list of one kind of waiter. A future embeds a [`Waiter`], which
//! holds the node that the queue links, and reaches that node through a [`Place`].
//!
//! No foreign code (a waker, a destructor, the allocator) runs under the lock. A critical section
//! only chooses whom to wake, and [`Queue::lock`] calls their wakers after the unlock.
//!
//! # The life of a node
//!
//! ```text
//!        the future joins          a release chooses it           the future leaves
//! idle --------------------> queued --------------------> woken --------------------> idle
//! ```
//!
//! A woken node can join again, and a queued node can leave without being woken. On the way from
//! *queued* to *woken* a node may pass through *alerted* or *due*.
//!
//! # Who may touch a node
//!
//! | Status | Linked in | Links, waker and payload belong to |
//! |---|---|---|
//! | idle | nothing | the future |
//! | queued | a lane | whoever holds the lock |
//! | alerted: queued, and [woken early](ahead) | a lane | whoever holds the lock |
//! | due | the overflow ring of a [`wakeups::Wakeups`] | whoever holds the lock |
//! | woken | nothing | the future |
//!
//! There is one exception: the future may always read the bytes of its waker, since nobody else
//! writes them. So a poll with the same waker takes no lock.
//!
//! # Invariants
//!
//! - Only the future takes a node out of *idle* or *woken*.
//! - Storing *woken* is the last thing that another thread does to a node. The store is `Release`
//!   and the future loads it with `Acquire`, so the future can then use or free the node without
//!   the lock, and cannot race with the thread that took its waker.
//! - A node is pinned, and unlinks itself before it is dropped, so every pointer in a list is
//!   valid.
//! - Lanes do not point back at the queue, so a queue can be moved or dropped with a leaked node in
//!   it.

mod ahead;
mod attempt;
mod choice;
mod fairness;
mod lanes;
mod locked;
mod node;
mod place;
#[cfg(all(test, not(wakeline_loom)))]
pub(crate) mod probes;
mod succession;
#[cfg(all(test, not(wakeline_loom)))]
mod tests;
mod waiter;
mod wakeups;

#[cfg(wakeline_loom)]
pub use ahead::forced::with_early_wake_ups;
pub(crate) use attempt::Attempt;
pub(crate) use choice::{Choice, ChoiceRef};
pub(crate) use fairness::{AllowsBarging, BARGE_LIMIT, Fairness, History, yield_limit};
pub(crate) use lanes::{Lane, SlimLane};
pub(crate) use locked::{Held, Locked, Verdict};
pub(crate) use node::{Signal, Status};
pub(crate) use place::{LockedPlace, Place};
pub(crate) use succession::{Pick, Succession};
pub(crate) use waiter::{Handle, HasProtocol, Waiter, has_protocol, used_after_the_end};
pub(crate) use wakeups::wake;

use core::mem::ManuallyDrop;

use crate::diagnostics::{Identity, Need};
use crate::sys::spin::{self, Spinner};
use crate::sys::{ShortLock, UnsafeCell, const_fn};
use ahead::Ahead;
use lanes::Lanes;

/// A primitive that keeps waiters in a [`Queue`].
pub(crate) trait Protocol: Sized {
    /// What the queue's lock guards besides the lanes.
    type State;
    /// What each waiter carries.
    type Payload;
    /// `[Lane; N]` or `[SlimLane; N]`: one lane for each kind of waiter.
    type Lanes: Lanes;

    fn queue(&self) -> &Queue<Self>;

    /// Undoes a wait: leaves the queue, and passes on whatever the waiter had been given.
    ///
    /// It runs when a [`Waiter`] that is not idle is dropped or withdrawn, unless
    /// [`Protocol::cancel_queued`] has dealt with it. The default suits waiters that are given
    /// nothing to pass on.
    fn abandon(&self, place: &mut Place<'_, Self>) {
        place.leave();
    }

    /// The fast path of cancellation, for a `select!` loop, which polls and drops its pending arms
    /// in every turn. It runs under the lock, for a waiter that has not been woken.
    ///
    /// If the wait can be undone without waking anybody, it does so and returns `true`. The queue
    /// then unlinks the node, and does not call `abandon`.
    ///
    /// It must not panic, or the future would be freed with its node still linked.
    fn cancel_queued(&self, _payload: &Self::Payload, _position: Position) -> bool {
        false
    }

    /// For the stall report: what a waiter with this payload waits for.
    fn need(&self, _payload: &Self::Payload) -> Need {
        Need::Event
    }

    /// For the stall report: what the waits and the guards of this primitive have in common.
    fn identity(&self) -> &Identity {
        &self.queue().identity
    }
}

/// Writes [`Protocol::queue`], given the field that holds the queue.
macro_rules! queue_in {
    ($field:ident) => {
        #[inline]
        fn queue(&self) -> &$crate::queue::Queue<Self> {
            &self.$field
        }
    };
}
pub(crate) use queue_in;

/// Where a waiter stands in its lane.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Position {
    Alone,
    /// First, with others behind it.
    First,
    Behind,
}

/// A short lock round the state and the waiters of a primitive.
// The order puts the lock on one cache line with the start of the state.
#[repr(C)]
pub(crate) struct Queue<A: Protocol> {
    lock: ShortLock,
    hints: Hints,
    identity: Identity,
    state: UnsafeCell<A::State>,
    lanes: UnsafeCell<A::Lanes>,
}

/// What a queue has learnt about its load. A protocol uses only one of the two, and a mutex has no
/// room for both. Each consists of `AtomicU8`s that begin at zero, so either can always be read.
#[repr(C)]
union Hints {
    spinner: ManuallyDrop<Spinner>,
    ahead: ManuallyDrop<Ahead>,
}

// SAFETY: the queue owns its state and reaches the payloads of its nodes, so both move with it.
unsafe impl<A: Protocol<State: Send, Payload: Send>> Send for Queue<A> {}
// SAFETY: the lock gives one thread at a time the state and the payloads, as a mutex does.
unsafe impl<A: Protocol<State: Send, Payload: Send>> Sync for Queue<A> {}

// No foreign code runs under the lock, so a panic never shows a half-made change.
impl<A: Protocol> core::panic::UnwindSafe for Queue<A> {}
impl<A: Protocol> core::panic::RefUnwindSafe for Queue<A> {}

impl<A: Protocol> Queue<A> {
    const_fn! {
        pub(crate) const fn new(state: A::State) -> Self {
            const { assert!(A::Lanes::COUNT <= u8::MAX as usize, "a node names its lane in one byte") };
            Self {
                lock: ShortLock::new(),
                hints: Hints { ahead: ManuallyDrop::new(Ahead::new()) },
                identity: Identity::new(),
                state: UnsafeCell::new(state),
                lanes: UnsafeCell::new(A::Lanes::EMPTY),
            }
        }
    }

    fn spinner(&self) -> &Spinner {
        // SAFETY: see `Hints`.
        unsafe { &self.hints.spinner }
    }

    /// The state of the early wake-up, for a protocol that hands off in order. Such a protocol
    /// must not call [`Queue::spin`].
    pub(crate) fn ahead(&self) -> &Ahead {
        // SAFETY: see `Hints`.
        unsafe { &self.hints.ahead }
    }

    /// Repeats `attempt` for a moment, instead of queueing, if that has lately paid here. Says
    /// whether it succeeded.
    pub(crate) fn spin(&self, mut attempt: impl FnMut() -> bool) -> bool {
        let look = || attempt().then_some(());
        self.spinner().spin(spin::FOR_HOLDER, look).is_some()
    }

    /// Runs `section` under the lock, to change the state and only look at the lanes. With nobody
    /// to wake it compiles to far less than [`Queue::lock`].
    #[inline]
    pub(crate) fn lock_state<R>(&self, section: impl FnOnce(&mut A::State, &A::Lanes) -> R) -> R {
        let _held = self.lock.lock();
        // SAFETY: the lock is held for as long as these borrows live.
        let (state, lanes) = unsafe { (&mut *self.state.get(), &*self.lanes.get()) };
        section(state, lanes)
    }

    /// Runs `section` under the lock, then wakes the waiters that it chose.
    ///
    /// The section must run no foreign code: it returns what has to be dropped. If a waker panics,
    /// the others are still woken and the panic then leaves this call.
    #[inline]
    pub(crate) fn lock<R>(&self, section: impl FnOnce(&mut Locked<'_, A>) -> R) -> R {
        self.hold().run(section)
    }

    /// The address under which this queue's wake-ups are [noted](spin::note_wake_up).
    pub(crate) fn address(&self) -> usize {
        (&raw const self.lock).addr()
    }

    /// Takes the lock, for a fast path that may turn out to need [`Held::run`].
    #[inline]
    pub(crate) fn hold(&self) -> Held<'_, A> {
        Held {
            queue: self,
            guard: self.lock.lock(),
        }
    }
}
