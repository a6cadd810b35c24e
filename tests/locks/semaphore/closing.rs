//! A closed semaphore.

use wakeline::{FifoSemaphore, Semaphore, TryAcquireError};

use crate::common::{AnyPolicy, Task, now};

crate::on_both_policies!(
    closing_fails_all_who_wait_now_or_later,
    added_permits_do_not_open_it_again,
    saved_up_permits_survive_the_close,
);

fn closing_fails_all_who_wait_now_or_later<P: AnyPolicy>() {
    let semaphore = P::semaphore(0);
    let [mut polled, mut cancelled, dropped] =
        [3, 2, 2].map(|n| Task::queued(semaphore.acquire_many(n)));
    semaphore.add_permits(1);
    assert!(!semaphore.is_closed());
    semaphore.close();
    semaphore.close();
    assert_eq!(dropped.wakes(), 1);
    drop(dropped);
    let error = polled.woken_and_ready().unwrap_err();
    assert_eq!(error.to_string(), "the semaphore is closed");
    assert!(cancelled.cancel().unwrap().is_err());
    assert!(now(semaphore.acquire()).is_err());
    assert!(now(semaphore.acquire_many(0)).is_err());
}

fn added_permits_do_not_open_it_again<P: AnyPolicy>() {
    let semaphore = P::semaphore(1);
    let permit = semaphore.try_acquire().unwrap();
    let _waiter = Task::queued(semaphore.acquire());
    semaphore.close();
    drop(permit);
    semaphore.add_permits(2);
    assert_eq!(semaphore.forget_permits(1), 1);
    assert!(semaphore.is_closed());
    assert_eq!(semaphore.available_permits(), 2);
    assert_eq!(
        semaphore.try_acquire().unwrap_err(),
        TryAcquireError::Closed
    );
}

fn saved_up_permits_survive_the_close<P: AnyPolicy>() {
    let semaphore = P::semaphore(2);
    let _large = Task::queued(semaphore.acquire_many(3));
    semaphore.close();
    assert_eq!(semaphore.available_permits(), 2);
}

#[test]
fn permits_handed_off_before_the_close_stay_valid() {
    let semaphore = FifoSemaphore::new(0);
    let [mut polled, dropped] = [(); 2].map(|()| Task::queued(semaphore.acquire()));
    semaphore.add_permits(2);
    semaphore.close();
    let _permit = polled.woken_and_ready().unwrap();
    drop(dropped);
    assert_eq!(semaphore.available_permits(), 1);
    assert!(semaphore.is_closed());
}

#[test]
fn a_waiter_that_was_only_woken_before_the_close_fails() {
    let semaphore = Semaphore::new(0);
    let mut waiter = Task::queued(semaphore.acquire());
    semaphore.add_permits(1);
    semaphore.close();
    assert!(waiter.woken_and_ready().is_err());
    assert_eq!(semaphore.available_permits(), 1);
}
