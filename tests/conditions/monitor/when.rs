//! Conditional critical regions.

use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, Mutex};

use wakeline::Monitor;
use wakeline::futures::MonitorWait;
use wakeline::policy::{Discipline, GenericMonitor};

use super::{READY, waiter};
use crate::common::{Drops, OnDrop, Task, everywhere, forget, live_bytes, now, panic_message};

on_both! {
    one_change_wakes_exactly_one_of_a_thousand,
    the_first_that_holds_goes_ahead_of_newcomers,
    a_dropped_waiter_hands_the_monitor_off,
    waiting_on_a_condition_hands_the_monitor_off,
    wait_until_gives_the_monitor_up_only_if_it_has_to,
    giving_up_returns_the_guard_only_if_the_predicate_holds,
    turns_go_round_across_executors_and_threads,
}

fn equals<D: Discipline>(
    monitor: &GenericMonitor<usize, D>,
    wanted: usize,
) -> Task<MonitorWait<'_, usize, D>> {
    Task::queued(monitor.when(move |&n| n == wanted))
}

fn set<D: Discipline>(monitor: &GenericMonitor<usize, D>, value: usize) {
    *monitor.try_enter().unwrap() = value;
}

fn one_change_wakes_exactly_one_of_a_thousand<D: Discipline>() {
    for arrive_while_held in [false, true] {
        let monitor = GenericMonitor::<_, D>::new(usize::MAX);
        let held = arrive_while_held.then(|| monitor.try_enter());
        let mut waiters: Vec<_> = (0..1000).map(|i| equals(&monitor, i)).collect();
        drop(held);
        for chosen in [617, 999, 0] {
            set(&monitor, chosen);
            assert_eq!(waiters.iter().map(Task::wakes).sum::<usize>(), 1);
            assert_eq!(*waiters[chosen].woken_and_ready(), chosen);
        }
    }
}

fn the_first_that_holds_goes_ahead_of_newcomers<D: Discipline>() {
    let monitor = GenericMonitor::<_, D>::new(0);
    let [mut later, mut first, second] = [2, 1, 1].map(|n| equals(&monitor, n));
    let mut guard = monitor.try_enter().unwrap();
    let mut newcomer = Task::queued(monitor.enter());
    *guard = 1;
    drop(guard);
    *first.woken_and_ready() = 2;
    assert!(!newcomer.is_woken());
    *later.woken_and_ready() = 3;
    assert_eq!(*newcomer.woken_and_ready(), 3);
    assert!(!second.is_woken());
}

fn a_dropped_waiter_hands_the_monitor_off<D: Discipline>() {
    let monitor = GenericMonitor::<_, D>::new(0);
    let [queued, chosen, unmet, next] = [1, 1, 2, 1].map(|n| equals(&monitor, n));
    drop(queued);
    set(&monitor, 1);
    let mut entrant = Task::queued(monitor.enter());
    assert!(chosen.is_woken() && !next.is_woken());
    drop(chosen);
    assert!(next.is_woken() && !entrant.is_woken());
    drop(next);
    drop(entrant.woken_and_ready());
    assert!(!unmet.is_woken());
}

fn waiting_on_a_condition_hands_the_monitor_off<D: Discipline>() {
    let monitor = GenericMonitor::<_, D>::new(0);
    let mut region = equals(&monitor, 1);
    let _idle = waiter(&monitor, READY);
    let mut guard = monitor.try_enter().unwrap();
    *guard = 1;
    let _waiting = Task::queued(guard.wait(READY));
    assert_eq!(*region.woken_and_ready(), 1);
}

fn wait_until_gives_the_monitor_up_only_if_it_has_to<D: Discipline>() {
    let monitor = GenericMonitor::<_, D>::new(0);
    let mut region = equals(&monitor, 1);
    let mut guard = monitor.try_enter().unwrap();
    *guard = 1;
    let guard = now(guard.wait_until(|&n| n == 1));
    assert!(!region.is_woken());
    let mut wait = Task::queued(guard.wait_until(|&n| n == 2));
    *region.woken_and_ready() = 2;
    assert_eq!(*wait.woken_and_ready(), 2);
}

