//! Patterns that fail.

use std::future::{pending, ready};

use wakeline::{Exchanger, FifoMutex, Latch, Mutex, channel, mpsc, select};

use crate::common::{Task, now, panic_message, waker_fn};

#[test]
fn a_closed_channel_is_left_out_and_else_runs_once_all_are() {
    let ((first, mut a), (second, mut b)) = (mpsc::unbounded_channel(), mpsc::unbounded_channel());
    let mut sum = Task::queued(async {
        let mut sum = 0;
        loop {
            select! {
                Some(n) = a.recv() => sum += n,
                Some(n) = b.recv() => sum += 10 * n,
                else => break sum,
            }
        }
    });
    first.send(1).unwrap();
    drop(first);
    sum.assert_pending();
    assert!(!sum.is_woken());
    second.send(2).unwrap();
    drop(second);
    assert_eq!(sum.woken_and_ready(), 21);
}

#[test]
fn with_every_arm_disabled_else_comes_before_default_and_without_either_it_panics() {
    let (idle, none) = (Latch::new(), || ready(None::<u8>));
    let choose = |is_on| select! { Some(n) = none() => n, () = idle.wait(), if is_on => 0, default => 1, else => 2 };
    assert_eq!([choose(true), choose(false)], [1, 2]);
    assert_eq!(select! { Some(n) = none() => n, default => 1 }, 1);
    assert_eq!(select! { else => 1 } + select! { biased; else => 2, }, 3);
    let message = panic_message(|| {
        now(async {
            select! { Some(n) = none() => n }
        })
    });
    assert!(message.contains("no `else` arm"));
}

#[test]
fn a_last_try_whose_pattern_fails_disables_its_arm() {
    let mutex = Mutex::new(());
    let guard = mutex.try_lock().unwrap();
    let _dormant = Task::queued(mutex.lock());
    drop(guard);
    // With a claim on the mutex, only a last try can get it.
    while Task::new(mutex.lock()).poll().is_ready() {}
    let lock = wakeline::Wait::until(mutex.lock(), pending::<()>());
    assert_eq!(select! { Err(_) = lock => 0, default => 1, else => 2 }, 2);
    assert!(mutex.try_lock().is_ok());
}

#[test]
fn bindings_may_move_borrow_or_mutate_and_a_mismatch_is_dropped_at_once() {
    let text = || ready(Some(String::from("a")));
    let mutex = Mutex::new(());
    now(async {
        select! { Some(mut s) = text() => { s.push('b'); assert_eq!(s, "ab") } }
        select! { Some(ref mut s) = text() => { s.push('c'); assert_eq!(s, "ac") } }
        select! { &(Ok(n) | Err(n @ 1..)) = ready(&Err::<u8, u8>(3)) => assert_eq!(n, 3) }
        select! {
            biased;
            (_guard, false) = async { (mutex.lock().await, true) } => unreachable!("it is true"),
            _ = mutex.lock() => assert!(mutex.try_lock().is_err(), "`_` holds the guard"),
        }
    });
}

#[test]
fn the_other_arms_keep_their_places_and_offers() {
    for is_lock_released in [false, true] {
        let (mutex, (tx, rx), (odd, numbers)) = (
            FifoMutex::new(()),
            channel::bounded(0),
            channel::unbounded(),
        );
        let guard = mutex.try_lock().unwrap();
        let mut choice = Task::queued(async {
            select! {
                Ok(0) = numbers.recv() => "zero",
                _ = mutex.lock() => "locked",
                _ = tx.send(1) => "sent",
            }
        });
        let behind = (Task::queued(mutex.lock()), Task::queued(tx.send(2)));
        (0..2).for_each(|_| odd.try_send(1).unwrap());
        choice.assert_pending();
        assert_eq!((numbers.len(), choice.is_woken()), (1, false));
        if is_lock_released {
            drop(guard);
            assert!(!behind.0.is_woken());
            assert_eq!(choice.woken_and_ready(), "locked");
        } else {
            assert_eq!(rx.try_recv(), Ok(1));
            assert_eq!(choice.woken_and_ready(), "sent");
        }
    }
}

#[test]
fn the_choice_opens_again_after_a_partner_has_made_it_for_a_pattern_that_fails() {
    let ((tx, rx), (back, from_back), exchanger) =
        (channel::bounded(0), channel::bounded(0), Exchanger::new());
    let mut kept = None;
    let mut choice = Task::queued(async {
        select! {
            biased;
            Ok(n) = from_back.recv() => n,
            Err(_) = tx.send(1), keep kept => 0,
            7 = exchanger.exchange(2) => 0,
        }
    });
    let behind = Task::queued(from_back.recv());
    assert_eq!(rx.try_recv(), Ok(1));
    // This party finds the choice made, and has to be met afterwards.
    let mut party = Task::queued(exchanger.exchange(3));
    choice.assert_pending();
    assert_eq!(party.woken_and_ready(), 2);
    let _offer = Task::queued(back.send(4));
    assert!(!behind.is_woken());
    assert_eq!(choice.woken_and_ready(), 4);
    drop(choice);
    assert_eq!(kept, None);
}

