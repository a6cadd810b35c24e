//! The event, the cancellation token, the single flight and the phaser.

use std::cell::{Cell, RefCell};
use std::future::pending;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::SeqCst};

use wakeline::{CancellationToken, Event, Phaser, PhaserParty, Semaphore, SingleFlight};

use crate::common::OnDrop;
use crate::subject::{Count, Held, IS_STOPPED, Kind, Sleeper, Subject};
use crate::waiting::Waiting;

/// An event that is set and reset at once.
#[derive(Default)]
pub struct Pulses {
    event: Event,
    sets: Count,
}

impl Subject for Pulses {
    fn kinds(&self) -> &'static [Kind] {
        &["wait"]
    }

    fn wait(&'static self, _: Kind) -> Option<Waiting> {
        let (was_set, began) = (self.event.is_set(), self.sets.get());
        Some(Waiting::new(self.event.wait(), move |()| {
            assert!(was_set || self.sets.get() > began);
            None
        }))
    }

    fn feed(&'static self, _: Kind) -> Held {
        self.sets.add(1);
        self.event.set();
        self.event.reset();
        None
    }

    fn is_signal(&self, _: Kind) -> bool {
        true
    }

    fn audit(&'static self, asleep: &[Sleeper]) {
        assert!(asleep.is_empty() || !self.event.is_set());
    }
}

/// Waits on grandchildren of a root, which is cancelled and replaced at each feed.
#[derive(Default)]
pub struct Tokens {
    root: RefCell<CancellationToken>,
    cancels: Count,
    runs: bool,
}

impl Tokens {
    pub fn running() -> Self {
        Self {
            runs: true,
            ..Self::default()
        }
    }
}

impl Subject for Tokens {
    fn kinds(&self) -> &'static [Kind] {
        match self.runs {
            true => &["run", "run_owned"],
            false => &["cancelled", "cancelled_owned"],
        }
    }

    fn wait(&'static self, kind: Kind) -> Option<Waiting> {
        let (token, began) = (
            self.root.borrow().child_token().child_token(),
            self.cancels.get(),
        );
        let judge = move |has_ended: bool| {
            let is_cancelled = self.cancels.get() > began;
            assert!(has_ended == is_cancelled || is_cancelled && IS_STOPPED.get());
            None
        };
        let waited = move |outcome: Result<(), ()>| judge(outcome.is_ok());
        let ran = move |outcome: Result<Option<()>, ()>| judge(outcome == Ok(None));
        let waiting = match kind {
            "cancelled" => {
                Waiting::borrowing(token, |token| Waiting::judged(token.cancelled(), waited))
            }
            "cancelled_owned" => Waiting::judged(token.cancelled_owned(), waited),
            "run" => Waiting::borrowing(token, |token| {
                Waiting::judged(token.run_until_cancelled(pending()), ran)
            }),
            _ => Waiting::judged(token.run_until_cancelled_owned(pending()), ran),
        };
        Some(waiting.stamped(began))
    }

    fn feed(&'static self, _: Kind) -> Held {
        self.close();
        None
    }

    fn close(&self) {
        self.cancels.add(1);
        self.root.take().cancel();
    }

    fn stays_ready(&self) -> bool {
        !self.runs
    }

    fn is_signal(&self, _: Kind) -> bool {
        true
    }

    fn audit(&'static self, asleep: &[Sleeper]) {
        assert!(asleep.iter().all(|s| s.stamp == self.cancels.get()));
    }
}

/// Callers of one key, whose computations each wait for a permit.
pub struct Flights {
    flights: SingleFlight<(), u64>,
    work: Arc<Work>,
}

/// What the computations use. That of `run_shared` has to be `Send`, so these are atomics.
struct Work {
    go: Semaphore,
    running: AtomicU64,
    made: AtomicU64,
}

impl Work {
    async fn compute(self: Arc<Self>) -> u64 {
        assert_eq!(
            self.running.fetch_add(1, SeqCst),
            0,
            "two computations run at once"
        );
        let work = self.clone();
        let _running = OnDrop::new(move || work.running.store(0, SeqCst));
        self.go.acquire().await.unwrap().forget();
        self.made.fetch_add(1, SeqCst)
    }
}

impl Flights {
    pub fn new() -> Self {
        Self {
            flights: SingleFlight::new(),
            work: Arc::new(Work {
                go: Semaphore::new(0),
                running: 0.into(),
                made: 0.into(),
            }),
        }
    }
}

impl Subject for Flights {
    fn kinds(&self) -> &'static [Kind] {
        &["run", "run_shared"]
    }

    fn wait(&'static self, kind: Kind) -> Option<Waiting> {
        let made = || self.work.made.load(SeqCst);
        let began = made();
        let compute = || self.work.clone().compute();
        let run = match kind {
            "run" => self.flights.run((), compute),
            _ => self.flights.run_shared((), compute),
        };
        Some(Waiting::new(run, move |value| {
            assert!((began..made()).contains(&value), "a stale value");
            None
        }))
    }

    fn feed(&'static self, _: Kind) -> Held {
        self.work.go.add_permits(1);
        None
    }

    fn audit(&'static self, asleep: &[Sleeper]) {
        let keys = u64::from(!asleep.is_empty());
        assert_eq!(self.work.running.load(SeqCst), keys);
        assert_eq!(
            format!("{:?}", self.flights),
            format!("SingleFlight {{ keys: {keys} }}")
        );
    }
}

/// Each wait has a party of its own. A pacer arrives only when fed.
pub struct Phases {
    phaser: Phaser,
    pacer: Cell<Option<PhaserParty>>,
}

impl Phases {
    pub fn new() -> Self {
        let phaser = Phaser::new();
        let pacer = Cell::new(Some(phaser.register()));
        Self { phaser, pacer }
    }
}

impl Subject for Phases {
    fn kinds(&self) -> &'static [Kind] {
        &["wait", "arrive_then_wait"]
    }

    fn wait(&'static self, kind: Kind) -> Option<Waiting> {
        let (mut party, began) = (self.phaser.register(), self.phaser.phase());
        if kind != "wait" {
            assert_eq!(party.arrive(), began);
        }
        let passed = move |phase| {
            assert!(phase == began && self.phaser.phase() > began);
            None
        };
        let waiting = Waiting::borrowing(party, |party| {
            Waiting::no_arm(party.wait(), move |phase| passed(phase.ok()?))
        });
        Some(waiting.stamped(began))
    }

    fn feed(&'static self, _: Kind) -> Held {
        // It is put back even if a waker panics.
        struct Lent<'a>(&'a Phases, Option<PhaserParty>);

        impl Drop for Lent<'_> {
            fn drop(&mut self) {
                self.0.pacer.set(self.1.take());
            }
        }

        Lent(self, self.pacer.take())
            .1
            .as_mut()
            .map(PhaserParty::arrive);
        None
    }

    fn can_be_committed(&self, kind: Kind) -> bool {
        kind == "wait"
    }

    fn audit(&'static self, asleep: &[Sleeper]) {
        assert!(asleep.iter().all(|s| s.stamp == self.phaser.phase()));
    }
}
