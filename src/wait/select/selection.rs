//! The state machine of a select, which `one_of` and `select!` share.
//!
//! A select first *looks* at its arms in random order, and queues on none. Only if no arm is ready
//! does it queue on all of them. Each later poll steps them all again, in a new order.
//!
//! A rendezvous send is never ready at the look, as a receiver has to run first. If a receiver is
//! waiting, the send gets a *head start*: the select queues the offer, and yields for a bounded
//! number of polls before it tries the arms that come later in the order. Those only take their
//! places meanwhile.

use core::pin::Pin;
use core::task::{Poll, Waker};

use super::arms::{Outcome, Tree, Visit};
use super::panics::Panics;
use super::shuffle::{self, Shuffle};
use crate::queue::{Attempt, Choice, used_after_the_end};
use crate::sys::coop::Refusals;
use crate::wait::{
    Budget, Effect, Expired, Partner, Pass, Refused, Selecting, Step, forward, impl_wait,
};

pin_project_lite::pin_project! {
    /// A select over a tree of arms.
    ///
    /// The struct has no bound on `T`. The compiler could not prove one for the closures in the
    /// macro's arms when it checks that a task is `Send`, as it has erased their lifetimes by then.
    #[must_use = "futures do nothing unless awaited"]
    pub struct Selection<T, B> {
        // Dropped first, with its ballots.
        #[pin]
        tree: T,
        #[pin]
        choice: Choice,
        stage: Stage,
        head_start: Option<HeadStart>,
        bias: B,
        refusals: Refusals,
    }
}

/// Whether a select tries its arms from first to last. The macro knows that at compile time, which
/// lets the compiler unroll its look; `one_of` keeps a `bool`.
pub(crate) trait Bias {
    fn is_biased(&self) -> bool;
}

/// A [`Bias`] that is a constant.
#[derive(Debug)]
pub struct Biased<const IS: bool>;

impl<const IS: bool> Bias for Biased<IS> {
    #[inline(always)]
    fn is_biased(&self) -> bool {
        IS
    }
}

