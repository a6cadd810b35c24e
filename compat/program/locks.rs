//! The semaphore and the reader-writer lock, which count in a `u32`.

use std::fmt::Display;
use std::sync::Arc;

use tokio::sync::{
    OwnedRwLockMappedWriteGuard, OwnedRwLockReadGuard, OwnedRwLockWriteGuard, OwnedSemaphorePermit,
    RwLock, RwLockReadGuard, RwLockWriteGuard, Semaphore, SemaphorePermit, TryAcquireError,
};

const TWO: u32 = 2;

#[tokio::test(start_paused = true)]
async fn borrowed_permits_are_counted() {
    static SEMAPHORE: Semaphore = Semaphore::const_new(6);
    let mut first: SemaphorePermit<'static> = SEMAPHORE.acquire_many(TWO).await.unwrap();
    first.merge(SEMAPHORE.try_acquire_many(TWO).unwrap());
    first.merge(SEMAPHORE.acquire().await.unwrap());
    let refused = SEMAPHORE.try_acquire_many(TWO).unwrap_err();
    assert_eq!(refused, TryAcquireError::NoPermits);
    first.split(2).unwrap().forget();
    assert_eq!(first.num_permits(), 3);
    assert!(std::ptr::eq(first.semaphore(), &SEMAPHORE));
    drop((first, SEMAPHORE.try_acquire().unwrap()));

    SEMAPHORE.add_permits(1);
    assert_eq!(SEMAPHORE.forget_permits(Semaphore::MAX_PERMITS), 5);
    let (result, ()) = tokio::join!(biased; SEMAPHORE.acquire(), async { SEMAPHORE.close() });
    assert!(result.is_err() && SEMAPHORE.is_closed());
}

#[tokio::test(start_paused = true)]
async fn owned_permits_keep_their_semaphore() {
    let semaphore = Arc::new(Semaphore::new(6));
    let task = tokio::spawn(semaphore.clone().acquire_many_owned(TWO));
    let mut all: OwnedSemaphorePermit = task.await.unwrap().unwrap();
    all.merge(semaphore.clone().try_acquire_many_owned(TWO).unwrap());
    all.merge(semaphore.clone().acquire_owned().await.unwrap());
    all.merge(semaphore.clone().try_acquire_owned().unwrap());
    assert_eq!((all.num_permits(), semaphore.available_permits()), (6, 0));
    assert!(Arc::ptr_eq(all.semaphore(), &semaphore));
    all.split(1).unwrap().forget();

    let weak = Arc::downgrade(&semaphore);
    drop(semaphore);
    let again: Arc<Semaphore> = all.semaphore().clone();
    drop(all);
    assert_eq!(again.available_permits(), 5);
    drop(again);
    assert!(weak.upgrade().is_none());
}

#[test]
fn a_thread_blocks_for_permits_and_guards() {
    let semaphore = Arc::new(Semaphore::new(7));
    let _permits = (
        semaphore.blocking_acquire(),
        semaphore.blocking_acquire_many(TWO),
        semaphore.clone().blocking_acquire_owned(),
        semaphore.clone().blocking_acquire_many_owned(TWO),
    );
    assert_eq!(semaphore.available_permits(), 1);

    let mut lock = RwLock::<u8>::default();
    *lock.blocking_write() += 1;
    *lock.get_mut() += 1;
    assert_eq!(*lock.blocking_read(), 2);
    assert_eq!(lock.into_inner(), 2);
}

#[tokio::test]
async fn readers_are_limited() {
    static CONSTANT: RwLock<u8> = RwLock::const_with_max_readers(1, TWO);
    for lock in [&CONSTANT, &RwLock::with_max_readers(1, TWO)] {
        let first: RwLockReadGuard<'_, u8> = lock.read().await;
        let second = lock.try_read().unwrap();
        assert!(lock.try_read().is_err() && lock.try_write().is_err());
        drop((first, second));
        let writer: RwLockWriteGuard<'_, u8> = lock.write().await;
        assert_eq!(*writer.downgrade(), 1);
    }
}

#[tokio::test]
async fn owned_guards_map_and_name_their_lock() {
    type Pair = (u8, [u8; 2]);
    type Writer = OwnedRwLockWriteGuard<Pair>;
    let lock = Arc::new(RwLock::from((1, [2, 3])));

    let writer: Writer = lock.clone().write_owned().await;
    assert!(Arc::ptr_eq(Writer::rwlock(&writer), &lock));
    let writer = Writer::try_map(writer, |pair| pair.1.get_mut(9)).unwrap_err();
    let array = Writer::map(writer, |pair| &mut pair.1);
    let array = OwnedRwLockMappedWriteGuard::try_map(array, |a| a.get_mut(9)).unwrap_err();
    let mut last = OwnedRwLockMappedWriteGuard::map(array, |array| &mut array[1]);
    *last += 1;
    assert!(Arc::ptr_eq(
        OwnedRwLockMappedWriteGuard::rwlock(&last),
        &lock
    ));
    assert!(lock.clone().try_read_owned().is_err());
    drop(last);

    let write = || lock.clone().try_write_owned().unwrap();
    Writer::into_mapped(write()).0 += 1;
    assert_eq!(*write().downgrade(), (2, [2, 4]));
    let writer = Writer::try_downgrade_map(write(), |pair| pair.1.get(9)).unwrap_err();
    let first: OwnedRwLockReadGuard<Pair, u8> = Writer::downgrade_map(writer, |pair| &pair.0);
    let array = OwnedRwLockReadGuard::map(lock.clone().read_owned().await, |pair| &pair.1);
    let last = OwnedRwLockReadGuard::try_map(array, |array| array.last()).unwrap();
    assert_eq!(format!("{first} {last:?}"), "2 4");
    assert!(Arc::ptr_eq(OwnedRwLockReadGuard::rwlock(&last), &lock));
}

#[tokio::test]
async fn trait_objects_are_locked_in_a_spawned_task() {
    type Text = dyn Display + Send + Sync;
    let shared: Arc<RwLock<Text>> = Arc::new(RwLock::new(String::from("a")));
    let boxed: Arc<RwLock<Box<Text>>> = Arc::new(RwLock::new(Box::new('b')));
    let task = tokio::spawn(async move {
        let semaphore = Semaphore::new(1);
        drop(tokio::join!(shared.write(), boxed.clone().write_owned()));
        let (a, b, _permit) = tokio::join!(shared.read_owned(), boxed.read(), semaphore.acquire());
        let again = OwnedRwLockReadGuard::rwlock(&a).read().await;
        format!("{a}{b}{again}")
    });
    assert_eq!(task.await.unwrap(), "aba");
}
