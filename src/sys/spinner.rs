//! A brief wait for a party that is running on another core.

use core::sync::atomic::AtomicU16;
use core::sync::atomic::Ordering::Relaxed;

/// How often a spinning party looks.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Pace {
    /// For something that the other side has to wait to see taken.
    Eager,
    /// For something that the other side keeps using, and that each look takes from its cache.
    Patient,
}

impl Pace {
    /// The pauses before each look of a task, whose worker has other things to do.
    fn pauses(self) -> &'static [u32] {
        match self {
            _ if cfg!(wakeline_loom) => &[],
            Self::Eager => &[1; 24],
            Self::Patient => &[16, 32, 64],
        }
    }

    /// The most spins left out after a failure. It keeps their cost to some ten nanoseconds a wait.
    fn max_skips(self) -> u16 {
        match self {
            Self::Eager => 64,
            Self::Patient => 256,
        }
    }
}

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
    pub(crate) fn spin(&self, pace: Pace, attempt: impl FnMut() -> bool) -> bool {
        match self.skips.load(Relaxed).checked_sub(1) {
            Some(skips) => {
                self.skips.store(skips, Relaxed);
                false
            }
            None => self.spin_now(pace, attempt),
        }
    }

    #[cold]
    fn spin_now(&self, pace: Pace, mut attempt: impl FnMut() -> bool) -> bool {
        let succeeded = pace.pauses().iter().any(|&pauses| {
            super::spin(pauses);
            attempt()
        });
        let penalty = self.penalty.load(Relaxed);
        if !succeeded {
            self.skips.store(penalty, Relaxed);
            self.penalty
                .store((penalty * 4 + 1).min(pace.max_skips()), Relaxed);
        } else if penalty != 0 {
            self.penalty.store(0, Relaxed);
        }
        succeeded
    }
}

#[cfg(all(test, not(wakeline_loom)))]
mod tests {
    use super::*;

    impl Spinner {
        /// Whether the last spin failed. The spinner is then as new.
        pub(crate) fn take_failure(&self) -> bool {
            self.skips.store(0, Relaxed);
            self.penalty.swap(0, Relaxed) != 0
        }
    }

    /// How many calls are left out before the next spin, which ends as `succeeds` says.
    fn skipped(spinner: &Spinner, pace: Pace, succeeds: bool) -> Option<usize> {
        (0..1000).position(|_| {
            let mut looked = false;
            spinner.spin(pace, || {
                looked = true;
                succeeds
            });
            looked
        })
    }

    #[test]
    fn failures_make_spins_rarer_up_to_a_limit_and_a_success_ends_that() {
        for (pace, limit) in [(Pace::Eager, 64), (Pace::Patient, 256)] {
            let spinner = Spinner::new();
            for expected in [0, 0, 1, 5, 21, 85, 341, 341] {
                assert_eq!(skipped(&spinner, pace, false), Some(limit.min(expected)));
            }
            assert_eq!(skipped(&spinner, pace, true), Some(limit));
            for expected in [0, 0, 1] {
                assert_eq!(skipped(&spinner, pace, false), Some(expected));
            }
        }
    }
}
