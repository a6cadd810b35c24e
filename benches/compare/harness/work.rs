//! Arithmetic that stands for a program's own work.

use std::cell::Cell;
use std::hint::black_box;
use std::sync::LazyLock;
use std::time::Instant;

use super::median;

/// What a call of [`churn`] costs on this machine.
struct Cost {
    call_nanos: f32,
    steps_per_nano: f32,
}

static COST: LazyLock<Cost> = LazyLock::new(|| {
    const FEW: u32 = 64;
    const MANY: u32 = 1_024;
    // The first run only brings the core up to speed.
    let [_, few, many] = [MANY, FEW, MANY].map(|steps| time(|| churn(black_box(steps))) as f32);
    let steps_per_nano = (MANY - FEW) as f32 / (many - few);
    Cost {
        call_nanos: few - FEW as f32 / steps_per_nano,
        steps_per_nano,
    }
});

/// Keeps the core busy for about `nanos` nanoseconds.
#[inline]
pub fn work(nanos: u32) {
    // Out of line, so that every contender runs the very same code.
    #[inline(never)]
    fn busy(nanos: u32) {
        churn(((nanos as f32 - COST.call_nanos) * COST.steps_per_nano + 0.5) as u32);
    }
    if nanos > 0 {
        busy(nanos);
    }
}

/// Calibrates [`work`], which otherwise happens in its first call.
pub fn calibrate() {
    LazyLock::force(&COST);
}

/// How long `work(nanos)` takes just now.
pub fn measure(nanos: u32) -> f64 {
    time(|| work(black_box(nanos)))
}

#[inline(never)]
fn churn(steps: u32) {
    // Each call goes on from the last, or the processor would run two at once.
    thread_local!(static STATE: Cell<u64> = const { Cell::new(1) });
    STATE.set((0..steps).fold(STATE.get(), |x, _| x.wrapping_mul(x) ^ 0x9e37_79b9));
}

/// The median of many short runs, which a preemption does not move.
fn time(call: impl Fn()) -> f64 {
    const CALLS: u32 = 100;
    let run = |_| {
        let start = Instant::now();
        (0..CALLS).for_each(|_| call());
        start.elapsed().as_nanos() as f64 / f64::from(CALLS)
    };
    median((0..201).map(run)).expect("there are runs")
}
