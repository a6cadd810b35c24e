//! Which arm is chosen, and what becomes of the others.

use std::future::{pending, poll_fn, ready};
use std::pin::pin;
use std::task::{Context, Poll, Waker};

use futures::future::FusedFuture;
use wakeline::channel::{self, RecvError, SendError};
use wakeline::select::{self, one_of};
use wakeline::{FifoMutex, FifoSemaphore, Mutex, Notify, Wait, mpsc, oneshot};

use super::unspent;
use crate::common::{Task, allocations, now, panic_message, waker_fn, with_budget_spent};

#[test]
fn of_several_ready_arms_only_one_takes_effect() {
    for _ in 0..100 {
        let (mutex, (tx, rx), (other, from_other)) =
            (Mutex::new(()), channel::bounded(2), mpsc::channel(1));
        tx.try_send(1).unwrap();
        let (locked, received, sent) = now(one_of((mutex.lock(), rx.recv(), other.send(2))));
        let effects = [
            mutex.try_lock().is_err(),
            rx.is_empty(),
            !from_other.is_empty(),
        ];
        assert_eq!([locked.is_ok(), received.is_ok(), sent.is_ok()], effects);
        assert_eq!(effects.iter().filter(|&&happened| happened).count(), 1);
        assert!(sent.is_ok() || unspent(sent) == 2);
    }
}

#[test]
fn ready_arms_are_chosen_equally_often_whatever_lies_between_them() {
    let mut counts = [0; 3];
    let idle = || select::stop(pending::<()>());
    let ready = |index: usize| select::stop(ready(index));
    for _ in 0..3000 {
        let (a, b, _, _, _, c, _) = now(one_of((
            ready(0),
            ready(1),
            idle(),
            idle(),
            idle(),
            ready(2),
            idle(),
        )));
        counts[a.or(b).or(c).unwrap()] += 1;
    }
    assert!(
        counts.iter().all(|count| (850..1150).contains(count)),
        "{counts:?}"
    );
}

#[test]
fn a_biased_select_chooses_the_first_that_is_ready_even_after_waiting() {
    for _ in 0..20 {
        let (a, b) = (channel::unbounded(), channel::unbounded());
        let mut choice = Task::queued(one_of((a.1.recv(), b.1.recv())).biased());
        assert_eq!([b.0.try_send('b'), a.0.try_send('a')], [Ok(()); 2]);
        assert_eq!(choice.woken_and_ready().0, Ok(Ok('a')));
        a.0.try_send('a').unwrap();
        assert_eq!(
            now(one_of((b.1.recv(), a.1.recv())).biased()).0,
            Ok(Ok('b'))
        );
    }
}

#[test]
fn a_stop_is_not_starved_by_an_arm_that_is_always_ready() {
    let mutex = Mutex::new(());
    let stops = (0..100).filter(|_| {
        now(one_of((mutex.lock(), select::stop(ready(())))))
            .1
            .is_ok()
    });
    assert!((20..80).contains(&stops.count()));
}

#[test]
fn a_stop_is_polled_once_in_each_poll() {
    let polls = std::cell::Cell::new(0);
    let stop = select::stop(poll_fn(|_| {
        polls.set(polls.get() + 1);
        Poll::<()>::Pending
    }));
    let mut choice = Task::new(one_of((stop,)));
    for expected in 1..=3 {
        choice.assert_pending();
        assert_eq!(polls.get(), expected);
    }
}

#[test]
fn a_closed_channel_makes_its_arm_ready() {
    for capacity in [0, 1] {
        let ((tx, rx), (_open, idle)) = (channel::bounded(capacity), channel::bounded::<u8>(0));
        while tx.try_send(0).is_ok() {}
        let mut sending = Task::queued(one_of((tx.send(1), idle.recv())));
        drop(rx);
        assert_eq!(sending.woken_and_ready().0, Ok(Err(SendError(1))));

        let (tx, rx) = channel::bounded::<u8>(capacity);
        let mut receiving = Task::queued(one_of((rx.recv(), idle.recv())));
        drop(tx);
        assert_eq!(receiving.woken_and_ready().0, Ok(Err(RecvError)));
    }
}

