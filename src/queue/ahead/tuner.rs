//! Chooses how many waiters a busy primitive wakes early, by trying.
//!
//! Whether an early wake-up pays depends on the executor, on how many cores are idle, on the distance
//! between them and on the work that the tasks do. A waiter sees none of that: it may well get its
//! grant while spinning, although one core alone would have been faster. So the tuner times the
//! hand-offs, in short *rounds*. Now and then it spends a round on a *trial* of the next depth up or
//! down, and keeps the better of the two. Each trial that changes nothing makes trials rarer.

use core::cell::UnsafeCell;
use core::sync::atomic::AtomicBool;
use core::sync::atomic::Ordering::{Acquire, Release};
use std::time::{Duration, Instant};

use crossbeam_utils::CachePadded;

/// A round has two halves, and only the faster one counts. The other may have been spent waiting
/// for a parked worker to join in, or for a preempted one to come back.
const HALF_ROUND: Duration = Duration::from_micros(100);
/// Hand-offs that are further apart than this gain too little from hiding a task switch.
const SLOW: Duration = Duration::from_micros(20);
/// A record that has not been used for this long is forgotten.
const STALE: Duration = Duration::from_millis(5);

const MAX_DEPTH: u8 = super::DEPTH;
/// The rounds between a trial that has raised the depth and the next trial.
const REST_AFTER_GAIN: u8 = 16;
const MAX_REST: u8 = 64;

/// What a primitive is to do until its next tick.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Advice {
    Depth(u8),
    /// To wake nobody early, and to ask again only after hand-offs have crossed threads anew.
    Stop,
}

/// The search for the best depth. A *cost* is the time from one hand-off to the next.
struct Search {
    best: u8,
    /// The depth of the current round. It differs from `best` during a trial.
    depth: u8,
    /// The cost in the last round at `best`.
    usual_cost: Duration,
    /// The rounds until the next trial.
    rest: u8,
    /// What `rest` becomes if that trial changes nothing.
    next_rest: u8,
    /// Trials go up and down in turn.
    tries_deeper: bool,
}

impl Search {
    const NEW: Self = Self {
        best: 0,
        depth: 0,
        usual_cost: Duration::ZERO,
        rest: 1,
        next_rest: 1,
        tries_deeper: true,
    };

    fn end_round(&mut self, cost: Duration) -> Advice {
        if self.depth != self.best {
            return self.end_trial(cost);
        }
        if cost > SLOW {
            *self = Self::NEW;
            return Advice::Stop;
        }
        if self.best != 0 && cost > self.usual_cost + self.usual_cost / 2 {
            // Something has changed for the worse, so the early wake-up may no longer pay.
            (self.rest, self.tries_deeper) = (1, false);
        }
        self.usual_cost = cost;
        self.rest -= 1;
        if self.rest == 0 {
            if self.best == 0 || self.tries_deeper && self.best < MAX_DEPTH {
                self.depth += 1;
            } else {
                self.depth -= 1;
            }
        }
        Advice::Depth(self.depth)
    }

    fn end_trial(&mut self, cost: Duration) -> Advice {
        // The deeper of the two depths stays only if it pays, whichever of them was on trial.
        let was_deeper = self.depth > self.best;
        if was_deeper && pays(self.depth, cost, self.usual_cost) {
            (self.best, self.next_rest) = (self.depth, REST_AFTER_GAIN);
            self.usual_cost = cost;
        } else if !was_deeper && !pays(self.best, self.usual_cost, cost) {
            (self.best, self.next_rest) = (self.depth, 1);
        }
        self.depth = self.best;
        self.tries_deeper = !was_deeper;
        self.rest = self.next_rest;
        self.next_rest = self.rest.saturating_mul(2).min(MAX_REST);
        // Where early wake-ups have just failed to pay, the primitive need not even read the clock.
        if was_deeper && self.best == 0 {
            Advice::Stop
        } else {
            Advice::Depth(self.best)
        }
    }
}

/// Whether `depth` is better than the depth below it. It keeps one more core busy, `depth + 1` in
/// all, so it has to save at least half of the time that this core could save at best.
fn pays(depth: u8, cost: Duration, cost_below: Duration) -> bool {
    cost <= cost_below - cost_below / (2 * (u32::from(depth) + 1))
}

/// What is known of one primitive.
struct Record {
    owner: usize,
    last_tick: Instant,
    /// When the current half of a round began, and its hand-offs so far.
    half: Option<(Instant, usize)>,
    /// The cost in the first half, during the second.
    first_cost: Option<Duration>,
    search: Search,
}

impl Record {
    fn new(owner: usize, now: Instant) -> Self {
        Self {
            owner,
            last_tick: now,
            half: None,
            first_cost: None,
            search: Search::NEW,
        }
    }

    /// Counts `count` hand-offs, and ends the half of a round if its time is up.
    fn tick(&mut self, now: Instant, count: usize) -> Advice {
        self.last_tick = now;
        let mut advice = Advice::Depth(self.search.depth);
        if let Some((start, total)) = &mut self.half {
            *total += count;
            let elapsed = now - *start;
            if elapsed < HALF_ROUND {
                return advice;
            }
            let cost = elapsed / u32::try_from(*total).unwrap_or(u32::MAX);
            match self.first_cost.take() {
                Some(first_cost) => advice = self.search.end_round(first_cost.min(cost)),
                None => self.first_cost = Some(cost),
            }
        }
        // A primitive that has stopped does not report its hand-offs, so they cannot be timed.
        self.half = (advice != Advice::Stop).then_some((now, 0));
        advice
    }
}

