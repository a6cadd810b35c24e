//! The state machine of a select, which `one_of` and `select!` share.
//!
//! | Stage | What a poll does |
//! |---|---|
//! | `New` | It *looks* at the arms in random order, and queues on none, so idle arms cost little beside a ready one. Only if no arm is ready does it queue on all of them. |
//! | `Queued` | It steps all the arms again, in a new order. |
//! | `Stepping` | The last poll unwound out of an arm, which is stepped again before the others. |
//! | `Done` | It panics. |
//!
//! The poll in which an arm completes withdraws all the others, so no arm outlives the choice.
//!
//! A partner on another thread can complete a rendezvous send or an exchange at any moment. Such a
//! *paired* arm goes through the select's [`Choice`], and so do all other arms of that select. A
//! select without a paired arm never touches its choice: `T::PAIRED != 0` compiles that code out.
//!
//! A rendezvous send is never ready at the look, because a receiver has to run first. It would
//! starve beside an arm that is always ready. So if a receiver is waiting, the send gets a *head
//! start*: the select queues the offer, and yields for a bounded number of polls before it tries the
//! arms that come later in the order. Those arms only take their places meanwhile.

use core::borrow::Borrow;
use core::pin::Pin;
use core::task::{Poll, Waker};

use super::panics::Panics;
use super::shuffle::{self, Shuffle};
use super::tree::{Outcome, Tree, Visit};
use crate::queue::{Attempt, Choice, used_after_the_end};
use crate::sys::coop::Refusals;
use crate::wait::{
    Budget, Effect, Expired, Partner, Pass, Refused, Selecting, Step, forward, impl_wait,
};

// The stall report knows a select by this type's path: see `diagnostics/scope.rs`.
pin_project_lite::pin_project! {
    /// A select over a tree of arms.
    ///
    /// The struct has no bound on `T`. The compiler could not prove one for the closures in the
    /// macro's arms when it checks that a task is `Send`, as it has erased their lifetimes by then.
    #[must_use = "futures do nothing unless awaited"]
    pub struct Selection<T, B> {
        // Declared first, so that the arms' `ChoiceRef`s are dropped before the choice.
        #[pin]
        tree: T,
        #[pin]
        choice: Choice,
        stage: Stage,
        head_start: Option<HeadStart>,
        // Whether it tries the arms from first to last: a `bool`, or a `Biased`.
        pub(super) is_biased: B,
        refusals: Refusals,
    }
}

/// A `bool` that is a constant. The macro passes one, so a biased look has no code to shuffle.
#[derive(Debug)]
pub struct Biased<const IS: bool>;

impl<const IS: bool> Borrow<bool> for Biased<IS> {
    #[inline(always)]
    fn borrow(&self) -> &bool {
        &IS
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    New,
    Queued,
    /// The arm with this index is being stepped. A later call sees this only after a panic. The arm
    /// may have taken effect by then, so it has to go first.
    Stepping(u8),
    Done,
}

#[derive(Clone, Copy)]
struct HeadStart {
    /// One bit for each arm that came after the send in the order of the look.
    held_back: u64,
    /// The send's index.
    send: u8,
    polls_left: u16,
}

#[expect(private_bounds, reason = "only the macro makes trees")]
impl<T: Tree, B: Borrow<bool>> Selection<T, B> {
    /// Makes a select that has not looked at its arms yet.
    #[inline(always)]
    pub fn new(tree: T, is_biased: B) -> Self {
        const { assert!(T::LEN <= 64, "a select has at most 64 arms") }
        // Evaluating this refuses a wait that cannot be an arm, even if it is never polled.
        let _ = const { T::PAIRED };
        Self {
            tree,
            choice: Choice::new(),
            stage: Stage::New,
            head_start: None,
            is_biased,
            refusals: Refusals::new(),
        }
    }

    /// The order for one round over the arms.
    #[inline(always)]
    fn order(&self) -> Shuffle {
        let is_fixed = *self.is_biased.borrow() || T::LEN < 2;
        Shuffle::new(T::LEN, if is_fixed { 0 } else { shuffle::random() })
    }

    fn has_arms_left(&self) -> bool {
        self.tree.any(|_| true)
    }

    /// Steps one arm. It leaves the stage at `Stepping`, which the caller resets after its last arm.
    #[inline(always)]
    fn step_arm(
        self: &mut Pin<&mut Self>,
        index: usize,
        pass: Pass,
        attempt: Attempt<'_>,
        waker: Option<&Waker>,
        ends: &mut T::Endings,
    ) -> Outcome {
        let this = self.as_mut().project();
        let select = Selecting {
            choice: this.choice.into_ref(),
            has_paired_arm: T::PAIRED != 0,
            has_one_foreign_arm: T::FOREIGN == 1,
            pass,
            waker,
        };
        *this.stage = Stage::Stepping(index as u8);
        let outcome = this.tree.visit(index, Visit::Step(attempt, select), ends);
        if T::PAIRED != 0 && outcome == Outcome::Disabled {
            // A disabled send must not hold the other arms back.
            (this.head_start).take_if(|head_start| usize::from(head_start.send) == index);
        }
        outcome
    }

