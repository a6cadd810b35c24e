//! Tasks that make way for others.

/// Makes way `times` times: a timeout that is measured in turns of the executor.
pub async fn yields(times: usize) {
    for _ in 0..times {
        smol::future::yield_now().await;
    }
}

/// Calls `run` in a tokio task that has used up its cooperative budget.
pub fn with_budget_spent<R>(run: impl FnOnce() -> R) -> R {
    use futures::FutureExt;

    let runtime = tokio::runtime::Builder::new_current_thread().build();
    runtime.unwrap().block_on(async {
        while tokio::task::consume_budget().now_or_never().is_some() {}
        run()
    })
}
