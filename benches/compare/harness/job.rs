//! One run of one contender, with its types erased.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::pin::Pin;
use std::sync::Arc;
use std::time::Duration;

use super::Calls;

/// A task, boxed once. Its output is added to the job's total, which wraps.
pub type Task = Pin<Box<dyn Future<Output = u64> + Send>>;

/// The body of a thread. Its output is added to the job's total, which wraps.
pub type Body = Box<dyn FnOnce() -> u64 + Send>;

/// Which time stands for a job in its row.
#[derive(Clone, Copy, PartialEq)]
pub enum Figure {
    /// The job's time over its operations.
    Mean,
    /// The 99th percentile of a call.
    P99,
    /// The longest call of all samples.
    Worst,
}

pub(super) enum Work {
    Tasks(Vec<Task>),
    Threads(Vec<Body>),
    SelfTimed(Box<dyn FnOnce() -> Duration + Send>),
}

/// Work that is ready to start. It fails by panicking, in the work itself or in its check.
pub struct Job {
    pub(super) ops: u64,
    pub(super) work: Work,
    pub(super) check: Option<Box<dyn FnOnce(u64)>>,
    pub(super) calls: Option<Arc<Calls>>,
    pub(super) figure: Figure,
}

impl Job {
    fn new(ops: u64, work: Work) -> Self {
        Self {
            ops,
            work,
            check: None,
            calls: None,
            figure: Figure::Mean,
        }
    }

    /// `ops` operations in all, timed from the first spawn to the end of the last task.
    pub fn tasks(ops: u64, tasks: Vec<Task>) -> Self {
        Self::new(ops, Work::Tasks(tasks))
    }

    /// `ops` operations in all, on threads that start together.
    pub fn threads(ops: u64, bodies: Vec<Body>) -> Self {
        Self::new(ops, Work::Threads(bodies))
    }

    /// Tasks that go on for the length of a sample, and log each operation in `calls`.
    pub fn timed_tasks(calls: Arc<Calls>, tasks: Vec<Task>) -> Self {
        Self {
            calls: Some(calls),
            ..Self::tasks(0, tasks)
        }
    }

    /// As [`Self::timed_tasks`], on threads.
    pub fn timed_threads(calls: Arc<Calls>, figure: Figure, bodies: Vec<Body>) -> Self {
        Self {
            calls: Some(calls),
            figure,
            ..Self::threads(0, bodies)
        }
    }

    /// `ops` operations on one thread, which times and checks them itself.
    pub fn self_timed(ops: u64, work: impl FnOnce() -> Duration + Send + 'static) -> Self {
        Self::new(ops, Work::SelfTimed(Box::new(work)))
    }

    /// Gives `check` the total of all outputs, once the clock has stopped.
    pub fn check(mut self, check: impl FnOnce(u64) + 'static) -> Self {
        self.check = Some(Box::new(check));
        self
    }

    /// Checks that the outputs add up to `expected`.
    pub fn expect_total(self, expected: u64) -> Self {
        self.check(move |total| assert_eq!(total, expected, "wrong total"))
    }
}

/// What finished work comes to.
pub(super) struct Finished {
    pub elapsed: Duration,
    pub total: u64,
}

pub(super) const HUNG: &str = "hung";

/// Turns a panic into an error.
pub(super) fn attempt<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work)).map_err(describe)
}

pub(super) fn describe(panic: Box<dyn Any + Send>) -> String {
    let text = panic.downcast_ref::<String>().map(String::as_str);
    let text = text.or(panic.downcast_ref::<&str>().copied());
    text.unwrap_or("panicked").replace('\n', " ")
}
