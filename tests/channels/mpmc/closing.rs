//! Closing, and dropping handles.

use std::sync::Arc;

use wakeline::channel::{self, RecvError, SendError, TryRecvError, TrySendError};

use super::{flavours, full};
use crate::common::{Drops, OnDrop, Task, forget, now, panic_message, waker_fn, within_deadline};

#[test]
fn receivers_drain_before_the_error() {
    for explicit in [true, false] {
        let (tx, rx) = full(2);
        if explicit {
            assert!(rx.close() && !tx.close());
            assert_eq!(tx.try_send(9), Err(TrySendError::Closed(9)));
        } else {
            drop(tx);
        }
        assert!(rx.is_closed());
        assert_eq!(
            [(); 3].map(|()| now(rx.recv())),
            [Ok(0), Ok(1), Err(RecvError)]
        );
    }
}

#[test]
fn a_close_wakes_every_receiver_and_close_waiter() {
    for (tx, rx) in flavours::<u8>() {
        let mut waits = [(); 3].map(|()| Task::queued(rx.recv()));
        let mut closed = Task::queued(rx.closed());
        drop(tx.clone());
        assert!(!closed.is_woken());
        drop(tx);
        closed.woken_and_ready();
        waits
            .iter_mut()
            .for_each(|wait| assert_eq!(wait.woken_and_ready(), Err(RecvError)));
    }
}

#[test]
fn waiting_senders_get_their_messages_back() {
    for capacity in [0, 1] {
        let (tx, rx) = full(capacity);
        let mut send = Task::queued(tx.send(7));
        let mut reserve = Task::queued(tx.reserve());
        let mut closed = Task::queued(tx.closed());
        drop(rx);
        assert_eq!(send.woken_and_ready(), Err(SendError(7)));
        assert!(reserve.woken_and_ready().is_err());
        closed.woken_and_ready();
        assert_eq!(now(tx.send(8)), Err(SendError(8)));
        assert_eq!(Task::new(tx.send(9)).cancel(), Ok(Err(SendError(9))));
    }
}

#[test]
fn the_last_receiver_drops_the_messages_at_once() {
    let (tx, rx) = channel::bounded(2);
    let (reply, answer) = channel::bounded::<u8>(1);
    tx.try_send(reply).unwrap();
    let permit = tx.try_reserve().unwrap();
    let mut caller = Task::queued(answer.recv());
    let _weak = rx.downgrade();
    drop(rx.clone());
    assert!(!caller.is_woken());
    drop(rx);
    assert_eq!(caller.woken_and_ready(), Err(RecvError));
    assert!(tx.is_empty());
    assert!(permit.send(channel::bounded(7).0).unwrap_err().0.capacity() == Some(7));
}

#[test]
fn a_closed_channel_with_a_permit_out_is_empty_until_that_ends() {
    for sends in [true, false] {
        let (tx, rx) = channel::bounded(1);
        let permit = tx.try_reserve().unwrap();
        rx.close();
        assert_eq!(rx.try_recv(), Err(TryRecvError::Empty));
        let [mut first, mut second] = [(); 2].map(|()| Task::queued(rx.recv()));
        if sends {
            permit.send(1).unwrap();
        } else {
            drop(permit);
        }
        assert_eq!(first.woken_and_ready().ok(), sends.then_some(1));
        assert_eq!(second.woken_and_ready(), Err(RecvError));
    }
}

#[test]
fn a_leaked_permit_does_not_outlast_the_senders() {
    let (tx, rx) = channel::bounded::<u8>(1);
    forget(tx.try_reserve().unwrap());
    tx.close();
    let mut recv = Task::queued(rx.recv());
    drop(tx);
    assert_eq!(recv.woken_and_ready(), Err(RecvError));
}

#[test]
fn weak_handles_keep_nothing_open() {
    let (tx, rx) = channel::unbounded::<u8>();
    let (weak_tx, weak_rx) = (tx.downgrade(), rx.downgrade().clone());
    let again = weak_tx.clone().upgrade().unwrap();
    assert_eq!(
        (
            tx.sender_count(),
            weak_rx.upgrade().unwrap().receiver_count()
        ),
        (2, 2)
    );
    drop(tx);
    assert!(!rx.is_closed());
    drop((again, rx));
    assert!(weak_tx.upgrade().is_none() && weak_rx.upgrade().is_none());
}

#[test]
fn a_message_may_use_the_channel_as_it_is_dropped() {
    let calls = within_deadline(|| {
        let drops = Drops::default();
        let (tx, rx) = channel::bounded::<OnDrop>(1);
        let message = || {
            let (tx, counted) = (tx.clone(), drops.track(()));
            OnDrop::new(move || drop((tx.is_full(), counted)))
        };
        tx.try_send(message()).unwrap();
        drop(tx.force_send(message()));
        drop(Task::queued(tx.send(message())));
        drop(rx);
        drop(now(tx.send(message())));
        drops.count()
    });
    assert_eq!(calls, 4);
}

#[test]
fn the_messages_are_dropped_even_if_a_waker_panics() {
    let message = Arc::new(());
    let (tx, rx) = channel::unbounded();
    tx.try_send(message.clone()).unwrap();
    let _closed = Task::queued_with(tx.closed(), &waker_fn(|| panic!("waker")));
    assert_eq!(panic_message(|| drop(rx)), "waker");
    assert_eq!(Arc::strong_count(&message), 1);
}

#[test]
fn errors_say_what_happened() {
    assert_eq!(TrySendError::Closed(1).to_string(), "the channel is closed");
    assert_eq!(TrySendError::Full(1).to_string(), "the channel is full");
    assert_eq!(
        TryRecvError::Closed.to_string(),
        "the channel is closed and empty"
    );
    assert!(TryRecvError::Empty.is_empty() && !TryRecvError::Empty.is_closed());
    assert!(TrySendError::Closed(1).is_closed() && TrySendError::Full(1).into_inner() == 1);
}

#[test]
fn a_closed_channel_refuses_a_message_that_it_has_room_for() {
    for (tx, rx) in flavours() {
        rx.close();
        assert_eq!(tx.try_send(1), Err(TrySendError::Closed(1)));
        assert_eq!(now(tx.send(2)), Err(SendError(2)));
        assert_eq!(rx.try_recv(), Err(TryRecvError::Closed));
    }
}
