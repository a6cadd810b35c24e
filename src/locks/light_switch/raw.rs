//! The group behind a light switch, and those who wait to join it.
//!
//! One entrant, the *leader*, waits for the semaphore. The others, its *followers*, wait in this
//! queue. All state is under the queue's lock, so there are no atomic orderings to get right.
//!
//! | `members` | `has_leader` | State | A newcomer |
//! |---|---|---|---|
//! | 0 | no | empty: no permit, no followers | takes a permit, or else becomes the leader |
//! | 0 | yes | waiting for the permit | becomes a follower |
//! | more | no | open: holds one permit, no followers | is a member at once |
//!
//! The signal in an entrant's node says what a cancellation has to undo: `Retry` means that the
//! entrant leads, and `Granted` that it is a member. `All` reports that the semaphore has closed.

use core::task::Waker;

use super::source::{SemaphoreRef, Source};
use crate::locks::semaphore::TryAcquireError;
use crate::queue::{
    Attempt, HasProtocol, Lane, Locked, Pick, Place, Protocol, Queue, Signal, Status, Succession,
    queue_in,
};
use crate::sys::const_fn;

const FOLLOWERS: usize = 0;

/// Leaves room in the count for however many followers fit in memory.
pub(super) const MAX_MEMBERS: usize = usize::MAX / 2;

pub(super) struct RawSwitch<S: SemaphoreRef> {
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

/// Whether an entrant got in, or `None` if the group is full. That calls for a panic, which has to
/// wait until the queue is unlocked because a panic hook is foreign code.
type Admission = Option<Result<(), TryAcquireError>>;

const FULL: &str = "a light switch cannot have more than MAX_MEMBERS members";

impl<S: SemaphoreRef> RawSwitch<S> {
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
        self.queue.lock(|queue| queue.state.members)
    }

    /// Trying the semaphore under the lock keeps two entrants from taking a permit each. An entrant
    /// that can wait does not barge past a starved waiter's claim: it waits as the leader instead.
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
            MAX_MEMBERS.. => return None,
            _ => Ok(()),
        };
        group.members += usize::from(result.is_ok());
        Some(result)
    }

    #[inline]
    pub(super) fn try_enter(&self, attempt: Attempt<'_>) -> Result<(), TryAcquireError> {
        let admission = self.queue.lock(|queue| self.admit(queue.state, attempt));
        admission.expect(FULL)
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
            let waits = admission == Some(Err(TryAcquireError::NoPermits));
            let leads = waits && !core::mem::replace(&mut locked.state.has_leader, true);
            if waits && !leads {
                locked.join(FOLLOWERS);
            }
            (admission, leads)
        });
        // The leader waits in the semaphore's queue, so its node here only records that it leads.
        if leads {
            place.set_signal(Signal::Retry);
            place.drop_waker();
        }
        admission.expect(FULL)
    }

    /// The leader has a permit: it and all its followers are members.
    pub(super) fn open(&self, leader: &mut Place<'_, Self>) {
        // First, so that the leader's drop leaves the group if a follower's waker panics.
        leader.set_signal(Signal::Granted);
        self.queue.lock(|queue| {
            queue.state.members = 1 + queue.wake_all(FOLLOWERS, Signal::Granted);
            queue.state.has_leader = false;
        });
    }

    #[inline]
    pub(super) fn leave(&self) {
        let was_last = self.queue.lock(|queue| {
            queue.state.members -= 1;
            queue.state.members == 0
        });
        // The release may run wakers, so it comes after the unlock.
        if was_last {
            self.semaphore.give_back();
        }
    }

    /// Makes a follower the leader, in place of a leader that was cancelled or has seen the close.
    fn resign(&self, queue: &mut Locked<'_, Self>, has_led: bool) {
        if self.semaphore.has_closed() {
            queue.wake_all(FOLLOWERS, Signal::All);
        }
        // `Succession` chooses who takes over abandoned work. A leader that never began to wait
        // for the permit has abandoned none.
        let heir = if has_led {
            queue.state.succession.abandon()
        } else {
            Pick::Oldest
        };
        queue.state.has_leader = heir.wake(queue, FOLLOWERS, Signal::Retry);
    }
}

impl<S: SemaphoreRef> Protocol for RawSwitch<S> {
    type State = Group;
    /// Whether the entrant has begun to wait for the permit.
    type Payload = bool;
    type Lanes = [Lane; 1];

    queue_in!(queue);

    fn abandon(&self, place: &mut Place<'_, Self>) {
        match place.leave() {
            Status::Woken(Signal::Granted) => self.leave(),
            Status::Woken(Signal::Retry) => {
                let has_led = *place.payload();
                self.queue.lock(|queue| self.resign(queue, has_led));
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
        let raw = RawSwitch::new(&semaphore);
        raw.queue.lock(|queue| queue.state.members = MAX_MEMBERS);
        let _ = raw.try_enter(Attempt::LastTry);
    }
}
