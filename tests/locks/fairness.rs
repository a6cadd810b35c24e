//! The bound on barging, on every lock that lets a running task go first.

use std::cell::{Cell, RefCell};
use std::task::Poll;

use smol::future::yield_now;
use wakeline::{LightSwitch, Mutex, ReentrantMutex, Semaphore, Wait, lock_all};

use crate::common::{Task, now};

const BARGES: usize = 64;
const LOSSES: usize = 16;
const YIELD_LIMIT: usize = 8;

/// Runs each test on every lock, given a function that makes a wait which excludes all the others.
macro_rules! on_every_lock {
    ($($test:ident),* $(,)?) => {$(
        mod $test {
            use super::*;

            #[test]
            fn mutex() {
                let mutex = Mutex::new(());
                $test(|| mutex.lock());
            }

            #[test]
            fn semaphore() {
                let semaphore = Semaphore::new(1);
                $test(|| semaphore.acquire());
            }

            #[test]
            fn semaphore_with_a_permit_to_spare() {
                let semaphore = Semaphore::new(3);
                $test(|| semaphore.acquire_many(2));
            }

            #[test]
            fn semaphore_behind_a_request_that_never_fits() {
                let semaphore = Semaphore::new(1);
                let _large = Task::queued(semaphore.acquire_many(2));
                $test(|| semaphore.acquire());
            }

            #[test]
            fn reentrant_mutex() {
                let mutex = ReentrantMutex::new(());
                let mut owners = Vec::from_iter((0..50_000).map(|_| mutex.owner()));
                let owners = RefCell::new(owners.iter_mut());
                $test(|| owners.borrow_mut().next().unwrap().lock());
            }

            #[test]
            fn all_of_one_mutex() {
                let mutex = Mutex::new(());
                $test(|| lock_all([&mutex]));
            }

            #[test]
            fn light_switches() {
                let semaphore = Semaphore::new(1);
                $test(|| std::sync::Arc::new(LightSwitch::new(&semaphore)).enter_owned());
            }
        }
    )*};
}

on_every_lock!(
    a_woken_waiter_goes_first_after_sixteen_losses,
    a_waiter_that_is_not_polled_is_yielded_to_after_sixty_four_barges,
    the_older_of_two_woken_wins_although_the_newer_is_polled_first,
    a_slow_waiter_wins_against_newer_woken_ones,
    a_dormant_waiter_is_passed,
    a_fresh_wait_for_each_poll_is_not_refused_for_ever,
    a_slow_waiter_wins_against_fresh_waits,
    a_last_try_ignores_a_claim,
    a_claim_outlasts_those_who_ignore_it,
    a_claim_ends_with_its_waiter_although_others_wait,
    a_revoked_claim_holds_up_nobody_else,
    eight_equal_parties_share_one_thread,
);

/// Polls up to `polls` times, for as long as the task wakes itself.
fn persist<W: Wait>(task: &mut Task<W>, polls: usize) -> Option<W::Output> {
    (0..polls).find_map(|_| match task.poll() {
        Poll::Ready(output) => Some(output),
        Poll::Pending => {
            assert!(task.is_woken(), "a wait slept on a free lock");
            None
        }
    })
}

/// A waiter that has raised a claim by its losses, and has just been woken again.
fn claimant<W: Wait>(wait: impl Fn() -> W) -> Task<W> {
    let mut held = now(wait());
    let mut waiter = Task::queued(wait());
    for _ in 0..LOSSES {
        drop(held);
        assert!(waiter.is_woken());
        held = now(wait());
        waiter.assert_pending();
    }
    drop(held);
    waiter
}

fn a_woken_waiter_goes_first_after_sixteen_losses<W: Wait>(wait: impl Fn() -> W) {
    let mut waiter = claimant(&wait);
    let mut rival = Task::queued(wait());
    assert!(rival.is_woken());
    drop(waiter.woken_and_ready());
    drop(rival.ready());
}

