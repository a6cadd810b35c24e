//! Finds the waiters that were woken and not polled, while others need that wake-up.

use alloc::vec::Vec;
use std::collections::HashSet;

use super::need::Need;
use super::record::Record;
use super::report::Problem;
use super::view::{Primitive, View};

pub(super) fn find(view: &View, primitive: &Primitive) -> Option<Problem> {
    let mut dormant = Vec::new();
    for wait in &primitive.waits {
        match wait.woken_at() {
            Some(at) if wait.is_steady && view.is_old(at) => dormant.push(wait),
            // This waiter may yet run, and move the queue on.
            Some(_) => return None,
            None => {}
        }
    }
    // A task that has barged in since may have taken what a waiter was woken for, unless that was granted.
    let last_taken = primitive.guards.last().map(|guard| guard.since);
    dormant.retain(|wait| match wait.need {
        Need::Event | Need::Message | Need::Room | Need::Answer | Need::Mailbox => false,
        Need::Slot | Need::Value => wait.is_granted(),
        _ => wait.is_granted() || last_taken < wait.woken_at(),
    });

    let permits = dormant.iter().map(|wait| wait.need.permits());
    let unused_permits = permits.fold(0, usize::saturating_add);
    let unused = HashSet::<Need>::from_iter(dormant.iter().map(|wait| wait.need));
    let held = HashSet::<Need>::from_iter(primitive.guards.iter().map(|guard| guard.need));
    let is_any_asked_to_retry = dormant.iter().any(|wait| !wait.is_granted());
    // A wait that a holder keeps out anyway is only behind a slow holder.
    let is_kept_waiting = |wait: &&Record| match wait.need {
        Need::Event | Need::Message | Need::Room => false,
        Need::Condition | Need::Answer | Need::Mailbox => false,
        need if held.iter().any(|&held| need.is_excluded_by(held)) => false,
        Need::Slot => true,
        Need::Permits(count) => held.is_empty() || count <= unused_permits,
        need => is_any_asked_to_retry || unused.iter().any(|&unused| need.is_excluded_by(unused)),
    };
    let asleep = primitive.waits.iter().filter(|wait| view.is_asleep(wait));
    let kept_waiting = Vec::from_iter(asleep.filter(is_kept_waiting));
    let is_futurelock = !dormant.is_empty() && !kept_waiting.is_empty();
    is_futurelock.then(|| Problem::of_futurelock(view, &dormant, &kept_waiting))
}
