//! What [`one_of`](super::one_of) takes as arms, and how that becomes a [`Tree`].

use super::tree::{Ending, Fork, Tree};
use crate::wait::{Expired, Wait};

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

/// Converts arms to a tree, and the tree's endings to an output `O` in the shape of the arms.
pub(crate) trait IntoTree<O> {
    type Tree: Tree;

    fn into_tree(self) -> Self::Tree;
    fn shape(ends: <Self::Tree as Tree>::Endings) -> O;
}

impl<W: Wait> Arms for W {
    type Output = Result<W::Output, Expired<W::Unspent>>;
}

impl<W: Wait> IntoTree<Result<W::Output, Expired<W::Unspent>>> for W {
    type Tree = W;

    #[inline(always)]
    fn into_tree(self) -> W {
        self
    }

    #[inline(always)]
    fn shape(end: Ending<W>) -> Result<W::Output, Expired<W::Unspent>> {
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
    fn shape(ends: <Self::Tree as Tree>::Endings) -> Option<A::Output> {
        ends.map(A::shape)
    }
}

/// Implements [`Arms`] for the tuple of the given types, and for each shorter tuple. The tree of
/// `(A, B)` is `Fork<A::Tree, Fork<B::Tree, ()>>`.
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
            fn shape(ends: <Self::Tree as Tree>::Endings) -> ($($type::Output,)*) {
                let tuples!(@pattern $($name)*) = ends;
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
