//! Threads that lock a counter. An operation is one lock and unlock.

use std::ops::DerefMut;

use super::threads;
use crate::harness::{Entry, Group, Job, Races};
use crate::rows::load::{share, shared, sum_below};

trait Mutex: Default + Send + Sync + 'static {
    fn lock(&self) -> impl DerefMut<Target = u64>;
}

impl Mutex for wakeline::Mutex<u64> {
    fn lock(&self) -> impl DerefMut<Target = u64> {
        self.blocking_lock()
    }
}

impl Mutex for std::sync::Mutex<u64> {
    fn lock(&self) -> impl DerefMut<Target = u64> {
        self.lock().expect("no thread panicked")
    }
}

impl Mutex for parking_lot::Mutex<u64> {
    fn lock(&self) -> impl DerefMut<Target = u64> {
        self.lock()
    }
}

pub fn add(races: &mut Races) {
    let entries = [
        Entry::ours("blocking-mutex", count::<wakeline::Mutex<u64>>),
        Entry::peer("std", count::<std::sync::Mutex<u64>>),
        Entry::peer("parking_lot", count::<parking_lot::Mutex<u64>>),
    ];
    for (name, count) in [("1-thread", 1), ("2-threads", 2), ("8-threads", 8)] {
        races.add(Group::Blocking, name, &[], count, &entries);
    }
}

fn count<M: Mutex>(count: u64, ops: u64) -> Job {
    let each = share(ops, count);
    let threads = threads(count, shared(M::default()), move |mutex| {
        let mut seen = 0;
        for _ in 0..each {
            let mut counter = mutex.lock();
            seen += *counter;
            *counter += 1;
        }
        seen
    });
    Job::threads(each * count, threads).expect_total(sum_below(each * count))
}
