//! The group behind a light switch, and those who wait to join it.
//!
//! One entrant, the *leader*, waits for the semaphore; the others wait here for the leader. A node's
//! signal says what its future has to undo: `Retry` that it leads, `Granted` that it is a member.

use core::task::Waker;

use super::source::{SemaphoreRef, Source};
use crate::locks::semaphore::TryAcquireError;
use crate::queue::{
    Attempt, HasProtocol, Heir, Lane, Locked, Place, Protocol, Queue, Signal, Status, Succession,
};
use crate::sys::const_fn;

const FOLLOWERS: usize = 0;

/// Leaves room in the count for however many followers fit in memory.
pub(super) const MAX_MEMBERS: usize = usize::MAX / 2;

pub(super) struct Room<S: SemaphoreRef> {
    pub(super) semaphore: S,
    queue: Queue<Self>,
}

pub(super) struct Group {
    /// The group holds a permit exactly when this is not zero.
    members: usize,
    /// Only while there are no members.
    has_leader: bool,
    /// A new leader starts at the back of the semaphore's queue, so it needs time to spare.
    succession: Succession,
}

enum Admission {
    Admitted,
    Refused(TryAcquireError),
    Full,
}

impl Admission {
    /// Panics, so it runs after the lock is released.
    #[inline]
    fn check(self) -> Result<(), TryAcquireError> {
        match self {
            Self::Admitted => Ok(()),
            Self::Refused(error) => Err(error),
            Self::Full => panic!("a light switch cannot have more than MAX_MEMBERS members"),
        }
    }
}

impl<S: SemaphoreRef> Room<S> {
    const_fn! {
        pub(super) const fn new(semaphore: S) -> Self {
            let queue = Queue::new(Group {
                members: 0,
                has_leader: false,
                succession: Succession::new(),
            });
            Self { semaphore, queue }
        }
    }

    pub(super) fn members(&self) -> usize {
        self.queue.lock(|room| room.state.members)
    }

    /// Trying the semaphore under the lock keeps two entrants from taking a permit each. An entrant
    /// that can wait leaves a permit that is claimed, and so comes to wait for it as the leader.
    #[inline]
    fn admit(&self, group: &mut Group, attempt: Attempt<'_>) -> Admission {
        let semaphore = &*self.semaphore;
        semaphore.protocol().identity().has_unseen_sources();
        let result = match group.members {
            _ if semaphore.has_closed() => Err(TryAcquireError::Closed),
            0 if group.has_leader => Err(TryAcquireError::NoPermits),
            0 if attempt.is_last() => semaphore.try_take(),
            0 => (semaphore.take_without_queueing(attempt).then_some(()))
                .ok_or(TryAcquireError::NoPermits),
            MAX_MEMBERS.. => return Admission::Full,
            _ => Ok(()),
        };
        group.members += usize::from(result.is_ok());
        result.map_or_else(Admission::Refused, |()| Admission::Admitted)
    }

    #[inline]
    pub(super) fn try_enter(&self, attempt: Attempt<'_>) -> Result<(), TryAcquireError> {
        self.queue
            .lock(|room| self.admit(room.state, attempt))
            .check()
    }

    /// Enters, or on `NoPermits` has become the leader or a follower.
    #[cold]
    pub(super) fn enter_or_join(
        &self,
        place: &mut Place<'_, Self>,
        waker: &Waker,
    ) -> Result<(), TryAcquireError> {
        let (admission, leads) = place.lock_to_join(waker, |locked| {
            let admission = self.admit(locked.state, Attempt::Poll(waker));
            let waits = matches!(admission, Admission::Refused(TryAcquireError::NoPermits));
            let leads = waits && !core::mem::replace(&mut locked.state.has_leader, true);
            if waits && !leads {
                locked.join(FOLLOWERS);
            }
            (admission, leads)
        });
        if leads {
            place.set_signal(Signal::Retry);
            place.drop_waker();
        }
        admission.check()
    }

    /// The leader has a permit: it and all its followers are members.
    pub(super) fn open(&self, leader: &mut Place<'_, Self>) {
        // First, so that the leader's drop leaves the group if a follower's waker panics.
        leader.set_signal(Signal::Granted);
        self.queue.lock(|room| {
            room.state.members = 1 + room.wake_all(FOLLOWERS, Signal::Granted);
            room.state.has_leader = false;
        });
    }

    #[inline]
    pub(super) fn leave(&self) {
        let was_last = self.queue.lock(|room| {
            room.state.members -= 1;
            room.state.members == 0
        });
        if was_last {
            self.semaphore.give_back();
        }
    }

    fn resign(&self, room: &mut Locked<'_, Self>, has_led: bool) {
        if self.semaphore.has_closed() {
            room.wake_all(FOLLOWERS, Signal::All);
        }
        let heir = if has_led {
            room.state.succession.abandon()
        } else {
            Heir::Oldest
        };
        room.state.has_leader = heir.wake(room, FOLLOWERS, Signal::Retry);
    }
}

impl<S: SemaphoreRef> Protocol for Room<S> {
    type State = Group;
    /// Whether the entrant has begun to wait for the permit.
    type Payload = bool;
    type Lanes = [Lane; 1];

    #[inline]
    fn queue(&self) -> &Queue<Self> {
        &self.queue
    }

    fn abandon(&self, place: &mut Place<'_, Self>) {
        match place.leave() {
            Status::Woken(Signal::Granted) => self.leave(),
            Status::Woken(Signal::Retry) => {
                let has_led = *place.payload();
                self.queue.lock(|room| self.resign(room, has_led));
            }
            _ => {}
        }
    }
}

#[cfg(all(test, not(wakeline_loom)))]
mod tests {
    use super::*;

    #[test]
    #[should_panic(expected = "MAX_MEMBERS")]
    fn a_full_group_refuses_one_more() {
        let semaphore = crate::Semaphore::new(1);
        let room = Room::new(&semaphore);
        room.queue.lock(|room| room.state.members = MAX_MEMBERS);
        let _ = room.try_enter(Attempt::LastTry);
    }
}
