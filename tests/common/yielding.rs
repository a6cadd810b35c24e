//! Tasks that make way for others.

use std::task::{Context, Waker};

use tokio::task::coop::poll_proceed;

/// Makes way `times` times: a timeout that is measured in turns of the executor.
pub async fn yields(times: usize) {
    for _ in 0..times {
        smol::future::yield_now().await;
    }
}

/// The units of its cooperative budget that tokio gives a task for one poll.
pub const WHOLE_BUDGET: usize = 128;

/// Spends the budget of the current tokio task, and says how much there was.
pub fn spend_budget() -> usize {
    let mut cx = Context::from_waker(Waker::noop());
    let mut spend = || poll_proceed(&mut cx).map(|unit| unit.made_progress());
    let spent = (0..10_000).find(|_| spend().is_pending());
    spent.expect("there is no budget")
}

/// Calls `run` in a tokio task that has just been polled.
pub fn with_whole_budget<R>(run: impl FnOnce() -> R) -> R {
    let runtime = tokio::runtime::Builder::new_current_thread().build();
    runtime.unwrap().block_on(async { run() })
}

/// Calls `run` in a tokio task that has used up its cooperative budget.
pub fn with_budget_spent<R>(run: impl FnOnce() -> R) -> R {
    with_whole_budget(|| {
        spend_budget();
        run()
    })
}