    /// One step of the whole select. `pass` is that of the look: [`Pass::Look`], or [`Pass::Step`]
    /// if the select cannot wait for a partner.
    #[inline(always)]
    fn step_with(mut self: Pin<&mut Self>, waker: Option<&Waker>, pass: Pass) -> Poll<T::Endings> {
        if self.stage == Stage::New {
            // The slow path has its own endings, so that these can stay in registers.
            let mut ends = T::Endings::default();
            if self.look(waker, pass, &mut ends) {
                self.end(Shuffle::NONE, &mut ends);
                return Poll::Ready(ends);
            }
            *self.as_mut().project().stage = Stage::New;
        }
        self.step_slow(waker)
    }

    #[inline(never)]
    fn step_slow(mut self: Pin<&mut Self>, waker: Option<&Waker>) -> Poll<T::Endings> {
        let mut ends = T::Endings::default();
        if !self.step_queued(waker, &mut ends) && self.has_arms_left() {
            return Poll::Pending;
        }
        self.end(Shuffle::NONE, &mut ends);
        Poll::Ready(ends)
    }

    /// Looks at the arms without queueing, and says whether one has completed.
    #[inline(always)]
    fn look(
        self: &mut Pin<&mut Self>,
        waker: Option<&Waker>,
        pass: Pass,
        ends: &mut T::Endings,
    ) -> bool {
        let mut order = self.order();
        while let Some(index) = order.next() {
            match self.step_arm(index, pass, Attempt::Peek, waker, ends) {
                Outcome::Completed => return true,
                // No arm has queued yet, so no partner can have completed another.
                Outcome::Disabled if T::PAIRED != 0 => self.choice.reopen(),
                // The last arm of the order needs no head start, as all others are pending.
                Outcome::HasPartner(partner) if order.remaining() != 0 => {
                    return (self.as_mut()).begin_head_start(index, partner, order, ends);
                }
                _ => {}
            }
        }
        false
    }

    /// Ends a look at a send whose receiver is waiting, and says whether an arm has completed.
    #[inline(never)]
    fn begin_head_start(
        mut self: Pin<&mut Self>,
        send: usize,
        partner: Partner,
        later_arms: Shuffle,
        ends: &mut T::Endings,
    ) -> bool {
        let held_back = later_arms.remaining();
        // If the receiver is a select that offers this select a message, the two can meet now. That
        // starves neither send: in a loop, the two selects take turns at being the one that waits.
        if let Some(rank) = partner.select.filter(|_| !self.is_biased.borrow()) {
            self.choice.open_only_to(rank);
            if self.pair_arms(later_arms, ends) == Outcome::Completed {
                return true;
            }
            self.choice.reopen();
        }
        *self.project().head_start = Some(HeadStart {
            held_back,
            send: send as u8,
            polls_left: partner.yield_limit,
        });
        false
    }

    /// Queues the arms or steps them again, and says whether one has completed.
    fn step_queued(
        self: &mut Pin<&mut Self>,
        waker: Option<&Waker>,
        ends: &mut T::Endings,
    ) -> bool {
        let (mut first, mut pass) = match self.stage {
            // The look has just tried every arm, and there is no waker to queue with.
            Stage::New if waker.is_none() && self.head_start.is_none() => return false,
            Stage::New => (None, Pass::Queue),
            Stage::Queued => (None, Pass::Step),
            Stage::Stepping(index) => (Some(usize::from(index)), Pass::Step),
            Stage::Done => used_after_the_end(),
        };
        loop {
            let order = first.take().into_iter().chain(self.order());
            match self.step_round(order, waker, pass, ends) {
                Outcome::Completed => return true,
                Outcome::Disabled => {}
                Outcome::Pending | Outcome::HasPartner(_) => break,
            }
            if T::PAIRED != 0 {
                // The disabled arm may have made the choice, so open it again. But first find any
                // send whose message was taken by a receiver inside the disabled arm's future.
                if self.pair_arms(Shuffle::ascending(T::PAIRED), ends) == Outcome::Completed {
                    return true;
                }
                self.choice.reopen();
            }
            // Arms that found the choice made have not been stepped, so all go again.
            pass = Pass::Step;
        }
        *self.as_mut().project().stage = Stage::Queued;
        if let Some(waker) = waker.filter(|_| T::PAIRED != 0) {
            self.as_mut().yield_to_partner(waker);
        }
        false
    }

