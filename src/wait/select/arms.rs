//! The arms of a select, as a tree that can be reached by index.

use core::pin::Pin;
use core::task::{Poll, Waker};

use crate::wait::{Effect, Expired, Selecting, Wait};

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
    note = "any other future becomes an arm through `wakeline::select::stop(future)`"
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
pub(crate) enum Attempt<'a> {
    Step(Option<&'a Waker>, Selecting<'a>),
    GiveUp,
}

pub(crate) trait Tree {
    type Output;
    const LEN: usize;

    /// Whether any arm's guard is true.
    fn has_arm(&self) -> bool;

    /// Whether an arm has ended in a panic, and so has nothing to give.
    fn has_lost_arm(&self) -> bool;

    /// Says whether the arm has completed.
    fn attempt(self: Pin<&mut Self>, index: usize, attempt: Attempt<'_>) -> bool;

    fn take_place(self: Pin<&mut Self>, waker: &Waker);

    /// Ends every arm that is still waiting, and says whether any arm has completed.
    fn withdraw(self: Pin<&mut Self>) -> bool;

    /// After `withdraw`.
    fn take_output(self: Pin<&mut Self>) -> Self::Output;
}

pin_project_lite::pin_project! {
    // The output waits here while the others end, as their wakers may panic.
    pub(crate) struct Leaf<W, R> {
        #[pin]
        wait: W,
        result: Option<R>,
    }
}

impl<W: Wait> Arms for W {
    type Output = Result<W::Output, Expired<W::Unspent>>;
}

impl<W: Wait> IntoTree<Result<W::Output, Expired<W::Unspent>>> for W {
    type Tree = Leaf<W, Result<W::Output, Expired<W::Unspent>>>;

    #[inline(always)]
    fn into_tree(self) -> Self::Tree {
        const {
            assert!(
                !matches!(W::EFFECT, Effect::Unpreventable),
                "this wait could take effect although another arm is chosen, so it cannot be an arm of \
                 a select; if that is acceptable, wrap it in `wakeline::select::stop`"
            );
        }
        Leaf {
            wait: self,
            result: None,
        }
    }

    #[inline(always)]
    fn shape(output: <Self::Tree as Tree>::Output) -> <Self::Tree as Tree>::Output {
        output
    }
}

impl<W: Wait<Output = O, Unspent = U>, O, U> Tree for Leaf<W, Result<O, Expired<U>>> {
    type Output = Result<O, Expired<U>>;
    const LEN: usize = 1;

    #[inline(always)]
    fn has_arm(&self) -> bool {
        true
    }

    fn has_lost_arm(&self) -> bool {
        self.result.is_none() && self.wait.is_done()
    }

    #[inline(always)]
    fn attempt(self: Pin<&mut Self>, _: usize, attempt: Attempt<'_>) -> bool {
        let this = self.project();
        match attempt {
            _ if this.result.is_some() => {}
            Attempt::GiveUp => *this.result = Some(this.wait.give_up()),
            Attempt::Step(waker, select) => match this.wait.step_as_arm(waker, select) {
                Poll::Ready(output) => *this.result = Some(Ok(output)),
                Poll::Pending => return false,
            },
        }
        matches!(this.result, Some(Ok(_)))
    }

    fn take_place(self: Pin<&mut Self>, waker: &Waker) {
        // One that a partner can complete must not queue without its ballot.
        if matches!(W::EFFECT, Effect::Own) && self.result.is_none() {
            self.project().wait.take_place(waker);
        }
    }

    #[inline(always)]
    fn withdraw(self: Pin<&mut Self>) -> bool {
        let this = self.project();
        (this.result.get_or_insert_with(|| this.wait.withdraw())).is_ok()
    }

    #[inline(always)]
    fn take_output(self: Pin<&mut Self>) -> Self::Output {
        self.project().result.take().expect("the arm has ended")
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
    const LEN: usize = T::LEN;

    #[inline(always)]
    fn has_arm(&self) -> bool {
        self.as_ref().is_some_and(T::has_arm)
    }

    fn has_lost_arm(&self) -> bool {
        self.as_ref().is_some_and(T::has_lost_arm)
    }

    #[inline(always)]
    fn attempt(self: Pin<&mut Self>, index: usize, attempt: Attempt<'_>) -> bool {
        (self.as_pin_mut()).is_some_and(|tree| tree.attempt(index, attempt))
    }

    fn take_place(self: Pin<&mut Self>, waker: &Waker) {
        if let Some(tree) = self.as_pin_mut() {
            tree.take_place(waker);
        }
    }

    #[inline(always)]
    fn withdraw(self: Pin<&mut Self>) -> bool {
        self.as_pin_mut().is_some_and(T::withdraw)
    }

    #[inline(always)]
    fn take_output(self: Pin<&mut Self>) -> Self::Output {
        self.as_pin_mut().map(T::take_output)
    }
}

pin_project_lite::pin_project! {
    pub(crate) struct Fork<L, R> {
        #[pin]
        left: L,
        #[pin]
        right: R,
    }
}

impl<L: Tree, R: Tree> Tree for Fork<L, R> {
    type Output = (L::Output, R::Output);
    const LEN: usize = L::LEN + R::LEN;

    #[inline(always)]
    fn has_arm(&self) -> bool {
        self.left.has_arm() || self.right.has_arm()
    }

    fn has_lost_arm(&self) -> bool {
        self.left.has_lost_arm() || self.right.has_lost_arm()
    }

    #[inline(always)]
    fn attempt(self: Pin<&mut Self>, index: usize, attempt: Attempt<'_>) -> bool {
        match index.checked_sub(L::LEN) {
            None => self.project().left.attempt(index, attempt),
            Some(index) => self.project().right.attempt(index, attempt),
        }
    }

    fn take_place(self: Pin<&mut Self>, waker: &Waker) {
        let this = self.project();
        this.left.take_place(waker);
        this.right.take_place(waker);
    }

    #[inline(always)]
    fn withdraw(self: Pin<&mut Self>) -> bool {
        let this = self.project();
        this.left.withdraw() | this.right.withdraw()
    }

    #[inline(always)]
    fn take_output(self: Pin<&mut Self>) -> Self::Output {
        let this = self.project();
        (this.left.take_output(), this.right.take_output())
    }
}

impl Tree for () {
    type Output = ();
    const LEN: usize = 0;

    fn has_arm(&self) -> bool {
        false
    }

    fn has_lost_arm(&self) -> bool {
        false
    }

    #[inline(always)]
    fn attempt(self: Pin<&mut Self>, _: usize, _: Attempt<'_>) -> bool {
        false
    }

    fn take_place(self: Pin<&mut Self>, _: &Waker) {}

    #[inline(always)]
    fn withdraw(self: Pin<&mut Self>) -> bool {
        false
    }

    #[inline(always)]
    fn take_output(self: Pin<&mut Self>) {}
}

/// Makes arms of the tuple of these, and of each shorter one.
macro_rules! tuples {
    (@type) => { () };
    (@type $first:ident $($rest:ident)*) => { Fork<$first::Tree, tuples!(@type $($rest)*)> };
    (@tree) => { () };
    (@tree $first:ident $($rest:ident)*) => {
        Fork { left: $first.into_tree(), right: tuples!(@tree $($rest)*) }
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
