//! Counts and times at their limits. These also run in a release build, where arithmetic wraps.

use std::sync::Arc;

use crate::common::{AnyPolicy, Task, now, panic_message};
use wakeline::{Semaphore, TryAcquireError};

const MAX: usize = Semaphore::MAX_PERMITS;
const TOO_MANY: [usize; 4] = [MAX + 1, usize::MAX / 4 + 1, usize::MAX / 2 + 1, usize::MAX];

crate::on_both_policies!(
    a_semaphore_holds_up_to_the_limit,
    adding_past_the_limit_panics_and_adds_nothing,
    adding_past_the_limit_wakes_nobody,
    a_request_past_the_limit_does_not_hang,
    the_largest_requests_queue_and_are_served,
    merging_past_the_limit_panics_and_loses_nothing,
    a_permit_that_no_longer_fits_panics,
);

#[track_caller]
fn assert_names_the_limit<R>(run: impl FnOnce() -> R) {
    let message = panic_message(run);
    assert!(message.contains("MAX_PERMITS"), "{message}");
}

fn a_semaphore_holds_up_to_the_limit<P: AnyPolicy>() {
    for count in [0, 1, MAX] {
        let semaphore = P::semaphore(count);
        assert!(semaphore.try_acquire_many(count + 1).is_err());
        drop(now(semaphore.acquire_many(count)).unwrap());
        assert_eq!(semaphore.forget_permits(usize::MAX), count);
    }
    for count in TOO_MANY {
        assert_names_the_limit(|| P::semaphore(count));
    }
}

fn adding_past_the_limit_panics_and_adds_nothing<P: AnyPolicy>() {
    let semaphore = P::semaphore(1);
    for count in [MAX].into_iter().chain(TOO_MANY) {
        assert_names_the_limit(|| semaphore.add_permits(count));
        assert_eq!(semaphore.available_permits(), 1);
    }
    semaphore.add_permits(MAX - 1);
    assert_names_the_limit(|| semaphore.add_permits(1));
    assert_eq!(semaphore.available_permits(), MAX);
    assert!(!semaphore.is_closed());
}

fn adding_past_the_limit_wakes_nobody<P: AnyPolicy>() {
    let semaphore = P::semaphore(1);
    let waiter = Task::queued(semaphore.acquire_many(2));
    assert_names_the_limit(|| semaphore.add_permits(MAX + 1));
    assert!(!waiter.is_woken());
    drop(waiter);
    assert_eq!(semaphore.available_permits(), 1);
}

fn a_request_past_the_limit_does_not_hang<P: AnyPolicy>() {
    let semaphore = Arc::new(P::semaphore(MAX));
    for count in TOO_MANY {
        assert_names_the_limit(|| semaphore.acquire_many(count));
        assert_names_the_limit(|| semaphore.clone().acquire_many_owned(count));
        let error = semaphore.try_acquire_many(count).unwrap_err();
        assert_eq!(error, TryAcquireError::NoPermits);
    }
    assert_eq!(semaphore.available_permits(), MAX);
}

fn the_largest_requests_queue_and_are_served<P: AnyPolicy>() {
    let semaphore = P::semaphore(MAX - 1);
    let waiters = [(); 20].map(|()| Task::queued(semaphore.acquire_many(MAX)));
    semaphore.add_permits(1);
    for mut waiter in waiters {
        assert_eq!(waiter.woken_and_ready().unwrap().num_permits(), MAX);
    }
    assert_eq!(semaphore.available_permits(), MAX);
}

fn merging_past_the_limit_panics_and_loses_nothing<P: AnyPolicy>() {
    let semaphore = P::semaphore(MAX);
    let mut permits = semaphore.try_acquire_many(MAX - 1).unwrap();
    permits.merge(semaphore.try_acquire().unwrap());
    semaphore.add_permits(MAX);
    for count in [1, MAX] {
        assert_names_the_limit(|| permits.merge(semaphore.try_acquire_many(count).unwrap()));
        assert_eq!(permits.num_permits(), MAX);
        assert_eq!(semaphore.available_permits(), MAX);
    }
    permits.forget();
}

fn a_permit_that_no_longer_fits_panics<P: AnyPolicy>() {
    let semaphore = P::semaphore(1);
    let permit = semaphore.try_acquire().unwrap();
    semaphore.add_permits(MAX);
    assert_names_the_limit(|| drop(permit));
    assert_eq!(semaphore.available_permits(), MAX);
}

#[cfg(feature = "timer")]
#[test]
fn the_last_instant_is_a_valid_deadline() {
    use std::time::{Duration, Instant};
    use wakeline::Wait;

    let (mut last, mut step) = (Instant::now(), Duration::MAX);
    while !step.is_zero() {
        match last.checked_add(step) {
            Some(later) => last = later,
            None => step /= 2,
        }
    }
    let semaphore = Semaphore::new(0);
    let mut waiter = Task::queued(semaphore.acquire().deadline(last));
    semaphore.add_permits(1);
    assert!(waiter.woken_and_ready().is_ok());
}
