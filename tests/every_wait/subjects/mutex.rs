//! The mutexes, singly and together.

use std::any::Any;
use std::sync::Arc;

use wakeline::policy::{GenericMutex, Policy};
use wakeline::{FifoMutex, Mutex, ReentrantMutex, lock_all};

use crate::subject::{Count, Held, Kind, Promise, Sleeper, Subject, hold};
use crate::waiting::Waiting;

pub struct Exclusion<P: Policy> {
    mutex: Arc<GenericMutex<(), P>>,
    holders: Count,
}

impl<P: Policy> Exclusion<P> {
    pub fn new() -> Self {
        let (mutex, holders) = Default::default();
        Self { mutex, holders }
    }
}

impl<P: Policy> Subject for Exclusion<P> {
    fn kinds(&self) -> &'static [Kind] {
        &["lock", "lock_owned"]
    }

    fn wait(&'static self, kind: Kind) -> Option<Waiting> {
        Some(match kind {
            "lock" => Waiting::new(self.mutex.lock(), |g| self.holders.alone(g)),
            _ => Waiting::new(self.mutex.clone().lock_owned(), |g| self.holders.alone(g)),
        })
    }

    fn block(&'static self, kind: Kind) -> Held {
        self.feed(kind)
    }

    fn feed(&'static self, _: Kind) -> Held {
        self.holders.alone(self.mutex.try_lock().ok()?)
    }

    fn audit(&'static self, asleep: &[Sleeper]) {
        let free = self.holders.get() == 0;
        assert!(asleep.is_empty() || !free);
        assert_eq!(self.mutex.try_lock().is_ok(), free);
    }

    fn promise(&self) -> Promise {
        super::promise_of::<P>()
    }
}

pub struct Reentry {
    mutex: ReentrantMutex<()>,
    holders: Count,
}

impl Reentry {
    pub fn new() -> Self {
        let (mutex, holders) = (ReentrantMutex::new(()), Count::default());
        Self { mutex, holders }
    }
}

impl Subject for Reentry {
    fn kinds(&self) -> &'static [Kind] {
        &["lock"]
    }

    fn wait(&'static self, _: Kind) -> Option<Waiting> {
        Some(Waiting::borrowing(self.mutex.owner(), |owner| {
            Waiting::new(owner.lock(), |mut guard| {
                assert!(guard.owner().try_lock().is_ok());
                self.holders.alone(guard)
            })
        }))
    }

    fn block(&'static self, kind: Kind) -> Held {
        self.feed(kind)
    }

    fn feed(&'static self, kind: Kind) -> Held {
        self.wait(kind)?.cancel().held
    }

    fn audit(&'static self, asleep: &[Sleeper]) {
        let free = self.holders.get() == 0;
        assert!(asleep.is_empty() || !free);
        assert_eq!(self.mutex.owner().try_lock().is_ok(), free);
    }

    fn promise(&self) -> Promise {
        Promise::DormantWaitersOwnNothing
    }
}

/// Every set has the second of the plain mutexes, which lies between the other two in memory.
#[derive(Default)]
pub struct Several {
    plain: [Mutex<()>; 3],
    fifo: FifoMutex<()>,
    shared: Arc<Mutex<()>>,
    holders: [Count; 5],
}

impl Several {
    fn got(&'static self, set: &[usize], guards: impl Any) -> Held {
        let shares = Vec::from_iter(set.iter().map(|&index| self.holders[index].alone(())));
        hold((shares, guards))
    }
}

impl Subject for Several {
    fn kinds(&self) -> &'static [Kind] {
        &["tuple", "array", "slice", "vec", "arc"]
    }

    fn wait(&'static self, kind: Kind) -> Option<Waiting> {
        let [a, b, c] = &self.plain;
        Some(match kind {
            "tuple" => Waiting::new(lock_all((&self.fifo, b)), |g| self.got(&[3, 1], g)),
            "array" => Waiting::new(lock_all([b, a]), |g| self.got(&[1, 0], g)),
            "vec" => Waiting::new(lock_all(vec![c, b]), |g| self.got(&[2, 1], g)),
            "arc" => Waiting::new(lock_all((self.shared.clone(), b)), |g| self.got(&[4, 1], g)),
            _ => Waiting::borrowing([c, a, b], |set| {
                Waiting::new(lock_all(&set[..]), |g| self.got(&[2, 0, 1], g))
            }),
        })
    }

    /// `lock_all` locks in order of address, and a dormant one keeps what it has locked so far.
    fn layout(&self, kind: Kind) -> bool {
        kind == "arc" && Arc::as_ptr(&self.shared) < &raw const self.plain[1]
    }

    fn block(&'static self, _: Kind) -> Held {
        self.got(&[1], self.plain[1].try_lock().ok()?)
    }

    fn feed(&'static self, kind: Kind) -> Held {
        match kind {
            "tuple" => self.got(&[3], self.fifo.try_lock().ok()?),
            "array" => self.got(&[0], self.plain[0].try_lock().ok()?),
            "arc" => self.got(&[4], self.shared.try_lock().ok()?),
            _ => self.got(&[2], self.plain[2].try_lock().ok()?),
        }
    }

    fn audit(&'static self, asleep: &[Sleeper]) {
        let free = self.holders.each_ref().map(|count| count.get() == 0);
        if asleep.is_empty() {
            assert_eq!(
                self.plain.each_ref().map(|m| m.try_lock().is_ok()),
                free[..3]
            );
            assert_eq!(self.fifo.try_lock().is_ok(), free[3]);
            assert_eq!(self.shared.try_lock().is_ok(), free[4]);
        } else {
            assert!(free.contains(&false));
        }
    }
}
