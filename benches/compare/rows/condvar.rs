//! Condition variables. An operation is one turn, or one item through the buffer.

use crate::harness::{BOTH, Entry, Group, Races};

/// Producers, and as many consumers.
const PAIRS: u64 = 4;
const CAPACITY: usize = 16;

// A macro, as the APIs are alike and a trait would have to name every guard and future.
macro_rules! workloads {
    ($module:ident, $mutex:path, $condvar:path) => {
        mod $module {
            use std::collections::VecDeque;

            use $condvar as Condvar;
            use $mutex as Mutex;

            use super::{CAPACITY, PAIRS};
            use crate::harness::Job;
            use crate::rows::load::{share, shared, sum_below, tasks};

            pub fn ping_pong((): (), ops: u64) -> Job {
                let each = share(ops, 2);
                let state = shared((Mutex::new(0_u64), Condvar::new()));
                let tasks = tasks(2, &state, |side, state| async move {
                    let (turns, changed) = &**state;
                    let mut seen = 0;
                    for _ in 0..each {
                        let mut turn = turns.lock().await;
                        while *turn % 2 != side {
                            turn = changed.wait(turn).await;
                        }
                        seen += *turn;
                        *turn += 1;
                        drop(turn);
                        changed.notify_one();
                    }
                    seen
                });
                Job::tasks(2 * each, tasks).expect_total(sum_below(2 * each))
            }

            pub fn bounded_buffer((): (), ops: u64) -> Job {
                let each = share(ops, PAIRS);
                let buffer = Mutex::new(VecDeque::with_capacity(CAPACITY));
                let state = shared((buffer, Condvar::new(), Condvar::new()));
                let mut all = tasks(PAIRS, &state, |index, state| async move {
                    let (buffer, not_full, not_empty) = &**state;
                    for item in index * each..(index + 1) * each {
                        let mut items = buffer.lock().await;
                        while items.len() == CAPACITY {
                            items = not_full.wait(items).await;
                        }
                        items.push_back(item);
                        drop(items);
                        not_empty.notify_one();
                    }
                    0
                });
                all.extend(tasks(PAIRS, &state, |_, state| async move {
                    let (buffer, not_full, not_empty) = &**state;
                    let mut sum = 0;
                    for _ in 0..each {
                        let mut items = buffer.lock().await;
                        while items.is_empty() {
                            items = not_empty.wait(items).await;
                        }
                        sum += items.pop_front().expect("it is not empty");
                        drop(items);
                        not_full.notify_one();
                    }
                    sum
                }));
                Job::tasks(PAIRS * each, all).expect_total(sum_below(PAIRS * each))
            }
        }
    };
}

workloads!(barging, wakeline::Mutex, wakeline::Condvar);
workloads!(fifo, wakeline::FifoMutex, wakeline::Condvar);
workloads!(band, asyncband::mutex::Mutex, asyncband::condvar::Condvar);

macro_rules! entries {
    ($job:ident) => {
        [
            Entry::ours("condvar", barging::$job),
            Entry::ours("fifo-condvar", fifo::$job).fifo(),
            Entry::peer("asyncband", band::$job).fifo(),
        ]
    };
}

pub fn add(races: &mut Races) {
    races.add(Group::Other, "ping-pong", BOTH, (), &entries!(ping_pong));
    races.add(
        Group::Other,
        "bounded-buffer",
        BOTH,
        (),
        &entries!(bounded_buffer),
    );
}
