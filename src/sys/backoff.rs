//! Pauses between two looks at a word that another thread is about to change.

/// Pauses that double in length, and then become yields to the scheduler.
pub(crate) struct Backoff {
    round: u32,
}

impl Backoff {
    const FIRST_SPINS: u32 = 8;
    const SPIN_ROUNDS: u32 = if cfg!(wakeline_loom) { 0 } else { 4 };

    pub(crate) const fn new() -> Self {
        Self { round: 0 }
    }

    /// Pauses between attempts until one succeeds: how to block where threads cannot sleep.
    #[cfg(not(any(feature = "std", wakeline_loom)))]
    pub(crate) fn until<R>(mut attempt: impl FnMut() -> Option<R>) -> R {
        let mut backoff = Self::new();
        loop {
            match attempt() {
                Some(outcome) => return outcome,
                None => backoff.pause(),
            }
        }
    }

    /// Spins briefly or, once that has not helped, lets a preempted thread run.
    pub(crate) fn pause(&mut self) {
        if self.round == Self::SPIN_ROUNDS {
            return super::yield_now();
        }
        super::spin(Self::FIRST_SPINS << self.round);
        self.round += 1;
    }
}
