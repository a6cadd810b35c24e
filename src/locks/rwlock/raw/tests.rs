//! The word of the reader-writer lock, and the paths that only make it faster.

use super::word::FLAGS;
use super::*;
use crate::locks::access::Access;
use crate::queue::probes::{Party, WAKER, sections};

fn written(order: Order) -> RawRwLock {
    let lock = RawRwLock::new(order, MAX_READERS);
    assert!(lock.take_free(Kind::Write));
    lock
}

fn queued(lock: &RawRwLock, kind: Kind) -> Party<'_, RawRwLock> {
    let mut party = Party::new(lock, Ticket { kind, arrival: 0 });
    assert!(!lock.step(kind, &mut party.place(), WAKER));
    party
}

/// As if all but one of the guards that the word can count had been forgotten.
fn nearly_full() -> RawRwLock {
    let lock = RawRwLock::new(Order::Batched, MAX_READERS);
    lock.word.store((MAX_READERS - 1) * READER, Relaxed);
    lock
}

#[test]
fn a_full_count_refuses_everyone_and_does_not_wrap() {
    let lock = nearly_full();
    assert!(lock.try_take(Kind::Read));
    for kind in [Kind::Read, Kind::Upgradable, Kind::Write] {
        assert!(!lock.try_take(kind));
    }
    lock.release_read();
    assert!(lock.try_take(Kind::Upgradable));
    assert_eq!(lock.word.load(Relaxed), MAX_READERS * READER + UPGRADABLE);
}

#[test]
#[should_panic(expected = "beyond the lock's limit")]
fn a_full_count_refuses_a_duplicate() {
    let lock = nearly_full();
    assert!(lock.try_take(Kind::Read));
    lock.add_reader();
}

#[test]
fn without_waiters_the_queue_is_never_locked() {
    let lock = written(Order::Batched);
    let share = || {
        Write::release(&lock);
        assert!(lock.take_free(Kind::Read) && !lock.take_free(Kind::Read));
        assert!(Read::try_acquire(&lock) && Upgradable::try_acquire(&lock));
        Upgradable::release(&lock);
        Read::release(&lock);
        Read::release(&lock);
    };
    assert_eq!(sections(share), 0);
    assert_eq!(lock.word.load(Relaxed), 0);
}

#[test]
fn under_reader_priority_only_a_waiting_reader_sends_new_ones_to_the_queue() {
    for (kind, flags) in [(Kind::Write, WAITING | WAKE), (Kind::Read, FLAGS)] {
        let lock = written(Order::Readers);
        let _party = queued(&lock, kind);
        assert_eq!(lock.word.load(Relaxed), WRITER | flags);
    }
}

#[test]
fn a_pass_serves_only_a_writer_and_only_while_the_first_waiter_is_awake() {
    for (kind, flags, passes) in [
        (Kind::Write, WAITING, true),
        (Kind::Write, WAITING | WAKE, false),
        (Kind::Upgradable, WAITING, false),
    ] {
        let lock = RawRwLock::new(Order::Readers, MAX_READERS);
        lock.word.store(flags, Relaxed);
        lock.passes.store(1, Relaxed);
        assert_eq!(matches!(lock.try_word(kind), TryTake::Taken), passes);
    }
}

#[test]
fn a_newcomer_spins_only_if_it_could_go_first() {
    for (order, waiters, passes, spins) in [
        (Order::Batched, false, 0, true),
        (Order::Arrival, false, 0, false),
        (Order::Readers, true, 0, false),
        (Order::Readers, true, 1, true),
    ] {
        let lock = written(order);
        let _party = waiters.then(|| queued(&lock, Kind::Write));
        lock.passes.store(passes, Relaxed);
        lock.holder_spinner.take_failure();
        assert!(!lock.take_soon(Kind::Write));
        assert_eq!(lock.holder_spinner.take_failure(), spins);
    }
}

#[test]
fn a_reader_woken_without_the_lock_enters_without_the_queue() {
    let lock = written(Order::Writers);
    let mut reader = queued(&lock, Kind::Read);
    Write::release(&lock);
    assert_eq!(reader.place().status(), Status::Woken(Signal::Retry));
    let enter = || assert!(lock.step_slow(Kind::Read, &mut reader.place(), WAKER));
    assert_eq!(sections(enter), 0);
}

#[test]
fn a_waiter_spins_in_its_place_and_sees_only_a_grant_as_one() {
    for (order, is_granted) in [(Order::Batched, true), (Order::Writers, false)] {
        let lock = written(order);
        let mut reader = queued(&lock, Kind::Read);
        assert!(lock.grant_spinner.take_failure());
        Write::release(&lock);
        assert_eq!(lock.is_granted_soon(&reader.place()), is_granted);
    }
}
