//! Running on real executors.

use std::panic::resume_unwind;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

/// Runs `test` on a thread of its own, and fails if it hangs.
pub fn within_deadline<R: Send + 'static>(test: impl FnOnce() -> R + Send + 'static) -> R {
    let (running, ended) = mpsc::channel::<()>();
    let thread = thread::spawn(move || {
        let _running = running;
        test()
    });
    let hung = ended.recv_timeout(Duration::from_secs(60)) == Err(RecvTimeoutError::Timeout);
    assert!(!hung, "the test did not end within its deadline");
    thread.join().unwrap_or_else(|panic| resume_unwind(panic))
}

/// Where [`everywhere`] runs a party.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Executor {
    Tokio,
    Smol,
    /// A thread of its own, on which the party may use the blocking calls.
    Thread,
}

impl Executor {
    pub fn of(party: usize) -> Self {
        [Self::Tokio, Self::Smol, Self::Thread][party % 3]
    }

    /// Awaits `wait`, or on a plain thread blocks on it if the crate can.
    pub async fn wait<W: wakeline::Wait>(self, wait: W) -> W::Output {
        #[cfg(feature = "blocking")]
        if self == Self::Thread {
            return wait.blocking();
        }
        wait.await
    }
}

/// Calls `run`, and fails if a watchdog meanwhile reports a problem or a suspect in the caller's
/// file. Tests of other files may stall on purpose.
#[cfg(feature = "diagnostics")]
#[track_caller]
fn without_problems<R>(run: impl FnOnce() -> R) -> R {
    use wakeline::diagnostics::{ProblemKind, watchdog_with_suspects};

    let (file, (report, reports)) = (std::panic::Location::caller().file(), mpsc::channel());
    // A loaded machine may leave a woken task unpolled for a second, which is a futurelock.
    let watchdogs = [(1, false), (10, true)].map(|(seconds, counts_futurelocks)| {
        let report = report.clone();
        watchdog_with_suspects(Duration::from_secs(seconds), move |problem| {
            let counts = counts_futurelocks || problem.kind() != ProblemKind::Futurelock;
            if counts && problem.to_string().contains(file) {
                // At once, as the test may never end.
                eprintln!("{problem}");
                report.send(problem.kind()).unwrap();
            }
        })
    });
    let result = run();
    drop(watchdogs);
    assert_eq!(reports.try_recv().ok(), None, "a problem was reported");
    result
}

#[cfg(not(feature = "diagnostics"))]
fn without_problems<R>(run: impl FnOnce() -> R) -> R {
    run()
}

/// Runs `parties` futures at once, in turn on tokio, smol and plain threads, within the deadline.
/// With the `diagnostics` feature, that must report no problem and no suspect.
#[track_caller]
pub fn everywhere<F>(parties: usize, mut party: impl FnMut(usize, Executor) -> F) -> Vec<F::Output>
where
    F: Future<Output: Send + 'static> + Send + 'static,
{
    let futures: Vec<F> = (0..parties).map(|i| party(i, Executor::of(i))).collect();
    let run = move || {
        let mut builder = tokio::runtime::Builder::new_multi_thread();
        let tokio = builder.worker_threads(2).enable_time().build().unwrap();
        let smol = smol::Executor::new();
        let start = |(index, future)| -> std::pin::Pin<Box<dyn Future<Output = F::Output>>> {
            match Executor::of(index) {
                Executor::Tokio => {
                    let task = tokio.spawn(future);
                    Box::pin(async { task.await.unwrap() })
                }
                Executor::Smol => Box::pin(smol.spawn(future)),
                Executor::Thread => {
                    let (result, ended) = futures::channel::oneshot::channel();
                    thread::spawn(|| drop(result.send(futures::executor::block_on(future))));
                    Box::pin(async { ended.await.expect("the thread panicked") })
                }
            }
        };
        let all = futures::future::join_all(futures.into_iter().enumerate().map(start));
        futures::executor::block_on(smol.run(all))
    };
    without_problems(|| within_deadline(run))
}
