//! Mutexes round a counter. An operation is one lock and unlock.

use std::ops::DerefMut;
use std::sync::Arc;

use futures::FutureExt;

use super::crowd::{self, Crowd, Fate};
use super::load::{EVERY_RUNTIME, Load, share, shared, sum_below, tasks, work, yield_now};
use crate::harness::{BOTH, Calls, Entry, Group, Job, Races, Runtime, Side, WORKER_COUNTS};

trait Mutex: Send + Sync + 'static {
    fn new() -> Self;
    fn lock(&self) -> impl Future<Output = impl DerefMut<Target = u64> + Send> + Send;
}

macro_rules! adapt {
    ($($mutex:ty),*) => {$(
        impl Mutex for $mutex {
            fn new() -> Self {
                Self::new(0)
            }
            fn lock(&self) -> impl Future<Output = impl DerefMut<Target = u64> + Send> + Send {
                self.lock()
            }
        }
    )*};
}

adapt!(
    wakeline::Mutex<u64>,
    wakeline::FifoMutex<u64>,
    tokio::sync::Mutex<u64>,
    async_lock::Mutex<u64>,
    asyncband::mutex::Mutex<u64>,
    futures::lock::Mutex<u64>,
    maitake_sync::Mutex<u64>
);

impl Mutex for wakeline::Monitor<u64> {
    fn new() -> Self {
        Self::new(0)
    }
    fn lock(&self) -> impl Future<Output = impl DerefMut<Target = u64> + Send> + Send {
        self.enter()
    }
}

struct Intrusive<const FAIR: bool>(futures_intrusive::sync::Mutex<u64>);

impl<const FAIR: bool> Mutex for Intrusive<FAIR> {
    fn new() -> Self {
        Self(futures_intrusive::sync::Mutex::new(0, FAIR))
    }
    fn lock(&self) -> impl Future<Output = impl DerefMut<Target = u64> + Send> + Send {
        self.0.lock()
    }
}

macro_rules! entries {
    ($job:ident) => {
        [
            Entry::ours("mutex", $job::<wakeline::Mutex<u64>>),
            Entry::ours("fifo-mutex", $job::<wakeline::FifoMutex<u64>>).fifo(),
            Entry::peer("tokio", $job::<tokio::sync::Mutex<u64>>).fifo(),
            Entry::peer("async-lock", $job::<async_lock::Mutex<u64>>),
            Entry::peer("asyncband", $job::<asyncband::mutex::Mutex<u64>>).fifo(),
            Entry::peer("intrusive-fair", $job::<Intrusive<true>>).fifo(),
            Entry::peer("intrusive-unfair", $job::<Intrusive<false>>),
            Entry::peer("maitake-sync", $job::<maitake_sync::Mutex<u64>>).fifo(),
            Entry::peer("futures", $job::<futures::lock::Mutex<u64>>),
        ]
    };
}

pub fn add(races: &mut Races) {
    add_ordered(races);
    let (contended, queued) = (entries!(contended), entries!(queued));
    let Load {
        inside, outside, ..
    } = Load::WORK;
    races
        .add(
            Group::LocksWithWork,
            "w100-400",
            WORKER_COUNTS,
            Load::WORK,
            &contended,
        )
        .limit(inside, inside + outside);
    races
        .add(Group::Locks, "free", BOTH, (), &entries!(free))
        .count_once();
    races.add(Group::Locks, "short", BOTH, Load::SHORT, &contended);
    races.add(Group::Locks, "yield", BOTH, Load::YIELD, &contended);
    races
        .add(Group::Locks, "cancel", &[], crowd::CANCEL, &queued)
        .count_once();

    let mut vary = |name: &str, runtime, load| {
        races.add(Group::Variations, name, &[runtime], load, &contended);
    };
    vary("short/2-tasks", Runtime::Tokio, Load::SHORT.with_tasks(2));
    for count in [2, 8, 1_000, 10_000] {
        vary(
            &format!("yield/{count}-tasks"),
            Runtime::Tokio,
            Load::YIELD.with_tasks(count),
        );
    }
    for (inside, outside) in [(200, 0), (20, 200), (200, 2_000)] {
        let load = Load::SHORT.with_work(inside, outside);
        vary(
            &format!("work-{inside}-in-{outside}-out"),
            Runtime::Tokio,
            load,
        );
    }
    vary("short", Runtime::CurrentThread, Load::SHORT);
    vary("yield", Runtime::CurrentThread, Load::YIELD);

    // futures' mutex is last in the list and left out here: it takes quadratic time to serve a queue.
    crowd::add_lengths(races, Fate::Served, &queued[..queued.len() - 1]);
    crowd::add_lengths(races, Fate::Cancelled, &queued);

    let timed = entries!(timed);
    races.add(
        Group::Timed,
        "timed/w100-400",
        WORKER_COUNTS,
        Load::WORK,
        &timed,
    );
    races.add(
        Group::Latency,
        "latency/short",
        BOTH,
        Load::SHORT.with_work(20, 20),
        &timed,
    );
    races.add(Group::Latency, "latency/yield", BOTH, Load::YIELD, &timed);
}