#[test]
fn a_loser_passes_on_what_it_had_been_given() {
    let (mutex, notify, (tx, rx)) = (FifoMutex::new(()), Notify::new(), channel::unbounded());
    let (reply, answer) = oneshot::channel();
    let guard = mutex.try_lock().unwrap();
    let (winner, lock) = (Notify::new(), mutex.lock());
    let mut choice = Task::queued(
        one_of((
            winner.notified(),
            lock,
            notify.notified(),
            rx.recv(),
            answer,
        ))
        .biased(),
    );
    let mut next = (
        Task::queued(mutex.lock()),
        Task::queued(notify.notified()),
        Task::queued(rx.recv()),
    );
    drop(guard);
    notify.notify_one();
    tx.try_send(1).unwrap();
    reply.send(2).unwrap();
    winner.notify_one();
    let (won, _, _, _, answer) = choice.woken_and_ready();
    assert_eq!((won, now(unspent(answer))), (Ok(()), Ok(2)));
    drop(next.0.woken_and_ready());
    next.1.woken_and_ready();
    assert_eq!(next.2.woken_and_ready(), Ok(1));
}

#[test]
fn giving_up_hands_every_offer_back() {
    let (full, meeting) = (channel::bounded(1), channel::bounded(0));
    full.0.try_send("old").unwrap();
    let arms = || {
        (
            full.0.send("a"),
            Some(meeting.0.send("b")),
            None::<select::Stop<std::future::Ready<()>>>,
        )
    };
    let by_cancel = Task::queued(one_of(arms())).cancel();
    let by_stop = now(one_of(arms()).until(ready(())));
    for ended in [by_cancel, by_stop, Task::new(one_of(arms())).cancel()] {
        let (a, b, off) = unspent(ended);
        assert_eq!((unspent(a), b.map(unspent), off), ("a", Some("b"), None));
    }
    assert_eq!((full.1.len(), meeting.1.try_recv().ok()), (1, None));
}

#[test]
fn a_last_try_stands_back_for_no_claim() {
    let mutex = Mutex::new(());
    let guard = mutex.try_lock().unwrap();
    let _dormant = Task::queued(mutex.lock());
    drop(guard);
    while Task::new(mutex.lock()).poll().is_ready() {}
    assert!(pin!(one_of((mutex.lock(),))).cancel().unwrap().0.is_ok());
}

#[test]
fn with_no_arm_it_completes_at_once() {
    let mutex = Mutex::new(());
    let mut choice = Task::new(one_of((false.then(|| mutex.lock()), ())));
    assert!(choice.ready().0.is_none() && choice.future().is_terminated());
    assert!(panic_message(|| choice.poll()).contains("after it had completed"));
}

#[cfg(feature = "std")]
#[test]
fn an_output_survives_the_panic_of_a_loser_s_successor() {
    let (a, b) = (channel::unbounded(), channel::unbounded());
    let mut choice = Task::queued(one_of((a.1.recv(), b.1.recv())).biased());
    let _next = Task::queued_with(b.1.recv(), &waker_fn(|| panic!("waker")));
    assert_eq!([a.0.try_send(1), b.0.try_send(2)], [Ok(()); 2]);
    assert_eq!((choice.ready().0, b.1.len()), (Ok(Ok(1)), 1));
}

#[cfg(feature = "std")]
#[test]
fn an_output_survives_the_panic_of_a_stop_s_destructor() {
    let (tx, rx) = channel::unbounded();
    let bomb = crate::common::OnDrop::new(|| panic!("destructor"));
    let stop = select::stop(poll_fn(move |_| {
        let _owned = &bomb;
        Poll::<()>::Pending
    }));
    let mut choice = Task::queued(one_of((rx.recv(), stop)));
    tx.try_send(1).unwrap();
    assert_eq!(choice.woken_and_ready().0, Ok(Ok(1)));
}

