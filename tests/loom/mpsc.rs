use std::future::poll_fn;
use std::pin::pin;
use std::sync::Arc;

use wakeline::Wait;
use wakeline::mpsc::{self, PollSender, Receiver, Sender};

use crate::support::{Checked, block_on, model, model_with, poll_once, spawn};

/// A channel that is full of `0..capacity`.
fn full(capacity: u8) -> (Sender<u8>, Receiver<u8>) {
    let (tx, rx) = mpsc::channel(capacity.into());
    (0..capacity).for_each(|n| tx.try_send(n).unwrap());
    (tx, rx)
}

#[test]
fn messages_come_in_order_and_before_the_end() {
    model(|| {
        let (tx, mut rx) = full(1);
        let sender = spawn(move || (1..3).for_each(|n| block_on(tx.send(n)).unwrap()));
        let received = [(); 4].map(|()| block_on(rx.recv()));
        assert_eq!(received, [Some(0), Some(1), Some(2), None]);
        sender.join().unwrap();
    });
}

#[test]
fn a_newcomer_does_not_get_the_slot_of_a_sender_that_waits() {
    model(|| {
        let (tx, mut rx) = full(1);
        let mut first = pin!(tx.send(1));
        assert!(poll_once(first.as_mut()).is_pending());
        let receiver = spawn(move || (rx.try_recv(), rx));
        assert!(tx.try_send(2).is_err() && tx.try_reserve().is_err());
        block_on(first).unwrap();
        assert_eq!(receiver.join().unwrap().1.try_recv(), Ok(1));
    });
}

#[test]
fn a_send_that_is_dropped_as_it_is_served_passes_its_slot_on() {
    model_with(2, || {
        let (tx, mut rx) = full(1);
        let mut first = Box::pin(tx.clone().reserve_owned());
        assert!(poll_once(first.as_mut()).is_pending());
        let dropper = spawn(move || drop(first));
        let receiver = spawn(move || (rx.try_recv(), rx));
        block_on(tx.send(2)).unwrap();
        dropper.join().unwrap();
        let (_, mut rx) = receiver.join().unwrap();
        assert_eq!((rx.try_recv(), tx.capacity()), (Ok(2), 1));
    });
}

#[test]
fn a_send_that_gives_up_as_it_is_served_sends_or_keeps_its_message() {
    model(|| {
        let (tx, mut rx) = full(1);
        let mut send = pin!(tx.send(1));
        assert!(poll_once(send.as_mut()).is_pending());
        let receiver = spawn(move || (rx.try_recv(), rx));
        let kept = send.cancel().err().map(|expired| expired.into_inner());
        let (_, mut rx) = receiver.join().unwrap();
        assert_eq!((rx.try_recv().ok().xor(kept), tx.capacity()), (Some(1), 1));
    });
}

#[test]
fn slots_are_saved_up_for_a_large_request() {
    model(|| {
        let (tx, mut rx) = full(2);
        let receiver = spawn(move || ([rx.try_recv(), rx.try_recv()], rx));
        let permits = block_on(tx.reserve_many(2)).unwrap();
        permits.zip(2..).for_each(|(permit, n)| permit.send(n));
        let (_, mut rx) = receiver.join().unwrap();
        assert_eq!([rx.try_recv(), rx.try_recv()], [Ok(2), Ok(3)]);
    });
}

#[test]
fn a_large_request_that_is_dropped_lets_a_small_one_in() {
    model(|| {
        let (tx, _rx) = mpsc::channel(2);
        tx.try_send(0).unwrap();
        let mut large = Box::pin(tx.reserve_many(2));
        assert!(poll_once(large.as_mut()).is_pending());
        let other = tx.clone();
        let sender = spawn(move || block_on(other.send(1)));
        drop(large);
        assert_eq!(sender.join().unwrap(), Ok(()));
    });
}

#[test]
fn a_close_ends_a_sender_that_was_served_however_that_goes_on() {
    for is_dropped in [false, true] {
        model(move || {
            let (tx, mut rx) = full(1);
            let mut send = Box::pin(tx.send(1));
            assert!(poll_once(send.as_mut()).is_pending());
            let receiver = spawn(move || {
                assert_eq!(rx.try_recv(), Ok(0));
                rx.close();
                [(); 2].map(|()| block_on(rx.recv()))
            });
            let sent = (!is_dropped).then_some(send).map(block_on);
            let expected = sent.and_then(Result::ok).map(|()| 1);
            assert_eq!(receiver.join().unwrap(), [expected, None]);
        });
    }
}

#[test]
fn a_poll_sender_and_a_polled_receiver_wake_each_other() {
    model(|| {
        let (tx, mut rx) = full(1);
        let mut tx = PollSender::new(tx);
        let sender = spawn(move || {
            block_on(poll_fn(|cx| tx.poll_reserve(cx))).unwrap();
            tx.send_item(1).unwrap();
        });
        let received = [(); 3].map(|()| block_on(poll_fn(|cx| rx.poll_recv(cx))));
        assert_eq!(received, [Some(0), Some(1), None]);
        sender.join().unwrap();
    });
}

#[test]
fn an_upgrade_that_races_the_last_sender_can_send_or_fails() {
    model(|| {
        let (tx, mut rx) = mpsc::unbounded_channel();
        let weak = tx.downgrade();
        let sender = spawn(move || weak.upgrade().map(|tx| tx.send(1).map(|()| 1).unwrap()));
        drop(tx);
        assert_eq!(block_on(rx.recv()), sender.join().unwrap());
    });
}

#[test]
fn whoever_counts_no_sender_sees_what_the_last_one_did() {
    model(|| {
        let ((tx, rx), data) = (full(1), Arc::new(Checked::default()));
        let written = data.clone();
        let sender = spawn(move || drop((written.bump(), tx)));
        loom::thread::yield_now();
        if rx.sender_strong_count() == 0 {
            assert_eq!(data.get(), 1);
        }
        sender.join().unwrap();
    });
}
