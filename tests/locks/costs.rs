//! What the mutexes and semaphores cost in memory and in steps.

use std::pin::{Pin, pin};
use std::sync::Arc;
use std::task::{Context, Waker};

use crate::common::{AnyPolicy, Task, allocations, within_deadline};
use wakeline::futures::Lock;
use wakeline::policy::GenericMutex;
use wakeline::{Semaphore, Wait};

crate::on_both_policies!(
    a_mutex_and_its_future_are_small,
    creating_and_waiting_allocate_nothing,
    a_million_requests_are_cancelled_in_linear_time,
);

fn is_ready(future: Pin<&mut impl Future>) -> bool {
    let mut cx = Context::from_waker(Waker::noop());
    future.poll(&mut cx).is_ready()
}

fn a_mutex_and_its_future_are_small<P: AnyPolicy>() {
    assert!(size_of::<GenericMutex<(), P>>() <= 32);
    assert!(size_of::<Lock<'_, (), P>>() <= 64);
}

#[test]
#[cfg(target_pointer_width = "64")]
fn a_reader_writer_lock_is_at_most_half_as_large_again_as_tokios() {
    let (ours, tokios) = (size_of::<wakeline::FifoRwLock<()>>(), 48);
    assert!(2 * ours <= 3 * tokios, "{ours} bytes");
    assert_eq!(size_of::<wakeline::RwLock<()>>(), ours);
}

fn creating_and_waiting_allocate_nothing<P: AnyPolicy>() {
    fn wait_then_cancel<G>(held: G, first: impl Wait, second: impl Wait) {
        let (mut first, mut second) = (pin!(first), pin!(second));
        assert!(!is_ready(first.as_mut()) && !is_ready(second.as_mut()));
        assert!(second.cancel().is_err());
        drop(held);
        assert!(is_ready(first));
    }

    // Tokio sets up its thread-local at the first look at the budget.
    assert!(is_ready(pin!(P::semaphore(1).acquire())));
    let shared = Arc::new(GenericMutex::<(), P>::default());
    let count = allocations(|| {
        let (mutex, semaphore) = (GenericMutex::<(), P>::default(), P::semaphore(2));
        wait_then_cancel(mutex.try_lock(), mutex.lock(), mutex.lock());
        wait_then_cancel(
            shared.try_lock(),
            shared.clone().lock_owned(),
            shared.lock(),
        );
        let held = semaphore.try_acquire_many(2);
        wait_then_cancel(held, semaphore.acquire(), semaphore.acquire_many(2));
    });
    assert_eq!(count, 0);
}

#[test]
fn waking_a_thousand_allocates_nothing() {
    let semaphore = Semaphore::new(0);
    let waiters = [(); 1000].map(|()| Task::queued(semaphore.acquire()));
    assert_eq!(allocations(|| semaphore.add_permits(1000)), 0);
    assert!(waiters.iter().all(Task::is_woken));
}

#[cfg(feature = "timer")]
#[test]
fn no_timer_is_set_for_a_wait_that_need_not_queue() {
    let semaphore = Semaphore::new(1);
    let limit = std::time::Duration::from_secs(3600);
    let attempt = || is_ready(pin!(semaphore.acquire().timeout(limit)));
    assert!(attempt());
    assert_eq!(allocations(|| assert!(attempt())), 0);
}

#[cfg(feature = "blocking")]
#[test]
fn a_thread_allocates_only_at_its_first_sleep() {
    let semaphore = Semaphore::new(0);
    let limit = std::time::Duration::from_millis(1);
    let sleep = || assert!(semaphore.acquire().blocking_timeout(limit).is_err());
    std::thread::scope(|scope| {
        scope.spawn(|| {
            // The parker is in a thread-local, which a free lock therefore does not reach.
            assert_eq!(
                allocations(|| drop(wakeline::Mutex::new(()).blocking_lock())),
                0
            );
            // The first spin allocates too, to ask for the number of cores. A call that is preempted
            // past its limit skips the spin, so the first sleep has a long limit.
            let first = || assert!(semaphore.acquire().blocking_timeout(500 * limit).is_err());
            assert_ne!(allocations(first), 0);
            assert_eq!(allocations(|| (0..10).for_each(|_| sleep())), 0);
        });
    });
}

/// Searching the queue for each would take some 10¹¹ steps, and miss the deadline by far.
fn queue_and_cancel_a_million<W: Wait>(wait: impl Fn() -> W) {
    const COUNT: u64 = 1_000_000;
    // Coprime with the count, so that it visits every waiter once, in scattered order.
    const STRIDE: u64 = 618_033;
    let mut waiters = Vec::from_iter((0..COUNT).map(|_| Some(Box::pin(wait()))));
    assert!(!waiters.iter_mut().flatten().any(|w| is_ready(w.as_mut())));
    for step in 0..COUNT {
        assert!(waiters[(step * STRIDE % COUNT) as usize].take().is_some());
    }
}

/// `FifoMutex` is a `FifoSemaphore` inside.
#[test]
fn a_million_locks_are_cancelled_in_linear_time() {
    within_deadline(|| {
        let mutex = wakeline::Mutex::new(());
        let guard = mutex.try_lock().unwrap();
        queue_and_cancel_a_million(|| mutex.lock());
        drop(guard);
        assert!(is_ready(pin!(mutex.lock())));
    });
}

fn a_million_requests_are_cancelled_in_linear_time<P: AnyPolicy>() {
    within_deadline(|| {
        let semaphore = P::semaphore(1);
        queue_and_cancel_a_million(|| semaphore.acquire_many(2));
        assert_eq!(semaphore.available_permits(), 1);
    });
}

#[test]
fn releases_do_not_look_again_at_requests_that_are_too_large() {
    within_deadline(|| {
        let semaphore = Semaphore::new(1);
        let large = Vec::from_iter((0..200_000).map(|_| Task::queued(semaphore.acquire_many(2))));
        for _ in &large {
            drop(semaphore.try_acquire().unwrap());
        }
        assert!(!large.iter().any(Task::is_woken));
    });
}

/// Other tests rely on this, as a crowd like this one can share their thread's table of records.
#[test]
fn nothing_counts_as_allocated_beside_a_crowd_of_guards() {
    let (crowd, mutex) = (wakeline::Semaphore::new(5000), wakeline::Mutex::new(()));
    let mut held = Vec::with_capacity(5000);
    let take_all = || {
        held.extend((0..5000).map(|_| crowd.try_acquire().unwrap()));
        drop(mutex.try_lock());
    };
    assert_eq!(allocations(take_all), 0);
}
