//! What the families have in common: the shape of a contended workload, and small tools.

use std::sync::Arc;

use crossbeam_utils::CachePadded;

pub use crate::harness::work::work;
use crate::harness::{Runtime, Task};

/// The one yield for every contender and runtime: it wakes its task and returns `Pending` once.
pub use smol::future::yield_now;

/// Where the locks that keep order race tokio's. An early wake-up has another effect on each.
pub const EVERY_RUNTIME: &[Runtime] = &[
    Runtime::Tokio,
    Runtime::Unpinned,
    Runtime::Smol,
    Runtime::SixteenWorkers,
    Runtime::CurrentThread,
];

/// Tasks that take a lock over and over.
#[derive(Clone, Copy)]
pub struct Load {
    pub tasks: u64,
    /// Whether the lock is held across a yield.
    pub yields: bool,
    /// Nanoseconds of [`work`] with the lock held.
    pub inside: u32,
    /// Nanoseconds of [`work`] between a release and the next request.
    pub outside: u32,
}

impl Load {
    pub const SHORT: Self = Self {
        tasks: 64,
        yields: false,
        inside: 0,
        outside: 0,
    };
    pub const YIELD: Self = Self {
        yields: true,
        ..Self::SHORT
    };

    /// A program's use of a mutex or a semaphore.
    pub const WORK: Self = Self {
        inside: 100,
        outside: 400,
        ..Self::SHORT
    };

    pub fn with_tasks(self, tasks: u64) -> Self {
        Self { tasks, ..self }
    }

    pub fn with_work(self, inside: u32, outside: u32) -> Self {
        Self {
            inside,
            outside,
            ..self
        }
    }
}

/// Each task's part of `ops`: never so little that spawning it is most of the cost.
pub fn share(ops: u64, tasks: u64) -> u64 {
    (ops / tasks).max(8)
}

/// The sum of `0..n`, which is what is seen of a counter that goes up by one `n` times.
pub fn sum_below(n: u64) -> u64 {
    n * (n - 1) / 2
}

/// A value on cache lines of its own, so that its speed does not depend on the allocator.
pub type Shared<T> = Arc<CachePadded<T>>;

pub fn shared<T>(value: T) -> Shared<T> {
    Arc::new(CachePadded::new(value))
}

/// Makes `count` tasks, giving each its index and a handle to `state`.
pub fn tasks<T, F>(count: u64, state: &Shared<T>, task: impl Fn(u64, Shared<T>) -> F) -> Vec<Task>
where
    F: Future<Output = u64> + Send + 'static,
{
    let mut tasks: Vec<Task> = Vec::new();
    for index in 0..count {
        tasks.push(Box::pin(task(index, state.clone())));
    }
    tasks
}
