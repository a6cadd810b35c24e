//! The hints of the channel, and the paths that only make it faster.

use super::*;
use crate::queue::probes::{Party, WAKER, sections, spins_in_vain};

type Channel = RawChannel<u8>;

fn holding(capacity: usize, len: u8) -> Channel {
    let raw = Channel::new(Some(capacity));
    (0..len).for_each(|n| assert_eq!(raw.try_send(&mut Some(n)), Poll::Ready(Ok(()))));
    raw
}

fn receiver(raw: &Channel) -> Party<'_, Channel> {
    Party::new(raw, Ticket::new(Role::Receiver, None))
}

#[test]
fn messages_pass_quietly_when_nobody_waits() {
    let raw = holding(2, 0);
    assert_eq!(
        [1, 2, 3].map(|n| raw.put_quietly(&mut Some(n))),
        [true, true, false]
    );
    assert_eq!(
        [(); 3].map(|()| raw.take_quietly()),
        [Some(1), Some(2), None]
    );
}

#[test]
fn the_quiet_paths_do_not_lock_a_full_or_an_empty_channel() {
    let (full, empty) = (holding(1, 1), holding(1, 0));
    assert_eq!(sections(|| assert!(!full.put_quietly(&mut Some(1)))), 0);
    assert_eq!(sections(|| assert_eq!(empty.take_quietly(), None)), 0);
}

#[test]
fn the_hints_follow_the_length_until_the_close() {
    for (len, writable, readable) in [(0, true, false), (1, true, true), (2, false, true)] {
        let raw = holding(2, len);
        let hints = || (raw.looks_writable(), raw.looks_readable());
        assert_eq!(hints(), (Some(writable), Some(readable)));
        raw.close();
        assert_eq!(hints(), (Some(true), Some(true)));
    }
}

#[test]
fn a_rendezvous_looks_readable_until_the_last_offer_is_taken() {
    let raw = holding(0, 0);
    assert_eq!(raw.looks_writable(), None);
    let mut offers = [1, 2].map(|n| Party::new(&raw, Ticket::new(Role::Sender, Some(n))));
    for offer in &mut offers {
        assert!(raw.step_send(&mut offer.place(), WAKER).is_pending());
    }
    for (n, offer) in (1..).zip(&mut offers) {
        assert_eq!(raw.looks_readable(), Some(true));
        assert_eq!(raw.try_recv(), Poll::Ready(Ok(n)));
        assert_eq!(
            raw.step_send(&mut offer.place(), WAKER),
            Poll::Ready(Ok(()))
        );
    }
    assert_eq!(raw.looks_readable(), Some(false));
}

#[test]
fn a_receiver_spins_only_on_a_small_buffer_and_only_if_it_would_sleep() {
    for (capacity, waker, spins) in [
        (0, WAKER, false),
        (1, WAKER, true),
        (1, None, false),
        (32, WAKER, false),
    ] {
        let raw = holding(capacity, 0);
        let mut party = receiver(&raw);
        let wait = || assert!(raw.step_recv(&mut party.place(), waker).is_pending());
        assert_eq!(spins_in_vain(&raw, wait), spins, "capacity {capacity}");
    }
}

#[test]
fn a_receiver_that_has_to_queue_locks_once() {
    for capacity in [0, 1, 32] {
        let raw = holding(capacity, 0);
        let mut party = receiver(&raw);
        let wait = || assert!(raw.step_recv(&mut party.place(), WAKER).is_pending());
        assert_eq!(sections(wait), 1);
    }
}

#[test]
fn a_receiver_that_finds_a_message_stores_no_waker() {
    for capacity in [1, 32] {
        let raw = holding(capacity, 1);
        let mut party = receiver(&raw);
        assert_eq!(raw.step_recv(&mut party.place(), WAKER), Poll::Ready(Ok(0)));
        assert!(party.place().is_new());
    }
}
