//! Transactional memory. Two shelves hold tickets, and a transaction takes from one or both.

use std::pin::pin;

use wakeline::Wait;
use wakeline::stm::{Abort, Retry, TVar, Transaction, atomically, try_atomically};

use crate::subject::{Count, Held, Kind, Promise, Sleeper, Subject};
use crate::waiting::Waiting;

#[derive(Default)]
pub struct Transactions {
    shelves: [TVar<u64>; 2],
    /// The tickets on both together.
    stock: Count,
}

impl Transactions {
    fn take(&self, tx: &mut Transaction, shelf: usize) -> Result<(), Retry> {
        let left = tx.read(&self.shelves[shelf])?;
        tx.check(left > 0)?;
        tx.write(&self.shelves[shelf], left - 1);
        Ok(())
    }

    fn waiting<W>(&'static self, tickets: u64, wait: W) -> Waiting
    where
        W: Wait + futures::future::FusedFuture + std::fmt::Debug + 'static,
    {
        let completed = move |_| {
            self.stock.take(tickets);
            None
        };
        Waiting::new(wait, completed).if_unwound(move || self.stock.take(tickets))
    }

    fn add(&self, tickets: [u64; 2]) {
        self.stock.add(tickets.iter().sum());
        let add = atomically(|tx| {
            let mut fed = self.shelves.iter().zip(tickets).filter(|(_, n)| *n > 0);
            fed.try_for_each(|(shelf, more)| tx.update(shelf, |left| left + more))
        });
        pin!(add).cancel().expect("nothing is in its way");
    }
}

impl Subject for Transactions {
    fn kinds(&self) -> &'static [Kind] {
        &["first", "either", "both"]
    }

    fn wait(&'static self, kind: Kind) -> Option<Waiting> {
        let [first, second] = [0, 1].map(|i| move |tx: &mut Transaction| self.take(tx, i));
        Some(match kind {
            "first" => self.waiting(1, atomically(first)),
            "either" => self.waiting(1, atomically(move |tx| tx.or_else(first, second))),
            _ => self.waiting(
                2,
                try_atomically(move |tx| {
                    first(tx)?;
                    second(tx).map_err(Abort::<()>::from)
                }),
            ),
        })
    }

    fn feed(&'static self, kind: Kind) -> Held {
        self.add(match kind {
            "first" => [1, 0],
            "either" => [0, 1],
            _ => [1, 1],
        });
        None
    }

    fn close(&self) {
        self.add([10, 10]);
    }

    fn admit(&'static self, _: Kind, count: usize) {
        self.add([count as u64; 2]);
    }

    fn audit(&'static self, asleep: &[Sleeper]) {
        let [first, second] = self.shelves.each_ref().map(TVar::get);
        assert_eq!(first + second, self.stock.get());
        for sleeper in asleep {
            let available = match sleeper.kind {
                "first" => first,
                "either" => first + second,
                _ => first.min(second),
            };
            assert_eq!(available, 0, "{sleeper:?} could proceed");
        }
    }

    fn promise(&self) -> Promise {
        Promise::DormantWaitersOwnNothing
    }
}
