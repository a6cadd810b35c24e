//! Reader-writer locks. An operation is one lock and unlock, of either kind.

use std::ops::{Deref, DerefMut};

use futures::FutureExt;

use super::crowd::{self, Crowd, Fate};
use super::load::{EVERY_RUNTIME, Load, share, shared, sum_below, tasks, work, yield_now};
use crate::harness::{BOTH, Entry, Group, Job, Races, Role, Runtime};

trait RwLock: Send + Sync + 'static {
    fn new(value: u64) -> Self;
    fn read(&self) -> impl Future<Output = impl Deref<Target = u64> + Send> + Send;
    fn write(&self) -> impl Future<Output = impl DerefMut<Target = u64> + Send> + Send;
}

macro_rules! adapt {
    ($($lock:ty),*) => {$(
        impl RwLock for $lock {
            fn new(value: u64) -> Self {
                Self::new(value)
            }
            fn read(&self) -> impl Future<Output = impl Deref<Target = u64> + Send> + Send {
                self.read()
            }
            fn write(&self) -> impl Future<Output = impl DerefMut<Target = u64> + Send> + Send {
                self.write()
            }
        }
    )*};
}

adapt!(
    wakeline::RwLock<u64>,
    wakeline::WriterPriorityRwLock<u64>,
    wakeline::ReaderPriorityRwLock<u64>,
    wakeline::FifoRwLock<u64>,
    tokio::sync::RwLock<u64>,
    async_lock::RwLock<u64>,
    asyncband::rwlock::RwLock<u64>,
    maitake_sync::RwLock<u64>
);

macro_rules! entries {
    ($job:ident) => {
        [
            Entry::ours("rwlock", $job::<wakeline::RwLock<u64>>),
            Entry::ours("writer-rwlock", $job::<wakeline::WriterPriorityRwLock<u64>>),
            Entry::ours("reader-rwlock", $job::<wakeline::ReaderPriorityRwLock<u64>>),
            Entry::ours("fifo-rwlock", $job::<wakeline::FifoRwLock<u64>>).fifo(),
            Entry::peer("tokio", $job::<tokio::sync::RwLock<u64>>).fifo(),
            Entry::peer("async-lock", $job::<async_lock::RwLock<u64>>),
            Entry::peer("asyncband", $job::<asyncband::rwlock::RwLock<u64>>).fifo(),
            Entry::peer("maitake-sync", $job::<maitake_sync::RwLock<u64>>).fifo(),
        ]
    };
}

pub fn add(races: &mut Races) {
    let (mixed, queued) = (entries!(mixed), entries!(queued));
    for reads in [99, 90, 50] {
        let mut entries = Vec::from(mixed);
        if reads == 50 {
            entries.retain(|entry| entry.role != Role::Ours || entry.name == "reader-rwlock");
        }
        let (name, load) = (
            format!("w100-100/{reads}-reads"),
            Load::SHORT.with_work(100, 100),
        );
        let runtimes = &[Runtime::Tokio, Runtime::Unpinned];
        races
            .add(
                Group::LocksWithWork,
                &name,
                runtimes,
                (reads, load),
                &entries,
            )
            .slow_to_settle()
            .limit(0, load.inside + load.outside);
    }
    let ordered = [
        Entry::ours("rwlock", self::mixed::<wakeline::RwLock<u64>>).against("tokio"),
        Entry::ours("fifo-rwlock", self::mixed::<wakeline::FifoRwLock<u64>>).against("tokio"),
        Entry::peer("tokio", self::mixed::<tokio::sync::RwLock<u64>>),
    ];
    let (name, load) = ("ordered/w100-100/90-reads", Load::SHORT.with_work(100, 100));
    races
        .add(
            Group::LocksWithWork,
            name,
            EVERY_RUNTIME,
            (90, load),
            &ordered,
        )
        .slow_to_settle()
        .limit(0, load.inside + load.outside);
    races
        .add(Group::Locks, "free-read", BOTH, (), &entries!(free_read))
        .count_once();
    races
        .add(Group::Locks, "free-write", BOTH, (), &entries!(free_write))
        .count_once();
    races
        .add(
            Group::Locks,
            "90-reads/short",
            BOTH,
            (90, Load::SHORT),
            &mixed,
        )
        .slow_to_settle();
    races.add(
        Group::Locks,
        "90-reads/yield",
        BOTH,
        (90, Load::YIELD),
        &mixed,
    );
    races
        .add(Group::Locks, "cancel", &[], crowd::CANCEL, &queued)
        .count_once();

    let mut vary = |name: &str, runtime, load| {
        races.add(
            Group::Variations,
            &format!("90-reads/{name}"),
            &[runtime],
            (90, load),
            &mixed,
        );
    };
    for count in [2, 10_000] {
        vary(
            &format!("yield/{count}-tasks"),
            Runtime::Tokio,
            Load::YIELD.with_tasks(count),
        );
    }
    vary(
        "work-200-in-200-out",
        Runtime::Tokio,
        Load::SHORT.with_work(200, 200),
    );
    vary("yield", Runtime::CurrentThread, Load::YIELD);

    crowd::add_lengths(races, Fate::Served, &queued);
    crowd::add_lengths(races, Fate::Cancelled, &queued);
}

fn free_read<L: RwLock>((): (), ops: u64) -> Job {
    let task = tasks(1, &shared(L::new(3)), |_, lock| async move {
        let mut seen = 0;
        for _ in 0..ops {
            seen += *lock.read().await;
        }
        seen
    });
    Job::tasks(ops, task).expect_total(3 * ops)
}

fn free_write<L: RwLock>((): (), ops: u64) -> Job {
    let task = tasks(1, &shared(L::new(0)), |_, lock| async move {
        let mut seen = 0;
        for _ in 0..ops {
            let mut count = lock.write().await;
            seen += *count;
            *count += 1;
        }
        seen
    });
    Job::tasks(ops, task).expect_total(sum_below(ops))
}

/// Of 100 operations `reads` are reads, at random. The value is odd while a write is under way.
fn mixed<L: RwLock>((reads, load): (u32, Load), ops: u64) -> Job {
    let write_below = u32::MAX / 100 * (100 - reads);
    let each = share(ops, load.tasks);
    let lock = shared(L::new(0));
    let tasks = tasks(load.tasks, &lock, |index, lock| async move {
        let (mut random, mut writes) = (fastrand::Rng::with_seed(index), 0);
        for _ in 0..each {
            if random.u32(..) < write_below {
                let mut value = lock.write().await;
                let before = *value;
                *value = before + 1;
                work(load.inside);
                if load.yields {
                    yield_now().await;
                }
                *value = before + 2;
                writes += 1;
            } else {
                let value = lock.read().await;
                work(load.inside);
                if load.yields {
                    yield_now().await;
                }
                assert!(*value % 2 == 0, "a reader saw half a write");
            }
            work(load.outside);
        }
        writes
    });
    Job::tasks(each * load.tasks, tasks).check(move |writes| {
        let value = lock.read().now_or_never().expect("the lock was left free");
        assert_eq!(*value, 2 * writes, "a write was lost");
    })
}

/// Writers queue behind a writer.
fn queued<L: RwLock>(crowd: Crowd, ops: u64) -> Job {
    crowd.job(ops, |crowd| {
        let lock = L::new(0);
        let held = lock.write().now_or_never().expect("a new lock is free");
        crowd.run(|| lock.write(), || drop(held))
    })
}
