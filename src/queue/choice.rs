//! What lets exactly one arm of a select take effect.
//!
//! Most waits take effect only in their own step, so a select just stops at the first that
//! completes. But a rendezvous and an exchange are completed by the *partner*, at any moment. Such
//! an arm queues with a [`ChoiceRef`], a counted pointer to its select's [`Choice`]. The partner has to
//! [make](Choice::pair) the choice through that pointer, together with its own if it is an arm too.
//!
//! # States
//!
//! A choice goes between `Open` and `Busy` until it is `Made`. Only the select itself takes a made
//! choice back, with [`Choice::reopen`].
//!
//! The choice is busy while the select steps an arm that needs no partner. Otherwise a partner could
//! complete a second arm during that step. The partner cannot wait for the step to end, because the
//! step may run foreign code. It skips the arm and sets `was_missed`, and the select then makes up
//! for the missed meeting.
//!
//! That fails for a *nested receiver*, which is inside one of the select's own foreign futures, and
//! so only ever runs while the choice is busy. A select that has reason to expect a nested receiver
//! polls its foreign futures in the state `BusyExceptOn`, which lets this thread take an offer.
//!
//! # Invariants
//!
//! - Every change of state is made under the choice's lock. That lock may be taken under a queue's,
//!   and never the other way round. Two choices are locked in the order of their ranks.
//! - A choice outlives every `ChoiceRef` to it. Dropping a `ChoiceRef` releases and dropping the choice
//!   acquires, so each access through the pointer happens before the choice's memory is reused.

use core::marker::PhantomPinned;
use core::pin::Pin;
use core::ptr::{self, NonNull};
use core::task::Poll;

use crate::sys::atomic::AtomicUsize;
use crate::sys::atomic::Ordering::{Acquire, Relaxed, Release};
use crate::sys::{Defer, ShortMutex, thread_identity};

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Open,
    Busy,
    /// Busy, except to a receiver on the thread with this identity, which is a nested receiver.
    BusyExceptOn(usize),
    /// Open only to the select whose choice has this rank.
    OpenOnlyTo(usize),
    Made,
}

struct Inner {
    state: State,
    /// A partner has skipped an arm because the choice was busy.
    was_missed: bool,
    /// A receiver may be inside one of the select's foreign futures.
    expects_nested_receiver: bool,
}

impl Inner {
    /// Whether the choice can be made now, together with `other`. A busy choice records the miss.
    fn is_open(&mut self, other: Option<&Choice>, is_receive: bool) -> bool {
        match self.state {
            State::Open => true,
            State::Made => false,
            State::OpenOnlyTo(rank) => other.is_some_and(|other| other.rank() == rank),
            State::BusyExceptOn(thread) if is_receive && thread == thread_identity() => true,
            State::Busy | State::BusyExceptOn(_) => {
                self.was_missed = true;
                self.expects_nested_receiver |= is_receive;
                false
            }
        }
    }
}

/// The choice of one select.
pub(crate) struct Choice {
    inner: ShortMutex<Inner>,
    /// The number of [`ChoiceRef`]s. Without any, only the select can reach the choice, and needs no lock.
    refs: AtomicUsize,
    #[cfg(wakeline_loom)]
    rank: usize,
    _pinned: PhantomPinned,
}

impl Choice {
    #[inline]
    pub(crate) fn new() -> Self {
        Self {
            inner: ShortMutex::new(Inner {
                state: State::Open,
                was_missed: false,
                expects_nested_receiver: false,
            }),
            refs: AtomicUsize::new(0),
            #[cfg(wakeline_loom)]
            rank: {
                static MADE: core::sync::atomic::AtomicUsize =
                    core::sync::atomic::AtomicUsize::new(0);
                MADE.fetch_add(1, Relaxed)
            },
            _pinned: PhantomPinned,
        }
    }

    /// The choice's place in the order of locking, which is its address. Loom has to repeat an
    /// execution, and addresses do not repeat, so there it is a serial number.
    fn rank(&self) -> usize {
        #[cfg(wakeline_loom)]
        return self.rank;
        #[cfg(not(wakeline_loom))]
        ptr::from_ref(self).addr()
    }

    pub(crate) fn share(self: Pin<&Self>) -> ChoiceRef {
        self.refs.fetch_add(1, Relaxed);
        ChoiceRef(NonNull::from(self.get_ref()))
    }

    #[inline]
    fn is_private(&self) -> bool {
        self.refs.load(Relaxed) == 0
    }

    /// Runs a step with every partner kept out, unless the choice is made. Completing makes it.
    ///
    /// A step that unwinds may have taken effect, so the choice stays busy until it is run again.
    ///
    /// A step that `is_foreign` lets an expected nested receiver in. If that receiver takes an offer
    /// and the step completes as well, two arms have taken effect.
    #[inline]
    pub(crate) fn while_busy<R>(
        &self,
        is_foreign: bool,
        step: impl FnOnce() -> Poll<R>,
    ) -> Poll<R> {
        if self.is_private() {
            return step();
        }
        let may_step = self.inner.lock(|inner| {
            inner.state = match inner.state {
                State::Made => return false,
                // Without `std` threads cannot be told apart, so the exception would let in any.
                _ if cfg!(feature = "std") && is_foreign && inner.expects_nested_receiver => {
                    State::BusyExceptOn(thread_identity())
                }
                _ => State::Busy,
            };
            true
        });
        if !may_step {
            return Poll::Pending;
        }
        let on_unwind = is_foreign.then(|| Defer(|| self.end_exception()));
        let poll = step();
        core::mem::forget(on_unwind);
        self.set_unless_made(match poll {
            Poll::Ready(_) => State::Made,
            Poll::Pending => State::Open,
        });
        poll
    }

