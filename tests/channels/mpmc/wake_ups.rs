//! Nobody is woken without a message or a slot of its own to come for.

use futures::SinkExt;
use wakeline::channel::{self, SendError};

use super::full;
use crate::common::{Task, now, panic_message, waker_fn};

#[test]
fn a_dropped_send_passes_on_one_wake_up() {
    let (tx, rx) = full(2);
    let [first, others @ ..] = [0; 4].map(|n| Task::queued(tx.send(n)));
    assert_eq!(rx.try_iter().count(), 2);
    drop(first);
    assert_eq!(others.each_ref().map(Task::wakes), [1, 1, 0]);
}

#[test]
fn a_dropped_send_whose_slot_was_filled_wakes_no_sink() {
    let (tx, rx) = full(1);
    let mut sink = tx.clone().into_sink();
    let (send, mut feeding) = (Task::queued(tx.send(1)), Task::queued(sink.send(2)));
    assert_eq!((rx.try_recv(), tx.try_send(3)), (Ok(0), Ok(())));
    feeding.assert_pending();
    drop(send);
    assert!(!feeding.is_woken());
}

#[test]
fn a_sleeper_that_helps_itself_has_no_wake_up_to_pass_on() {
    let (tx, rx) = channel::bounded(2);
    let [_first, _second, mut third, last] = [(); 4].map(|()| Task::queued(rx.recv()));
    (0..2).for_each(|n| tx.try_send(n).unwrap());
    assert_eq!(third.ready(), Ok(0));
    assert!(!last.is_woken());
}

#[test]
fn a_recv_that_gets_its_message_as_it_gives_up_wakes_nobody() {
    let (tx, rx) = channel::bounded(1);
    let [mut first, second] = [(); 2].map(|()| Task::queued(rx.recv()));
    tx.try_send(1).unwrap();
    assert_eq!(first.cancel(), Ok(Ok(1)));
    assert!(!second.is_woken());
}

#[test]
fn a_receiver_that_goes_to_sleep_on_a_buffer_wakes_no_sender() {
    let (tx, rx) = full(1);
    let sends = [1, 2].map(|n| Task::queued(tx.send(n)));
    assert_eq!(rx.try_recv(), Ok(0));
    let _recv = Task::queued(rx.recv());
    assert_eq!(sends.each_ref().map(Task::wakes), [1, 0]);
}

#[test]
fn a_message_that_was_put_back_frees_one_slot() {
    let (tx, rx) = full(2);
    let _first = Task::queued(tx.send(2));
    let _second = Task::queued_with(tx.send(3), &waker_fn(|| panic!("waker")));
    let others = [4, 5].map(|n| Task::queued(tx.send(n)));
    assert_eq!(rx.try_recv(), Ok(0));
    assert_eq!(panic_message(|| rx.try_recv()), "waker");
    assert_eq!(rx.try_recv(), Ok(1));
    assert_eq!(others.each_ref().map(Task::wakes), [1, 0]);
}

#[test]
fn after_a_close_only_the_last_permit_wakes_a_receiver() {
    let (tx, rx) = channel::bounded::<()>(2);
    let [first, last] = [(); 2].map(|()| tx.try_reserve().unwrap());
    tx.close();
    let mut recv = Task::queued(rx.recv());
    drop(first);
    assert!(!recv.is_woken());
    drop(last);
    assert!(recv.woken_and_ready().is_err());
}

#[test]
fn a_send_on_a_closed_rendezvous_offers_nothing() {
    let (tx, rx) = channel::bounded(0);
    let mut recv = Task::queued(rx.recv());
    let _permit = tx.try_reserve().unwrap();
    tx.close();
    recv.assert_pending();
    assert_eq!(now(tx.send(1)), Err(SendError(1)));
    assert!(!recv.is_woken());
}
