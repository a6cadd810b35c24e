//! The time a cache line takes to pass between the workers' cores.
//!
//! On a virtual machine it changes from moment to moment, and every contended figure with it.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};
use std::{hint, thread};

use crossbeam_utils::CachePadded;

use super::cores;

const WINDOW: Duration = Duration::from_micros(300);
const LIMIT: Duration = Duration::from_millis(5);
const STOP: u64 = u64::MAX;

/// Nanoseconds per hop, and at most about [`LIMIT`]. On one core a hop is a switch of threads.
pub fn measure() -> f64 {
    // The server makes it odd and the partner even.
    let ball = CachePadded::new(AtomicU64::new(1));
    thread::scope(|scope| {
        scope.spawn(|| {
            cores::pin(1);
            give_back(&ball);
        });
        let server = scope.spawn(|| {
            cores::pin(0);
            let hop = serve(&ball);
            ball.store(STOP, Relaxed);
            hop
        });
        server.join().expect("the server does not panic")
    })
}

fn give_back(ball: &AtomicU64) {
    loop {
        match ball.load(Relaxed) {
            STOP => return,
            // An exchange, so as not to overwrite `STOP`.
            odd if odd % 2 == 1 => _ = ball.compare_exchange(odd, odd + 1, Relaxed, Relaxed),
            _ => pause(),
        }
    }
}

fn serve(ball: &AtomicU64) -> f64 {
    // The partner's start-up is no part of a hop.
    let launch = Instant::now();
    while ball.load(Relaxed) == 1 && launch.elapsed() < LIMIT {
        thread::yield_now();
    }

    let start = Instant::now();
    let mut hops = 0_u32;
    for spins in 1_u32.. {
        let seen = ball.load(Relaxed);
        if seen % 2 == 0 {
            ball.store(seen + 1, Relaxed);
            hops += 2;
        } else {
            pause();
        }
        if spins % 256 == 0 && start.elapsed() > if hops > 2 { WINDOW } else { LIMIT } {
            break;
        }
    }
    start.elapsed().as_nanos() as f64 / f64::from(hops.saturating_sub(2).max(1))
}

fn pause() {
    if cores::count() == 1 {
        thread::yield_now();
    } else {
        hint::spin_loop();
    }
}
