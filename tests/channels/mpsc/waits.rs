//! What `mpsc` has beyond tokio's, and how it ends.

use futures::StreamExt;
use futures::stream::FusedStream;
use wakeline::mpsc::{self, error::SendError};

use super::{drain, full};
use crate::common::{Drops, Task, allocations, forget, now, panic_message, waker_fn};

#[test]
fn a_capacity_of_zero_is_refused() {
    assert!(panic_message(|| mpsc::channel::<u8>(0)).contains("buffer > 0"));
}

#[test]
fn giving_up_hands_back_the_message_or_the_sender_unless_a_slot_was_given() {
    let (tx, mut rx) = full(1);
    assert_eq!(
        Task::queued(tx.send(1)).cancel().unwrap_err().into_inner(),
        1
    );
    let tx = Task::queued(tx.reserve_owned())
        .cancel()
        .unwrap_err()
        .into_inner();
    let mut send = Task::queued(tx.send(2));
    assert_eq!(rx.try_recv(), Ok(0));
    assert_eq!((send.cancel(), drain(&mut rx)), (Ok(Ok(())), vec![2]));
}

#[cfg(feature = "timer")]
#[test]
fn a_timed_send_says_why_it_failed_and_needs_no_runtime() {
    use std::time::Duration;
    use wakeline::mpsc::error::SendTimeoutError::{Closed, Timeout};

    let (tx, rx) = mpsc::channel(1);
    assert_eq!(now(tx.send_timeout(0, Duration::ZERO)), Ok(()));
    assert_eq!(now(tx.send_timeout(1, Duration::ZERO)), Err(Timeout(1)));
    let mut send = Task::queued(tx.send_timeout(2, Duration::MAX));
    drop(rx);
    assert_eq!(send.woken_and_ready(), Err(Closed(2)));
}

#[test]
fn a_closed_receiver_waits_for_a_sender_that_was_given_a_slot() {
    let (tx, mut rx) = full(1);
    let mut send = Task::queued(tx.send(1));
    assert_eq!(rx.try_recv(), Ok(0));
    rx.close();
    let mut recv = Task::queued(rx.recv());
    assert_eq!(send.woken_and_ready(), Err(SendError(1)));
    assert_eq!(recv.woken_and_ready(), None);
}

#[test]
fn a_closed_receiver_waits_for_a_request_that_had_slots_saved_up_while_a_sender_lives() {
    for is_leaked in [false, true] {
        let (tx, mut rx) = mpsc::channel(2);
        tx.try_send(0).unwrap();
        let large = Task::queued(tx.reserve_many(2));
        rx.close();
        assert_eq!(rx.try_recv(), Ok(0));
        let mut recv = Task::queued(rx.recv());
        if is_leaked {
            crate::common::forget(large);
            drop(tx);
        } else {
            drop(large);
        }
        assert_eq!(recv.woken_and_ready(), None);
    }
}

#[test]
fn messages_do_not_outlast_the_receiver() {
    let (drops, (tx, rx)) = (Drops::default(), mpsc::channel(3));
    tx.try_send(drops.track(0)).unwrap();
    let (permit, owned) = (tx.try_reserve(), tx.clone().try_reserve_owned());
    let mut closed = Task::queued(tx.closed());
    drop(rx);
    closed.woken_and_ready();
    assert_eq!(drops.count(), 1);
    permit.unwrap().send(drops.track(1));
    assert!(owned.unwrap().send(drops.track(2)).same_channel(&tx));
    assert_eq!(drops.count(), 3);
}

#[test]
fn a_recv_takes_over_from_a_poll_recv() {
    let (tx, mut rx) = mpsc::unbounded_channel();
    drop(Task::queued_with(rx.next(), &waker_fn(|| panic!("stale"))));
    let mut recv = Task::queued(rx.recv());
    tx.send(1).unwrap();
    assert_eq!(recv.woken_and_ready(), Some(1));
}

#[test]
fn a_receiver_is_a_stream_that_is_terminated_once_it_has_given_none() {
    let (tx, mut rx) = full(1);
    drop(tx);
    assert_eq!((now(rx.next()), rx.is_terminated()), (Some(0), false));
    assert_eq!((now(rx.next()), rx.is_terminated()), (None, true));
}

#[test]
fn a_send_that_unwound_from_the_receivers_waker_has_sent_once() {
    for has_queued in [false, true] {
        let (tx, mut rx) = full(1);
        let mut send = Task::new(tx.send(1));
        if has_queued {
            send.assert_pending();
        }
        assert_eq!(drain(&mut rx), [0]);
        let recv = Task::queued_with(rx.recv(), &waker_fn(|| panic!("receiver")));
        assert_eq!(panic_message(|| send.poll()), "receiver");
        assert_eq!(send.ready(), Ok(()));
        drop(recv);
        assert_eq!((drain(&mut rx), tx.capacity()), (vec![1], 1));
    }
}

#[test]
fn a_message_is_kept_if_waking_a_sender_panics() {
    let (tx, mut rx) = full(1);
    let mut send = Task::queued_with(tx.send(1), &waker_fn(|| panic!("sender")));
    assert_eq!(panic_message(|| rx.try_recv()), "sender");
    assert_eq!(send.ready(), Ok(()));
    assert_eq!((drain(&mut rx), tx.capacity()), (vec![0, 1], 1));
}

#[test]
fn waiting_allocates_nothing() {
    let (tx, mut rx) = full(1);
    let cx = &mut std::task::Context::from_waker(std::task::Waker::noop());
    let count = allocations(|| {
        let mut send = std::pin::pin!(tx.send(1));
        assert!(send.as_mut().poll(cx).is_pending());
        assert!(
            std::pin::pin!(tx.clone().reserve_owned())
                .poll(cx)
                .is_pending()
        );
        assert_eq!(rx.try_recv(), Ok(0));
        assert!(std::pin::pin!(rx.recv()).poll(cx).is_pending());
        assert!(send.poll(cx).is_ready());
    });
    assert_eq!(count, 0);
}

#[test]
fn forgotten_receives_leave_the_wake_up_to_the_next() {
    let (tx, mut rx) = mpsc::channel(1);
    let mut unused = Vec::new();
    forget(Task::queued(rx.recv()));
    forget(Task::queued(rx.recv_many(&mut unused, 1)));
    let mut next = Task::queued(rx.recv());
    tx.try_send(7).unwrap();
    assert_eq!(next.woken_and_ready(), Some(7));
}

#[test]
fn a_receive_that_does_not_wait_sees_the_end_of_a_channel_that_was_never_used() {
    let (_, mut rx) = mpsc::channel::<u8>(1);
    assert_eq!(Task::new(rx.recv()).cancel(), Ok(None));
}

#[test]
fn a_send_that_has_sent_and_unwound_reserves_no_slot_with_the_budget_spent() {
    let (tx, mut rx) = mpsc::channel(2);
    let _recv = Task::queued_with(rx.recv(), &waker_fn(|| panic!("receiver")));
    let mut send = Task::new(tx.send(1));
    assert_eq!(panic_message(|| send.poll()), "receiver");
    crate::common::with_budget_spent(|| _ = send.poll());
    assert_eq!(tx.capacity(), 1);
}
