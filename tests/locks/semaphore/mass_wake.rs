//! Waking more waiters than fit in the queue's batch of 64, so that the rest wait in its overflow
//! ring while the first wakers run.

use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, Mutex};

use wakeline::futures::AcquireOwned;
use wakeline::policy::{Barging, GenericSemaphore};

use crate::common::{AnyPolicy, Task, panic_message, waker_fn};

const MANY: usize = 200;

type Waiters<P> = Vec<Task<AcquireOwned<P>>>;

crate::on_both_policies!(
    any_number_are_woken_once_and_in_order,
    a_waker_can_drop_those_not_yet_woken,
    a_waker_can_complete_those_not_yet_woken,
    a_waker_can_start_a_second_mass_wake,
    those_who_queue_during_the_wake_are_left_out,
    wakers_that_panic_in_every_batch_strand_nobody,
);

fn queue<P: AnyPolicy>(semaphore: &Arc<GenericSemaphore<P>>, count: usize) -> Waiters<P> {
    let waiter = |_| Task::queued(semaphore.clone().acquire_owned());
    (0..count).map(waiter).collect()
}

/// Releases `MANY` waiters at once, while a waker ahead of them all does `meddle`. Returns what
/// that leaves of them, and the semaphore.
fn release_with<P: AnyPolicy>(
    meddle: fn(&Arc<GenericSemaphore<P>>, &mut Waiters<P>),
) -> (Waiters<P>, Arc<GenericSemaphore<P>>) {
    let semaphore = Arc::new(P::semaphore(0));
    let waiters = Arc::new(Mutex::new(Vec::new()));
    let shared = (semaphore.clone(), waiters.clone());
    let waker = waker_fn(move || meddle(&shared.0, &mut shared.1.lock().unwrap()));
    let mut meddler = Task::queued_with(semaphore.acquire(), &waker);
    *waiters.lock().unwrap() = queue(&semaphore, MANY);
    semaphore.add_permits(MANY + 1);
    meddler.ready().unwrap().forget();
    let left = std::mem::take(&mut *waiters.lock().unwrap());
    (left, semaphore.clone())
}

fn any_number_are_woken_once_and_in_order<P: AnyPolicy>() {
    for count in [1, 2, 63, 64, 65, 127, 128, 129, 1000] {
        for closes in [false, true] {
            let (semaphore, order) = (P::semaphore(0), Arc::new(Mutex::new(Vec::new())));
            let waiters = Vec::from_iter((0..count).map(|index| {
                let order = order.clone();
                let waker = waker_fn(move || order.lock().unwrap().push(index));
                Task::queued_with(semaphore.acquire(), &waker)
            }));
            if closes {
                semaphore.close();
            } else {
                semaphore.add_permits(count);
            }
            assert_eq!(*order.lock().unwrap(), Vec::from_iter(0..count));
            assert_eq!(Arc::strong_count(&order), 1);
            for mut waiter in waiters {
                assert_eq!(waiter.ready().is_err(), closes);
            }
        }
    }
}

fn a_waker_can_drop_those_not_yet_woken<P: AnyPolicy>() {
    let (left, semaphore) = release_with::<P>(|_, waiters| {
        let mut index = 0..;
        waiters.retain(|_| index.next().unwrap() % 3 == 1);
    });
    assert!(left.iter().all(|waiter| waiter.wakes() == 1));
    drop(left);
    assert_eq!(semaphore.available_permits(), MANY);

    let (_, semaphore) = release_with::<P>(|_, waiters| waiters.clear());
    assert_eq!(semaphore.available_permits(), MANY);
}

fn a_waker_can_complete_those_not_yet_woken<P: AnyPolicy>() {
    let (left, semaphore) = release_with::<P>(|_, waiters| {
        for waiter in &mut waiters[100..] {
            waiter.change_waker();
            waiter.ready().unwrap().forget();
        }
    });
    for (index, waiter) in left.into_iter().enumerate() {
        assert_eq!(waiter.wakes(), usize::from(index < 100));
        assert_eq!(waiter.drop_and_count_wakers(), 0);
    }
    assert_eq!(semaphore.available_permits(), 100);
}

fn a_waker_can_start_a_second_mass_wake<P: AnyPolicy>() {
    let (left, _) = release_with::<P>(|semaphore, waiters| {
        // Too large to take the permits that are still in a barging semaphore.
        let large = || Task::queued(semaphore.clone().acquire_many_owned(1000));
        waiters.extend(std::iter::repeat_with(large).take(MANY));
        semaphore.add_permits(1000 * MANY);
    });
    assert_eq!(Vec::from_iter(left.iter().map(Task::wakes)), [1; 2 * MANY]);
}

fn those_who_queue_during_the_wake_are_left_out<P: AnyPolicy>() {
    let (left, _) = release_with::<P>(|semaphore, waiters| {
        let taken = semaphore.forget_permits(usize::MAX);
        waiters.extend(queue(semaphore, MANY));
        semaphore.add_permits(taken.min(1));
    });
    assert!(left[..MANY].iter().all(|waiter| waiter.wakes() == 1));
    assert!(!left[MANY + 1..].iter().any(Task::is_woken));
}

fn wakers_that_panic_in_every_batch_strand_nobody<P: AnyPolicy>() {
    let (semaphore, wakes) = (P::semaphore(0), Arc::new(AtomicUsize::new(0)));
    let counter = wakes.clone();
    let waker = waker_fn(move || {
        let index = counter.fetch_add(1, SeqCst);
        // Without `std` a second panic aborts.
        let every = if cfg!(feature = "std") { 50 } else { MANY };
        assert!(index % every != 2, "waker {index}");
    });
    let waiters = [(); MANY].map(|()| Task::queued_with(semaphore.acquire(), &waker));
    assert_eq!(panic_message(|| semaphore.add_permits(MANY)), "waker 2");
    assert_eq!(wakes.load(SeqCst), MANY);
    drop(waiters);
    assert_eq!(semaphore.available_permits(), MANY);
}

#[test]
fn a_waker_can_send_those_not_yet_woken_back_to_the_queue() {
    let (mut left, semaphore) = release_with::<Barging>(|semaphore, waiters| {
        waiters
            .drain(..100)
            .for_each(|mut waiter| waiter.ready().unwrap().forget());
        let rest = semaphore.forget_permits(usize::MAX);
        assert_eq!(rest, 101);
        waiters.iter_mut().for_each(Task::assert_pending);
        semaphore.add_permits(1);
    });
    assert_eq!(left.iter().map(Task::wakes).sum::<usize>(), 1);
    semaphore.add_permits(100);
    for waiter in &mut left {
        waiter.woken_and_ready().unwrap().forget();
    }
}
