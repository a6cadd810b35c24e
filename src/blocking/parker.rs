//! A waker that wakes a thread.
//!
//! | State | Meaning | Set by |
//! |---|---|---|
//! | `RUNNING` | no wake-up since the thread last returned from `park` | the thread |
//! | `PARKED` | the thread is asleep, or about to be | the thread, only from `RUNNING` |
//! | `NOTIFIED` | the waker has been woken | the waker |
//!
//! A waker that replaces `PARKED` takes the mutex before it notifies. The thread holds that mutex
//! from its last look at the state until it sleeps, so the notification cannot fall between the
//! two. The waker's `Release` and the thread's `Acquire` let the next poll see whatever came before
//! the wake-up.

use std::cell::RefCell;
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::task::{Wake, Waker};
use std::vec::Vec;

use crate::sys::atomic::AtomicU8;
use crate::sys::atomic::Ordering::{Acquire, Relaxed, Release};
use crate::sys::clock::{Instant, time_until};
use crate::sys::fork::Process;
use crate::sys::{IS_BROWSER, spin};

const RUNNING: u8 = 0;
const PARKED: u8 = 1;
const NOTIFIED: u8 = 2;

/// Puts one thread to sleep until its waker is woken.
///
/// It does not use `std::thread::park`, whose token belongs to the user.
pub(super) struct Parker {
    unparker: Arc<Unparker>,
    waker: Waker,
    process: Process,
}

/// The part of a [`Parker`] that its wakers share.
struct Unparker {
    state: AtomicU8,
    /// Held from the last look at the state until the thread sleeps.
    mutex: Mutex<()>,
    condvar: Condvar,
    /// In a loom model all threads share a real one, which must not sleep.
    #[cfg(loom)]
    in_model: Option<loom::sync::Notify>,
}

impl Unparker {
    fn sleep(&self, deadline: Option<Instant>) {
        #[cfg(loom)]
        if let Some(notify) = &self.in_model {
            return deadline.map_or_else(|| notify.wait(), |_| loom::thread::yield_now());
        }
        // A browser's thread cannot sleep, so return and let the caller look at the clock again.
        if IS_BROWSER && deadline.is_some() {
            return;
        }
        let held = self.mutex.lock().unwrap_or_else(PoisonError::into_inner);
        if self.state.load(Relaxed) == PARKED {
            match deadline.map(time_until) {
                None => drop(self.condvar.wait(held)),
                Some(left) => drop(self.condvar.wait_timeout(held, left)),
            }
        }
    }
}

impl Wake for Unparker {
    fn wake(self: Arc<Self>) {
        self.wake_by_ref();
    }

    fn wake_by_ref(self: &Arc<Self>) {
        if self.state.swap(NOTIFIED, Release) == PARKED {
            #[cfg(loom)]
            if let Some(notify) = &self.in_model {
                return notify.notify();
            }
            drop(self.mutex.lock());
            self.condvar.notify_one();
        }
    }
}

impl Parker {
    fn new() -> Self {
        let unparker = Arc::new(Unparker {
            state: AtomicU8::new(RUNNING),
            mutex: Mutex::new(()),
            condvar: Condvar::new(),
            #[cfg(loom)]
            in_model: generator::is_generator().then(loom::sync::Notify::new),
        });
        Self {
            waker: Waker::from(unparker.clone()),
            unparker,
            process: Process::current(),
        }
    }

    /// Lends the thread's parker. A nested call gets another, so that it cannot swallow a wake-up
    /// meant for the outer one; so does a call made while the thread's locals are destroyed.
    pub(super) fn with<R>(run: impl FnOnce(&Self) -> R) -> R {
        std::thread_local! {
            static SPARE: RefCell<Vec<Parker>> = const { RefCell::new(Vec::new()) };
        }
        #[cfg(all(
            feature = "tokio-time",
            not(all(target_family = "wasm", target_os = "unknown"))
        ))]
        let _real_time = crate::wait::timer::tokio_time::keep_real_time();
        // Loom's threads share one real thread, and its objects last for one execution.
        if cfg!(loom) {
            return run(&Self::new());
        }
        let spare = SPARE.try_with(|spare| spare.borrow_mut().pop());
        // At a fork, a thread that the child lacks may have held the unparker's mutex.
        let parker = match spare {
            Ok(Some(spare)) if spare.process.is_current() => spare,
            _ => Self::new(),
        };
        let result = run(&parker);
        let _ = SPARE.try_with(|spare| spare.borrow_mut().push(parker));
        result
    }

    pub(super) fn waker(&self) -> &Waker {
        &self.waker
    }

    pub(super) fn is_notified(&self) -> bool {
        self.unparker.state.load(Relaxed) == NOTIFIED
    }

    /// Spins and then sleeps until the waker is woken or the deadline passes, or spuriously.
    pub(super) fn park(&self, deadline: Option<Instant>) {
        let state = &self.unparker.state;
        if !spin::before_parking(|| self.is_notified())
            && (state.compare_exchange(RUNNING, PARKED, Relaxed, Relaxed)).is_ok()
        {
            self.unparker.sleep(deadline);
        }
        // A plain store could overwrite a wake-up unseen. The swap acquires it for the next poll.
        state.swap(RUNNING, Acquire);
    }
}
