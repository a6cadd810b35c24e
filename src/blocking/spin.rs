//! The bounded spin before a thread queues or parks.

use std::cell::Cell;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use crate::sys::{self, Pace};

/// Calls `ready` between pauses, for a few microseconds at most, until it says yes.
pub(super) fn spin_until(pace: Pace, mut ready: impl FnMut() -> bool) -> bool {
    const YIELDS: usize = 8;

    // Loom would explore every look, and none of them matters to correctness.
    if cfg!(wakeline_loom) {
        return false;
    }
    let pauses: &[u32] = match pace {
        _ if !is_multicore() => &[],
        Pace::Eager => &[2; 48],
        Pace::Patient => &[24, 48, 96, 96],
    };
    let after_pause = |&pauses: &u32| {
        sys::spin(pauses);
        ready()
    };
    pauses.iter().any(after_pause)
        || (0..YIELDS)
            .take_while(|_| yield_if_cheap())
            .any(|_| ready())
}

/// Offers the core to another thread, unless that has lately cost a time slice. Says whether it did.
///
/// A busy thread on the same core keeps what it is offered, whereas a parked thread preempts it when
/// woken. So after such a yield the thread only parks, for long enough to make the loss small.
pub(super) fn yield_if_cheap() -> bool {
    const SLICE: Duration = Duration::from_micros(500);
    const PARK_ONLY: Duration = Duration::from_millis(100);
    std::thread_local! {
        static LOST_AT: Cell<Option<Instant>> = const { Cell::new(None) };
    }
    let start = Instant::now();
    let lost_at = LOST_AT.try_with(Cell::get).ok().flatten();
    if lost_at.is_some_and(|at| start.duration_since(at) < PARK_ONLY) {
        return false;
    }
    sys::yield_now();
    if start.elapsed() > SLICE {
        let _ = LOST_AT.try_with(|lost_at| lost_at.set(Some(start)));
    }
    true
}

/// On one core the other side cannot be running, so spinning for it is pure waste.
///
/// A thread that is pinned sees one core, so each asks once until one has seen more.
fn is_multicore() -> bool {
    static SEEN: AtomicBool = AtomicBool::new(false);
    std::thread_local! {
        static SEES_SEVERAL: bool = std::thread::available_parallelism().is_ok_and(|n| n.get() > 1);
    }
    if !SEEN.load(Relaxed) && SEES_SEVERAL.try_with(|sees| *sees) == Ok(true) {
        SEEN.store(true, Relaxed);
    }
    SEEN.load(Relaxed)
}