impl Bias for bool {
    #[inline(always)]
    fn is_biased(&self) -> bool {
        *self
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

#[derive(Clone, Copy)]
struct HeadStart {
    /// One bit for each arm that came after the send in the order of the look.
    held_back: u64,
    /// The send's index.
    send: u8,
    polls_left: u16,
}

#[expect(private_bounds, reason = "only the macro makes trees")]
impl<T: Tree, B: Bias> Selection<T, B> {
    /// Makes a select that has not looked at its arms yet.
    #[inline(always)]
    pub fn new(tree: T, bias: B) -> Self {
        const { assert!(T::LEN <= 64, "a select has at most 64 arms") }
        // Evaluating this refuses a wait that cannot be an arm, even if it is never polled.
        let _ = const { T::PAIRED };
        Self {
            tree,
            choice: Choice::new(),
            stage: Stage::New,
            head_start: None,
            bias,
            refusals: Refusals::new(),
        }
    }

    #[inline(always)]
    pub(super) fn set_bias(&mut self, bias: B) {
        self.bias = bias;
    }

    #[inline(always)]
    fn random(&self) -> u64 {
        if self.bias.is_biased() || T::LEN < 2 {
            0
        } else {
            shuffle::random()
        }
    }

    fn has_arms_left(&self) -> bool {
        self.tree.any(|_| true)
    }

    /// Steps one arm, and then returns to `stage`.
    #[inline(always)]
    fn step_arm(
        self: Pin<&mut Self>,
        index: usize,
        (attempt, waker): (Attempt<'_>, Option<&Waker>),
        (stage, pass): (Stage, Pass),
        ends: &mut T::Ends,
    ) -> Outcome {
        let this = self.project();
        let select = Selecting {
            choice: this.choice.into_ref(),
            has_paired_arm: T::PAIRED != 0,
            has_one_foreign_arm: T::FOREIGN == 1,
            pass,
            waker,
        };
        *this.stage = Stage::Trying(index as u8);
        let outcome = this.tree.visit(index, Visit::Step(attempt, select), ends);
        *this.stage = stage;
        if T::PAIRED != 0 && outcome == Outcome::Disabled {
            (this.head_start).take_if(|head_start| usize::from(head_start.send) == index);
        }
        outcome
    }

    /// One step of the whole select. `look` is [`Pass::Step`] if it cannot wait for a partner.
    #[inline(always)]
    fn step_with(mut self: Pin<&mut Self>, waker: Option<&Waker>, look: Pass) -> Poll<T::Output> {
        // The slow path has its own, so that these can stay in registers.
        let mut ends = T::Ends::default();
        if self.stage == Stage::New && self.as_mut().look(waker, look, &mut ends) {
            return Poll::Ready(self.end(Shuffle::NONE, ends).0);
        }
        self.step_slow(waker)
    }

    #[inline(never)]
    fn step_slow(mut self: Pin<&mut Self>, waker: Option<&Waker>) -> Poll<T::Output> {
        let mut ends = T::Ends::default();
        if self.as_mut().step_queued(waker, &mut ends) {
            return Poll::Ready(self.end(Shuffle::NONE, ends).0);
        }
        Poll::Pending
    }

    /// Looks at the arms without queueing, and says whether one has completed.
    #[inline(always)]
    fn look(
        mut self: Pin<&mut Self>,
        waker: Option<&Waker>,
        pass: Pass,
        ends: &mut T::Ends,
    ) -> bool {
        let mut order = Shuffle::new(T::LEN, self.random());
        while let Some(index) = order.next() {
            match (self.as_mut()).step_arm(index, (Attempt::Peek, waker), (Stage::New, pass), ends)
            {
                Outcome::Completed => return true,
                // No arm has queued yet, so no partner can have completed another.
                Outcome::Disabled if T::PAIRED != 0 => self.choice.reopen(),
                // The last arm of the order needs no head start, as all others are pending.
                Outcome::HasPartner(partner) if order.remaining() != 0 => {
                    return self.begin_head_start(index, partner, order, ends);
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
        ends: &mut T::Ends,
    ) -> bool {
        let held_back = later_arms.remaining();
        // If the receiver is a select that offers this one a message, the two can meet now. That
        // starves neither send: in a loop, facing selects take turns at being the one that waits.
        if let Some(rank) = partner.select.filter(|_| !self.bias.is_biased()) {
            self.choice.face(rank);
            match self.as_mut().pair_arms(later_arms, ends) {
                Outcome::Completed => return true,
                _ => self.choice.reopen(),
            }
        }
        *self.project().head_start = Some(HeadStart {
            held_back,
            send: send as u8,
            polls_left: partner.yield_limit,
        });
        false
    }

    /// Queues the arms or steps them again. Says whether one has completed, or none is left.
    fn step_queued(mut self: Pin<&mut Self>, waker: Option<&Waker>, ends: &mut T::Ends) -> bool {
        let (mut first, mut stepping) = match self.stage {
            Stage::New if waker.is_none() && self.head_start.is_none() => {
                return !self.has_arms_left();
            }
            Stage::New => (None, Pass::Queue),
            Stage::Queued => (None, Pass::Step),
            Stage::Trying(index) => (Some(usize::from(index)), Pass::Step),
            Stage::Done => used_after_the_end(),
        };
        *self.as_mut().project().stage = Stage::Queued;
        loop {
            let order = (first.take().into_iter()).chain(Shuffle::new(T::LEN, self.random()));
            match self.as_mut().step_round(order, waker, stepping, ends) {
                Outcome::Completed => return true,
                Outcome::Disabled if self.as_mut().take_choice_back(ends) => return true,
                // Arms that found the choice made have not been stepped, so all go again.
                Outcome::Disabled => stepping = Pass::Step,
                _ => break,
            }
        }
        if let Some(waker) = waker.filter(|_| T::PAIRED != 0) {
            self.as_mut().yield_to_partner(waker);
        }
        !self.has_arms_left()
    }

    /// Steps the arms, and then makes up for any meeting that was missed meanwhile.
    fn step_round(
        mut self: Pin<&mut Self>,
        order: impl Iterator<Item = usize> + Clone,
        waker: Option<&Waker>,
        stepping: Pass,
        ends: &mut T::Ends,
    ) -> Outcome {
        // A receive arm that finds the choice made leaves its queue. It has to keep its place in
        // case the chosen arm's pattern fails, so that arm goes first.
        if T::PAIRED != 0 && stepping == Pass::Step && self.choice.is_made() {
            match self.as_mut().pair_arms(Shuffle::ascending(T::PAIRED), ends) {
                Outcome::Pending => {}
                outcome => return outcome,
            }
        }
        let attempt = waker.map_or(Attempt::Peek, Attempt::Poll);
        let head_start = self.head_start.filter(|_| T::PAIRED != 0);
        let held_back = head_start.map_or(0, |head_start| head_start.held_back);
        for pass in [stepping, Pass::Pair, Pass::Wake] {
            for index in order.clone() {
                let pass = match (held_back >> index & 1, T::PAIRED >> index & 1) {
                    (1, 0) => continue,
                    (1, _) if pass == stepping => Pass::Offer,
                    _ => pass,
                };
                match self
                    .as_mut()
                    .step_arm(index, (attempt, waker), (Stage::Queued, pass), ends)
                {
                    Outcome::Pending => {}
                    outcome => return outcome,
                }
            }
            if T::PAIRED == 0 || pass == stepping && !self.choice.take_missed() {
                break;
            }
        }
        Outcome::Pending
    }

    /// Steps those of the arms that meet a partner, without queueing them.
    #[inline(never)]
    fn pair_arms(mut self: Pin<&mut Self>, order: Shuffle, ends: &mut T::Ends) -> Outcome {
        let stage = self.stage;
        order
            .map(|index| {
                (self.as_mut()).step_arm(index, (Attempt::Spin, None), (stage, Pass::Pair), ends)
            })
            .find(|&outcome| outcome != Outcome::Pending)
            .unwrap_or(Outcome::Pending)
    }

    /// Opens the choice again after a pattern has failed, unless another arm has completed, which
    /// it then says. A receiver inside the disabled arm's future may have taken an offer.
    #[cold]
    fn take_choice_back(mut self: Pin<&mut Self>, ends: &mut T::Ends) -> bool {
        if T::PAIRED == 0 {
            return false;
        }
        let has_completed =
            self.as_mut().pair_arms(Shuffle::ascending(T::PAIRED), ends) == Outcome::Completed;
        if !has_completed {
            self.choice.reopen();
        }
        has_completed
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
            // The receiver may have stayed away because one of the later arms drives it.
            this.choice.expect_guest();
        }
        // The later arms must not lose their places to waits that are first polled meanwhile.
        this.tree.take_place(waker);
        waker.wake_by_ref();
    }

    /// Ends the arms that are left, after a last try of those in `order`. It also says whether one
    /// has completed.
    #[inline(always)]
    fn end(self: Pin<&mut Self>, order: Shuffle, mut ends: T::Ends) -> (T::Output, bool) {
        let mut this = self.project();
        if core::mem::replace(this.stage, Stage::Done) == Stage::Done {
            used_after_the_end();
        }
        let panics = Panics::new(T::LEN);
        for index in order {
            let visit = Visit::GiveUp(&panics);
            if this.tree.as_mut().visit(index, visit, &mut ends) == Outcome::Completed {
                break;
            }
        }
        let has_completed = this.tree.as_mut().withdraw(&mut ends, &panics);
        panics.resume_unless(|| T::holds_value(&ends));
        (this.tree.output(ends), has_completed)
    }

    fn give_up_after(
        mut self: Pin<&mut Self>,
        order: Shuffle,
    ) -> Result<T::Output, Expired<T::Output>> {
        let had_arms = self.has_arms_left();
        let (output, has_completed) = self.as_mut().end(order, T::Ends::default());
        // The last tries may have disabled every arm, which completes the select.
        if has_completed || had_arms && !self.has_arms_left() {
            Ok(output)
        } else {
            Err(Expired(output))
        }
    }
}

impl<T: Tree<Output = O>, B: Bias, O> Step<O> for Selection<T, B> {
    const EFFECT: Effect = Effect::Unpreventable;
    const BUDGET: Budget = Budget::Nested;

    #[inline(always)]
    fn step(self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<O> {
        self.step_with(attempt.waker(), Pass::Look)
    }

    fn is_done(&self) -> bool {
        match self.stage {
            Stage::New | Stage::Queued => false,
            Stage::Trying(_) => self.tree.any(|is_done| is_done),
            Stage::Done => true,
        }
    }

    fn take_place(self: Pin<&mut Self>, waker: &Waker) {
        if matches!(self.stage, Stage::New | Stage::Queued) {
            self.project().tree.take_place(waker);
        }
    }

    fn withdraw(self: Pin<&mut Self>) -> Result<O, Expired<O>> {
        self.give_up_after(Shuffle::NONE)
    }

    fn give_up(mut self: Pin<&mut Self>) -> Result<O, Expired<O>> {
        *self.as_mut().project().head_start = None;
        if let Poll::Ready(output) = self.as_mut().step_with(None, Pass::Step) {
            return Ok(output);
        }
        let order = if self.choice.make() {
            Shuffle::new(T::LEN, self.random())
        } else {
            Shuffle::NONE
        };
        self.give_up_after(order)
    }

    forward!(refusals = &self.refusals);
}

impl_wait!(#[as_arm(Refused)] [T: Tree<Output = O>, B: Bias, O] Selection<T, B> => O, O);
