//! The tuples, arrays and lists of mutexes that can be locked together.

use alloc::vec::Vec;
use core::array;
use core::pin::Pin;
use core::task::{Poll, Waker};

use super::member::Member;
use crate::queue::Attempt;
use crate::wait::Step;

/// What [`lock_all`](super::lock_all) takes: a tuple, array, slice or `Vec` of mutexes, each behind
/// a `&` or an `Arc`. The trait is sealed.
#[expect(private_bounds, reason = "the private supertrait is the seal")]
pub trait MutexSet: Gather {
    /// The guards: a tuple, an array or a `Vec`. That of an `Arc` is an owned one.
    type Guards;
}

pub(crate) trait Gather {
    /// The waits and the guards so far.
    type Progress;
    /// The address and the position of each mutex.
    type Order: AsMut<[(usize, usize)]>;

    fn begin(self) -> (Self::Progress, Self::Order);

    /// Tries for the mutex at `position`, and says whether it is now held.
    fn advance(progress: Pin<&mut Self::Progress>, position: usize, call: Call<'_>) -> bool;

    /// Takes the guards out, once all are there.
    fn guards(progress: Pin<&mut Self::Progress>) -> <Self as MutexSet>::Guards
    where
        Self: MutexSet;
}

/// The method of [`Step`] that is passed on to each mutex's wait.
#[derive(Clone, Copy)]
pub(crate) enum Call<'a> {
    Step(Attempt<'a>),
    TakePlace(&'a Waker),
}

pin_project_lite::pin_project! {
    /// Mutexes of one type, with room for their guards and the wait for one of them.
    pub(crate) struct Run<M: Member, S> {
        #[pin]
        lock: Option<M::Lock>,
        slots: S,
    }
}

pub(crate) struct Slot<M: Member> {
    mutex: M,
    guard: Option<M::Guard>,
}

impl<M: Member> Slot<M> {
    fn new(mutex: M) -> Self {
        Self { mutex, guard: None }
    }

    fn take(&mut self) -> M::Guard {
        self.guard.take().expect("every mutex has been locked")
    }
}

impl<M: Member, S: AsMut<[Slot<M>]>> Run<M, S> {
    fn new(slots: S) -> Self {
        Self { lock: None, slots }
    }

    fn advance(self: Pin<&mut Self>, position: usize, call: Call<'_>) -> bool {
        let mut this = self.project();
        let slot = &mut this.slots.as_mut()[position];
        if this
            .lock
            .as_ref()
            .get_ref()
            .as_ref()
            .is_none_or(Step::is_done)
        {
            this.lock.set(Some(slot.mutex.wait()));
        }
        slot.guard = this.lock.as_pin_mut().and_then(|lock| match call {
            Call::Step(attempt) => match lock.step(attempt) {
                Poll::Ready(guard) => Some(guard),
                Poll::Pending => None,
            },
            Call::TakePlace(waker) => {
                lock.take_place(waker);
                None
            }
        });
        slot.guard.is_some()
    }
}

impl<M: Member, const N: usize> MutexSet for [M; N] {
    type Guards = [M::Guard; N];
}

impl<M: Member, const N: usize> Gather for [M; N] {
    type Progress = Run<M, [Slot<M>; N]>;
    type Order = [(usize, usize); N];

    fn begin(self) -> (Self::Progress, Self::Order) {
        let order = array::from_fn(|position| (self[position].address(), position));
        (Run::new(self.map(Slot::new)), order)
    }

    fn advance(progress: Pin<&mut Self::Progress>, position: usize, call: Call<'_>) -> bool {
        progress.advance(position, call)
    }

    fn guards(progress: Pin<&mut Self::Progress>) -> <Self as MutexSet>::Guards {
        progress.project().slots.each_mut().map(Slot::take)
    }
}

impl<M: Member> MutexSet for Vec<M> {
    type Guards = Vec<M::Guard>;
}

impl<M: Member> Gather for Vec<M> {
    type Progress = Run<M, Vec<Slot<M>>>;
    type Order = Vec<(usize, usize)>;

    fn begin(self) -> (Self::Progress, Self::Order) {
        let order = self.iter().map(M::address).zip(0..).collect();
        (Run::new(self.into_iter().map(Slot::new).collect()), order)
    }

    fn advance(progress: Pin<&mut Self::Progress>, position: usize, call: Call<'_>) -> bool {
        progress.advance(position, call)
    }

    fn guards(progress: Pin<&mut Self::Progress>) -> <Self as MutexSet>::Guards {
        progress
            .project()
            .slots
            .iter_mut()
            .map(Slot::take)
            .collect()
    }
}

// The only set behind a `&`. With one for `&Vec`, `lock_all(list.as_ref())` would be ambiguous.
impl<M: Member> MutexSet for &[M] {
    type Guards = Vec<M::Guard>;
}

impl<M: Member> Gather for &[M] {
    type Progress = Run<M, Vec<Slot<M>>>;
    type Order = Vec<(usize, usize)>;

    fn begin(self) -> (Self::Progress, Self::Order) {
        let order = self.iter().map(M::address).zip(0..).collect();
        (
            Run::new(self.iter().cloned().map(Slot::new).collect()),
            order,
        )
    }

    fn advance(progress: Pin<&mut Self::Progress>, position: usize, call: Call<'_>) -> bool {
        progress.advance(position, call)
    }

    fn guards(progress: Pin<&mut Self::Progress>) -> <Self as MutexSet>::Guards {
        Vec::<M>::guards(progress)
    }
}

pin_project_lite::pin_project! {
    /// A list of unlike things that, unlike a tuple, can be projected through a pin in safe code.
    pub(crate) struct Chain<H, R> {
        #[pin]
        head: H,
        #[pin]
        rest: R,
    }
}

/// The progress of a tuple: a [`Run`] of one for each of its mutexes.
macro_rules! chain {
    () => { () };
    ($M:ident $($rest:tt)*) => {
        Chain<Run<$M, [Slot<$M>; 1]>, chain!($($rest)*)>
    };
}

macro_rules! new_chain {
    () => { () };
    ($mutex:ident $($rest:ident)*) => {
        Chain { head: Run::new([Slot::new($mutex)]), rest: new_chain!($($rest)*) }
    };
}

/// Implements the traits for the tuple of all its arguments, and for each shorter one.
macro_rules! impl_tuples {
    () => {};
    ($(($name:ident $M:ident))+) => {
        impl<$($M: Member),+> MutexSet for ($($M,)+) {
            type Guards = ($($M::Guard,)+);
        }

        impl<$($M: Member),+> Gather for ($($M,)+) {
            type Progress = chain!($($M)+);
            type Order = [(usize, usize); [$(stringify!($name)),+].len()];

            fn begin(self) -> (Self::Progress, Self::Order) {
                let ($($name,)+) = self;
                let addresses = [$($name.address()),+];
                let order = array::from_fn(|position| (addresses[position], position));
                (new_chain!($($name)+), order)
            }

            fn advance(chain: Pin<&mut Self::Progress>, at: usize, call: Call<'_>) -> bool {
                $(let link = chain.project(); let ($name, chain) = (link.head, link.rest);)+
                let (_end, mut positions) = (chain, 0..);
                $(if positions.next() == Some(at) { return $name.advance(0, call); })+
                unreachable!("positions are within the tuple")
            }

            fn guards(chain: Pin<&mut Self::Progress>) -> <Self as MutexSet>::Guards {
                $(let link = chain.project(); let ($name, chain) = (link.head, link.rest);)+
                let _end = chain;
                ($($name.project().slots[0].take(),)+)
            }
        }

        impl_tuples!(@shorter $(($name $M))+);
    };
    (@shorter $first:tt $($rest:tt)*) => { impl_tuples!($($rest)*); };
}

impl_tuples! { (l L) (k K) (j J) (i I) (h H) (g G) (f F) (e E) (d D) (c C) (b B) (a A) }
