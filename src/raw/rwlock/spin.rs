//! A brief wait for a holder that is running on another core.

use core::sync::atomic::AtomicU8;
use core::sync::atomic::Ordering::Relaxed;

/// The pauses before each try. Even the first is long, to leave the holder its cache line.
const PAUSES: &[u32] = if cfg!(wakeline_loom) {
    &[]
} else {
    &[16, 32, 64]
};

/// Remembers whether spinning pays. It does not if guards are held across an `await`, or on one
/// core. The counts are only hints, so they need neither atomic updates nor loom.
pub(super) struct Spinner {
    /// Spins still to be left out.
    skips: AtomicU8,
    /// How many the last failure left out. Zero after a success.
    penalty: AtomicU8,
}

impl Spinner {
    pub(super) const fn new() -> Self {
        Self {
            skips: AtomicU8::new(0),
            penalty: AtomicU8::new(0),
        }
    }

    /// Repeats `attempt` a few times, and says whether it succeeded.
    pub(super) fn spin(&self, mut attempt: impl FnMut() -> bool) -> bool {
        if let Some(skips) = self.skips.load(Relaxed).checked_sub(1) {
            self.skips.store(skips, Relaxed);
            return false;
        }
        let succeeded = PAUSES.iter().any(|&pauses| {
            (0..pauses).for_each(|_| core::hint::spin_loop());
            attempt()
        });
        let penalty = self.penalty.load(Relaxed);
        if !succeeded {
            self.skips.store(penalty, Relaxed);
            self.penalty.store(penalty.saturating_mul(4) | 1, Relaxed);
        } else if penalty != 0 {
            self.penalty.store(0, Relaxed);
        }
        succeeded
    }
}
