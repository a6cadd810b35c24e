//! The bounded spin before a thread queues or parks.

use std::sync::OnceLock;

use crate::sys;

/// Calls `ready` between pauses, for a few microseconds at most, until it says yes.
pub(super) fn spin_until(mut ready: impl FnMut() -> bool) -> bool {
    const SPINS: [u32; 6] = [2, 4, 8, 16, 32, 64];
    const YIELDS: usize = 4;

    // Loom would explore every look, and none of them matters to correctness.
    if cfg!(wakeline_loom) {
        return false;
    }
    if is_multicore() {
        for spins in SPINS {
            (0..spins).for_each(|_| core::hint::spin_loop());
            if ready() {
                return true;
            }
        }
    }
    (0..YIELDS).any(|_| {
        sys::yield_now();
        ready()
    })
}

/// On one core the other side cannot be running, so spinning for it is pure waste.
fn is_multicore() -> bool {
    static MULTICORE: OnceLock<bool> = OnceLock::new();
    *MULTICORE.get_or_init(|| std::thread::available_parallelism().is_ok_and(|n| n.get() > 1))
}