#[cfg(feature = "std")]
#[test]
fn an_output_survives_a_panic_that_comes_once_the_loser_has_ended() {
    fn check(loser: impl Wait) {
        let (tx, rx) = channel::unbounded();
        tx.try_send(1).unwrap();
        let (received, lost) = now(one_of((rx.recv(), loser)).biased());
        assert_eq!((received, lost.is_err()), (Ok(Ok(1)), true));
    }

    let (mutex, condvar) = (Mutex::new(()), wakeline::Condvar::new());
    let bomb = crate::common::OnDrop::new(|| panic!("destructor"));
    check(mutex.lock().until(async move { drop(bomb) }));

    // Its last act is to unlock.
    let guard = mutex.try_lock().unwrap();
    let _next = Task::queued_with(mutex.lock(), &waker_fn(|| panic!("waker")));
    check(condvar.wait(guard));
}

#[cfg(feature = "std")]
#[test]
fn an_output_survives_a_panic_whose_payload_panics() {
    let (a, b) = (channel::unbounded(), channel::unbounded());
    let mut choice = Task::queued(one_of((a.1.recv(), b.1.recv())).biased());
    let bomb = || crate::common::OnDrop::new(|| panic!("payload"));
    let waker = waker_fn(move || std::panic::panic_any(bomb()));
    let _next = Task::queued_with(b.1.recv(), &waker);
    assert_eq!([a.0.try_send(1), b.0.try_send(2)], [Ok(()); 2]);
    assert_eq!((choice.ready().0, b.1.len()), (Ok(Ok(1)), 1));
}

#[test]
fn an_arm_that_sent_and_then_unwound_is_still_the_only_one() {
    for _ in 0..50 {
        let (mutex, (tx, rx)) = (Mutex::new(()), channel::unbounded());
        let guard = mutex.try_lock().unwrap();
        let _receiver = Task::queued_with(rx.recv(), &waker_fn(|| panic!("waker")));
        let mut choice = Task::new(one_of((mutex.lock(), tx.send(1))));
        assert_eq!(panic_message(|| choice.poll()), "waker");
        drop(guard);
        let (locked, sent) = choice.ready();
        assert_eq!((locked.is_ok(), sent, rx.len()), (false, Ok(Ok(())), 1));
    }
}

#[test]
fn arms_keep_their_places_with_the_budget_spent() {
    let semaphore = FifoSemaphore::new(0);
    let mut first = Task::new(one_of((semaphore.acquire(),)));
    with_budget_spent(|| first.assert_pending());
    let later = Task::queued(semaphore.acquire());
    semaphore.add_permits(1);
    assert!(!later.is_woken() && first.woken_and_ready().0.is_ok());
}

#[test]
fn nothing_is_allocated() {
    let (mutex, (tx, rx), exchanger) = (
        Mutex::new(()),
        channel::bounded(0),
        wakeline::Exchanger::new(),
    );
    let _guard = mutex.try_lock().unwrap();
    let cx = &mut Context::from_waker(Waker::noop());
    let mut round = || {
        let mut choice = pin!(one_of((mutex.lock(), tx.send(1), exchanger.exchange(2))));
        assert!(choice.as_mut().poll(cx).is_pending());
        assert_eq!(rx.try_recv(), Ok(1));
        assert!(choice.poll(cx).is_ready());
    };
    // Tokio sets up its thread-local at the first look at the budget.
    round();
    assert_eq!(allocations(round), 0);
}

#[test]
fn an_arm_that_runs_a_future_is_not_passed_over_for_a_later_one() {
    fn check<W: Wait>(arm: impl Fn() -> W) {
        let mutex = Mutex::new(());
        let choice = || one_of((arm(), mutex.lock())).biased();
        assert!(now(choice()).0.is_ok());
        assert!(pin!(choice()).cancel().unwrap().0.is_ok());
    }

    let (notify, token) = (Notify::new(), wakeline::CancellationToken::new());
    check(|| notify.notified().until(ready(())));
    #[cfg(feature = "timer")]
    check(|| notify.notified().timeout(std::time::Duration::ZERO));
    check(|| token.run_until_cancelled(ready(())));
    let (cell, flights) = (
        wakeline::OnceCell::<()>::new(),
        wakeline::SingleFlight::new(),
    );
    check(|| cell.get_or_try_init(|| ready(Err(()))));
    check(|| flights.run(0, || ready(())));
}