    /// Once a foreign step has unwound, a receiver on this thread is no longer inside that step.
    fn end_exception(&self) {
        self.inner.lock(|inner| {
            if matches!(inner.state, State::BusyExceptOn(_)) {
                inner.state = State::Busy;
            }
        });
    }

    /// Until [`Choice::reopen`], arms can pair only with the select of this [rank](ChoiceRef::rank).
    /// No arm may have queued yet, because other partners would not record their miss.
    pub(crate) fn open_only_to(&self, rank: usize) {
        self.set_unless_made(State::OpenOnlyTo(rank));
    }

    /// Lets a nested receiver take an offer, without being missed first.
    pub(crate) fn expect_nested_receiver(&self) {
        self.inner
            .lock(|inner| inner.expects_nested_receiver = true);
    }

    /// Makes the choice without a partner, and says whether it was still open.
    #[inline]
    pub(crate) fn make(&self) -> bool {
        self.is_private() || self.set_unless_made(State::Made)
    }

    /// Says whether the state was set.
    fn set_unless_made(&self, next: State) -> bool {
        self.inner.lock(|inner| {
            let was_open = inner.state != State::Made;
            if was_open {
                inner.state = next;
            }
            was_open
        })
    }

    /// Lets partners in again, unless the choice has been made.
    pub(crate) fn end_busy(&self) {
        self.set_unless_made(State::Open);
    }

    /// Takes back the choice of an arm whose effect has been undone, or whose output is not wanted.
    /// Partners may have skipped the queued arms meanwhile, which counts as a miss.
    pub(crate) fn reopen(&self) {
        let has_queued_arms = !self.is_private();
        (self.inner).lock(|inner| (inner.state, inner.was_missed) = (State::Open, has_queued_arms));
    }

    pub(crate) fn is_made(&self) -> bool {
        self.inner.lock(|inner| inner.state == State::Made)
    }

    /// Whether a partner has found the choice busy since the last call.
    #[inline]
    pub(crate) fn take_missed(&self) -> bool {
        !self.is_private()
            && self
                .inner
                .lock(|inner| core::mem::take(&mut inner.was_missed))
    }

    /// Makes the choices of a receiver and an offer, both or neither. A party that is no arm has
    /// none to make.
    #[inline]
    pub(crate) fn pair(own: Option<&Self>, partner: Option<&ChoiceRef>) -> bool {
        Self::if_both_open(own, partner, true, |inner| inner.state = State::Made)
    }

    /// Whether [`Choice::pair`] would succeed now.
    pub(crate) fn could_pair(own: Option<&Self>, partner: Option<&ChoiceRef>) -> bool {
        Self::if_both_open(own, partner, true, |_| ())
    }

    /// [`Choice::pair`] for an exchange, which makes no exception for a nested party. Either party
    /// can make the swap, so a select makes up for a missed swap in its own step.
    pub(crate) fn pair_to_swap(own: Option<&Self>, partner: Option<&ChoiceRef>) -> bool {
        Self::if_both_open(own, partner, false, |inner| inner.state = State::Made)
    }

    /// Applies `change` to both choices if both are open, and says whether they were.
    #[inline]
    fn if_both_open(
        own: Option<&Self>,
        partner: Option<&ChoiceRef>,
        is_receive: bool,
        change: impl Fn(&mut Inner),
    ) -> bool {
        match (own, partner.map(ChoiceRef::choice)) {
            (None, None) => true,
            (Some(only), None) | (None, Some(only)) => only.inner.lock(|inner| {
                let is_open = inner.is_open(None, is_receive);
                if is_open {
                    change(inner);
                }
                is_open
            }),
            // A select never meets itself.
            (Some(own), Some(partner)) if ptr::eq(own, partner) => false,
            (Some(own), Some(partner)) => {
                // The partner may be locking the same two on another queue, so both go by rank.
                let mut both = [own, partner];
                both.sort_unstable_by_key(|choice| choice.rank());
                both[0].inner.lock(|first| {
                    both[1].inner.lock(|second| {
                        // Each busy choice has to record the miss, so `&` must not short-circuit.
                        let are_open = first.is_open(Some(both[1]), is_receive)
                            & second.is_open(Some(both[0]), is_receive);
                        if are_open {
                            change(first);
                            change(second);
                        }
                        are_open
                    })
                })
            }
        }
    }
}

impl Drop for Choice {
    #[inline]
    fn drop(&mut self) {
        if self.refs.load(Acquire) != 0 {
            // Unwinding would free memory that a `ChoiceRef` points at. A second panic aborts instead.
            let _abort = Defer(|| panic!("its memory cannot be given up"));
            panic!("a select was dropped before its arms");
        }
    }
}

/// A counted pointer from a queued arm to its select's [`Choice`].
pub(crate) struct ChoiceRef(NonNull<Choice>);

// SAFETY: a `ChoiceRef` stands for a shared reference to a choice, which is `Sync`.
unsafe impl Send for ChoiceRef {}
// SAFETY: as above.
unsafe impl Sync for ChoiceRef {}

impl ChoiceRef {
    fn choice(&self) -> &Choice {
        // SAFETY: the choice is pinned, and its drop does not return while a `ChoiceRef` exists.
        unsafe { self.0.as_ref() }
    }

    /// Identifies the choice's select among those that exist now.
    pub(crate) fn rank(&self) -> usize {
        self.choice().rank()
    }

    pub(crate) fn is_for(&self, choice: &Choice) -> bool {
        ptr::eq(self.0.as_ptr(), choice)
    }
}

impl Drop for ChoiceRef {
    fn drop(&mut self) {
        self.choice().refs.fetch_sub(1, Release);
    }
}
