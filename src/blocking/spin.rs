//! The bounded spin before a thread queues or parks.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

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
        || (0..YIELDS).any(|_| {
            sys::yield_now();
            ready()
        })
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
