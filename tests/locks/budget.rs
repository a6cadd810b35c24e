//! A wait that documents an order keeps its place although tokio's budget is spent.

use wakeline::policy::{Batched, Fifo, GenericRwLock, ReaderPriority, RwPolicy, WriterPriority};
use wakeline::{FifoMutex, RwLock, WriterPriorityRwLock, lock_all};

use crate::common::{Task, now, with_budget_spent};

fn writers_and_upgrades<P: RwPolicy>() {
    let lock = GenericRwLock::<(), P>::new(());
    let held = now(lock.write());
    let mut first = with_budget_spent(|| Task::queued(lock.write()));
    let mut second = Task::queued(lock.write());
    drop(held);
    second.assert_pending();
    drop(first.ready());
    drop(second.woken_and_ready());

    let (reader, guard) = (now(lock.read()), now(lock.upgradable_read()));
    let mut upgrade = with_budget_spent(|| Task::queued(guard.upgrade()));
    drop(reader);
    assert!(lock.try_read().is_err());
    drop(upgrade.ready());

    let held = now(lock.write());
    let mut first = with_budget_spent(|| Task::queued(lock.upgradable_read()));
    let mut second = Task::queued(lock.upgradable_read());
    drop(held);
    second.assert_pending();
    drop(first.ready());
    drop(second.woken_and_ready());
}

#[test]
fn writers_and_upgrades_keep_their_order_under_every_policy() {
    writers_and_upgrades::<Batched>();
    writers_and_upgrades::<WriterPriority>();
    writers_and_upgrades::<ReaderPriority>();
    writers_and_upgrades::<Fifo>();
}

#[test]
fn a_reader_is_in_the_next_batch() {
    let lock = RwLock::new(());
    let held = now(lock.write());
    let mut writer = Task::queued(lock.write());
    let mut reader = with_budget_spent(|| Task::queued(lock.read()));
    drop(held);
    writer.assert_pending();
    drop(reader.ready());
    drop(writer.woken_and_ready());
}

#[test]
fn a_writer_stops_new_readers_until_it_is_dropped() {
    let lock = WriterPriorityRwLock::new(());
    let _reader = now(lock.read());
    let writer = with_budget_spent(|| Task::queued(lock.write()));
    assert!(lock.try_read().is_err());
    drop(writer);
    assert!(lock.try_read().is_ok());
}

#[test]
fn only_arrival_order_secures_a_free_lock() {
    fn is_secured<P: RwPolicy>() -> bool {
        let lock = GenericRwLock::<(), P>::new(());
        let _reader = with_budget_spent(|| Task::queued(lock.read()));
        lock.try_write().is_err()
    }
    assert!(is_secured::<Fifo>() && !is_secured::<Batched>());
}

#[test]
fn lock_all_takes_its_place_at_a_fifo_mutex() {
    let mutexes = [(); 2].map(FifoMutex::new);
    let held = now(mutexes[0].lock());
    let mut first = with_budget_spent(|| Task::queued(lock_all(mutexes.each_ref())));
    let mut second = Task::queued(mutexes[0].lock());
    drop(held);
    second.assert_pending();
    drop(first.ready());
    drop(second.woken_and_ready());
}
