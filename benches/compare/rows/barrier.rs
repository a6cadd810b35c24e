//! Barriers, used round after round. An operation is one party's wait.

use futures::FutureExt;

use super::crowd::{self, Crowd, Fate};
use super::load::{share, shared, tasks};
use crate::harness::{BOTH, Entry, Group, Job, Races, Runtime};

trait Barrier: Send + Sync + 'static {
    fn new(parties: usize) -> Self;
    /// Tells whether this party led its round.
    fn wait(&self) -> impl Future<Output = bool> + Send;
}

macro_rules! adapt {
    ($($barrier:ty),*) => {$(
        impl Barrier for $barrier {
            fn new(parties: usize) -> Self {
                Self::new(parties as _)
            }
            async fn wait(&self) -> bool {
                self.wait().await.is_leader()
            }
        }
    )*};
}

adapt!(
    wakeline::Barrier,
    tokio::sync::Barrier,
    async_lock::Barrier,
    asyncband::barrier::Barrier
);

macro_rules! entries {
    ($job:ident) => {
        [
            Entry::ours("barrier", $job::<wakeline::Barrier>),
            Entry::peer("tokio", $job::<tokio::sync::Barrier>),
            Entry::peer("async-lock", $job::<async_lock::Barrier>),
            Entry::peer("asyncband", $job::<asyncband::barrier::Barrier>),
        ]
    };
}

pub fn add(races: &mut Races) {
    let entries = entries!(rounds);
    races.add(Group::Locks, "64-tasks", BOTH, 64, &entries);
    races.add(
        Group::Variations,
        "64-tasks",
        &[Runtime::CurrentThread],
        64,
        &entries,
    );
    for parties in [2, 10_000] {
        let name = format!("{parties}-tasks");
        races.add(
            Group::Variations,
            &name,
            &[Runtime::Tokio],
            parties,
            &entries,
        );
    }
    crowd::add_lengths(races, Fate::Served, &entries!(queued));
}

fn rounds<B: Barrier>(parties: u64, ops: u64) -> Job {
    let rounds = share(ops, parties);
    let tasks = tasks(
        parties,
        &shared(B::new(parties as usize)),
        |_, barrier| async move {
            let mut led = 0;
            for _ in 0..rounds {
                led += u64::from(barrier.wait().await);
            }
            led
        },
    );
    Job::tasks(rounds * parties, tasks).expect_total(rounds)
}

fn queued<B: Barrier>(crowd: Crowd, ops: u64) -> Job {
    crowd.job(ops, |crowd| {
        let barrier = B::new(crowd.waiters + 1);
        let open = || {
            assert!(
                barrier.wait().now_or_never().is_some(),
                "the last party waited"
            )
        };
        crowd.run(|| barrier.wait(), open)
    })
}
