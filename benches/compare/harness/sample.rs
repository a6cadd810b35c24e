//! Runs one job and checks it.

use std::fmt;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use super::job::{Job, Waits, Work, attempt};
use super::runtime::Executor;
use super::{Plan, polls, threads};

pub struct Sample {
    pub ops: u64,
    pub elapsed: Duration,
    pub activity: Option<Activity>,
    pub tail: Option<Tail>,
}

/// Counts per operation. They include the workload's own yields.
#[derive(Clone, Copy)]
pub struct Activity {
    pub polls: f64,
    pub wakes: f64,
}

/// The longest waits.
#[derive(Clone, Copy)]
pub struct Tail {
    pub p99: Duration,
    pub worst: Duration,
}

impl Sample {
    pub(super) fn take(job: Job, executor: Option<&Executor>, plan: &Plan) -> Result<Self, String> {
        let Job {
            ops,
            work,
            check,
            waits,
        } = job;
        let mut counts = Vec::new();
        let finished = match work {
            Work::Tasks(mut tasks) => {
                if plan.count_polls {
                    (tasks, counts) = tasks.into_iter().map(polls::counted).unzip();
                }
                let executor = executor.expect("a race of tasks names its runtimes");
                executor.run(tasks, plan.deadline)
            }
            Work::Threads(bodies) => threads::run(bodies, plan.deadline),
            Work::SelfTimed(work) => threads::run_self_timed(work, plan.deadline),
        }?;
        if let Some(check) = check {
            attempt(|| check(finished.total))?;
        }

        let per_op = |count: fn(&polls::Counts) -> u64| {
            counts.iter().map(|task| count(task)).sum::<u64>() as f64 / ops as f64
        };
        let activity = (!counts.is_empty()).then(|| Activity {
            polls: per_op(|task| task.polls.load(Relaxed)),
            wakes: per_op(|task| task.wakes.load(Relaxed)),
        });
        Ok(Self {
            ops,
            elapsed: finished.elapsed,
            activity,
            tail: waits.map(Tail::of),
        })
    }

    /// Nanoseconds per operation.
    pub fn nanos(&self) -> f64 {
        self.elapsed.as_nanos() as f64 / self.ops as f64
    }
}

impl Tail {
    fn of(waits: Waits) -> Self {
        let mut waits = waits.lock().expect("no task panicked").concat();
        waits.sort_unstable();
        Self {
            p99: waits[waits.len() * 99 / 100],
            worst: waits[waits.len() - 1],
        }
    }
}

impl fmt::Display for Sample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} operations, each {:.1} ns", self.ops, self.nanos())?;
        if let Some(Activity { polls, wakes }) = self.activity {
            write!(f, ", {polls:.3} polls and {wakes:.3} wake-ups")?;
        }
        Ok(())
    }
}