fn giving_up_returns_the_guard_only_if_the_predicate_holds<D: Discipline>() {
    let monitor = GenericMonitor::<_, D>::new(0);
    assert!(Task::new(monitor.when(|&n| n == 0)).cancel().is_ok());
    let mut unmet = Task::new(monitor.when(|&n| n == 1));
    assert!(unmet.cancel().is_err());
    let [mut early, mut late] = [1, 1].map(|n| equals(&monitor, n));
    assert!(early.cancel().is_err());
    set(&monitor, 1);
    assert_eq!(*late.cancel().unwrap(), 1);
}

#[cfg(feature = "std")]
#[test]
fn a_predicates_panic_reaches_its_owner_alone() {
    let monitor = Monitor::new(0);
    let faulty = || monitor.when(|&n| n > 0 && panic!("faulty"));
    let [mut polled, dropped] = [(); 2].map(|()| Task::queued(faulty()));
    let mut sound = equals(&monitor, 1);
    set(&monitor, 1);
    drop(sound.woken_and_ready());
    assert!(polled.is_woken() && dropped.is_woken());
    assert_eq!(panic_message(|| polled.poll().is_ready()), "faulty");
    drop(dropped);

    let mut at_once = Task::new(faulty());
    assert_eq!(panic_message(|| at_once.poll().is_ready()), "faulty");
    assert!(monitor.try_enter().is_ok());
}

fn turns_go_round_across_executors_and_threads<D: Discipline>() {
    // Borrowed data, to show that the futures are `Send` for every lifetime.
    let monitor = Arc::new(GenericMonitor::<Vec<&str>, D>::default());
    everywhere(6, |party, on| {
        let monitor = monitor.clone();
        async move {
            for _ in 0..200 {
                let my_turn = monitor.when(move |log| log.len() % 6 == party);
                on.wait(my_turn).await.push(&"abcdef"[party..=party]);
            }
        }
    });
    assert_eq!(monitor.try_enter().unwrap().concat(), "abcdef".repeat(200));
}

#[cfg(not(feature = "std"))]
#[test]
fn a_panic_that_cannot_be_caught_still_reaches_its_owner_and_strands_nobody() {
    let monitor = Monitor::new(0);
    let mut faulty = Task::queued(monitor.when(|&n| n > 0 && panic!("faulty")));
    let mut sound = equals(&monitor, 1);
    assert_eq!(panic_message(|| set(&monitor, 1)), "faulty");
    drop(sound.woken_and_ready());
    assert!(panic_message(|| faulty.poll().is_ready()).contains("predicate"));
}

#[cfg(feature = "std")]
#[test]
fn a_predicate_may_panic_while_the_leaver_is_unwinding() {
    let monitor = Monitor::new(0);
    let mut faulty = Task::queued(monitor.when(|&n| n > 0 && panic!("faulty")));
    let leave = || {
        let mut guard = monitor.try_enter().unwrap();
        *guard = 1;
        panic!("leaver");
    };
    assert_eq!(panic_message(leave), "leaver");
    assert_eq!(panic_message(|| faulty.poll().is_ready()), "faulty");
}

#[cfg(feature = "std")]
#[test]
fn a_waker_that_panics_in_mid_search_strands_nobody() {
    let monitor = Monitor::new(0);
    let faulty = monitor.when(|&n| n > 0 && panic!("faulty"));
    let _faulty = Task::queued_with(faulty, &crate::common::waker_fn(|| panic!("waker")));
    let mut sound = equals(&monitor, 1);
    assert_eq!(panic_message(|| set(&monitor, 1)), "waker");
    assert_eq!(*sound.woken_and_ready(), 1);
}

