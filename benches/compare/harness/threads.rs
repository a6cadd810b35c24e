//! Runs work on pinned threads, which are left behind if they hang.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, mpsc};
use std::thread;
use std::time::{Duration, Instant};

use super::cores;
use super::job::{Body, Finished, HUNG, attempt};

/// Runs each body on a thread of its own, timed from the first start to the last end.
pub(super) fn run(bodies: Vec<Body>, deadline: Duration) -> Result<Finished, String> {
    let count = bodies.len();
    let ready = Arc::new(AtomicUsize::new(0));
    let (report, reports) = mpsc::channel();
    for (index, body) in bodies.into_iter().enumerate() {
        let (ready, report) = (ready.clone(), report.clone());
        thread::spawn(move || {
            cores::pin(index);
            // Not a sleep, from which the threads would wake one by one.
            ready.fetch_add(1, Relaxed);
            while ready.load(Relaxed) < count {
                thread::yield_now();
            }
            let start = Instant::now();
            _ = report.send(attempt(body).map(|output| (start, Instant::now(), output)));
        });
    }

    let next = || reports.recv_timeout(deadline).map_err(|_| HUNG)?;
    let (mut first, mut last, mut total) = next()?;
    for _ in 1..count {
        let (start, end, output) = next()?;
        (first, last, total) = (first.min(start), last.max(end), total.wrapping_add(output));
    }
    Ok(Finished {
        elapsed: last - first,
        total,
    })
}

/// Runs work that keeps its own time.
pub(super) fn run_self_timed(
    work: Box<dyn FnOnce() -> Duration + Send>,
    deadline: Duration,
) -> Result<Finished, String> {
    let nanos = run(vec![Box::new(|| work().as_nanos() as u64)], deadline)?.total;
    Ok(Finished {
        elapsed: Duration::from_nanos(nanos),
        total: 0,
    })
}
