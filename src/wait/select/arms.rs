//! The arms of a select, as a tree that can be reached by index.

use core::pin::Pin;
use core::task::{Poll, Waker};

use super::panics::Panics;
use crate::queue::Attempt;
use crate::wait::{Effect, Expired, Partner, Pass, Selecting, Wait};

/// The arms of [`one_of`](super::one_of). The trait is sealed.
///
/// | Arms | Their `Output` |
/// |---|---|
/// | a [`Wait`] | `Ok` with its output if it was chosen, or else [`Expired`] with what it had on offer |
/// | an `Option` of arms | an `Option` of their output: `None` is an arm whose guard is false |
/// | a tuple of up to eight, which may be tuples | a tuple of their outputs |
#[expect(private_bounds, reason = "the private supertrait is the seal")]
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be an arm of a select",
    label = "not a `wakeline::Wait`",
    note = "any other future becomes an arm through `wakeline::abandonable(future)`"
)]
pub trait Arms: IntoTree<<Self as Arms>::Output> {
    /// What became of each arm.
    type Output;
}

pub(crate) trait IntoTree<O> {
    type Tree: Tree;

    fn into_tree(self) -> Self::Tree;
    fn shape(output: <Self::Tree as Tree>::Output) -> O;
}

/// What to do with one arm.
#[derive(Clone, Copy)]
pub(crate) enum Visit<'a> {
    Step(Attempt<'a>, Selecting<'a>),
    GiveUp(&'a Panics),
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

pub(crate) trait Tree {
    type Output;
    /// The outputs so far. They stay on the stack of the poll that ends the select, which would
    /// otherwise be `Send` only if they all were.
    type Ends: Default;
    const LEN: usize;
    /// One bit for each arm that is [`Effect::Paired`].
    const PAIRED: u64;
    /// How many arms run a foreign future.
    const FOREIGN: usize;

    /// Whether `test` holds for any arm whose guard is true. It is told if that arm is done.
    fn any(&self, test: impl Fn(bool) -> bool + Copy) -> bool;

    fn visit(
        self: Pin<&mut Self>,
        index: usize,
        visit: Visit<'_>,
        ends: &mut Self::Ends,
    ) -> Outcome;

    fn take_place(self: Pin<&mut Self>, waker: &Waker);

    /// Ends every arm that is still waiting, and says whether any arm has completed.
    fn withdraw(self: Pin<&mut Self>, ends: &mut Self::Ends, panics: &Panics) -> bool;

    /// Whether dropping `ends` would lose a value, such as a message that was received or offered.
    fn holds_value(ends: &Self::Ends) -> bool;

    /// After `withdraw`.
    fn output(&self, ends: Self::Ends) -> Self::Output;
}

pin_project_lite::pin_project! {
    pub(crate) struct Leaf<W> {
        #[pin]
        wait: W,
    }
}

impl<W: Wait> Arms for W {
    type Output = Result<W::Output, Expired<W::Unspent>>;
}

impl<W: Wait> IntoTree<Result<W::Output, Expired<W::Unspent>>> for W {
    type Tree = Leaf<W>;

    #[inline(always)]
    fn into_tree(self) -> Self::Tree {
        Leaf { wait: self }
    }

    #[inline(always)]
    fn shape(output: <Self::Tree as Tree>::Output) -> <Self::Tree as Tree>::Output {
        output
    }
}

/// How one arm has ended, if it has.
pub(super) type End<W> = Option<Result<<W as Future>::Output, Expired<<W as Wait>::Unspent>>>;

impl<W: Wait> Leaf<W> {
    /// [`Tree::visit`] for a wait, wherever that is pinned.
    #[inline(always)]
    pub(super) fn visit_wait(mut wait: Pin<&mut W>, visit: Visit<'_>, end: &mut End<W>) -> Outcome {
        match visit {
            Visit::GiveUp(panics) => {
                let ending = end.insert(panics.survive(W::NEEDS_WAKER, || match W::nothing() {
                    // An earlier try ended it and then unwound, from an unlock or a destructor.
                    Some(nothing) if (W::OUTPUT_IS_GUARD || W::NEEDS_WAKER) && wait.is_done() => {
                        Err(Expired(nothing))
                    }
                    _ => wait.as_mut().give_up(),
                }));
                match ending {
                    Ok(_) => Outcome::Completed,
                    Err(_) => Outcome::Pending,
                }
            }
            // Waking its receiver now would race the send that has the head start.
            Visit::Step(_, select)
                if select.pass == Pass::Offer && wait.sleeping_partner().is_some() =>
            {
                Outcome::Pending
            }
            Visit::Step(attempt, select) => match wait.as_mut().step_as_arm(attempt, select) {
                Poll::Ready(output) => {
                    *end = Some(Ok(output));
                    Outcome::Completed
                }
                Poll::Pending if Self::PAIRED != 0 && select.pass == Pass::Look => {
                    (wait.sleeping_partner()).map_or(Outcome::Pending, Outcome::HasPartner)
                }
                Poll::Pending => Outcome::Pending,
            },
        }
    }

    /// [`Tree::take_place`] for a wait.
    pub(super) fn queue_wait(wait: Pin<&mut W>, waker: &Waker) {
        // One that a partner can complete must not queue without its ballot.
        if Self::PAIRED == 0 {
            wait.take_place(waker);
        }
    }

    /// [`Tree::withdraw`] for a wait.
    #[inline(always)]
    pub(super) fn withdraw_wait(mut wait: Pin<&mut W>, end: &mut End<W>, panics: &Panics) -> bool {
        let ending = match end {
            Some(ending) => ending,
            None => end.insert(panics.survive(W::NEEDS_WAKER, || match W::nothing() {
                // An earlier withdrawal ended it and then unwound, from an unlock or a destructor.
                Some(nothing) if wait.is_done() => Err(Expired(nothing)),
                _ => wait.as_mut().withdraw(),
            })),
        };
        ending.is_ok()
    }
}

impl<W: Wait> Tree for Leaf<W> {
    type Output = Result<W::Output, Expired<W::Unspent>>;
    type Ends = End<W>;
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
        test(self.wait.is_done())
    }

    #[inline(always)]
    fn visit(self: Pin<&mut Self>, _: usize, visit: Visit<'_>, end: &mut Self::Ends) -> Outcome {
        Self::visit_wait(self.project().wait, visit, end)
    }

    fn take_place(self: Pin<&mut Self>, waker: &Waker) {
        Self::queue_wait(self.project().wait, waker);
    }

    #[inline(always)]
    fn withdraw(self: Pin<&mut Self>, end: &mut Self::Ends, panics: &Panics) -> bool {
        Self::withdraw_wait(self.project().wait, end, panics)
    }

    fn holds_value(end: &Self::Ends) -> bool {
        fn is_value<T>() -> bool {
            size_of::<T>() > 0 || core::mem::needs_drop::<T>()
        }
        match end {
            Some(Ok(_)) => !W::OUTPUT_IS_GUARD && is_value::<W::Output>(),
            Some(Err(_)) => is_value::<W::Unspent>(),
            None => false,
        }
    }

    #[inline(always)]
    fn output(&self, end: Self::Ends) -> Self::Output {
        end.expect("the arm has ended")
    }
}

