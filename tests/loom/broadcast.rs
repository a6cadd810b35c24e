use wakeline::broadcast::error::{RecvError, SendError};
use wakeline::broadcast::{channel, lossless};

use crate::support::{Checked, block_on, model, model_with, poll_once, spawn};

/// Writes to itself when cloned or dropped, so that loom reports any two of those that overlap.
#[derive(Debug, Default)]
struct Touchy(Box<Checked>);

impl Clone for Touchy {
    fn clone(&self) -> Self {
        self.0.bump();
        Self::default()
    }
}

impl Drop for Touchy {
    fn drop(&mut self) {
        self.0.bump();
    }
}

#[test]
fn a_message_comes_before_the_close() {
    model(|| {
        let (tx, mut rx) = channel(1);
        let sender = spawn(move || tx.send(1).unwrap());
        assert_eq!(block_on(rx.recv()), Ok(1));
        assert_eq!(block_on(rx.recv()), Err(RecvError::Closed));
        sender.join().unwrap();
    });
}

#[test]
fn receivers_never_touch_one_value_at_the_same_time() {
    model(|| {
        let (tx, mut first) = channel(1);
        let mut second = tx.subscribe();
        tx.send(Touchy::default()).unwrap();
        let other = spawn(move || second.try_recv().is_ok());
        assert!(block_on(first.recv()).is_ok());
        assert!(other.join().unwrap());
    });
}

#[test]
fn an_eviction_racing_a_clone_gives_the_message_or_a_lag() {
    model(|| {
        let (tx, mut rx) = channel(1);
        let _idle = tx.subscribe();
        tx.send(Touchy::default()).unwrap();
        let sender = spawn(move || tx.send(Touchy::default()).unwrap());
        let first = block_on(rx.recv()).err();
        assert!(matches!(first, None | Some(RecvError::Lagged(1))));
        assert!(block_on(rx.recv()).is_ok());
        sender.join().unwrap();
    });
}

#[test]
fn a_sender_dropped_while_room_is_made_passes_it_on() {
    model(|| {
        let (tx, mut rx) = lossless(1);
        tx.try_send(0).unwrap();
        let mut first = Box::pin(tx.send(1));
        assert!(poll_once(first.as_mut()).is_pending());
        let other = tx.clone();
        let sender = spawn(move || block_on(other.send(2)).unwrap());
        let receiver = spawn(move || (rx.try_recv(), rx));
        drop(first);
        sender.join().unwrap();
        let (received, mut rx) = receiver.join().unwrap();
        assert_eq!((received, rx.try_recv()), (Ok(0), Ok(2)));
    });
}

#[test]
fn dropping_the_slowest_or_the_last_receiver_ends_a_send() {
    for last in [false, true] {
        model(move || {
            let (tx, slow) = lossless(1);
            tx.try_send(0).unwrap();
            let _fast = (!last).then(|| tx.subscribe());
            let receiver = spawn(|| drop(slow));
            let expected = if last { Err(SendError(1)) } else { Ok(1) };
            assert_eq!(block_on(tx.send(1)), expected);
            receiver.join().unwrap();
        });
    }
}

#[test]
fn a_task_that_finds_its_message_being_cloned_is_woken() {
    model(|| {
        let (tx, mut first) = channel(1);
        let (mut second, _idle) = (tx.subscribe(), tx.subscribe());
        tx.send(Touchy::default()).unwrap();
        let other = spawn(move || block_on(second.recv()).is_ok());
        assert!(block_on(first.recv()).is_ok());
        assert!(other.join().unwrap());
    });
}

#[test]
fn a_receiver_that_leaves_during_a_clone_makes_the_other_the_last() {
    model_with(2, || {
        let (tx, mut rx) = lossless(1);
        let leaving = tx.subscribe();
        tx.try_send(Touchy::default()).unwrap();
        let leaving = spawn(|| drop(leaving));
        let sender = spawn(move || block_on(tx.send(Touchy::default())).is_ok());
        assert!(block_on(rx.recv()).is_ok() && block_on(rx.recv()).is_ok());
        assert!(sender.join().unwrap());
        leaving.join().unwrap();
    });
}

#[test]
fn a_block_is_not_used_again_while_a_receiver_reads_it() {
    model(|| {
        let (tx, mut rx) = channel(1);
        tx.send(Touchy::default()).unwrap();
        let sender = spawn(move || (0..3).all(|_| tx.send(Touchy::default()).is_ok()));
        let mut accounted = 0;
        loop {
            accounted += match block_on(rx.recv()) {
                Ok(_) => 1,
                Err(RecvError::Lagged(missed)) => missed,
                Err(RecvError::Closed) => break,
            };
        }
        assert!(sender.join().unwrap() && accounted == 4);
    });
}

#[test]
fn a_receiver_that_holds_the_block_sees_the_next_value_without_the_lock() {
    model(|| {
        let (tx, mut rx) = channel(2);
        tx.send(Touchy::default()).unwrap();
        rx.try_recv().unwrap();
        let sender = spawn(move || tx.send(Touchy::default()).unwrap());
        assert!(block_on(rx.recv()).is_ok());
        sender.join().unwrap();
    });
}
