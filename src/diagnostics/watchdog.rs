//! The thread that looks for problems.

use alloc::vec::Vec;
use core::panic::AssertUnwindSafe;
use core::time::Duration;
use std::collections::HashSet;
use std::panic::catch_unwind;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};

use super::problem::Problem;
use super::report::Report;
use super::view::Cause;

/// A running [`watchdog`](super::watchdog).
///
/// Dropping it stops the thread, and waits for a callback that is under way.
#[derive(Debug)]
#[must_use = "the watchdog stops at once if this is not kept"]
pub struct Watchdog(Option<(Sender<()>, JoinHandle<()>)>);

impl Watchdog {
    pub(super) fn start(age: Duration, report: impl FnMut(&Problem) + Send + 'static) -> Self {
        // The standard library's channel, so that the watchdog is not in its own reports.
        let (running, stopped) = mpsc::channel();
        let thread = thread::Builder::new().name("wakeline-watchdog".into());
        let thread = thread.spawn(move || watch(age, &stopped, report));
        let thread = thread.expect("the watchdog's thread could not be started");
        Self(Some((running, thread)))
    }
}

fn watch(age: Duration, stopped: &Receiver<()>, mut callback: impl FnMut(&Problem)) {
    let pause = (age / 4).clamp(Duration::from_millis(10), Duration::from_secs(1));
    let mut standing = Standing::default();
    while stopped.recv_timeout(pause) == Err(RecvTimeoutError::Timeout) {
        for problem in standing.update(&Report::take(age)) {
            // The panic hook has shown it, and there may be more to report.
            let _ = catch_unwind(AssertUnwindSafe(|| callback(problem)));
        }
    }
}

/// The causes of each problem that was reported and may not be over.
#[derive(Default)]
struct Standing(Vec<Vec<Cause>>);

impl Standing {
    /// Returns the new problems. One that has only gained members, or only lost some, is not new.
    fn update<'a>(&mut self, report: &'a Report) -> Vec<&'a Problem> {
        let live = HashSet::<Cause>::from_iter(report.waits());
        let known = HashSet::<Cause>::from_iter(self.0.iter().flatten().copied());
        self.0
            .retain(|causes| causes.iter().all(|cause| live.contains(cause)));
        let unbroken = HashSet::<Cause>::from_iter(self.0.iter().flatten().copied());
        let is_new = |problem: &&Problem| {
            !problem.causes.iter().any(|cause| unbroken.contains(cause))
                && !problem.causes.iter().all(|cause| known.contains(cause))
        };
        // A problem that this look has missed is kept for as long as all its causes last.
        let problems = report.problems();
        let seen = HashSet::<&Cause>::from_iter(problems.iter().flat_map(|p| &p.causes));
        self.0
            .retain(|causes| !causes.iter().any(|cause| seen.contains(cause)));
        self.0.extend(problems.iter().map(|p| p.causes.clone()));
        problems.iter().filter(is_new).collect()
    }
}

impl Drop for Watchdog {
    fn drop(&mut self) {
        if let Some((running, thread)) = self.0.take() {
            drop(running);
            if thread.thread().id() != thread::current().id() {
                let _ = thread.join();
            }
        }
    }
}