impl<A: Arms> Arms for Option<A> {
    type Output = Option<A::Output>;
}

impl<A: Arms> IntoTree<Option<A::Output>> for Option<A> {
    type Tree = Option<A::Tree>;

    #[inline(always)]
    fn into_tree(self) -> Self::Tree {
        self.map(A::into_tree)
    }

    #[inline(always)]
    fn shape(output: <Self::Tree as Tree>::Output) -> Option<A::Output> {
        output.map(A::shape)
    }
}

impl<T: Tree> Tree for Option<T> {
    type Output = Option<T::Output>;
    type Ends = T::Ends;
    const LEN: usize = T::LEN;
    const PAIRED: u64 = T::PAIRED;
    const FOREIGN: usize = T::FOREIGN;

    fn any(&self, test: impl Fn(bool) -> bool + Copy) -> bool {
        self.as_ref().is_some_and(|tree| tree.any(test))
    }

    #[inline(always)]
    fn visit(self: Pin<&mut Self>, index: usize, visit: Visit<'_>, ends: &mut T::Ends) -> Outcome {
        match self.as_pin_mut() {
            Some(tree) => tree.visit(index, visit, ends),
            None => Outcome::Pending,
        }
    }

    fn take_place(self: Pin<&mut Self>, waker: &Waker) {
        if let Some(tree) = self.as_pin_mut() {
            tree.take_place(waker);
        }
    }

    #[inline(always)]
    fn withdraw(self: Pin<&mut Self>, ends: &mut T::Ends, panics: &Panics) -> bool {
        self.as_pin_mut()
            .is_some_and(|tree| tree.withdraw(ends, panics))
    }

    fn holds_value(ends: &T::Ends) -> bool {
        T::holds_value(ends)
    }

    #[inline(always)]
    fn output(&self, ends: T::Ends) -> Self::Output {
        self.as_ref().map(|tree| tree.output(ends))
    }
}

