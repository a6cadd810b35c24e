//! `Barrier`.

use std::collections::BTreeMap;
use std::pin::pin;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::common::{Task, allocations, everywhere, now, panic_message, waker_fn, yields};
use futures::FutureExt;
use static_assertions::{assert_impl_all, assert_not_impl_any};
use wakeline::futures::BarrierWait;
use wakeline::{Barrier, BarrierWaitResult, Wait};

assert_impl_all!(Barrier: Send, Sync);
assert_impl_all!(BarrierWait<'static>: Send, Sync);
assert_not_impl_any!(BarrierWait<'static>: Unpin);

/// The generation, and whether the party led it.
fn part(result: BarrierWaitResult) -> (u64, bool) {
    (result.generation(), result.is_leader())
}

#[test]
fn each_round_opens_when_full_and_has_one_leader() {
    for parties in [2, 3, 65, 200] {
        let barrier = Barrier::new(parties);
        for round in 0..3 {
            let mut waiters: Vec<_> = (1..parties).map(|_| Task::queued(barrier.wait())).collect();
            assert!(!waiters.iter().any(Task::is_woken));
            assert_eq!(part(now(barrier.wait())), (round, true));
            for waiter in &mut waiters {
                assert_eq!(waiter.wakes(), 1);
                assert_eq!(part(waiter.ready()), (round, false));
            }
        }
    }
}

#[test]
fn at_a_barrier_of_zero_or_one_everyone_leads_a_round() {
    for barrier in [Barrier::new(0), Barrier::new(1)] {
        assert_eq!(part(now(barrier.wait())), (0, true));
        assert_eq!(part(now(barrier.wait())), (1, true));
    }
}

#[test]
fn the_largest_barrier_just_waits() {
    let barrier = Barrier::new(usize::MAX);
    let _waiters = [(); 2].map(|()| Task::queued(barrier.wait()));
    let expected = format!("Barrier {{ parties: {}, waiting: 2 }}", usize::MAX);
    assert_eq!(format!("{barrier:?}"), expected);
}

#[test]
fn a_fast_party_joins_the_next_round_and_a_slow_one_keeps_its_own() {
    let barrier = Barrier::new(2);
    let mut slow = Task::queued(barrier.wait());
    now(barrier.wait());
    let mut fast = Task::queued(barrier.wait());
    assert_eq!(part(now(barrier.wait())), (1, true));
    assert_eq!(part(fast.woken_and_ready()), (1, false));
    assert_eq!(part(slow.woken_and_ready()), (0, false));
}

#[test]
fn parties_that_arrive_during_the_waking_are_left_for_the_next_round() {
    static BARRIER: Barrier = Barrier::new(101);
    let again = Arc::new(std::sync::Mutex::new(Vec::new()));
    let waker = waker_fn({
        let again = again.clone();
        move || again.lock().unwrap().push(Task::queued(BARRIER.wait()))
    });
    let _first = [(); 100].map(|()| Task::queued_with(BARRIER.wait(), &waker));
    now(BARRIER.wait());
    let again = again.lock().unwrap();
    assert_eq!(again.len(), 100);
    assert!(!again.iter().any(Task::is_woken));
    assert_eq!(part(now(BARRIER.wait())), (1, true));
}

#[test]
fn a_wait_dropped_before_its_round_opens_does_not_count() {
    let barrier = Barrier::new(2);
    for _ in 0..100 {
        drop(barrier.wait());
        drop(Task::queued(barrier.wait()));
    }
    let mut waiter = Task::queued(barrier.wait());
    assert_eq!(part(now(barrier.wait())), (0, true));
    waiter.woken_and_ready();
}

#[test]
fn a_wait_dropped_after_its_round_opened_leaves_the_next_alone() {
    let barrier = Barrier::new(2);
    let woken = Task::queued(barrier.wait());
    now(barrier.wait());
    let mut next = Task::queued(barrier.wait());
    drop(woken);
    assert!(!next.is_woken());
    assert_eq!(part(now(barrier.wait())), (1, true));
    next.woken_and_ready();
}

#[test]
fn giving_up_says_whether_the_party_counted() {
    let barrier = Barrier::new(2);
    assert!(Task::new(barrier.wait()).cancel().is_err());
    let mut withdrawn = Task::queued(barrier.wait());
    assert!(withdrawn.cancel().is_err());
    let mut waiter = Task::queued(barrier.wait());
    assert_eq!(Task::new(barrier.wait()).cancel().map(part), Ok((0, true)));
    assert_eq!(waiter.cancel().map(part), Ok((0, false)));
    assert!(!withdrawn.is_woken());
}

#[test]
fn a_leader_that_met_a_panicking_waker_still_leads_that_round() {
    let barrier = Barrier::new(2);
    let mut faulty = Task::queued_with(barrier.wait(), &waker_fn(|| panic!("waker")));
    let mut leader = Task::new(barrier.wait());
    assert_eq!(panic_message(|| leader.poll()), "waker");
    assert_eq!(part(leader.ready()), (0, true));
    assert_eq!(part(faulty.ready()), (0, false));
}

#[test]
fn a_round_does_not_allocate() {
    let allocated = allocations(|| {
        let barrier = Barrier::new(2);
        let mut waiter = pin!(barrier.wait());
        assert!(waiter.as_mut().now_or_never().is_none());
        assert!(barrier.wait().now_or_never().is_some());
        assert!(waiter.now_or_never().is_some());
    });
    assert_eq!(allocated, 0);
}

#[cfg(feature = "tokio")]
#[test]
fn with_the_budget_spent_a_party_arrives_but_opens_no_round() {
    let barrier = Barrier::new(2);
    let [mut first, last] =
        crate::common::with_budget_spent(|| [(); 2].map(|()| Task::queued(barrier.wait())));
    drop(last);
    first.assert_pending();
    assert_eq!(part(now(barrier.wait())), (0, true));
    first.woken_and_ready();
}

#[cfg(feature = "tokio")]
#[test]
fn with_the_budget_spent_a_party_counts_once_from_its_first_poll() {
    let barrier = Barrier::new(2);
    let mut first = crate::common::with_budget_spent(|| {
        let mut first = Task::queued(barrier.wait());
        first.assert_pending();
        first
    });
    assert_eq!(part(now(barrier.wait())), (0, true));
    assert_eq!(part(first.woken_and_ready()), (0, false));
}

#[cfg(feature = "tokio")]
#[test]
fn with_the_budget_spent_the_last_party_keeps_its_place_in_the_round() {
    for opener in ["first", "last", "newcomer", "newcomer without budget"] {
        let barrier = Barrier::new(2);
        let without_budget = || crate::common::with_budget_spent(|| Task::queued(barrier.wait()));
        let mut round = [Task::queued(barrier.wait()), without_budget()];
        let newcomer = match opener {
            "newcomer" => Some(Task::queued(barrier.wait())),
            "newcomer without budget" => Some(without_budget()),
            _ => None,
        };
        if opener == "last" {
            round.reverse();
        }
        let mut parts = [part(round[0].ready()), part(round[1].woken_and_ready())];
        parts.sort();
        assert_eq!(parts, [(0, false), (0, true)], "{opener}");
        let mut next = newcomer.unwrap_or_else(|| Task::queued(barrier.wait()));
        assert_eq!(part(now(barrier.wait())), (1, true));
        assert_eq!(part(next.woken_and_ready()), (1, false));
    }
}

#[test]
fn tokio_smol_and_threads_keep_in_step() {
    const PARTIES: usize = 6;
    const ROUNDS: usize = 500;
    let shared = Arc::new((Barrier::new(PARTIES), AtomicUsize::new(0)));
    let led = everywhere(PARTIES, |_, executor| {
        let shared = shared.clone();
        async move {
            let (barrier, arrivals) = &*shared;
            let mut led = 0;
            for round in 0..ROUNDS {
                arrivals.fetch_add(1, Relaxed);
                let result = executor.wait(barrier.wait()).await;
                assert_eq!(result.generation(), round as u64);
                assert_eq!(arrivals.load(Relaxed) / PARTIES, round + 1);
                led += usize::from(result.is_leader());
            }
            led
        }
    });
    assert_eq!(led.iter().sum::<usize>(), ROUNDS);
}

#[test]
fn with_waits_given_up_at_random_no_round_is_short_or_has_two_leaders() {
    const SIZE: usize = 3;
    const ROUNDS: usize = 3_000;
    let shared = Arc::new((Barrier::new(SIZE), AtomicUsize::new(0)));
    let outcomes = everywhere(5, |party, _| {
        let (shared, mut random) = (shared.clone(), fastrand::Rng::with_seed(party as u64));
        async move {
            let (barrier, rounds) = &*shared;
            let (mut parts, mut expired) = (Vec::new(), 0);
            while rounds.load(Relaxed) < ROUNDS {
                match barrier.wait().until(yields(random.usize(..4))).await {
                    Ok(result) => {
                        rounds.fetch_add(usize::from(result.is_leader()), Relaxed);
                        parts.push(part(result));
                    }
                    Err(_) => expired += 1,
                }
            }
            (parts, expired)
        }
    });
    let mut rounds = BTreeMap::<u64, (usize, usize)>::new();
    for &(generation, is_leader) in outcomes.iter().flat_map(|(parts, _)| parts) {
        let (parties, leaders) = rounds.entry(generation).or_default();
        *parties += 1;
        *leaders += usize::from(is_leader);
    }
    assert!(rounds.keys().copied().eq(0..shared.1.load(Relaxed) as u64));
    assert!(rounds.values().all(|&round| round == (SIZE, 1)));
    assert!(outcomes.iter().any(|&(_, expired)| expired > 0));
}

/// The barrier deals its arrivals round eight lanes, which withdrawals leave uneven.
#[test]
fn every_party_of_a_large_round_is_woken_once_whoever_withdrew() {
    let withdrawals: [fn(usize) -> bool; 4] =
        [|_| false, |n| n % 8 == 0, |n| n % 8 != 3, |n| n < 5];
    for parties in [8, 9, 10, 17, 64, 66, 200] {
        let barrier = Barrier::new(parties);
        for (generation, withdraws) in (0..).zip(withdrawals) {
            let arrive = |_| Task::queued(barrier.wait());
            let (mut gone, mut waiting) = (Vec::new(), Vec::new());
            for (n, mut party) in Vec::from_iter((1..parties).map(arrive))
                .into_iter()
                .enumerate()
            {
                if withdraws(n) {
                    assert!(party.cancel().is_err());
                    gone.push(party);
                } else {
                    waiting.push(party);
                }
            }
            waiting.extend((0..gone.len()).map(arrive));
            assert!(!waiting.iter().any(Task::is_woken));

            assert_eq!(part(now(barrier.wait())), (generation, true));
            assert!(!gone.iter().any(Task::is_woken));
            for mut party in waiting {
                assert_eq!(party.wakes(), 1);
                assert_eq!(part(party.ready()), (generation, false));
            }
        }
    }
}