fn a_waiter_that_is_not_polled_is_yielded_to_after_sixty_four_barges<W: Wait>(
    wait: impl Fn() -> W,
) {
    let held = now(wait());
    let mut waiter = Task::queued(wait());
    drop(held);
    let barges = (0..1000).take_while(|_| Task::new(wait()).poll().is_ready());
    // Taking `held` was barging too, if somebody waited already.
    assert!((BARGES - 1..=BARGES).contains(&barges.count()));
    drop(waiter.woken_and_ready());
}

/// Each round wakes a newer waiter too, and polls it up to `polls` times before the old one.
fn rounds_lost_to_newer_waiters<W: Wait>(wait: impl Fn() -> W, polls: usize) -> Option<usize> {
    let mut held = Some(now(wait()));
    let mut old = Task::queued(wait());
    (0..100).position(|_| {
        let mut newer = Task::queued(wait());
        held = None;
        drop(Task::new(wait()).cancel().ok().unwrap());
        assert!(old.is_woken() && newer.is_woken());
        held = persist(&mut newer, polls);
        old.poll().is_ready()
    })
}

fn the_older_of_two_woken_wins_although_the_newer_is_polled_first<W: Wait>(wait: impl Fn() -> W) {
    assert_eq!(rounds_lost_to_newer_waiters(wait, 1), Some(LOSSES));
}

fn a_slow_waiter_wins_against_newer_woken_ones<W: Wait>(wait: impl Fn() -> W) {
    let rounds = rounds_lost_to_newer_waiters(wait, YIELD_LIMIT << 3);
    assert_eq!(rounds, Some(LOSSES + 3));
}

fn a_dormant_waiter_is_passed<W: Wait>(wait: impl Fn() -> W) {
    let mut dormant = claimant(&wait);
    for _ in 0..1000 {
        assert!(persist(&mut Task::new(wait()), YIELD_LIMIT + 1).is_some());
    }
    drop(dormant.ready());
}

fn a_fresh_wait_for_each_poll_is_not_refused_for_ever<W: Wait>(wait: impl Fn() -> W) {
    let _dormant = claimant(&wait);
    let refusals = (0..1000).position(|_| Task::new(wait()).poll().is_ready());
    assert_eq!(refusals, Some(255));
}

fn a_slow_waiter_wins_against_fresh_waits<W: Wait>(wait: impl Fn() -> W) {
    let mut slow = claimant(&wait);
    let rounds = (0..20).position(|_| {
        let _held = (0..1000).find_map(|_| persist(&mut Task::new(wait()), 1));
        slow.poll().is_ready()
    });
    assert_eq!(rounds, Some(7));
}

fn a_last_try_ignores_a_claim<W: Wait>(wait: impl Fn() -> W) {
    let _dormant = claimant(&wait);
    assert!(Task::new(wait()).cancel().is_ok());
    assert!(Task::queued(wait()).cancel().is_ok());
}

fn a_claim_outlasts_those_who_ignore_it<W: Wait>(wait: impl Fn() -> W) {
    let _dormant = claimant(&wait);
    (0..1000).for_each(|_| assert!(Task::new(wait()).cancel().is_ok()));
    let refusals = (0..1000).position(|_| Task::new(wait()).poll().is_ready());
    assert_eq!(refusals, Some(255));
}

fn a_claim_ends_with_its_waiter_although_others_wait<W: Wait>(wait: impl Fn() -> W) {
    for is_served in [false, true] {
        let mut waiter = claimant(&wait);
        let held = Task::new(wait()).cancel();
        let mut behind = Task::queued(wait());
        behind.assert_pending();
        assert!(!behind.is_woken(), "it yields although the lock is held");
        drop(held);
        if is_served {
            drop(waiter.ready());
        }
        drop(waiter);
        drop(now(wait()));
    }
}

fn a_revoked_claim_holds_up_nobody_else<W: Wait>(wait: impl Fn() -> W) {
    let _dormant = claimant(&wait);
    assert!(persist(&mut Task::new(wait()), YIELD_LIMIT + 1).is_some());
    drop(now(wait()));
}

