//! A waker that wakes a thread.

use std::cell::RefCell;
use std::sync::Arc;
use std::task::{Wake, Waker};
use std::time::Instant;
use std::vec::Vec;

use crate::sys::atomic::AtomicU8;
use crate::sys::atomic::Ordering::{Acquire, Relaxed, Release};
use crate::sys::spin;

const RUNNING: u8 = 0;
const PARKED: u8 = 1;
const NOTIFIED: u8 = 2;

/// Puts one thread to sleep until its waker is woken.
///
/// It does not use `std::thread::park`, whose token belongs to the user.
pub(super) struct Parker {
    bell: Arc<Bell>,
    waker: Waker,
    sleeper: parking::Parker,
}

/// The state is apart from the sleeper's own, so that a thread can spin on it by reading.
struct Bell {
    state: AtomicU8,
    sleeper: parking::Unparker,
}

impl Wake for Bell {
    fn wake(self: Arc<Self>) {
        self.wake_by_ref();
    }

    fn wake_by_ref(self: &Arc<Self>) {
        if self.state.swap(NOTIFIED, Release) == PARKED {
            self.sleeper.unpark();
        }
    }
}

impl Parker {
    fn new() -> Self {
        let sleeper = parking::Parker::new();
        let bell = Arc::new(Bell {
            state: AtomicU8::new(RUNNING),
            sleeper: sleeper.unparker(),
        });
        Self {
            waker: Waker::from(bell.clone()),
            bell,
            sleeper,
        }
    }

    /// Lends the thread's parker. A nested call gets another, so that it cannot swallow a wake-up
    /// meant for the outer one; so does a call made while the thread's locals are destroyed.
    pub(super) fn with<R>(run: impl FnOnce(&Self) -> R) -> R {
        std::thread_local! {
            static SPARE: RefCell<Vec<Parker>> = const { RefCell::new(Vec::new()) };
        }
        // Loom's threads share one real thread, and its objects last for one execution.
        if cfg!(wakeline_loom) {
            return run(&Self::new());
        }
        let spare = SPARE.try_with(|spare| spare.borrow_mut().pop());
        let parker = spare.ok().flatten().unwrap_or_else(Self::new);
        let result = run(&parker);
        let _ = SPARE.try_with(|spare| spare.borrow_mut().push(parker));
        result
    }

    pub(super) fn waker(&self) -> &Waker {
        &self.waker
    }

    pub(super) fn is_notified(&self) -> bool {
        self.bell.state.load(Relaxed) == NOTIFIED
    }

    /// Spins and then sleeps until the waker is woken or the deadline passes, or spuriously.
    pub(super) fn park(&self, deadline: Option<Instant>) {
        let state = &self.bell.state;
        if !spin::before_parking(|| self.is_notified())
            && (state.compare_exchange(RUNNING, PARKED, Relaxed, Relaxed)).is_ok()
        {
            match deadline {
                None => self.sleeper.park(),
                #[cfg(not(loom))]
                Some(deadline) => drop(self.sleeper.park_deadline(deadline)),
                // `parking` has no timed sleep under loom, whoever's build that is.
                #[cfg(loom)]
                Some(_) => crate::sys::yield_now(),
            }
        }
        // A swap, so that a wake-up which it overwrites is seen by the next poll.
        state.swap(RUNNING, Acquire);
    }
}
