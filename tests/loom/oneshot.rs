use std::pin::Pin;
use std::task::{Context, Poll};

use loom::sync::Arc;
use wakeline::Wait;
use wakeline::oneshot::channel;

use crate::support::{Checked, Flag, block_on, model, poll_once, spawn};

#[test]
fn a_send_racing_a_new_waker_is_received() {
    model(|| {
        let (tx, mut rx) = channel();
        assert!(poll_once(Pin::new(&mut rx)).is_pending());
        let sender = spawn(|| {
            let value = Box::new(Checked::default());
            value.bump();
            tx.send(value).unwrap();
        });
        assert_eq!(block_on(rx).unwrap().get(), 1);
        sender.join().unwrap();
    });
}

/// Such a poll takes no lock.
#[test]
fn a_send_racing_a_poll_with_the_same_waker_is_received() {
    model(|| {
        let ((tx, mut rx), (flag, waker)) = (channel(), Flag::with_waker());
        let mut poll = || Pin::new(&mut rx).poll(&mut Context::from_waker(&waker));
        assert!(poll().is_pending());
        let sender = spawn(|| {
            let value = Box::new(Checked::default());
            value.bump();
            tx.send(value).unwrap();
        });
        let early = poll().map_ok(|value| value.get());
        sender.join().unwrap();
        if early != Poll::Ready(Ok(1)) {
            assert!(early.is_pending() && flag.is_woken());
            assert_eq!(poll().map_ok(|value| value.get()), Poll::Ready(Ok(1)));
        }
        assert_eq!(std::sync::Arc::strong_count(&flag), 2);
    });
}

#[test]
fn a_dropped_receiver_racing_a_poll_with_the_same_waker_is_noticed() {
    model(|| {
        let ((mut tx, rx), (flag, waker)) = (channel::<u8>(), Flag::with_waker());
        let mut poll = || tx.poll_closed(&mut Context::from_waker(&waker));
        assert!(poll().is_pending());
        let receiver = spawn(|| drop(rx));
        let was_ready = poll().is_ready();
        receiver.join().unwrap();
        assert!(was_ready || flag.is_woken() && poll().is_ready());
    });
}

#[test]
fn a_dropped_sender_wakes_the_first_poll() {
    model(|| {
        let (tx, rx) = channel::<u8>();
        let sender = spawn(|| drop(tx));
        assert!(block_on(rx).is_err());
        sender.join().unwrap();
    });
}

#[test]
fn a_send_racing_a_close_is_either_received_or_handed_back() {
    model(|| {
        let (tx, mut rx) = channel();
        let sender = spawn(|| tx.send(1));
        rx.close();
        let received = rx.try_recv().ok();
        assert_eq!(received.xor(sender.join().unwrap().err()), Some(1));
    });
}

#[test]
fn a_send_racing_a_drop_drops_the_value_once() {
    model(|| {
        let value = Arc::new(());
        let (tx, mut rx) = channel();
        assert!(poll_once(Pin::new(&mut rx)).is_pending());
        let receiver = spawn(|| drop(rx));
        drop(tx.send(value.clone()));
        receiver.join().unwrap();
        assert_eq!(Arc::strong_count(&value), 1);
    });
}

#[test]
fn giving_up_during_a_send_loses_nothing() {
    model(|| {
        let (tx, mut rx) = channel();
        assert!(poll_once(Pin::new(&mut rx)).is_pending());
        let sender = spawn(|| tx.send(1).unwrap());
        let outcome = Pin::new(&mut rx).cancel();
        let value = outcome.unwrap_or_else(|expired| block_on(expired.into_inner()));
        assert_eq!(value, Ok(1));
        sender.join().unwrap();
    });
}

#[test]
fn closed_sees_a_close_or_a_drop() {
    for close in [true, false] {
        model(move || {
            let (mut tx, mut rx) = channel();
            let receiver = spawn(move || {
                assert!(poll_once(Pin::new(&mut rx)).is_pending());
                close.then(|| {
                    rx.close();
                    rx
                })
            });
            block_on(tx.closed());
            assert_eq!(tx.send(1), Err(1));
            receiver.join().unwrap();
        });
    }
}
