//! Lowering the limit while permits are out.

use wakeline::{FifoSemaphore, Semaphore};

use crate::common::{AnyPolicy, Task, now, panic_message};

const MAX: usize = Semaphore::MAX_PERMITS;

crate::on_both_policies!(
    it_takes_what_is_free_and_the_rest_as_it_comes_back,
    nobody_is_woken_until_all_are_removed,
    permits_that_are_added_count_too,
    permits_meant_for_a_waiter_that_is_dropped_count_too,
    what_is_owed_outlasts_a_close,
    what_is_owed_has_a_limit,
);

fn it_takes_what_is_free_and_the_rest_as_it_comes_back<P: AnyPolicy>() {
    for n in 0..=5 {
        let semaphore = P::semaphore(5);
        let out = [(); 3].map(|()| semaphore.try_acquire().unwrap());
        semaphore.reduce_permits(n);
        for (free, permit) in (2_usize..).zip(out) {
            assert_eq!(semaphore.available_permits(), free.saturating_sub(n));
            assert_eq!(semaphore.try_acquire().is_ok(), free > n);
            drop(permit);
        }
        assert_eq!(semaphore.available_permits(), 5 - n);
    }
}

fn nobody_is_woken_until_all_are_removed<P: AnyPolicy>() {
    let semaphore = P::semaphore(4);
    let [one, three] = [1, 3].map(|n| semaphore.try_acquire_many(n).unwrap());
    let before = Task::queued(semaphore.acquire());
    semaphore.reduce_permits(3);
    let waiters = [before, Task::queued(semaphore.acquire())];
    drop(one);
    assert_eq!(waiters.each_ref().map(Task::wakes), [0, 0]);
    drop(three);
    assert_eq!(waiters.each_ref().map(Task::wakes), [1, 0]);
    drop(waiters);
    assert_eq!(semaphore.available_permits(), 1);
}

fn permits_that_are_added_count_too<P: AnyPolicy>() {
    let semaphore = P::semaphore(0);
    semaphore.reduce_permits(2);
    drop(Task::queued(semaphore.acquire()));
    assert!(now(semaphore.acquire_many(0)).is_ok());
    assert_eq!(semaphore.forget_permits(1), 0);
    semaphore.add_permits(3);
    assert_eq!(semaphore.available_permits(), 1);
}

fn permits_meant_for_a_waiter_that_is_dropped_count_too<P: AnyPolicy>() {
    let semaphore = P::semaphore(0);
    let [woken, behind] = [(); 2].map(|()| Task::queued(semaphore.acquire()));
    semaphore.add_permits(1);
    semaphore.reduce_permits(1);
    drop(woken);
    assert!(!behind.is_woken());
    semaphore.add_permits(1);
    assert!(behind.is_woken());
}

fn what_is_owed_outlasts_a_close<P: AnyPolicy>() {
    let semaphore = P::semaphore(3);
    let out = semaphore.try_acquire_many(3).unwrap();
    semaphore.reduce_permits(1);
    semaphore.close();
    semaphore.reduce_permits(1);
    drop(out);
    assert!(semaphore.is_closed());
    assert_eq!(semaphore.available_permits(), 1);
}

fn what_is_owed_has_a_limit<P: AnyPolicy>() {
    let semaphore = P::semaphore(MAX);
    let refuses = |n| panic_message(|| semaphore.reduce_permits(n)).contains("MAX_PERMITS");
    assert!(refuses(MAX + 1) && refuses(usize::MAX));
    semaphore.reduce_permits(MAX);
    semaphore.reduce_permits(MAX);
    assert!(refuses(1) && refuses(MAX));
    let mut waiter = Task::queued(semaphore.acquire_many(MAX));
    semaphore.add_permits(MAX);
    assert!(!waiter.is_woken());
    semaphore.add_permits(MAX);
    drop(waiter.woken_and_ready().unwrap());
    assert_eq!(semaphore.available_permits(), MAX);
}

#[test]
fn it_takes_the_permits_that_are_saved_up() {
    let semaphore = FifoSemaphore::new(2);
    let mut large = Task::queued(semaphore.acquire_many(3));
    semaphore.reduce_permits(2);
    semaphore.add_permits(2);
    large.assert_pending();
    semaphore.add_permits(1);
    assert!(large.woken_and_ready().is_ok());
}
