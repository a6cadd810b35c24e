//! Calibration and interleaved rounds.

use std::collections::HashMap;
use std::time::Duration;

use super::runtime::Executor;
use super::{Contender, Figure, Race, Runtime, Sample, hop};

const FIRST_OPS: u64 = 1_000;

/// A contender whose smallest job far outlasts a sample stops early, but not before this many.
const FEWEST_SAMPLES: usize = 5;

#[derive(Clone, Copy)]
pub struct Plan {
    pub rounds: u32,
    /// How long a sample should take.
    pub sample: Duration,
    /// How long a sample may take before it counts as hung.
    pub deadline: Duration,
    pub count_polls: bool,
}

pub struct RaceResult<'a> {
    pub race: &'a Race,
    pub scores: Vec<Score<'a>>,
    /// The hop time before each round, in nanoseconds.
    pub hops: Vec<f64>,
}

pub struct Score<'a> {
    pub contender: &'a Contender,
    /// The samples, or why the contender dropped out.
    pub samples: Result<Vec<Sample>, String>,
    next_ops: u64,
}

impl Score<'_> {
    /// The median of the samples' figures, or the worst of a worst case, in nanoseconds.
    pub fn nanos(&self) -> Option<f64> {
        let samples = self.samples.as_ref().ok()?;
        let figures = samples.iter().map(Sample::nanos);
        match samples.first()?.figure {
            Figure::Worst => figures.reduce(f64::max),
            Figure::Mean | Figure::P99 => median(figures),
        }
    }

    /// The median of the processor time per operation, in nanoseconds.
    pub fn processor_nanos(&self) -> Option<f64> {
        let samples = self.samples.as_ref().ok()?.iter();
        let means = samples.filter(|sample| sample.figure == Figure::Mean);
        median(means.filter_map(|sample| {
            Some(sample.processor_time?.as_nanos() as f64 / sample.ops as f64)
        }))
    }
}

pub fn median(values: impl Iterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<_> = values.collect();
    values.sort_by(f64::total_cmp);
    let last = values.len().checked_sub(1)?;
    Some(values[last / 2].midpoint(values[last.div_ceil(2)]))
}

pub struct Bench {
    plan: Plan,
    executors: HashMap<Runtime, Executor>,
}

impl Bench {
    pub fn new(plan: Plan) -> Self {
        Self {
            plan,
            executors: HashMap::new(),
        }
    }

    pub fn sample(&mut self, race: &Race, who: &Contender, ops: u64) -> Result<Sample, String> {
        let executor = race.runtime.map(|runtime| {
            let entry = self.executors.entry(runtime);
            &*entry.or_insert_with(|| Executor::start(runtime))
        });
        let sample = Sample::take((who.job)(ops), executor, &self.plan);
        if let (Err(_), Some(runtime)) = (&sample, race.runtime) {
            // Its workers may be stuck for good.
            self.executors.remove(&runtime);
        }
        sample
    }

    pub fn measure<'a>(&mut self, race: &'a Race) -> RaceResult<'a> {
        let usual = self.plan;
        if race.is_slow_to_settle {
            self.plan.sample *= 12;
            self.plan.rounds = usual.rounds.div_ceil(3);
        }
        let scores = race.contenders.iter().map(|who| self.calibrate(race, who));
        let mut scores: Vec<_> = scores.collect();
        let mut hops = Vec::new();
        for round in 0..self.plan.rounds as usize {
            hops.push(hop::measure());
            let count = scores.len();
            for turn in 0..count {
                self.add_sample(race, &mut scores[(round + turn) % count]);
            }
        }
        self.plan = usual;
        RaceResult { race, scores, hops }
    }

    /// Warms a contender up, and finds how many operations fill a sample.
    fn calibrate<'a>(&mut self, race: &Race, contender: &'a Contender) -> Score<'a> {
        let mut score = Score {
            contender,
            samples: Ok(Vec::new()),
            next_ops: FIRST_OPS,
        };
        if contender.skipped {
            score.samples = Err("skipped, as it is known to hang".into());
            return score;
        }
        let mut elapsed = Duration::ZERO;
        while elapsed < self.plan.sample / 3 {
            match self.sample(race, contender, score.next_ops) {
                Ok(sample) => {
                    elapsed = sample.elapsed;
                    // Small steps, since a short run may end before its tasks have met.
                    score.next_ops = self.ops_for(sample.nanos()).min(sample.ops * 8);
                }
                Err(fault) => {
                    return Score {
                        samples: Err(fault),
                        ..score
                    };
                }
            }
        }
        score
    }

    fn add_sample(&mut self, race: &Race, score: &mut Score<'_>) {
        let Ok(samples) = &mut score.samples else {
            return;
        };
        let spent: Duration = samples.iter().map(|sample| sample.elapsed).sum();
        if samples.len() >= FEWEST_SAMPLES && spent > self.plan.sample * self.plan.rounds * 3 {
            return;
        }
        match self.sample(race, score.contender, score.next_ops) {
            Ok(sample) => samples.push(sample),
            Err(fault) => score.samples = Err(fault),
        }
        // The machine's pace drifts, so the count follows the median.
        if let Some(nanos) = score.nanos() {
            score.next_ops = self.ops_for(nanos).min(score.next_ops * 2);
        }
    }

    fn ops_for(&self, nanos: f64) -> u64 {
        ((self.plan.sample.as_nanos() as f64 / nanos) as u64).max(1)
    }
}
