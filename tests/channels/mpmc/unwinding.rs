//! Wakers and messages that panic.

use std::sync::{Arc, Mutex};

use wakeline::channel::{self, RecvError};

use super::{drain, full};
use crate::common::{Drops, OnDrop, Task, now, panic_message, waker_fn};

#[test]
fn a_send_that_unwound_from_a_receivers_waker_is_over_and_eats_no_wake_up() {
    for has_queued in [false, true] {
        let (tx, rx) = full(1);
        let mut send = Task::new(tx.send(1));
        if has_queued {
            send.assert_pending();
        }
        assert_eq!(drain(&rx), [0]);
        let _receiver = Task::queued_with(rx.recv(), &waker_fn(|| panic!("receiver")));
        assert_eq!(panic_message(|| send.poll()), "receiver");
        assert_eq!(send.ready(), Ok(()));
        let mut next = Task::queued(tx.send(2));
        assert_eq!(drain(&rx), [1]);
        assert_eq!(next.woken_and_ready(), Ok(()));
    }
}

#[test]
fn an_offer_that_unwound_from_a_receivers_waker_still_stands() {
    let (tx, rx) = channel::bounded(0);
    let mut receiver = Task::queued_with(rx.recv(), &waker_fn(|| panic!("receiver")));
    let mut send = Task::new(tx.send(1));
    assert_eq!(panic_message(|| send.poll()), "receiver");
    send.assert_pending();
    assert_eq!(receiver.ready(), Ok(1));
    assert_eq!(send.woken_and_ready(), Ok(()));
}

#[test]
fn a_message_that_was_put_back_counts_against_the_capacity() {
    let (tx, rx) = full(2);
    let sender = Task::queued_with(tx.send(9), &waker_fn(|| panic!("sender")));
    assert_eq!(panic_message(|| rx.try_recv()), "sender");
    drop(sender);
    assert!(tx.len() == 2 && tx.is_full() && tx.try_send(9).is_err() && tx.try_reserve().is_err());
    assert_eq!(tx.force_send(2), Ok(Some(0)));
    let mut next = Task::queued(tx.send(3));
    assert_eq!(rx.try_recv(), Ok(1));
    assert_eq!(next.woken_and_ready(), Ok(()));
    assert_eq!(drain(&rx), [2, 3]);
}

/// A send inside the waker finds the received message's slot free, and counts on it for later sends.
#[test]
fn a_message_that_was_put_back_counts_against_the_room_that_senders_had_found() {
    for position in 0..4 {
        let ((tx, rx), (loser_tx, loser)) = (channel::bounded(4), channel::bounded(1));
        (0..position).for_each(|_| tx.try_send(9).unwrap());
        assert_eq!(drain(&rx).len(), position);
        let mut select = Task::queued(channel::select([&rx, &loser]).by_priority());
        let inner = tx.clone();
        let sends_too = waker_fn(move || {
            assert!(!inner.is_full() && inner.try_send(1).is_ok());
            panic!("receiver");
        });
        let _next = Task::queued_with(loser.recv(), &sends_too);
        assert_eq!((tx.try_send(0), loser_tx.try_send(9)), (Ok(()), Ok(())));
        assert_eq!(panic_message(|| select.poll()), "receiver");
        assert_eq!((2..).find(|&n| tx.try_send(n).is_err()), Some(4));
        assert_eq!(drain(&rx), [0, 1, 2, 3]);
    }
}

#[test]
fn a_message_that_panics_as_it_is_dropped_does_not_leak_the_rest() {
    let (drops, (tx, rx)) = (Drops::default(), channel::unbounded());
    for n in 0..200 {
        let bomb = OnDrop::new(move || assert!(n != 3, "message"));
        tx.try_send((drops.track(n), bomb)).unwrap();
    }
    assert_eq!(panic_message(|| drop(rx)), "message");
    assert_eq!(drops.count(), 200);
}

#[test]
fn an_owned_permit_that_unwinds_from_a_waker_has_sent_and_lets_its_sender_go() {
    let (tx, rx) = channel::bounded(1);
    let permit = tx.try_reserve_owned().unwrap();
    let mut receiver = Task::queued_with(rx.recv(), &waker_fn(|| panic!("receiver")));
    assert_eq!(panic_message(|| permit.send(1)), "receiver");
    assert_eq!(receiver.ready(), Ok(1));
    assert_eq!(Task::new(rx.recv()).ready(), Err(RecvError));
}

/// A full channel of three messages, of which the first two have been received and put back.
fn with_two_put_back() -> (channel::Sender<usize>, channel::Receiver<usize>) {
    let (tx, rx) = full(3);
    let inner = rx.clone();
    let receives_too = waker_fn(move || {
        assert_eq!(panic_message(|| inner.try_recv()), "second");
        panic!("first");
    });
    let senders = [receives_too, waker_fn(|| panic!("second"))]
        .map(|waker| Task::queued_with(tx.send(9), &waker));
    assert_eq!(panic_message(|| rx.try_recv()), "first");
    drop(senders);
    (tx, rx)
}

#[test]
fn messages_that_were_put_back_keep_their_order_in_a_batch() {
    let (_tx, rx) = with_two_put_back();
    let mut batch = Vec::new();
    assert_eq!(now(rx.recv_many(&mut batch, 9)), 3);
    assert_eq!(batch, [0, 1, 2]);
}

#[test]
fn a_message_that_is_put_back_wakes_a_receiver_that_came_meanwhile() {
    let (tx, rx) = full(1);
    let other = rx.clone();
    let late = Arc::new(Mutex::new(Task::new(async move { other.recv().await })));
    let meddler = late.clone();
    let waker = waker_fn(move || {
        meddler.lock().unwrap().assert_pending();
        panic!("sender");
    });
    let _sender = Task::queued_with(tx.send(9), &waker);
    assert_eq!(panic_message(|| rx.try_recv()), "sender");
    assert_eq!(late.lock().unwrap().woken_and_ready(), Ok(0));
}

#[test]
fn force_send_evicts_the_oldest_of_several_messages_that_were_put_back() {
    let (tx, rx) = with_two_put_back();
    assert_eq!(tx.force_send(3), Ok(Some(0)));
    assert_eq!(drain(&rx), [1, 2, 3]);
}
