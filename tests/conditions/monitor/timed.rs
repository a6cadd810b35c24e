//! The timed wait that comes back inside.

use std::sync::{Arc, mpsc};
use std::time::Duration;

use static_assertions::{assert_impl_all, assert_not_impl_any};
use wakeline::futures::MonitorWaitTimeout;
use wakeline::policy::{Discipline, GenericMonitor};
use wakeline::{HoareMonitor, Monitor};

use super::{READY, waiter};
use crate::common::{Executor, SendOnly, SyncOnly, Task, everywhere, waker_fn};

assert_impl_all!(MonitorWaitTimeout<'static, SendOnly>: Send);
assert_not_impl_any!(MonitorWaitTimeout<'static, SyncOnly>: Send, Sync);

const MOMENT: Duration = Duration::from_millis(20);

on_both! {
    a_wait_that_times_out_queues_at_the_entrance_and_takes_no_signal,
    a_drop_after_the_timeout_passes_the_monitor_on,
    counted_waiters_undo_their_count_across_executors_and_threads,
}

fn a_wait_that_times_out_queues_at_the_entrance_and_takes_no_signal<D: Discipline>() {
    let monitor = GenericMonitor::<_, D>::new(0);
    let guard = monitor.try_enter().unwrap();
    let [mut first, mut second] = [(); 2].map(|()| Task::queued(monitor.enter()));
    let mut timed = Task::queued(guard.wait_timeout(READY, Duration::ZERO));
    let guard = first.woken_and_ready();
    assert!(!guard.has_waiters(READY));
    drop(guard);
    *second.woken_and_ready() = 1;
    let (guard, result) = timed.woken_and_ready();
    assert!(result.timed_out() && *guard == 1);
}

fn a_drop_after_the_timeout_passes_the_monitor_on<D: Discipline>() {
    let monitor = GenericMonitor::<(), D>::new(());
    let other = waiter(&monitor, READY);
    let guard = monitor.try_enter().unwrap();
    let entrant = Task::queued(monitor.enter());
    let timed = Task::queued(guard.wait_timeout(READY, Duration::ZERO));
    drop(entrant);
    assert!(timed.is_woken());
    assert_eq!(timed.drop_and_count_wakers(), 0);
    assert!(!other.is_woken() && monitor.try_enter().is_ok());
}

#[test]
fn a_drop_before_the_timeout_leaves_the_signal_to_the_next() {
    for is_signalled in [false, true] {
        let monitor = Monitor::new(());
        let guard = monitor.try_enter().unwrap();
        let timed = Task::queued(guard.wait_timeout(READY, Duration::from_secs(3600)));
        let mut next = waiter(&monitor, READY);
        let signal = || monitor.try_enter().unwrap().signal(READY);
        if is_signalled {
            signal();
        }
        assert_eq!((timed.is_woken(), next.is_woken()), (is_signalled, false));
        assert_eq!(timed.drop_and_count_wakers(), 0);
        if !is_signalled {
            signal();
        }
        drop(next.woken_and_ready());
        assert!(monitor.try_enter().is_ok());
    }
}

#[test]
fn a_signal_counts_even_if_the_time_runs_out_at_the_entrance() {
    let monitor = Monitor::new(());
    let (ring, rung) = mpsc::channel();
    let mut timed = Task::new(monitor.try_enter().unwrap().wait_timeout(READY, MOMENT));
    if timed
        .poll_with(&waker_fn(move || _ = ring.send(())))
        .is_ready()
    {
        // This thread was held up for longer than the whole wait.
        return;
    }
    let guard = monitor.try_enter().unwrap();
    guard.signal(READY);
    rung.recv_timeout(Duration::from_secs(60)).unwrap();
    timed.assert_pending();
    drop(guard);
    assert!(!timed.woken_and_ready().1.timed_out());
}

#[test]
fn a_hoare_signal_hands_a_timed_waiter_the_monitor() {
    let monitor = HoareMonitor::new(());
    let mut timed = Task::queued(
        monitor
            .try_enter()
            .unwrap()
            .wait_timeout(READY, Duration::MAX),
    );
    let mut signaller = Task::queued(monitor.try_enter().unwrap().signal(READY));
    assert!(!timed.woken_and_ready().1.timed_out());
    drop(signaller.woken_and_ready());
}

fn counted_waiters_undo_their_count_across_executors_and_threads<D: Discipline>() {
    let monitor = Arc::new(GenericMonitor::<_, D>::new(0));
    everywhere(6, |_, on| {
        let monitor = monitor.clone();
        async move {
            for after in [0, 1, 100]
                .repeat(10)
                .into_iter()
                .map(Duration::from_micros)
            {
                let mut waiting = on.wait(monitor.enter()).await;
                *waiting += 1;
                let (mut waiting, result) = match on {
                    Executor::Thread => waiting.blocking_wait_timeout(READY, after),
                    _ => waiting.wait_timeout(READY, after).await,
                };
                *waiting -= 1;
                assert!(result.timed_out());
            }
        }
    });
    assert_eq!(*monitor.try_enter().unwrap(), 0);
}
