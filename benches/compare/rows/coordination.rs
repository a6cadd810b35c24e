//! Cancellation tokens, events, phasers and single flights, all with work between the calls.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::{AcqRel, Relaxed};

use asyncband::event::ManualResetEvent;
use asyncband::singleflight::Group as Flights;
use crossbeam_utils::CachePadded;
use tokio_util::sync::CancellationToken as TheirToken;
use wakeline::{CancellationToken, SingleFlight};

use super::load::{share, shared, sum_below, tasks, work, yield_now};
use crate::harness::{BOTH, Entry, Group, Job, Races, Task};

const TASKS: u64 = 64;
/// Nanoseconds of work between two calls.
const WORK: u32 = 400;

pub fn add(races: &mut Races) {
    macro_rules! race {
        ($name:literal, $job:ident($load:expr), $kind:literal: $ours:ty, $peer:literal: $theirs:ty) => {
            let entries = [
                Entry::ours($kind, $job::<$ours>),
                Entry::peer($peer, $job::<$theirs>),
            ];
            races.add(Group::OtherWithWork, $name, BOTH, $load, &entries);
        };
    }
    race!("child-per-request", requests(()), "token": CancellationToken, "tokio-util": TheirToken);
    race!("cancel-64-children", shutdowns(()), "token": CancellationToken, "tokio-util": TheirToken);
    race!("pass-open", open_gate(()), "event": wakeline::Event, "asyncband": ManualResetEvent);
    race!("pause-resume", pauses(()), "event": wakeline::Event, "asyncband": ManualResetEvent);
    for (name, parties) in [("4-parties", 4), ("64-parties", TASKS)] {
        let entries = [
            Entry::ours("phaser", phases::<wakeline::PhaserParty>),
            Entry::peer("asyncband", phases::<asyncband::phaser::PhaserParticipant>),
        ];
        races.add(Group::OtherWithWork, name, BOTH, parties, &entries);
    }
    race!("4-keys", lookups(4), "single-flight": SingleFlight<u64, u64>, "asyncband": Flights<u64, u64>);
    race!("distinct-keys", lookups(u64::MAX), "single-flight": SingleFlight<u64, u64>, "asyncband": Flights<u64, u64>);
}

trait Token: Default + Send + Sync + 'static {
    fn child(&self) -> Self;
    fn cancel(&self);
    fn cancelled(&self) -> impl Future + Send;
    fn run(
        &self,
        job: impl Future<Output = u64> + Send,
    ) -> impl Future<Output = Option<u64>> + Send;
}

trait Event: Default + Send + Sync + 'static {
    fn set(&self);
    fn reset(&self);
    fn wait(&self) -> impl Future + Send;
}

macro_rules! adapt {
    ($token:ty, $event:ty) => {
        impl Token for $token {
            fn child(&self) -> Self {
                self.child_token()
            }
            fn cancel(&self) {
                self.cancel();
            }
            fn cancelled(&self) -> impl Future + Send {
                self.cancelled()
            }
            fn run(
                &self,
                job: impl Future<Output = u64> + Send,
            ) -> impl Future<Output = Option<u64>> + Send {
                self.run_until_cancelled(job)
            }
        }

        impl Event for $event {
            fn set(&self) {
                self.set();
            }
            fn reset(&self) {
                self.reset();
            }
            fn wait(&self) -> impl Future + Send {
                self.wait()
            }
        }
    };
}

adapt!(CancellationToken, wakeline::Event);
adapt!(TheirToken, ManualResetEvent);

trait Party: Sized + Send + 'static {
    fn group(parties: u64) -> Vec<Self>;
    /// Tells which phase has ended.
    fn wait(&mut self) -> impl Future<Output = u64> + Send;
}

impl Party for wakeline::PhaserParty {
    fn group(parties: u64) -> Vec<Self> {
        let phaser = wakeline::Phaser::new();
        (0..parties).map(|_| phaser.register()).collect()
    }
    async fn wait(&mut self) -> u64 {
        self.wait().await
    }
}

impl Party for asyncband::phaser::PhaserParticipant {
    fn group(parties: u64) -> Vec<Self> {
        let phaser = asyncband::phaser::Phaser::new();
        (0..parties)
            .map(|_| phaser.register_one().unwrap())
            .collect()
    }
    async fn wait(&mut self) -> u64 {
        self.wait().await.unwrap() - 1
    }
}

trait Lookup: Default + Send + Sync + 'static {
    fn get(&self, key: u64) -> impl Future<Output = u64> + Send;
}

