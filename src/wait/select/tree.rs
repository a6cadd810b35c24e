//! The arms of a select, as a binary tree that can be reached by index.
//!
//! Arms have different types, so a select cannot keep them in an array. Each leaf of the tree is a
//! wait, a [`Fork`] joins two trees, and `None` or `()` is a tree with nothing to step. Once the
//! methods are inlined, reaching an arm by a constant index costs nothing.

use core::pin::Pin;
use core::task::{Poll, Waker};

use super::panics::Panics;
use crate::queue::Attempt;
use crate::wait::{Effect, Expired, Partner, Pass, Selecting, Wait};

/// What to do with one arm.
pub(crate) enum Visit<'a> {
    Step(Attempt<'a>, Selecting<'a>),
    GiveUp(&'a mut Panics),
}

/// What came of a visit.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Outcome {
    Pending,
    Completed,
    /// The arm has completed with an output that its pattern does not match, and is out.
    Disabled,
    /// The arm can complete once its sleeping partner has run.
    HasPartner(Partner),
}

/// How one arm has ended: with its output, or with what it had on offer. `None` until then.
pub(super) type Ending<W> = Option<Result<<W as Future>::Output, Expired<<W as Wait>::Unspent>>>;

pub(crate) trait Tree {
    /// An [`Ending`] for each arm. They live on the stack of the poll that ends the select. Stored
    /// in the select, they would make it `Send` only if every output were.
    type Endings: Default;
    /// The number of arms.
    const LEN: usize;
    /// One bit for each arm that is [`Effect::Paired`].
    const PAIRED: u64;
    /// The number of arms that run a foreign future.
    const FOREIGN: usize;

    /// Whether `test` holds for any arm that is not disabled. `test` is told if that arm is done.
    fn any(&self, test: impl Fn(bool) -> bool + Copy) -> bool;

    /// Steps or gives up the arm whose index is `at`. If the arm ends, `ends` records how.
    fn visit(self: Pin<&mut Self>, at: usize, visit: Visit, ends: &mut Self::Endings) -> Outcome;

    /// Secures each arm's place in its queue, and completes none.
    fn take_places(self: Pin<&mut Self>, waker: &Waker);

    /// Withdraws every arm that is still waiting, and says whether any arm has completed.
    fn withdraw_all(self: Pin<&mut Self>, ends: &mut Self::Endings, panics: &mut Panics) -> bool;

    /// Whether dropping `ends` would lose a value, such as a message that was received or offered.
    fn holds_value(ends: &Self::Endings) -> bool;
}

impl<W: Wait> Tree for W {
    type Endings = Ending<W>;
    const LEN: usize = 1;
    const FOREIGN: usize = W::NEEDS_WAKER as usize;
    const PAIRED: u64 = match W::EFFECT {
        Effect::Own => 0,
        Effect::Paired => 1,
        Effect::Unpreventable => panic!(
            "this wait could take effect although another arm is chosen, so it cannot be an arm of \
             a select; if that is acceptable, wrap it in `wakeline::abandonable`"
        ),
    };

    fn any(&self, test: impl Fn(bool) -> bool + Copy) -> bool {
        test(self.is_done())
    }

    #[inline(always)]
    fn visit(mut self: Pin<&mut Self>, _: usize, visit: Visit, end: &mut Ending<W>) -> Outcome {
        match visit {
            Visit::GiveUp(panics) => {
                let ending = panics.survive(W::NEEDS_WAKER, || match W::nothing() {
                    // An earlier try ended the wait and then unwound, from an unlock or a destructor.
                    Some(nothing) if (W::OUTPUT_IS_GUARD || W::NEEDS_WAKER) && self.is_done() => {
                        Err(Expired(nothing))
                    }
                    _ => self.as_mut().give_up(),
                });
                match end.insert(ending) {
                    Ok(_) => Outcome::Completed,
                    Err(_) => Outcome::Pending,
                }
            }
            // Waking this send's receiver would race the send that has the head start.
            Visit::Step(_, select)
                if select.pass == Pass::Offer && self.sleeping_partner().is_some() =>
            {
                Outcome::Pending
            }
            Visit::Step(attempt, select) => match self.as_mut().step_as_arm(attempt, select) {
                Poll::Ready(output) => {
                    *end = Some(Ok(output));
                    Outcome::Completed
                }
                Poll::Pending if Self::PAIRED != 0 && select.pass == Pass::Look => {
                    (self.sleeping_partner()).map_or(Outcome::Pending, Outcome::HasPartner)
                }
                Poll::Pending => Outcome::Pending,
            },
        }
    }

    fn take_places(self: Pin<&mut Self>, waker: &Waker) {
        // `take_place` would queue a paired arm without its `ChoiceRef`, and a partner could then
        // complete that arm although another is chosen.
        if Self::PAIRED == 0 {
            self.take_place(waker);
        }
    }

