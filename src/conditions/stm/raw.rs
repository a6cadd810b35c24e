//! One transactional variable, with its type erased.
//!
//! The value is an `Arc` under the queue's lock. `word` repeats the value's address, so that a run
//! can validate a read with one load:
//!
//! | `word` | Meaning |
//! |---|---|
//! | the address | the value is current |
//! | the address and `LOCKED` | a commit is about to replace the value, or to fail and unlock |
//!
//! # Invariants
//!
//! - Every write is a new allocation, and a run keeps what it read alive. So an equal address means
//!   that the variable has not been written since, and there is no version number to wrap.
//! - A commit locks every variable that it writes before it replaces any value, and runs no user
//!   code until it has unlocked them all. Readers wait for the unlock, so none sees half a commit.
//!
//! # Races
//!
//! A sleeper compares its read with the value and joins the queue in one critical section, and a
//! commit replaces the value and looks for sleepers in another. So the sleeper sees the new value,
//! or the commit sees the sleeper. The race between two commits is in [`Time::of_commit`].

use alloc::sync::Arc;
use core::any::Any;
use core::mem;
use core::task::Waker;

use super::clock::Time;
use super::contention::Priority;
use crate::queue::{Lane, Place, Protocol, Queue, Signal, Verdict, queue_in};
use crate::sys::atomic::AtomicUsize;
use crate::sys::atomic::Ordering::{Acquire, Relaxed, Release};
use crate::sys::section;

pub(super) type Value = Arc<dyn Any + Send + Sync>;

const LOCKED: usize = 1;
const SLEEPERS: usize = 0;

/// The value's address. It follows the `Arc`'s counts, so it is even and leaves room for `LOCKED`.
fn address(value: &Value) -> usize {
    Arc::as_ptr(value).addr()
}

pub(super) struct RawVar {
    /// The value's address, and the [`LOCKED`] bit, which is set only under the queue's lock.
    word: AtomicUsize,
    queue: Queue<Self>,
}

pub(super) struct State {
    value: Value,
    written_at: Time,
    /// How many commits have written the variable.
    writes: u64,
    /// The highest priority on the variable. One that has ended stays until the next replaces it.
    priority: Option<Arc<Priority>>,
}

impl State {
    /// Installs `priority`, unless the variable's own outranks it. The loser is left in `priority`,
    /// so that it is freed after the unlock.
    fn offer_priority(&mut self, priority: &mut Option<Arc<Priority>>) {
        let Some(new) = priority else { return };
        if !(self.priority.as_ref()).is_some_and(|old| old.outranks(Some(new.since))) {
            mem::swap(&mut self.priority, priority);
        }
    }
}

#[derive(Default)]
pub(super) struct Sleeper {
    /// The variable's count of writes when the sleeper joined.
    writes: u64,
    /// What the wake-up installs on the variable.
    pub(super) priority: Option<Arc<Priority>>,
}

impl Protocol for RawVar {
    type State = State;
    type Payload = Sleeper;
    type Lanes = [Lane; 1];

    queue_in!(queue);
}

/// Why a run cannot commit.
pub(super) enum Conflict {
    /// Something that it read has been written, or is about to be.
    Stale,
    /// A transaction with priority has read something that this run would write.
    Outranked(Arc<Priority>),
}

impl RawVar {
    pub(super) fn new(value: Value) -> Self {
        Self {
            word: AtomicUsize::new(address(&value)),
            queue: Queue::new(State {
                value,
                written_at: Time::of_creation(),
                writes: 0,
                priority: None,
            }),
        }
    }

    /// Runs `section` under the queue's lock, once no commit has the variable locked.
    #[inline]
    fn when_unlocked<R>(&self, mut section: impl FnMut(&mut State) -> R) -> R {
        let is_unlocked = || self.word.load(Acquire) & LOCKED == 0;
        loop {
            match (self.queue).lock_state(|state, _| is_unlocked().then(|| section(state))) {
                Some(result) => return result,
                // Wait outside the queue's lock, which the commit needs in order to finish.
                None => section::wait_for_end(&self.word, || is_unlocked().then_some(())),
            }
        }
    }

    /// Returns the value and the time of its commit, and leaves `priority` on the variable.
    #[inline]
    pub(super) fn read(&self, mut priority: Option<Arc<Priority>>) -> (Value, Time) {
        self.when_unlocked(|state| {
            state.offer_priority(&mut priority);
            (state.value.clone(), state.written_at)
        })
    }

    /// Whether `value` is current, and no commit is about to replace it.
    #[inline]
    pub(super) fn holds(&self, value: &Value) -> bool {
        self.word.load(Acquire) == address(value)
    }

    /// Locks the variable for a commit. `read` is the value that the run read, if any, and `since`
    /// is when its transaction was first delayed.
    #[inline]
    pub(super) fn lock(
        &self,
        read: Option<&Value>,
        since: Option<Time>,
        ignores_priority: bool,
    ) -> Result<(), Conflict> {
        self.when_unlocked(|state| {
            let current = address(&state.value);
            if read.is_some_and(|read| address(read) != current) {
                return Err(Conflict::Stale);
            }
            if let Some(priority) =
                (state.priority.iter()).find(|c| !ignores_priority && c.outranks(since))
            {
                return Err(Conflict::Outranked(priority.clone()));
            }
            self.word.store(current | LOCKED, Relaxed);
            Ok(())
        })
    }

    /// Unlocks the variable after a failed commit.
    pub(super) fn unlock(&self) {
        (self.word).store(self.word.load(Relaxed) & !LOCKED, Release);
        section::ended(&self.word);
    }

    /// Swaps `value` with the variable's, and unlocks. Returns whether there are sleepers to wake.
    #[inline]
    pub(super) fn commit(&self, value: &mut Value, now: Time) -> bool {
        let has_sleepers = self.queue.lock_state(|state, lanes| {
            mem::swap(&mut state.value, value);
            state.written_at = now;
            state.writes = state.writes.wrapping_add(1);
            self.word.store(address(&state.value), Release);
            !lanes[SLEEPERS].is_empty()
        });
        section::ended(&self.word);
        has_sleepers
    }

    /// Wakes the sleepers that have not seen the current value.
    pub(super) fn wake(&self) {
        self.queue.lock(|locked| {
            locked.scan(SLEEPERS, |state, sleeper| {
                // This sleeper joined after the commit, and so did all behind it.
                if sleeper.writes == state.writes {
                    return Verdict::Stop;
                }
                // Install the priority now, or a running writer would get in before the sleeper
                // runs.
                state.offer_priority(&mut sleeper.priority);
                Verdict::Wake(Signal::Retry)
            });
        });
    }

    /// How often the variable has been written since this waiter joined.
    pub(super) fn writes_since(place: &mut Place<'_, Self>) -> u64 {
        place.lock(|locked| locked.state.writes.wrapping_sub(locked.payload().writes))
    }

    /// Joins the sleepers if `read` is still the value, and says whether it did.
    pub(super) fn sleep(place: &mut Place<'_, Self>, read: &Value, waker: &Waker) -> bool {
        place.lock_to_join(waker, |locked| {
            let is_current = address(&locked.state.value) == address(read);
            if is_current {
                locked.payload().writes = locked.state.writes;
                locked.join(SLEEPERS);
            }
            is_current
        })
    }
}
