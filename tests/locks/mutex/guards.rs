//! The data, and the guards that reach it.

use std::sync::Arc;

use wakeline::policy::{GenericMutex, Policy};
use wakeline::{
    FifoMutex, MappedMutexGuard, Mutex, MutexGuard, OwnedMappedMutexGuard, OwnedMutexGuard,
};

use crate::common::{Drops, Task, forget, now, panic_message};

crate::on_both_policies!(
    a_mapped_guard_holds_the_lock,
    an_owned_mapped_guard_holds_the_lock,
    an_owned_guard_can_drop_the_last_arc,
    a_guard_knows_its_mutex,
    a_panic_releases_and_does_not_poison,
    the_data_can_be_unsized,
    the_owner_reaches_the_data_despite_leaks,
);

fn a_mapped_guard_holds_the_lock<P: Policy>() {
    let mutex = GenericMutex::<_, P>::from((0, vec![(1, 2)]));
    let guard = MutexGuard::try_map(now(mutex.lock()), |data| data.1.get_mut(1)).unwrap_err();
    let mut waiter = Task::queued(mutex.lock());
    let list = MutexGuard::map(guard, |data| &mut data.1[..]);
    let list = MappedMutexGuard::try_map(list, |list| list.get_mut(1)).unwrap_err();
    let pair = MappedMutexGuard::try_map(list, |list| list.get_mut(0)).unwrap();
    let mut number = MappedMutexGuard::map(pair, |pair| &mut pair.1);
    *number = 7;
    assert!(!waiter.is_woken() && mutex.try_lock().is_err());
    drop(number);
    let pair = MutexGuard::try_map(waiter.woken_and_ready(), |data| data.1.get_mut(0));
    assert_eq!(*pair.unwrap(), (1, 7));
}

fn an_owned_mapped_guard_holds_the_lock<P: Policy>() {
    let mutex = Arc::new(GenericMutex::<_, P>::from((0, vec![(1, 2)])));
    let guard = now(mutex.clone().lock_owned());
    let guard = OwnedMutexGuard::try_map(guard, |data| data.1.get_mut(1)).unwrap_err();
    let mut waiter = Task::queued(mutex.clone().lock_owned());
    let list = OwnedMutexGuard::map(guard, |data| &mut data.1[..]);
    let list = OwnedMappedMutexGuard::try_map(list, |list| list.get_mut(1)).unwrap_err();
    let pair = OwnedMappedMutexGuard::try_map(list, |list| list.get_mut(0)).unwrap();
    let mut number = OwnedMappedMutexGuard::map(pair, |pair| &mut pair.1);
    *number = 7;
    assert!(!waiter.is_woken() && mutex.try_lock().is_err());
    drop(number);
    let pair = OwnedMutexGuard::try_map(waiter.woken_and_ready(), |data| data.1.get_mut(0));
    assert_eq!(*pair.unwrap(), (1, 7));
    assert_eq!(Arc::strong_count(&mutex), 1);
}

fn an_owned_guard_can_drop_the_last_arc<P: Policy>() {
    let drops = Drops::default();
    let mutex = Arc::new(GenericMutex::<_, P>::from(drops.track(3)));
    let guard = mutex.clone().try_lock_owned().unwrap();
    let mut waiter = Task::queued(mutex.lock_owned());
    drop(guard);
    let part = OwnedMutexGuard::map(waiter.woken_and_ready(), |data| &mut data.0);
    assert_eq!((*part, drops.count()), (3, 0));
    drop(part);
    assert_eq!(drops.count(), 1);
    // The spent future outlives the mutex whose queue it was in.
    drop(waiter);
}

fn a_guard_knows_its_mutex<P: Policy>() {
    let mutex = Arc::new(GenericMutex::<(), P>::default());
    assert!(std::ptr::eq(MutexGuard::mutex(&now(mutex.lock())), &*mutex));
    let owned = now(mutex.clone().lock_owned());
    assert!(Arc::ptr_eq(OwnedMutexGuard::mutex(&owned), &mutex));
}

fn a_panic_releases_and_does_not_poison<P: Policy>() {
    let mutex = GenericMutex::<u8, P>::default();
    let guard = now(mutex.lock());
    let mut waiter = Task::queued(mutex.lock());
    let fail = |data: &mut u8| {
        *data = 1;
        panic!("in map")
    };
    assert_eq!(
        panic_message(|| MutexGuard::map::<u8, _>(guard, |data| fail(data))),
        "in map"
    );
    assert_eq!(*waiter.woken_and_ready(), 1);
}

fn the_data_can_be_unsized<P: Policy>() {
    let mutex: Arc<GenericMutex<[u8], P>> = Arc::new(GenericMutex::<_, P>::from([1, 2]));
    now(mutex.lock()).reverse();
    assert_eq!(*now(mutex.lock_owned()), [2, 1]);
}

fn the_owner_reaches_the_data_despite_leaks<P: Policy>() {
    let mut mutex = GenericMutex::<_, P>::from(1);
    forget(now(mutex.lock()));
    forget(Task::queued(mutex.lock()));
    *mutex.get_mut() += 1;
    let moved = Box::new(mutex);
    assert!(Task::queued(moved.lock()).cancel().is_err());
    assert_eq!(moved.into_inner(), 2);
}

#[test]
fn debug_never_waits() {
    static MUTEX: Mutex<&str> = Mutex::new("a");
    static FIFO: FifoMutex<u8> = FifoMutex::new(1);
    assert_eq!(format!("{MUTEX:?}"), r#"Mutex { data: "a" }"#);
    assert_eq!(format!("{FIFO:?}"), "FifoMutex { data: 1 }");
    let guard = now(MUTEX.lock());
    assert_eq!(format!("{MUTEX:?}"), "Mutex { data: <locked> }");
    assert_eq!(format!("{guard} {guard:?}"), r#"a "a""#);
    assert_eq!(
        MUTEX.try_lock().unwrap_err().to_string(),
        "the lock cannot be taken without waiting"
    );
}