    /// Steps the arms in `first_pass`, and then makes up for any meeting that was missed meanwhile.
    /// It stops at the first arm that completes or is disabled.
    fn step_round(
        self: &mut Pin<&mut Self>,
        order: impl Iterator<Item = usize> + Clone,
        waker: Option<&Waker>,
        first_pass: Pass,
        ends: &mut T::Endings,
    ) -> Outcome {
        // A receive arm that finds the choice made leaves its queue. It has to keep its place in
        // case the chosen arm's pattern fails, so the chosen arm goes first.
        if T::PAIRED != 0 && first_pass == Pass::Step && self.choice.is_made() {
            match self.pair_arms(Shuffle::ascending(T::PAIRED), ends) {
                Outcome::Pending => {}
                outcome => return outcome,
            }
        }
        let attempt = waker.map_or(Attempt::Peek, Attempt::Poll);
        let head_start = self.head_start.filter(|_| T::PAIRED != 0);
        let held_back = head_start.map_or(0, |head_start| head_start.held_back);
        for pass in [first_pass, Pass::Pair, Pass::Wake] {
            for index in order.clone() {
                // Of the arms that a head start holds back, only the paired ones are stepped.
                let pass = match (held_back >> index & 1, T::PAIRED >> index & 1) {
                    (1, 0) => continue,
                    (1, _) if pass == first_pass => Pass::Offer,
                    _ => pass,
                };
                match self.step_arm(index, pass, attempt, waker, ends) {
                    Outcome::Pending => {}
                    outcome => return outcome,
                }
            }
            // The later passes are needed only if a partner has found the choice busy.
            if T::PAIRED == 0 || pass == first_pass && !self.choice.take_missed() {
                break;
            }
        }
        Outcome::Pending
    }

    /// Lets the arms in `order` meet a partner, without queueing them.
    #[inline(never)]
    fn pair_arms(self: &mut Pin<&mut Self>, order: Shuffle, ends: &mut T::Endings) -> Outcome {
        order
            .map(|index| self.step_arm(index, Pass::Pair, Attempt::Spin, None, ends))
            .find(|&outcome| outcome != Outcome::Pending)
            .unwrap_or(Outcome::Pending)
    }

    /// Spends one poll of the head start, if there is one.
    fn yield_to_partner(self: Pin<&mut Self>, waker: &Waker) {
        let this = self.project();
        let Some(head_start) = this.head_start else {
            return;
        };
        head_start.polls_left -= 1;
        if head_start.polls_left == 0 {
            *this.head_start = None;
            // The receiver may not have run because it is inside one of the held-back arms.
            this.choice.expect_nested_receiver();
        }
        // The later arms must not lose their places to waits that are first polled meanwhile.
        this.tree.take_places(waker);
        waker.wake_by_ref();
    }

    /// Gives up the arms in `last_tries` until one completes, and withdraws the rest. It says whether
    /// any arm has completed, now or before.
    #[inline(always)]
    fn end(self: Pin<&mut Self>, last_tries: Shuffle, ends: &mut T::Endings) -> bool {
        let mut this = self.project();
        if core::mem::replace(this.stage, Stage::Done) == Stage::Done {
            used_after_the_end();
        }
        let mut panics = Panics::new(T::LEN);
        for index in last_tries {
            let visit = Visit::GiveUp(&mut panics);
            if this.tree.as_mut().visit(index, visit, ends) == Outcome::Completed {
                break;
            }
        }
        let has_completed = this.tree.withdraw_all(ends, &mut panics);
        panics.resume_unless(|| T::holds_value(ends));
        has_completed
    }

    /// [`Selection::end`] for a select that is being given up.
    fn expire(
        mut self: Pin<&mut Self>,
        last_tries: Shuffle,
    ) -> Result<T::Endings, Expired<T::Endings>> {
        let (had_arms, mut ends) = (self.has_arms_left(), T::Endings::default());
        let has_completed = self.as_mut().end(last_tries, &mut ends);
        // The last tries may have disabled every arm, which completes the select.
        if has_completed || had_arms && !self.has_arms_left() {
            Ok(ends)
        } else {
            Err(Expired(ends))
        }
    }
}

impl<T: Tree<Endings = O>, B: Borrow<bool>, O> Step<O> for Selection<T, B> {
    const EFFECT: Effect = Effect::Unpreventable;
    const BUDGET: Budget = Budget::Nested;

    #[inline(always)]
    fn step(self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<O> {
        self.step_with(attempt.waker(), Pass::Look)
    }

    fn is_done(&self) -> bool {
        match self.stage {
            Stage::New | Stage::Queued => false,
            Stage::Stepping(_) => self.tree.any(|is_done| is_done),
            Stage::Done => true,
        }
    }

    fn take_place(self: Pin<&mut Self>, waker: &Waker) {
        if matches!(self.stage, Stage::New | Stage::Queued) {
            self.project().tree.take_places(waker);
        }
    }

    fn withdraw(self: Pin<&mut Self>) -> Result<O, Expired<O>> {
        self.expire(Shuffle::NONE)
    }

    fn give_up(mut self: Pin<&mut Self>) -> Result<O, Expired<O>> {
        *self.as_mut().project().head_start = None;
        if let Poll::Ready(ends) = self.as_mut().step_with(None, Pass::Step) {
            return Ok(ends);
        }
        // Making the choice keeps partners out during the last tries. If a partner has made it
        // first, an arm has taken effect already, and no other may be tried.
        let last_tries = if self.choice.make() {
            self.order()
        } else {
            Shuffle::NONE
        };
        self.expire(last_tries)
    }

    forward!(refusals = &self.refusals);
}

impl_wait!(#[as_arm(Refused)] [T: Tree<Endings = O>, B: Borrow<bool>, O] Selection<T, B> => O, O);
