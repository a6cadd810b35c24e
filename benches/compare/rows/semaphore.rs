//! Semaphores. An operation is one permit taken and given back.

use std::sync::Arc;

use futures::FutureExt;

use super::crowd::{self, Crowd, Fate};
use super::load::{EVERY_RUNTIME, Load, Shared, share, shared, tasks, work, yield_now};
use crate::harness::{BOTH, Calls, Entry, Group, Job, Races, Runtime, Side, WORKER_COUNTS};

trait Semaphore: Send + Sync + 'static {
    fn new(permits: usize) -> Self;
    /// The output holds the permit until it is dropped.
    fn acquire(&self) -> impl Future<Output = impl Send> + Send;
}

macro_rules! adapt {
    ($($semaphore:ty: acquire($($one:literal)?)),*) => {$(
        impl Semaphore for $semaphore {
            fn new(permits: usize) -> Self {
                Self::new(permits)
            }
            fn acquire(&self) -> impl Future<Output = impl Send> + Send {
                self.acquire($($one)?)
            }
        }
    )*};
}

adapt!(
    wakeline::Semaphore: acquire(),
    wakeline::FifoSemaphore: acquire(),
    tokio::sync::Semaphore: acquire(),
    async_lock::Semaphore: acquire(),
    asyncband::semaphore::Semaphore: acquire(1),
    maitake_sync::Semaphore: acquire(1)
);

struct Intrusive<const FAIR: bool>(futures_intrusive::sync::Semaphore);

impl<const FAIR: bool> Semaphore for Intrusive<FAIR> {
    fn new(permits: usize) -> Self {
        Self(futures_intrusive::sync::Semaphore::new(FAIR, permits))
    }
    fn acquire(&self) -> impl Future<Output = impl Send> + Send {
        self.0.acquire(1)
    }
}

macro_rules! entries {
    ($job:ident) => {
        [
            Entry::ours("semaphore", $job::<wakeline::Semaphore>),
            Entry::ours("fifo-semaphore", $job::<wakeline::FifoSemaphore>).fifo(),
            Entry::peer("tokio", $job::<tokio::sync::Semaphore>).fifo(),
            Entry::peer("async-lock", $job::<async_lock::Semaphore>),
            Entry::peer("asyncband", $job::<asyncband::semaphore::Semaphore>).fifo(),
            Entry::peer("intrusive-fair", $job::<Intrusive<true>>).fifo(),
            Entry::peer("intrusive-unfair", $job::<Intrusive<false>>),
            Entry::peer("maitake-sync", $job::<maitake_sync::Semaphore>).fifo(),
        ]
    };
}

pub fn add(races: &mut Races) {
    let (contended, queued) = (entries!(contended), entries!(queued));
    let Load {
        inside, outside, ..
    } = Load::WORK;
    let ordered = [
        Entry::ours("fifo-semaphore", self::contended::<wakeline::FifoSemaphore>).against("tokio"),
        Entry::peer("tokio", self::contended::<tokio::sync::Semaphore>),
    ];
    for (name, permits) in [("w100-400/1-permit", 1), ("w100-400/4-permits", 4)] {
        let load = (permits, Load::WORK);
        races
            .add(Group::LocksWithWork, name, WORKER_COUNTS, load, &contended)
            .limit(inside / permits as u32, inside + outside);
        let name = format!("ordered/{name}");
        races
            .add(Group::LocksWithWork, &name, EVERY_RUNTIME, load, &ordered)
            .limit(inside / permits as u32, inside + outside);
    }
    races.add(
        Group::Timed,
        "timed/w100-400/1-permit",
        WORKER_COUNTS,
        (1, Load::WORK),
        &entries!(timed),
    );
    races
        .add(Group::Locks, "free", BOTH, (), &entries!(free))
        .count_once();
    races.add(Group::Locks, "short", BOTH, (1, Load::SHORT), &contended);
    races.add(Group::Locks, "yield", BOTH, (1, Load::YIELD), &contended);
    races.add(
        Group::Locks,
        "8-permits",
        BOTH,
        (8, Load::YIELD),
        &contended,
    );
    races
        .add(Group::Locks, "cancel", &[], crowd::CANCEL, &queued)
        .count_once();

    let mut vary = |name: &str, runtime, load| {
        races.add(Group::Variations, name, &[runtime], (8, load), &contended);
    };
    for count in [2, 16, 10_000] {
        vary(
            &format!("8-permits/{count}-tasks"),
            Runtime::Tokio,
            Load::YIELD.with_tasks(count),
        );
    }
    vary(
        "8-permits/work-200-in-200-out",
        Runtime::Tokio,
        Load::YIELD.with_work(200, 200),
    );
    vary("8-permits", Runtime::CurrentThread, Load::YIELD);

    crowd::add_lengths(races, Fate::Served, &queued);
    crowd::add_lengths(races, Fate::Cancelled, &queued);
}

fn free<S: Semaphore>((): (), ops: u64) -> Job {
    let semaphore = shared(S::new(1));
    let task = tasks(1, &semaphore, |_, semaphore| async move {
        for _ in 0..ops {
            drop(semaphore.acquire().await);
        }
        0
    });
    Job::tasks(ops, task).check(move |_| assert_permits(&semaphore, 1))
}

fn contended<S: Semaphore>((permits, load): (usize, Load), ops: u64) -> Job {
    let each = share(ops, load.tasks);
    let semaphore = shared(S::new(permits));
    let tasks = tasks(load.tasks, &semaphore, |_, semaphore| async move {
        for _ in 0..each {
            let permit = semaphore.acquire().await;
            work(load.inside);
            if load.yields {
                yield_now().await;
            }
            drop(permit);
            work(load.outside);
        }
        0
    });
    Job::tasks(each * load.tasks, tasks).check(move |_| assert_permits(&semaphore, permits))
}

/// As [`contended`], with the clock read on both sides of every wait.
fn timed<S: Semaphore>((permits, load): (usize, Load), _: u64) -> Job {
    let (calls, semaphore) = (Arc::new(Calls::default()), shared(S::new(permits)));
    let tasks = tasks(load.tasks, &semaphore, |_, semaphore| {
        let mut log = calls.log(Side::First);
        async move {
            while log.begin() {
                let permit = semaphore.acquire().await;
                log.end();
                work(load.inside);
                if load.yields {
                    yield_now().await;
                }
                drop(permit);
                work(load.outside);
            }
            log.finish();
            0
        }
    });
    Job::timed_tasks(calls, tasks).check(move |_| assert_permits(&semaphore, permits))
}

/// Checks that no permit was lost or made. Counting holders would cost as much as the semaphore.
fn assert_permits<S: Semaphore>(semaphore: &Shared<S>, permits: usize) {
    let mut held = Vec::new();
    for _ in 0..=permits {
        held.extend(semaphore.acquire().now_or_never());
    }
    assert_eq!(held.len(), permits, "wrong number of permits left");
}

fn queued<S: Semaphore>(crowd: Crowd, ops: u64) -> Job {
    crowd.job(ops, |crowd| {
        let semaphore = S::new(1);
        let held = semaphore
            .acquire()
            .now_or_never()
            .expect("there is a permit");
        crowd.run(|| semaphore.acquire(), || drop(held))
    })
}