fn eight_equal_parties_share_one_thread<W: Wait>(wait: impl Fn() -> W) {
    const TOTAL: usize = 8000;
    for (yields_inside, yields_outside) in [(1, 0), (3, 0), (1, 1), (0, 1)] {
        let total = Cell::new(0);
        let party = async || {
            let mut own = 0;
            while total.get() < TOTAL {
                let held = wait().await;
                total.set(total.get() + 1);
                own += 1;
                for _ in 0..yields_inside {
                    yield_now().await;
                }
                drop(held);
                for _ in 0..yields_outside {
                    yield_now().await;
                }
            }
            own
        };
        let executor = smol::LocalExecutor::new();
        let parties = [(); 8].map(|()| executor.spawn(party()));
        while executor.try_tick() {}
        let shares = parties.map(now);
        assert!(shares.iter().all(|&own| own >= TOTAL / 8 / 4), "{shares:?}");
    }
}

#[test]
fn eight_equal_parties_share_several_permits() {
    for (permits, wanted) in [(2, 1), (3, 1), (7, 1), (4, 2), (5, 2)] {
        let semaphore = Semaphore::new(permits);
        eight_equal_parties_share_one_thread(|| semaphore.acquire_many(wanted));
    }
}

#[test]
fn small_requests_never_yield_to_a_large_one() {
    let semaphore = Semaphore::new(2);
    let mut large = claimant(|| semaphore.acquire_many(2));
    (0..1000).for_each(|_| drop(now(semaphore.acquire())));
    // The claim still stands against its equals.
    assert!(Task::queued(semaphore.acquire_many(2)).is_woken());
    for _ in 0..1000 {
        let _held = now(semaphore.acquire());
        large.assert_pending();
        drop(now(semaphore.acquire()));
        drop(now(semaphore.acquire_many(0)));
    }
    drop(large.woken_and_ready());
}

#[test]
fn a_small_waiter_neither_yields_to_a_large_claimant_nor_loses_its_own_bound() {
    let semaphore = Semaphore::new(2);
    let mut large = claimant(|| semaphore.acquire_many(2));
    let _kept = now(semaphore.acquire());
    large.assert_pending();
    let held = now(semaphore.acquire());
    let mut small = Task::queued(semaphore.acquire());
    drop(held);
    drop(small.woken_and_ready());
    a_woken_waiter_goes_first_after_sixteen_losses(|| semaphore.acquire());
}

#[test]
fn a_close_is_seen_at_once_in_spite_of_a_claim() {
    let semaphore = Semaphore::new(1);
    let _dormant = claimant(|| semaphore.acquire());
    semaphore.close();
    assert!(now(semaphore.acquire()).is_err());
}

#[test]
fn barges_are_forgotten_once_nobody_waits() {
    let semaphore = Semaphore::new(1);
    let barges = |most| (0..most).take_while(|_| Task::new(semaphore.acquire()).poll().is_ready());
    for is_served in [false, true] {
        let held = semaphore.try_acquire().unwrap();
        let [woken, mut asleep] = [(); 2].map(|()| Task::queued(semaphore.acquire()));
        drop(held);
        assert_eq!(barges(10).count(), 10);
        drop(woken);
        if is_served {
            drop(asleep.ready());
        }
        drop(asleep);

        let held = semaphore.try_acquire().unwrap();
        let _next = Task::queued(semaphore.acquire());
        drop(held);
        assert_eq!(barges(1000).count(), BARGES);
    }
}

#[test]
fn a_wait_that_has_slept_since_it_yielded_has_all_its_yields_again() {
    let semaphore = Semaphore::new(1);
    let _dormant = claimant(|| semaphore.acquire());
    let mut rival = Task::queued(semaphore.acquire());
    let held = semaphore.try_acquire().unwrap();
    rival.assert_pending();
    drop(held);
    let yields = (0..100).position(|_| rival.poll().is_ready());
    assert_eq!(yields, Some(YIELD_LIMIT));
}