    #[inline(always)]
    fn withdraw_all(mut self: Pin<&mut Self>, end: &mut Ending<W>, panics: &mut Panics) -> bool {
        let ending = match end {
            Some(ending) => ending,
            None => end.insert(panics.survive(W::NEEDS_WAKER, || match W::nothing() {
                // An earlier try ended the wait and then unwound, from an unlock or a destructor.
                Some(nothing) if self.is_done() => Err(Expired(nothing)),
                _ => self.as_mut().withdraw(),
            })),
        };
        ending.is_ok()
    }

    fn holds_value(end: &Ending<W>) -> bool {
        fn is_value<T>() -> bool {
            size_of::<T>() > 0 || core::mem::needs_drop::<T>()
        }
        match end {
            Some(Ok(_)) => !W::OUTPUT_IS_GUARD && is_value::<W::Output>(),
            Some(Err(_)) => is_value::<W::Unspent>(),
            None => false,
        }
    }
}

impl<T: Tree> Tree for Option<T> {
    /// `Some` exactly if the tree is, once the select has ended.
    type Endings = Option<T::Endings>;
    const LEN: usize = T::LEN;
    const PAIRED: u64 = T::PAIRED;
    const FOREIGN: usize = T::FOREIGN;

    fn any(&self, test: impl Fn(bool) -> bool + Copy) -> bool {
        self.as_ref().is_some_and(|tree| tree.any(test))
    }

    #[inline(always)]
    fn visit(self: Pin<&mut Self>, at: usize, visit: Visit, ends: &mut Self::Endings) -> Outcome {
        match self.as_pin_mut() {
            Some(tree) => tree.visit(at, visit, ends.get_or_insert_default()),
            None => Outcome::Pending,
        }
    }

    fn take_places(self: Pin<&mut Self>, waker: &Waker) {
        if let Some(tree) = self.as_pin_mut() {
            tree.take_places(waker);
        }
    }

    #[inline(always)]
    fn withdraw_all(self: Pin<&mut Self>, ends: &mut Self::Endings, panics: &mut Panics) -> bool {
        self.as_pin_mut()
            .is_some_and(|tree| tree.withdraw_all(ends.get_or_insert_default(), panics))
    }

    fn holds_value(ends: &Self::Endings) -> bool {
        ends.as_ref().is_some_and(T::holds_value)
    }
}

pin_project_lite::pin_project! {
    /// The arms of `L`, and then those of `R`.
    #[allow(missing_docs, reason = "`pin_project!` takes no docs on fields")]
    pub struct Fork<L, R> {
        #[pin]
        pub left: L,
        #[pin]
        pub right: R,
    }
}

impl<L: Tree, R: Tree> Tree for Fork<L, R> {
    type Endings = (L::Endings, R::Endings);
    const LEN: usize = L::LEN + R::LEN;
    // A shift would overflow where `L` has 64 arms and `R` has none.
    const PAIRED: u64 = L::PAIRED | R::PAIRED.rotate_left(L::LEN as u32);
    const FOREIGN: usize = L::FOREIGN + R::FOREIGN;

    fn any(&self, test: impl Fn(bool) -> bool + Copy) -> bool {
        self.left.any(test) || self.right.any(test)
    }

    #[inline(always)]
    fn visit(self: Pin<&mut Self>, at: usize, visit: Visit, ends: &mut Self::Endings) -> Outcome {
        match at.checked_sub(L::LEN) {
            None => self.project().left.visit(at, visit, &mut ends.0),
            Some(at) => self.project().right.visit(at, visit, &mut ends.1),
        }
    }

    fn take_places(self: Pin<&mut Self>, waker: &Waker) {
        let this = self.project();
        this.left.take_places(waker);
        this.right.take_places(waker);
    }

    #[inline(always)]
    fn withdraw_all(self: Pin<&mut Self>, ends: &mut Self::Endings, panics: &mut Panics) -> bool {
        let this = self.project();
        // Both sides have to end, so this `|` must not short-circuit.
        this.left.withdraw_all(&mut ends.0, panics) | this.right.withdraw_all(&mut ends.1, panics)
    }

    fn holds_value(ends: &Self::Endings) -> bool {
        L::holds_value(&ends.0) || R::holds_value(&ends.1)
    }
}

impl Tree for () {
    type Endings = ();
    const LEN: usize = 0;
    const PAIRED: u64 = 0;
    const FOREIGN: usize = 0;

    fn any(&self, _: impl Fn(bool) -> bool + Copy) -> bool {
        false
    }

    #[inline(always)]
    fn visit(self: Pin<&mut Self>, _: usize, _: Visit, (): &mut ()) -> Outcome {
        Outcome::Pending
    }

    fn take_places(self: Pin<&mut Self>, _: &Waker) {}

    #[inline(always)]
    fn withdraw_all(self: Pin<&mut Self>, (): &mut (), _: &mut Panics) -> bool {
        false
    }

    fn holds_value((): &()) -> bool {
        false
    }
}
