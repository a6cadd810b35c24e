//! Futures inside spawned tasks, where the compiler has to prove them `Send` with lifetimes erased.

/// Awaits `$future` alone and inside each combinator, and checks every output.
#[macro_export]
macro_rules! in_every_way {
    ($future:expr, $check:expr) => {{
        assert!(($check)($future.await));
        assert!(($check)(futures::join!($future, async {}).0));
        assert!(($check)(tokio::join!($future, async {}).0));
        assert!((futures::future::join_all([$future]).await.into_iter()).all($check));
        let output = tokio::select! { output = $future => output };
        assert!(($check)(output));
        let mut fused = std::pin::pin!(futures::FutureExt::fuse($future));
        let output = futures::select! { output = fused => output };
        assert!(($check)(output));
    }};
}

/// Runs `task` on smol's executor, within the deadline.
pub fn spawn(task: impl Future<Output = ()> + Send + 'static) {
    super::within_deadline(|| smol::block_on(smol::spawn(task)));
}
