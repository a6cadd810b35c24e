//! Mapping, downgrading and duplicating, and the limit on readers.

use std::sync::Arc;

use wakeline::policy::{GenericRwLock, RwPolicy};
use wakeline::{
    OwnedRwLockMappedWriteGuard, OwnedRwLockReadGuard, OwnedRwLockWriteGuard, RwLock,
    RwLockMappedWriteGuard, RwLockReadGuard, RwLockWriteGuard, fifo,
};

use crate::common::{Drops, Task, forget, now, panic_message};

fn a_downgrade_lets_readers_in_and_no_writer<P: RwPolicy>() {
    let lock = GenericRwLock::<u8, P>::new(0);
    let mut held = now(lock.write());
    let mut reader = Task::queued(lock.read());
    *held = 1;
    let held = held.downgrade();
    assert_eq!(*reader.woken_and_ready(), 1);
    drop(held);

    let held = now(lock.write());
    let mut writer = Task::queued(lock.write());
    let held = held.downgrade();
    writer.assert_pending();
    drop(held);
    drop(writer.woken_and_ready());
}

fn a_read_guard_is_duplicated_while_a_writer_waits<P: RwPolicy>() {
    let lock = Arc::new(GenericRwLock::<u8, P>::new(3));
    let (borrowed, owned) = (now(lock.read()), now(lock.clone().read_owned()));
    let mut writer = Task::queued(lock.write());
    let first = RwLockReadGuard::duplicate(&borrowed);
    let second = OwnedRwLockReadGuard::duplicate(&owned);
    drop((borrowed, owned));
    assert_eq!((*first, *second), (3, 3));
    drop(first);
    writer.assert_pending();
    drop(second);
    drop(writer.woken_and_ready());
}

fn at_the_limit_a_read_waits_and_a_duplicate_panics<P: RwPolicy>() {
    let lock = Arc::new(GenericRwLock::<(), P>::with_max_readers((), 2));
    let first = now(lock.clone().read_owned());
    let second = now(lock.upgradable_read());
    let mut third = Task::queued(lock.read());
    let message = panic_message(|| OwnedRwLockReadGuard::duplicate(&first));
    assert!(message.contains("limit of 2 readers"), "{message}");
    assert_eq!(Arc::strong_count(&lock), 2);
    drop(first);
    drop((third.woken_and_ready(), second));
    assert!(lock.try_write().is_ok());
}

fn forgotten_read_guards_keep_writers_out<P: RwPolicy>() {
    let mut lock = GenericRwLock::<u8, P>::with_max_readers(1, 3);
    (0..3).for_each(|_| forget(now(lock.read())));
    assert!(lock.try_read().is_err() && lock.try_write().is_err());
    assert_eq!(*lock.get_mut(), 1);
}

for_every_policy!(
    a_downgrade_lets_readers_in_and_no_writer,
    a_read_guard_is_duplicated_while_a_writer_waits,
    at_the_limit_a_read_waits_and_a_duplicate_panics,
    forgotten_read_guards_keep_writers_out,
);

#[test]
fn the_limit_on_readers_is_checked() {
    let most = RwLock::<()>::MAX_READERS;
    for limit in [0, most + 1] {
        assert!(panic_message(|| RwLock::with_max_readers((), limit)).contains("MAX_READERS"));
    }
    for limit in [1, most] {
        assert!(RwLock::with_max_readers((), limit).try_read().is_ok());
    }
}

