//! The two mutexes. Under loom a waiter claims the lock at its first loss.

use std::sync::Arc;

use wakeline::policy::{Barging, Fifo, GenericMutex, Policy};
use wakeline::{Mutex, Wait};

use crate::support::{Checked, block_on, model, model_with, poll_once, spawn};

fn contend<P: Policy>(others: usize, preemptions: usize) {
    model_with(preemptions, move || {
        let mutex = Arc::new(GenericMutex::<Checked, P>::default());
        let threads = Vec::from_iter(
            std::iter::repeat_n(mutex.clone(), others)
                .map(|mutex| spawn(move || block_on(mutex.lock()).bump())),
        );
        block_on(mutex.lock()).bump();
        for thread in threads {
            thread.join().unwrap();
        }
        assert_eq!(mutex.try_lock().unwrap().get(), others + 1);
    });
}

#[test]
fn the_first_waiter_races_the_release() {
    contend::<Barging>(1, 5);
    contend::<Fifo>(1, 5);
}

#[test]
fn three_holders_exclude_and_see_each_other() {
    contend::<Barging>(2, 2);
    contend::<Fifo>(2, 2);
}

fn drop_during_a_release<P: Policy>() {
    model_with(2, || {
        let mutex = Arc::new(GenericMutex::<Checked, P>::default());
        let guard = mutex.clone().try_lock_owned().unwrap();
        let mut first = Box::pin(mutex.clone().lock_owned());
        assert!(poll_once(first.as_mut()).is_pending());
        let threads = [spawn(move || guard.bump()), spawn(move || drop(first))];
        block_on(mutex.lock()).bump();
        for thread in threads {
            thread.join().unwrap();
        }
        assert_eq!(mutex.try_lock().unwrap().get(), 2);
    });
}

#[test]
fn a_waiter_dropped_during_a_release_passes_its_turn_on() {
    drop_during_a_release::<Barging>();
    drop_during_a_release::<Fifo>();
}

fn cancel_during_a_release<P: Policy>() {
    model(|| {
        let mutex = Arc::new(GenericMutex::<Checked, P>::default());
        let guard = mutex.try_lock().unwrap();
        let mut first = Box::pin(mutex.clone().lock_owned());
        assert!(poll_once(first.as_mut()).is_pending());
        let quitter = spawn(move || first.as_mut().cancel().map(|g| g.bump()).is_ok());
        guard.bump();
        drop(guard);
        block_on(mutex.lock()).bump();
        let took = quitter.join().unwrap();
        assert_eq!(mutex.try_lock().unwrap().get(), 2 + usize::from(took));
    });
}

#[test]
fn a_waiter_cancelled_during_a_release_takes_its_turn_or_passes_it_on() {
    cancel_during_a_release::<Barging>();
    cancel_during_a_release::<Fifo>();
}

#[test]
fn a_claim_races_a_locker_that_comes_back() {
    model(|| {
        let mutex = Arc::new(Mutex::<Checked>::default());
        let guard = mutex.try_lock().unwrap();
        let wait = mutex.clone().lock_owned();
        let waiter = spawn(move || block_on(wait).bump());
        drop(guard);
        block_on(mutex.lock()).bump();
        block_on(mutex.lock()).bump();
        waiter.join().unwrap();
        assert_eq!(mutex.try_lock().unwrap().get(), 3);
    });
}

#[test]
fn two_lockers_get_past_the_claim_of_a_dormant_waiter() {
    model(|| {
        let mutex = Arc::new(Mutex::<Checked>::default());
        let mut dormant = Box::pin(mutex.lock());
        for _ in 0..2 {
            let _guard = mutex.try_lock().unwrap();
            assert!(poll_once(dormant.as_mut()).is_pending());
        }
        let wait = mutex.clone().lock_owned();
        let other = spawn(move || block_on(wait).bump());
        block_on(mutex.lock()).bump();
        other.join().unwrap();
        assert_eq!(block_on(dormant).get(), 2);
    });
}

#[test]
fn a_sleeper_that_is_woken_in_vain_as_it_is_polled_under_a_claim_keeps_a_waker() {
    model(|| {
        let mutex = Arc::new(Mutex::<Checked>::default());
        let mut dormant = Box::pin(mutex.lock());
        for _ in 0..2 {
            let _guard = mutex.try_lock().unwrap();
            assert!(poll_once(dormant.as_mut()).is_pending());
        }
        let guard = mutex.clone().try_lock_owned().unwrap();
        let mut sleeper = Box::pin(mutex.lock());
        assert!(poll_once(sleeper.as_mut()).is_pending());
        let shared = mutex.clone();
        let other = spawn(move || {
            drop(guard);
            drop(shared.try_lock());
        });
        block_on(sleeper).bump();
        other.join().unwrap();
        assert_eq!(block_on(dormant).get(), 1);
    });
}

/// The second waiter leaves by the short way, unless the first has gone by then.
fn second_drop_races_release<P: Policy>() {
    model(|| {
        let mutex = Arc::new(GenericMutex::<Checked, P>::default());
        let guard = mutex.clone().try_lock_owned().unwrap();
        let [first, second, third] = [(); 3].map(|()| {
            let mut wait = Box::pin(mutex.clone().lock_owned());
            assert!(poll_once(wait.as_mut()).is_pending());
            wait
        });
        let threads = [
            spawn(move || drop((guard, first))),
            spawn(move || drop(second)),
        ];
        block_on(third).bump();
        threads
            .into_iter()
            .for_each(|thread| thread.join().unwrap());
        assert_eq!(block_on(mutex.lock()).get(), 1);
    });
}

#[test]
fn a_waiter_dropped_from_the_middle_strands_nobody_behind_it() {
    second_drop_races_release::<Barging>();
    second_drop_races_release::<Fifo>();
}
