//! Tells a stuck program why it is stuck.
//!
//! With the `diagnostics` feature, every wait and every guard keeps a record of who made it and
//! where. [`snapshot`] reads them all, and a [`watchdog`] does so from a thread of its own. No other
//! code has to change, and tasks on any executors and plain threads appear in one report.
//!
//! ```
//! use std::{pin::pin, time::Duration};
//! use wakeline::Mutex;
//! use wakeline::diagnostics::{ProblemKind, snapshot_with_age};
//!
//! # smol::block_on(async {
//! let mutex = Mutex::new(());
//! let stuck = pin!(async {
//!     let _first = mutex.lock().await;
//!     let _second = mutex.lock().await;
//! });
//! assert!(futures::poll!(stuck).is_pending());
//!
//! let report = snapshot_with_age(Duration::ZERO);
//! assert_eq!(report.problems()[0].kind(), ProblemKind::SelfWait);
//! # });
//! ```
//!
//! A [problem](Report::problems) is certain, and a [suspect](Report::suspects) is a cycle that
//! something could still break. With `WAKELINE_WATCHDOG=5` in the environment, a watchdog starts by
//! itself and prints both to standard error, once they have stood for five seconds.
//!
//! The manual's page "Diagnosing a stall" says how tasks are told apart, who counts as having a guard
//! or the end of a channel, what that misses, and which stalls are reported and yet may end.

// `hooks`, `scope` and `channel` write a `record` of each wait, guard and end into the `table`. A report
// copies those into a `view`, in which `cycles`, `doubts` and `futurelocks` look for stalls.
#[allow(unsafe_code)]
mod channel;
mod cycles;
mod doubts;
mod futurelocks;
mod graph;
mod hooks;
mod identity;
mod latest;
mod need;
mod record;
mod report;
mod scope;
mod site;
mod table;
mod view;
mod watchdog;
mod words;

use core::time::Duration;

pub(crate) use channel::{Channel, Description, End};
pub(crate) use hooks::{Held, Trace};
pub(crate) use identity::{Identity, Label};
pub(crate) use need::Need;
pub use report::{Problem, ProblemKind, Report};
pub use scope::{Named, named};
pub(crate) use scope::{Origin, Scope};
pub use watchdog::Watchdog;

const DEFAULT_AGE: Duration = Duration::from_secs(1);
const NO_THREAD: &str = "the watchdog's thread could not be started";

/// Reports every wait in the process. Its problems are the stalls that have stood for a second.
///
/// It wakes nobody, can be called from anywhere, and takes time in proportion to the live waits and
/// guards.
#[must_use]
pub fn snapshot() -> Report {
    snapshot_with_age(DEFAULT_AGE)
}

/// Like [`snapshot`], for stalls that have stood for `age`.
///
/// Choose more than a woken task may take to be polled, or that task counts as a futurelock.
#[must_use]
pub fn snapshot_with_age(age: Duration) -> Report {
    Report::take(age)
}

/// Starts a thread that calls `callback` once with each new problem that has stood for a second.
///
/// It needs no executor, so it works when the runtime is stuck. If the callback panics, the watchdog
/// goes on. [`watchdog_with_suspects`] has an example.
///
/// # Panics
///
/// If the system refuses to start the thread.
pub fn watchdog(callback: impl FnMut(&Problem) + Send + 'static) -> Watchdog {
    watchdog_with_age(DEFAULT_AGE, callback)
}

/// Like [`watchdog`], for stalls that have stood for `age`.
///
/// It looks four times in each `age`, but at most every 10 ms and at least every second.
///
/// # Panics
///
/// If the system refuses to start the thread.
pub fn watchdog_with_age(
    age: Duration,
    callback: impl FnMut(&Problem) + Send + 'static,
) -> Watchdog {
    Watchdog::start(age, false, callback).expect(NO_THREAD)
}

/// Like [`watchdog_with_age`], and also calls `callback` once with each new
/// [suspect](Report::suspects). [`Problem::is_suspect`] tells the two apart. A suspect that becomes
/// certain is reported again, as a problem.
///
/// # Panics
///
/// If the system refuses to start the thread.
///
/// # Examples
///
/// ```
/// use std::{sync::mpsc, time::Duration};
/// use wakeline::{CancellationToken, Mutex, diagnostics::watchdog_with_suspects};
///
/// let (report, reports) = mpsc::channel();
/// let age = Duration::from_millis(10);
/// let _watchdog = watchdog_with_suspects(age, move |found| report.send(found.clone()).unwrap());
/// let _stuck = smol::spawn(CancellationToken::new().run_until_cancelled_owned(async {
///     let mutex = Mutex::new(());
///     let _first = mutex.lock().await;
///     let _second = mutex.lock().await;
/// }));
/// assert!(reports.recv_timeout(Duration::from_secs(60)).unwrap().is_suspect());
/// ```
pub fn watchdog_with_suspects(
    age: Duration,
    callback: impl FnMut(&Problem) + Send + 'static,
) -> Watchdog {
    Watchdog::start(age, true, callback).expect(NO_THREAD)
}