pin_project_lite::pin_project! {
    /// The arms of `L`, and then those of `R`.
    pub struct Fork<L, R> {
        #[pin]
        left: L,
        #[pin]
        right: R,
    }
}

impl<L, R> Fork<L, R> {
    /// Joins two trees.
    #[inline(always)]
    pub fn new(left: L, right: R) -> Self {
        Self { left, right }
    }
}

impl<L: Tree, R: Tree> Tree for Fork<L, R> {
    type Output = (L::Output, R::Output);
    type Ends = (L::Ends, R::Ends);
    const LEN: usize = L::LEN + R::LEN;
    const PAIRED: u64 = L::PAIRED | R::PAIRED.rotate_left(L::LEN as u32);
    const FOREIGN: usize = L::FOREIGN + R::FOREIGN;

    fn any(&self, test: impl Fn(bool) -> bool + Copy) -> bool {
        self.left.any(test) || self.right.any(test)
    }

    #[inline(always)]
    fn visit(
        self: Pin<&mut Self>,
        index: usize,
        visit: Visit<'_>,
        ends: &mut Self::Ends,
    ) -> Outcome {
        match index.checked_sub(L::LEN) {
            None => self.project().left.visit(index, visit, &mut ends.0),
            Some(index) => self.project().right.visit(index, visit, &mut ends.1),
        }
    }

    fn take_place(self: Pin<&mut Self>, waker: &Waker) {
        let this = self.project();
        this.left.take_place(waker);
        this.right.take_place(waker);
    }

    #[inline(always)]
    fn withdraw(self: Pin<&mut Self>, ends: &mut Self::Ends, panics: &Panics) -> bool {
        let this = self.project();
        this.left.withdraw(&mut ends.0, panics) | this.right.withdraw(&mut ends.1, panics)
    }

    fn holds_value(ends: &Self::Ends) -> bool {
        L::holds_value(&ends.0) || R::holds_value(&ends.1)
    }

    #[inline(always)]
    fn output(&self, ends: Self::Ends) -> Self::Output {
        (self.left.output(ends.0), self.right.output(ends.1))
    }
}

impl Tree for () {
    type Output = ();
    type Ends = ();
    const LEN: usize = 0;
    const PAIRED: u64 = 0;
    const FOREIGN: usize = 0;

    fn any(&self, _: impl Fn(bool) -> bool + Copy) -> bool {
        false
    }

    #[inline(always)]
    fn visit(self: Pin<&mut Self>, _: usize, _: Visit<'_>, (): &mut ()) -> Outcome {
        Outcome::Pending
    }

    fn take_place(self: Pin<&mut Self>, _: &Waker) {}

    #[inline(always)]
    fn withdraw(self: Pin<&mut Self>, (): &mut (), _: &Panics) -> bool {
        false
    }

    fn holds_value((): &()) -> bool {
        false
    }

    #[inline(always)]
    fn output(&self, (): ()) {}
}

/// Makes arms of the tuple of these, and of each shorter one.
macro_rules! tuples {
    (@type) => { () };
    (@type $first:ident $($rest:ident)*) => { Fork<$first::Tree, tuples!(@type $($rest)*)> };
    (@tree) => { () };
    (@tree $first:ident $($rest:ident)*) => {
        Fork::new($first.into_tree(), tuples!(@tree $($rest)*))
    };
    (@pattern) => { () };
    (@pattern $first:ident $($rest:ident)*) => { ($first, tuples!(@pattern $($rest)*)) };
    (@one $($type:ident $name:ident)*) => {
        impl<$($type: Arms),*> Arms for ($($type,)*) {
            type Output = ($($type::Output,)*);
        }

        #[allow(clippy::unused_unit, reason = "the empty tuple is one of them")]
        impl<$($type: Arms),*> IntoTree<($($type::Output,)*)> for ($($type,)*) {
            type Tree = tuples!(@type $($type)*);

            #[inline(always)]
            fn into_tree(self) -> Self::Tree {
                let ($($name,)*) = self;
                tuples!(@tree $($name)*)
            }

            #[inline(always)]
            fn shape(output: <Self::Tree as Tree>::Output) -> ($($type::Output,)*) {
                let tuples!(@pattern $($name)*) = output;
                ($($type::shape($name),)*)
            }
        }
    };
    () => { tuples!(@one); };
    ($type:ident $name:ident $($rest:tt)*) => {
        tuples!(@one $type $name $($rest)*);
        tuples!($($rest)*);
    };
}

tuples!(A a B b C c D d E e F f G g H h);