/// A place for one record. It is used inside a critical section of the owner's queue, so nobody may
/// wait for it. `std`'s mutex would not do either, because on some systems it allocates.
struct Slot {
    is_busy: AtomicBool,
    record: UnsafeCell<Option<Record>>,
}

// SAFETY: only the thread that has set `is_busy` touches the record.
unsafe impl Sync for Slot {}

impl Slot {
    const fn new() -> Self {
        let (is_busy, record) = (AtomicBool::new(false), UnsafeCell::new(None));
        Self { is_busy, record }
    }

    fn advise(&self, owner: usize, is_known: bool, now: Instant, count: usize) -> Advice {
        if self.is_busy.swap(true, Acquire) {
            return Advice::Stop;
        }
        let _unlock = crate::sys::Defer(|| self.is_busy.store(false, Release));
        // SAFETY: this thread has set `is_busy`, and clears it after its last use of the record.
        let record = unsafe { &mut *self.record.get() };
        // An owner that has never asked before is a new primitive at the address of a dropped one.
        record.take_if(|old| now - old.last_tick > STALE || old.owner == owner && !is_known);
        let record = record.get_or_insert(Record::new(owner, now));
        if record.owner == owner {
            record.tick(now, count)
        } else {
            Advice::Stop
        }
    }
}

/// Counts `count` hand-offs of the primitive at the address `owner`, which has asked before if it
/// `is_known`.
///
/// A lock has no room for a record, and few locks are this busy at one time. So the records are in a
/// table. A primitive whose slot another is using wakes nobody early.
pub(super) fn advise(owner: usize, is_known: bool, count: usize) -> Advice {
    const SLOTS: usize = 61;
    static TABLE: [CachePadded<Slot>; SLOTS] = [const { CachePadded::new(Slot::new()) }; SLOTS];
    TABLE[owner % SLOTS].advise(owner, is_known, Instant::now(), count)
}

#[cfg(all(test, not(loom)))]
mod tests {
    use std::vec::Vec;

    use super::super::TICK;
    use super::*;

    /// A slot, and a clock that only the hand-offs move.
    struct Simulation {
        slot: Slot,
        now: Instant,
        depth: u8,
    }

    impl Simulation {
        fn new() -> Self {
            Self {
                slot: Slot::new(),
                now: Instant::now(),
                depth: 0,
            }
        }

        /// The depth in each of `ticks` ticks, if a hand-off takes `nanos[depth]`.
        fn run(&mut self, ticks: usize, nanos: &[u64]) -> Vec<u8> {
            let tick = |_| {
                let cost = nanos[usize::from(self.depth).min(nanos.len() - 1)];
                self.now += Duration::from_nanos(cost * TICK as u64);
                self.depth = match self.slot.advise(1, true, self.now, TICK) {
                    Advice::Depth(depth) => depth,
                    Advice::Stop => 0,
                };
                assert!(self.depth <= MAX_DEPTH);
                self.depth
            };
            (0..ticks).map(tick).collect()
        }

        /// Checks that the search ends at `best`, and then spends under 4% of the ticks elsewhere.
        #[track_caller]
        fn assert_settles_at(&mut self, best: u8, nanos: &[u64]) {
            self.run(50_000, nanos);
            let depths = self.run(10_000, nanos);
            let elsewhere = depths.iter().filter(|&&depth| depth != best).count();
            assert!((1..400).contains(&elsewhere), "{elsewhere} ticks");
        }
    }

    #[test]
    fn the_depth_grows_for_as_long_as_each_step_is_worth_a_core() {
        Simulation::new().assert_settles_at(0, &[200, 260]);
        Simulation::new().assert_settles_at(0, &[1000, 850]);
        Simulation::new().assert_settles_at(1, &[1000, 400, 900]);
        Simulation::new().assert_settles_at(3, &[2000, 1000, 700, 520, 500]);
        let always_better = [8000, 6000, 4500, 3300, 2400, 1800, 1300, 900];
        Simulation::new().assert_settles_at(MAX_DEPTH, &always_better);
    }

    #[test]
    fn the_depth_follows_a_change_of_load() {
        let mut simulation = Simulation::new();
        simulation.assert_settles_at(2, &[2000, 1000, 700]);
        simulation.assert_settles_at(0, &[500]);
        simulation.assert_settles_at(1, &[1000, 400]);
    }

    #[test]
    fn slow_hand_offs_get_no_trial() {
        assert_eq!(Simulation::new().run(1000, &[30_000, 100]), [0; 1000]);
    }

    #[test]
    fn one_preemption_does_not_decide_a_trial() {
        for preempted in 0..20 {
            let mut simulation = Simulation::new();
            simulation.run(preempted, &[1000]);
            simulation.now += Duration::from_millis(1);
            simulation.run(20, &[1000]);
            let record = simulation.slot.record.into_inner().unwrap();
            assert_eq!(record.search.best, 0);
        }
    }

    #[test]
    fn a_record_serves_only_its_owner_until_it_is_stale() {
        let mut simulation = Simulation::new();
        assert_eq!(simulation.run(30, &[1000, 400])[29], 1);
        let Simulation { slot, now, .. } = simulation;
        assert_eq!(slot.advise(2, true, now, TICK), Advice::Stop);
        assert_eq!(slot.advise(1, true, now, TICK), Advice::Depth(1));
        assert_eq!(slot.advise(1, false, now, TICK), Advice::Depth(0));
        assert_eq!(
            slot.advise(2, true, now + 2 * STALE, TICK),
            Advice::Depth(0)
        );
    }
}
