//! A brief wait for a party that is running on another core.

use core::sync::atomic::AtomicU16;
use core::sync::atomic::Ordering::Relaxed;

/// The pauses before each try. Even the first is long, to leave the holder its cache line.
const PAUSES: &[u32] = if cfg!(wakeline_loom) {
    &[]
} else {
    &[16, 32, 64]
};

const MAX_SKIPS: u16 = 1024;

/// Remembers whether spinning pays. It does not if guards are held across an `await`, or on one
/// core. The counts are only hints, so they need neither atomic updates nor loom.
pub(crate) struct Spinner {
    /// Spins still to be left out.
    skips: AtomicU16,
    /// How many the last failure left out. Zero after a success.
    penalty: AtomicU16,
}

impl Spinner {
    pub(crate) const fn new() -> Self {
        Self {
            skips: AtomicU16::new(0),
            penalty: AtomicU16::new(0),
        }
    }

    /// Repeats `attempt` a few times, and says whether it succeeded.
    #[inline]
    pub(crate) fn spin(&self, attempt: impl FnMut() -> bool) -> bool {
        match self.skips.load(Relaxed).checked_sub(1) {
            Some(skips) => {
                self.skips.store(skips, Relaxed);
                false
            }
            None => self.spin_now(attempt),
        }
    }

    #[cold]
    fn spin_now(&self, mut attempt: impl FnMut() -> bool) -> bool {
        let succeeded = PAUSES.iter().any(|&pauses| {
            (0..pauses).for_each(|_| core::hint::spin_loop());
            attempt()
        });
        let penalty = self.penalty.load(Relaxed);
        if !succeeded {
            self.skips.store(penalty, Relaxed);
            self.penalty
                .store((penalty * 4 + 1).min(MAX_SKIPS), Relaxed);
        } else if penalty != 0 {
            self.penalty.store(0, Relaxed);
        }
        succeeded
    }
}
