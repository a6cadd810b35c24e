//! A waiter that is woken and then neither polled nor dropped owns nothing.

use std::pin::pin;
use std::task::Poll;
use std::time::Duration;

use wakeline::futures::Lock;
use wakeline::{Mutex, MutexGuard};

use crate::common::{Task, now, within_deadline};

/// The most polls that a wait gives up to the most insistent claim.
const MOST_YIELDS: usize = 8 << 11;

/// Times that a waiter is woken but loses the race before it claims.
const LOSSES: usize = 16;

/// Polls for as long as the task wakes itself, and counts the yields.
#[track_caller]
fn yield_through<'a>(task: &mut Task<Lock<'a, ()>>) -> (MutexGuard<'a, ()>, usize) {
    for yields in 0..=MOST_YIELDS {
        match task.poll() {
            Poll::Ready(guard) => return (guard, yields),
            Poll::Pending => assert!(task.is_woken(), "a wait slept on a free lock"),
        }
    }
    panic!("a wait yielded without end");
}

/// A waiter that has lost the race `losses` times and has just been woken again, on a free lock.
fn starving(mutex: &Mutex<()>, losses: usize) -> Task<Lock<'_, ()>> {
    let mut guard = now(mutex.lock());
    let mut waiter = Task::queued(mutex.lock());
    for _ in 0..losses {
        drop(guard);
        guard = yield_through(&mut Task::new(mutex.lock())).0;
        waiter.assert_pending();
    }
    drop(guard);
    assert!(waiter.is_woken());
    waiter
}

#[test]
fn a_timer_branch_can_lock_while_select_holds_a_woken_lock_future() {
    within_deadline(|| {
        let mut builder = tokio::runtime::Builder::new_current_thread();
        builder.enable_time().build().unwrap().block_on(async {
            let mutex = Mutex::new(0);
            let holder = mutex.lock().await;
            let mut queued = pin!(mutex.lock());
            assert!(futures::poll!(&mut queued).is_pending());
            tokio::select! {
                _ = &mut queued => unreachable!("the lock is held"),
                () = tokio::time::sleep(Duration::from_millis(1)) => {
                    // The release goes to `queued`, which is not polled during this branch.
                    drop(holder);
                    *mutex.lock().await += 1;
                }
            }
            assert_eq!(*queued.await, 1);
        });
    });
}

#[test]
fn a_queued_wait_succeeds_when_polled() {
    let mutex = Mutex::new(());
    let guard = now(mutex.lock());
    let [mut dormant, mut behind] = [(); 2].map(|()| Task::queued(mutex.lock()));
    drop(guard);
    drop(behind.ready());
    drop(dormant.woken_and_ready());
}

#[test]
fn sleepers_wake_at_the_next_release() {
    let mutex = Mutex::new(());
    let guard = now(mutex.lock());
    let [_dormant, mut behind] = [(); 2].map(|()| Task::queued(mutex.lock()));
    drop(guard);
    drop(now(mutex.lock()));
    drop(behind.woken_and_ready());
}

#[test]
fn new_waits_get_past_a_dormant_waiter_however_long_it_starved() {
    for losses in [0, LOSSES - 1, LOSSES, LOSSES + 1, LOSSES + 16] {
        let mutex = Mutex::new(());
        let mut dormant = starving(&mutex, losses);
        let yields = (0..1000).map(|_| yield_through(&mut Task::new(mutex.lock())).1);
        let (first, later) = (yields.clone().next().unwrap(), yields.sum::<usize>());
        assert_eq!(first > 0, losses >= LOSSES);
        assert!(later <= 1000 / 64 * 8, "{later} yields");
        drop(dormant.ready());
    }
}

#[test]
fn a_queued_wait_gets_past_a_dormant_starving_waiter() {
    let mutex = Mutex::new(());
    let mut dormant = starving(&mutex, LOSSES);
    let guard = mutex.try_lock().unwrap();
    dormant.assert_pending();
    let mut behind = Task::queued(mutex.lock());
    drop(guard);
    assert!(dormant.is_woken());
    assert!(yield_through(&mut behind).1 > 0);
}

#[test]
fn a_last_try_ignores_a_claim() {
    let mutex = Mutex::new(());
    let _dormant = starving(&mutex, LOSSES);
    assert!(mutex.try_lock().is_ok());
    assert!(Task::queued(mutex.lock()).cancel().is_ok());
}

#[test]
fn a_claim_ends_with_its_waiter() {
    let mutex = Mutex::new(());
    drop(starving(&mutex, LOSSES));
    drop(now(mutex.lock()));
    drop(starving(&mutex, LOSSES).ready());
    drop(now(mutex.lock()));
}

#[test]
fn a_slow_waiter_is_given_ever_more_time() {
    let yields = |losses| {
        let mutex = Mutex::new(());
        let _slow = starving(&mutex, losses);
        yield_through(&mut Task::new(mutex.lock())).1
    };
    assert_eq!(
        [0, 1, 2, 16].map(|more| yields(LOSSES + more)),
        [8, 16, 32, MOST_YIELDS]
    );
}

#[cfg(feature = "blocking")]
#[test]
fn a_thread_gets_past_a_dormant_starving_waiter() {
    within_deadline(|| {
        let mutex = Mutex::new(());
        let mut dormant = starving(&mutex, LOSSES + 1);
        drop(mutex.blocking_lock());
        drop(dormant.ready());
    });
}

/// The manual's table of what becomes of a second `lock` that was waiting before the release.
#[test]
fn a_dormant_waiter_wakes_its_own_task_but_not_a_sleeper_with_another_waker() {
    use futures::stream::{FuturesUnordered, StreamExt};

    for has_own_waker in [false, true] {
        let mutex = Mutex::new(());
        let holder = now(mutex.lock());
        let mut task = Task::queued(async {
            let mut dormant = pin!(mutex.lock());
            assert!(futures::poll!(&mut dormant).is_pending());
            if has_own_waker {
                drop(FuturesUnordered::from_iter([mutex.lock()]).next().await);
            } else {
                drop(mutex.lock().await);
            }
        });
        drop(holder);
        assert!(task.is_woken());
        if has_own_waker {
            task.assert_pending();
            assert!(!task.is_woken());
            drop(mutex.try_lock().expect("the mutex is free"));
        }
        task.woken_and_ready();
    }
}
