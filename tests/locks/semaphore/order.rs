//! Who is woken, and who gets the permits.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

use wakeline::{FifoSemaphore, Semaphore, TryAcquireError};

use crate::common::{AnyPolicy, Task, everywhere, now};

crate::on_both_policies!(
    each_release_wakes_one_more_before_any_is_polled,
    one_release_wakes_all_that_it_suffices_for,
    a_large_request_sleeps_until_there_is_enough,
    a_request_for_nothing_never_waits,
    a_woken_waiter_that_is_dropped_passes_everything_on,
    cancel_gives_the_permits_if_they_can_be_had,
    zero_permits_work_as_a_signal,
    tasks_and_threads_never_exceed_the_permits,
);

fn each_release_wakes_one_more_before_any_is_polled<P: AnyPolicy>() {
    let semaphore = P::semaphore(2);
    let [one, two] = [(); 2].map(|()| semaphore.try_acquire().unwrap());
    let waiters = [(); 3].map(|()| Task::queued(semaphore.acquire()));
    drop(one);
    assert_eq!(waiters.each_ref().map(Task::wakes), [1, 0, 0]);
    drop(two);
    assert_eq!(waiters.each_ref().map(Task::wakes), [1, 1, 0]);
}

fn one_release_wakes_all_that_it_suffices_for<P: AnyPolicy>() {
    let semaphore = P::semaphore(0);
    let waiters = [2, 1, 3, 2].map(|n| Task::queued(semaphore.acquire_many(n)));
    semaphore.add_permits(7);
    assert_eq!(waiters.each_ref().map(Task::wakes), [1, 1, 1, 0]);
}

fn a_large_request_sleeps_until_there_is_enough<P: AnyPolicy>() {
    let semaphore = P::semaphore(1);
    let mut large = Task::queued(semaphore.acquire_many(4));
    for _ in 0..3 {
        assert!(!large.is_woken());
        semaphore.add_permits(1);
    }
    let permits = large.woken_and_ready().unwrap();
    assert_eq!(permits.num_permits(), 4);
    assert_eq!(semaphore.available_permits(), 0);
}

fn a_request_for_nothing_never_waits<P: AnyPolicy>() {
    let semaphore = P::semaphore(0);
    let waiter = Task::queued(semaphore.acquire());
    assert_eq!(now(semaphore.acquire_many(0)).unwrap().num_permits(), 0);
    assert!(semaphore.try_acquire_many(0).is_ok());
    semaphore.add_permits(0);
    assert!(!waiter.is_woken());
}

fn a_woken_waiter_that_is_dropped_passes_everything_on<P: AnyPolicy>() {
    let semaphore = P::semaphore(0);
    let [large, small @ ..] = [2, 1, 1, 1].map(|n| Task::queued(semaphore.acquire_many(n)));
    semaphore.add_permits(2);
    assert!(large.is_woken());
    drop(large);
    assert_eq!(small.each_ref().map(Task::wakes), [1, 1, 0]);
    drop(small);
    assert_eq!(semaphore.available_permits(), 2);
}

fn cancel_gives_the_permits_if_they_can_be_had<P: AnyPolicy>() {
    let semaphore = P::semaphore(1);
    let [mut first, mut second] = [(); 2].map(|()| Task::queued(semaphore.acquire_many(2)));
    assert!(first.cancel().is_err());
    semaphore.add_permits(1);
    assert_eq!(second.cancel().unwrap().unwrap().num_permits(), 2);
    assert_eq!(semaphore.available_permits(), 2);
}

fn zero_permits_work_as_a_signal<P: AnyPolicy>() {
    let batons = Arc::new([0; 3].map(P::semaphore));
    batons[0].add_permits(1);
    everywhere(3, |party, executor| {
        let batons = batons.clone();
        async move {
            for _ in 0..200 {
                let baton = executor.wait(batons[party].acquire()).await;
                baton.unwrap().forget();
                batons[(party + 1) % 3].add_permits(1);
            }
        }
    });
    assert_eq!(batons.each_ref().map(|b| b.available_permits()), [1, 0, 0]);
}

fn tasks_and_threads_never_exceed_the_permits<P: AnyPolicy>() {
    let (semaphore, out) = (Arc::new(P::semaphore(4)), Arc::new(AtomicUsize::new(0)));
    everywhere(9, |party, executor| {
        let (semaphore, out) = (semaphore.clone(), out.clone());
        async move {
            for round in 0..200 {
                let n = (party + round) % 4 + 1;
                let wait = semaphore.clone().acquire_many_owned(n);
                let _permits = executor.wait(wait).await.unwrap();
                assert!(out.fetch_add(n, SeqCst) + n <= 4);
                smol::future::yield_now().await;
                out.fetch_sub(n, SeqCst);
            }
        }
    });
    assert_eq!(semaphore.available_permits(), 4);
}

#[test]
fn a_small_request_is_not_held_up_behind_a_large_one() {
    let semaphore = Semaphore::new(0);
    let mut waiters = [5, 3, 1].map(|n| Task::queued(semaphore.acquire_many(n)));
    for (index, added) in [(2, 1), (1, 2), (0, 2)] {
        semaphore.add_permits(added);
        assert!(!waiters[..index].iter().any(Task::is_woken));
        drop(waiters[index].woken_and_ready());
    }
}

#[test]
fn a_running_task_barges_and_the_loser_keeps_its_place() {
    let semaphore = Semaphore::new(0);
    let [mut first, second] = [(); 2].map(|()| Task::queued(semaphore.acquire()));
    semaphore.add_permits(1);
    let permit = now(semaphore.acquire());
    first.assert_pending();
    drop(permit);
    assert_eq!((first.wakes(), second.wakes()), (1, 0));
}

#[test]
fn a_large_request_that_loses_the_race_wakes_those_that_the_rest_suffices_for() {
    let semaphore = Semaphore::new(0);
    let [mut large, small @ ..] = [3, 1, 1, 1].map(|n| Task::queued(semaphore.acquire_many(n)));
    semaphore.add_permits(3);
    let _barger = semaphore.try_acquire().unwrap();
    large.assert_pending();
    assert_eq!(small.each_ref().map(Task::wakes), [1, 1, 0]);
}

#[test]
fn a_dormant_waiter_owns_nothing() {
    let semaphore = Semaphore::new(0);
    let [_dormant, mut polled, mut asleep] = [(); 3].map(|()| Task::queued(semaphore.acquire()));
    semaphore.add_permits(1);
    drop(polled.ready());
    drop(asleep.woken_and_ready());
    assert!(now(semaphore.acquire()).is_ok());
}

#[test]
fn nothing_barges_past_a_large_request_on_a_fifo_semaphore() {
    let semaphore = FifoSemaphore::new(1);
    let [mut large, mut small] = [3, 1].map(|n| Task::queued(semaphore.acquire_many(n)));
    semaphore.add_permits(1);
    small.assert_pending();
    assert_eq!(
        semaphore.try_acquire().unwrap_err(),
        TryAcquireError::NoPermits
    );
    assert_eq!(semaphore.available_permits(), 0);
    assert_eq!(semaphore.forget_permits(2), 0);
    semaphore.add_permits(1);
    small.assert_pending();
    drop(large.woken_and_ready());
    assert!(small.woken_and_ready().is_ok());
}

#[test]
fn dropping_the_first_of_a_fifo_semaphore_serves_those_behind() {
    let semaphore = FifoSemaphore::new(1);
    let [large, mut small] = [2, 1].map(|n| Task::queued(semaphore.acquire_many(n)));
    drop(large);
    drop(small.woken_and_ready());
    assert_eq!(semaphore.available_permits(), 1);
}
