//! The parker, and the spin lock whose flag is also the lock of every queue.

use std::future::poll_fn;
use std::sync::Arc;
use std::task::Poll;

use loom::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use wakeline::blocking::{SpinLock, block_on};
use wakeline::policy::{Barging, Fifo, GenericMutex, Policy};

use crate::support::{Checked, model, spawn};

#[test]
fn a_spin_lock_excludes_and_publishes() {
    model(|| {
        let lock = Arc::new(SpinLock::new(Checked::default()));
        let other = lock.clone();
        let other = spawn(move || other.lock().bump());
        lock.try_lock().unwrap_or_else(|_| lock.lock()).bump();
        other.join().unwrap();
        assert_eq!(lock.lock().get(), 2);
    });
}

/// The count is relaxed, so only the parker's own orderings make a poll see what woke it.
#[test]
fn no_wake_up_is_lost_on_the_way_to_sleep() {
    model(|| {
        let count = Arc::new(AtomicUsize::new(0));
        let mut waking = None;
        block_on(poll_fn(|cx| {
            waking.get_or_insert_with(|| {
                let (count, waker) = (count.clone(), cx.waker().clone());
                spawn(move || {
                    for step in 1..=2 {
                        count.store(step, Relaxed);
                        waker.wake_by_ref();
                    }
                })
            });
            match count.load(Relaxed) {
                2 => Poll::Ready(()),
                _ => Poll::Pending,
            }
        }));
        waking.unwrap().join().unwrap();
    });
}

fn two_threads_block<P: Policy>() {
    model(|| {
        let mutex = Arc::new(GenericMutex::<Checked, P>::default());
        let other = mutex.clone();
        let other = spawn(move || other.blocking_lock().bump());
        mutex.blocking_lock().bump();
        mutex.blocking_lock().bump();
        other.join().unwrap();
        assert_eq!(mutex.try_lock().unwrap().get(), 3);
    });
}

#[test]
fn blocked_threads_take_turns() {
    two_threads_block::<Barging>();
    two_threads_block::<Fifo>();
}