#[test]
fn an_arrival_runs_no_predicate_but_its_own() {
    static CALLS: AtomicUsize = AtomicUsize::new(0);
    let monitor = Monitor::new(());
    let never = |&(): &()| CALLS.fetch_add(1, SeqCst) == usize::MAX;
    let _waiters: Vec<_> = (0..100)
        .map(|_| Task::queued(monitor.when(never)))
        .collect();
    assert_eq!(CALLS.load(SeqCst), 100);
    drop(monitor.try_enter());
    assert_eq!(CALLS.load(SeqCst), 200);
}

#[test]
fn waiters_may_come_and_go_while_the_predicates_run() {
    static MONITOR: Monitor<usize> = Monitor::new(0);
    let drops = Drops::default();
    let others = Arc::new(Mutex::new(Vec::new()));
    let meddle = {
        let others = others.clone();
        move |&n: &usize| {
            assert!(MONITOR.try_enter().is_err(), "run outside the monitor");
            if n == 1 {
                drop(equals(&MONITOR, 1));
                *others.lock().unwrap() = vec![equals(&MONITOR, 1)];
            }
            false
        }
    };
    let _meddler = Task::queued(MONITOR.when(meddle));
    let wanted = drops.track(1);
    let doomed = MONITOR.when(move |&n| n == { &wanted }.0);
    others.lock().unwrap().push(Task::queued(doomed));

    set(&MONITOR, 1);
    assert_eq!(drops.count(), 1);
    let mut arrival = others.lock().unwrap().pop().unwrap();
    *arrival.woken_and_ready() = 2;
    assert!(MONITOR.try_enter().is_ok());
}

#[test]
fn a_predicate_is_dropped_with_its_wait_and_may_call_back() {
    static MONITOR: Monitor<usize> = Monitor::new(0);
    let on_drop = OnDrop::new(|| set(&MONITOR, 1));
    let dropped = Task::queued(MONITOR.when(move |_| {
        let _owned = &on_drop;
        false
    }));
    let mut other = equals(&MONITOR, 1);
    drop(dropped);
    assert_eq!(*other.woken_and_ready(), 1);
}

#[test]
fn a_leaked_wait_leaves_a_predicate_that_is_safe_to_run() {
    let (monitor, drops) = (Monitor::new(0), Drops::default());
    let wanted = drops.track(Box::new(9));
    forget(Task::queued(monitor.when(move |&n| n == *{ &wanted }.0)));
    set(&monitor, 1);
    assert_eq!((monitor.into_inner(), drops.count()), (1, 1));
}

#[test]
fn waiters_that_give_up_leave_nothing_behind_a_standing_one() {
    let monitor = Monitor::new(0);
    let mut standing = equals(&monitor, 1);
    let churn = |rounds| (0..rounds).for_each(|_| drop(equals(&monitor, 2)));
    churn(10);
    let before = live_bytes();
    churn(10_000);
    assert_eq!(live_bytes(), before);
    set(&monitor, 1);
    drop(standing.woken_and_ready());
}

#[test]
fn random_arrivals_drops_and_changes_agree_with_a_plain_list() {
    let mut rng = fastrand::Rng::with_seed(6);
    let monitor = Monitor::new(0);
    let mut waiters = Vec::new();
    for _ in 0..20_000 {
        let value = rng.usize(1..12);
        match rng.u8(..8) {
            0..4 => waiters.push((value, equals(&monitor, value))),
            4 if !waiters.is_empty() => drop(waiters.remove(rng.usize(..waiters.len()))),
            _ => {
                set(&monitor, value);
                while let Some(first) = waiters.iter().position(|(wanted, _)| *wanted == value) {
                    let (_, mut chosen) = waiters.remove(first);
                    assert!(chosen.is_woken() && !waiters.iter().any(|(_, w)| w.is_woken()));
                    if rng.bool() {
                        *chosen.ready() = 0;
                        break;
                    }
                }
                set(&monitor, 0);
            }
        }
    }
}
