//! The timer's thread, of which each process starts one when it first needs it.

mod schedule;
#[cfg(all(test, not(loom)))]
mod tests;

use core::sync::atomic::AtomicBool;
use core::sync::atomic::Ordering::Relaxed;
use core::task::Waker;
use core::time::Duration;
use std::sync::{Barrier, Condvar, Mutex, MutexGuard};
use std::thread::Builder;

use super::wheel::{self, Key, ticks};
use crate::sys::clock::Instant;
use crate::sys::fork::{PerProcess, Process};
use crate::sys::shard::thread_number;
use crate::sys::unwind::ignore_panic;
use schedule::{Schedule, lock};

/// Threads get the wheels in rotation.
const SHARDS: usize = 64;

static TIMER: PerProcess<Timer> = PerProcess::new();

struct Timer {
    schedule: Schedule,
    process: Process,
    /// Tick zero.
    beginning: Instant,
    /// Set under the `starting` lock.
    is_running: AtomicBool,
    starting: Mutex<()>,
    /// Where the new thread meets the one that spawned it.
    started: Barrier,
}

impl Timer {
    fn new() -> Self {
        Self {
            schedule: Schedule::new(),
            process: Process::current(),
            beginning: Instant::now(),
            is_running: AtomicBool::new(false),
            starting: Mutex::new(()),
            started: Barrier::new(2),
        }
    }

    /// Returns once the thread runs: a thread that is starting holds locks of `std`, which a fork
    /// straight after the first timeout would leave locked in the child.
    #[cold]
    fn start(&'static self, thread: Builder) {
        let starting = lock(&self.starting);
        if !self.is_running.load(Relaxed) {
            if let Err(error) = thread.name("wakeline-timer".into()).spawn(|| self.run()) {
                drop(starting);
                panic!("wakeline could not start its timer thread: {error}");
            }
            self.started.wait();
            self.is_running.store(true, Relaxed);
        }
    }

    fn run(&self) {
        self.started.wait();
        // A panic that ended this thread would stop every timeout of the process.
        let wake = |waker: Waker| _ = ignore_panic(|| waker.wake());
        loop {
            (self.schedule).round(|| ticks(self.beginning.elapsed()), wake);
        }
    }
}

/// A waker in a wheel, which a drop takes out.
pub(super) struct Entry {
    timer: &'static Timer,
    shard: u8,
    key: Key,
}

impl Entry {
    pub(super) fn new(deadline: Instant, left: Duration, waker: Waker) -> Self {
        let timer = TIMER.get(Timer::new);
        if !timer.is_running.load(Relaxed) {
            timer.start(Builder::new());
        }
        let deadline = deadline.saturating_duration_since(timer.beginning);
        let now = ticks(deadline.saturating_sub(left));
        let shard = (thread_number() % SHARDS) as u8;
        let key = (timer.schedule).insert(shard.into(), now, ticks(deadline), waker);
        Self { timer, shard, key }
    }

    /// An entry that was made before a fork wakes nobody in the child.
    pub(super) fn will_wake(&self, waker: &Waker) -> bool {
        self.timer.process.is_current()
            && (self.timer.schedule).will_wake(self.shard.into(), self.key, waker)
    }
}

impl Drop for Entry {
    fn drop(&mut self) {
        let schedule = &self.timer.schedule;
        drop(if self.timer.process.is_current() {
            schedule.remove(self.shard.into(), self.key)
        } else {
            // Whoever held the lock at the fork is not here to unlock it.
            schedule.try_remove(self.shard.into(), self.key)
        });
    }
}
