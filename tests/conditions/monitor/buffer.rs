//! A buffer of one slot, which tells the two disciplines apart.

use std::cell::Cell;
use std::pin::Pin;
use std::sync::Arc;

use wakeline::policy::{Discipline, GenericMonitor, Hoare, Mesa};
use wakeline::{Condition, HoareMonitor, Monitor, MonitorGuard};

use crate::common::{Task, everywhere};

/// The condition of those who wait to make the slot `full`, or to empty it.
fn may_become(full: bool) -> Condition {
    Condition::new(full.into())
}

/// Runs two producers and two consumers, which test with `if`, in every order of polls. Returns how
/// many schedules there are, and in how many a party went on although its condition was false.
fn explore<D: Discipline>(signal: impl AsyncFn(MonitorGuard<'_, bool, D>, Condition)) -> [u32; 2] {
    let (mut schedules, mut broken) = (0, 0);
    let mut unexplored = vec![Vec::new()];
    while let Some(mut choices) = unexplored.pop() {
        let (monitor, misled) = (GenericMonitor::<bool, D>::new(false), Cell::new(false));
        let party = async |full: bool| {
            let mut slot = monitor.enter().await;
            smol::future::yield_now().await;
            if *slot == full {
                slot = slot.wait(may_become(full)).await;
            }
            misled.set(misled.get() || *slot == full);
            *slot = full;
            signal(slot, may_become(!full)).await;
        };
        let start = |full| (Task::<Pin<Box<_>>>::new(Box::pin(party(full))), true);
        let mut tasks = Vec::from([true, true, false, false].map(start));
        for step in 0.. {
            let can_run = |&i: &usize| tasks[i].1 || tasks[i].0.is_woken();
            let runnable: Vec<_> = (0..tasks.len()).filter(can_run).collect();
            let [first, others @ ..] = &runnable[..] else {
                break;
            };
            if step == choices.len() {
                unexplored.extend(others.iter().map(|&i| [&choices[..], &[i]].concat()));
                choices.push(*first);
            }
            let (task, is_new) = &mut tasks[choices[step]];
            *is_new = false;
            if task.poll().is_ready() {
                tasks.remove(choices[step]);
            }
        }
        assert!(tasks.is_empty() || misled.get(), "stuck after {choices:?}");
        schedules += 1;
        broken += u32::from(misled.get());
    }
    [schedules, broken]
}

#[test]
fn if_suffices_under_hoare_in_every_schedule() {
    let waiting = explore::<Hoare>(async |slot, condition| drop(slot.signal(condition).await));
    let leaving = explore::<Hoare>(async |slot, condition| slot.signal_and_leave(condition));
    for [schedules, broken] in [waiting, leaving] {
        assert!(schedules > 100, "only {schedules} schedules");
        assert_eq!(broken, 0);
    }
}

#[test]
fn if_does_not_suffice_under_mesa() {
    let [schedules, broken] = explore::<Mesa>(async |slot, condition| slot.signal(condition));
    assert!(0 < broken && broken < schedules);
}

const EACH: usize = 300;

#[test]
fn a_hoare_buffer_works_across_executors_and_threads() {
    let monitor = Arc::new(HoareMonitor::new((false, 0)));
    everywhere(6, |party, on| {
        let (monitor, full) = (monitor.clone(), party < 3);
        async move {
            for round in 0..EACH {
                let mut slot = on.wait(monitor.enter()).await;
                if slot.0 == full {
                    slot = on.wait(slot.wait(may_become(full))).await;
                }
                assert_ne!(slot.0, full);
                *slot = (full, slot.1 + 1);
                if round % 2 == 0 {
                    drop(on.wait(slot.signal(may_become(!full))).await);
                } else {
                    slot.signal_and_leave(may_become(!full));
                }
            }
        }
    });
    assert_eq!(*monitor.try_enter().unwrap(), (false, 6 * EACH));
}

#[test]
fn a_mesa_buffer_works_across_executors_and_threads() {
    let monitor = Arc::new(Monitor::new((false, 0)));
    everywhere(6, |party, on| {
        let (monitor, full) = (monitor.clone(), party < 3);
        async move {
            for _ in 0..EACH {
                let mut slot = on.wait(monitor.enter()).await;
                while slot.0 == full {
                    slot = on.wait(slot.wait(may_become(full))).await;
                }
                *slot = (full, slot.1 + 1);
                slot.signal(may_become(!full));
            }
        }
    });
    assert_eq!(*monitor.try_enter().unwrap(), (false, 6 * EACH));
}