#[test]
fn a_stop_is_polled_again_after_another_arm_has_unwound() {
    let (latch, has_panicked) = (wakeline::Latch::new(), std::cell::Cell::new(false));
    let panics_once = select::stop(poll_fn(|_| {
        assert!(has_panicked.replace(true), "stop");
        Poll::<()>::Pending
    }));
    let mut choice = Task::new(one_of((select::stop(latch.wait()), panics_once)).biased());
    assert_eq!(panic_message(|| choice.poll()), "stop");
    latch.open();
    assert_eq!(choice.ready().0, Ok(()));
}

#[test]
fn it_is_terminated_if_a_panic_has_terminated_an_arm() {
    let (tx, notify) = (wakeline::broadcast::LosslessSender::new(1), Notify::new());
    let mut rx = tx.subscribe();
    let _receiver = Task::queued_with(rx.recv(), &waker_fn(|| panic!("waker")));
    let mut choice = Task::new(one_of((notify.notified(), Some(tx.send(1)))));
    assert_eq!(panic_message(|| choice.poll()), "waker");
    assert!(choice.future().is_terminated() && tx.len() == 1);
}

#[cfg(feature = "std")]
#[test]
fn offers_survive_a_panic_as_a_lock_is_given_up() {
    let (mutex, (tx, _rx)) = (Mutex::new(()), channel::bounded(0));
    let _guard = mutex.try_lock().unwrap();
    let bomb = crate::common::OnDrop::new(|| panic!("destructor"));
    let lock = mutex.lock().until(async move {
        let _bomb = bomb;
        pending::<()>().await
    });
    let (sent, locked) = unspent(pin!(one_of((tx.send(1), lock)).biased()).cancel());
    assert_eq!((unspent(sent), locked.is_err()), (1, true));
}

/// After so many calls have barged past a channel's waiter, only a last try goes past it.
#[cfg(feature = "std")]
const BARGES: usize = 256;

#[cfg(feature = "std")]
#[test]
fn offers_survive_a_panic_in_the_last_try_to_send() {
    let ((offers, _nobody), (tx, rx)) = (channel::bounded(0), channel::bounded(1));
    tx.try_send(0).unwrap();
    let _dormant = Task::queued(tx.send(0));
    rx.try_recv().unwrap();
    for _ in 0..BARGES {
        assert_eq!((now(tx.send(0)), rx.try_recv()), (Ok(()), Ok(0)));
    }
    let _receiver = Task::queued_with(rx.recv(), &waker_fn(|| panic!("waker")));
    let (offered, sent) = (pin!(one_of((offers.send(1), tx.send(2)))).cancel()).unwrap();
    assert_eq!((unspent(offered), sent), (1, Ok(Ok(()))));
    assert_eq!(rx.try_recv(), Ok(2));
}

#[cfg(feature = "std")]
#[test]
fn offers_survive_a_panic_in_the_last_try_to_receive() {
    let ((offers, _nobody), (tx, rx)) = (channel::bounded(0), channel::bounded(1));
    let _dormant = Task::queued(rx.recv());
    for _ in 0..BARGES {
        assert_eq!((tx.try_send(0), now(rx.recv())), (Ok(()), Ok(0)));
    }
    tx.try_send(2).unwrap();
    let _sender = Task::queued_with(tx.send(3), &waker_fn(|| panic!("waker")));
    let (offered, received) = (pin!(one_of((offers.send(1), rx.recv()))).cancel()).unwrap();
    assert_eq!((unspent(offered), received), (1, Ok(Ok(2))));
}

