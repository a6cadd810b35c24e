//! `Notify`.

use std::pin::pin;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::common::{Task, allocations, everywhere, now, waker_fn};
use futures::FutureExt;
use static_assertions::{assert_impl_all, assert_not_impl_any};
use wakeline::Notify;
use wakeline::futures::{Notified, OwnedNotified};

assert_impl_all!(Notify: Send, Sync, std::panic::UnwindSafe, std::panic::RefUnwindSafe);
assert_impl_all!(Notified<'static>: Send, Sync);
assert_impl_all!(OwnedNotified: Send, Sync);
assert_not_impl_any!(Notified<'static>: Unpin);
assert_not_impl_any!(OwnedNotified: Unpin);

fn waiters<const N: usize>(notify: &Notify) -> [Task<Notified<'_>>; N] {
    [(); N].map(|()| Task::queued(notify.notified()))
}

fn take_permit(notify: &Notify) -> bool {
    Task::new(notify.notified()).cancel().is_ok()
}

#[test]
fn at_most_one_permit_is_stored() {
    let notify = Notify::new();
    assert!(!take_permit(&notify));
    notify.notify_one();
    notify.notify_last();
    drop(notify.notified());
    now(notify.notified());
    assert!(!take_permit(&notify));
}

#[test]
fn notifications_go_to_the_oldest_or_the_newest_waiter() {
    let notify = Notify::new();
    let mut waiters = waiters::<4>(&notify);
    waiters[0].assert_pending();
    notify.notify_one();
    notify.notify_last();
    assert_eq!(waiters.each_ref().map(Task::wakes), [1, 0, 0, 1]);
    notify.notify_last();
    assert_eq!(waiters.each_ref().map(Task::wakes), [1, 0, 1, 1]);
    waiters[1].assert_pending();
    assert!(!take_permit(&notify));
}

#[test]
fn a_dropped_receiver_passes_the_notification_on_from_the_same_end() {
    let notify = Notify::new();
    let [a, mut b, c, mut d, e] = waiters(&notify);
    notify.notify_one();
    notify.notify_last();
    drop((a, e));
    b.woken_and_ready();
    d.woken_and_ready();
    assert!(!c.is_woken());
    notify.notify_one();
    drop(c);
    assert!(take_permit(&notify));
}

#[test]
fn a_wait_dropped_while_queued_or_after_a_broadcast_passes_nothing_on() {
    let notify = Notify::new();
    let [queued, woken] = waiters(&notify);
    drop(queued);
    assert!(!woken.is_woken());
    notify.notify_waiters();
    let [later] = waiters(&notify);
    drop(woken);
    assert!(!later.is_woken());
    drop(later);
    assert!(!take_permit(&notify));
    notify.notify_one();
    assert!(take_permit(&notify));
}

#[test]
fn a_broadcast_reaches_unpolled_waits_and_leaves_the_permit() {
    let notify = Arc::new(Notify::new());
    let (borrowed, owned) = (notify.notified(), notify.clone().notified_owned());
    notify.notify_one();
    notify.notify_waiters();
    now(borrowed);
    now(owned);
    assert!(take_permit(&notify));
    assert!(!take_permit(&notify));
}

#[test]
fn a_broadcast_leaves_out_those_who_arrive_during_it() {
    static NOTIFY: Notify = Notify::new();
    let again = Arc::new(std::sync::Mutex::new(Vec::new()));
    let waker = waker_fn({
        let again = again.clone();
        move || again.lock().unwrap().push(Task::queued(NOTIFY.notified()))
    });
    let _first = [(); 100].map(|()| Task::queued_with(NOTIFY.notified(), &waker));
    NOTIFY.notify_waiters();
    let mut again = again.lock().unwrap();
    assert_eq!(again.len(), 100);
    assert!(!again.iter().any(Task::is_woken));
    again.iter_mut().for_each(Task::assert_pending);
}

#[test]
fn enable_takes_a_place_and_keeps_the_waker_of_a_later_poll() {
    let notify = Notify::new();
    let mut enabled = Task::new(notify.notified());
    assert!(!enabled.future().enable());
    let [behind] = waiters(&notify);
    enabled.assert_pending();
    assert!(!enabled.future().enable());
    notify.notify_one();
    assert!(!behind.is_woken());
    enabled.woken_and_ready();
    assert!(enabled.future().enable());
}

#[test]
fn a_notification_that_enable_reported_is_used_up() {
    let notify = Notify::new();
    notify.notify_one();
    assert!(pin!(notify.notified()).enable());
    assert!(!take_permit(&notify));
}

#[test]
fn a_completed_wait_stays_ready_and_takes_no_further_permit() {
    let notify = Notify::new();
    let mut wait = Task::queued(notify.notified());
    notify.notify_one();
    wait.woken_and_ready();
    notify.notify_one();
    wait.ready();
    assert!(wait.future().enable() && wait.cancel().is_ok());
    Task::new(notify.notified()).ready();
}

#[test]
fn giving_up_keeps_a_notification_that_has_arrived() {
    let notify = Notify::new();
    let [mut early, mut late] = waiters(&notify);
    assert!(early.cancel().is_err());
    notify.notify_one();
    assert!(late.cancel().is_ok());
    drop((early, late));
    assert!(!take_permit(&notify));
}

#[test]
fn waiting_and_notifying_do_not_allocate() {
    let allocated = allocations(|| {
        let notify = Notify::new();
        let mut waiter = pin!(notify.notified());
        assert!(waiter.as_mut().now_or_never().is_none());
        notify.notify_waiters();
        assert!(waiter.now_or_never().is_some());
    });
    assert_eq!(allocated, 0);
}

#[cfg(feature = "tokio")]
#[test]
fn with_the_budget_spent_a_wait_takes_its_place_or_borrows_the_permit() {
    let notify = Notify::new();
    notify.notify_one();
    let [first, mut second] = crate::common::with_budget_spent(|| waiters(&notify));
    let [third] = waiters(&notify);
    drop(first);
    assert!(!third.is_woken());
    second.ready();
}

#[test]
fn random_programs_behave_as_on_tokios_notify() {
    for seed in 0..500 {
        let mut random = fastrand::Rng::with_seed(seed);
        let (ours, theirs) = (Notify::new(), tokio::sync::Notify::new());
        let mut waits = Vec::new();
        for step in 0..100 {
            let at = random.usize(..waits.len().max(1));
            match (random.u8(..16), waits.get_mut(at)) {
                (0 | 1, _) => (ours.notify_one(), theirs.notify_one()).0,
                (2, _) => (ours.notify_last(), theirs.notify_last()).0,
                (3, _) if random.bool() => (ours.notify_waiters(), theirs.notify_waiters()).0,
                (4..=7, _) | (_, None) => {
                    waits.push((Task::new(ours.notified()), Task::new(theirs.notified())));
                }
                (8 | 9, _) => drop(waits.swap_remove(at)),
                (10 | 11, Some((a, b))) => {
                    assert_eq!(a.future().enable(), b.future().enable(), "{seed}:{step}");
                }
                (_, Some((a, b))) => {
                    let poll = a.poll();
                    assert_eq!(poll, b.poll(), "{seed}:{step}");
                    if poll.is_ready() {
                        waits.swap_remove(at);
                    }
                }
            }
            for (a, b) in &waits {
                assert_eq!(a.wakes(), b.wakes(), "{seed}:{step}");
            }
        }
    }
}

#[test]
fn tokio_smol_and_threads_take_turns_and_then_get_a_broadcast() {
    const PARTIES: usize = 6;
    const LAPS: usize = 300;
    let turns = [(); PARTIES].map(|()| Notify::new());
    turns[0].notify_one();
    let shared = Arc::new((turns, Notify::new(), AtomicUsize::new(0)));
    everywhere(PARTIES, |party, executor| {
        let shared = shared.clone();
        async move {
            let (turns, end, passes) = &*shared;
            let ended = end.notified();
            for lap in 0..LAPS {
                executor.wait(turns[party].notified()).await;
                assert_eq!(passes.fetch_add(1, Relaxed), lap * PARTIES + party);
                turns[(party + 1) % PARTIES].notify_one();
            }
            if party == PARTIES - 1 {
                end.notify_waiters();
            }
            executor.wait(ended).await;
            assert_eq!(passes.load(Relaxed), LAPS * PARTIES);
        }
    });
}
