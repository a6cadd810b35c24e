//! The three ways of holding the lock, as the guards know them.

use core::task::{Poll, Waker};

use super::word::Kind;
use super::{RawRwLock, Ticket};
use crate::diagnostics::Need;
use crate::locks::access::{Access, Exclusive, Take};
use crate::queue::{Attempt, Place};

/// The access of the kind with this index. A greater index is a stronger access.
pub(crate) struct Mode<const KIND: usize>;

pub(crate) type Read = Mode<{ Kind::Read as usize }>;
pub(crate) type Upgradable = Mode<{ Kind::Upgradable as usize }>;
pub(crate) type Write = Mode<{ Kind::Write as usize }>;

impl<const KIND: usize> Mode<KIND> {
    pub(crate) const KIND: Kind = [Kind::Read, Kind::Upgradable, Kind::Write][KIND];
}

impl<const KIND: usize> Take for Mode<KIND> {
    type Raw = RawRwLock;
    type Output = ();

    #[inline]
    fn take_free(raw: &RawRwLock, _: &Ticket) -> Option<()> {
        raw.take_free(Self::KIND).then_some(())
    }

    fn step(raw: &RawRwLock, place: &mut Place<'_, RawRwLock>, attempt: Attempt<'_>) -> Poll<()> {
        if raw.step_slow(Self::KIND, place, attempt.waker()) {
            Poll::Ready(())
        } else {
            Poll::Pending
        }
    }

    fn take_place(raw: &RawRwLock, place: &mut Place<'_, RawRwLock>, waker: &Waker) {
        raw.take_place(Self::KIND, place, waker);
    }
}

// SAFETY: a share enters the word only where `Kind::added_to` allows it or the word is empty, with
// `Acquire`, and leaves it with `Release`. A grant reaches its waiter through the node.
unsafe impl<const KIND: usize> Access for Mode<KIND> {
    const PAYLOAD: Ticket = Ticket::new(Self::KIND);
    const NEED: Need = Self::KIND.need();

    #[inline]
    fn try_acquire(raw: &RawRwLock) -> bool {
        raw.try_take(Self::KIND)
    }

    #[inline]
    fn release(raw: &RawRwLock) {
        match Self::KIND {
            Kind::Read => raw.release_read(),
            kind => raw.give_back(kind.share(), 0),
        }
    }
}

// SAFETY: `WRITER` enters only a word with no other holder, and then keeps all others out.
unsafe impl Exclusive for Write {}
