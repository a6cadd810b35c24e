//! A long queue of waiters, polled by hand on one thread so that no executor is in the figure.

use std::pin::{Pin, pin};
use std::sync::Arc;
use std::task::{Context, Wake, Waker};
use std::time::{Duration, Instant};

use crate::harness::{Entry, Group, Job, Races};

#[derive(Clone, Copy)]
pub struct Crowd {
    pub waiters: usize,
    pub fate: Fate,
}

#[derive(Clone, Copy)]
pub enum Fate {
    /// An operation is one waiter queueing, being woken and finishing.
    Served,
    /// An operation is one queued waiter being dropped. They go in scattered order.
    Cancelled,
}

/// The cancellation row of the main table.
pub const CANCEL: Crowd = Crowd {
    waiters: 100_000,
    fate: Fate::Cancelled,
};

/// Adds the rows that show whether the cost of an operation grows with the queue.
pub fn add_lengths(races: &mut Races, fate: Fate, entries: &[Entry<Crowd>]) {
    let verb = match fate {
        Fate::Served => "serve",
        Fate::Cancelled => "cancel",
    };
    for waiters in [100, 1_000, 10_000, 100_000] {
        let name = format!("waiters/{verb}/{waiters}");
        races.add(Group::Waiters, &name, &[], Crowd { waiters, fate }, entries);
    }
}

/// Wakes nothing, but unlike `Waker::noop` costs as much to clone and drop as a task's waker.
struct Idle;

impl Wake for Idle {
    fn wake(self: Arc<Self>) {}
}

impl Crowd {
    /// Repeats `round`, which makes a fresh primitive and calls [`Self::run`] on it.
    pub fn job(self, ops: u64, round: fn(Self) -> Duration) -> Job {
        let rounds = (ops / self.waiters as u64).max(1);
        Job::self_timed(rounds * self.waiters as u64, move || {
            (0..rounds).map(|_| round(self)).sum()
        })
    }

    /// Queues waiters made by `wait`, which `release` would let through, and times their fate.
    pub fn run<F: Future>(self, wait: impl Fn() -> F, release: impl FnOnce()) -> Duration {
        let waker = Waker::from(Arc::new(Idle));
        let cx = &mut Context::from_waker(&waker);
        let mut slots: Vec<Pin<Box<Option<F>>>> = Vec::new();
        slots.resize_with(self.waiters, || Box::pin(None));

        let start = Instant::now();
        for slot in &mut slots {
            slot.set(Some(wait()));
            assert!(!finishes(slot, cx), "a waiter did not wait");
        }
        match self.fate {
            Fate::Served => {
                release();
                for slot in &mut slots {
                    assert!(finishes(slot, cx), "a waiter was not served in its turn");
                }
                start.elapsed()
            }
            Fate::Cancelled => {
                let order = scattered(self.waiters);
                let start = Instant::now();
                for &index in &order {
                    slots[index].set(None);
                }
                let elapsed = start.elapsed();
                release();
                assert!(
                    pin!(wait()).poll(cx).is_ready(),
                    "a cancelled waiter kept its place"
                );
                elapsed
            }
        }
    }
}

/// Polls the waiter in `slot`. If it is ready, drops it and its output.
fn finishes<F: Future>(slot: &mut Pin<Box<Option<F>>>, cx: &mut Context<'_>) -> bool {
    let waiter = slot.as_mut().as_pin_mut().expect("the slot is filled");
    let ready = waiter.poll(cx).is_ready();
    if ready {
        slot.set(None);
    }
    ready
}

fn scattered(count: usize) -> Vec<usize> {
    let mut order: Vec<_> = (0..count).collect();
    fastrand::Rng::with_seed(1).shuffle(&mut order);
    order
}
