//! Finds the waiters that sit on a wake-up which others need.

use alloc::vec::Vec;
use std::collections::HashSet;

use super::need::Need;
use super::view::{Primitive, View, Wait};

pub(super) struct Futurelock<'a> {
    /// Woken, and not polled since. There is at least one of these, and of those kept waiting.
    pub(super) dormant: Vec<&'a Wait>,
    pub(super) kept_waiting: Vec<&'a Wait>,
}

pub(super) fn find<'a>(view: &View, primitive: &'a Primitive) -> Option<Futurelock<'a>> {
    let mut dormant = Vec::new();
    for wait in &primitive.waits {
        match wait.woken_at() {
            Some(at) if wait.is_steady && view.is_old(at) => dormant.push(wait),
            // It may yet run, and move the queue on.
            Some(_) => return None,
            None => {}
        }
    }
    // Whoever has come in since may have taken what a waiter was woken for, unless that was granted.
    let last_taken = primitive.holds.last().map(|hold| hold.since);
    dormant.retain(|wait| match wait.need {
        Need::Event | Need::Message | Need::Room | Need::Answer | Need::Mailbox => false,
        Need::Slot | Need::Value => wait.is_granted(),
        _ => wait.is_granted() || last_taken < wait.woken_at(),
    });

    let permits = dormant.iter().map(|wait| wait.need.permits());
    let unused_permits = permits.fold(0, usize::saturating_add);
    let unused = HashSet::<Need>::from_iter(dormant.iter().map(|wait| wait.need));
    let held = HashSet::<Need>::from_iter(primitive.holds.iter().map(|hold| hold.need));
    let is_any_asked_to_retry = dormant.iter().any(|wait| !wait.is_granted());
    // A wait that a holder keeps out anyway is only behind a slow holder.
    let is_kept_waiting = |wait: &&Wait| match wait.need {
        Need::Event | Need::Message | Need::Room => false,
        Need::Condition | Need::Answer | Need::Mailbox => false,
        need if held.iter().any(|&held| need.is_excluded_by(held)) => false,
        Need::Slot => true,
        Need::Permits(count) => held.is_empty() || count <= unused_permits,
        need => is_any_asked_to_retry || unused.iter().any(|&unused| need.is_excluded_by(unused)),
    };
    let asleep = primitive.waits.iter().filter(|wait| view.is_asleep(wait));
    let kept_waiting = Vec::from_iter(asleep.filter(is_kept_waiting));
    (!dormant.is_empty() && !kept_waiting.is_empty()).then_some(Futurelock {
        dormant,
        kept_waiting,
    })
}
