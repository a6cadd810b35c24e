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
//! println!("{report}");
//! assert_eq!(report.problems()[0].kind(), ProblemKind::SelfWait);
//! # });
//! ```
//!
//! [`ProblemKind`] lists the problems. A queue behind a slow holder is none, nor is a wait with a
//! timeout or another way out, nor one for a message or a signal. Those are in the full report.
//!
//! # How tasks are told apart
//!
//! A task is known by the address in its waker, a blocking call by its thread, and a request by its
//! active object. A guard counts as being with the party that took it. That cannot see everything:
//!
//! - Owned guards and permits are made to be handed on, so a cycle through one is never a problem.
//!   Nor is one through a semaphore that has had permits added. The full report shows both as
//!   doubtful.
//! - A `try_*` method has no waker, so its guard is put down to the thread, and counts only if that
//!   thread blocks.
//! - Each future in a `FuturesUnordered` has its own waker, and so is a task. A cycle through it and
//!   its parent is missed, as is one through a channel, a signal or another crate's lock.
//! - A task that has polled a wait for a message or a signal since it took a guard may be about to
//!   let go, so a cycle through it is only doubtful. One that lies idle from before does not count.
//! - The branches of a `join!` share a waker. One that sleeps with a guard while another waits for
//!   that lock can be reported as a task that waits for itself. So can a task that gives a borrowed
//!   guard away and asks for the lock again, until the guard is used.
//! - Another crate's timeout or `select!` is sure to be seen as a way out only if it polls the wait
//!   itself, and not an `async` block round it.
//! - A wait that is leaked with `mem::forget` looks like one that is not polled, for ever.
//! - A task that its executor leaves unpolled for the whole age looks like a futurelock.

mod cycles;
mod futurelocks;
mod graph;
mod hooks;
mod identity;
mod latest;
mod need;
mod once;
mod page;
mod problem;
mod record;
mod report;
mod scope;
mod shard;
mod site;
mod table;
mod view;
mod watchdog;
mod words;

use core::time::Duration;

pub(crate) use hooks::{Held, Trace};
pub(crate) use identity::{Identity, Label};
pub(crate) use need::Need;
pub use problem::{Problem, ProblemKind};
pub use report::Report;
pub(crate) use scope::{Origin, Scope, as_object};
pub use watchdog::Watchdog;

const DEFAULT_AGE: Duration = Duration::from_secs(1);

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
/// goes on.
///
/// # Panics
///
/// If the system refuses to start the thread.
///
/// # Examples
///
/// ```
/// use wakeline::diagnostics::{ProblemKind, watchdog};
///
/// let (report, reports) = std::sync::mpsc::channel();
/// let _watchdog = watchdog(move |problem| {
///     eprintln!("{problem}");
///     report.send(problem.kind()).unwrap();
/// });
/// let _stuck = smol::spawn(async {
///     let mutex = wakeline::Mutex::new(());
///     let _first = mutex.lock().await;
///     let _second = mutex.lock().await;
/// });
/// let deadline = std::time::Duration::from_secs(60);
/// assert_eq!(reports.recv_timeout(deadline), Ok(ProblemKind::SelfWait));
/// ```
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
    Watchdog::start(age, callback)
}
