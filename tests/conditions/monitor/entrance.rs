//! Getting in and out.

use std::pin::pin;
use std::task::{Context, Waker};

use static_assertions::{assert_impl_all, assert_not_impl_any};
use wakeline::futures::MonitorWait;
use wakeline::policy::{Discipline, GenericMonitor};
use wakeline::{HoareMonitor, HoareMonitorGuard, Monitor, MonitorGuard};

use super::{OTHER, READY, waiter};
use crate::common::{Neither, SendOnly, SyncOnly, Task, allocations, panic_message};

macro_rules! assert_like_a_guard {
    ($($guard:ident),+) => {$(
        assert_impl_all!($guard<'static, u8>: Send, Sync);
        assert_impl_all!($guard<'static, SendOnly>: Send);
        assert_not_impl_any!($guard<'static, SendOnly>: Sync);
        assert_not_impl_any!($guard<'static, SyncOnly>: Send, Sync);
        assert_not_impl_any!($guard<'static, Neither>: Send, Sync);
    )+};
}

assert_like_a_guard!(MonitorGuard, HoareMonitorGuard, MonitorWait);
assert_not_impl_any!(MonitorWait<'static, u8>: Unpin);
assert_impl_all!(Monitor<u8>: Send, Sync);
assert_impl_all!(Monitor<SendOnly>: Send, Sync);
assert_impl_all!(HoareMonitor<SendOnly>: Send, Sync);
assert_not_impl_any!(Monitor<SyncOnly>: Send, Sync);
assert_not_impl_any!(Monitor<Neither>: Send, Sync);
assert_not_impl_any!(HoareMonitor<SyncOnly>: Send, Sync);

on_both! {
    entry_is_in_order_and_nobody_barges,
    a_dropped_entrant_passes_the_monitor_on,
    giving_up_returns_the_guard_only_if_it_was_handed_over,
    a_wait_given_up_leaves_the_caller_outside,
    a_panic_inside_does_not_poison,
}

fn entry_is_in_order_and_nobody_barges<D: Discipline>() {
    let mut monitor = GenericMonitor::<Vec<usize>, D>::default();
    let held = monitor.try_enter().unwrap();
    let mut entrants = [(); 3].map(|()| Task::queued(monitor.enter()));
    entrants.iter_mut().rev().for_each(Task::assert_pending);
    drop(held);
    for turn in 0..3 {
        assert!(monitor.try_enter().is_err());
        assert!(!entrants[turn + 1..].iter().any(Task::is_woken));
        entrants[turn].woken_and_ready().push(turn);
    }
    drop(entrants);
    assert_eq!(*monitor.get_mut(), [0, 1, 2]);
}

fn a_dropped_entrant_passes_the_monitor_on<D: Discipline>() {
    let monitor = GenericMonitor::<(), D>::new(());
    let held = monitor.try_enter().unwrap();
    let [queued, granted, last] = [(); 3].map(|()| Task::queued(monitor.enter()));
    drop((queued, monitor.enter()));
    assert!(!granted.is_woken());
    drop(held);
    drop(granted);
    assert!(last.is_woken());
    drop(last);
    assert!(monitor.try_enter().is_ok());
}

fn giving_up_returns_the_guard_only_if_it_was_handed_over<D: Discipline>() {
    let monitor = GenericMonitor::<(), D>::new(());
    let held = Task::new(monitor.enter()).cancel().unwrap();
    let [mut early, mut late] = [(); 2].map(|()| Task::queued(monitor.enter()));
    assert!(early.cancel().is_err());
    drop(held);
    assert!(late.cancel().is_ok());
}

fn a_wait_given_up_leaves_the_caller_outside<D: Discipline>() {
    let monitor = GenericMonitor::<(), D>::new(());
    drop(monitor.try_enter().unwrap().wait(READY));
    let mut unpolled = Task::new(monitor.try_enter().unwrap().wait(READY));
    assert!(monitor.try_enter().is_err() && unpolled.cancel().is_err());

    let mut queued = waiter(&monitor, READY);
    let guard = monitor.try_enter().unwrap();
    assert!(guard.has_waiters(READY) && !guard.has_waiters(OTHER));
    assert!(queued.cancel().is_err());
    assert!(!guard.has_waiters(READY));
}

fn a_panic_inside_does_not_poison<D: Discipline>() {
    let monitor = GenericMonitor::<u8, D>::new(0);
    let mut held = monitor.try_enter().unwrap();
    let mut next = Task::queued(monitor.enter());
    panic_message(move || {
        *held = 1;
        panic!("inside");
    });
    assert_eq!(*next.woken_and_ready(), 1);
}

#[test]
fn entering_waiting_and_signalling_allocate_nothing() {
    static MONITOR: HoareMonitor<()> = HoareMonitor::new(());
    let cx = &mut Context::from_waker(Waker::noop());
    let round = || {
        let mut wait = pin!(MONITOR.try_enter().unwrap().wait(READY));
        assert!(wait.as_mut().poll(cx).is_pending());
        let mut signal = pin!(MONITOR.try_enter().unwrap().signal(READY));
        assert!(signal.as_mut().poll(cx).is_pending());
        let mut enter = pin!(MONITOR.enter());
        assert!(enter.as_mut().poll(cx).is_pending());
        assert!(wait.poll(cx).is_ready());
        assert!(signal.poll(cx).is_ready());
        assert!(enter.poll(cx).is_ready());
    };
    assert_eq!(allocations(round), 0);
}

#[test]
fn debug_never_waits() {
    let monitor = Monitor::new(1);
    assert_eq!(format!("{monitor:?}"), "Monitor { data: 1 }");
    let guard = monitor.try_enter().unwrap();
    assert_eq!(
        format!("{monitor:?} {guard}"),
        "Monitor { data: <locked> } 1"
    );
}

#[cfg(feature = "tokio")]
#[tokio::test]
async fn waits_take_their_places_when_the_budget_is_spent() {
    let (monitor, spend) = (Monitor::new(0), wakeline::Mutex::new(()));
    while Task::new(spend.lock()).poll().is_ready() {}
    let dropped = Task::queued(monitor.enter());
    let mut second = Task::queued(monitor.enter());
    let mut region = Task::queued(monitor.when(|&n| n == 1));
    assert!(monitor.try_enter().is_err());
    tokio::task::yield_now().await;
    drop(dropped);
    *second.ready() = 1;
    assert!(monitor.try_enter().is_err());
    assert_eq!(*region.ready(), 1);
}
