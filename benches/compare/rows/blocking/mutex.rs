//! Threads that lock a counter. An operation is one lock and unlock.

use std::ops::DerefMut;

use super::threads;
use crate::harness::{Entry, Group, Job, Races};
use crate::rows::load::{share, shared, sum_below, work};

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
        races
            .add(
                Group::BlockingWithWork,
                &format!("w100-100/{name}"),
                &[],
                (count, 100),
                &entries,
            )
            .limit(if count == 1 { 200 } else { 100 }, 200);
        races.add(
            Group::Blocking,
            &format!("w0/{name}"),
            &[],
            (count, 0),
            &entries,
        );
    }
}

/// Each turn has `nanos` of work inside the lock, and as much outside.
fn count<M: Mutex>((count, nanos): (u64, u32), ops: u64) -> Job {
    let each = share(ops, count);
    let threads = threads(count, shared(M::default()), move |mutex| {
        let mut seen = 0;
        for _ in 0..each {
            let mut counter = mutex.lock();
            seen += *counter;
            work(nanos);
            *counter += 1;
            drop(counter);
            work(nanos);
        }
        seen
    });
    Job::threads(each * count, threads).expect_total(sum_below(each * count))
}
