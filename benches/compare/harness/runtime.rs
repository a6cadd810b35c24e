//! The executors, behind one interface that takes boxed tasks.

use std::panic::AssertUnwindSafe;
use std::pin::Pin;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock, mpsc};
use std::thread;
use std::time::{Duration, Instant};

use futures::FutureExt;
use tokio::runtime::{Builder, Handle};

use super::cores;
use super::job::{Finished, HUNG, Task, describe};

const WORKERS: usize = 2;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Runtime {
    /// Two workers of tokio's multi-thread runtime.
    Tokio,
    /// Two workers of the same that are not pinned, as in most programs.
    Unpinned,
    /// Sixteen workers of the same, not pinned, which take turns on the cores.
    SixteenWorkers,
    /// Two threads that run one `smol::Executor`.
    Smol,
    /// tokio's current-thread runtime.
    CurrentThread,
    /// As `Tokio`, with its timer, which makes parking dearer and so is off in the other rows.
    TokioWithTimer,
    /// As `CurrentThread`, likewise.
    CurrentThreadWithTimer,
}

impl Runtime {
    pub fn workers(self) -> usize {
        match self {
            Self::Tokio | Self::TokioWithTimer | Self::Unpinned | Self::Smol => WORKERS,
            Self::SixteenWorkers => 16,
            Self::CurrentThread | Self::CurrentThreadWithTimer => 1,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Tokio | Self::TokioWithTimer => "tokio",
            Self::Unpinned => "unpinned",
            Self::SixteenWorkers => "16-workers",
            Self::Smol => "smol",
            Self::CurrentThread | Self::CurrentThreadWithTimer => "current-thread",
        }
    }
}

/// A running executor. Its threads last as long as the process, and sleep when it has no tasks.
#[derive(Clone)]
pub(super) enum Executor {
    Tokio(Handle),
    Smol(Arc<smol::Executor<'static>>),
}

impl Executor {
    pub fn start(runtime: Runtime) -> Self {
        match runtime {
            Runtime::Tokio | Runtime::TokioWithTimer => {
                let (mut builder, next) = (Builder::new_multi_thread(), AtomicUsize::new(0));
                if runtime == Runtime::TokioWithTimer {
                    builder.enable_time();
                }
                Self::start_tokio(
                    builder
                        .worker_threads(WORKERS)
                        .on_thread_start(move || cores::pin(next.fetch_add(1, Ordering::Relaxed))),
                )
            }
            Runtime::Unpinned | Runtime::SixteenWorkers => {
                Self::start_tokio(Builder::new_multi_thread().worker_threads(runtime.workers()))
            }
            Runtime::CurrentThread => Self::start_tokio(&mut Builder::new_current_thread()),
            Runtime::CurrentThreadWithTimer => {
                Self::start_tokio(Builder::new_current_thread().enable_time())
            }
            Runtime::Smol => {
                let executor = Arc::new(smol::Executor::new());
                for index in 0..WORKERS {
                    let executor = executor.clone();
                    thread::spawn(move || {
                        cores::pin(index);
                        smol::future::block_on(executor.run(std::future::pending::<()>()));
                    });
                }
                Self::Smol(executor)
            }
        }
    }

    fn start_tokio(builder: &mut Builder) -> Self {
        let runtime = builder.build().expect("tokio starts");
        let handle = runtime.handle().clone();
        thread::spawn(move || {
            cores::pin(0);
            runtime.block_on(std::future::pending::<()>());
        });
        Self::Tokio(handle)
    }

    fn workers(&self) -> usize {
        match self {
            Self::Tokio(handle) => handle.metrics().num_workers(),
            Self::Smol(_) => WORKERS,
        }
    }

    fn spawn(&self, task: Pin<Box<dyn Future<Output = ()> + Send>>) {
        match self {
            Self::Tokio(handle) => drop(handle.spawn(task)),
            Self::Smol(executor) => executor.spawn(task).detach(),
        }
    }

    /// Runs `tasks` until all have ended, one has panicked or `deadline` has passed.
    pub fn run(&self, tasks: Vec<Task>, deadline: Duration) -> Result<Finished, String> {
        let (report, reports) = mpsc::channel();
        let line = Arc::new(FinishLine {
            running: AtomicUsize::new(tasks.len()),
            total: AtomicU64::new(0),
            report,
        });
        let mut hands: Vec<Vec<_>> = (0..self.workers()).map(|_| Vec::new()).collect();
        for (index, task) in tasks.into_iter().enumerate() {
            hands[index % self.workers()].push(line.clone().watch(task).boxed());
        }

        // The workers do the spawning, so that this thread is asleep while the clock runs.
        let start = Arc::new(StartLine::default());
        for hand in hands {
            let (executor, start) = (self.clone(), start.clone());
            self.spawn(Box::pin(async move {
                start.gather(executor.workers());
                hand.into_iter().for_each(|task| executor.spawn(task));
            }));
        }

        let end = reports.recv_timeout(deadline).map_err(|_| HUNG)??;
        Ok(Finished {
            elapsed: end - *start.time.get().expect("tasks have run"),
            total: line.total.load(Ordering::Relaxed),
        })
    }
}

#[derive(Default)]
struct StartLine {
    present: AtomicUsize,
    time: OnceLock<Instant>,
}

impl StartLine {
    /// Holds this worker until all are awake, or else one could finish a "contended" job alone.
    fn gather(&self, workers: usize) {
        const PATIENCE: Duration = Duration::from_millis(20);
        let arrived = Instant::now();
        self.present.fetch_add(1, Ordering::Relaxed);
        while self.present.load(Ordering::Relaxed) < workers && arrived.elapsed() < PATIENCE {
            thread::yield_now();
        }
        self.time.get_or_init(Instant::now);
    }
}

struct FinishLine {
    running: AtomicUsize,
    total: AtomicU64,
    report: mpsc::Sender<Result<Instant, String>>,
}

impl FinishLine {
    async fn watch(self: Arc<Self>, task: Task) {
        // Nobody listens any more once the job has been given up.
        match AssertUnwindSafe(task).catch_unwind().await {
            Ok(output) => {
                self.total.fetch_add(output, Ordering::Relaxed);
                if self.running.fetch_sub(1, Ordering::AcqRel) == 1 {
                    _ = self.report.send(Ok(Instant::now()));
                }
            }
            Err(panic) => _ = self.report.send(Err(describe(panic))),
        }
    }
}