#[test]
fn a_last_try_goes_on_to_the_first_arm_that_succeeds_and_no_further() {
    let mutexes = [(); 3].map(Mutex::new);
    let [_held, guards @ ..] = mutexes.each_ref().map(|mutex| mutex.try_lock().unwrap());
    let _dormant = mutexes.each_ref().map(|mutex| Task::queued(mutex.lock()));
    drop(guards);
    // With a claim on each, only a last try can get them.
    for mutex in &mutexes {
        while Task::new(mutex.lock()).poll().is_ready() {}
    }
    let [a, b, c] = mutexes.each_ref().map(Mutex::lock);
    let (a, b, c) = pin!(one_of((a, Some(b), c)).biased()).cancel().unwrap();
    assert!(a.is_err() && b.unwrap().is_ok() && c.is_err());
}

#[test]
fn it_is_not_terminated_by_a_panic_that_has_terminated_no_arm() {
    let stop = select::stop(poll_fn(|_| -> Poll<()> { panic!("stop") }));
    let mut choice = Task::new(one_of((Some(stop),)));
    assert_eq!(panic_message(|| choice.poll()), "stop");
    assert!(!choice.future().is_terminated());
}

#[test]
fn a_stop_is_terminated_once_it_has_completed() {
    fn check(wait: impl Wait + FusedFuture) {
        let mut task = Task::new(wait);
        assert!(!task.future().is_terminated());
        task.ready();
        assert!(task.future().is_terminated());
        assert!(panic_message(|| task.poll()).contains("after it had completed"));
    }

    check(select::stop(ready(())));
    #[cfg(feature = "timer")]
    check(select::after(std::time::Duration::ZERO));
}

#[cfg(feature = "std")]
#[test]
fn it_can_be_given_up_although_every_arm_panics_as_it_ends() {
    let ((tx, rx), mut next) = (channel::unbounded(), None);
    let stop = poll_fn(|_| {
        next = Some(Task::queued_with(rx.recv(), &waker_fn(|| panic!("waker"))));
        tx.try_send(1).unwrap();
        Poll::Ready(())
    });
    assert!(now(one_of((rx.recv(),)).until(stop)).is_err());
    assert_eq!(rx.len(), 1);
}

#[cfg(all(feature = "tokio", feature = "timer"))]
#[test]
fn a_later_arm_with_a_guard_and_a_timeout_keeps_its_place_with_the_budget_spent() {
    let (notify, semaphore) = (Notify::new(), FifoSemaphore::new(0));
    let acquire = semaphore.acquire().timeout(std::time::Duration::MAX);
    let mut first = Task::new(one_of((notify.notified(), Some(acquire))));
    with_budget_spent(|| first.assert_pending());
    let later = Task::queued(semaphore.acquire());
    semaphore.add_permits(1);
    assert!(!later.is_woken() && first.woken_and_ready().1.unwrap().is_ok());
}

#[cfg(feature = "tokio")]
#[test]
fn no_arm_takes_a_place_once_another_has_sent_and_unwound() {
    let (semaphore, (tx, rx)) = (FifoSemaphore::new(1), channel::unbounded());
    let _receiver = Task::queued_with(rx.recv(), &waker_fn(|| panic!("waker")));
    let mut choice = Task::new(one_of((tx.send(1), semaphore.acquire())).biased());
    assert_eq!(panic_message(|| choice.poll()), "waker");
    with_budget_spent(|| choice.assert_pending());
    assert_eq!(semaphore.available_permits(), 1);
}

#[test]
fn an_arm_takes_one_place_however_often_it_is_polled_with_the_budget_spent() {
    let (tx, mut rx) = mpsc::channel(2);
    (0..2).for_each(|n| tx.try_send(n).unwrap());
    let mut choice = Task::new(one_of((tx.send(2),)));
    with_budget_spent(|| (0..2).for_each(|_| choice.assert_pending()));
    assert_eq!([rx.try_recv(), rx.try_recv()], [Ok(0), Ok(1)]);
    with_budget_spent(|| _ = choice.poll());
    assert_eq!(tx.capacity(), 1);
}
