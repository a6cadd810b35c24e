//! Waiting for one of several things: guarded commands, as in Go and Ada.
//!
//! The [`select!`](crate::select!) macro is the usual way in. It is built on [`one_of`], which is a
//! [`Wait`](crate::Wait) like any other.
//!
//! # Exactly one arm takes effect
//!
//! An arm that is not chosen has sent nothing, taken nothing and holds nothing, and what it had on
//! offer comes back. That holds for a rendezvous and an exchange too, even when the other side is a
//! select. A select never sends to itself or exchanges with itself.
//!
//! | Arm | Limit |
//! |---|---|
//! | a `call` to an active object, a wait on a barrier or a phaser, another select | Others can make it take effect, so it does not build. Arms nest as tuples instead. |
//! | [`stop`], `run_until_cancelled`, `get_or_init`, a `SingleFlight` | What the future or the initialiser has done so far stays done. |
//! | a wait that gives up a guard: on a condition, or a Hoare `signal` | If it is not chosen, the lock is not held, as after a timeout, and the signal may have been given. |
//! | `lock_all` | It holds some of its mutexes while it waits for the rest, so another arm cannot get those. |
//! | a rendezvous `send` | It is ready only once a receiver has run, so it never beats a `default` arm, or an arm that is ready at once. |
//! | a rendezvous `reserve` | It counts any waiting receiver, even one of its own select. |

#[cfg(feature = "timer")]
mod after;
mod arms;
mod macros;
mod shuffle;
mod stop;

use core::pin::Pin;
use core::task::{Poll, Waker};

#[cfg(feature = "timer")]
pub use after::{After, after};
pub use arms::Arms;
pub use stop::{Stop, stop};

use super::{Budget, Effect, Expired, Pass, Selecting, Step, impl_wait, unless_it_panics};
use crate::queue::{Attempt, Choice, used_after_the_end};
use crate::sys::coop::Refusals;
use arms::{IntoTree, Tree, Visit};
use shuffle::Shuffle;

/// Waits until exactly one of the [`Arms`] completes, and says what became of each.
///
/// If every arm is `None`, it completes at once. Giving up hands back the same shape as the output,
/// with no arm chosen, so [`cancel`](crate::Wait::cancel) is a select that does not wait. Nothing is
/// allocated. There can be up to 64 arms.
///
/// # Fairness
///
/// Each of the arms that are ready is equally likely to be chosen. [`Select::biased`] chooses the
/// first. Each arm has the place in its own queue that it would have by itself.
///
/// # Cancel safety
///
/// Dropping it drops every arm. A partner may have completed a rendezvous or an exchange by then;
/// giving up through [`Wait`](crate::Wait) reports that.
///
/// # Panics
///
/// An arm that is not chosen may wake the next waiter. With `std`, a panic of that waker is caught
/// and dropped, so that the output is not lost.
///
/// # Examples
///
/// ```
/// use wakeline::{Mutex, channel, select};
///
/// # smol::block_on(async {
/// let (mutex, (tx, _rx)) = (Mutex::new(7), channel::bounded(0));
/// let (locked, sent) = select::one_of((mutex.lock(), tx.send("unwanted"))).await;
/// assert_eq!(*locked.unwrap(), 7);
/// assert_eq!(sent.unwrap_err().into_inner(), "unwanted");
/// # });
/// ```
#[inline(always)]
pub fn one_of<A: Arms>(arms: A) -> Select<A> {
    const { assert!(A::Tree::LEN <= 64, "a select has at most 64 arms") }
    Select {
        tree: arms.into_tree(),
        choice: Choice::new(),
        stage: Stage::New,
        is_biased: false,
        refusals: Refusals::new(),
    }
}

