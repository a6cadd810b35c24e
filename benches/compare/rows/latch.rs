//! Gates that open once and wake everyone. An operation is one waiter let through.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crossbeam_utils::CachePadded;

use super::crowd::{self, Crowd, Fate};
use super::load::{share, shared, tasks, work};
use crate::harness::{BOTH, Entry, Group, Job, Races};

trait Latch: Send + Sync + 'static {
    fn new() -> Self;
    fn open(&self);
    fn wait(&self) -> impl Future + Send;
}

macro_rules! adapt {
    ($($latch:ty: new($($count:literal)?), $open:ident($($value:expr)?), $wait:ident;)*) => {$(
        impl Latch for $latch {
            fn new() -> Self {
                Self::new($($count)?)
            }
            fn open(&self) {
                _ = self.$open($($value)?);
            }
            fn wait(&self) -> impl Future + Send {
                self.$wait()
            }
        }
    )*};
}

// tokio and async-lock have no latch; these are what their users make one of.
adapt! {
    wakeline::Latch: new(), open(), wait;
    tokio::sync::SetOnce<()>: new(), set(()), wait;
    tokio::sync::Semaphore: new(0), close(), acquire;
    async_lock::OnceCell<()>: new(), set_blocking(()), wait;
    asyncband::latch::Latch: new(1), count_down(), wait;
    asyncband::event::ManualResetEvent: new(), set(), wait;
}

macro_rules! entries {
    ($job:ident) => {
        [
            Entry::ours("latch", $job::<wakeline::Latch>),
            Entry::peer("tokio-set-once", $job::<tokio::sync::SetOnce<()>>),
            Entry::peer("tokio-semaphore", $job::<tokio::sync::Semaphore>),
            Entry::peer("async-lock-cell", $job::<async_lock::OnceCell<()>>),
            Entry::peer("asyncband-latch", $job::<asyncband::latch::Latch>),
            Entry::peer(
                "asyncband-event",
                $job::<asyncband::event::ManualResetEvent>,
            ),
        ]
    };
}

pub fn add(races: &mut Races) {
    races.add(
        Group::Other,
        "wake-1000",
        BOTH,
        (1_000, 0),
        &entries!(wake_all),
    );
    races.add(
        Group::Other,
        "wake-1000-work",
        BOTH,
        (1_000, 100),
        &entries!(wake_all),
    );
    crowd::add_lengths(races, Fate::Served, &entries!(queued));
}

/// The tasks pass a row of latches. The last to reach each opens it for the others.
fn wake_all<L: Latch>((waiters, nanos): (u64, u32), ops: u64) -> Job {
    let rounds = share(ops, waiters);
    let latches: Vec<_> = (0..rounds).map(|_| CachePadded::new(L::new())).collect();
    let counter = || CachePadded::new(AtomicU64::new(0));
    let state = shared((latches, counter(), counter()));
    let tasks = tasks(waiters + 1, &state, |_, state| async move {
        let (latches, arrivals, opened) = &**state;
        let mut let_through = 0;
        for (round, latch) in (1..).zip(latches) {
            work(nanos);
            if arrivals.fetch_add(1, Relaxed) + 1 == round * (waiters + 1) {
                opened.store(round, Relaxed);
                latch.open();
            } else {
                latch.wait().await;
                let_through += u64::from(opened.load(Relaxed) == round);
            }
        }
        let_through
    });
    Job::tasks(rounds * waiters, tasks).expect_total(rounds * waiters)
}

fn queued<L: Latch>(crowd: Crowd, ops: u64) -> Job {
    crowd.job(ops, |crowd| {
        let latch = L::new();
        crowd.run(|| latch.wait(), || latch.open())
    })
}
