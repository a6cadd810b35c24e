//! Seeded transfers, against a sequential model.

use fastrand::Rng;
use wakeline::stm::{Abort, TVar, Transaction, atomically, try_atomically};

use super::take;
use crate::common::{everywhere, now};

const ACCOUNTS: usize = 24;
const OPENING: u32 = 20;

/// Pays from the first of two accounts that holds enough, and fails if neither does.
#[derive(Clone, Copy)]
struct Transfer {
    from: [usize; 2],
    to: usize,
    sum: u32,
}

impl Transfer {
    fn choose(rng: &mut Rng) -> Self {
        let [a, b, to] = [(); 3].map(|()| rng.usize(..ACCOUNTS));
        let (from, sum) = ([a, b], rng.u32(1..2 * OPENING));
        Self { from, to, sum }
    }

    fn run(self, tx: &mut Transaction, accounts: &[TVar<u32>]) -> Result<usize, Abort<()>> {
        // The payee is credited first, so that a failure has something to undo.
        let pay = |tx: &mut Transaction, from: usize| {
            tx.update(&accounts[self.to], |balance| balance + self.sum)?;
            let balance = tx.read(&accounts[from])?;
            tx.check(balance >= self.sum)?;
            tx.write(&accounts[from], balance - self.sum);
            Ok(from)
        };
        tx.try_or_else(
            |tx| Ok(tx.or_else(|tx| pay(tx, self.from[0]), |tx| pay(tx, self.from[1]))?),
            |_| Err(Abort::Error(())),
        )
    }

    fn model(self, balances: &mut [u32]) -> Result<usize, ()> {
        let can_pay = |&from: &usize| from == self.to || balances[from] >= self.sum;
        let from = self.from.into_iter().find(can_pay).ok_or(())?;
        balances[self.to] += self.sum;
        balances[from] -= self.sum;
        Ok(from)
    }
}

fn open() -> (Vec<TVar<u32>>, [u32; ACCOUNTS]) {
    let balances = [OPENING; ACCOUNTS];
    (balances.map(TVar::new).into(), balances)
}

#[test]
fn one_at_a_time_they_match_the_model() {
    let (mut rng, (accounts, mut balances)) = (Rng::with_seed(1), open());
    for _ in 0..3_000 {
        let transfer = Transfer::choose(&mut rng);
        let payer = now(try_atomically(|tx| transfer.run(tx, &accounts)));
        assert_eq!(payer, transfer.model(&mut balances));
        assert!(accounts.iter().map(TVar::get).eq(balances));
    }
}

#[test]
fn at_once_they_match_the_model_in_order_of_commit() {
    let ((accounts, mut balances), serial) = (open(), TVar::new(0));
    let logs = everywhere(6, |party, executor| {
        let (accounts, serial) = (accounts.clone(), serial.clone());
        async move {
            let (mut rng, mut log) = (Rng::with_seed(party as u64), Vec::new());
            for _ in 0..1_000 {
                let transfer = Transfer::choose(&mut rng);
                let numbered = try_atomically(|tx| {
                    let payer = transfer.run(tx, &accounts)?;
                    tx.update(&serial, |number| number + 1)?;
                    Ok::<_, Abort<()>>((tx.read(&serial)?, payer, transfer))
                });
                log.extend(executor.wait(numbered).await);
            }
            log
        }
    });
    let mut log = logs.concat();
    log.sort_by_key(|entry| entry.0);
    assert!(log.iter().map(|entry| entry.0).eq(1..=serial.get()));
    for (_, payer, transfer) in log {
        assert_eq!(transfer.model(&mut balances), Ok(payer));
    }
    assert!(accounts.iter().map(TVar::get).eq(balances));
}

#[test]
fn audits_finish_among_endless_transfers_and_every_run_sees_the_total() {
    let ((accounts, _), audits) = (open(), TVar::new(0));
    everywhere(6, |party, executor| {
        let (accounts, audits) = (accounts.clone(), audits.clone());
        let audit = move |tx: &mut Transaction, accounts: &[TVar<u32>]| {
            let total: Result<u32, _> = accounts.iter().map(|a| tx.read(a)).sum();
            total.map(|total| assert_eq!(total, ACCOUNTS as u32 * OPENING))
        };
        async move {
            let mut rng = Rng::with_seed(party as u64);
            while audits.get() < 500 {
                if party == 2 {
                    let count = |tx: &mut Transaction| {
                        audit(tx, &accounts)?;
                        tx.update(&audits, |count| count + 1)
                    };
                    executor.wait(atomically(count)).await;
                } else {
                    let transfer = Transfer::choose(&mut rng);
                    let pay = try_atomically(|tx| transfer.run(tx, &accounts));
                    _ = executor.wait(pay).await;
                    smol::future::yield_now().await;
                }
            }
        }
    });
    assert_eq!(audits.get(), 500);
}

#[test]
fn a_token_goes_round_tasks_and_threads() {
    let seats = [1, 0, 0, 0, 0, 0].map(TVar::new);
    everywhere(seats.len(), |party, executor| {
        let (own, next) = (seats[party].clone(), seats[(party + 1) % 6].clone());
        async move {
            for _ in 0..300 {
                let pass = atomically(|tx| take(tx, &own).and(tx.update(&next, |n| n + 1)));
                executor.wait(pass).await;
            }
        }
    });
    assert_eq!(seats.map(|seat| seat.get()), [1, 0, 0, 0, 0, 0]);
}