async fn fetch(key: u64) -> u64 {
    yield_now().await;
    work(WORK);
    !key
}

impl Lookup for SingleFlight<u64, u64> {
    fn get(&self, key: u64) -> impl Future<Output = u64> + Send {
        self.run(key, move || fetch(key))
    }
}

impl Lookup for Flights<u64, u64> {
    fn get(&self, key: u64) -> impl Future<Output = u64> + Send {
        self.work(key, move || fetch(key))
    }
}

/// An operation is a request that yields once, under a child of the server's token.
fn requests<T: Token>((): (), ops: u64) -> Job {
    let each = share(ops, TASKS);
    let tasks = tasks(TASKS, &shared(T::default()), |_, server| async move {
        let mut served = 0;
        for _ in 0..each {
            let request = async {
                yield_now().await;
                work(WORK);
                1
            };
            served += server.child().run(request).await.unwrap_or(0);
        }
        served
    });
    Job::tasks(each * TASKS, tasks).expect_total(each * TASKS)
}

/// In each round the tasks wait on children of one token, and the last to come cancels it.
fn shutdowns<T: Token>((): (), ops: u64) -> Job {
    let rounds = share(ops, TASKS);
    let roots: Vec<_> = (0..rounds).map(|_| T::default()).collect();
    let state = shared((roots, CachePadded::new(AtomicU64::new(0))));
    let tasks = tasks(TASKS, &state, |_, state| async move {
        let (roots, arrivals) = &**state;
        let mut in_time = 0;
        for (round, root) in (1..).zip(roots) {
            work(WORK);
            let child = root.child();
            if arrivals.fetch_add(1, Relaxed) + 1 == round * TASKS {
                root.cancel();
            }
            child.cancelled().await;
            in_time += u64::from(arrivals.load(Relaxed) >= round * TASKS);
        }
        in_time
    });
    Job::tasks(rounds * TASKS, tasks).expect_total(rounds * TASKS)
}

/// Workers ask before each job whether they may run, and always may.
fn open_gate<E: Event>((): (), ops: u64) -> Job {
    let (each, event) = (share(ops, TASKS), shared(E::default()));
    event.set();
    let tasks = tasks(TASKS, &event, |_, event| async move {
        let mut passed = 0;
        for _ in 0..each {
            event.wait().await;
            work(WORK);
            passed += 1;
        }
        passed
    });
    Job::tasks(each * TASKS, tasks).expect_total(each * TASKS)
}

/// The tasks stop at two events in turn. The last to come closes the other and opens this one.
fn pauses<E: Event>((): (), ops: u64) -> Job {
    let rounds = share(ops, TASKS);
    let events = <[CachePadded<E>; 2]>::default();
    let state = shared((events, CachePadded::new(AtomicU64::new(0))));
    let tasks = tasks(TASKS, &state, |_, state| async move {
        let (events, arrivals) = &**state;
        let mut in_time = 0;
        for round in 1..=rounds {
            work(WORK);
            let side = round as usize % 2;
            if arrivals.fetch_add(1, AcqRel) + 1 == round * TASKS {
                events[1 - side].reset();
                events[side].set();
            }
            events[side].wait().await;
            in_time += u64::from(arrivals.load(Relaxed) >= round * TASKS);
        }
        in_time
    });
    Job::tasks(rounds * TASKS, tasks).expect_total(rounds * TASKS)
}

fn phases<P: Party>(parties: u64, ops: u64) -> Job {
    let rounds = share(ops, parties);
    let task = |mut party: P| -> Task {
        Box::pin(async move {
            let mut sum = 0;
            for _ in 0..rounds {
                work(WORK);
                sum += party.wait().await;
            }
            sum
        })
    };
    let tasks = P::group(parties).into_iter().map(task).collect();
    Job::tasks(rounds * parties, tasks).expect_total(parties * sum_below(rounds))
}

/// Each task looks up random keys below `keys`.
fn lookups<L: Lookup>(keys: u64, ops: u64) -> Job {
    let each = share(ops, TASKS);
    let tasks = tasks(TASKS, &shared(L::default()), |task, flights| async move {
        let (mut random, mut right) = (fastrand::Rng::with_seed(task), 0);
        for _ in 0..each {
            work(WORK);
            let key = random.u64(..keys);
            right += u64::from(flights.get(key).await == !key);
        }
        right
    });
    Job::tasks(each * TASKS, tasks).expect_total(each * TASKS)
}
