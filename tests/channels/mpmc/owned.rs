//! Permits that own their sender.

use wakeline::channel::{self, RecvError, SendError, TrySendError};

use super::{drain, full};
use crate::common::{Task, now};

#[test]
fn an_owned_permit_holds_its_slot_until_it_sends_is_released_or_is_dropped() {
    let (tx, rx) = channel::bounded(1);
    let permit = now(tx.clone().reserve_owned()).unwrap();
    let Err(TrySendError::Full(tx)) = tx.try_reserve_owned() else {
        panic!("the slot was reserved twice");
    };
    let mut second = Task::queued(permit.send(1).unwrap().reserve_owned());
    assert_eq!(rx.try_recv(), Ok(1));
    let permit = second.woken_and_ready().unwrap();
    let mut third = Task::queued(tx.clone().reserve_owned());
    assert!(permit.release().same_channel(&tx));
    drop(third.woken_and_ready().unwrap());
    assert_eq!((tx.is_full(), tx.sender_count()), (false, 1));
}

#[test]
fn an_owned_permit_keeps_the_channel_open() {
    let (tx, rx) = channel::bounded::<u8>(1);
    let permit = tx.try_reserve_owned().unwrap();
    let mut recv = Task::queued(rx.recv());
    assert!(!rx.is_closed());
    drop(permit);
    assert_eq!(recv.woken_and_ready(), Err(RecvError));
}

#[test]
fn giving_up_hands_the_sender_back() {
    let (tx, rx) = full(1);
    let expired = Task::queued(tx.reserve_owned()).cancel().unwrap_err();
    assert_eq!((drain(&rx), rx.is_closed()), (vec![0], false));
    assert_eq!(expired.into_inner().try_send(1), Ok(()));
}

#[test]
fn an_owned_reservation_fails_with_the_channel() {
    let (tx, rx) = channel::bounded(1);
    let permit = tx.clone().try_reserve_owned().unwrap();
    let mut waiter = Task::queued(tx.clone().reserve_owned());
    drop(rx);
    assert_eq!(waiter.woken_and_ready().err(), Some(SendError(())));
    assert_eq!(permit.send(1).err(), Some(SendError(1)));
    assert!(matches!(
        tx.try_reserve_owned(),
        Err(TrySendError::Closed(_))
    ));
}
