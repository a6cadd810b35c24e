//! Light switches, on a semaphore or a mutex.

use std::any::Any;
use std::sync::Arc;

use wakeline::policy::{GenericMutex, GenericSemaphore, Policy, SemaphoreRef};
use wakeline::{AcquireError, LightSwitch};

use crate::subject::{Count, Held, Kind, Sleeper, Subject, hold};
use crate::waiting::Waiting;

/// What has the one permit, as a direct user sees it.
pub trait Source: SemaphoreRef + 'static {
    fn try_take(&self) -> Held;
    fn free_permits(&self) -> usize;
    fn shut(&self) {}

    fn has_closed(&self) -> bool {
        false
    }
}

impl<P: Policy> Source for Arc<GenericSemaphore<P>> {
    fn try_take(&self) -> Held {
        hold(self.clone().try_acquire_owned().ok()?)
    }

    fn free_permits(&self) -> usize {
        self.available_permits()
    }

    fn shut(&self) {
        self.close();
    }

    fn has_closed(&self) -> bool {
        self.is_closed()
    }
}

impl<P: Policy> Source for Arc<GenericMutex<(), P>> {
    fn try_take(&self) -> Held {
        hold(self.clone().try_lock_owned().ok()?)
    }

    fn free_permits(&self) -> usize {
        usize::from(self.try_lock().is_ok())
    }
}

/// Two switches and a direct user, on one permit.
pub struct Switches<S: Source> {
    source: S,
    switches: [Arc<LightSwitch<S>>; 2],
    inside: [Count; 3],
}

const DIRECT: usize = 2;

impl<S: Source> Switches<S> {
    pub fn new(source: S) -> Self {
        Self {
            switches: [(); 2].map(|()| Arc::new(LightSwitch::new(source.clone()))),
            source,
            inside: Default::default(),
        }
    }

    fn others_than(&self, side: usize) -> u64 {
        self.inside.iter().map(Count::get).sum::<u64>() - self.inside[side].get()
    }

    fn got(&'static self, side: usize, outcome: Result<impl Any, AcquireError>) -> Held {
        assert!(outcome.is_ok() || self.source.has_closed());
        let guard = outcome.ok()?;
        assert_eq!(self.others_than(side), 0, "two groups are inside");
        hold(self.inside[side].during(1, guard))
    }
}

impl<S: Source> Subject for Switches<S> {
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
        self.got(DIRECT, Ok(self.source.try_take()?))
    }

    fn feed(&'static self, kind: Kind) -> Held {
        match kind {
            "enter" => self.got(0, Ok(self.switches[0].try_enter().ok()?)),
            _ => self.block(kind),
        }
    }

    fn close(&self) {
        self.source.shut();
    }

    fn audit(&'static self, asleep: &[Sleeper]) {
        for sleeper in asleep {
            assert!(self.others_than(sleeper.stamp as usize) > 0 && !self.source.has_closed());
        }
        let empty = self.inside.iter().all(|count| count.get() == 0);
        assert_eq!(self.source.free_permits(), usize::from(empty));
    }
}
