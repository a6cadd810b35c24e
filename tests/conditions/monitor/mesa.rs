//! Signal-and-continue.

use wakeline::{Condition, Monitor};

use super::{OTHER, READY, waiter};
use crate::common::Task;

#[test]
fn a_third_party_can_get_in_before_the_signalled_waiter() {
    let monitor = Monitor::new(None);
    let mut consumer = waiter(&monitor, READY);
    let mut producer = monitor.try_enter().unwrap();
    let mut thief = Task::queued(monitor.enter());
    *producer = Some(1);
    producer.signal(READY);
    drop(producer);
    assert!(!consumer.is_woken());
    assert_eq!(thief.woken_and_ready().take(), Some(1));
    assert_eq!(*consumer.woken_and_ready(), None);
}

#[test]
fn a_signal_goes_to_the_longest_waiter_and_is_not_stored() {
    let monitor = Monitor::new(());
    monitor.try_enter().unwrap().signal(READY);
    monitor.try_enter().unwrap().broadcast(READY);
    let [other, mut first, second] = [OTHER, READY, READY].map(|c| waiter(&monitor, c));
    let guard = monitor.try_enter().unwrap();
    guard.signal(READY);
    assert!(!first.is_woken(), "woken before it could get in");
    drop(guard);
    drop(first.woken_and_ready());
    assert!(!other.is_woken() && !second.is_woken());
}

#[test]
fn a_broadcast_admits_each_in_order_and_only_once() {
    let monitor = Monitor::new(());
    let other = waiter(&monitor, Condition::new(8));
    let waiters: Vec<_> = (0..100).map(|_| waiter(&monitor, READY)).collect();
    monitor.try_enter().unwrap().broadcast(READY);
    let wait_again = |mut waiter: Task<wakeline::futures::MonitorWait<'_, ()>>| {
        let again = Task::queued(waiter.woken_and_ready().wait(READY));
        assert!(!again.is_woken());
    };
    waiters.into_iter().for_each(wait_again);
    assert!(!other.is_woken() && monitor.try_enter().is_ok());
}

#[test]
fn any_number_of_conditions_stay_apart() {
    let monitor = Monitor::new(());
    let conditions: Vec<_> = (0..300).chain([usize::MAX]).map(Condition::new).collect();
    let mut waiters: Vec<_> = conditions.iter().map(|&c| waiter(&monitor, c)).collect();
    for &condition in conditions.iter().rev() {
        monitor.try_enter().unwrap().signal(condition);
        let guard = waiters.pop().unwrap().woken_and_ready();
        assert!(!guard.has_waiters(condition));
        assert!(!waiters.iter().any(Task::is_woken));
    }
}

#[test]
fn one_condition_on_two_monitors_is_two_queues() {
    let (here, there) = (Monitor::new(()), Monitor::new(()));
    let waiting = waiter(&here, READY);
    let guard = there.try_enter().unwrap();
    assert!(!guard.has_waiters(READY));
    guard.broadcast(READY);
    drop(guard);
    assert!(!waiting.is_woken() && here.try_enter().unwrap().has_waiters(READY));
}

#[test]
fn a_signalled_waiter_that_is_dropped_passes_the_signal_on() {
    for admitted in [false, true] {
        let monitor = Monitor::new(());
        let [first, mut second, third] = [READY; 3].map(|c| waiter(&monitor, c));
        let mut guard = monitor.try_enter().ok();
        guard.as_ref().unwrap().signal(READY);
        drop(guard.take_if(|_| admitted));
        drop(first);
        drop(guard);
        drop(second.woken_and_ready());
        drop(second);
        assert!(!third.is_woken());
    }
}

#[test]
fn a_waiter_dropped_after_a_broadcast_signals_no_latecomer() {
    let monitor = Monitor::new(());
    let early = waiter(&monitor, READY);
    let guard = monitor.try_enter().unwrap();
    guard.broadcast(READY);
    let late = Task::queued(guard.wait(READY));
    drop(early);
    assert!(!late.is_woken() && monitor.try_enter().is_ok());
}
