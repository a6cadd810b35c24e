//! The tuples, arrays and lists of mutexes that can be locked together.

use alloc::vec::Vec;
use core::array;
use core::pin::Pin;

use super::progress::{Chain, List, Member, Progress, Slot};

/// What [`lock_all`](super::lock_all) takes: a tuple, array, slice or `Vec` of mutexes, each behind
/// a `&` or an `Arc`. The trait is sealed.
#[expect(private_bounds, reason = "the private supertrait is the seal")]
pub trait MutexSet: Gather {
    /// The guards: a tuple, an array or a `Vec`. That of an `Arc` is an owned one.
    type Guards;
}

/// How a [`MutexSet`] is taken apart into mutexes, and put together again from their guards.
pub(crate) trait Gather {
    type Progress: Progress;
    /// The address and the position of each mutex.
    type Order: AsMut<[(usize, usize)]>;

    fn begin(self) -> (Self::Progress, Self::Order);

    /// Takes the guards out, once every mutex is locked.
    fn guards(progress: Pin<&mut Self::Progress>) -> <Self as MutexSet>::Guards
    where
        Self: MutexSet;
}

impl<M: Member, const N: usize> MutexSet for [M; N] {
    type Guards = [M::Guard; N];
}

impl<M: Member, const N: usize> Gather for [M; N] {
    type Progress = List<M, [Slot<M>; N]>;
    type Order = [(usize, usize); N];

    fn begin(self) -> (Self::Progress, Self::Order) {
        let order = array::from_fn(|position| (self[position].address(), position));
        (List::new(self.map(Slot::new)), order)
    }

    fn guards(list: Pin<&mut Self::Progress>) -> <Self as MutexSet>::Guards {
        list.slots().each_mut().map(Slot::take_guard)
    }
}

impl<M: Member> MutexSet for Vec<M> {
    type Guards = Vec<M::Guard>;
}

impl<M: Member> Gather for Vec<M> {
    type Progress = List<M, Vec<Slot<M>>>;
    type Order = Vec<(usize, usize)>;

    fn begin(self) -> (Self::Progress, Self::Order) {
        let order = self.iter().map(M::address).zip(0..).collect();
        (List::new(self.into_iter().map(Slot::new).collect()), order)
    }

    fn guards(list: Pin<&mut Self::Progress>) -> <Self as MutexSet>::Guards {
        list.slots().iter_mut().map(Slot::take_guard).collect()
    }
}

// The only set behind a `&`. With one for `&Vec`, `lock_all(list.as_ref())` would be ambiguous.
impl<M: Member> MutexSet for &[M] {
    type Guards = Vec<M::Guard>;
}

impl<M: Member> Gather for &[M] {
    type Progress = List<M, Vec<Slot<M>>>;
    type Order = Vec<(usize, usize)>;

    // Going through `to_vec` would cost a further allocation.
    fn begin(self) -> (Self::Progress, Self::Order) {
        let order = self.iter().map(M::address).zip(0..).collect();
        let slots = self.iter().cloned().map(Slot::new).collect();
        (List::new(slots), order)
    }

    fn guards(list: Pin<&mut Self::Progress>) -> <Self as MutexSet>::Guards {
        Vec::<M>::guards(list)
    }
}

/// The type or the value of a [`Chain`] of these mutexes.
macro_rules! chain {
    ($_kind:tt) => { () };
    (type $M:ident $($rest:ident)*) => { Chain<$M, chain!(type $($rest)*)> };
    (new $mutex:ident $($rest:ident)*) => { Chain::new($mutex, chain!(new $($rest)*)) };
}

/// Implements the traits for the tuple of all its arguments, and for each shorter one.
macro_rules! impl_tuples {
    () => {};
    ($(($name:ident $M:ident))+) => {
        impl<$($M: Member),+> MutexSet for ($($M,)+) {
            type Guards = ($($M::Guard,)+);
        }

        impl<$($M: Member),+> Gather for ($($M,)+) {
            type Progress = chain!(type $($M)+);
            type Order = [(usize, usize); [$(stringify!($name)),+].len()];

            fn begin(self) -> (Self::Progress, Self::Order) {
                let ($($name,)+) = self;
                let addresses = [$($name.address()),+];
                let order = array::from_fn(|position| (addresses[position], position));
                (chain!(new $($name)+), order)
            }

            fn guards(_chain: Pin<&mut Self::Progress>) -> <Self as MutexSet>::Guards {
                $(let ($name, _chain) = _chain.take_guard();)+
                ($($name,)+)
            }
        }

        impl_tuples!(@shorter $(($name $M))+);
    };
    (@shorter $first:tt $($rest:tt)*) => { impl_tuples!($($rest)*); };
}

impl_tuples! { (l L) (k K) (j J) (i I) (h H) (g G) (f F) (e E) (d D) (c C) (b B) (a A) }