#[test]
fn an_arm_that_became_ready_while_the_choice_was_made_is_not_forgotten() {
    let ((tx, rx), latch) = (channel::bounded(0), Latch::new());
    let mut choice = Task::queued(async {
        select! { biased; () = latch.wait() => "opened", Err(_) = tx.send(1) => "closed" }
    });
    assert_eq!(rx.try_recv(), Ok(1));
    latch.open();
    assert_eq!(choice.woken_and_ready(), "opened");
}

#[test]
fn a_meeting_at_the_first_look_whose_pattern_fails_leaves_the_choice_open() {
    let ((tx, rx), (out, from_out)) = (channel::bounded(0), channel::bounded(0));
    let _offer = Task::queued(tx.send(1));
    let mut choice = Task::queued(async {
        select! { biased; Ok(0) = rx.recv() => "zero", _ = out.send(2) => "sent" }
    });
    assert_eq!(from_out.try_recv(), Ok(2));
    assert_eq!(choice.woken_and_ready(), "sent");
}

#[test]
fn a_head_start_ends_only_if_its_own_send_is_disabled() {
    let ((tx, rx), (closed, _)) = (channel::bounded(0), channel::bounded(0));
    let mut receiver = Task::queued(rx.recv());
    let mut choice = Task::queued(async {
        select! { biased; Err(_) = tx.send(1) => 1, Ok(()) = closed.send(2) => 2, n = ready(3) => n }
    });
    assert_eq!(receiver.woken_and_ready(), Ok(1));
    assert_eq!(choice.woken_and_ready(), 3);
}

#[test]
#[cfg_attr(not(feature = "std"), ignore = "threads cannot be told apart")]
fn of_a_send_and_the_future_that_took_its_message_the_future_s_branch_runs_if_it_matches() {
    for (message, expected) in [(1, "received"), (2, "sent")] {
        let ((tx, rx), (other, _nobody)) = (channel::bounded(0), channel::bounded(0));
        let (mut kept, mut other_kept) = (None, None);
        let mut choice = Task::new(async {
            select! {
                biased;
                _ = tx.send(message), keep kept => "sent",
                _ = other.send(0), keep other_kept => "other",
                Ok(1) = async { rx.recv().await } => "received",
            }
        });
        let branch = (0..8).find_map(|_| Some(choice.poll()).filter(|poll| poll.is_ready()));
        drop(choice);
        assert_eq!(
            (branch, kept, other_kept),
            (Some(expected.into()), None, Some(0))
        );
    }
}

#[test]
fn a_receive_arm_keeps_its_wake_up_if_the_pattern_of_the_chosen_send_fails() {
    let ((tx, rx), (back, from_back)) = (channel::bounded(0), channel::bounded(0));
    let mut choice = Task::queued(async {
        select! { biased; Ok(n) = from_back.recv() => n, Err(_) = tx.send(1) => 0 }
    });
    let behind = Task::queued(from_back.recv());
    let _offer = Task::queued(back.send(2));
    assert_eq!(rx.try_recv(), Ok(1));
    assert_eq!(choice.woken_and_ready(), 2);
    assert!(!behind.is_woken());
}

#[test]
#[cfg_attr(not(feature = "std"), ignore = "threads cannot be told apart")]
fn a_send_whose_message_a_disabled_future_took_wins_against_an_earlier_arm() {
    let ((tx, rx), latch) = (channel::bounded(0), Latch::new());
    let takes_and_opens = async {
        let message = rx.recv().await;
        latch.open();
        message
    };
    let mut choice = Task::new(async {
        select! {
            biased;
            () = latch.wait() => "opened",
            _ = tx.send(1) => "sent",
            Ok(0) = takes_and_opens => "received",
        }
    });
    let branch = (0..8).find_map(|_| Some(choice.poll()).filter(|poll| poll.is_ready()));
    assert_eq!(branch, Some("sent".into()));
}

#[test]
fn a_future_that_was_held_back_is_polled_if_the_send_is_disabled_before_it_queues() {
    let ((tx, rx), (idle, from_idle)) = (channel::bounded(0), channel::bounded(0));
    let _receiver = Task::queued(rx.recv());
    // The first arm runs this waker as it queues, which is after the look and before the offer.
    let closer = tx.clone();
    let _reserve = Task::queued_with(idle.reserve(), &waker_fn(move || _ = closer.close()));
    let chosen = now(async {
        select! { biased; Ok(n) = from_idle.recv() => n, Ok(()) = tx.send(1) => 1, n = ready(2) => n }
    });
    assert_eq!(chosen, 2);
}
