//! The length of every call, in a job that runs for a set time.
//!
//! All parties stop at the same moment, so the number of calls that each made is its share.

use std::sync::{Arc, Mutex, OnceLock};
use std::time::{Duration, Instant};

/// The logs of one job.
#[derive(Default)]
pub struct Calls {
    pub(super) span: OnceLock<Duration>,
    end: OnceLock<Instant>,
    /// For each side, the calls of each of its parties.
    sides: Mutex<[Vec<Vec<Duration>>; 2]>,
}

/// Parties on one side are equals. A call of the first side is an operation of the job.
#[derive(Clone, Copy)]
pub enum Side {
    First,
    Second,
}

/// How the calls of one side went.
#[derive(Clone, Copy)]
pub struct Tail {
    pub p99: Duration,
    pub worst: Duration,
    /// The calls of the party that made fewest, over the mean of all.
    pub smallest_share: f64,
}

impl Calls {
    pub fn log(self: &Arc<Self>, side: Side) -> Log {
        Log {
            calls: self.clone(),
            side,
            began: Instant::now(),
            last: None,
            lengths: Vec::new(),
        }
    }

    pub fn count(&self) -> u64 {
        let sides = self.sides.lock().expect("no party panicked");
        sides[0].iter().map(|party| party.len() as u64).sum()
    }

    pub(super) fn tails(&self) -> Vec<Tail> {
        let sides = self.sides.lock().expect("no party panicked");
        sides.iter().filter_map(|side| Tail::of(side)).collect()
    }
}

impl Tail {
    fn of(parties: &[Vec<Duration>]) -> Option<Self> {
        let mut all = parties.concat();
        let (count, worst) = (all.len(), *all.iter().max()?);
        let fewest = parties.iter().map(Vec::len).min()?;
        Some(Self {
            p99: *all.select_nth_unstable(count * 99 / 100).1,
            worst,
            smallest_share: (fewest * parties.len()) as f64 / count as f64,
        })
    }
}

/// One party's calls.
pub struct Log {
    calls: Arc<Calls>,
    side: Side,
    began: Instant,
    /// Stored later, since a call may end with a lock held.
    last: Option<Duration>,
    lengths: Vec<Duration>,
}

impl Log {
    /// Starts the clock of a call, and tells whether to make it. A party always makes its first.
    pub fn begin(&mut self) -> bool {
        self.lengths.extend(self.last.take());
        let Calls { span, end, .. } = &*self.calls;
        let end = *end.get_or_init(|| Instant::now() + *span.get().expect("the job has started"));
        self.began = Instant::now();
        self.began < end || self.lengths.is_empty()
    }

    pub fn end(&mut self) {
        self.last = Some(self.began.elapsed());
    }

    pub fn finish(mut self) {
        self.lengths.extend(self.last);
        let mut sides = self.calls.sides.lock().expect("no party panicked");
        sides[self.side as usize].push(self.lengths);
    }
}
