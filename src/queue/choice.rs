//! What lets exactly one arm of a select take effect.
//!
//! Most waits take effect only in their own step, so a select just stops at the first that
//! completes. But a rendezvous and an exchange are completed by the *partner*, at any moment. Such
//! an arm queues with a [`Ballot`], and a partner has to [make](Choice::pair) the select's choice
//! through it, together with its own if it is an arm too.
//!
//! While the select steps another arm, its choice is *busy*. A partner cannot wait for that, as the
//! step may run foreign code. It passes the arm by and leaves a mark, and the select then makes up
//! for the meeting that was missed.
//!
//! That fails for a receiver inside one of the select's own foreign futures: it only ever runs while
//! the choice is busy. So a select that has reason to suspect one [hosts](Choice::host) from then on.
//! While it polls a foreign future, a receiver on the same thread may take its offer.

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
    /// Busy, except to a receiver on this thread, which runs inside the future being polled.
    Hosting(usize),
    /// Open only to the select whose choice has this rank.
    Facing(usize),
    Made,
}

struct Inner {
    state: State,
    was_missed: bool,
    /// A receiver may be inside one of the select's foreign futures.
    expects_guest: bool,
}

impl Inner {
    /// For a partner: whether the choice can be made now. If it is busy, that leaves a mark.
    fn is_open(&mut self, other: Option<&Choice>, may_be_guest: bool) -> bool {
        match self.state {
            State::Open => true,
            State::Made => false,
            State::Facing(rank) => other.is_some_and(|other| other.rank() == rank),
            State::Hosting(thread) if may_be_guest && thread == thread_identity() => true,
            State::Busy | State::Hosting(_) => {
                self.was_missed = true;
                self.expects_guest |= may_be_guest;
                false
            }
        }
    }
}

