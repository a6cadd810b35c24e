//! Counting permits, and the values that hold them.

use std::sync::Arc;

use static_assertions::{assert_impl_all, assert_not_impl_any};
use wakeline::futures::{Acquire, AcquireOwned};
use wakeline::policy::Fifo;
use wakeline::{FifoSemaphore, OwnedSemaphorePermit, Semaphore, SemaphorePermit, TryAcquireError};

use crate::common::{AnyPolicy, now, panic_message};

assert_impl_all!((Semaphore, SemaphorePermit<'_>, OwnedSemaphorePermit): Send, Sync, Unpin);
assert_impl_all!((FifoSemaphore, SemaphorePermit<'_, Fifo>, OwnedSemaphorePermit<Fifo>): Send, Sync);
assert_impl_all!((Acquire<'_>, AcquireOwned, Acquire<'_, Fifo>, AcquireOwned<Fifo>): Send, Sync);
assert_not_impl_any!(Acquire<'_>: Unpin);
assert_not_impl_any!(AcquireOwned<Fifo>: Unpin);

crate::on_both_policies!(
    a_request_takes_all_or_nothing,
    forget_permits_takes_what_there_is,
    permits_split_merge_and_are_forgotten,
    owned_permits_split_merge_and_are_forgotten,
    permits_of_two_semaphores_do_not_merge,
);

fn a_request_takes_all_or_nothing<P: AnyPolicy>() {
    let semaphore = P::semaphore(3);
    let two = semaphore.try_acquire_many(2).unwrap();
    assert_eq!(
        semaphore.try_acquire_many(2).unwrap_err(),
        TryAcquireError::NoPermits
    );
    assert_eq!(semaphore.available_permits(), 1);
    drop(two);
    assert_eq!(semaphore.available_permits(), 3);
}

fn forget_permits_takes_what_there_is<P: AnyPolicy>() {
    let semaphore = P::semaphore(5);
    let permit = semaphore.try_acquire().unwrap();
    assert_eq!(
        [0, 1, 9, 1].map(|n| semaphore.forget_permits(n)),
        [0, 1, 3, 0]
    );
    drop(permit);
    assert_eq!(semaphore.available_permits(), 1);
}

fn permits_split_merge_and_are_forgotten<P: AnyPolicy>() {
    let semaphore = P::semaphore(6);
    let mut permits = now(semaphore.acquire_many(4)).unwrap();
    assert!(std::ptr::eq(permits.semaphore(), &semaphore));
    assert!(permits.split(5).is_none());
    permits.split(1).unwrap().forget();
    drop(permits.split(1));
    permits.merge(semaphore.try_acquire().unwrap());
    assert_eq!(
        (permits.num_permits(), semaphore.available_permits()),
        (3, 2)
    );
    drop(permits);
    assert_eq!(semaphore.available_permits(), 5);
}

fn owned_permits_split_merge_and_are_forgotten<P: AnyPolicy>() {
    let semaphore = Arc::new(P::semaphore(6));
    let mut permits = semaphore.clone().try_acquire_many_owned(3).unwrap();
    assert!(Arc::ptr_eq(permits.semaphore(), &semaphore));
    permits.merge(now(semaphore.clone().acquire_owned()).unwrap());
    permits.merge(semaphore.clone().try_acquire_owned().unwrap());
    assert!(permits.split(6).is_none());
    permits.split(1).unwrap().forget();
    assert_eq!(
        (permits.num_permits(), semaphore.available_permits()),
        (4, 1)
    );
    drop(permits);
    assert_eq!(semaphore.available_permits(), 5);
    assert_eq!(Arc::strong_count(&semaphore), 1);
}

fn permits_of_two_semaphores_do_not_merge<P: AnyPolicy>() {
    let (ours, theirs) = (P::semaphore(1), P::semaphore(1));
    let mut permit = ours.try_acquire().unwrap();
    let message = panic_message(|| permit.merge(theirs.try_acquire().unwrap()));
    assert!(message.contains("different semaphores"));
    assert_eq!((permit.num_permits(), theirs.available_permits()), (1, 1));
}

#[test]
fn debug_shows_the_counts() {
    let semaphore = FifoSemaphore::new(3);
    let permit = semaphore.try_acquire().unwrap();
    assert_eq!(
        format!("{semaphore:?} {permit:?}"),
        "FifoSemaphore { permits: 2, closed: false } SemaphorePermit { permits: 1 }"
    );
}
