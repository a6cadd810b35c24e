//! Threads that meet round after round. An operation is one party's wait.

use wakeline::Wait;

use super::threads;
use crate::harness::{Entry, Group, Job, Races};
use crate::rows::load::{share, shared};

pub fn add(races: &mut Races) {
    let entries = [
        Entry::ours("blocking-barrier", |parties, ops| {
            let barrier = wakeline::Barrier::new(parties as usize);
            rounds(parties, ops, barrier, |barrier| {
                barrier.wait().blocking().is_leader()
            })
        }),
        Entry::peer("std", |parties, ops| {
            let barrier = std::sync::Barrier::new(parties as usize);
            rounds(parties, ops, barrier, |barrier| barrier.wait().is_leader())
        }),
    ];
    for parties in [2, 8] {
        races.add(
            Group::Other,
            &format!("{parties}-threads"),
            &[],
            parties,
            &entries,
        );
    }
}

fn rounds<B: Send + Sync + 'static>(
    parties: u64,
    ops: u64,
    barrier: B,
    leads: impl Fn(&B) -> bool + Copy + Send + 'static,
) -> Job {
    let rounds = share(ops, parties);
    let threads = threads(parties, shared(barrier), move |barrier| {
        (0..rounds).map(|_| u64::from(leads(barrier))).sum()
    });
    Job::threads(rounds * parties, threads).expect_total(rounds)
}
