//! The thread that looks for problems.

use core::panic::AssertUnwindSafe;
use core::time::Duration;
use std::collections::HashSet;
use std::panic::catch_unwind;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};

use super::problem::Problem;
use super::report::Report;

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
    let mut reported = HashSet::new();
    while stopped.recv_timeout(pause) == Err(RecvTimeoutError::Timeout) {
        let report = Report::take(age);
        // A problem is the same for as long as one of its waits lasts, whoever else joins it.
        reported = (report.waits().filter(|wait| reported.contains(wait))).collect();
        for problem in report.problems() {
            if !problem.causes.iter().any(|wait| reported.contains(wait)) {
                // The panic hook has shown it, and there may be more to report.
                let _ = catch_unwind(AssertUnwindSafe(|| callback(problem)));
            }
            reported.extend(&problem.causes);
        }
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
