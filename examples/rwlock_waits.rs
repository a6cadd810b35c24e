//! Measures how long each reader-writer lock can keep a waiter out, counted in acquisitions.
//!
//! A flood of tasks takes the lock again and again, each holding it across a yield. One more task
//! wants it the other way, and counts the flood's acquisitions between asking and entering. All run
//! on one thread and are polled in a seeded order, so every run prints the same table.

use std::cell::Cell;
use std::pin::Pin;
use std::task::{Context, Waker};

use smol::future::yield_now;
use wakeline::policy::{GenericRwLock, RwPolicy};
use wakeline::{FifoRwLock, ReaderPriorityRwLock, RwLock, WriterPriorityRwLock};

const TASKS: usize = 8;
/// The flood ends after this many acquisitions.
const FLOOD: usize = 10_000;
const OVERTAKE_LIMIT: usize = 16;

/// The longest wait of the lone task, or `None` if one lasted nine tenths of the flood.
fn longest_wait<P: RwPolicy>(lock: &GenericRwLock<(), P>, flood_writes: bool) -> Option<usize> {
    let (taken, longest) = (Cell::new(0), Cell::new(0));
    let hold = async |writes: bool, entered: &dyn Fn()| {
        let _guard = match writes {
            true => Ok(lock.write().await),
            false => Err(lock.read().await),
        };
        entered();
        yield_now().await;
    };
    let flood = async || {
        while taken.get() < FLOOD {
            hold(flood_writes, &|| taken.set(taken.get() + 1)).await;
        }
    };
    let lone = async {
        while taken.get() < FLOOD {
            let asked = taken.get();
            let entered = || longest.set(longest.get().max(taken.get() - asked));
            hold(!flood_writes, &entered).await;
            yield_now().await;
        }
    };

    let mut tasks: Vec<Pin<Box<dyn Future<Output = ()>>>> = Vec::new();
    tasks.extend((0..TASKS).map(|_| Box::pin(flood()) as _));
    tasks.push(Box::pin(lone));
    let mut cx = Context::from_waker(Waker::noop());
    let mut random = fastrand::Rng::with_seed(1);
    while !tasks.is_empty() {
        let next = random.usize(..tasks.len());
        if tasks[next].as_mut().poll(&mut cx).is_ready() {
            drop(tasks.swap_remove(next));
        }
    }
    Some(longest.get()).filter(|&wait| wait < FLOOD / 10 * 9)
}

/// Prints a row, and returns the waits of the writer and of the reader.
fn row<P: RwPolicy>(name: &str, lock: GenericRwLock<(), P>) -> [Option<usize>; 2] {
    let waits = [false, true].map(|flood_writes| longest_wait(&lock, flood_writes));
    let [writer, reader] = waits.map(|wait| wait.map_or("starves".into(), |n| n.to_string()));
    println!("| `{name}` | {writer} | {reader} |");
    waits
}

fn main() {
    println!("| Lock | Writer among {TASKS} readers | Reader among {TASKS} writers |");
    println!("|---|---|---|");
    let batched = row("RwLock", RwLock::new(()));
    let writers = row("WriterPriorityRwLock", WriterPriorityRwLock::new(()));
    let readers = row("ReaderPriorityRwLock", ReaderPriorityRwLock::new(()));
    let limited = row(
        &format!("with_overtake_limit(_, {OVERTAKE_LIMIT})"),
        ReaderPriorityRwLock::with_overtake_limit((), OVERTAKE_LIMIT),
    );
    let fifo = row("FifoRwLock", FifoRwLock::new(()));

    // What each policy promises. A reader that was let in before the writer asked may run after.
    assert!(matches!(batched, [Some(..=TASKS), Some(..=1)]));
    assert!(matches!(writers, [Some(0), None]));
    assert!(matches!(readers, [None, Some(..=1)]));
    assert!(matches!(limited, [Some(n), Some(..=1)] if n <= OVERTAKE_LIMIT + TASKS));
    assert!(matches!(fifo, [Some(..=TASKS), Some(..=TASKS)]));
}
