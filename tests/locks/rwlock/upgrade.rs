//! Upgradable reads.

use std::sync::Arc;

use wakeline::RwLock;
use wakeline::policy::{GenericRwLock, RwPolicy};

use crate::common::{Task, now};

fn a_second_upgradable_reader_stops_neither_reads_nor_the_upgrade<P: RwPolicy>() {
    let lock = GenericRwLock::<u8, P>::new(0);
    let first = now(lock.upgradable_read());
    let mut second = Task::queued(lock.upgradable_read());
    let readers = (now(lock.read()), lock.try_read().unwrap());
    let mut upgrade = Task::queued(first.upgrade());
    drop(readers);
    *upgrade.woken_and_ready() = 1;
    assert_eq!(*second.woken_and_ready(), 1);
}

fn an_upgrade_goes_before_a_writer_that_came_earlier<P: RwPolicy>() {
    let lock = GenericRwLock::<u8, P>::new(0);
    let (guard, reader) = (now(lock.upgradable_read()), now(lock.read()));
    let mut writer = Task::queued(lock.write());
    let mut upgrade = Task::queued(guard.try_upgrade().unwrap_err().upgrade());
    drop(reader);
    assert!(!writer.is_woken());
    let guard = upgrade.woken_and_ready().downgrade_to_upgradable();
    *guard.try_upgrade().unwrap() = 1;
    assert_eq!(*writer.woken_and_ready(), 1);
}

fn an_upgrade_that_gives_up_hands_the_guard_back<P: RwPolicy>() {
    let lock = Arc::new(GenericRwLock::<u8, P>::new(7));
    let reader = now(lock.read());
    let guard = now(lock.clone().upgradable_read_owned());
    let guard = Task::new(guard.upgrade())
        .cancel()
        .unwrap_err()
        .into_inner();
    let guard = Task::queued(guard.upgrade())
        .cancel()
        .unwrap_err()
        .into_inner();
    assert_eq!((*guard, *lock.try_read().unwrap()), (7, 7));
    assert!(lock.try_upgradable_read().is_err());

    let mut upgrade = Task::queued(guard.upgrade());
    drop(reader);
    *upgrade.cancel().expect("a ready upgrade beats giving up") = 8;
    assert_eq!(*lock.try_write().unwrap(), 8);
}

fn an_upgrade_dropped_at_any_stage_drops_the_guard<P: RwPolicy>() {
    let lock = GenericRwLock::<(), P>::default();
    let reader = now(lock.read());
    drop(now(lock.upgradable_read()).upgrade());
    drop(Task::queued(now(lock.upgradable_read()).upgrade()));
    let granted = Task::queued(now(lock.upgradable_read()).upgrade());
    let mut writer = Task::queued(lock.write());
    drop(reader);
    assert!(granted.is_woken());
    drop(granted);
    drop(writer.woken_and_ready());
}

fn downgrading_an_upgradable_guard_lets_the_next_one_in<P: RwPolicy>() {
    let lock = GenericRwLock::<(), P>::default();
    let first = now(lock.upgradable_read());
    let mut second = Task::queued(lock.upgradable_read());
    let _reader = first.downgrade();
    assert!(second.woken_and_ready().try_upgrade().is_err());
}

for_every_policy!(
    a_second_upgradable_reader_stops_neither_reads_nor_the_upgrade,
    an_upgrade_goes_before_a_writer_that_came_earlier,
    an_upgrade_that_gives_up_hands_the_guard_back,
    an_upgrade_dropped_at_any_stage_drops_the_guard,
    downgrading_an_upgradable_guard_lets_the_next_one_in,
);

#[test]
fn a_chain_of_upgrades_cannot_starve_a_writer() {
    let lock = RwLock::new(());
    let held = now(lock.write());
    let mut writer = Task::queued(lock.write());
    let [mut first, second] = [(); 2].map(|()| Task::queued(lock.upgradable_read()));
    drop(held);
    drop(now(first.woken_and_ready().upgrade()));
    assert!(!second.is_woken());
    drop(writer.woken_and_ready());
    assert!(second.is_woken());
}
