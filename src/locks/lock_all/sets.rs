//! The tuples, arrays and slices of mutexes that can be locked together.

use alloc::vec::Vec;
use core::pin::Pin;
use core::task::{Poll, Waker};
use core::{array, ptr};

use crate::locks::mutex::{GenericMutex, Lock, MutexGuard};
use crate::locks::policy::{MutexOf, Policy};
use crate::queue::Host;
use crate::wait::{Step, Wait};

/// What [`lock_all`](super::lock_all) takes: a tuple, array or slice of references to mutexes. The
/// trait is sealed.
#[expect(private_bounds, reason = "the private supertrait is the seal")]
pub trait MutexSet: Gather {
    /// The guards: a tuple, an array or a `Vec`.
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
    Step(Option<&'a Waker>),
    GiveUp,
    TakePlace(&'a Waker),
}

pin_project_lite::pin_project! {
    /// Mutexes of one type, with room for their guards and the wait for one of them.
    pub(crate) struct Run<'a, T: ?Sized, P: Policy, S> {
        #[pin]
        lock: Option<Lock<'a, T, P>>,
        slots: S,
    }
}

pub(crate) struct Slot<'a, T: ?Sized, P: Policy> {
    mutex: &'a GenericMutex<T, P>,
    guard: Option<MutexGuard<'a, T, P>>,
}

impl<'a, T: ?Sized, P: Policy> Slot<'a, T, P> {
    fn new(mutex: &'a GenericMutex<T, P>) -> Self {
        Self { mutex, guard: None }
    }

    fn take(&mut self) -> MutexGuard<'a, T, P> {
        self.guard.take().expect("every mutex has been locked")
    }
}

impl<'a, T: ?Sized, P: Policy, S: AsMut<[Slot<'a, T, P>]>> Run<'a, T, P, S> {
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
            this.lock.set(Some(slot.mutex.lock()));
        }
        slot.guard = this.lock.as_pin_mut().and_then(|lock| match call {
            Call::Step(waker) => match lock.step(waker) {
                Poll::Ready(guard) => Some(guard),
                Poll::Pending => None,
            },
            Call::GiveUp => lock.cancel().ok(),
            Call::TakePlace(waker) => {
                lock.take_place(waker);
                None
            }
        });
        slot.guard.is_some()
    }
}

/// The address of the lock's own state. That of its data could be shared, if the data has no size;
/// so could that of the whole, with a mutex inside it.
fn address<T: ?Sized, P: Policy>(mutex: &GenericMutex<T, P>) -> usize {
    ptr::from_ref::<MutexOf<P>>(mutex.protocol()).addr()
}

impl<'a, T: ?Sized, P: Policy, const N: usize> MutexSet for [&'a GenericMutex<T, P>; N] {
    type Guards = [MutexGuard<'a, T, P>; N];
}

impl<'a, T: ?Sized, P: Policy, const N: usize> Gather for [&'a GenericMutex<T, P>; N] {
    type Progress = Run<'a, T, P, [Slot<'a, T, P>; N]>;
    type Order = [(usize, usize); N];

    fn begin(self) -> (Self::Progress, Self::Order) {
        let order = array::from_fn(|position| (address(self[position]), position));
        (Run::new(self.map(Slot::new)), order)
    }

    fn advance(progress: Pin<&mut Self::Progress>, position: usize, call: Call<'_>) -> bool {
        progress.advance(position, call)
    }

    fn guards(progress: Pin<&mut Self::Progress>) -> <Self as MutexSet>::Guards {
        progress.project().slots.each_mut().map(Slot::take)
    }
}

impl<'a, T: ?Sized, P: Policy> MutexSet for &[&'a GenericMutex<T, P>] {
    type Guards = Vec<MutexGuard<'a, T, P>>;
}

impl<'a, T: ?Sized, P: Policy> Gather for &[&'a GenericMutex<T, P>] {
    type Progress = Run<'a, T, P, Vec<Slot<'a, T, P>>>;
    type Order = Vec<(usize, usize)>;

    fn begin(self) -> (Self::Progress, Self::Order) {
        let mutexes = || self.iter().copied();
        let order = mutexes().map(address).zip(0..).collect();
        (Run::new(mutexes().map(Slot::new).collect()), order)
    }

    fn advance(progress: Pin<&mut Self::Progress>, position: usize, call: Call<'_>) -> bool {
        progress.advance(position, call)
    }

    fn guards(progress: Pin<&mut Self::Progress>) -> <Self as MutexSet>::Guards {
        let slots = progress.project().slots;
        slots.iter_mut().map(Slot::take).collect()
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
    ($a:lifetime $T:ident $P:ident $($rest:tt)*) => {
        Chain<Run<$a, $T, $P, [Slot<$a, $T, $P>; 1]>, chain!($($rest)*)>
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
    ($(($name:ident $a:lifetime $T:ident $P:ident))+) => {
        impl<$($a,)+ $($T: ?Sized, $P: Policy),+> MutexSet for ($(&$a GenericMutex<$T, $P>,)+) {
            type Guards = ($(MutexGuard<$a, $T, $P>,)+);
        }

        impl<$($a,)+ $($T: ?Sized, $P: Policy),+> Gather for ($(&$a GenericMutex<$T, $P>,)+) {
            type Progress = chain!($($a $T $P)+);
            type Order = [(usize, usize); [$(stringify!($name)),+].len()];

            fn begin(self) -> (Self::Progress, Self::Order) {
                let ($($name,)+) = self;
                let addresses = [$(address($name)),+];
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

        impl_tuples!(@shorter $(($name $a $T $P))+);
    };
    (@shorter $first:tt $($rest:tt)*) => { impl_tuples!($($rest)*); };
}

impl_tuples! {
    (l 'l L LP) (k 'k K KP) (j 'j J JP) (i 'i I IP) (h 'h H HP) (g 'g G GP)
    (f 'f F FP) (e 'e E EP) (d 'd D DP) (c 'c C CP) (b 'b B BP) (a 'a A AP)
}
