//! Timeouts that do not fire. Both contenders put theirs on the same wait of wakeline.
//! An operation is one timeout.

use std::future::poll_fn;
use std::pin::pin;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::task::Poll;
use std::time::{Duration, Instant};

use wakeline::{Wait, channel, oneshot};

use super::load::{share, sum_below, work};
use crate::harness::{Entry, Group, Job, Races, Runtime, Task};

const LIMIT: Duration = Duration::from_secs(5);

static TIMEOUTS: AtomicU64 = AtomicU64::new(0);

trait Timer: 'static {
    fn timeout<W: Wait + Send>(
        wait: W,
        after: Duration,
    ) -> impl Future<Output = Result<W::Output, impl Sized>> + Send;

    /// Hears how many timeouts a job is going to set.
    fn count(_timeouts: u64) {}
}

struct Ours;
struct Tokio;

impl Timer for Ours {
    fn timeout<W: Wait + Send>(
        wait: W,
        after: Duration,
    ) -> impl Future<Output = Result<W::Output, impl Sized>> + Send {
        wait.timeout(after)
    }

    fn count(timeouts: u64) {
        TIMEOUTS.fetch_add(timeouts, Relaxed);
    }
}

impl Timer for Tokio {
    fn timeout<W: Wait + Send>(
        wait: W,
        after: Duration,
    ) -> impl Future<Output = Result<W::Output, impl Sized>> + Send {
        tokio::time::timeout(after, wait)
    }
}

macro_rules! entries {
    ($job:ident) => {
        [
            Entry::ours("timeout", $job::<Ours>),
            Entry::peer("tokio", $job::<Tokio>),
        ]
    };
}

pub fn add(races: &mut Races) {
    let (two, one) = (Runtime::TokioWithTimer, Runtime::CurrentThreadWithTimer);
    for (name, group, load) in [
        ("1-caller-work", Group::OtherWithWork, (1, 200)),
        ("64-callers-work", Group::OtherWithWork, (64, 200)),
        ("1-caller", Group::Other, (1, 0)),
    ] {
        races.add(group, name, &[two, one], load, &entries!(calls));
    }
    for (name, others) in [("set-and-drop", 1), ("million-pending", 1_000_000)] {
        races.add(Group::Waiters, name, &[], others, &entries!(oldest_goes));
    }
}

/// Each caller sends requests to a server of its own, and waits for each reply with a timeout. Both
/// do `nanos` of work for each.
fn calls<T: Timer>((callers, nanos): (u64, u32), ops: u64) -> Job {
    let each = share(ops, callers);
    T::count(callers * each);
    let mut tasks: Vec<Task> = Vec::new();
    for _ in 0..callers {
        let (requests, inbox) = channel::bounded::<(u64, oneshot::Sender<u64>)>(1);
        tasks.push(Box::pin(async move {
            while let Ok((message, reply)) = inbox.recv().await {
                work(nanos);
                _ = reply.send(message);
            }
            0
        }));
        tasks.push(Box::pin(async move {
            let mut sum = 0;
            for message in 0..each {
                let (reply, answer) = oneshot::channel();
                _ = requests.send((message, reply)).await;
                sum += T::timeout(answer, LIMIT)
                    .await
                    .ok()
                    .and_then(Result::ok)
                    .unwrap_or(0);
                work(nanos);
            }
            sum
        }));
    }
    Job::tasks(callers * each, tasks).expect_total(callers * sum_below(each))
}

/// With `pending` timeouts set, drops the oldest and sets another.
fn oldest_goes<T: Timer>(pending: usize, ops: u64) -> Job {
    T::count(pending as u64 + ops);
    let run = async move {
        let never = wakeline::Semaphore::new(0);
        let wait = || T::timeout(never.acquire(), 100 * LIMIT);
        let mut ring: Vec<_> = (0..pending).map(|_| Box::pin(wait())).collect();
        let churn = poll_fn(|cx| {
            assert!(
                ring.iter_mut()
                    .all(|wait| wait.as_mut().poll(cx).is_pending())
            );
            let start = Instant::now();
            for index in (0..pending).cycle().take(ops as usize) {
                ring[index].set(wait());
                assert!(ring[index].as_mut().poll(cx).is_pending());
            }
            Poll::Ready(start.elapsed())
        });
        // On a spent budget, neither would set its timer.
        pin!(tokio::task::unconstrained(churn)).await
    };
    Job::self_timed(ops, || {
        let mut runtime = tokio::runtime::Builder::new_current_thread();
        runtime
            .enable_time()
            .build()
            .expect("tokio starts")
            .block_on(run)
    })
}

/// Says how often wakeline's timer thread has woken, if it has run and the system tells.
pub fn wake_ups() -> Option<String> {
    let threads = std::fs::read_dir("/proc/self/task").ok()?.flatten();
    let status = threads
        .filter_map(|thread| std::fs::read_to_string(thread.path().join("status")).ok())
        .find(|status| status.starts_with("Name:\twakeline-timer"))?;
    let sleeps = (status.lines()).find_map(|line| line.strip_prefix("voluntary_ctxt_switches:"))?;
    let (sleeps, timeouts) = (sleeps.trim(), TIMEOUTS.load(Relaxed));
    Some(format!(
        "Wake-ups of the timer's thread: {sleeps}, in {timeouts} timeouts."
    ))
}
