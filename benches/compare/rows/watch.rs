//! A value that 64 tasks watch, all with work. An operation is one borrow, or one change seen.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::load::{share, shared, sum_below, work, yield_now};
use crate::harness::{BOTH, Entry, Group, Job, Races, Task};

const TASKS: u64 = 64;
const WORK: u32 = 100;

trait Watch: Clone + Send + Sync + 'static {
    type Receiver: Send;

    fn new() -> Self;
    fn subscribe(&self) -> Self::Receiver;
    fn increment(&self);
    fn get(receiver: &Self::Receiver) -> u64;
    fn next(receiver: &mut Self::Receiver) -> impl Future<Output = u64> + Send;
}

macro_rules! adapt {
    ($($($module:ident)::+;)*) => {$(
        impl Watch for $($module)::+::Sender<u64> {
            type Receiver = $($module)::+::Receiver<u64>;

            fn new() -> Self {
                Self::new(0)
            }
            fn subscribe(&self) -> Self::Receiver {
                self.subscribe()
            }
            fn increment(&self) {
                self.send_modify(|value| *value += 1);
            }
            fn get(receiver: &Self::Receiver) -> u64 {
                *receiver.borrow()
            }
            async fn next(receiver: &mut Self::Receiver) -> u64 {
                receiver.changed().await.expect("a change was missed");
                *receiver.borrow_and_update()
            }
        }
    )*};
}

adapt! {
    wakeline::watch;
    tokio::sync::watch;
}

macro_rules! entries {
    ($job:ident) => {
        [
            Entry::ours("watch", $job::<wakeline::watch::Sender<u64>>),
            Entry::peer("tokio", $job::<tokio::sync::watch::Sender<u64>>),
        ]
    };
}

pub fn add(races: &mut Races) {
    let group = Group::OtherWithWork;
    (races.add(group, "borrow-64", BOTH, (), &entries!(borrow))).limit(0, WORK);
    (races.add(group, "change-64", BOTH, (), &entries!(change))).limit(0, WORK);
}

/// Each task yields after a hundred borrows, and sends after a thousand.
fn borrow<W: Watch>((): (), ops: u64) -> Job {
    let (each, sender) = (share(ops, TASKS), W::new());
    let task = |_| -> Task {
        let (sender, receiver) = (sender.clone(), sender.subscribe());
        Box::pin(async move {
            let (mut latest, mut in_order) = (0, 0);
            for call in 1..=each {
                let value = W::get(&receiver);
                in_order += u64::from(std::mem::replace(&mut latest, value) <= value);
                work(WORK);
                if call % 1_000 == 0 {
                    sender.increment();
                }
                if call % 100 == 0 {
                    yield_now().await;
                }
            }
            in_order
        })
    };
    Job::tasks(each * TASKS, (0..TASKS).map(task).collect()).expect_total(each * TASKS)
}

/// The last task to see a change makes the next.
fn change<W: Watch>((): (), ops: u64) -> Job {
    let (changes, sender, seen) = (share(ops, TASKS), W::new(), shared(AtomicU64::new(0)));
    let task = |_| -> Task {
        let (sender, mut receiver, seen) = (sender.clone(), sender.subscribe(), seen.clone());
        Box::pin(async move {
            let mut total = 0;
            for change in 1..=changes {
                total += W::next(&mut receiver).await;
                work(WORK);
                if seen.fetch_add(1, Relaxed) + 1 == change * TASKS {
                    sender.increment();
                }
            }
            total
        })
    };
    let tasks = (0..TASKS).map(task).collect();
    sender.increment();
    Job::tasks(changes * TASKS, tasks).expect_total(sum_below(changes + 1) * TASKS)
}
