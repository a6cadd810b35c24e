//! The paths that only make the channel faster, and its counts at their wrap.

use core::task::Poll;

use super::*;
use crate::queue::probes::{POLL, Party, sections};

fn recv(raw: &RawChannel<u8>) -> Option<u8> {
    match raw.try_recv() {
        Poll::Ready(message) => message,
        Poll::Pending => None,
    }
}

fn allows_quick_pushes(raw: &RawChannel<u8>) -> bool {
    raw.queue
        .lock_state(|tail, _| tail.writer.can_push_quickly())
}

#[test]
fn a_send_and_a_receive_lock_once_each_when_nobody_waits() {
    let raw = RawChannel::new(Some(2));
    assert_eq!(sections(|| raw.try_send(1).unwrap()), 1);
    assert_eq!(sections(|| assert_eq!(recv(&raw), Some(1))), 1);
}

#[test]
fn the_only_receiver_takes_no_lock() {
    // SAFETY: there is one thread.
    let raw = unsafe { RawChannel::with_one_receiver(Some(2)) };
    raw.try_send(1).unwrap();
    assert_eq!(
        sections(|| assert_eq!([recv(&raw), recv(&raw)], [Some(1), None])),
        0
    );
}

#[test]
fn a_send_allows_quick_pushes_again_once_nothing_needs_attention() {
    let raw = RawChannel::new(Some(9));
    raw.try_send(1).unwrap();
    assert!(allows_quick_pushes(&raw));
    let slot = raw.try_reserve(1);
    assert!(!allows_quick_pushes(&raw));
    raw.try_send(2).unwrap();
    assert!(allows_quick_pushes(&raw));
    drop(slot);
}

#[test]
fn receivers_stop_looking_for_senders_once_none_sleeps() {
    let raw = RawChannel::new(Some(3));
    (0..3).for_each(|n| raw.try_send(n).unwrap());
    let mut party = Party::new(&*raw, Payload::new(Role::Sender));
    assert!(raw.step_reserve(&mut party.place(), POLL).is_pending());
    drop(party);
    let locks = [0, 1, 2].map(|n| sections(|| assert_eq!(recv(&raw), Some(n))));
    assert_eq!(locks, [3, 1, 1]);
}

#[test]
fn the_counts_wrap() {
    let raw = RawChannel::new(Some(3));
    let start = (2 * MESSAGE).wrapping_neg();
    raw.sent.store(start, Relaxed);
    raw.received.store(start, Relaxed);
    assert_eq!(raw.room(), 3);
    let reservation = raw.try_reserve(1).ok();
    for n in 0..4 {
        assert_eq!(
            [n, n, n].map(|n| raw.try_send(n).is_ok()),
            [true, true, false]
        );
        assert_eq!((raw.len(), raw.room()), (2, 0));
        assert_eq!([(); 3].map(|()| recv(&raw)), [Some(n), Some(n), None]);
    }
    drop(reservation);
    assert_eq!(raw.room(), 3);
}
