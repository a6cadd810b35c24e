//! Timeouts and stall reports in a forked child. It is one test in a process of its own, as the
//! child could meet a lock of `std` that another test's thread held.

#![cfg(all(
    target_os = "linux",
    feature = "timer",
    feature = "blocking",
    not(loom)
))]

pub mod common;
#[path = "common/forking.rs"]
mod forking;

use std::sync::Barrier;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use common::{OnDrop, Task};
use forking::in_child;
use wakeline::blocking::block_on;
use wakeline::{Condvar, Mutex, Semaphore, Wait, mpsc};

static NEVER: Semaphore = Semaphore::new(0);
const MOMENT: Duration = Duration::from_millis(2);
const HOUR: Duration = Duration::from_secs(3600);

fn every_kind_expires() {
    let start = Instant::now();
    assert!(block_on(NEVER.acquire().timeout(MOMENT)).is_err());
    assert!(NEVER.acquire().blocking_timeout(MOMENT).is_err());
    let (mutex, condvar) = (Mutex::new(()), Condvar::new());
    let (_guard, result) = block_on(condvar.wait_timeout(mutex.try_lock().unwrap(), MOMENT));
    assert!(result.timed_out());
    let (tx, _rx) = mpsc::channel(1);
    tx.try_send(1).unwrap();
    assert!(block_on(tx.send_timeout(2, MOMENT)).is_err());
    assert!(start.elapsed() >= 4 * MOMENT);
}

/// The waker is the same on both sides, so that only the fork tells the timeout to set itself again.
fn a_pending_timeout_goes_on() {
    let brief = || Task::new(NEVER.acquire().timeout(25 * MOMENT));
    let mut task = std::iter::repeat_with(brief)
        .find_map(|mut task| task.poll().is_pending().then_some(task))
        .unwrap();
    let dropped = Task::queued(NEVER.acquire().timeout(HOUR));
    let child = move || {
        drop(dropped);
        while task.poll().is_pending() {
            while !task.is_woken() {
                std::thread::yield_now();
            }
        }
    };
    in_child(child, || ());
}

fn other_threads_keep_setting_timeouts() {
    static IS_OVER: AtomicBool = AtomicBool::new(false);
    let running = Barrier::new(2);
    std::thread::scope(|scope| {
        scope.spawn(|| {
            let own = Semaphore::new(0);
            running.wait();
            while !IS_OVER.load(Relaxed) {
                let _ = Task::new(own.acquire().timeout(MOMENT / 20)).poll();
            }
        });
        running.wait();
        let _stop = OnDrop::new(|| IS_OVER.store(true, Relaxed));
        (0..20).for_each(|_| in_child(every_kind_expires, || ()));
    });
}

/// The other thread is often under the lock of its records at the fork.
#[cfg(feature = "diagnostics")]
fn other_threads_keep_recording() {
    use wakeline::diagnostics::snapshot_with_age;

    static IS_OVER: AtomicBool = AtomicBool::new(false);
    let finds_a_stall = || {
        let mutex = Mutex::new(());
        let _stuck = Task::queued(async { (mutex.lock().await, mutex.lock().await) });
        assert_eq!(snapshot_with_age(Duration::ZERO).problems().len(), 1);
    };
    let running = Barrier::new(2);
    std::thread::scope(|scope| {
        scope.spawn(|| {
            let own = Mutex::new(());
            running.wait();
            while !IS_OVER.load(Relaxed) {
                drop(own.try_lock());
            }
        });
        running.wait();
        let _stop = OnDrop::new(|| IS_OVER.store(true, Relaxed));
        (0..40).for_each(|_| in_child(finds_a_stall, || ()));
    });
}

#[test]
fn timeouts_work_in_a_forked_child() {
    in_child(every_kind_expires, || ());
    // The fork comes straight after the first timeout.
    a_pending_timeout_goes_on();
    in_child(
        || in_child(every_kind_expires, every_kind_expires),
        every_kind_expires,
    );
    in_child(
        || {
            every_kind_expires();
            in_child(every_kind_expires, || ());
        },
        || (),
    );
    other_threads_keep_setting_timeouts();
    #[cfg(feature = "diagnostics")]
    other_threads_keep_recording();
}
