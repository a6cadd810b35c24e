//! Waiting from plain threads.

#![cfg(feature = "blocking")]

use std::cell::RefCell;
use std::future::poll_fn;
use std::sync::{Arc, mpsc};
use std::task::Poll;
use std::thread;
use std::time::{Duration, Instant};

use crate::common::{
    AnyPolicy, Neither, OnDrop, SendOnly, SyncOnly, Task, panic_message, within_deadline,
};
use static_assertions::{assert_impl_all, assert_not_impl_any};
use wakeline::blocking::{SpinLock, SpinLockGuard, block_on};
use wakeline::policy::GenericMutex;
use wakeline::{FifoSemaphore, Mutex, Semaphore, Wait};

assert_impl_all!((SpinLock<u8>, SpinLock<SendOnly>): Send, Sync);
assert_not_impl_any!(SpinLock<SyncOnly>: Send, Sync);
assert_not_impl_any!(SpinLock<Neither>: Send, Sync);
assert_impl_all!((SpinLockGuard<'_, u8>, SpinLockGuard<'_, SyncOnly>): Sync);
assert_not_impl_any!(SpinLockGuard<'_, u8>: Send);
assert_not_impl_any!(SpinLockGuard<'_, SendOnly>: Send, Sync);
assert_not_impl_any!(SpinLockGuard<'_, Neither>: Send, Sync);

crate::on_both_policies!(
    the_shorthands_take_what_they_say,
    timeouts_that_race_releases_lose_nothing,
    two_threads_on_one_core_do_not_burn_time_slices,
);

const BRIEFLY: Duration = Duration::from_millis(5);

/// Runs `wait` on a semaphore, which another thread supplies once that wait is in its queue.
fn supplied_once_queued(wait: impl FnOnce(&FifoSemaphore)) {
    let semaphore = FifoSemaphore::new(1);
    thread::scope(|scope| {
        scope.spawn(|| {
            await_queued(&semaphore);
            semaphore.add_permits(1);
        });
        wait(&semaphore);
    });
}

/// A free permit disappears when it is saved up for a waiter.
fn await_queued(semaphore: &FifoSemaphore) {
    while semaphore.available_permits() > 0 {
        thread::yield_now();
    }
}

fn sleep_until_supplied() {
    supplied_once_queued(|semaphore| assert!(semaphore.blocking_acquire_many(2).is_ok()));
}

fn the_shorthands_take_what_they_say<P: AnyPolicy>() {
    let (mutex, semaphore) = (
        Arc::new(GenericMutex::<_, P>::from(1)),
        Arc::new(P::semaphore(7)),
    );
    *mutex.blocking_lock() += 1;
    assert_eq!(*mutex.blocking_lock_owned(), 2);
    semaphore.blocking_acquire().unwrap().forget();
    semaphore.blocking_acquire_many(2).unwrap().forget();
    semaphore.clone().blocking_acquire_owned().unwrap().forget();
    let last = semaphore.clone().blocking_acquire_many_owned(3).unwrap();
    assert_eq!((last.num_permits(), semaphore.available_permits()), (3, 0));
}

#[test]
fn threads_and_tasks_share_one_queue() {
    within_deadline(|| {
        let semaphore = FifoSemaphore::new(1);
        thread::scope(|scope| {
            let first = scope.spawn(|| semaphore.blocking_acquire_many(2).unwrap());
            await_queued(&semaphore);
            let mut second = Task::queued(semaphore.acquire());
            semaphore.add_permits(1);
            let permits = first.join().unwrap();
            second.assert_pending();
            drop(permits);
            assert!(second.woken_and_ready().is_ok());
        });
    });
}

#[test]
fn a_close_wakes_a_thread() {
    within_deadline(|| {
        let semaphore = FifoSemaphore::new(1);
        thread::scope(|scope| {
            scope.spawn(|| assert!(semaphore.blocking_acquire_many(2).is_err()));
            await_queued(&semaphore);
            semaphore.close();
        });
    });
}

#[test]
fn the_longest_timeouts_wait() {
    within_deadline(|| {
        for limit in [Duration::MAX, Duration::from_secs(u64::MAX / 4)] {
            supplied_once_queued(|s| assert!(s.acquire_many(2).blocking_timeout(limit).is_ok()));
        }
    });
}

#[test]
fn a_stray_unpark_neither_ends_a_wait_nor_is_swallowed() {
    within_deadline(|| {
        thread::current().unpark();
        let start = Instant::now();
        assert!(
            Semaphore::new(0)
                .acquire()
                .blocking_timeout(BRIEFLY)
                .is_err()
        );
        assert!(start.elapsed() >= BRIEFLY);
        thread::park();
    });
}

#[test]
fn a_stale_waker_does_not_end_a_later_wait() {
    within_deadline(|| {
        block_on(poll_fn(|cx| Poll::Ready(cx.waker().clone()))).wake();
        let start = Instant::now();
        assert!(
            Semaphore::new(0)
                .acquire()
                .blocking_timeout(BRIEFLY)
                .is_err()
        );
        assert!(start.elapsed() >= BRIEFLY);
    });
}

#[test]
fn a_nested_call_does_not_swallow_the_outer_wake_up() {
    within_deadline(|| {
        let mut polls = 0;
        block_on(poll_fn(|cx| {
            polls += 1;
            if polls > 1 {
                return Poll::Ready(());
            }
            cx.waker().wake_by_ref();
            sleep_until_supplied();
            block_on(smol::future::yield_now());
            Poll::Pending
        }));
        assert_eq!(polls, 2);
    });
}

#[test]
fn blocking_works_in_the_destructor_of_a_thread_local() {
    thread_local! {
        static BEFORE: RefCell<Option<OnDrop>> = const { RefCell::new(None) };
        static AFTER: RefCell<Option<OnDrop>> = const { RefCell::new(None) };
    }
    let (done, results) = mpsc::channel();
    let blocker = move || {
        let done = done.clone();
        Some(OnDrop::new(move || {
            let expired = Semaphore::new(0)
                .acquire()
                .blocking_timeout(BRIEFLY)
                .is_err();
            block_on(smol::future::yield_now());
            done.send(expired).unwrap();
        }))
    };
    // One of them outlives the crate's own thread-local, whatever the order of destruction.
    within_deadline(move || {
        BEFORE.set(blocker());
        sleep_until_supplied();
        AFTER.set(blocker());
    });
    assert_eq!(Vec::from_iter(results), [true, true]);
}

#[test]
fn block_on_survives_a_panic_and_releases_what_the_future_held() {
    within_deadline(|| {
        let mutex = Mutex::new(());
        let fails = async {
            let _guard = mutex.lock().await;
            panic!("in the future")
        };
        assert_eq!(panic_message(|| block_on(fails)), "in the future");
        drop(block_on(mutex.lock()));
        sleep_until_supplied();
    });
}

fn timeouts_that_race_releases_lose_nothing<P: AnyPolicy>() {
    within_deadline(|| {
        let semaphore = P::semaphore(0);
        let take = |round: u64| {
            let outcome = semaphore
                .acquire()
                .blocking_timeout(Duration::from_micros(round % 20));
            outcome.map(|permit| permit.unwrap().forget()).is_ok()
        };
        let taken: usize = thread::scope(|scope| {
            let takers = [(); 2].map(|()| scope.spawn(|| (0..300).filter(|&i| take(i)).count()));
            for _ in 0..300 {
                semaphore.add_permits(1);
                thread::yield_now();
            }
            takers.map(|taker| taker.join().unwrap()).iter().sum()
        });
        assert_eq!(taken + semaphore.available_permits(), 300);
    });
}

/// The processor time that this thread has used, where the system tells.
fn processor_time() -> Option<Duration> {
    let statistics = std::fs::read_to_string("/proc/thread-self/schedstat").ok()?;
    Some(Duration::from_nanos(
        statistics.split(' ').next()?.parse().ok()?,
    ))
}

/// A time slice lasts most of a millisecond at least. Other load does not add to processor time.
fn two_threads_on_one_core_do_not_burn_time_slices<P: AnyPolicy>() {
    const ROUNDS: u32 = 200;
    within_deadline(|| {
        let core = core_affinity::get_core_ids().and_then(|cores| cores.first().copied());
        let turns = [1, 0].map(P::semaphore);
        let play = |side: usize| {
            if let Some(core) = core {
                core_affinity::set_for_current(core);
            }
            for _ in 0..ROUNDS {
                turns[side].blocking_acquire().unwrap().forget();
                turns[1 - side].add_permits(1);
            }
            let used = processor_time().unwrap_or_default();
            assert!(used < ROUNDS * Duration::from_micros(500), "{used:?}");
        };
        thread::scope(|scope| {
            scope.spawn(|| play(0));
            scope.spawn(|| play(1));
        });
        assert_eq!(turns.each_ref().map(|t| t.available_permits()), [1, 0]);
    });
}

#[test]
fn a_spin_lock_excludes() {
    let total = within_deadline(|| {
        let lock = SpinLock::new(0);
        let add = || {
            for round in 0..2000 {
                let mut guard = lock.lock();
                let seen = *guard;
                if round % 100 == 0 {
                    thread::yield_now();
                }
                *guard = seen + 1;
            }
        };
        thread::scope(|scope| (0..4).for_each(|_| drop(scope.spawn(add))));
        lock.into_inner()
    });
    assert_eq!(total, 8000);
}

#[test]
fn a_spin_lock_can_be_tried_and_printed_while_held() {
    let mut lock = SpinLock::<u8>::default();
    *lock.get_mut() = 3;
    let guard = lock.try_lock().unwrap();
    assert!(lock.try_lock().is_err());
    assert_eq!(format!("{lock:?} {guard}"), "SpinLock { data: <locked> } 3");
    drop(guard);
    assert_eq!(format!("{lock:?}"), "SpinLock { data: 3 }");
}

#[test]
fn a_panic_does_not_poison_a_spin_lock() {
    let lock: &SpinLock<[u8]> = &SpinLock::from([1, 2]);
    panic_message(|| lock.lock()[2]);
    assert_eq!(*lock.try_lock().unwrap(), [1, 2]);
}
