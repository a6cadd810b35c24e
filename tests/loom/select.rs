//! Selects whose arms a partner can complete.

use std::pin::pin;
use std::sync::Arc;

use wakeline::select::one_of;
use wakeline::{Exchanger, Semaphore, Wait, channel};

use crate::support::{block_on, model, model_with, poll_once, spawn};

#[test]
fn two_facing_selects_meet_exactly_once() {
    model(|| {
        let ((to_right, from_left), (to_left, from_right)) =
            (channel::bounded(0), channel::bounded(0));
        let open = (to_left.clone(), from_left.clone());
        let right = spawn(move || block_on(one_of((to_left.send('r'), from_left.recv()))));
        let (left_sent, left_got) = block_on(one_of((to_right.send('l'), from_right.recv())));
        let (right_sent, right_got) = right.join().unwrap();
        assert_ne!(left_sent.is_ok(), right_sent.is_ok());
        assert_eq!(right_got.ok(), left_sent.is_ok().then_some(Ok('l')));
        assert_eq!(left_got.ok(), right_sent.is_ok().then_some(Ok('r')));
        drop(open);
    });
}

/// The semaphore's arm keeps each choice busy for a while, so the two can miss each other.
#[test]
fn facing_selects_meet_although_each_is_busy_at_times() {
    model_with(2, || {
        let shared = Arc::new((channel::bounded(0), Semaphore::new(0)));
        let party = |message| {
            let shared = shared.clone();
            move || {
                let ((tx, rx), never) = &*shared;
                let (sent, _, received) =
                    block_on(one_of((tx.send(message), never.acquire(), rx.recv())));
                assert_ne!(sent.is_ok(), received.is_ok());
                received.ok().map(Result::unwrap)
            }
        };
        let other = spawn(party(1));
        let received = (party(0)(), other.join().unwrap());
        assert!(matches!(received, (Some(1), None) | (None, Some(0))));
    });
}

#[test]
fn facing_exchanges_meet_although_each_is_busy_at_times() {
    model(|| {
        let shared = Arc::new((Exchanger::new(), Semaphore::new(0)));
        let party = |value| {
            let shared = shared.clone();
            move || block_on(one_of((shared.0.exchange(value), shared.1.acquire()))).0
        };
        let other = spawn(party(1));
        assert_eq!((party(0)(), other.join().unwrap()), (Ok(1), Ok(0)));
    });
}

#[test]
fn a_receiver_races_another_arm() {
    model(|| {
        let ((tx, rx), semaphore) = (channel::bounded(0), Semaphore::new(0));
        let mut choice = pin!(one_of((semaphore.acquire(), tx.send(1))));
        assert!(poll_once(choice.as_mut()).is_pending());
        let other = rx.clone();
        let receiver = spawn(move || other.try_recv().is_ok());
        semaphore.add_permits(1);
        let (permit, sent) = block_on(choice);
        let is_received = receiver.join().unwrap();
        assert_eq!((permit.is_ok(), sent.is_ok()), (!is_received, is_received));
    });
}

#[test]
fn two_receivers_race_a_cancel() {
    model(|| {
        let (a, b) = (channel::bounded(0), channel::bounded(0));
        let mut choice = pin!(one_of((a.0.send(0), b.0.send(1))));
        assert!(poll_once(choice.as_mut()).is_pending());
        let receivers = [a.1.clone(), b.1.clone()].map(|rx| spawn(move || rx.try_recv().is_ok()));
        let (first, second) = choice
            .cancel()
            .unwrap_or_else(|expired| expired.into_inner());
        let received = receivers.map(|receiver| receiver.join().unwrap());
        assert!(received == [first.is_ok(), second.is_ok()] && received != [true; 2]);
    });
}

#[test]
fn a_last_try_takes_nothing_once_a_receiver_has_made_the_choice() {
    model(|| {
        let ((tx, rx), semaphore) = (channel::bounded(0), Arc::new(Semaphore::new(0)));
        let mut choice = pin!(one_of((semaphore.acquire(), tx.send(1))));
        assert!(poll_once(choice.as_mut()).is_pending());
        let (other, released) = (rx.clone(), semaphore.clone());
        let receiver = spawn(move || {
            let is_received = other.try_recv().is_ok();
            released.add_permits(1);
            is_received
        });
        let (permit, sent) = choice
            .cancel()
            .unwrap_or_else(|expired| expired.into_inner());
        assert_eq!(sent.is_ok(), receiver.join().unwrap());
        assert!(permit.is_err() || sent.is_err());
    });
}

/// After the first miss the select expects a nested receiver. One on another thread must not pass for it.
#[test]
fn a_receiver_on_another_thread_never_takes_an_offer_beside_a_foreign_arm() {
    model(|| {
        let ((tx, rx), mut polls) = (channel::bounded(0), 0);
        let foreign = wakeline::select::stop(std::future::poll_fn(|_| {
            polls += 1;
            match polls {
                1 => {}
                2 => assert!(rx.try_recv().is_err()),
                _ => return std::task::Poll::Ready(()),
            }
            std::task::Poll::Pending
        }));
        let mut choice = pin!(one_of((foreign, tx.send(1))));
        (0..2).for_each(|_| assert!(poll_once(choice.as_mut()).is_pending()));
        let other = rx.clone();
        let receiver = spawn(move || other.try_recv().is_ok());
        let (stopped, sent) = block_on(choice);
        let is_received = receiver.join().unwrap();
        assert_eq!((stopped.is_ok(), sent.is_ok()), (!is_received, is_received));
    });
}

#[test]
fn a_receiver_races_the_end_of_a_head_start() {
    model(|| {
        let ((tx, rx), semaphore) = (channel::bounded(0), Semaphore::new(1));
        let mut receiving = Box::pin(async move { rx.recv().await });
        assert!(poll_once(receiving.as_mut()).is_pending());
        let receiver = spawn(move || block_on(receiving));
        let (sent, permit) = block_on(one_of((tx.send(1), semaphore.acquire())).biased());
        drop(tx);
        assert_ne!(sent.is_ok(), permit.is_ok());
        assert_eq!(receiver.join().unwrap().is_ok(), sent.is_ok());
    });
}
