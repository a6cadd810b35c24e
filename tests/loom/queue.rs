//! The wait queue, reached through a semaphore. Under loom the second waiter of one wake-up is
//! already in the overflow ring.

use std::pin::Pin;
use std::sync::Arc;
use std::task::Context;

use wakeline::FifoSemaphore;
use wakeline::futures::AcquireOwned;
use wakeline::policy::Fifo;

use crate::support::{Flag, block_on, model, model_with, poll_once, spawn};

type Waiter = Pin<Box<AcquireOwned<Fifo>>>;

fn queue<const N: usize>() -> (Arc<FifoSemaphore>, [Waiter; N]) {
    let semaphore = Arc::new(FifoSemaphore::new(0));
    let mut waiters = [(); N].map(|()| Box::pin(semaphore.clone().acquire_owned()));
    for waiter in &mut waiters {
        assert!(poll_once(waiter.as_mut()).is_pending());
    }
    (semaphore, waiters)
}

#[test]
fn a_new_waker_races_the_release() {
    model(|| {
        let (semaphore, [waiter]) = queue();
        let releaser = spawn(move || semaphore.add_permits(1));
        assert!(block_on(waiter).is_ok());
        releaser.join().unwrap();
    });
}

/// Such a poll takes no lock. Of two waiters, the second is woken from the overflow ring.
#[test]
fn a_poll_with_the_same_waker_races_the_release() {
    for permits in [1, 2] {
        model(move || {
            let (semaphore, mut waiters) = queue::<2>();
            let (waiter, (flag, waker)) = (&mut waiters[permits - 1], Flag::with_waker());
            let mut poll = || waiter.as_mut().poll(&mut Context::from_waker(&waker));
            assert!(poll().is_pending());
            let releaser = spawn(move || semaphore.add_permits(permits));
            let was_ready = poll().is_ready();
            releaser.join().unwrap();
            assert!(was_ready || flag.is_woken() && poll().is_ready());
            drop(waiters);
            assert_eq!(Arc::strong_count(&flag), 2);
        });
    }
}

#[test]
fn neighbours_leave_at_the_same_time() {
    model(|| {
        let (semaphore, [first, second, third, last]) = queue();
        let threads = [second, third].map(|waiter| spawn(move || drop(waiter)));
        drop(first);
        for thread in threads {
            thread.join().unwrap();
        }
        semaphore.add_permits(1);
        assert!(block_on(last).is_ok());
    });
}

#[test]
fn waiters_leave_the_overflow_ring_while_it_is_emptied() {
    model_with(2, || {
        let (semaphore, [_first, dropped, polled]) = queue();
        let dropper = spawn(move || drop(dropped));
        let poller = spawn(move || block_on(polled).unwrap().forget());
        semaphore.add_permits(3);
        dropper.join().unwrap();
        poller.join().unwrap();
        assert_eq!(semaphore.available_permits(), 1);
    });
}

#[test]
fn two_overflow_rings_are_emptied_at_once() {
    model(|| {
        let (semaphore, waiters) = queue::<4>();
        let closer = semaphore.clone();
        let closer = spawn(move || closer.close());
        semaphore.add_permits(2);
        let served = waiters.map(|waiter| block_on(waiter).map(|permit| permit.forget()).is_ok());
        closer.join().unwrap();
        assert!(matches!(served, [a, b, false, false] if a == b));
        assert_eq!(semaphore.available_permits(), if served[0] { 0 } else { 2 });
    });
}
