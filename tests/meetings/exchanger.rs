//! `Exchanger`.

use std::pin::pin;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::common::{
    Drops, Executor, Neither, OnDrop, SendOnly, SyncOnly, Task, allocations, everywhere, forget,
    now, panic_message, waker_fn, within_deadline, yields,
};
use futures::FutureExt;
use static_assertions::{assert_impl_all, assert_not_impl_any};
use wakeline::futures::Exchange;
use wakeline::{Exchanger, Expired, Wait};

assert_impl_all!(Exchanger<u8>: Send, Sync);
assert_impl_all!(Exchanger<SendOnly>: Send, Sync);
assert_not_impl_any!(Exchanger<SyncOnly>: Send, Sync);
assert_not_impl_any!(Exchanger<Neither>: Send, Sync);
assert_impl_all!(Exchange<'static, u8>: Send, Sync);
assert_impl_all!(Exchange<'static, SendOnly>: Send, Sync);
assert_not_impl_any!(Exchange<'static, SyncOnly>: Send, Sync);
assert_not_impl_any!(Exchange<'static, Neither>: Send, Sync);
assert_not_impl_any!(Exchange<'static, u8>: Unpin);

#[test]
fn parties_pair_off_in_order_and_a_third_starts_a_new_pair() {
    let exchanger = Exchanger::new();
    let mut first = Task::queued(exchanger.exchange(1));
    assert_eq!(now(exchanger.exchange(2)), 1);
    let mut third = Task::queued(exchanger.exchange(3));
    assert_eq!(first.woken_and_ready(), 2);
    assert!(!third.is_woken());
    assert_eq!(now(exchanger.exchange(4)), 3);
    assert_eq!(third.woken_and_ready(), 4);
}

#[test]
fn try_exchange_succeeds_only_with_a_partner_waiting() {
    let exchanger = Exchanger::new();
    let mut partner = Task::new(exchanger.exchange(1));
    assert_eq!(exchanger.try_exchange(2).unwrap_err().into_inner(), 2);
    partner.assert_pending();
    assert_eq!(exchanger.try_exchange(3), Ok(1));
    assert_eq!(exchanger.try_exchange(4).unwrap_err().into_inner(), 4);
    assert_eq!(partner.woken_and_ready(), 3);
}

#[test]
fn a_wait_dropped_at_any_stage_drops_the_one_value_that_it_holds() {
    let (exchanger, own, theirs) = (Exchanger::new(), Drops::default(), Drops::default());
    drop(exchanger.exchange(own.track(1)));
    drop(Task::queued(exchanger.exchange(own.track(2))));
    assert_eq!(own.count(), 2);
    let paired = Task::queued(exchanger.exchange(own.track(3)));
    let received = now(exchanger.exchange(theirs.track(4)));
    let mut next = Task::queued(exchanger.exchange(own.track(5)));
    drop(paired);
    assert_eq!((received.0, own.count(), theirs.count()), (3, 2, 1));
    next.assert_pending();
}

#[test]
fn giving_up_yields_the_own_value_or_the_partners() {
    let exchanger = Exchanger::new();
    let give_up = |task: &mut Task<Exchange<'_, u8>>| task.cancel().map_err(Expired::into_inner);
    assert_eq!(give_up(&mut Task::new(exchanger.exchange(1))), Err(1));
    assert_eq!(give_up(&mut Task::queued(exchanger.exchange(2))), Err(2));
    let mut waiting = Task::queued(exchanger.exchange(3));
    assert_eq!(give_up(&mut Task::new(exchanger.exchange(4))), Ok(3));
    assert_eq!(give_up(&mut waiting), Ok(4));
}

#[test]
fn a_panicking_waker_loses_neither_value() {
    let exchanger = Exchanger::new();
    let mut faulty = Task::queued_with(exchanger.exchange(1), &waker_fn(|| panic!("waker")));
    let mut partner = Task::new(exchanger.exchange(2));
    assert_eq!(panic_message(|| partner.poll()), "waker");
    let mut third = Task::queued(exchanger.exchange(3));
    assert_eq!((partner.cancel(), faulty.ready()), (Ok(1), 2));
    third.assert_pending();
}

#[test]
fn the_destructor_of_a_withdrawn_value_may_call_back_in() {
    static EXCHANGER: Exchanger<Option<OnDrop>> = Exchanger::new();
    static REFUSED: AtomicUsize = AtomicUsize::new(0);
    within_deadline(|| {
        let value = OnDrop::new(|| {
            REFUSED.fetch_add(usize::from(EXCHANGER.try_exchange(None).is_err()), Relaxed);
        });
        drop(Task::queued(EXCHANGER.exchange(Some(value))));
    });
    assert_eq!(REFUSED.load(Relaxed), 1);
}

#[test]
fn a_forgotten_wait_can_be_met_after_the_exchanger_has_moved() {
    let exchanger = Exchanger::new();
    forget(Task::queued(exchanger.exchange(String::from("left"))));
    let moved = Box::new(exchanger);
    assert_eq!(moved.try_exchange(String::new()).unwrap(), "left");
}

#[test]
fn an_exchange_does_not_allocate() {
    let allocated = allocations(|| {
        let exchanger = Exchanger::new();
        let mut waiter = pin!(exchanger.exchange(1));
        assert_eq!(waiter.as_mut().now_or_never(), None);
        assert_eq!(exchanger.exchange(2).now_or_never(), Some(1));
        assert_eq!(waiter.now_or_never(), Some(2));
    });
    assert_eq!(allocated, 0);
}

#[cfg(feature = "tokio")]
#[test]
fn with_the_budget_spent_a_party_waits_but_does_not_swap() {
    let exchanger = Exchanger::new();
    let [mut first, second] = crate::common::with_budget_spent(|| {
        [1, 2].map(|value| Task::queued(exchanger.exchange(value)))
    });
    drop(second);
    assert_eq!(exchanger.try_exchange(3), Ok(1));
    assert_eq!(first.ready(), 3);
}

#[cfg(feature = "tokio")]
#[test]
fn with_the_budget_spent_the_second_party_keeps_its_partner() {
    for swapper in ["first", "second", "third", "third without budget"] {
        let exchanger = Exchanger::new();
        let wait = |value| Task::queued(exchanger.exchange(value));
        let without_budget = |value| crate::common::with_budget_spent(|| wait(value));
        let mut pair = [(wait(1), 2), (without_budget(2), 1)];
        let third = match swapper {
            "third" => Some(wait(3)),
            "third without budget" => Some(without_budget(3)),
            _ => None,
        };
        if swapper == "second" {
            pair.reverse();
        }
        assert_eq!(pair[0].0.ready(), pair[0].1, "{swapper}");
        assert_eq!(pair[1].0.woken_and_ready(), pair[1].1, "{swapper}");
        assert_eq!(exchanger.try_exchange(4).ok(), third.is_some().then_some(3));
    }
}

#[cfg(feature = "tokio")]
#[test]
fn a_second_party_without_budget_waits_on_if_the_first_leaves() {
    let exchanger = Exchanger::new();
    let first = Task::queued(exchanger.exchange(1));
    let mut second = crate::common::with_budget_spent(|| Task::queued(exchanger.exchange(2)));
    drop(first);
    second.assert_pending();
    assert_eq!(exchanger.try_exchange(3), Ok(2));
    assert_eq!(second.woken_and_ready(), 3);
}

/// Gives `wait` up after a random time, by the clock or after a few turns of the executor.
async fn impatiently<W: Wait>(
    wait: W,
    executor: Executor,
    random: &mut fastrand::Rng,
) -> Result<W::Output, Expired<W::Unspent>> {
    match (executor, random.u64(..40)) {
        #[cfg(feature = "blocking")]
        (Executor::Thread, n) => wait.blocking_timeout(std::time::Duration::from_micros(n)),
        #[cfg(feature = "timer")]
        (_, n @ ..4) => wait.timeout(std::time::Duration::from_micros(n * 20)).await,
        (_, n) => wait.until(yields(n as usize % 5)).await,
    }
}

#[test]
fn five_parties_with_random_timeouts_end_with_the_values_they_began_with() {
    const EXCHANGES: usize = 100_000;
    let shared = Arc::new((Exchanger::new(), AtomicUsize::new(0)));
    let ends = everywhere(5, |party, executor| {
        let (shared, mut random) = (shared.clone(), fastrand::Rng::with_seed(party as u64));
        async move {
            let (exchanger, halves) = &*shared;
            let (mut held, mut expired) = (Box::new(party), 0);
            while halves.load(Relaxed) < 2 * EXCHANGES {
                let offered = *held;
                let outcome = impatiently(exchanger.exchange(held), executor, &mut random).await;
                let swapped = outcome.is_ok();
                held = outcome.unwrap_or_else(Expired::into_inner);
                assert_eq!(*held != offered, swapped);
                halves.fetch_add(usize::from(swapped), Relaxed);
                expired += usize::from(!swapped);
            }
            (*held, expired)
        }
    });
    let mut held: Vec<_> = ends.iter().map(|&(held, _)| held).collect();
    held.sort_unstable();
    assert_eq!(held, [0, 1, 2, 3, 4]);
    assert_eq!(shared.1.load(Relaxed) % 2, 0);
    assert!(ends.iter().any(|&(_, expired)| expired > 0));
}

#[test]
fn in_a_crowd_each_party_gets_the_value_of_the_one_that_got_its_own() {
    let exchanger = Arc::new(Exchanger::new());
    let partners = everywhere(60, |party, executor| {
        let exchanger = exchanger.clone();
        async move { executor.wait(exchanger.exchange(party)).await }
    });
    for (party, &partner) in partners.iter().enumerate() {
        assert_ne!(partner, party);
        assert_eq!(partners[partner], party);
    }
}
