//! Looking at snapshots, one test at a time.

use std::future::{pending, poll_fn};
use std::panic::Location;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::task::Poll;
use std::time::{Duration, Instant};

use futures::future::BoxFuture;
use wakeline::diagnostics::{ProblemKind, Report, snapshot_with_age};

pub const HOUR: Duration = Duration::from_secs(3600);

/// A snapshot shows the whole process, so each test takes this first, and ends its stalls.
pub fn alone() -> MutexGuard<'static, ()> {
    static TURN: Mutex<()> = Mutex::new(());
    TURN.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn look() -> Report {
    snapshot_with_age(Duration::ZERO)
}

/// The first snapshot of which `holds` is true, for what other threads are bringing about.
#[track_caller]
pub fn look_until(holds: impl Fn(&Report) -> bool) -> Report {
    let start = Instant::now();
    loop {
        let report = look();
        if holds(&report) {
            return report;
        }
        assert!(start.elapsed().as_secs() < 60, "it never held of {report}");
        std::thread::yield_now();
    }
}

#[track_caller]
pub fn assert_no_problem() {
    let report = look();
    assert!(report.problems().is_empty(), "{report}");
}

/// The text of the only problem.
#[track_caller]
pub fn the_problem(kind: ProblemKind) -> String {
    let report = look();
    let kinds = Vec::from_iter(report.problems().iter().map(|problem| problem.kind()));
    assert_eq!(kinds, [kind], "{report}");
    let text = report.problems()[0].to_string();
    assert!(
        text.contains("hint: ") && !text.contains("inside wakeline"),
        "{text}"
    );
    text
}

#[track_caller]
pub fn assert_healthy() {
    let report = look();
    assert!(
        report.problems().is_empty() && report.suspects().is_empty(),
        "{report}"
    );
}

/// The text of the only suspect, which has to give `doubt` as a reason. There must be no problem.
#[track_caller]
pub fn the_suspect(kind: ProblemKind, doubt: &str) -> String {
    let report = look();
    let ([], [suspect]) = (report.problems(), report.suspects()) else {
        panic!("not exactly one suspect in {report}");
    };
    let text = suspect.to_string();
    assert!(suspect.is_suspect() && suspect.kind() == kind, "{text}");
    assert!(text.contains(&format!("no problem if {doubt}")), "{text}");
    assert!(report.to_string().contains(&text));
    assert!(snapshot_with_age(HOUR).suspects().is_empty());
    text
}

pub const SIGNAL: &str = "a message or signal ends";
pub const MOVED: &str = "a guard below was handed on";
pub const ENDS: &str = "another holder of a channel's end";

/// Runs `jobs` as tasks of tokio, and calls `check` once they are all asleep.
pub fn on_tokio<const N: usize>(jobs: [BoxFuture<'static, ()>; N], check: impl FnOnce()) {
    let (asleep, all_asleep) = futures::channel::mpsc::unbounded();
    let mut builder = tokio::runtime::Builder::new_current_thread();
    builder.on_thread_park(move || drop(asleep.unbounded_send(())));
    let runtime = builder.enable_time().build().unwrap();
    jobs.into_iter().for_each(|job| drop(runtime.spawn(job)));
    runtime.block_on(futures::StreamExt::into_future(all_asleep));
    check();
}

/// Collects the lines that a report has to name.
#[derive(Default)]
pub struct Lines(Mutex<Vec<String>>);

impl Lines {
    #[track_caller]
    pub fn note<T>(&self, value: T) -> T {
        let here = Location::caller();
        (self.0.lock().unwrap()).push(format!("{}:{}", here.file(), here.line()));
        value
    }

    #[track_caller]
    pub fn assert_all_in(&self, text: &str) {
        let lines = self.0.lock().unwrap().clone();
        assert!(!lines.is_empty());
        for line in lines {
            let mut words = text.split([' ', ',', '\n', '"']);
            assert!(words.any(|word| word == line), "{line} is not in {text}");
        }
    }
}

/// Runs a closure when dropped, so that a failed assertion still lets other threads go.
pub struct Finally<F: FnMut()>(pub F);

impl<F: FnMut()> Drop for Finally<F> {
    fn drop(&mut self) {
        (self.0)();
    }
}

/// Is pending once, so that a test can run another task in between.
pub async fn pause() {
    let mut is_over = false;
    poll_fn(|_| match std::mem::replace(&mut is_over, true) {
        true => Poll::Ready(()),
        false => Poll::Pending,
    })
    .await;
}

/// A slow holder.
pub async fn hold(acquire: impl Future) {
    let _guard = acquire.await;
    pending().await
}

/// A task that has `first`, and whose next poll goes on to `second` while it keeps that.
macro_rules! nested {
    ($first:expr, $second:expr) => {
        crate::common::Task::queued(async {
            let _first = $first;
            crate::support::pause().await;
            let _second = $second;
        })
    };
}
pub(crate) use nested;
