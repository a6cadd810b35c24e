//! One variable, with its type erased.
//!
//! Every write is a new allocation, and a run keeps what it read alive. So a value's address tells
//! whether the variable has been written since, and there is no version to wrap.

use alloc::sync::Arc;
use core::any::Any;
use core::mem;
use core::task::Waker;

use super::claim::Claim;
use super::clock::Time;
use crate::queue::{Lane, Place, Protocol, Queue, Signal, Verdict};
use crate::sys::atomic::AtomicUsize;
use crate::sys::atomic::Ordering::{Acquire, Relaxed, Release};
use crate::sys::section;

pub(super) type Value = Arc<dyn Any + Send + Sync>;

const LOCKED: usize = 1;
const SLEEPERS: usize = 0;

/// Even, as the value follows the `Arc`'s counts.
#[inline]
fn address(value: &Value) -> usize {
    Arc::as_ptr(value).addr()
}

pub(super) struct RawVar {
    /// The value's address, and [`LOCKED`] while a commit is about to replace it. The bit is set
    /// under the queue's lock. A commit sets it on all that it writes before it replaces any.
    word: AtomicUsize,
    queue: Queue<Self>,
}

pub(super) struct State {
    value: Value,
    written_at: Time,
    writes: u64,
    /// The most senior claim. One that has ended stays until the next replaces it.
    claim: Option<Arc<Claim>>,
}

impl State {
    /// Swaps `claim` with the variable's, unless that goes first.
    #[inline]
    fn stake(&mut self, claim: &mut Option<Arc<Claim>>) {
        let Some(new) = claim else { return };
        if !(self.claim.as_ref()).is_some_and(|old| old.outranks(Some(new.since))) {
            mem::swap(&mut self.claim, claim);
        }
    }
}

pub(super) struct Sleeper {
    /// The variable's count when it joined.
    writes: u64,
    claim: Option<Arc<Claim>>,
}

impl Sleeper {
    pub(super) fn new(claim: Option<Arc<Claim>>) -> Self {
        Self { writes: 0, claim }
    }
}

impl Protocol for RawVar {
    type State = State;
    type Payload = Sleeper;
    type Lanes = [Lane; 1];

    fn queue(&self) -> &Queue<Self> {
        &self.queue
    }
}

/// Why a run cannot commit.
pub(super) enum Conflict {
    /// Something that it read has been written, or is about to be.
    Stale,
    Claimed(Arc<Claim>),
}

impl RawVar {
    pub(super) fn new(value: Value) -> Self {
        Self {
            word: AtomicUsize::new(address(&value)),
            queue: Queue::new(State {
                value,
                written_at: Time::of_creation(),
                writes: 0,
                claim: None,
            }),
        }
    }

    /// Runs `section` on the state, between commits.
    #[inline]
    fn when_unlocked<R>(&self, mut section: impl FnMut(&mut State) -> R) -> R {
        let is_unlocked = || self.word.load(Acquire) & LOCKED == 0;
        loop {
            match (self.queue).lock_state(|state, _| is_unlocked().then(|| section(state))) {
                Some(result) => return result,
                None => section::wait_for_end(&self.word, || is_unlocked().then_some(())),
            }
        }
    }

    /// The value and the time of its commit. It leaves `claim` on the variable.
    #[inline]
    pub(super) fn read(&self, mut claim: Option<Arc<Claim>>) -> (Value, Time) {
        self.when_unlocked(|state| {
            state.stake(&mut claim);
            (state.value.clone(), state.written_at)
        })
    }

    /// Whether `value` is current, and no commit is about to replace it.
    #[inline]
    pub(super) fn holds(&self, value: &Value) -> bool {
        self.word.load(Acquire) == address(value)
    }

    /// Locks for a commit that has `read` this value, if any, and been held up `since` then.
    #[inline]
    pub(super) fn lock(
        &self,
        read: Option<&Value>,
        since: Option<Time>,
        ignores_claims: bool,
    ) -> Result<(), Conflict> {
        self.when_unlocked(|state| {
            let current = address(&state.value);
            if read.is_some_and(|read| address(read) != current) {
                return Err(Conflict::Stale);
            }
            if let Some(claim) = (state.claim.iter()).find(|c| !ignores_claims && c.outranks(since))
            {
                return Err(Conflict::Claimed(claim.clone()));
            }
            self.word.store(current | LOCKED, Relaxed);
            Ok(())
        })
    }

    pub(super) fn unlock(&self) {
        (self.word).store(self.word.load(Relaxed) & !LOCKED, Release);
        section::ended(&self.word);
    }

    /// Swaps `value` with the variable's and unlocks. Says whether there are sleepers to wake.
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

    /// Wakes those who have not seen the current value.
    pub(super) fn wake(&self) {
        self.queue.lock(|locked| {
            locked.scan(SLEEPERS, |state, sleeper| {
                if sleeper.writes == state.writes {
                    return Verdict::Stop;
                }
                state.stake(&mut sleeper.claim);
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