pin_project_lite::pin_project! {
    /// The future of [`one_of`].
    #[must_use = "futures do nothing unless awaited"]
    pub struct Select<A: Arms> {
        // Dropped first, with its ballots.
        #[pin]
        tree: A::Tree,
        #[pin]
        choice: Choice,
        stage: Stage,
        is_biased: bool,
        refusals: Refusals,
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    New,
    Queued,
    /// Seen only after a waker's panic. The arm may have taken effect, so it has to go first.
    Trying(u8),
    Done,
}

type Ends<A> = <<A as IntoTree<<A as Arms>::Output>>::Tree as Tree>::Ends;

impl<A: Arms> Select<A> {
    /// Chooses the first of the arms that are ready, so the later ones can starve.
    ///
    /// ```
    /// use wakeline::{Mutex, select};
    ///
    /// let (first, second) = (Mutex::new(()), Mutex::new(()));
    /// let locked = smol::block_on(select::one_of((first.lock(), second.lock())).biased());
    /// assert!(matches!(locked, (Ok(_), Err(_))));
    /// ```
    #[inline(always)]
    pub fn biased(mut self) -> Self {
        self.is_biased = true;
        self
    }

    #[inline(always)]
    fn random(&self) -> u64 {
        match self.is_biased || A::Tree::LEN < 2 {
            true => 0,
            false => shuffle::random(),
        }
    }

    /// Steps arms until one completes, and says whether one did.
    #[inline(always)]
    fn step_arms(
        self: Pin<&mut Self>,
        order: impl Iterator<Item = usize>,
        (attempt, waker): (Attempt<'_>, Option<&Waker>),
        pass: Pass,
        ends: &mut Ends<A>,
    ) -> bool {
        let mut this = self.project();
        let choice = this.choice.into_ref();
        let visit = Visit::Step(
            attempt,
            Selecting {
                choice,
                pass,
                waker,
            },
        );
        let stage = *this.stage;
        let mut has_completed = false;
        // A plain loop, as `any` would not be inlined.
        for index in order {
            *this.stage = Stage::Trying(index as u8);
            has_completed = this.tree.as_mut().visit(index, visit, ends);
            if has_completed {
                break;
            }
        }
        *this.stage = stage;
        has_completed
    }

    /// Says whether an arm has completed, or the select has nothing to wait for.
    #[inline(never)]
    fn step_slow(
        mut self: Pin<&mut Self>,
        waker: Option<&Waker>,
        random: u64,
        ends: &mut Ends<A>,
    ) -> bool {
        let (first, stepping) = match self.stage {
            Stage::New if waker.is_none() => return !self.tree.any(|_| true),
            Stage::New => (None, Pass::Queue),
            Stage::Queued => (None, Pass::Step),
            Stage::Trying(index) => (Some(usize::from(index)), Pass::Step),
            Stage::Done => used_after_the_end(),
        };
        *self.as_mut().project().stage = Stage::Queued;
        let attempt = waker.map_or(Attempt::Peek, Attempt::Poll);
        for pass in [stepping, Pass::Pair, Pass::Wake] {
            let order = first.into_iter().chain(Shuffle::new(A::Tree::LEN, random));
            if self.as_mut().step_arms(order, (attempt, waker), pass, ends) {
                return true;
            }
            if pass == stepping && !self.choice.take_missed() {
                break;
            }
        }
        !self.tree.any(|_| true)
    }

    /// Ends the arms that are left, after a last try of those in `order`. It also says whether one
    /// has completed.
    #[inline(always)]
    fn end(self: Pin<&mut Self>, order: Shuffle, mut ends: Ends<A>) -> (A::Output, bool) {
        let mut this = self.project();
        if core::mem::replace(this.stage, Stage::Done) == Stage::Done {
            used_after_the_end();
        }
        let mut end_arms = || {
            let mut tree = this.tree.as_mut();
            (order.clone()).any(|index| tree.as_mut().visit(index, Visit::GiveUp, &mut ends));
            tree.withdraw(&mut ends)
        };
        // An arm passes its wake-up on as it ends. If that waker panics, the outputs must not be lost.
        let has_completed = ((0..A::Tree::LEN).find_map(|_| unless_it_panics(&mut end_arms)))
            .unwrap_or_else(end_arms);
        (A::shape(this.tree.output(ends)), has_completed)
    }

    fn give_up_after(
        self: Pin<&mut Self>,
        order: Shuffle,
    ) -> Result<A::Output, Expired<A::Output>> {
        match self.end(order, Ends::<A>::default()) {
            (output, true) => Ok(output),
            (unspent, false) => Err(Expired(unspent)),
        }
    }
}

impl<A: Arms> Step<A::Output> for Select<A> {
    const EFFECT: Effect = Effect::Unpreventable;
    const BUDGET: Budget = Budget::Nested;

    #[inline(always)]
    fn step(mut self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<A::Output> {
        let random = self.random();
        let order = Shuffle::new(A::Tree::LEN, random);
        let mut ends = Ends::<A>::default();
        // Looks at every arm before it queues on any.
        if self.stage == Stage::New
            && self.as_mut().step_arms(
                order,
                (Attempt::Peek, attempt.waker()),
                Pass::Step,
                &mut ends,
            )
            || self.as_mut().step_slow(attempt.waker(), random, &mut ends)
        {
            return Poll::Ready(self.end(Shuffle::NONE, ends).0);
        }
        Poll::Pending
    }

    fn is_done(&self) -> bool {
        match self.stage {
            Stage::New | Stage::Queued => false,
            Stage::Trying(_) => self.tree.any(|is_done| is_done),
            Stage::Done => true,
        }
    }

    #[inline]
    fn refusals(&self) -> Option<&Refusals> {
        Some(&self.refusals)
    }

    fn take_place(self: Pin<&mut Self>, waker: &Waker) {
        if matches!(self.stage, Stage::New | Stage::Queued) {
            self.project().tree.take_place(waker);
        }
    }

    fn withdraw(self: Pin<&mut Self>) -> Result<A::Output, Expired<A::Output>> {
        self.give_up_after(Shuffle::NONE)
    }

    fn give_up(mut self: Pin<&mut Self>) -> Result<A::Output, Expired<A::Output>> {
        if let Poll::Ready(output) = self.as_mut().step(Attempt::Spin) {
            return Ok(output);
        }
        let order = match self.choice.make() {
            true => Shuffle::new(A::Tree::LEN, self.random()),
            false => Shuffle::NONE,
        };
        self.give_up_after(order)
    }
}

impl_wait!([A: Arms] Select<A> => A::Output, A::Output);
