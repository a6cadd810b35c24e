//! What the timer's thread shares with those who set timeouts.
//!
//! Each shard records by when the thread will visit it. A deadline no earlier than that is set
//! under the shard's lock alone, and removing one never changes the plan.
//!
//! The loom models include this file, so its locks come from its parent.

use core::task::Waker;
use core::time::Duration;
use std::sync::{PoisonError, TryLockError};

use crossbeam_utils::CachePadded;

use super::wheel::{Key, NEVER, Next, Tick, Wheel};
use super::{Condvar, Mutex, MutexGuard, SHARDS};

pub(super) struct Schedule {
    shards: [CachePadded<Mutex<Shard>>; SHARDS],
    /// When the thread next goes round the shards.
    next_round: Mutex<Tick>,
    brought_forward: Condvar,
}

struct Shard {
    wheel: Wheel,
    /// No deadline in the wheel is earlier.
    visit_by: Tick,
    /// The deadline that was set last, even if it has been removed.
    last_set: Tick,
}

pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Schedule {
    pub(super) fn new() -> Self {
        let shard = || Shard {
            wheel: Wheel::new(),
            visit_by: NEVER,
            last_set: 0,
        };
        Self {
            shards: core::array::from_fn(|_| CachePadded::new(Mutex::new(shard()))),
            next_round: Mutex::new(NEVER),
            brought_forward: Condvar::new(),
        }
    }

    pub(super) fn insert(&self, shard: usize, now: Tick, deadline: Tick, waker: Waker) -> Key {
        let mut shard = lock(&self.shards[shard]);
        let key = shard.wheel.insert(now, deadline, waker);
        shard.last_set = deadline;
        if deadline < shard.visit_by {
            // Half-way, so that a run of ever earlier deadlines does not wake the thread for each.
            let visit_by = deadline - (deadline - now) / 2;
            shard.visit_by = visit_by;
            drop(shard);
            self.bring_forward(visit_by);
        }
        key
    }

    pub(super) fn remove(&self, shard: usize, key: Key) -> Option<Waker> {
        lock(&self.shards[shard]).wheel.remove(key)
    }

    /// Like `remove`, but leaves the waker if the shard is locked.
    #[cold]
    pub(super) fn try_remove(&self, shard: usize, key: Key) -> Option<Waker> {
        match self.shards[shard].try_lock() {
            Ok(mut shard) => shard.wheel.remove(key),
            Err(TryLockError::Poisoned(shard)) => shard.into_inner().wheel.remove(key),
            Err(TryLockError::WouldBlock) => None,
        }
    }

    pub(super) fn will_wake(&self, shard: usize, key: Key, waker: &Waker) -> bool {
        lock(&self.shards[shard]).wheel.will_wake(key, waker)
    }

    #[cold]
    fn bring_forward(&self, to: Tick) {
        let mut next_round = lock(&self.next_round);
        if to < *next_round {
            *next_round = to;
            drop(next_round);
            self.brought_forward.notify_one();
        }
    }

    /// Sleeps until a round is due, and passes the wakers that are due then to `wake`.
    pub(super) fn round(&self, clock: impl Fn() -> Tick, mut wake: impl FnMut(Waker)) {
        let now = self.sleep(clock);
        let visits = self.shards.iter().map(|shard| visit(shard, now, &mut wake));
        let earliest = visits.fold(NEVER, Tick::min);
        // A shard may have asked for an earlier round since its visit.
        let mut next_round = lock(&self.next_round);
        *next_round = earliest.min(*next_round);
    }

    /// Returns the time at which it ended.
    fn sleep(&self, clock: impl Fn() -> Tick) -> Tick {
        // Some systems cannot sleep for centuries.
        const LONGEST: Duration = Duration::from_secs(24 * 3600);
        let mut next_round = lock(&self.next_round);
        loop {
            let now = clock();
            if *next_round <= now {
                *next_round = NEVER;
                return now;
            }
            let left = Duration::from_nanos(*next_round - now).min(LONGEST);
            let woken = self.brought_forward.wait_timeout(next_round, left);
            next_round = woken.unwrap_or_else(PoisonError::into_inner).0;
        }
    }
}

/// Wakes those who are due, each outside the lock, and returns when to come again.
fn visit(shard: &Mutex<Shard>, now: Tick, wake: &mut impl FnMut(Waker)) -> Tick {
    loop {
        let mut shard = lock(shard);
        if now < shard.visit_by {
            return shard.visit_by;
        }
        match shard.wheel.next(now) {
            Next::Due(waker) => {
                drop(shard);
                wake(waker);
            }
            // The other shards, and those who wait for this lock, go first.
            Next::Sorting => return now,
            // The next timeout is likely to be as long as the last, and then need not wake the thread.
            Next::Later(at) if now < shard.last_set => shard.visit_by = at.min(shard.last_set),
            Next::Later(at) => shard.visit_by = at,
        }
    }
}

/// What the timer's tests need to see and to hold.
#[cfg(all(test, not(loom)))]
mod probes {
    use super::*;

    impl Schedule {
        pub(crate) fn next_round(&self) -> Tick {
            *lock(&self.next_round)
        }

        /// Takes the lock that all threads share.
        pub(crate) fn hold_plan(&self) -> impl Sized {
            lock(&self.next_round)
        }

        pub(crate) fn hold_shard(&self, shard: usize) -> impl Sized {
            lock(&self.shards[shard])
        }
    }
}