/// The mutexes that keep order, against tokio's.
fn add_ordered(races: &mut Races) {
    let entries = [
        Entry::peer("tokio", contended::<tokio::sync::Mutex<u64>>),
        Entry::ours("fifo-mutex", contended::<wakeline::FifoMutex<u64>>).against("tokio"),
        Entry::ours("monitor", contended::<wakeline::Monitor<u64>>).against("tokio"),
    ];
    let mut add = |name: &str, load: Load, entries| {
        let name = format!("ordered/{name}");
        races
            .add(Group::LocksWithWork, &name, EVERY_RUNTIME, load, entries)
            .limit(load.inside, load.inside + load.outside);
    };
    add("w100-400", Load::WORK, &entries[..]);
    for (name, load) in [
        ("w100-400/8-tasks", Load::WORK.with_tasks(8)),
        ("w100-400/yield", Load::YIELD.with_work(100, 400)),
        ("w100-2000", Load::WORK.with_work(100, 2_000)),
        ("w1000-1000", Load::WORK.with_work(1_000, 1_000)),
    ] {
        add(name, load, &entries[..2]);
    }
}

fn free<M: Mutex>((): (), ops: u64) -> Job {
    let task = tasks(1, &shared(M::new()), |_, mutex| async move {
        let mut seen = 0;
        for _ in 0..ops {
            let mut count = mutex.lock().await;
            seen += *count;
            *count += 1;
        }
        seen
    });
    Job::tasks(ops, task).expect_total(sum_below(ops))
}

fn contended<M: Mutex>(load: Load, ops: u64) -> Job {
    let each = share(ops, load.tasks);
    let tasks = tasks(load.tasks, &shared(M::new()), |_, mutex| async move {
        let mut seen = 0;
        for _ in 0..each {
            let mut count = mutex.lock().await;
            let before = *count;
            work(load.inside);
            if load.yields {
                yield_now().await;
            }
            *count = before + 1;
            drop(count);
            seen += before;
            work(load.outside);
        }
        seen
    });
    Job::tasks(each * load.tasks, tasks).expect_total(sum_below(each * load.tasks))
}

/// As [`contended`], with the clock read on both sides of every wait.
fn timed<M: Mutex>(load: Load, _: u64) -> Job {
    let calls = Arc::new(Calls::default());
    let tasks = tasks(load.tasks, &shared(M::new()), |_, mutex| {
        let mut log = calls.log(Side::First);
        async move {
            let mut seen = 0;
            while log.begin() {
                let mut count = mutex.lock().await;
                log.end();
                let before = *count;
                work(load.inside);
                if load.yields {
                    yield_now().await;
                }
                *count = before + 1;
                drop(count);
                seen += before;
                work(load.outside);
            }
            log.finish();
            seen
        }
    });
    Job::timed_tasks(calls.clone(), tasks)
        .check(move |total| assert_eq!(total, sum_below(calls.count()), "wrong total"))
}

fn queued<M: Mutex>(crowd: Crowd, ops: u64) -> Job {
    crowd.job(ops, |crowd| {
        let mutex = M::new();
        let held = mutex.lock().now_or_never().expect("a new mutex is free");
        crowd.run(|| mutex.lock(), || drop(held))
    })
}
