//! One run of one contender, with its types erased.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::pin::Pin;
use std::sync::{Arc, Mutex};
use std::time::Duration;

/// A task, boxed once. Its output is added to the job's total.
pub type Task = Pin<Box<dyn Future<Output = u64> + Send>>;

/// The body of a thread. Its output is added to the job's total.
pub type Body = Box<dyn FnOnce() -> u64 + Send>;

/// Where tasks leave the length of each of their waits.
pub type Waits = Arc<Mutex<Vec<Vec<Duration>>>>;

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
    pub(super) waits: Option<Waits>,
}

impl Job {
    fn new(ops: u64, work: Work) -> Self {
        Self {
            ops,
            work,
            check: None,
            waits: None,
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

    /// Reports the tail of `waits` beside the time.
    pub fn with_waits(mut self, waits: Waits) -> Self {
        self.waits = Some(waits);
        self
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
