use std::future::poll_fn;
use std::sync::Arc;

use wakeline::watch::channel;

use crate::support::{Checked, block_on, model, poll_once, spawn};

#[test]
fn the_first_waiter_sees_a_send_and_what_came_before_it() {
    model(|| {
        let (tx, mut rx) = channel(());
        let data = Arc::new(Checked::default());
        let sender = spawn({
            let data = data.clone();
            move || {
                data.bump();
                tx.send(()).unwrap();
                tx
            }
        });
        block_on(rx.changed()).unwrap();
        assert_eq!(data.get(), 1);
        sender.join().unwrap();
    });
}

#[test]
fn a_waiter_that_queues_again_during_a_wake_up_gets_the_next_send() {
    model(|| {
        let (tx, mut rx) = channel(0);
        let other = tx.clone();
        let mut first = Some(spawn(move || other.send(1).unwrap()));
        block_on(rx.changed()).unwrap();
        let mut next = Box::pin(rx.changed());
        let outcome = block_on(poll_fn(|cx| {
            let poll = next.as_mut().poll(cx);
            if let Some(first) = first.take() {
                first.join().unwrap();
                tx.send(2).unwrap();
            }
            poll
        }));
        assert_eq!(outcome, Ok(()));
    });
}

#[test]
fn the_last_send_comes_before_the_close_by_another_sender() {
    model(|| {
        let (tx, mut rx) = channel(0);
        let other = tx.clone();
        let sender = spawn(move || tx.send(1).unwrap());
        drop(other);
        assert!(block_on(rx.changed()).is_ok());
        assert!(block_on(rx.changed()).is_err());
        sender.join().unwrap();
    });
}

#[test]
fn wait_for_with_a_new_waker_reaches_its_value() {
    model(|| {
        let (tx, mut rx) = channel(0);
        let mut wait = Box::pin(rx.wait_for(|&n| n == 2));
        assert!(poll_once(wait.as_mut()).is_pending());
        let sender = spawn(move || {
            tx.send(1).unwrap();
            tx.send(2).unwrap();
            tx
        });
        assert_eq!(*block_on(wait).unwrap(), 2);
        sender.join().unwrap();
    });
}

#[test]
fn closed_sees_the_last_receiver_go() {
    model(|| {
        let (tx, rx) = channel(0);
        let threads = [rx.clone(), rx].map(|rx| spawn(|| drop(rx)));
        block_on(tx.closed());
        assert!(tx.is_closed());
        for thread in threads {
            thread.join().unwrap();
        }
    });
}

#[test]
fn a_borrow_overlaps_neither_of_two_sends() {
    model(|| {
        let (tx, rx) = channel(Checked::default());
        let sender = spawn(move || (0..2).for_each(|_| tx.send_modify(|value| value.bump())));
        let seen = rx.borrow().get();
        assert!(seen <= rx.borrow().get());
        sender.join().unwrap();
        assert_eq!(rx.borrow().get(), 2);
    });
}

#[test]
fn two_sends_do_not_overlap() {
    model(|| {
        let (tx, rx) = channel(Checked::default());
        let other = tx.clone();
        let sender = spawn(move || other.send_modify(|value| value.bump()));
        tx.send_modify(|value| value.bump());
        sender.join().unwrap();
        assert_eq!(rx.borrow().get(), 2);
    });
}
