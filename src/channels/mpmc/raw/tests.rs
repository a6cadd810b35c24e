//! The paths that only make the channel faster, and its counts at their wrap.

use super::*;
use crate::queue::probes::{POLL, Party, sections};

type Channel = RawChannel<u8>;

fn recv_now(raw: &Channel) -> Option<u8> {
    let mut message = None;
    raw.recv_now(&mut message);
    message
}

#[test]
fn a_send_and_a_receive_lock_once_each_when_nobody_waits() {
    let raw = Channel::new(Some(2));
    assert_eq!(
        sections(|| assert!(raw.send_now(&mut Some(1)).is_some())),
        1
    );
    assert_eq!(sections(|| assert_eq!(recv_now(&raw), Some(1))), 1);
}

#[test]
fn receivers_stop_looking_for_senders_once_none_sleeps() {
    let raw = Channel::new(Some(3));
    (0..3).for_each(|n| raw.try_send(&mut Some(n)).unwrap());
    let mut party = Party::new(&raw, Ticket::new(Role::Sender));
    assert!(raw.step_reserve(&mut party.place(), POLL).is_pending());
    drop(party);
    let locks = [0, 1, 2].map(|n| sections(|| assert_eq!(recv_now(&raw), Some(n))));
    assert_eq!(locks, [2, 1, 1]);
}

#[test]
fn the_counts_wrap() {
    let raw = Channel::new(Some(3));
    raw.sent.store(usize::MAX - 1, Relaxed);
    raw.received.store(usize::MAX - 1, Relaxed);
    let reservation = raw.try_reserve(1).ok();
    for n in 0..4 {
        assert_eq!(
            [n, n, n].map(|n| raw.try_send(&mut Some(n)).is_ok()),
            [true, true, false]
        );
        assert_eq!((raw.len(), raw.room()), (2, 0));
        assert_eq!([(); 3].map(|()| recv_now(&raw)), [Some(n), Some(n), None]);
    }
    drop(reservation);
    assert_eq!(raw.room(), 3);
}
