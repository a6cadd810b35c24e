//! The barrier, the exchanger and `Notify`.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::sync::Arc;

use wakeline::{Barrier, BarrierWaitResult, Exchanger, Notify};

use crate::common::Task;
use crate::subject::{Count, Finally, Held, Kind, Sleeper, Subject};
use crate::waiting::Waiting;

pub struct Rounds {
    barrier: Barrier,
    parties: usize,
    /// The members and the leaders seen of each round.
    seen: RefCell<BTreeMap<u64, (usize, usize)>>,
}

impl Rounds {
    pub fn new(parties: usize) -> Self {
        let (barrier, seen) = (Barrier::new(parties), RefCell::default());
        Self {
            barrier,
            parties,
            seen,
        }
    }

    fn passed(&self, result: BarrierWaitResult) -> Held {
        let mut seen = self.seen.borrow_mut();
        let (members, leaders) = seen.entry(result.generation()).or_default();
        *members += 1;
        *leaders += usize::from(result.is_leader());
        assert!(*members <= self.parties && *leaders <= 1);
        None
    }
}

impl Subject for Rounds {
    fn can_be_committed(&self, _: Kind) -> bool {
        true
    }

    fn kinds(&self) -> &'static [Kind] {
        &["wait"]
    }

    fn wait(&'static self, _: Kind) -> Option<Waiting> {
        Some(Waiting::no_arm(self.barrier.wait(), |result| {
            self.passed(result.ok()?)
        }))
    }

    /// Fills the round.
    fn feed(&'static self, _: Kind) -> Held {
        let mut extras = Vec::from_iter((0..self.parties).map(|_| Task::new(self.barrier.wait())));
        assert!(extras.iter_mut().any(|extra| extra.poll().is_ready()));
        None
    }

    fn audit(&'static self, asleep: &[Sleeper]) {
        assert!(asleep.len() < self.parties);
        let all_but_one = asleep.len() + 1..self.parties;
        drop(Vec::from_iter(
            all_but_one.map(|_| Task::queued(self.barrier.wait())),
        ));
    }

    fn crowd(&self, _: Kind) -> usize {
        self.parties - 1
    }
}

#[derive(Default)]
pub struct Swaps {
    exchanger: Exchanger<Box<u64>>,
    values: Count,
    /// The values on offer, and for each that was taken the taker's.
    offers: RefCell<BTreeMap<u64, Option<u64>>>,
}

impl Swaps {
    fn offer(&self) -> u64 {
        let own = self.values.add(1);
        self.offers.borrow_mut().insert(own, None);
        own
    }

    fn ended(&self, own: u64, outcome: Result<Box<u64>, Box<u64>>) -> Held {
        let mut offers = self.offers.borrow_mut();
        match (outcome, offers.remove(&own).unwrap()) {
            (Ok(theirs), Some(taker)) => assert_eq!(*theirs, taker),
            (Ok(theirs), None) => assert_eq!(offers.insert(*theirs, Some(own)), Some(None)),
            (Err(back), taker) => assert_eq!((*back, taker), (own, None)),
        }
        None
    }
}

impl Subject for Swaps {
    fn can_be_committed(&self, _: Kind) -> bool {
        true
    }

    fn kinds(&self) -> &'static [Kind] {
        &["exchange"]
    }

    fn wait(&'static self, _: Kind) -> Option<Waiting> {
        let own = self.offer();
        let withdraw = Finally(move || _ = self.offers.borrow_mut().remove(&own));
        Some(Waiting::judged(
            self.exchanger.exchange(own.into()),
            move |outcome| {
                let _owned = &withdraw;
                self.ended(own, outcome)
            },
        ))
    }

    fn feed(&'static self, _: Kind) -> Held {
        let own = self.offer();
        let outcome = self.exchanger.try_exchange(own.into());
        self.ended(own, outcome.map_err(|error| error.into_inner()))
    }

    fn audit(&'static self, asleep: &[Sleeper]) {
        assert!(asleep.len() <= 1);
    }

    fn crowd(&self, _: Kind) -> usize {
        1
    }
}

#[derive(Default)]
pub struct Notifications {
    notify: Arc<Notify>,
    unused: Count,
    /// No wait has completed since the last notification for one.
    owed: Cell<bool>,
    broadcasts: Count,
}

impl Subject for Notifications {
    fn kinds(&self) -> &'static [Kind] {
        &["notified", "notified_owned"]
    }

    fn wait(&'static self, kind: Kind) -> Option<Waiting> {
        let began = self.broadcasts.get();
        let completed = move |()| {
            self.unused.take((self.broadcasts.get() == began).into());
            self.owed.set(false);
            None
        };
        let waiting = match kind {
            "notified" => Waiting::new(self.notify.notified(), completed),
            _ => Waiting::new(self.notify.clone().notified_owned(), completed),
        };
        Some(waiting.stamped(began))
    }

    fn feed(&'static self, _: Kind) -> Held {
        self.owed.set(true);
        match self.unused.add(1) % 3 {
            2 => self.notify.notify_last(),
            _ => self.notify.notify_one(),
        }
        None
    }

    fn close(&self) {
        self.broadcasts.add(1);
        self.notify.notify_waiters();
    }

    fn stays_ready(&self) -> bool {
        true
    }

    fn is_signal(&self, _: Kind) -> bool {
        true
    }

    fn audit(&'static self, asleep: &[Sleeper]) {
        for sleeper in asleep {
            assert!(sleeper.stamp == self.broadcasts.get() && !self.owed.get());
        }
    }
}
