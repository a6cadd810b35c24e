//! The reader-writer locks.

use std::any::Any;
use std::fmt::Debug;
use std::sync::Arc;

use futures::future::FusedFuture;
use wakeline::Wait;
use wakeline::policy::{GenericRwLock, RwPolicy};

use crate::subject::{Count, Held, Kind, Sleeper, Subject, hold};
use crate::waiting::Waiting;

pub struct Sharing<P: RwPolicy> {
    lock: Arc<GenericRwLock<(), P>>,
    most_readers: u64,
    readers_first: bool,
    readers: Count,
    upgraders: Count,
    writers: Count,
}

impl<P: RwPolicy> Sharing<P> {
    pub fn new(lock: GenericRwLock<(), P>) -> Self {
        Self {
            lock: Arc::new(lock),
            most_readers: u64::MAX,
            readers_first: false,
            readers: Count::default(),
            upgraders: Count::default(),
            writers: Count::default(),
        }
    }

    pub fn of_two(with_max_readers: fn((), usize) -> GenericRwLock<(), P>) -> Self {
        Self {
            most_readers: 2,
            ..Self::new(with_max_readers((), 2))
        }
    }

    /// A waiting writer is no reason for a reader to sleep.
    pub fn readers_first(self) -> Self {
        Self {
            readers_first: true,
            ..self
        }
    }

    fn sharers(&self) -> u64 {
        self.readers.get() + self.upgraders.get()
    }

    fn has_room(&self) -> bool {
        self.writers.get() == 0 && self.sharers() < self.most_readers
    }

    fn reads(&'static self, guard: impl Any) -> Held {
        assert!(self.has_room());
        hold(self.readers.during(1, guard))
    }

    fn may_upgrade(&'static self, guard: impl Any) -> Held {
        assert!(self.has_room());
        self.upgraders.alone(guard)
    }

    fn writes(&'static self, guard: impl Any) -> Held {
        assert_eq!(self.sharers(), 0);
        self.writers.alone(guard)
    }

    fn upgrade(&'static self, wait: impl Wait + FusedFuture + Debug + 'static) -> Waiting {
        let share = self.may_upgrade(());
        Waiting::judged(wait, move |outcome| {
            drop(share);
            match outcome {
                Ok(guard) => self.writes(guard),
                Err(guard) => self.may_upgrade(guard),
            }
        })
    }
}

impl<P: RwPolicy> Subject for Sharing<P> {
    fn kinds(&self) -> &'static [Kind] {
        &[
            "read",
            "read_owned",
            "write",
            "write_owned",
            "upgradable_read",
            "upgradable_read_owned",
            "upgrade",
            "upgrade_owned",
        ]
    }

    fn wait(&'static self, kind: Kind) -> Option<Waiting> {
        let (lock, owned) = (&self.lock, self.lock.clone());
        Some(match kind {
            "read" => Waiting::new(lock.read(), |g| self.reads(g)),
            "read_owned" => Waiting::new(owned.read_owned(), |g| self.reads(g)),
            "write" => Waiting::new(lock.write(), |g| self.writes(g)),
            "write_owned" => Waiting::new(owned.write_owned(), |g| self.writes(g)),
            "upgradable_read" => Waiting::new(lock.upgradable_read(), |g| self.may_upgrade(g)),
            "upgrade" => self.upgrade(lock.try_upgradable_read().ok()?.upgrade()),
            "upgrade_owned" => self.upgrade(owned.try_upgradable_read_owned().ok()?.upgrade()),
            _ => Waiting::new(owned.upgradable_read_owned(), |g| self.may_upgrade(g)),
        })
    }

    fn block(&'static self, kind: Kind) -> Held {
        if kind.contains("read") {
            self.writes(self.lock.try_write().ok()?)
        } else {
            self.reads(self.lock.try_read().ok()?)
        }
    }

    fn feed(&'static self, kind: Kind) -> Held {
        match kind {
            "read" => self.reads(self.lock.try_write().ok()?.downgrade()),
            "upgrade" => self.reads(self.lock.try_upgradable_read().ok()?.downgrade()),
            _ => self.block(kind),
        }
    }

    fn audit(&'static self, asleep: &[Sleeper]) {
        let writer_waits = asleep.iter().any(|sleeper| !sleeper.kind.contains("read"));
        let may_read = self.has_room() && (self.readers_first || !writer_waits);
        let free = self.writers.get() + self.sharers() == 0;
        for sleeper in asleep {
            let could_proceed = match sleeper.kind.trim_end_matches("_owned") {
                "read" => may_read,
                "upgradable_read" => may_read && self.upgraders.get() == 0,
                "write" => free,
                _ => self.readers.get() == 0,
            };
            assert!(!could_proceed, "{sleeper:?} of {asleep:?}");
        }
        assert_eq!(self.lock.try_write().is_ok(), free);
        assert!(!may_read || self.lock.try_read().is_ok());
    }

    fn crowd(&self, kind: Kind) -> usize {
        if kind.starts_with("upgrade") { 1 } else { 10 }
    }
}
