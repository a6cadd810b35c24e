//! The watch channel.

use std::cell::Cell;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, mpsc};
use std::thread;

use crate::common::*;
use static_assertions::{assert_impl_all, assert_not_impl_any};
use wakeline::Wait;
use wakeline::watch::error::SendError;
use wakeline::watch::{Changed, Closed, Receiver, Ref, Sender, WaitFor, channel};

macro_rules! assert_needs_both {
    ($($name:ident),*) => {$(
        assert_impl_all!($name<u8>: Send, Sync);
        assert_not_impl_any!($name<SendOnly>: Send, Sync);
        assert_not_impl_any!($name<SyncOnly>: Send, Sync);
        assert_not_impl_any!($name<Neither>: Send, Sync);
    )*};
}
type Until<T> = WaitFor<'static, T, fn(&T) -> bool>;
assert_needs_both!(Sender, Receiver, Until);
assert_not_impl_any!(WaitFor<'static, u8, Neither>: Send, Sync);
assert_impl_all!(Changed<'static>: Send, Sync);
assert_impl_all!(Closed<'static>: Send, Sync);
assert_impl_all!(Ref<'static, u8>: Sync);
assert_not_impl_any!(Ref<'static, u8>: Send);
assert_not_impl_any!(Ref<'static, SyncOnly>: Send);
assert_not_impl_any!(Ref<'static, SendOnly>: Send, Sync);
assert_not_impl_any!(Ref<'static, Neither>: Send, Sync);

#[test]
fn a_send_wakes_every_receiver_once_and_they_see_the_latest() {
    let (tx, rx) = channel(0);
    let mut receivers = vec![rx; 100];
    let mut waits: Vec<_> = receivers
        .iter_mut()
        .map(|rx| Task::queued(rx.changed()))
        .collect();
    let closed = Task::queued(tx.closed());
    tx.send(1).unwrap();
    tx.send(2).unwrap();
    assert!(!closed.is_woken());
    for wait in &mut waits {
        assert_eq!((wait.wakes(), wait.ready()), (1, Ok(())));
    }
    drop(waits);
    assert_eq!(
        (*receivers[0].borrow(), receivers[0].has_changed()),
        (2, Ok(false))
    );
}

#[test]
fn a_changed_dropped_at_any_stage_marks_nothing() {
    let (tx, mut rx) = channel(0);
    drop(rx.changed());
    assert_eq!(Task::queued(rx.changed()).drop_and_count_wakers(), 0);
    assert!(Task::queued(rx.changed()).cancel().is_err());
    let woken = Task::queued(rx.changed());
    tx.send(1).unwrap();
    drop(woken);
    assert_eq!(Task::new(rx.changed()).cancel(), Ok(Ok(())));
    assert_eq!(rx.has_changed(), Ok(false));
}

#[test]
fn the_last_value_comes_before_the_close() {
    let (tx, mut rx) = channel(0);
    tx.send(1).unwrap();
    let mut late = tx.subscribe();
    let mut wait = Task::queued(late.changed());
    drop(tx.clone());
    assert!(!wait.is_woken());
    drop(tx);
    assert!(wait.woken_and_ready().is_err());
    assert!(rx.is_closed() && rx.has_changed().is_err() && rx.borrow().has_changed());
    assert_eq!(now(rx.changed()), Ok(()));
    assert!(now(rx.changed()).is_err());
    assert_eq!(*rx.borrow(), 1);
}

#[test]
fn an_unmodified_value_wakes_nobody() {
    let (tx, mut rx) = channel(0);
    let mut wait = Task::queued(rx.changed());
    assert!(!tx.send_if_modified(|_| false));
    assert!(!wait.is_woken());
    wait.assert_pending();
    assert!(tx.send_if_modified(|_| true));
    assert_eq!(wait.woken_and_ready(), Ok(()));
}

#[test]
fn wait_for_tries_each_value_once_starting_with_a_seen_one() {
    let (tx, mut rx) = channel(0);
    assert!(!now(rx.wait_for(|&n| n == 0)).unwrap().has_changed());
    let calls = Cell::new(0);
    let mut wait = Task::queued(rx.wait_for(|&n| {
        calls.set(calls.get() + 1);
        n == 2
    }));
    wait.assert_pending();
    tx.send(1).unwrap();
    assert!(wait.is_woken());
    wait.assert_pending();
    assert!(!wait.is_woken());
    tx.send(2).unwrap();
    let value = wait.woken_and_ready().unwrap();
    assert_eq!((*value, value.has_changed(), calls.get()), (2, true, 3));
    drop((value, wait));
    assert_eq!(rx.has_changed(), Ok(false));
}

#[test]
fn wait_for_on_a_closed_channel_still_tries_the_last_value() {
    let (tx, mut rx) = channel(0);
    let mut other = rx.clone();
    let [mut content, mut greedy] = [(&mut rx, 1), (&mut other, 2)]
        .map(|(rx, wanted)| Task::queued(rx.wait_for(move |&n| n == wanted)));
    tx.send(1).unwrap();
    drop(tx);
    assert_eq!(*content.woken_and_ready().unwrap(), 1);
    assert!(greedy.woken_and_ready().is_err());
}

#[test]
fn a_wait_for_dropped_at_any_stage_marks_nothing() {
    let (tx, mut rx) = channel(0);
    tx.send(1).unwrap();
    let two = |&n: &i32| n == 2;
    drop(rx.wait_for(two));
    assert_eq!(Task::queued(rx.wait_for(two)).drop_and_count_wakers(), 0);
    assert!(Task::queued(rx.wait_for(two)).cancel().is_err());
    assert_eq!(rx.has_changed(), Ok(true));
    let woken = Task::queued(rx.wait_for(two));
    tx.send(2).unwrap();
    drop(woken);
    assert!(
        Task::new(rx.wait_for(two))
            .cancel()
            .unwrap()
            .unwrap()
            .has_changed()
    );
}

#[test]
fn a_close_during_the_predicate_is_not_missed() {
    let (tx, mut rx) = channel(0);
    let mut tx = Some(tx);
    let mut wait = Task::queued(rx.wait_for(|_| tx.take().is_none()));
    assert!(wait.woken_and_ready().is_err());
}

#[test]
fn a_panicking_modification_wakes_the_receivers_and_poisons_nothing() {
    let (tx, mut rx) = channel(0);
    let mut wait = Task::queued(rx.wait_for(|&n| n == 1));
    let half_done = |n: &mut i32| {
        *n = 1;
        panic!("modify")
    };
    assert_eq!(panic_message(|| tx.send_modify(half_done)), "modify");
    assert_eq!(*wait.woken_and_ready().unwrap(), 1);
    assert_eq!((tx.send_replace(2), *tx.borrow()), (1, 2));
}

#[test]
fn a_panicking_predicate_leaves_everything_as_it_was() {
    within_deadline(|| {
        let (tx, mut rx) = channel(0);
        let mut other = rx.clone();
        let mut doomed = Task::queued(rx.wait_for(|&n| n == 1 && panic!("predicate")));
        let mut bystander = Task::queued(other.wait_for(|&n| n == 1));
        tx.send(1).unwrap();
        assert_eq!(panic_message(|| doomed.poll().is_ready()), "predicate");
        assert_eq!(*bystander.woken_and_ready().unwrap(), 1);
        drop(doomed);
        assert_eq!(rx.has_changed(), Ok(true));
        assert_eq!(tx.send_replace(2), 1);
    });
}

#[test]
fn wakers_and_the_old_values_destructor_may_borrow_and_send() {
    within_deadline(|| {
        let (tx, mut rx) = channel(None);
        let resend = || {
            let tx = tx.clone();
            move || {
                drop(tx.borrow());
                tx.send_modify(|_| ());
            }
        };
        tx.send(Some(OnDrop::new(resend()))).unwrap();
        let mut wait = Task::queued_with(rx.wait_for(Option::is_none), &waker_fn(resend()));
        tx.send(None).unwrap();
        assert!(wait.ready().is_ok());
    });
}

#[test]
fn a_send_waits_for_a_borrow_while_changed_does_not() {
    within_deadline(|| {
        let (tx, rx) = channel(0);
        let mut other = rx.clone();
        let released = Arc::new(AtomicBool::new(false));
        let (started, has_started) = mpsc::channel();
        let borrow = rx.borrow();
        let sender = thread::spawn({
            let released = released.clone();
            move || {
                started.send(()).unwrap();
                tx.send_modify(|n| *n = i32::from(released.load(SeqCst)));
            }
        });
        has_started.recv().unwrap();
        let mut changed = Task::queued(other.changed());
        released.store(true, SeqCst);
        drop(borrow);
        sender.join().unwrap();
        assert_eq!((changed.woken_and_ready(), *rx.borrow()), (Ok(()), 1));
    });
}

#[test]
fn closed_waits_for_the_last_receiver_and_a_subscription_reopens() {
    let (tx, rx) = channel(0);
    assert_eq!(Task::queued(tx.closed()).drop_and_count_wakers(), 0);
    assert!(Task::queued(tx.closed()).cancel().is_err());
    let (mut closed, dropped) = (Task::queued(tx.closed()), Task::queued(tx.closed()));
    drop(rx.clone());
    assert!(!closed.is_woken());
    drop(rx);
    drop(dropped);
    assert_eq!((tx.send(1), *tx.borrow()), (Err(SendError(1)), 0));
    let rx = tx.subscribe();
    closed.assert_pending();
    drop(rx);
    closed.woken_and_ready();
}

#[test]
fn handles_are_counted_and_each_value_is_dropped_once() {
    let drops = Drops::default();
    let (tx, rx) = channel(drops.track(0));
    let (other_tx, other_rx) = (tx.clone(), rx.clone());
    assert_eq!((tx.sender_count(), tx.receiver_count()), (2, 2));
    assert!(tx.same_channel(&other_tx) && rx.same_channel(&other_rx));
    let strange = Sender::<u8>::default();
    assert!(
        !strange.same_channel(&Sender::new(0)) && !strange.subscribe().same_channel(&channel(0).1)
    );
    tx.send(drops.track(1)).unwrap();
    drop((tx, other_tx, other_rx));
    assert_eq!(drops.count(), 1);
    drop(rx);
    assert_eq!(drops.count(), 2);
}

#[test]
fn random_programs_give_what_tokio_gives() {
    fn outcome<T, E>(wait: impl Future<Output = Result<T, E>>) -> Option<bool> {
        futures::FutureExt::now_or_never(wait).map(|outcome| outcome.is_ok())
    }

    for seed in 0..300 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let ((our_tx, mut ours), (their_tx, mut theirs)) =
            (channel(0), tokio::sync::watch::channel(0));
        let mut senders = Some((our_tx, their_tx));
        for value in 0..40 {
            match (rng.u8(..8), &senders) {
                (0 | 1, Some((a, b))) => assert_eq!(a.send_replace(value), b.send_replace(value)),
                (2, Some((a, b))) => (ours, theirs) = (a.subscribe(), b.subscribe()),
                (3, _) => assert_eq!(outcome(ours.changed()), outcome(theirs.changed())),
                (4, _) => assert_eq!(*ours.borrow_and_update(), *theirs.borrow_and_update()),
                (5, _) => ((), ()) = (ours.mark_changed(), theirs.mark_changed()),
                (6, _) => ((), ()) = (ours.mark_unchanged(), theirs.mark_unchanged()),
                _ if value > 25 => senders = None,
                _ => (ours, theirs) = (ours.clone(), theirs.clone()),
            }
            assert_eq!(
                ours.has_changed().ok(),
                theirs.has_changed().ok(),
                "seed {seed}"
            );
            assert_eq!(
                ours.borrow().has_changed(),
                theirs.borrow().has_changed(),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn sending_and_waiting_do_not_allocate() {
    let (tx, mut rx) = channel(0);
    let waker = waker_fn(|| ());
    let cx = &mut std::task::Context::from_waker(&waker);
    let count = allocations(|| {
        let mut wait = std::pin::pin!(rx.wait_for(|&n| n == 1));
        assert!(wait.as_mut().poll(cx).is_pending());
        tx.send(1).unwrap();
        assert!(wait.poll(cx).is_ready());
    });
    assert_eq!(count, 0);
}

#[test]
fn a_forgotten_wait_for_never_runs_its_predicate_again() {
    let (tx, mut rx) = channel(0);
    let calls = Cell::new(0);
    forget(Task::queued(
        rx.wait_for(|_| calls.replace(calls.get() + 1) > 0),
    ));
    drop(rx);
    assert_eq!((tx.send_replace(1), calls.get()), (0, 1));
}

#[test]
fn parties_on_tokio_smol_and_threads_take_turns() {
    const PARTIES: usize = 6;
    const ROUNDS: usize = 300;
    let tx = Sender::new(0);
    everywhere(PARTIES, |party, executor| {
        let (tx, mut rx) = (tx.clone(), tx.subscribe());
        async move {
            for turn in (party..PARTIES * ROUNDS).step_by(PARTIES) {
                let early = rx.wait_for(|&n| n == turn).until(smol::future::yield_now());
                if early.await.is_err() && party < 3 {
                    assert_eq!(
                        *executor.wait(rx.wait_for(|&n| n == turn)).await.unwrap(),
                        turn
                    );
                }
                while *rx.borrow_and_update() != turn {
                    executor.wait(rx.changed()).await.unwrap();
                }
                assert_eq!(tx.send_replace(turn + 1), turn);
            }
        }
    });
    assert_eq!(*tx.borrow(), PARTIES * ROUNDS);
}

#[test]
fn a_close_before_the_first_send_wakes_a_receiver() {
    let (tx, mut rx) = wakeline::watch::channel(0);
    let mut changed = Task::queued(rx.changed());
    drop(tx);
    assert!(changed.woken_and_ready().is_err());
}

/// Runs `hog` in a loop on another thread, and returns how many of its rounds a typical `call` waits
/// through. A round is long only in that it offers the core.
fn rounds_waited(
    hog: fn(&Sender<()>, &dyn Fn()),
    call: fn(&Sender<()>, &mut dyn FnMut()),
) -> usize {
    within_deadline(move || {
        let (tx, stop) = (Sender::new(()), AtomicBool::new(false));
        let rounds = std::sync::atomic::AtomicUsize::new(0);
        let round = || {
            rounds.fetch_add(1, SeqCst);
            (0..20).for_each(|_| thread::yield_now());
        };
        thread::scope(|scope| {
            scope.spawn(|| {
                while !stop.load(SeqCst) {
                    hog(&tx, &round);
                }
            });
            let mut waited = [0; 9].map(|mut waited| {
                let before = rounds.load(SeqCst) + 1;
                while rounds.load(SeqCst) < before {
                    thread::yield_now();
                }
                let before = rounds.load(SeqCst);
                call(&tx, &mut || waited = rounds.load(SeqCst) - before);
                waited
            });
            stop.store(true, SeqCst);
            // A preemption before the call has begun can add to a few of them.
            waited.sort();
            waited[6]
        })
    })
}

#[test]
fn a_loop_of_slow_sends_or_borrows_starves_nobody() {
    let modify: fn(&Sender<()>, &dyn Fn()) = |tx, round| tx.send_modify(|()| round());
    let hold: fn(&Sender<()>, &dyn Fn()) = |tx, round| drop((tx.borrow(), round()));
    assert!(rounds_waited(modify, |tx, note| drop((tx.borrow(), note()))) <= 1);
    assert!(rounds_waited(modify, |tx, note| tx.send_modify(|()| note())) <= 1);
    assert!(rounds_waited(hold, |tx, note| tx.send_modify(|()| note())) <= 1);
}

#[test]
#[cfg(target_pointer_width = "64")]
fn a_channel_is_at_most_half_as_large_again_as_tokios() {
    fn heap_of<C>(make: impl FnOnce() -> C) -> isize {
        let before = live_bytes();
        let _channel = make();
        live_bytes() - before
    }
    fn compare<T: Copy>(value: T) {
        let ours = heap_of(|| channel(value));
        let tokios = heap_of(|| tokio::sync::watch::channel(value));
        assert!(2 * ours <= 3 * tokios, "{ours} bytes against {tokios}");
    }
    compare(());
    compare(0_u64);
    compare([0_u64; 5]);
}
