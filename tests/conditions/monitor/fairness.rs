//! The bound on passing over the entrance.

use wakeline::policy::{Discipline, GenericMonitor};
use wakeline::{HoareMonitor, Monitor};

use super::{READY, waiter};
use crate::common::Task;

const LIMIT: usize = 64;

on_both! {
    regions_pass_each_entrant_a_bounded_number_of_times,
    wait_until_passes_an_entrant_a_bounded_number_of_times,
}

fn regions_pass_each_entrant_a_bounded_number_of_times<D: Discipline>() {
    let monitor = GenericMonitor::<_, D>::new(0);
    let mut guard = monitor.try_enter().unwrap();
    // With nobody at the entrance, nothing counts.
    for _ in 0..100 {
        let mut region = Task::queued(monitor.when(|_| true));
        drop(guard);
        guard = region.woken_and_ready();
    }
    for mut entrant in [(); 3].map(|()| Task::queued(monitor.enter())) {
        let mut region = Task::queued(monitor.when(|_| true));
        drop(guard);
        while !entrant.is_woken() {
            let mut guard = region.woken_and_ready();
            *guard += 1;
            assert!(*guard <= LIMIT, "the entrant is still outside");
            region = Task::queued(monitor.when(|_| true));
        }
        guard = entrant.ready();
        assert_eq!(std::mem::take(&mut *guard), LIMIT);
    }
}

fn wait_until_passes_an_entrant_a_bounded_number_of_times<D: Discipline>() {
    let monitor = GenericMonitor::<_, D>::new(0);
    let mut other = Task::queued(monitor.when(|&n| n == 1));
    let mut guard = monitor.try_enter().unwrap();
    let entrant = Task::queued(monitor.enter());
    for n in 1.. {
        *guard = n;
        let own = Task::queued(guard.wait_until(move |&now| now == n + 1));
        if entrant.is_woken() {
            // The region that it went ahead of is not forgotten.
            drop(entrant);
            assert_eq!(*other.woken_and_ready(), LIMIT + 1);
            return;
        }
        assert!(n <= LIMIT, "the entrant is still outside");
        guard = other.woken_and_ready();
        other = own;
    }
}

#[test]
fn regions_pass_a_signalled_waiter_a_bounded_number_of_times() {
    let monitor = Monitor::new(());
    let signalled = waiter(&monitor, READY);
    let mut guard = monitor.try_enter().ok();
    guard.as_ref().unwrap().signal(READY);
    for _ in 0..=LIMIT {
        let mut region = Task::queued(monitor.when(|_| true));
        drop(guard);
        guard = region.is_woken().then(|| region.ready());
    }
    assert!(signalled.is_woken());
}

#[test]
fn a_signaller_always_comes_back_first_but_its_signals_count_against_the_bound() {
    let monitor = HoareMonitor::new(());
    let mut waiting = waiter(&monitor, READY);
    let mut guard = monitor.try_enter().unwrap();
    let entrant = Task::queued(monitor.enter());
    let region = Task::queued(monitor.when(|_| true));
    for _ in 0..2 * LIMIT {
        let mut signaller = Task::queued(guard.signal(READY));
        waiting = Task::queued(waiting.woken_and_ready().wait(READY));
        guard = signaller.woken_and_ready();
    }
    drop(guard);
    assert!(entrant.is_woken() && !region.is_woken());
}
