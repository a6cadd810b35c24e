//! A waker that wakes a thread.

use std::cell::RefCell;
use std::sync::{Arc, Condvar, Mutex, PoisonError};
use std::task::{Wake, Waker};
use std::vec::Vec;

use crate::sys::atomic::AtomicU8;
use crate::sys::atomic::Ordering::{Acquire, Relaxed, Release};
use crate::sys::clock::{Instant, time_until};
use crate::sys::fork::Process;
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
    process: Process,
}

struct Bell {
    state: AtomicU8,
    /// Held from the last look at the state until the thread sleeps.
    mutex: Mutex<()>,
    condvar: Condvar,
    /// In a loom model all threads share a real one, which must not sleep.
    #[cfg(loom)]
    in_model: Option<loom::sync::Notify>,
}

impl Bell {
    fn sleep(&self, deadline: Option<Instant>) {
        #[cfg(loom)]
        if let Some(notify) = &self.in_model {
            return deadline.map_or_else(|| notify.wait(), |_| loom::thread::yield_now());
        }
        // Such a thread cannot sleep, so it keeps looking at the clock.
        if cfg!(all(target_family = "wasm", target_os = "unknown")) && deadline.is_some() {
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

    fn ring(&self) {
        #[cfg(loom)]
        if let Some(notify) = &self.in_model {
            return notify.notify();
        }
        drop(self.mutex.lock());
        self.condvar.notify_one();
    }
}

impl Wake for Bell {
    fn wake(self: Arc<Self>) {
        self.wake_by_ref();
    }

    fn wake_by_ref(self: &Arc<Self>) {
        if self.state.swap(NOTIFIED, Release) == PARKED {
            self.ring();
        }
    }
}

impl Parker {
    fn new() -> Self {
        let bell = Arc::new(Bell {
            state: AtomicU8::new(RUNNING),
            mutex: Mutex::new(()),
            condvar: Condvar::new(),
            #[cfg(loom)]
            in_model: generator::is_generator().then(loom::sync::Notify::new),
        });
        Self {
            waker: Waker::from(bell.clone()),
            bell,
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
        // At a fork, a thread that the child lacks may have been ringing the bell.
        let spare = spare
            .ok()
            .flatten()
            .filter(|spare| spare.process.is_current());
        let parker = spare.unwrap_or_else(Self::new);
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
            self.bell.sleep(deadline);
        }
        // A swap, so that a wake-up which it overwrites is seen by the next poll.
        state.swap(RUNNING, Acquire);
    }
}
