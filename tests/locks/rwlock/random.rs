//! Seeded sequences of arrive, poll, drop and release, checked at every step against the model.

use std::ops::Range;
use std::task::Poll;

use futures::FutureExt;
use futures::future::LocalBoxFuture;
use wakeline::policy::{GenericRwLock, RwPolicy};
use wakeline::{
    FifoRwLock, ReaderPriorityRwLock, RwLock, RwLockReadGuard, RwLockUpgradableReadGuard,
    RwLockWriteGuard, WriterPriorityRwLock,
};

use super::model::{Model, Rule, Stage, Want};
use crate::common::Task;

enum Party<'a, P: RwPolicy> {
    Waiting(Task<LocalBoxFuture<'a, Self>>),
    Reading(RwLockReadGuard<'a, (), P>),
    Upgradable(RwLockUpgradableReadGuard<'a, (), P>),
    Writing(RwLockWriteGuard<'a, (), P>),
}

fn wait<P: RwPolicy>(lock: &GenericRwLock<(), P>, want: Want) -> LocalBoxFuture<'_, Party<'_, P>> {
    match want {
        Want::Read => lock.read().map(Party::Reading).boxed_local(),
        Want::Write => lock.write().map(Party::Writing).boxed_local(),
        _ => lock.upgradable_read().map(Party::Upgradable).boxed_local(),
    }
}

fn try_now<P: RwPolicy>(lock: &GenericRwLock<(), P>, want: Want) -> Option<Party<'_, P>> {
    match want {
        Want::Read => lock.try_read().map(Party::Reading).ok(),
        Want::Write => lock.try_write().map(Party::Writing).ok(),
        _ => lock.try_upgradable_read().map(Party::Upgradable).ok(),
    }
}

fn poll<'a, P: RwPolicy>(
    model: &mut Model,
    id: usize,
    mut task: Task<LocalBoxFuture<'a, Party<'a, P>>>,
) -> Party<'a, P> {
    model.poll(id);
    let poll = task.poll();
    assert_eq!(
        poll.is_ready(),
        model.stage(id) == Stage::Inside,
        "{id} in {model:#?}"
    );
    let Poll::Ready(party) = poll else {
        return Party::Waiting(task);
    };
    model.collect(id);
    party
}

struct Load {
    parties: Range<usize>,
    steps: usize,
    /// A sleeping waiter that is drawn is disturbed one time in this many.
    disturb_one_in: u8,
}

/// Too few steps for reader priority to become congested.
const SHORT: Load = Load {
    parties: 2..10,
    steps: 200,
    disturb_one_in: 1,
};

/// Some writer always waits, through hundreds of writes.
const LONG: Load = Load {
    parties: 24..25,
    steps: 8000,
    disturb_one_in: 100,
};

fn run<P: RwPolicy>(lock: &GenericRwLock<(), P>, mut model: Model, seed: u64, load: Load) {
    const WANTS: [Want; 6] = [
        Want::Read,
        Want::Read,
        Want::Read,
        Want::Write,
        Want::Write,
        Want::Upgradable,
    ];
    let mut random = fastrand::Rng::with_seed(seed);
    let mut parties: Vec<Option<Party<'_, P>>> =
        (0..random.usize(load.parties)).map(|_| None).collect();
    for step in 0..load.steps {
        let id = loop {
            let id = random.usize(..parties.len());
            let sleeps = parties[id].is_some() && model.stage(id) == Stage::Asleep;
            if !sleeps || random.u8(..load.disturb_one_in) == 0 {
                break id;
            }
        };
        let want = WANTS[random.usize(..WANTS.len())];
        parties[id] = match (parties[id].take(), random.u8(..5)) {
            (None, 0) => {
                model.arrive(id, want);
                let party = try_now(lock, want);
                assert_eq!(
                    party.is_some(),
                    model.stage(id) == Stage::Inside,
                    "seed {seed}"
                );
                if party.is_none() {
                    model.leave(id);
                }
                party
            }
            (None, _) => {
                model.arrive(id, want);
                Some(poll(&mut model, id, Task::new(wait(lock, want))))
            }
            (Some(Party::Waiting(task)), 1..) => Some(poll(&mut model, id, task)),
            (Some(Party::Upgradable(guard)), 2..) => {
                model.arrive(id, Want::Upgrade);
                let upgrade = guard.upgrade().map(Party::Writing).boxed_local();
                Some(poll(&mut model, id, Task::new(upgrade)))
            }
            (Some(Party::Upgradable(guard)), 0) => {
                model.downgrade(id, Want::Read);
                Some(Party::Reading(guard.downgrade()))
            }
            (Some(Party::Writing(guard)), 0) => {
                model.downgrade(id, Want::Read);
                Some(Party::Reading(guard.downgrade()))
            }
            (Some(Party::Writing(guard)), 1) => {
                model.downgrade(id, Want::Upgradable);
                Some(Party::Upgradable(guard.downgrade_to_upgradable()))
            }
            (Some(party), _) => {
                model.leave(id);
                if let Party::Reading(guard) = party {
                    drop(guard);
                }
                None
            }
        };
        for (id, party) in parties.iter().enumerate() {
            if let Some(Party::Waiting(task)) = party {
                let due = usize::from(model.stage(id) != Stage::Asleep);
                assert_eq!(
                    task.wakes(),
                    due,
                    "seed {seed}, step {step}: {id} in {model:#?}"
                );
            }
        }
    }
    drop(parties);
    assert!(lock.try_write().is_ok(), "seed {seed}");
}

const SEEDS: u64 = 120;

fn follows<P: RwPolicy>(rule: Rule, new: fn(()) -> GenericRwLock<(), P>) {
    for seed in 0..SEEDS {
        run(&new(()), Model::new(rule, None), seed, SHORT);
        let most = 1 + seed as usize % 3;
        let lock = GenericRwLock::<(), P>::with_max_readers((), most);
        run(&lock, Model::new(rule, Some(most)), seed, SHORT);
    }
}

#[test]
fn batched_readers_follow_the_model() {
    follows(Rule::Batched, RwLock::new);
}

#[test]
fn writer_priority_follows_the_model() {
    follows(Rule::Writers, WriterPriorityRwLock::new);
}

#[test]
fn reader_priority_follows_the_model() {
    follows(Rule::Readers(usize::MAX), ReaderPriorityRwLock::new);
}

#[test]
fn an_overtake_limit_follows_the_model() {
    for seed in 0..SEEDS {
        let limit = seed as usize % 4;
        let lock = ReaderPriorityRwLock::with_overtake_limit((), limit);
        run(&lock, Model::new(Rule::Readers(limit), None), seed, SHORT);
    }
}

#[test]
fn arrival_order_follows_the_model() {
    follows(Rule::Arrival, FifoRwLock::new);
}

#[test]
fn batched_readers_follow_the_model_under_sustained_load() {
    run(&RwLock::new(()), Model::new(Rule::Batched, None), 0, LONG);
}

#[test]
fn the_other_strict_policies_follow_the_model_under_sustained_load() {
    let model = |rule| Model::new(rule, None);
    run(&FifoRwLock::new(()), model(Rule::Arrival), 1, LONG);
    run(
        &WriterPriorityRwLock::new(()),
        model(Rule::Writers),
        2,
        LONG,
    );
    let limited = ReaderPriorityRwLock::with_overtake_limit((), 5);
    run(&limited, model(Rule::Readers(5)), 3, LONG);
}
