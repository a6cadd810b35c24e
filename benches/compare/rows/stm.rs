//! Transactions on accounts, with work inside each and between them.
//!
//! `transfers` races the other transactional memories. `beside-locks` is the same workload against
//! `lock_all`, which has to be told the accounts in advance. The `stm` crate's `retry` blocks its
//! thread, so it is left out of `relay`, where tasks wait for each other.

use std::sync::Arc;

use super::load::{Load, share, shared, tasks, work, yield_now};
use crate::harness::{BOTH, Calls, Entry, Group, Job, Races, Side, TOKIO};

const TASKS: u64 = 8;
const OPENING: i64 = 1_000;

#[derive(Clone, Copy)]
struct Mix {
    accounts: usize,
    /// One operation in this many sums all accounts.
    audit_every: u64,
}

pub fn add(races: &mut Races) {
    type Ours = wakeline::stm::TVar<i64>;
    let peers = [
        Entry::ours("stm", transfers::<Ours>),
        Entry::peer("stm", transfers::<::stm::TVar<i64>>),
        Entry::peer("async-stm", transfers::<async_stm::TVar<i64>>),
    ];
    let locks = [
        Entry::ours("stm", transfers::<Ours>),
        Entry::peer("wakeline lock_all", transfers::<wakeline::Mutex<i64>>),
    ];
    for (name, accounts, audit_every) in [
        ("4-accounts", 4, u64::MAX),
        ("1024-accounts", 1_024, u64::MAX),
        ("64-accounts-audited", 64, 20),
    ] {
        let mix = Mix {
            accounts,
            audit_every,
        };
        races.add(
            Group::Transactions,
            &format!("transfers/{name}"),
            BOTH,
            mix,
            &peers,
        );
        let name = format!("beside-locks/{name}");
        races.add(Group::Variations, &name, TOKIO, mix, &locks);
    }
    let relays = [
        Entry::ours("stm", relay::<Ours>),
        Entry::peer("async-stm", relay::<async_stm::TVar<i64>>),
    ];
    races.add(Group::Transactions, "relay", BOTH, (), &relays);
    let timed = [
        Entry::ours("stm", timed::<Ours>),
        Entry::peer("stm", timed::<::stm::TVar<i64>>),
        Entry::peer("async-stm", timed::<async_stm::TVar<i64>>),
    ];
    races.add(Group::Timed, "timed/auditor", TOKIO, 256, &timed);
}

trait Account: Send + Sync + Sized + 'static {
    fn new(balance: i64) -> Self;
    /// Moves one unit between two different accounts, which may be overdrawn.
    fn transfer(from: &Self, to: &Self) -> impl Future<Output = ()> + Send;
    fn total(accounts: &[Self]) -> impl Future<Output = i64> + Send;
}

trait Waits: Account {
    /// Moves one unit, once there is one.
    fn pass(from: &Self, to: &Self) -> impl Future<Output = ()> + Send;
}

async fn any_transfer<A: Account>(accounts: &[A], rng: &mut fastrand::Rng) {
    let from = rng.usize(..accounts.len());
    let to = (from + rng.usize(1..accounts.len())) % accounts.len();
    A::transfer(&accounts[from], &accounts[to]).await;
}

fn transfers<A: Account>(mix: Mix, ops: u64) -> Job {
    let each = share(ops, TASKS);
    let accounts = shared(Vec::from_iter((0..mix.accounts).map(|_| A::new(OPENING))));
    let total = OPENING * mix.accounts as i64;
    let tasks = tasks(TASKS, &accounts, |task, accounts| async move {
        let mut rng = fastrand::Rng::with_seed(task);
        for _ in 0..each {
            if rng.u64(..mix.audit_every) == 0 {
                assert_eq!(A::total(&accounts).await, total, "a torn audit");
            } else {
                any_transfer(&accounts, &mut rng).await;
            }
            work(Load::WORK.outside);
        }
        each
    });
    Job::tasks(each * TASKS, tasks).check(move |done| {
        assert_eq!(done, each * TASKS, "wrong total");
        assert_eq!(smol::block_on(A::total(&accounts)), total, "a lost write");
    })
}

