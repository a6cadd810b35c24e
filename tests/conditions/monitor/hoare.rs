//! Signal-and-wait.

use wakeline::HoareMonitor;

use super::{OTHER, READY, waiter};
use crate::common::{Task, now};

#[test]
fn the_waiter_goes_first_then_the_signaller_then_regions_then_the_entrance() {
    let monitor = HoareMonitor::new(String::new());
    let mut waiting = waiter(&monitor, READY);
    let guard = monitor.try_enter().unwrap();
    let mut entrant = Task::queued(monitor.enter());
    let mut region = Task::queued(monitor.when(|_| true));
    let mut signaller = Task::queued(guard.signal(READY));
    waiting.woken_and_ready().push('w');
    signaller.woken_and_ready().push('s');
    region.woken_and_ready().push('r');
    assert_eq!(*entrant.woken_and_ready(), "wsr");
}

#[test]
fn a_signal_without_a_waiter_keeps_the_monitor_and_is_not_stored() {
    let monitor = HoareMonitor::new(());
    let other = waiter(&monitor, OTHER);
    let guard = monitor.try_enter().unwrap();
    let mut entrant = Task::queued(monitor.enter());
    let guard = now(guard.signal(READY));
    assert!(!entrant.is_woken());
    guard.signal_and_leave(READY);
    let late = Task::queued(entrant.woken_and_ready().wait(READY));
    assert!(!late.is_woken() && !other.is_woken());
}

#[test]
fn nested_signallers_resume_latest_first() {
    let monitor = HoareMonitor::new(());
    let [mut middle, mut inner] = [READY, OTHER].map(|c| waiter(&monitor, c));
    let mut outer = Task::queued(monitor.try_enter().unwrap().signal(READY));
    let mut middle = Task::queued(middle.woken_and_ready().signal(OTHER));
    // Waiting again gives the monitor back just as leaving does.
    let _inner = Task::queued(inner.woken_and_ready().wait(OTHER));
    assert!(!outer.is_woken());
    drop(middle.woken_and_ready());
    drop(outer.woken_and_ready());
}

#[test]
fn signal_and_leave_hands_straight_to_the_waiter() {
    let monitor = HoareMonitor::new(0);
    let [mut first, second] = [READY; 2].map(|c| waiter(&monitor, c));
    let mut guard = monitor.try_enter().unwrap();
    let mut region = Task::queued(monitor.when(|&n| n == 1));
    *guard = 1;
    guard.signal_and_leave(READY);
    assert!(!region.is_woken());
    assert_eq!(*first.woken_and_ready(), 1);
    drop(region.woken_and_ready());
    assert!(!second.is_woken());
}

#[test]
fn a_dropped_choice_gives_way_to_the_next_waiter_and_then_to_the_signaller() {
    let monitor = HoareMonitor::new(());
    let [first, other, second] = [READY, OTHER, READY].map(|c| waiter(&monitor, c));
    let mut signaller = Task::queued(monitor.try_enter().unwrap().signal(READY));
    let entrant = Task::queued(monitor.enter());
    drop(first);
    assert!(second.is_woken() && !signaller.is_woken());
    drop(second);
    let _guard = signaller.woken_and_ready();
    assert!(!other.is_woken() && !entrant.is_woken());
}

#[test]
fn the_monitor_goes_on_without_a_dropped_signaller() {
    for resumed in [false, true] {
        let monitor = HoareMonitor::new(());
        let [mut first, second] = [READY; 2].map(|c| waiter(&monitor, c));
        let signaller = Task::queued(monitor.try_enter().unwrap().signal(READY));
        let mut entrant = Task::queued(monitor.enter());
        let mut guard = Some(first.woken_and_ready());
        drop(guard.take_if(|_| resumed));
        assert!(!entrant.is_woken());
        drop((signaller, guard));
        drop(entrant.woken_and_ready());
        assert!(!second.is_woken());
    }
}

#[test]
fn a_signal_given_up_before_its_first_poll_is_not_sent() {
    let monitor = HoareMonitor::new(());
    let waiting = waiter(&monitor, READY);
    drop(monitor.try_enter().unwrap().signal(READY));
    let mut cancelled = Task::new(monitor.try_enter().unwrap().signal(READY));
    assert!(cancelled.cancel().is_err());
    assert!(!waiting.is_woken() && monitor.try_enter().is_ok());
}
