//! `Monitor` and `HoareMonitor`.

/// Runs tests that are generic over the discipline on both.
macro_rules! on_both {
    ($($test:ident),+ $(,)?) => {
        mod mesa {
            $(#[test] fn $test() { super::$test::<wakeline::policy::Mesa>() })+
        }
        mod hoare {
            $(#[test] fn $test() { super::$test::<wakeline::policy::Hoare>() })+
        }
    };
}

mod buffer;
mod entrance;
mod fairness;
mod hoare;
mod mesa;
#[cfg(all(feature = "timer", feature = "blocking"))]
mod timed;
mod when;

use crate::common::Task;
use wakeline::Condition;
use wakeline::futures::MonitorWait;
use wakeline::policy::{Discipline, GenericMonitor};

const READY: Condition = Condition::new(0);
const OTHER: Condition = Condition::new(1);

/// Enters a free monitor and waits on `condition`.
fn waiter<T, D: Discipline>(
    monitor: &GenericMonitor<T, D>,
    condition: Condition,
) -> Task<MonitorWait<'_, T, D>> {
    Task::queued(monitor.try_enter().unwrap().wait(condition))
}
