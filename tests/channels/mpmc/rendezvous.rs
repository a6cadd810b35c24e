//! A channel without capacity.

use wakeline::channel::{self, TryRecvError, TrySendError};

use super::drain;
use crate::common::{Task, now};

#[test]
fn a_send_is_ready_only_once_a_recv_has_returned_its_message() {
    let (tx, rx) = channel::bounded(0);
    let mut recv = Task::queued(rx.recv());
    let mut send = Task::queued(tx.send(1));
    send.assert_pending();
    assert_eq!(recv.woken_and_ready(), Ok(1));
    assert_eq!(send.woken_and_ready(), Ok(()));
}

#[test]
fn offers_are_taken_in_order() {
    let (tx, rx) = channel::bounded(0);
    let sends = [1, 2, 3, 4].map(|n| Task::queued(tx.send(n)));
    assert!(rx.is_empty() && rx.is_full());
    assert_eq!(rx.try_recv(), Ok(1));
    assert_eq!(sends.each_ref().map(Task::wakes), [1, 0, 0, 0]);
    let mut rest = Vec::new();
    assert_eq!(now(rx.recv_many(&mut rest, 9)), 3);
    assert_eq!(rest, [2, 3, 4]);
}

#[test]
fn a_dropped_recv_leaves_the_offer_to_the_next() {
    let (tx, rx) = channel::bounded(0);
    let [first, mut second] = [(); 2].map(|()| Task::queued(rx.recv()));
    let send = Task::queued(tx.send(1));
    drop(first);
    assert!(!send.is_woken());
    assert_eq!(second.woken_and_ready(), Ok(1));
}

#[test]
fn a_dropped_send_takes_its_offer_back() {
    let (tx, rx) = channel::bounded(0);
    let mut recv = Task::queued(rx.recv());
    drop(Task::queued(tx.send(1)));
    recv.assert_pending();
    let _send = Task::queued(tx.send(2));
    assert_eq!(recv.woken_and_ready(), Ok(2));
}

#[test]
fn giving_up_says_whether_the_message_was_taken() {
    let (tx, rx) = channel::bounded(0);
    let [mut taken, mut left] = [1, 2].map(|n| Task::queued(tx.send(n)));
    assert_eq!(rx.try_recv(), Ok(1));
    assert_eq!(left.cancel().unwrap_err().into_inner(), 2);
    tx.close();
    assert_eq!(taken.cancel(), Ok(Ok(())));
    assert_eq!(rx.try_recv(), Err(TryRecvError::Closed));
}

#[test]
fn try_send_needs_a_waiting_receiver_for_each_message() {
    let (tx, rx) = channel::bounded(0);
    assert_eq!(tx.try_send(0), Err(TrySendError::Full(0)));
    assert_eq!(tx.force_send(0), Ok(Some(0)));
    let waits = [(); 2].map(|()| Task::queued(rx.recv()));
    assert_eq!(
        [1, 2, 3].map(|n| tx.try_send(n).is_ok()),
        [true, true, false]
    );
    drop(waits);
    let _later = Task::queued(tx.send(4));
    assert_eq!(drain(&rx), [1, 2, 4]);
}

#[test]
fn a_reservation_takes_one_waiting_receiver() {
    let (tx, rx) = channel::bounded(0);
    let [mut first, mut second] = [(); 2].map(|()| Task::queued(tx.reserve()));
    let mut recv = Task::queued(rx.recv());
    let permit = first.woken_and_ready().unwrap();
    assert!(!second.is_woken() && tx.try_send(0).is_err());
    drop(permit);
    second.woken_and_ready().unwrap().send(1).unwrap();
    assert_eq!(recv.woken_and_ready(), Ok(1));
}

#[test]
fn a_send_that_is_never_polled_cannot_reach_a_waiting_receiver() {
    let (tx, rx) = channel::bounded(0);
    let mut recv = Task::queued(rx.recv());
    assert_eq!(Task::new(tx.send(1)).cancel().unwrap_err().into_inner(), 1);
    assert!(!recv.is_woken());
    recv.assert_pending();
}

#[test]
fn a_withdrawn_offer_leaves_receivers_asleep() {
    let (tx, rx) = channel::bounded(0);
    drop(Task::queued(tx.send(1)));
    assert_eq!(rx.try_recv(), Err(channel::TryRecvError::Empty));
    let mut recv = Task::queued(rx.recv());
    assert!(!recv.is_woken());
    let mut send = Task::queued(tx.send(2));
    assert_eq!(recv.woken_and_ready(), Ok(2));
    assert_eq!(send.woken_and_ready(), Ok(()));
}

#[test]
fn the_last_sender_may_leave_a_forgotten_offer_behind() {
    let (tx, rx) = channel::bounded(0);
    crate::common::forget(Task::queued(tx.send(1)));
    drop(tx);
    assert_eq!(rx.try_recv(), Err(channel::TryRecvError::Closed));
}

#[test]
fn there_are_as_many_reservations_as_waiting_receivers() {
    let (tx, rx) = channel::bounded::<u8>(0);
    let _waits = [(); 3].map(|()| Task::queued(rx.recv()));
    let permits = [(); 4].map(|()| tx.try_reserve());
    assert_eq!(
        permits.each_ref().map(Result::is_ok),
        [true, true, true, false]
    );
}

#[test]
fn only_a_receiver_that_starts_to_wait_wakes_a_reservation() {
    let (tx, rx) = channel::bounded(0);
    let reserves = [(); 3].map(|()| Task::queued(tx.reserve()));
    let [mut first, _second] = [(); 2].map(|()| Task::queued(rx.recv()));
    let _close_waiter = Task::queued(rx.closed());
    tx.try_send(1).unwrap();
    assert_eq!(first.woken_and_ready(), Ok(1));
    assert_eq!(reserves.each_ref().map(Task::wakes), [1, 1, 0]);
}

#[cfg(feature = "tokio")]
#[test]
fn a_send_keeps_its_place_with_the_budget_spent() {
    let (tx, rx) = channel::bounded(0);
    let mut first = crate::common::with_budget_spent(|| Task::queued(tx.send(1)));
    let _second = Task::queued(tx.send(2));
    assert_eq!(Vec::from_iter(rx.try_iter()), [1, 2]);
    assert_eq!(first.woken_and_ready(), Ok(()));
}

#[test]
fn it_is_full_even_while_a_receiver_waits() {
    let (tx, rx) = channel::bounded::<u8>(0);
    let _receiver = Task::queued(rx.recv());
    assert!(tx.is_full());
}
