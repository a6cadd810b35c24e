//! The same readers and writers under four policies, on smol.
//!
//! Time moves in ticks, on one thread, so every run prints the same. One visitor arrives in each
//! tick. In the timelines `.` is waiting, `r` reading and `W` writing.

use std::cell::{Cell, RefCell};

use smol::LocalExecutor;
use wakeline::{FifoRwLock, Notify, ReaderPriorityRwLock, RwLock, WriterPriorityRwLock};

/// The visitors in order of arrival.
const ARRIVALS: &[u8] = b"rWrWrr";
/// The ticks for which each holds the lock.
const STAY: usize = 6;

/// Plays the arrivals, prints the timeline, and returns the visitors in the order they got in.
fn play<R, W>(name: &str, read: impl AsyncFn() -> R, write: impl AsyncFn() -> W) -> Vec<usize> {
    let (clock, order) = (Notify::new(), RefCell::new(Vec::new()));
    let doing = vec![Cell::new(' '); ARRIVALS.len()];
    let stay = async |visitor: usize| {
        order.borrow_mut().push(visitor);
        doing[visitor].set(ARRIVALS[visitor].into());
        for _ in 0..STAY {
            clock.notified().await;
        }
        doing[visitor].set(' ');
    };
    let visit = async |visitor: usize| {
        doing[visitor].set('.');
        if ARRIVALS[visitor] == b'r' {
            let _guard = read().await;
            stay(visitor).await;
        } else {
            let _guard = write().await;
            stay(visitor).await;
        }
    };

    let executor = LocalExecutor::new();
    let mut timelines = vec![String::new(); ARRIVALS.len()];
    for tick in 0..ARRIVALS.len() * STAY {
        clock.notify_waiters();
        if tick < ARRIVALS.len() {
            executor.spawn(visit(tick)).detach();
        }
        while executor.try_tick() {}

        let count = |mark| doing.iter().filter(|doing| doing.get() == mark).count();
        assert!(
            count('W') == 0 || count('W') + count('r') == 1,
            "a writer is alone"
        );
        for (timeline, doing) in timelines.iter_mut().zip(&doing) {
            timeline.push(doing.get());
        }
    }

    println!("{name}");
    for (visitor, timeline) in timelines.iter().enumerate() {
        println!("  {visitor} |{}", timeline.trim_end());
    }
    order.take()
}

fn main() {
    let lock = ReaderPriorityRwLock::new(());
    let name = "Reader priority: readers join readers, and writers can starve";
    let order = play(name, || lock.read(), || lock.write());
    assert_eq!(order, [0, 2, 4, 5, 1, 3]);

    let lock = WriterPriorityRwLock::new(());
    let name = "Writer priority: readers wait for every writer, and can starve";
    let order = play(name, || lock.read(), || lock.write());
    assert_eq!(order, [0, 1, 3, 2, 4, 5]);

    let lock = FifoRwLock::new(());
    let name = "First come, first served: only neighbours in the queue read together";
    let order = play(name, || lock.read(), || lock.write());
    assert_eq!(order, [0, 1, 2, 3, 4, 5]);

    let lock = RwLock::new(());
    let name = "Batched readers: all who wait go in between two writers";
    let order = play(name, || lock.read(), || lock.write());
    assert_eq!(order, [0, 1, 2, 4, 5, 3]);
}
