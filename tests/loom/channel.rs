use std::future::poll_fn;
use std::pin::{Pin, pin};
use std::sync::Arc;

use futures_sink::Sink;
use wakeline::Wait;
use wakeline::channel::{self, RecvError, SendSink, select};

use crate::support::{Checked, block_on, model, model_with, poll_once, spawn};

#[test]
fn messages_come_in_order_and_before_the_error() {
    for capacity in [0, 1] {
        model(move || {
            let (tx, rx) = channel::bounded(capacity);
            let sender = spawn(move || (0..2).for_each(|n| block_on(tx.send(n)).unwrap()));
            assert_eq!(
                [(); 3].map(|()| block_on(rx.recv())),
                [Ok(0), Ok(1), Err(RecvError)]
            );
            sender.join().unwrap();
        });
    }
}

#[test]
fn a_recv_dropped_during_a_send_passes_its_wake_up_on() {
    model(|| {
        let (tx, rx) = channel::bounded(0);
        let other = rx.clone();
        let mut first = Box::pin(async move { other.recv().await });
        assert!(poll_once(first.as_mut()).is_pending());
        let threads = [
            spawn(move || block_on(tx.send(1)).unwrap()),
            spawn(move || drop(first)),
        ];
        assert_eq!(block_on(rx.recv()), Ok(1));
        threads
            .into_iter()
            .for_each(|thread| thread.join().unwrap());
    });
}

#[test]
fn an_offer_is_either_taken_or_handed_back() {
    model(|| {
        let (tx, rx) = channel::bounded(0);
        let mut send = pin!(tx.send(1));
        assert!(poll_once(send.as_mut()).is_pending());
        let other = rx.clone();
        let receiver = spawn(move || other.try_recv().ok());
        let returned = send.cancel().err().map(|expired| expired.into_inner());
        assert_eq!(receiver.join().unwrap().xor(returned), Some(1));
    });
}

#[test]
fn a_value_is_dropped_once_whoever_closes() {
    for capacity in [0, 1] {
        model(move || {
            let value = Arc::new(());
            let (tx, rx) = channel::bounded(capacity);
            let (closer, message) = (tx.clone(), value.clone());
            let threads = [
                spawn(move || drop(block_on(tx.send(message)))),
                spawn(move || drop((rx.try_recv(), rx))),
            ];
            closer.close();
            threads
                .into_iter()
                .for_each(|thread| thread.join().unwrap());
            assert_eq!(Arc::strong_count(&value), 1);
        });
    }
}

#[test]
fn a_permit_that_ends_wakes_the_receiver_of_a_closed_channel() {
    model(|| {
        let (tx, rx) = channel::bounded::<u8>(1);
        let permit = tx.try_reserve().unwrap();
        let receiver = spawn(move || (rx.close(), block_on(rx.recv())));
        drop(permit);
        assert_eq!(receiver.join().unwrap(), (true, Err(RecvError)));
    });
}

#[test]
fn whoever_sees_the_close_sees_what_every_sender_did() {
    model(|| {
        let (tx, rx) = channel::bounded::<u8>(1);
        let (data, other) = (Arc::new(Checked::default()), tx.clone());
        let written = data.clone();
        let threads = [
            spawn(move || drop((written.bump(), other))),
            spawn(move || drop(tx)),
        ];
        if rx.is_closed() {
            assert_eq!(data.get(), 1);
        }
        threads
            .into_iter()
            .for_each(|thread| thread.join().unwrap());
    });
}

#[test]
fn a_select_takes_one_of_two_racing_messages() {
    model(|| {
        let ((a, from_a), (b, from_b)) = (channel::bounded(1), channel::bounded(1));
        let sender = spawn(move || [a.try_send(0), b.try_send(1)]);
        let (index, message) = block_on(select([&from_a, &from_b])).unwrap();
        assert_eq!(sender.join().unwrap(), [Ok(()); 2]);
        assert_eq!((index, from_a.len() + from_b.len()), (message, 1));
    });
}

#[test]
fn a_send_that_fails_finds_the_channel_closed() {
    model(|| {
        let (tx, rx) = channel::bounded(0);
        let mut send = pin!(tx.send(1));
        assert!(poll_once(send.as_mut()).is_pending());
        let closer = spawn(move || drop(rx));
        assert!(block_on(send).is_err() && tx.is_closed());
        closer.join().unwrap();
    });
}

fn feed(sink: &mut SendSink<u8>, message: u8) {
    block_on(poll_fn(|cx| Pin::new(&mut *sink).poll_ready(cx))).unwrap();
    Pin::new(sink).start_send(message).unwrap();
}

#[test]
fn a_sender_and_a_sink_each_get_a_slot() {
    model_with(1, || {
        let (tx, rx) = channel::bounded(1);
        tx.try_send(0).unwrap();
        let mut sink = tx.clone().into_sink();
        let threads = [
            spawn(move || block_on(tx.send(1)).unwrap()),
            spawn(move || feed(&mut sink, 2)),
        ];
        let sum: u8 = (0..3).map(|_| block_on(rx.recv()).unwrap()).sum();
        assert_eq!(sum, 3);
        threads
            .into_iter()
            .for_each(|thread| thread.join().unwrap());
    });
}

#[test]
fn a_sink_and_a_stream_meet() {
    for capacity in [0, 1] {
        model_with(2, move || {
            let (tx, mut rx) = channel::bounded(capacity);
            let mut sink = tx.into_sink();
            let sender = spawn(move || (0..2).for_each(|n| feed(&mut sink, n)));
            let items = [(); 3].map(|()| block_on(poll_fn(|cx| rx.poll_recv(cx))));
            assert_eq!(items, [Some(0), Some(1), None]);
            sender.join().unwrap();
        });
    }
}