#[test]
fn borrowed_guards_map_and_keep_their_access() {
    let lock = RwLock::new((1, vec![2]));
    let guard = RwLockWriteGuard::try_map(now(lock.write()), |d| d.1.get_mut(1)).unwrap_err();
    let guard = RwLockWriteGuard::try_downgrade_map(guard, |d| d.1.get(1)).unwrap_err();
    let guard = RwLockMappedWriteGuard::map(RwLockWriteGuard::into_mapped(guard), |d| &mut d.1[..]);
    let guard = RwLockMappedWriteGuard::try_map(guard, |d| d.get_mut(1)).unwrap_err();
    let mut guard = RwLockMappedWriteGuard::try_map(guard, |d| d.first_mut()).unwrap();
    *guard = 5;
    assert!(lock.try_read().is_err());
    drop(guard);

    let guard = RwLockWriteGuard::downgrade_map(now(lock.write()), |data| {
        assert!(lock.try_read().is_err());
        &data.1
    });
    let guard = RwLockReadGuard::try_map(guard, |d| d.get(1)).unwrap_err();
    let guard = RwLockReadGuard::try_map(guard, |d| d.first()).unwrap();
    assert_eq!((*guard, lock.try_read().unwrap().0), (5, 1));
    assert!(lock.try_write().is_err());
    drop(guard);
    let guard = RwLockWriteGuard::try_downgrade_map(now(lock.write()), |d| d.1.first());
    assert_eq!(*guard.unwrap(), 5);
    assert!(lock.try_write().is_ok());
}

#[test]
fn owned_mapped_guards_keep_the_data_alive() {
    let drops = Drops::default();
    let lock = Arc::new(RwLock::new(drops.track(vec![1, 2])));
    let guard = now(lock.write_owned());
    let guard = OwnedRwLockWriteGuard::try_map(guard, |d| d.0.get_mut(2)).unwrap_err();
    let guard = OwnedRwLockWriteGuard::into_mapped(guard);
    let mut guard = OwnedRwLockMappedWriteGuard::try_map(guard, |d| d.0.last_mut()).unwrap();
    *guard = 9;
    let lock = OwnedRwLockMappedWriteGuard::rwlock(&guard).clone();
    drop(guard);

    let guard = lock.try_write_owned().unwrap();
    let guard = OwnedRwLockWriteGuard::try_downgrade_map(guard, |d| d.0.get(2)).unwrap_err();
    let guard = OwnedRwLockWriteGuard::downgrade_map(guard, |data| &data.0[..]);
    assert!(OwnedRwLockReadGuard::rwlock(&guard).try_read().is_ok());
    let last = OwnedRwLockReadGuard::map(OwnedRwLockReadGuard::duplicate(&guard), |d| &d[1]);
    drop(guard);
    assert_eq!((*last, drops.count()), (9, 0));
    drop(last);
    assert_eq!(drops.count(), 1);
}

#[test]
fn a_closure_that_panics_releases_the_lock() {
    let lock = RwLock::new(0);
    panic_message(|| RwLockWriteGuard::downgrade_map(now(lock.write()), |_| -> &u8 { panic!() }));
    panic_message(|| RwLockWriteGuard::map(now(lock.write()), |_| -> &mut u8 { panic!() }));
    panic_message(|| RwLockReadGuard::map(now(lock.read()), |_| -> &u8 { panic!() }));
    assert!(lock.try_write().is_ok());
}

#[test]
fn locks_may_be_static_or_unsized_and_print_their_data() {
    static LOCK: fifo::RwLock<[u8; 2]> = fifo::RwLock::new([1, 2]);
    let lock: &fifo::RwLock<[u8]> = &LOCK;
    assert_eq!(format!("{lock:?}"), "FifoRwLock { data: [1, 2] }");
    let guard: fifo::RwLockWriteGuard<'_, [u8]> = now(lock.write());
    assert_eq!(
        format!("{lock:?} {guard:?}"),
        "FifoRwLock { data: <locked> } [1, 2]"
    );
}

#[test]
fn guards_of_borrowed_data_map_while_their_types_name_the_borrow() {
    let word = String::from("short");
    let lock = Arc::new(RwLock::new((word.as_str(), 1)));
    let guard = RwLockReadGuard::map(now(lock.read()), |data| &data.0);
    assert_eq!(&*RwLockReadGuard::map(guard, |word| *word), "short");
    *OwnedRwLockWriteGuard::map(now(lock.clone().write_owned()), |data| &mut data.0) = &word[1..];
    let guard = OwnedRwLockWriteGuard::downgrade_map(now(lock.write_owned()), |data| data.0);
    assert_eq!(&*guard, "hort");
}
