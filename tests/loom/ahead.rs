//! The early wake-up. Each model sets the depth, which a real lock would choose by timing itself.

use std::pin::Pin;
use std::sync::Arc;

use wakeline::{FifoMutex, FifoSemaphore, Monitor, RwLock, Wait, with_early_wake_ups};

use crate::support::{Checked, block_on, model_with, poll_once, spawn};

fn early_model(preemptions: usize, run: impl Fn() + Send + Sync + 'static) {
    with_early_wake_ups(1, || model_with(preemptions, run));
}

fn queued<F: Future>(future: F) -> Pin<Box<F>> {
    let mut future = Box::pin(future);
    assert!(poll_once(future.as_mut()).is_pending());
    future
}

/// The second waiter's polls race both its early wake-up and its grant.
#[test]
fn a_waiter_that_is_woken_early_gets_the_lock_in_its_turn() {
    early_model(4, || {
        let mutex = Arc::new(FifoMutex::new(Checked::default()));
        let held = mutex.try_lock().unwrap();
        let [first, second] = [(); 2].map(|()| queued(mutex.clone().lock_owned()));
        let thread = spawn(move || assert_eq!(block_on(second).get(), 1));
        drop(held);
        block_on(first).bump();
        thread.join().unwrap();
        assert!(mutex.try_lock().is_ok());
    });
}

/// The grant takes no waker, so it relies on a wake-up that another thread has yet to deliver.
#[test]
fn a_grant_overtakes_the_early_wake_up() {
    early_model(2, || {
        let mutex = Arc::new(FifoMutex::new(Checked::default()));
        let held = mutex.try_lock().unwrap();
        let [first, second] = [(); 2].map(|()| queued(mutex.clone().lock_owned()));
        let threads = [
            spawn(move || assert_eq!(block_on(second).get(), 1)),
            spawn(move || block_on(first).bump()),
        ];
        drop(held);
        for thread in threads {
            thread.join().unwrap();
        }
    });
}

#[test]
fn a_waiter_that_gives_up_round_its_early_wake_up_strands_nobody() {
    early_model(3, || {
        let mutex = Arc::new(FifoMutex::new(Checked::default()));
        let held = mutex.try_lock().unwrap();
        let [first, mut second, third] = [(); 3].map(|()| queued(mutex.clone().lock_owned()));
        let thread = spawn(move || {
            let took = second.as_mut().cancel().map(|guard| guard.bump()).is_ok();
            drop(second);
            assert_eq!(block_on(third).get(), 1 + usize::from(took));
        });
        drop(held);
        block_on(first).bump();
        thread.join().unwrap();
        assert!(mutex.try_lock().is_ok());
    });
}

#[test]
fn a_close_reaches_a_waiter_that_was_woken_early() {
    early_model(4, || {
        let semaphore = Arc::new(FifoSemaphore::new(0));
        let [first, second] = [(); 2].map(|()| queued(semaphore.clone().acquire_owned()));
        let thread = spawn(move || assert!(block_on(second).is_err()));
        semaphore.add_permits(1);
        semaphore.close();
        thread.join().unwrap();
        assert!(block_on(first).is_ok());
    });
}

#[test]
fn a_writer_that_is_woken_early_waits_for_the_readers_and_a_reader_for_it() {
    early_model(3, || {
        let lock = Arc::new(RwLock::new(Checked::default()));
        let held = lock.try_write().unwrap();
        let (reader, writer) = (queued(lock.read()), queued(lock.clone().write_owned()));
        let thread = spawn(move || block_on(writer).bump());
        drop(held);
        let late_reader = queued(lock.read());
        assert_eq!(block_on(reader).get(), 0);
        assert_eq!(block_on(late_reader).get(), 1);
        thread.join().unwrap();
    });
}

#[test]
fn a_monitor_admits_a_waiter_that_was_woken_early_in_its_turn() {
    early_model(2, || {
        let monitor = Arc::new(Monitor::new(Checked::default()));
        let inside = block_on(monitor.enter());
        let (first, shared) = (queued(monitor.enter()), monitor.clone());
        let thread = spawn(move || assert_eq!(block_on(shared.enter()).get(), 1));
        drop(inside);
        block_on(first).bump();
        thread.join().unwrap();
    });
}
