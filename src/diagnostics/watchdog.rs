//! The thread that looks for problems.

use alloc::vec::Vec;
use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use core::time::Duration;
use std::collections::HashSet;
use std::io::{self, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};

use super::report::{Cause, Problem, Report, cause};
use crate::sys::{fork, unwind};

/// A running [`watchdog`](super::watchdog).
///
/// Dropping it stops the thread, and waits for a callback that is under way.
#[derive(Debug)]
#[must_use = "the watchdog stops at once if this is not kept"]
pub struct Watchdog(Option<(Sender<()>, JoinHandle<()>)>);

impl Watchdog {
    pub(super) fn start(
        age: Duration,
        with_suspects: bool,
        callback: impl FnMut(&Problem) + Send + 'static,
    ) -> io::Result<Self> {
        // The standard library's channel, so that the watchdog is not in its own reports.
        let (running, stopped) = mpsc::channel();
        let thread = thread::Builder::new().name("wakeline-watchdog".into());
        let thread = thread.spawn(move || watch(age, with_suspects, &stopped, callback))?;
        Ok(Self(Some((running, thread))))
    }
}

/// Starts the watchdog that `WAKELINE_WATCHDOG` asks for, once in each process. It runs for ever.
pub(super) fn start_from_environment() {
    static STARTED_IN: AtomicUsize = AtomicUsize::new(0);
    let process = fork::count() + 1;
    if STARTED_IN.load(Relaxed) == process || STARTED_IN.swap(process, Relaxed) == process {
        return;
    }
    let Some(value) = std::env::var_os("WAKELINE_WATCHDOG") else {
        return;
    };
    // Unlike `eprintln!`, this neither panics on a closed stream nor is captured by a test harness.
    let say = |text: core::fmt::Arguments<'_>| drop(writeln!(io::stderr(), "wakeline: {text}"));
    let seconds = value.to_str().and_then(|text| text.trim().parse().ok());
    let Some(age) = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()) else {
        let rule = "WAKELINE_WATCHDOG must be a number of seconds, such as 5 or 0.5";
        return say(format_args!("{rule}, but is {value:?}; no watchdog runs"));
    };
    fork::start_counting();
    match Watchdog::start(age, true, move |it| say(format_args!("{it}"))) {
        Ok(watchdog) => core::mem::forget(watchdog),
        Err(error) => say(format_args!("the watchdog could not be started: {error}")),
    }
}

fn watch(age: Duration, with_suspects: bool, stop: &Receiver<()>, mut call: impl FnMut(&Problem)) {
    let pause = (age / 4).clamp(Duration::from_millis(10), Duration::from_secs(1));
    // Kept apart, so that a suspect that becomes certain is reported again, as a problem.
    let (mut problems, mut suspects) = (Reported::default(), Reported::default());
    while stop.recv_timeout(pause) == Err(RecvTimeoutError::Timeout) {
        let report = Report::take(age);
        let live = HashSet::from_iter(report.view.waits().map(cause));
        let mut new = problems.update(&live, report.problems());
        if with_suspects {
            new.extend(suspects.update(&live, report.suspects()));
        }
        for problem in new {
            // The panic hook has shown the panic, and there may be more to report.
            unwind::ignore_panic(|| call(problem));
        }
    }
}

/// The causes of each problem that was reported and may not be over.
#[derive(Default)]
struct Reported(Vec<Vec<Cause>>);

impl Reported {
    /// Returns the new problems. One that has only gained members, or only lost some, is not new.
    fn update<'a>(&mut self, live: &HashSet<Cause>, problems: &'a [Problem]) -> Vec<&'a Problem> {
        // A problem whose causes all last is unbroken, and whatever shares a cause with it is old.
        let known = HashSet::<Cause>::from_iter(self.0.iter().flatten().copied());
        self.0.retain(|old| old.iter().all(|it| live.contains(it)));
        let unbroken = HashSet::<Cause>::from_iter(self.0.iter().flatten().copied());
        let is_new = |problem: &&Problem| {
            !problem.causes.iter().any(|cause| unbroken.contains(cause))
                && !problem.causes.iter().all(|cause| known.contains(cause))
        };
        // A problem that this look has missed is kept for as long as all its causes last.
        let seen = HashSet::<&Cause>::from_iter(problems.iter().flat_map(|p| &p.causes));
        (self.0).retain(|old| !old.iter().any(|it| seen.contains(it)));
        self.0.extend(problems.iter().map(|p| p.causes.clone()));
        problems.iter().filter(is_new).collect()
    }
}

impl Drop for Watchdog {
    fn drop(&mut self) {
        // Dropping the sender stops the thread. A callback that drops its own watchdog cannot join it.
        let thread = self.0.take().map(|(_running, thread)| thread);
        let other = thread.filter(|it| it.thread().id() != thread::current().id());
        drop(other.map(JoinHandle::join));
    }
}
