//! Locks under a load that never lets the queue drain.

use std::cell::Cell;
use std::future::poll_fn;
use std::pin::pin;

use futures::executor::LocalPool;
use futures::stream::{FuturesUnordered, StreamExt};
use wakeline::policy::{GenericRwLock, ReaderPriority, RwPolicy};
use wakeline::{ReaderPriorityRwLock, RwLock, WriterPriorityRwLock};

use crate::common::{Task, now, within_deadline};

const TASKS: u64 = 64;
const EACH: usize = 1500;

#[derive(Debug, Default)]
struct Seen {
    polls: Cell<usize>,
    writes: Cell<usize>,
    most_writes_in_one_read: Cell<usize>,
}

/// Runs tasks that read nine times in ten, all of which begin in the queue.
fn convoy<P: RwPolicy>(lock: GenericRwLock<(), P>) -> Seen {
    within_deadline(move || {
        let seen = Seen::default();
        let work = async |seed| {
            let mut random = fastrand::Rng::with_seed(seed);
            for _ in 0..EACH {
                let before = seen.writes.get();
                if random.u8(..10) == 0 {
                    let _guard = lock.write().await;
                    seen.writes.set(seen.writes.get() + 1);
                } else {
                    let _guard = lock.read().await;
                    let most = &seen.most_writes_in_one_read;
                    most.set(most.get().max(seen.writes.get() - before));
                }
            }
        };
        let counted = async |seed| {
            let mut work = pin!(work(seed));
            poll_fn(|cx| {
                seen.polls.set(seen.polls.get() + 1);
                work.as_mut().poll(cx)
            })
            .await;
        };
        {
            let held = now(lock.write());
            let tasks: FuturesUnordered<_> = (0..TASKS).map(counted).collect();
            let mut all = Task::queued(tasks.count());
            drop(held);
            assert_eq!(LocalPool::new().run_until(all.future()), TASKS as usize);
        }
        seen
    })
}

#[test]
fn the_priority_locks_break_up_a_convoy() {
    for seen in [
        convoy(WriterPriorityRwLock::new(())),
        convoy(ReaderPriorityRwLock::new(())),
    ] {
        assert!(seen.polls.get() < TASKS as usize * EACH / 10, "{seen:?}");
    }
}

#[test]
fn a_reader_in_a_convoy_waits_for_at_most_one_writer() {
    assert_eq!(convoy(RwLock::new(())).most_writes_in_one_read.get(), 1);
}

#[test]
fn a_waiting_writer_stops_newcomers_however_long_the_queue_has_stood() {
    let lock = RwLock::new(());
    let mut held = now(lock.write());
    let mut next = Task::queued(lock.write());
    for _ in 0..1000 {
        let mut reader = Task::queued(lock.read());
        let after = Task::queued(lock.write());
        drop(held);
        assert!(lock.try_read().is_err());
        drop(reader.woken_and_ready());
        assert!(lock.try_read().is_err() && lock.try_write().is_err());
        held = next.woken_and_ready();
        next = after;
    }
}

type Writer<'a> = Task<wakeline::futures::Write<'a, (), ReaderPriority>>;

/// Leaves the lock free and congested, with the first of two writers woken.
fn congest(lock: &ReaderPriorityRwLock<()>) -> (Writer<'_>, Writer<'_>) {
    let mut held = now(lock.write());
    let mut next = Task::queued(lock.write());
    for _ in 0..256 {
        let mut reader = Task::queued(lock.read());
        let after = Task::queued(lock.write());
        drop(held);
        drop(reader.woken_and_ready());
        assert!(lock.try_write().is_err(), "congested too soon");
        held = next.woken_and_ready();
        next = after;
    }
    let last = Task::queued(lock.write());
    drop(held);
    assert!(next.is_woken() && !last.is_woken());
    (next, last)
}

#[test]
fn running_writers_pass_a_woken_writer_a_bounded_number_of_times() {
    let lock = ReaderPriorityRwLock::new(());
    let (mut first, mut second) = congest(&lock);
    let passes = (0..1000).take_while(|_| lock.try_write().is_ok());
    assert_eq!(passes.count(), 256);
    assert!(lock.try_read().is_ok());
    drop(first.ready());
    drop(second.woken_and_ready());
}

#[test]
fn a_writer_that_loses_the_race_stops_the_passing_and_keeps_its_place() {
    let lock = ReaderPriorityRwLock::new(());
    let (mut first, second) = congest(&lock);
    let passer = now(lock.read());
    first.assert_pending();
    drop(passer);
    assert!(lock.try_write().is_err() && !second.is_woken());
    drop(first.woken_and_ready());
    assert!(second.is_woken());
}

#[test]
fn a_woken_writer_that_is_dropped_wakes_the_next() {
    let lock = ReaderPriorityRwLock::new(());
    let (first, mut second) = congest(&lock);
    let passer = now(lock.write());
    drop(first);
    assert!(!second.is_woken());
    drop(passer);
    drop(second.woken_and_ready());
}

#[test]
fn an_upgrade_goes_before_a_woken_writer() {
    let lock = ReaderPriorityRwLock::new(());
    let (mut first, _second) = congest(&lock);
    let guard = now(lock.write()).downgrade_to_upgradable();
    let reader = now(lock.read());
    let mut upgrade = Task::queued(guard.upgrade());
    drop(reader);
    first.assert_pending();
    drop(upgrade.woken_and_ready());
    drop(first.woken_and_ready());
}

#[test]
fn congestion_ends_when_no_writer_waits() {
    let lock = ReaderPriorityRwLock::new(());
    drop(congest(&lock));
    let held = now(lock.read());
    let _writer = Task::queued(lock.write());
    drop(held);
    assert!(lock.try_write().is_err());
}

#[test]
fn a_passing_writer_lets_queued_readers_in_before_the_woken_one() {
    let lock = ReaderPriorityRwLock::new(());
    let (mut first, _second) = congest(&lock);
    let passer = now(lock.write());
    let mut reader = Task::queued(lock.read());
    drop(passer);
    first.assert_pending();
    drop(reader.woken_and_ready());
    drop(first.woken_and_ready());
}

#[test]
fn a_woken_writer_with_nobody_behind_it_is_passed_no_more_often() {
    let lock = ReaderPriorityRwLock::new(());
    let (mut first, second) = congest(&lock);
    drop(second);
    let passes = (0..1000).take_while(|_| lock.try_write().is_ok());
    assert_eq!(passes.count(), 256);
    drop(first.ready());
}

#[test]
fn a_writer_that_gives_up_does_not_let_the_second_pass_the_woken_one() {
    let lock = ReaderPriorityRwLock::new(());
    let (mut first, mut second) = congest(&lock);
    (0..256).for_each(|_| drop(now(lock.write())));
    drop(Task::queued(lock.write()));
    assert!(!second.is_woken());
    drop(first.ready());
    drop(second.woken_and_ready());
}

#[test]
fn a_queue_that_drained_in_time_does_not_hasten_congestion() {
    let lock = ReaderPriorityRwLock::new(());
    let held = now(lock.write());
    let mut writer = Task::queued(lock.write());
    drop(held);
    drop(writer.woken_and_ready());
    let _writers = congest(&lock);
    assert!(lock.try_write().is_ok());
}
