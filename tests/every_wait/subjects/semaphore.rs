//! The semaphores, and the light switches on them.

use std::any::Any;
use std::cell::Cell;
use std::sync::Arc;

use wakeline::policy::GenericSemaphore;
use wakeline::{AcquireError, LightSwitch};

use crate::common::AnyPolicy;
use crate::subject::{Count, Held, Kind, Promise, Sleeper, Subject, hold};
use crate::waiting::Waiting;

const MOST_PERMITS: u64 = 3;

pub struct Permits<P: AnyPolicy> {
    semaphore: Arc<GenericSemaphore<P>>,
    total: Count,
    out: Count,
    closed: Cell<bool>,
}

impl<P: AnyPolicy> Permits<P> {
    pub fn new() -> Self {
        Self {
            semaphore: Arc::new(P::semaphore(0)),
            total: Count::default(),
            out: Count::default(),
            closed: Cell::new(false),
        }
    }

    fn got(&'static self, n: u64, outcome: Result<impl Any, AcquireError>) -> Held {
        assert!(outcome.is_ok() || self.closed.get());
        let permits = self.out.during(n, outcome.ok()?);
        assert!(self.out.get() <= self.total.get(), "a permit was doubled");
        hold(permits)
    }
}

impl<P: AnyPolicy> Subject for Permits<P> {
    fn kinds(&self) -> &'static [Kind] {
        &[
            "acquire",
            "acquire_owned",
            "acquire_many",
            "acquire_many_owned",
        ]
    }

    fn wait(&'static self, kind: Kind) -> Option<Waiting> {
        let (semaphore, owned) = (&self.semaphore, self.semaphore.clone());
        Some(match kind {
            "acquire" => Waiting::new(semaphore.acquire(), |o| self.got(1, o)).stamped(1),
            "acquire_owned" => Waiting::new(owned.acquire_owned(), |o| self.got(1, o)).stamped(1),
            "acquire_many" => {
                Waiting::new(semaphore.acquire_many(3), |o| self.got(3, o)).stamped(3)
            }
            _ => Waiting::new(owned.acquire_many_owned(2), |o| self.got(2, o)).stamped(2),
        })
    }

    fn feed(&'static self, kind: Kind) -> Held {
        if self.total.get() < MOST_PERMITS {
            self.total.add(1);
            self.semaphore.add_permits(1);
        } else if kind == "acquire" {
            return self.got(1, Ok(self.semaphore.try_acquire().ok()?));
        } else {
            self.total.take(self.semaphore.forget_permits(2) as u64);
        }
        None
    }

    fn close(&self) {
        self.closed.set(true);
        self.semaphore.close();
    }

    fn audit(&'static self, asleep: &[Sleeper]) {
        let free = self.total.get() - self.out.get();
        let in_order = self.promise() == Promise::StrictOrder;
        for sleeper in asleep.iter().take(if in_order { 1 } else { usize::MAX }) {
            assert!(sleeper.stamp > free && !self.closed.get());
        }
        let saved_up = in_order && !asleep.is_empty();
        let available = self.semaphore.available_permits() as u64;
        assert_eq!(available, if saved_up { 0 } else { free });
    }

    fn promise(&self) -> Promise {
        super::promise_of::<P>()
    }
}

/// Two switches and a direct user, on one permit.
pub struct Switches<P: AnyPolicy> {
    semaphore: Arc<GenericSemaphore<P>>,
    switches: [Arc<LightSwitch<Arc<GenericSemaphore<P>>>>; 2],
    inside: [Count; 3],
}

const DIRECT: usize = 2;

impl<P: AnyPolicy> Switches<P> {
    pub fn new() -> Self {
        let semaphore = Arc::new(P::semaphore(1));
        Self {
            switches: [(); 2].map(|()| Arc::new(LightSwitch::new(semaphore.clone()))),
            semaphore,
            inside: Default::default(),
        }
    }

    fn others_than(&self, side: usize) -> u64 {
        self.inside.iter().map(Count::get).sum::<u64>() - self.inside[side].get()
    }

    fn got(&'static self, side: usize, outcome: Result<impl Any, AcquireError>) -> Held {
        assert!(outcome.is_ok() || self.semaphore.is_closed());
        let guard = outcome.ok()?;
        assert_eq!(self.others_than(side), 0, "two groups are inside");
        hold(self.inside[side].during(1, guard))
    }
}

impl<P: AnyPolicy> Subject for Switches<P> {
    fn kinds(&self) -> &'static [Kind] {
        &["enter", "enter_owned"]
    }

    fn wait(&'static self, kind: Kind) -> Option<Waiting> {
        let [east, west] = &self.switches;
        Some(match kind {
            "enter" => Waiting::new(east.enter(), |o| self.got(0, o)),
            _ => Waiting::new(west.clone().enter_owned(), |o| self.got(1, o)).stamped(1),
        })
    }

    fn block(&'static self, _: Kind) -> Held {
        self.got(DIRECT, Ok(self.semaphore.try_acquire().ok()?))
    }

    fn feed(&'static self, kind: Kind) -> Held {
        match kind {
            "enter" => self.got(0, Ok(self.switches[0].try_enter().ok()?)),
            _ => self.block(kind),
        }
    }

    fn close(&self) {
        self.semaphore.close();
    }

    fn audit(&'static self, asleep: &[Sleeper]) {
        for sleeper in asleep {
            assert!(self.others_than(sleeper.stamp as usize) > 0 && !self.semaphore.is_closed());
        }
        let empty = self.inside.iter().all(|count| count.get() == 0);
        assert_eq!(self.semaphore.available_permits(), usize::from(empty));
    }
}
