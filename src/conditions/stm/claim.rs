//! What keeps a transaction from starving. The module's docs state the rules.
//!
//! A transaction contends for many things at once and waits in no one queue, so it cannot use
//! `Fairness`. Nothing but order rests on a claim, which therefore needs no ordering and no loom.

use alloc::sync::Arc;
use core::sync::atomic::AtomicU32;
use core::sync::atomic::Ordering::Relaxed;

use super::clock::Time;
use crate::queue::yield_limit;

/// The setbacks that earn a claim. Being woken in vain is one.
const SETBACK_LIMIT: u8 = if cfg!(wakeline_loom) { 1 } else { 16 };
const SETBACKS_OF_A_LOST_RUN: u8 = 4;
/// As many as fit the count.
const MAX_DOUBLINGS: u8 = 28;

/// One run's claim, shared by all the variables that it is on.
pub(super) struct Claim {
    /// When its transaction was first held up. The earlier goes first.
    pub(super) since: Time,
    /// The yields that it may still cause. Zero once it has lapsed or ended.
    patience: AtomicU32,
}

impl Claim {
    /// Whether it goes before a transaction that has been held up since then, if at all.
    pub(super) fn outranks(&self, since: Option<Time>) -> bool {
        self.patience.load(Relaxed) != 0 && since.is_none_or(|since| self.since.is_before(since))
    }

    /// Counts a yield, and says whether there was patience left for it.
    pub(super) fn demands_yield(&self) -> bool {
        (self.patience)
            .fetch_update(Relaxed, Relaxed, |left| left.checked_sub(1))
            .is_ok()
    }
}

/// How the wake-up before this run went.
enum WakeUp {
    /// It had a claim, and nobody got in first.
    Honoured,
    Other,
}

/// What one transaction has been through. Dropping it ends its claim.
#[derive(Default)]
pub(super) struct Seniority {
    pub(super) since: Option<Time>,
    pub(super) claim: Option<Arc<Claim>>,
    setbacks: u8,
    doublings: u8,
    wake_up: Option<WakeUp>,
}

impl Seniority {
    /// Keeps a claim that began at the wake-up, unless that has lapsed.
    #[inline]
    pub(super) fn before_run(&mut self) {
        if self.setbacks >= SETBACK_LIMIT {
            self.renew_claim();
        }
    }

    #[cold]
    fn renew_claim(&mut self) {
        if !(self.claim.as_ref()).is_some_and(|claim| claim.outranks(None)) {
            self.end_claim();
            self.raise_claim(u32::from(yield_limit(0)) << self.doublings);
        }
    }

    pub(super) fn lost_run(&mut self) {
        self.end_claim();
        self.wake_up = None;
        self.add_setbacks(SETBACKS_OF_A_LOST_RUN);
    }

    /// Having yielded, it yields to no claim of a transaction that is held up later.
    pub(super) fn yielded(&mut self) {
        self.end_claim();
        self.since.get_or_insert_with(Time::tick);
    }

    /// Makes the claim, if one is due, that the wake-up will put on the variable.
    pub(super) fn before_sleep(&mut self) {
        self.end_claim();
        match self.wake_up.take() {
            // It waits for its condition, then, and not for a turn.
            Some(WakeUp::Honoured) => *self = Self::default(),
            Some(WakeUp::Other) => self.add_setbacks(1),
            None => {}
        }
        if self.setbacks >= SETBACK_LIMIT {
            self.raise_claim(yield_limit(self.doublings).into());
        }
    }

    pub(super) fn woken(&mut self, was_overtaken: impl FnOnce() -> bool) {
        self.wake_up = Some(match self.claim {
            Some(_) if !was_overtaken() => WakeUp::Honoured,
            _ => WakeUp::Other,
        });
    }

    fn add_setbacks(&mut self, count: u8) {
        self.setbacks = (self.setbacks + count).min(SETBACK_LIMIT);
    }

    fn raise_claim(&mut self, patience: u32) {
        let since = *self.since.get_or_insert_with(Time::tick);
        let patience = AtomicU32::new(patience);
        self.claim = Some(Arc::new(Claim { since, patience }));
    }

    /// If it had lapsed, the next gets more patience.
    #[inline]
    pub(super) fn end_claim(&mut self) {
        if (self.claim.take()).is_some_and(|claim| claim.patience.swap(0, Relaxed) == 0) {
            self.doublings = (self.doublings + 2).min(MAX_DOUBLINGS);
        }
    }
}

impl Drop for Seniority {
    #[inline]
    fn drop(&mut self) {
        self.end_claim();
    }
}

#[cfg(all(test, not(wakeline_loom)))]
mod tests {
    use super::*;

    fn claimant() -> Seniority {
        let mut seniority = Seniority::default();
        (0..4).for_each(|_| seniority.lost_run());
        seniority.before_run();
        seniority
    }

    #[test]
    fn patience_stops_growing_before_it_overflows() {
        let (mut seniority, mut last) = (claimant(), 0);
        for _ in 0..200 {
            let patience = (seniority.claim.as_ref().unwrap().patience).swap(0, Relaxed);
            assert_eq!(patience, u32::saturating_mul(last, 4).clamp(8, 1 << 31));
            last = patience;
            seniority.before_run();
        }
    }

    #[test]
    fn one_that_yields_holds_no_claim_meanwhile() {
        let mut seniority = claimant();
        let claim = seniority.claim.clone().unwrap();
        seniority.yielded();
        assert!(!claim.outranks(None));
    }

    #[test]
    fn one_that_is_woken_in_time_and_then_loses_its_run_keeps_its_seniority() {
        let mut seniority = claimant();
        seniority.woken(|| false);
        seniority.lost_run();
        seniority.before_sleep();
        assert!(seniority.claim.is_some());
    }
}
