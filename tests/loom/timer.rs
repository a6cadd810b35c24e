//! The timer's schedule, on loom's locks. A timed sleep never ends in loom, so a round that is
//! asked for and not made is a deadlock.

#[path = "../../src/wait/timer/driver/schedule.rs"]
#[expect(dead_code)]
mod schedule;
#[path = "../../src/wait/timer/wheel.rs"]
#[expect(dead_code)]
mod wheel;

use std::sync::Arc;
use std::task::Waker;

use loom::sync::{Condvar, Mutex, MutexGuard};

use crate::support::{model, spawn};
use schedule::Schedule;

const SHARDS: usize = 2;
/// What the thread's clock always reads. Those who set timeouts read theirs earlier.
const NOW: u64 = 100;

fn set(schedule: &Schedule, shard: usize, deadline: u64) -> u32 {
    schedule.insert(shard, 0, deadline, Waker::noop().clone())
}

fn run_until_woken(schedule: &Schedule, expected: usize) {
    let mut woken = 0;
    while woken < expected {
        schedule.round(|| NOW, |_| woken += 1);
    }
    assert_eq!(woken, expected);
}

#[test]
fn a_timeout_that_is_set_during_a_round_or_a_sleep_is_not_missed() {
    for shards in [[0, 0], [0, 1]] {
        model(move || {
            let schedule = Arc::new(Schedule::new());
            set(&schedule, 0, 100 * NOW);
            let setters = shards.map(|shard| {
                let schedule = schedule.clone();
                spawn(move || set(&schedule, shard, NOW))
            });
            run_until_woken(&schedule, 2);
            setters
                .into_iter()
                .for_each(|setter| _ = setter.join().unwrap());
        });
    }
}

#[test]
fn a_waker_goes_to_the_thread_or_to_the_drop_and_its_node_serves_again() {
    model(|| {
        let schedule = Arc::new(Schedule::new());
        let (key, theirs) = (set(&schedule, 0, NOW), schedule.clone());
        let dropper = spawn(move || {
            let removed = theirs.remove(0, key).is_some();
            assert_eq!(set(&theirs, 0, 100 * NOW), key);
            removed
        });
        let mut woken = 0;
        schedule.round(|| NOW, |_| woken += 1);
        assert_eq!(woken + usize::from(dropper.join().unwrap()), 1);
        assert!(schedule.remove(0, key).is_some());
    });
}
