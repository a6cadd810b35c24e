//! Runs one job and checks it.

use std::fmt;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Duration;

use super::job::{Figure, Job, Work, attempt};
use super::runtime::Executor;
use super::{Plan, Tail, polls, processor, threads};

pub struct Sample {
    pub ops: u64,
    pub elapsed: Duration,
    /// Of all threads together. Work that keeps its own time has none, as it would count its set-up.
    pub processor_time: Option<Duration>,
    pub activity: Option<Activity>,
    /// One for each side, if the job logged its calls.
    pub tails: Vec<Tail>,
    pub figure: Figure,
}

/// Counts per operation. They include the workload's own yields.
#[derive(Clone, Copy)]
pub struct Activity {
    pub polls: f64,
    pub wakes: f64,
}

impl Sample {
    pub(super) fn take(job: Job, executor: Option<&Executor>, plan: &Plan) -> Result<Self, String> {
        let Job {
            ops,
            work,
            check,
            calls,
            figure,
        } = job;
        if let Some(calls) = &calls {
            // A worst case needs many time slices in which to happen.
            let samples = if figure == Figure::Worst { 10 } else { 1 };
            calls
                .span
                .get_or_init(|| plan.sample.max(Duration::from_millis(1)) * samples);
        }
        let mut counts = Vec::new();
        let before = processor::time().filter(|_| !matches!(work, Work::SelfTimed(_)));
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
        let processor_time = before.and_then(|before| Some(processor::time()? - before));
        if let Some(check) = check {
            attempt(|| check(finished.total))?;
        }

        let ops = calls.as_ref().map_or(ops, |calls| calls.count());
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
            processor_time,
            activity,
            tails: calls.map_or(Vec::new(), |calls| calls.tails()),
            figure,
        })
    }

    /// The job's figure, in nanoseconds.
    pub fn nanos(&self) -> f64 {
        match self.figure {
            Figure::Mean => self.elapsed.as_nanos() as f64 / self.ops as f64,
            Figure::P99 => self.tails[0].p99.as_nanos() as f64,
            Figure::Worst => self.tails[0].worst.as_nanos() as f64,
        }
    }
}

impl fmt::Display for Sample {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let figure = match self.figure {
            Figure::Mean => "each",
            Figure::P99 => "99th percentile",
            Figure::Worst => "worst",
        };
        write!(
            f,
            "{} operations, {figure} {:.1} ns",
            self.ops,
            self.nanos()
        )?;
        if let Some(Activity { polls, wakes }) = self.activity {
            write!(f, ", {polls:.3} polls and {wakes:.3} wake-ups")?;
        }
        Ok(())
    }
}
