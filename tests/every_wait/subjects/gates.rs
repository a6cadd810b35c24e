//! The latches, the wait group and the cell.

use std::sync::Arc;

use wakeline::{CountdownLatch, Latch, OnceCell, Semaphore, WaitGroup};

use crate::subject::{Count, Finally, Held, IS_STOPPED, Kind, Sleeper, Subject, any_of, hold};
use crate::waiting::Waiting;

/// Each latch opens when its number of feeds is used up.
pub struct Latches {
    latch: Arc<Latch>,
    countdown: Arc<CountdownLatch>,
    feeds: [Count; 2],
}

const FEEDS: u64 = 3;

impl Latches {
    pub fn new() -> Self {
        Self {
            latch: Arc::default(),
            countdown: Arc::new(CountdownLatch::new(FEEDS as usize)),
            feeds: Default::default(),
        }
    }

    fn feeds(&self, kind: Kind) -> &Count {
        &self.feeds[usize::from(kind.starts_with("countdown"))]
    }
}

impl Subject for Latches {
    fn kinds(&self) -> &'static [Kind] {
        &["latch", "latch_owned", "countdown", "countdown_owned"]
    }

    fn wait(&'static self, kind: Kind) -> Option<Waiting> {
        let judge = move |outcome: Result<(), ()>| {
            assert_eq!(outcome.is_ok(), self.feeds(kind).get() >= FEEDS);
            None
        };
        Some(match kind {
            "latch" => Waiting::judged(self.latch.wait(), judge),
            "latch_owned" => Waiting::judged(self.latch.clone().wait_owned(), judge),
            "countdown" => Waiting::judged(self.countdown.wait(), judge),
            _ => Waiting::judged(self.countdown.clone().wait_owned(), judge),
        })
    }

    fn feed(&'static self, kind: Kind) -> Held {
        let feeds = self.feeds(kind).add(1) + 1;
        if kind.starts_with("countdown") {
            self.countdown.count_down();
        } else if feeds >= FEEDS {
            self.latch.open();
        }
        None
    }

    fn is_signal(&self, _: Kind) -> bool {
        true
    }

    fn audit(&'static self, asleep: &[Sleeper]) {
        assert!(asleep.iter().all(|s| self.feeds(s.kind).get() < FEEDS));
    }
}

#[derive(Default)]
pub struct Group {
    group: WaitGroup,
    tokens: Count,
    times_emptied: Count,
}

impl Subject for Group {
    fn kinds(&self) -> &'static [Kind] {
        &["wait", "wait_owned"]
    }

    fn wait(&'static self, kind: Kind) -> Option<Waiting> {
        let (was_empty, began) = (self.tokens.get() == 0, self.times_emptied.get());
        let judge = move |outcome: Result<(), ()>| {
            match outcome {
                Ok(()) => assert!(was_empty || self.times_emptied.get() > began),
                Err(()) => assert!(self.tokens.get() > 0 || IS_STOPPED.get()),
            }
            None
        };
        Some(match kind {
            "wait" => Waiting::judged(self.group.wait(), judge),
            _ => Waiting::judged(self.group.clone().wait_owned(), judge),
        })
    }

    fn block(&'static self, kind: Kind) -> Held {
        self.feed(kind)
    }

    fn feed(&'static self, _: Kind) -> Held {
        let leave = Finally(|| _ = self.times_emptied.add((self.tokens.get() == 1).into()));
        hold((leave, self.tokens.during(1, self.group.token())))
    }

    fn is_signal(&self, _: Kind) -> bool {
        true
    }

    fn audit(&'static self, asleep: &[Sleeper]) {
        assert!(asleep.is_empty() || self.tokens.get() > 0);
        assert_eq!(self.group.count() as u64, self.tokens.get());
    }
}

/// A cell whose initialisers each wait for a permit.
pub struct Initialisers {
    cell: OnceCell<u64>,
    go: Semaphore,
    running: Count,
    made: Count,
}

impl Initialisers {
    pub fn new() -> Self {
        Self {
            cell: OnceCell::new(),
            go: Semaphore::new(0),
            running: Count::default(),
            made: Count::default(),
        }
    }

    async fn work(&'static self) {
        let _running = self.running.alone(());
        self.go.acquire().await.unwrap().forget();
    }

    fn got(&self, value: &u64) -> Held {
        assert_eq!((*value, self.made.get()), (0, 1), "the cell was set twice");
        None
    }
}

impl Subject for Initialisers {
    fn kinds(&self) -> &'static [Kind] {
        &["wait", "get_or_init", "get_or_try_init"]
    }

    fn wait(&'static self, kind: Kind) -> Option<Waiting> {
        let succeeds = || async {
            self.work().await;
            self.made.add(1)
        };
        let fails = || async {
            self.work().await;
            Err(())
        };
        Some(match kind {
            "wait" => Waiting::new(self.cell.wait(), |value| self.got(value)),
            "get_or_init" => Waiting::new(self.cell.get_or_init(succeeds), |value| self.got(value)),
            _ => Waiting::new(self.cell.get_or_try_init(fails), |value| {
                self.got(value.ok()?)
            }),
        })
    }

    fn feed(&'static self, kind: Kind) -> Held {
        if kind != "wait" || self.running.get() > 0 {
            self.go.add_permits(1);
        } else if self.cell.set(self.made.add(1)).is_err() {
            self.made.take(1);
        }
        None
    }

    fn is_signal(&self, kind: Kind) -> bool {
        kind == "wait"
    }

    fn audit(&'static self, asleep: &[Sleeper]) {
        assert_eq!(self.cell.initialized(), self.made.get() == 1);
        assert!(asleep.is_empty() || !self.cell.initialized());
        assert_eq!(any_of(asleep, "get"), self.running.get() == 1);
    }
}

#[derive(Default)]
pub struct Setting {
    cell: wakeline::SetOnce<u64>,
    sets: Count,
}

impl Subject for Setting {
    fn kinds(&self) -> &'static [Kind] {
        &["wait"]
    }

    fn wait(&'static self, _: Kind) -> Option<Waiting> {
        Some(Waiting::new(self.cell.wait(), |&value| {
            assert!(value == 0 && self.sets.get() > 0);
            None
        }))
    }

    fn feed(&'static self, _: Kind) -> Held {
        let value = self.sets.add(1);
        assert_eq!(self.cell.set(value).is_ok(), value == 0);
        None
    }

    fn is_signal(&self, _: Kind) -> bool {
        true
    }

    fn audit(&'static self, asleep: &[Sleeper]) {
        assert_eq!(self.cell.initialized(), self.sets.get() > 0);
        assert!(asleep.is_empty() || !self.cell.initialized());
    }
}
