//! `Latch`, `CountdownLatch` and `WaitGroup`.

use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::common::{
    Task, allocations, everywhere, now, panic_message, waker_fn, waker_with_drop, within_deadline,
};
use static_assertions::assert_impl_all;
use wakeline::futures::{
    CountdownLatchWait, CountdownLatchWaitOwned, LatchWait, LatchWaitOwned, WaitGroupWait,
    WaitGroupWaitOwned,
};
use wakeline::{CountdownLatch, Latch, WaitGroup, WaitGroupToken};

assert_impl_all!(Latch: Send, Sync, UnwindSafe, RefUnwindSafe);
assert_impl_all!(CountdownLatch: Send, Sync, UnwindSafe, RefUnwindSafe);
assert_impl_all!(WaitGroup: Send, Sync, UnwindSafe, RefUnwindSafe);
assert_impl_all!(WaitGroupToken: Send, Sync, UnwindSafe);
assert_impl_all!(LatchWait<'static>: Send, Sync, Unpin);
assert_impl_all!(LatchWaitOwned: Send, Sync, Unpin);
assert_impl_all!(CountdownLatchWait<'static>: Send, Sync, Unpin);
assert_impl_all!(CountdownLatchWaitOwned: Send, Sync, Unpin);
assert_impl_all!(WaitGroupWait<'static>: Send, Sync, Unpin);
assert_impl_all!(WaitGroupWaitOwned: Send, Sync, Unpin);

#[test]
fn a_latch_lets_everyone_through_now_and_for_ever() {
    let latch = Arc::new(Latch::new());
    let mut borrowed = Task::queued(latch.wait());
    let mut owned = Task::queued(latch.clone().wait_owned());
    assert!(!latch.is_open());
    latch.open();
    latch.open();
    assert!(latch.is_open());
    assert_eq!((borrowed.wakes(), owned.wakes()), (1, 1));
    borrowed.ready();
    owned.ready();
    now(latch.wait());
    assert_eq!(Arc::strong_count(&latch), 1);
}

#[test]
fn opening_wakes_each_of_a_hundred_thousand_waiters_once() {
    within_deadline(|| {
        let latch = Latch::new();
        let mut waiters: Vec<_> = (0..100_000).map(|_| Task::queued(latch.wait())).collect();
        latch.open();
        assert!(waiters.iter().all(|waiter| waiter.wakes() == 1));
        waiters.iter_mut().rev().for_each(Task::ready);
    });
}

#[test]
fn gates_that_nobody_sleeps_at_do_not_allocate() {
    let group = WaitGroup::new();
    let allocated = allocations(|| {
        let (latch, countdown) = (Latch::new(), CountdownLatch::new(1));
        latch.open();
        countdown.count_down();
        drop(group.token());
        let all = async {
            latch.wait().await;
            countdown.wait().await;
            group.wait().await;
        };
        assert!(futures::FutureExt::now_or_never(all).is_some());
    });
    assert_eq!(allocated, 0);
}

#[test]
fn a_wait_dropped_at_any_stage_disturbs_nobody() {
    let latch = Latch::new();
    let [queued, woken, mut other] = [(); 3].map(|()| Task::queued(latch.wait()));
    drop(latch.wait());
    assert_eq!(queued.drop_and_count_wakers(), 0);
    assert!(!other.is_woken() && !latch.is_open());
    latch.open();
    assert_eq!(woken.drop_and_count_wakers(), 0);
    assert_eq!(other.wakes(), 1);
    other.ready();
}

#[test]
fn giving_up_succeeds_exactly_when_the_gate_is_open() {
    let latch = Latch::new();
    let [mut early, mut late] = [(); 2].map(|()| Task::queued(latch.wait()));
    assert!(Task::new(latch.wait()).cancel().is_err());
    assert!(early.cancel().is_err());
    latch.open();
    assert!(!early.is_woken());
    assert!(late.cancel().is_ok());
    assert!(Task::new(latch.wait()).cancel().is_ok());
}

#[cfg(feature = "std")]
#[test]
fn wakers_that_panic_strand_nobody_and_the_first_panic_is_raised() {
    let group = WaitGroup::new();
    for _ in 0..2 {
        let token = group.token();
        let mut before = Task::queued(group.wait());
        let mut first = Task::queued_with(group.wait(), &waker_fn(|| panic!("first")));
        let second = Task::queued_with(group.wait(), &waker_fn(|| panic!("second")));
        let mut after = Task::queued(group.wait());
        assert_eq!(panic_message(|| drop(token)), "first");
        before.woken_and_ready();
        after.woken_and_ready();
        first.ready();
        drop(second);
    }
}

#[cfg(feature = "std")]
#[test]
fn a_waker_that_panics_while_a_party_unwinds_does_not_abort() {
    let group = WaitGroup::new();
    let token = group.token();
    let _faulty = Task::queued_with(group.wait(), &waker_fn(|| panic!("waker")));
    let mut waiter = Task::queued(group.wait());
    let message = panic_message(move || {
        let _token = token;
        panic!("party");
    });
    assert_eq!(message, "party");
    waiter.woken_and_ready();
}

#[test]
fn one_waker_that_panics_strands_nobody() {
    let latch = Latch::new();
    let mut before = Task::queued(latch.wait());
    let _faulty = Task::queued_with(latch.wait(), &waker_fn(|| panic!("waker")));
    let mut after = Task::queued(latch.wait());
    assert_eq!(panic_message(|| latch.open()), "waker");
    before.woken_and_ready();
    after.woken_and_ready();
}

#[test]
fn a_waker_may_use_its_open_latch_and_open_another() {
    within_deadline(|| {
        static OUTER: Latch = Latch::new();
        static INNER: Latch = Latch::new();
        static ENDED: Latch = Latch::new();
        let mut inner = Task::queued(INNER.wait());
        let _faulty = Task::queued_with(OUTER.wait(), &waker_fn(|| panic!("earlier")));
        let chain = waker_fn(|| {
            OUTER.open();
            now(OUTER.wait());
            INNER.open();
            ENDED.open();
        });
        let _chained = Task::queued_with(OUTER.wait(), &chain);
        assert_eq!(panic_message(|| OUTER.open()), "earlier");
        assert!(ENDED.is_open());
        inner.woken_and_ready();
    });
}

#[test]
fn a_waker_may_drop_a_sleeping_wait_and_go_another_round() {
    within_deadline(|| {
        let group = WaitGroup::new();
        let token = group.token();
        let behind = Arc::new(std::sync::Mutex::new(None));
        let (own, taken) = (group.clone(), behind.clone());
        let meddler = waker_fn(move || {
            drop(taken.lock().unwrap().take());
            let token = own.token();
            let mut next_round = Task::queued(own.wait());
            drop(token);
            next_round.woken_and_ready();
        });
        let _first = Task::queued_with(group.wait(), &meddler);
        *behind.lock().unwrap() = Some(Task::queued(group.clone().wait_owned()));
        let mut last = Task::queued(group.wait());
        drop(token);
        assert!(behind.lock().unwrap().is_none());
        last.woken_and_ready();
    });
}

#[test]
fn a_dormant_wait_remembers_an_empty_group_over_many_rounds() {
    let group = WaitGroup::new();
    let token = group.token();
    let mut waiter = Task::queued(group.wait());
    drop(token);
    let rounds = if usize::BITS < 64 { 1 << 7 } else { 1 << 16 };
    (1..rounds).for_each(|_| drop(group.token()));
    let _next = group.token();
    waiter.woken_and_ready();
}

#[test]
fn the_destructor_of_a_replaced_waker_may_open_the_latch() {
    within_deadline(|| {
        static LATCH: Latch = Latch::new();
        let mut waiter = Task::queued_with(LATCH.wait(), &waker_with_drop(|| LATCH.open()));
        assert!(!LATCH.is_open());
        waiter.assert_pending();
        waiter.woken_and_ready();
    });
}

#[test]
fn a_countdown_opens_at_zero_and_stays_there() {
    let latch = Arc::new(CountdownLatch::new(3));
    let mut borrowed = Task::queued(latch.wait());
    let mut owned = Task::queued(latch.clone().wait_owned());
    for left in [2, 1] {
        latch.count_down();
        assert_eq!(latch.count(), left);
        assert!(!borrowed.is_woken() && !owned.is_woken());
    }
    latch.count_down();
    latch.count_down();
    assert_eq!(latch.count(), 0);
    borrowed.woken_and_ready();
    owned.woken_and_ready();
    now(latch.wait());
}

#[test]
fn a_countdown_starts_anywhere_from_zero_to_its_limit() {
    now(CountdownLatch::new(0).wait());
    let full = CountdownLatch::new(CountdownLatch::MAX_COUNT);
    let _waiter = Task::queued(full.wait());
    full.count_down();
    assert_eq!(full.count(), CountdownLatch::MAX_COUNT - 1);
    let message = panic_message(|| CountdownLatch::new(CountdownLatch::MAX_COUNT + 1));
    assert!(message.contains("MAX_COUNT"), "{message}");
}

#[test]
fn a_group_waits_for_tokens_and_their_clones_but_not_for_handles() {
    let group = WaitGroup::new();
    let handle = group.clone();
    now(group.wait());
    let token = handle.token();
    let mut borrowed = Task::queued(group.wait());
    let mut owned = Task::queued(handle.wait_owned());
    let latecomer = token.clone();
    assert_eq!(group.count(), 2);
    drop(token);
    assert!(!borrowed.is_woken() && !owned.is_woken());
    drop(latecomer);
    assert_eq!(group.count(), 0);
    borrowed.woken_and_ready();
    owned.woken_and_ready();
}

#[test]
fn a_group_that_fills_again_lets_out_only_those_who_waited_before() {
    let group = WaitGroup::new();
    let token = group.token();
    let [mut earlier, dropped] = [(); 2].map(|()| Task::queued(group.wait()));
    let mut unpolled = Task::new(group.wait());
    drop(token);
    let token = group.token();
    let mut later = Task::queued(group.wait());
    unpolled.assert_pending();
    earlier.woken_and_ready();
    drop(dropped);
    assert!(!later.is_woken());
    drop(token);
    later.woken_and_ready();
    unpolled.woken_and_ready();
}

#[test]
fn a_token_and_an_owned_wait_outlive_their_group() {
    let group = WaitGroup::new();
    let token = group.token();
    let mut waiter = Task::queued(group.wait_owned());
    drop(token);
    waiter.woken_and_ready();
}

#[cfg(feature = "tokio")]
#[test]
fn a_group_wait_begins_even_with_the_budget_spent() {
    let group = WaitGroup::new();
    let token = group.token();
    let mut waiter = crate::common::with_budget_spent(|| Task::queued(group.wait()));
    drop(token);
    let _next = group.token();
    waiter.ready();
}

#[test]
fn tokio_smol_and_threads_pass_the_same_gates() {
    const PARTIES: usize = 6;
    let stages = (0..200).map(|_| (Latch::new(), CountdownLatch::new(PARTIES)));
    let shared = Arc::new((stages.collect::<Vec<_>>(), AtomicUsize::new(0)));
    let group = WaitGroup::new();
    let totals = everywhere(PARTIES, |party, executor| {
        let (shared, group, token) = (shared.clone(), group.clone(), group.token());
        async move {
            let (stages, work) = &*shared;
            for (stage, (start, end)) in stages.iter().enumerate() {
                if stage % PARTIES == party {
                    start.open();
                }
                executor.wait(start.wait()).await;
                work.fetch_add(1, Relaxed);
                end.count_down();
                executor.wait(end.wait()).await;
                assert!(work.load(Relaxed) >= (stage + 1) * PARTIES);
            }
            work.fetch_add(1, Relaxed);
            drop(token);
            executor.wait(group.wait()).await;
            work.load(Relaxed)
        }
    });
    assert_eq!(totals, [201 * PARTIES; PARTIES]);
}