/// One task audits, with pauses, while the others transfer. Its calls are the second side.
fn timed<A: Account>(accounts: usize, _: u64) -> Job {
    const PAUSE: u32 = 50_000;
    let (calls, total) = (Arc::new(Calls::default()), OPENING * accounts as i64);
    let accounts = shared(Vec::from_iter((0..accounts).map(|_| A::new(OPENING))));
    let tasks = tasks(TASKS, &accounts, |task, accounts| {
        let mut log = calls.log(if task == 0 { Side::Second } else { Side::First });
        async move {
            let mut rng = fastrand::Rng::with_seed(task);
            while log.begin() {
                match task {
                    0 => assert_eq!(A::total(&accounts).await, total, "a torn audit"),
                    _ => any_transfer(&accounts, &mut rng).await,
                }
                log.end();
                work(if task == 0 { PAUSE } else { Load::WORK.outside });
                yield_now().await;
            }
            log.finish();
            0
        }
    });
    Job::timed_tasks(calls, tasks)
        .check(move |_| assert_eq!(smol::block_on(A::total(&accounts)), total, "a lost write"))
}

/// Half as many tokens as tasks go round a ring.
fn relay<A: Waits>((): (), ops: u64) -> Job {
    let each = share(ops, TASKS);
    let seats = shared(Vec::from_iter((0..TASKS as i64).map(|i| A::new(i % 2))));
    let tasks = tasks(TASKS, &seats, |task, seats| async move {
        for _ in 0..each {
            A::pass(&seats[task as usize], &seats[((task + 1) % TASKS) as usize]).await;
            work(Load::WORK.outside);
        }
        each
    });
    Job::tasks(each * TASKS, tasks).check(move |done| {
        let tokens = smol::block_on(A::total(&seats));
        assert_eq!((done, tokens), (each * TASKS, TASKS as i64 / 2));
    })
}

impl Account for wakeline::stm::TVar<i64> {
    fn new(balance: i64) -> Self {
        Self::new(balance)
    }

    fn transfer(from: &Self, to: &Self) -> impl Future<Output = ()> + Send {
        wakeline::stm::atomically(|tx| {
            let (a, b) = (tx.read(from)?, tx.read(to)?);
            work(Load::WORK.inside);
            tx.write(from, a - 1);
            tx.write(to, b + 1);
            Ok(())
        })
    }

    fn total(accounts: &[Self]) -> impl Future<Output = i64> + Send {
        wakeline::stm::atomically(|tx| accounts.iter().map(|account| tx.read(account)).sum())
    }
}

impl Waits for wakeline::stm::TVar<i64> {
    fn pass(from: &Self, to: &Self) -> impl Future<Output = ()> + Send {
        wakeline::stm::atomically(|tx| {
            let held = tx.read(from)?;
            tx.check(held > 0)?;
            tx.write(from, held - 1);
            tx.update(to, |held| held + 1)
        })
    }
}

impl Account for ::stm::TVar<i64> {
    fn new(balance: i64) -> Self {
        Self::new(balance)
    }

    async fn transfer(from: &Self, to: &Self) {
        ::stm::atomically(|tx| {
            let (a, b) = (from.read(tx)?, to.read(tx)?);
            work(Load::WORK.inside);
            from.write(tx, a - 1)?;
            to.write(tx, b + 1)
        });
    }

    async fn total(accounts: &[Self]) -> i64 {
        ::stm::atomically(|tx| accounts.iter().map(|account| account.read(tx)).sum())
    }
}

impl Account for async_stm::TVar<i64> {
    fn new(balance: i64) -> Self {
        Self::new(balance)
    }

    fn transfer(from: &Self, to: &Self) -> impl Future<Output = ()> + Send {
        async_stm::atomically(|| {
            let (a, b) = (*from.read()?, *to.read()?);
            work(Load::WORK.inside);
            from.write(a - 1)?;
            to.write(b + 1)
        })
    }

    fn total(accounts: &[Self]) -> impl Future<Output = i64> + Send {
        async_stm::atomically(|| accounts.iter().map(Self::read_clone).sum())
    }
}

impl Waits for async_stm::TVar<i64> {
    fn pass(from: &Self, to: &Self) -> impl Future<Output = ()> + Send {
        async_stm::atomically(|| {
            let held = *from.read()?;
            async_stm::guard(held > 0)?;
            from.write(held - 1)?;
            to.update(|held| held + 1)
        })
    }
}

impl Account for wakeline::Mutex<i64> {
    fn new(balance: i64) -> Self {
        Self::new(balance)
    }

    async fn transfer(from: &Self, to: &Self) {
        let [mut a, mut b] = wakeline::lock_all([from, to]).await;
        work(Load::WORK.inside);
        (*a, *b) = (*a - 1, *b + 1);
    }

    async fn total(accounts: &[Self]) -> i64 {
        let accounts = Vec::from_iter(accounts);
        let guards = wakeline::lock_all(&accounts[..]).await;
        guards.iter().map(|balance| **balance).sum()
    }
}
