//! What a wait has to know in order to be an arm of a select.

use core::pin::Pin;
use core::task::{Poll, Waker};

use crate::queue::Choice;

/// How a kind of wait takes effect.
#[derive(Clone, Copy)]
pub(crate) enum Effect {
    /// Only in its own step, or in a way that [`Step::withdraw`](super::Step::withdraw) undoes.
    Own,
    /// Also in a partner's step, which goes through the select's [`Choice`].
    Paired,
    /// In somebody else's step, beyond the reach of a choice. It cannot be an arm.
    Unpreventable,
}

/// Whether `select!` takes a wait, as a type, so that a wrong arm is a type error. It mirrors
/// [`Effect::Unpreventable`], and `impl_wait!` implements it.
#[diagnostic::on_unimplemented(
    message = "the type of this arm of `select!` has to be known where the arm is written",
    note = "annotate the type, or wrap the future in `wakeline::abandonable`"
)]
pub(crate) trait Classified {
    /// [`Allowed`] or [`Refused`].
    type Verdict;
}

/// The verdict on a wait that can be an arm.
#[derive(Debug)]
pub enum Allowed {}

/// The verdict on a wait that cannot be an arm.
#[derive(Debug)]
pub enum Refused {}

impl Classified for Allowed {
    type Verdict = Self;
}

impl Classified for Refused {
    type Verdict = Self;
}

/// The verdict of `T`. The default serves `impl_wait!` where no `T` is given.
pub(crate) type VerdictOf<T = Allowed> = <T as Classified>::Verdict;

/// A sleeping receiver that could complete a send, once it has been woken and has run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Partner {
    /// For how many polls a select yields to that receiver.
    pub(crate) yield_limit: u16,
    /// If that receiver is an arm with a `ChoiceRef`, the rank of its select's choice.
    pub(crate) select: Option<usize>,
}

/// Why a select goes over its arms.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Pass {
    /// To look at the arms before any queues. A send whose receiver is waiting ends the look.
    Look,
    /// To step the arms.
    Step,
    /// To queue the arms, in the same poll as the look.
    Queue,
    /// To queue the offers of rendezvous sends, while an earlier send has a head start.
    Offer,
    /// To look for the partners that found the choice busy, while it no longer is.
    Pair,
    /// To wake those partners. This comes last, so that they find the choice open.
    Wake,
}

/// What an arm is told of its select.
#[derive(Clone, Copy)]
pub(crate) struct Selecting<'a> {
    pub(crate) choice: Pin<&'a Choice>,
    /// Whether any arm is [`Effect::Paired`]. If none is, nobody else can make the choice, and an
    /// arm need not go through it.
    pub(crate) has_paired_arm: bool,
    /// Whether exactly one arm runs a foreign future, so that no other arm needs tokio's budget.
    pub(crate) has_one_foreign_arm: bool,
    pub(crate) pass: Pass,
    /// The select's own waker, even in a step that may not queue.
    pub(crate) waker: Option<&'a Waker>,
}

impl Selecting<'_> {
    /// Runs a step that needs no partner.
    #[inline(always)]
    pub(crate) fn alone<R>(self, step: impl FnOnce() -> Poll<R>) -> Poll<R> {
        match self.pass {
            _ if !self.has_paired_arm => step(),
            Pass::Look | Pass::Step | Pass::Queue => self.choice.while_busy(false, step),
            Pass::Offer | Pass::Pair | Pass::Wake => Poll::Pending,
        }
    }

    /// Runs a step that polls a foreign future. Only a poll tells whether such a future is ready, so
    /// it gets the waker during the look already, and is not polled again when the other arms queue.
    #[inline(always)]
    pub(crate) fn alone_with_waker<R>(self, step: impl FnOnce(&Waker) -> Poll<R>) -> Poll<R> {
        let waker = self.waker.unwrap_or(Waker::noop());
        match self.pass {
            Pass::Queue | Pass::Offer | Pass::Pair | Pass::Wake => Poll::Pending,
            Pass::Look | Pass::Step if self.has_paired_arm => {
                self.choice.while_busy(true, || step(waker))
            }
            Pass::Look | Pass::Step => step(waker),
        }
    }
}