/// The choice of one select. Its lock may be taken under a queue's.
pub(crate) struct Choice {
    inner: ShortMutex<Inner>,
    /// Without any, nobody else can reach the choice, and it needs no lock.
    ballots: AtomicUsize,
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
                expects_guest: false,
            }),
            ballots: AtomicUsize::new(0),
            #[cfg(wakeline_loom)]
            rank: {
                static MADE: core::sync::atomic::AtomicUsize =
                    core::sync::atomic::AtomicUsize::new(0);
                MADE.fetch_add(1, Relaxed)
            },
            _pinned: PhantomPinned,
        }
    }

    /// Its place in the order of locking. Loom has to repeat an execution, and addresses do not.
    fn rank(&self) -> usize {
        #[cfg(wakeline_loom)]
        return self.rank;
        #[cfg(not(wakeline_loom))]
        ptr::from_ref(self).addr()
    }

    pub(crate) fn ballot(self: Pin<&Self>) -> Ballot {
        self.ballots.fetch_add(1, Relaxed);
        Ballot(NonNull::from(self.get_ref()))
    }

    #[inline]
    fn is_private(&self) -> bool {
        self.ballots.load(Relaxed) == 0
    }

    /// Runs a step with every partner kept out, unless the choice is made. Completing makes it.
    ///
    /// A step that unwinds may have taken effect, so the choice stays busy until it is run again.
    #[inline]
    pub(crate) fn alone<R>(&self, step: impl FnOnce() -> Poll<R>) -> Poll<R> {
        self.busy(false, step)
    }

    /// [`Choice::alone`] for a step that polls a foreign future. If a guest is expected and takes an
    /// offer, and the future completes as well, two arms have taken effect.
    #[inline]
    pub(crate) fn host<R>(&self, step: impl FnOnce() -> Poll<R>) -> Poll<R> {
        self.busy(true, || {
            // Once the step has unwound, code on this thread is no longer inside the future.
            let end_hosting = Defer(|| {
                self.inner.lock(|inner| {
                    if matches!(inner.state, State::Hosting(_)) {
                        inner.state = State::Busy;
                    }
                });
            });
            let poll = step();
            core::mem::forget(end_hosting);
            poll
        })
    }

    /// Until [`Choice::reopen`], arms can pair only with the select of this [rank](Ballot::rank).
    /// No arm may have queued yet, as other partners would leave no mark.
    pub(crate) fn face(&self, rank: usize) {
        self.set_unless_made(State::Facing(rank));
    }

    /// Lets a receiver inside a foreign future take an offer, without being missed first.
    pub(crate) fn expect_guest(&self) {
        self.inner.lock(|inner| inner.expects_guest = true);
    }

    #[inline]
    fn busy<R>(&self, is_foreign: bool, step: impl FnOnce() -> Poll<R>) -> Poll<R> {
        if self.is_private() {
            return step();
        }
        let may_step = self.inner.lock(|inner| {
            inner.state = match inner.state {
                State::Made => return false,
                _ if is_foreign && inner.expects_guest => State::Hosting(thread_identity()),
                _ => State::Busy,
            };
            true
        });
        if !may_step {
            return Poll::Pending;
        }
        let poll = step();
        self.set_unless_made(match poll {
            Poll::Ready(_) => State::Made,
            Poll::Pending => State::Open,
        });
        poll
    }

    /// Makes the choice without a partner, and says whether it was still open.
    #[inline]
    pub(crate) fn make(&self) -> bool {
        self.is_private() || self.set_unless_made(State::Made)
    }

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
    /// Partners may have passed the queued arms by.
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
    pub(crate) fn pair(own: Option<&Self>, partner: Option<&Ballot>) -> bool {
        Self::if_both_open(own, partner, true, |inner| inner.state = State::Made)
    }

    /// Whether [`Choice::pair`] would succeed now.
    #[inline]
    pub(crate) fn could_pair(own: Option<&Self>, partner: Option<&Ballot>) -> bool {
        Self::if_both_open(own, partner, true, |_| ())
    }

    /// [`Choice::pair`] for an exchange, which admits no guest. Either party can make the swap, so
    /// a select makes up for a missed one in its own step.
    #[inline]
    pub(crate) fn pair_to_swap(own: Option<&Self>, partner: Option<&Ballot>) -> bool {
        Self::if_both_open(own, partner, false, |inner| inner.state = State::Made)
    }

    #[inline]
    fn if_both_open(
        own: Option<&Self>,
        partner: Option<&Ballot>,
        may_be_guest: bool,
        change: impl Fn(&mut Inner),
    ) -> bool {
        let change_if = |inner: &mut Inner, may: bool| {
            if may {
                change(inner);
            }
            may
        };
        match (own, partner.map(Ballot::choice)) {
            (None, None) => true,
            (Some(only), None) | (None, Some(only)) => only.inner.lock(|inner| {
                let is_open = inner.is_open(None, may_be_guest);
                change_if(inner, is_open)
            }),
            (Some(own), Some(partner)) if ptr::eq(own, partner) => false,
            (Some(own), Some(partner)) => {
                // In one order, as the partner may be doing the same on another queue.
                let mut both = [own, partner];
                both.sort_unstable_by_key(|choice| choice.rank());
                both[0].inner.lock(|first| {
                    both[1].inner.lock(|second| {
                        let are_open = first.is_open(Some(both[1]), may_be_guest)
                            & second.is_open(Some(both[0]), may_be_guest);
                        change_if(first, are_open) & change_if(second, are_open)
                    })
                })
            }
        }
    }
}

impl Drop for Choice {
    #[inline]
    fn drop(&mut self) {
        if self.ballots.load(Acquire) != 0 {
            // A second panic aborts.
            let _abort = Defer(|| panic!("its memory cannot be given up"));
            panic!("a select was dropped before its arms");
        }
    }
}

/// An arm's way to its select's [`Choice`].
pub(crate) struct Ballot(NonNull<Choice>);

// SAFETY: it stands for a shared reference to a choice, which is `Sync`.
unsafe impl Send for Ballot {}
// SAFETY: as above.
unsafe impl Sync for Ballot {}

impl Ballot {
    fn choice(&self) -> &Choice {
        // SAFETY: the choice is pinned, and its drop does not return while a ballot exists.
        unsafe { self.0.as_ref() }
    }

    /// Tells its select from any other that exists now.
    pub(crate) fn rank(&self) -> usize {
        self.choice().rank()
    }

    pub(crate) fn is_for(&self, choice: &Choice) -> bool {
        ptr::eq(self.0.as_ptr(), choice)
    }
}

impl Drop for Ballot {
    fn drop(&mut self) {
        self.choice().ballots.fetch_sub(1, Release);
    }
}
