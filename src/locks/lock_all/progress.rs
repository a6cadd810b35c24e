//! The mutexes of a [`LockAll`](super::LockAll), and what it keeps for them: the guards so far, and
//! a wait.

use alloc::sync::Arc;
use core::pin::Pin;
use core::ptr;
use core::task::{Poll, Waker};

use crate::locks::mutex::{GenericMutex, Lock, LockOwned, MutexGuard, OwnedMutexGuard};
use crate::locks::policy::{MutexOf, Policy};
use crate::queue::{Attempt, HasProtocol};
use crate::wait::{Step, Wait};

/// A `&` or an `Arc` of a mutex. It is not exported, which seals it.
// With `&Arc` as a third, `lock_all((arc.borrow(),))` would be ambiguous.
pub trait Member: Clone {
    type Guard;
    type Lock: Wait<Output = Self::Guard, Unspent = ()>;

    fn wait(&self) -> Self::Lock;

    /// The address of the lock's own state. That of its data could be shared, if the data has no
    /// size; so could that of the whole, with a mutex inside it.
    fn address(&self) -> usize;
}

impl<'a, T: ?Sized, P: Policy> Member for &'a GenericMutex<T, P> {
    type Guard = MutexGuard<'a, T, P>;
    type Lock = Lock<'a, T, P>;

    #[cfg_attr(feature = "diagnostics", track_caller)]
    fn wait(&self) -> Self::Lock {
        self.lock()
    }

    fn address(&self) -> usize {
        ptr::from_ref::<MutexOf<P>>(self.protocol()).addr()
    }
}

impl<T: ?Sized, P: Policy> Member for Arc<GenericMutex<T, P>> {
    type Guard = OwnedMutexGuard<T, P>;
    type Lock = LockOwned<T, P>;

    #[cfg_attr(feature = "diagnostics", track_caller)]
    fn wait(&self) -> Self::Lock {
        self.clone().lock_owned()
    }

    fn address(&self) -> usize {
        Member::address(&&**self)
    }
}

/// The method of [`Step`] that is passed on to a mutex's wait.
#[derive(Clone, Copy)]
pub(crate) enum Call<'a> {
    Step(Attempt<'a>),
    TakePlace(&'a Waker),
}

pub(crate) trait Progress {
    /// Tries for the mutex at `position`, and says whether that mutex is now held.
    fn advance(self: Pin<&mut Self>, position: usize, call: Call<'_>) -> bool;
}

/// A mutex, and its guard once it is locked.
pub(crate) struct Slot<M: Member> {
    mutex: M,
    guard: Option<M::Guard>,
}

impl<M: Member> Slot<M> {
    pub(super) fn new(mutex: M) -> Self {
        Self { mutex, guard: None }
    }

    pub(super) fn take_guard(&mut self) -> M::Guard {
        self.guard.take().expect("every mutex has been locked")
    }
}

pin_project_lite::pin_project! {
    /// Mutexes of one type. They are locked one at a time, so they share the room for one wait.
    pub(crate) struct List<M: Member, S> {
        #[pin]
        lock: Option<M::Lock>,
        slots: S,
    }
}

impl<M: Member, S> List<M, S> {
    pub(super) fn new(slots: S) -> Self {
        Self { lock: None, slots }
    }

    pub(super) fn slots(self: Pin<&mut Self>) -> &mut S {
        self.project().slots
    }
}

impl<M: Member, S: AsMut<[Slot<M>]>> Progress for List<M, S> {
    fn advance(self: Pin<&mut Self>, position: usize, call: Call<'_>) -> bool {
        // A wait that is done was that of the previous mutex.
        let needs_wait = self.lock.as_ref().is_none_or(Step::is_done);
        let mut this = self.project();
        let slot = &mut this.slots.as_mut()[position];
        if needs_wait {
            this.lock.set(Some(slot.mutex.wait()));
        }
        let lock = this.lock.as_pin_mut().expect("the wait has been set");
        match call {
            Call::Step(attempt) => {
                if let Poll::Ready(guard) = lock.step(attempt) {
                    slot.guard = Some(guard);
                }
            }
            Call::TakePlace(waker) => lock.take_place(waker),
        }
        slot.guard.is_some()
    }
}

pin_project_lite::pin_project! {
    /// The mutexes of a tuple: the first, and a chain of the rest that ends in `()`. Unlike a tuple,
    /// a chain can be projected through a pin in safe code.
    pub(crate) struct Chain<M: Member, R> {
        #[pin]
        first: List<M, [Slot<M>; 1]>,
        #[pin]
        rest: R,
    }
}

impl<M: Member, R> Chain<M, R> {
    pub(super) fn new(mutex: M, rest: R) -> Self {
        let first = List::new([Slot::new(mutex)]);
        Self { first, rest }
    }

    /// Takes the first guard out, and returns it with the rest of the chain.
    pub(super) fn take_guard(self: Pin<&mut Self>) -> (M::Guard, Pin<&mut R>) {
        let this = self.project();
        (this.first.slots()[0].take_guard(), this.rest)
    }
}

impl<M: Member, R: Progress> Progress for Chain<M, R> {
    fn advance(self: Pin<&mut Self>, position: usize, call: Call<'_>) -> bool {
        match position {
            0 => self.project().first.advance(0, call),
            _ => self.project().rest.advance(position - 1, call),
        }
    }
}

impl Progress for () {
    fn advance(self: Pin<&mut Self>, _: usize, _: Call<'_>) -> bool {
        unreachable!("positions are within the tuple")
    }
}
