//! The forms that code written for tokio's locks expects.

use wakeline::fifo;

#[test]
fn the_const_constructors_make_statics() {
    static MUTEXES: (fifo::Mutex<u8>, wakeline::Mutex<u8>) =
        (fifo::Mutex::const_new(1), wakeline::Mutex::const_new(2));
    static SEMAPHORES: (fifo::Semaphore, wakeline::Semaphore) = (
        fifo::Semaphore::const_new(3),
        wakeline::Semaphore::const_new(4),
    );
    static SHARED: fifo::RwLock<u8> = fifo::RwLock::const_new(5);
    static NARROW: fifo::RwLock<u8> = fifo::RwLock::const_with_max_readers(6, 1);

    assert_eq!(*MUTEXES.0.try_lock().unwrap(), 1);
    assert_eq!(*MUTEXES.1.try_lock().unwrap(), 2);
    assert_eq!(SEMAPHORES.0.available_permits(), 3);
    assert_eq!(SEMAPHORES.1.available_permits(), 4);
    let guards = [&SHARED, &NARROW].map(|lock| lock.try_read().unwrap());
    assert_eq!(guards.each_ref().map(|guard| **guard), [5, 6]);
    assert!(SHARED.try_read().is_ok() && NARROW.try_read().is_err());
}

#[cfg(feature = "blocking")]
#[test]
fn a_thread_blocks_for_owned_guards_of_a_reader_writer_lock() {
    crate::common::within_deadline(|| {
        let lock = std::sync::Arc::new(fifo::RwLock::new(0));
        let mut writer = lock.clone().blocking_write_owned();
        std::thread::spawn(move || *writer += 1);
        let reader = lock.clone().blocking_read_owned();
        let upgradable = lock.clone().blocking_upgradable_read_owned();
        assert_eq!((*reader, *upgradable), (1, 1));
        assert!(lock.try_upgradable_read().is_err());
    });
}
