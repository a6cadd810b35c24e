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

use core::marker::PhantomPinned;
use core::pin::Pin;
use core::ptr::{self, NonNull};
use core::task::Poll;

use crate::sys::atomic::AtomicUsize;
use crate::sys::atomic::Ordering::{Acquire, Relaxed, Release};
use crate::sys::{Defer, ShortMutex};

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Open,
    Busy,
    Made,
}

struct Inner {
    state: State,
    was_missed: bool,
}

impl Inner {
    /// For a partner: whether the choice can be made now.
    fn is_open(&mut self) -> bool {
        self.was_missed |= self.state == State::Busy;
        self.state == State::Open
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
        if self.is_private() {
            return step();
        }
        if !self.set_unless_made(State::Busy) {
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

    /// Takes back the choice of an arm whose effect has been undone. Partners may have passed by.
    pub(crate) fn reopen(&self) {
        (self.inner).lock(|inner| (inner.state, inner.was_missed) = (State::Open, true));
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

    /// Makes the choices of two parties, both or neither. A party that is no arm has none to make.
    #[inline]
    pub(crate) fn pair(own: Option<&Self>, partner: Option<&Ballot>) -> bool {
        Self::if_both_open(own, partner, State::Made)
    }

    /// Whether [`Choice::pair`] would succeed now.
    #[inline]
    pub(crate) fn could_pair(own: Option<&Self>, partner: Option<&Ballot>) -> bool {
        Self::if_both_open(own, partner, State::Open)
    }

    #[inline]
    fn if_both_open(own: Option<&Self>, partner: Option<&Ballot>, next: State) -> bool {
        let advance = |inner: &mut Inner, may: bool| {
            if may {
                inner.state = next;
            }
            may
        };
        match (own, partner.map(Ballot::choice)) {
            (None, None) => true,
            (Some(only), None) | (None, Some(only)) => only.inner.lock(|inner| {
                let is_open = inner.is_open();
                advance(inner, is_open)
            }),
            (Some(own), Some(partner)) if ptr::eq(own, partner) => false,
            (Some(own), Some(partner)) => {
                // In one order, as the partner may be doing the same on another queue.
                let mut both = [own, partner];
                both.sort_unstable_by_key(|choice| choice.rank());
                both[0].inner.lock(|first| {
                    both[1].inner.lock(|second| {
                        let are_open = first.is_open() & second.is_open();
                        advance(first, are_open) & advance(second, are_open)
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

    pub(crate) fn is_for(&self, choice: &Choice) -> bool {
        ptr::eq(self.0.as_ptr(), choice)
    }
}

impl Drop for Ballot {
    fn drop(&mut self) {
        self.choice().ballots.fetch_sub(1, Release);
    }
}
