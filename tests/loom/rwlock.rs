use std::sync::Arc;

use loom::thread::JoinHandle;
use wakeline::policy::{Batched, Fifo, GenericRwLock, ReaderPriority, RwPolicy, WriterPriority};
use wakeline::{ReaderPriorityRwLock, Wait};

use crate::support::{Checked, block_on, model, model_with, poll_once, spawn};

type Lock<P> = Arc<GenericRwLock<Checked, P>>;

fn reader<P: RwPolicy>(lock: &Lock<P>) -> JoinHandle<()> {
    let lock = lock.clone();
    spawn(move || assert!(block_on(lock.read()).get() < 10))
}

fn writer<P: RwPolicy>(lock: &Lock<P>) -> JoinHandle<()> {
    let lock = lock.clone();
    spawn(move || block_on(lock.write()).bump())
}

fn finish<P: RwPolicy, const N: usize>(lock: &Lock<P>, threads: [JoinHandle<()>; N]) -> usize {
    threads.into_iter().for_each(|t| t.join().unwrap());
    lock.try_write().unwrap().get()
}

fn two_writers_and_a_reader<P: RwPolicy>(new: fn() -> GenericRwLock<Checked, P>) {
    model_with(2, move || {
        let lock = Arc::new(new());
        let threads = [reader(&lock), writer(&lock)];
        block_on(lock.write()).bump();
        assert_eq!(finish(&lock, threads), 2);
    });
}

#[test]
fn batches_and_writers_exclude_and_see_each_other() {
    two_writers_and_a_reader::<Batched>(Default::default);
}

#[test]
fn under_writer_priority_no_reader_sleeps_for_ever() {
    two_writers_and_a_reader::<WriterPriority>(Default::default);
}

#[test]
fn under_reader_priority_no_writer_sleeps_for_ever() {
    two_writers_and_a_reader::<ReaderPriority>(Default::default);
}

#[test]
fn an_overtake_limit_strands_nobody() {
    two_writers_and_a_reader(|| ReaderPriorityRwLock::with_overtake_limit(Checked::default(), 1));
}

#[test]
fn room_for_a_reader_is_never_missed() {
    model_with(2, || {
        let lock = Lock::<Fifo>::new(GenericRwLock::with_max_readers(Checked::default(), 2));
        let _stays = lock.clone().try_read_owned().unwrap();
        let threads = [reader(&lock), reader(&lock)];
        assert_eq!(block_on(lock.read()).get(), 0);
        threads.into_iter().for_each(|t| t.join().unwrap());
    });
}

#[test]
fn an_upgrade_waits_for_readers_and_lets_no_writer_between() {
    model_with(2, || {
        let lock = Lock::<Fifo>::default();
        let guard = lock.try_upgradable_read().unwrap();
        let threads = [reader(&lock), writer(&lock)];
        let guard = block_on(guard.upgrade());
        guard.bump();
        assert_eq!(guard.downgrade().get(), 1);
        assert_eq!(finish(&lock, threads), 2);
    });
}

#[test]
fn an_upgrade_cancelled_as_it_is_granted_ends_with_one_guard() {
    model_with(2, || {
        let lock = Lock::<Batched>::default();
        let held = lock.clone().try_read_owned().unwrap();
        let mut upgrade = Box::pin(lock.try_upgradable_read().unwrap().upgrade());
        assert!(poll_once(upgrade.as_mut()).is_pending());
        let threads = [spawn(move || assert_eq!(held.get(), 0)), reader(&lock)];
        let outcome = upgrade.as_mut().cancel();
        assert!(lock.try_upgradable_read().is_err());
        let writes = outcome.map(|guard| guard.bump()).is_ok();
        assert_eq!(finish(&lock, threads), usize::from(writes));
    });
}

#[test]
fn a_writer_dropped_during_a_release_lets_the_reader_in() {
    model_with(2, || {
        let lock = Lock::<Batched>::default();
        let held = lock.clone().try_read_owned().unwrap();
        let mut first = Box::pin(lock.clone().write_owned());
        assert!(poll_once(first.as_mut()).is_pending());
        let threads = [spawn(move || drop(held)), spawn(move || drop(first))];
        drop(block_on(lock.read()));
        assert_eq!(finish(&lock, threads), 0);
    });
}

type Writer = std::pin::Pin<Box<wakeline::futures::WriteOwned<Checked, ReaderPriority>>>;

/// Under loom one write congests the lock. The first writer is then woken with one pass out.
fn congested() -> (Lock<ReaderPriority>, Writer, Writer) {
    let lock = Lock::default();
    let held = lock.clone().try_write_owned().unwrap();
    let mut read = Box::pin(lock.clone().read_owned());
    assert!(poll_once(read.as_mut()).is_pending());
    let [served, first, second] = [(); 3].map(|()| {
        let mut write = Box::pin(lock.clone().write_owned());
        assert!(poll_once(write.as_mut()).is_pending());
        write
    });
    drop((held, read, served));
    (lock, first, second)
}

#[test]
fn a_woken_writer_races_those_who_pass_it() {
    for writes in [false, true] {
        model(move || {
            let (lock, first, second) = congested();
            let passer = if writes { writer(&lock) } else { reader(&lock) };
            block_on(first).bump();
            drop(second);
            assert_eq!(finish(&lock, [passer]), 1 + usize::from(writes));
        });
    }
}

#[test]
fn a_woken_writer_dropped_while_another_passes_wakes_the_next() {
    model_with(2, || {
        let (lock, first, second) = congested();
        let passer = lock.clone().try_write_owned().unwrap();
        let threads = [spawn(move || passer.bump()), spawn(move || drop(first))];
        block_on(second).bump();
        assert_eq!(finish(&lock, threads), 2);
    });
}
