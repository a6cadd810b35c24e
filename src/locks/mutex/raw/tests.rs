//! The word of the mutex, and the paths that only make it faster.

use super::*;
use crate::queue::probes::{Party, WAKER, sections, spins_in_vain};

fn with_word(word: usize) -> RawMutex {
    let raw = RawMutex::new();
    raw.word.store(word, Relaxed);
    raw
}

fn step(raw: &RawMutex, party: &mut Party<'_, RawMutex>) -> bool {
    RawMutex::step(raw, &mut party.place(), WAKER)
}

fn queued(raw: &RawMutex) -> Party<'_, RawMutex> {
    let mut party = Party::new(raw, RawMutex::REQUEST);
    assert!(!step(raw, &mut party));
    party
}

#[test]
fn without_waiters_the_queue_is_never_locked() {
    let raw = RawMutex::new();
    let lock_and_unlock = || {
        assert!(RawMutex::take_free(&raw) && !RawMutex::take_free(&raw));
        RawMutex::release(&raw);
    };
    assert_eq!(sections(&raw, lock_and_unlock), 0);
}

#[test]
fn overtakes_are_forgotten_with_the_last_waiter() {
    let raw = with_word(LOCKED);
    let [first, second] = [(); 2].map(|()| queued(&raw));
    raw.word.fetch_add(3 * OVERTAKE, Relaxed);
    drop(first);
    assert_eq!(
        raw.word.load(Relaxed),
        WAITER + 3 * OVERTAKE + QUEUED + LOCKED
    );
    drop(second);
    RawMutex::release(&raw);
    assert_eq!(raw.word.load(Relaxed), 0);
}

#[test]
fn the_word_returns_to_zero_after_a_claim() {
    let raw = with_word(LOCKED);
    let mut loser = queued(&raw);
    for _ in 0..LOSS_LIMIT {
        RawMutex::release(&raw);
        assert!(step(&raw, &mut Party::new(&raw, RawMutex::REQUEST)));
        assert!(!step(&raw, &mut loser));
    }
    assert_eq!(raw.word.load(Relaxed), WAITER + CLAIMED + QUEUED + LOCKED);
    RawMutex::release(&raw);
    assert!(step(&raw, &mut loser));
    RawMutex::release(&raw);
    assert_eq!(raw.word.load(Relaxed), 0);
}

#[test]
fn the_count_of_waiters_wraps_and_everyone_is_served() {
    for room in 1..=3 {
        let start = (room * WAITER).wrapping_neg();
        let raw = with_word(start + LOCKED);
        let [first, dropped, last] = [(); 3].map(|()| queued(&raw));
        assert_eq!(
            raw.word.load(Relaxed),
            (3 - room) * WAITER + QUEUED + LOCKED
        );
        drop(dropped);
        for mut party in [first, last] {
            assert!(!RawMutex::try_acquire(&raw) && !step(&raw, &mut party));
            RawMutex::release(&raw);
            assert_eq!(party.place().status(), Status::Woken(Signal::Retry));
            assert!(step(&raw, &mut party));
        }
        RawMutex::release(&raw);
        assert_eq!(raw.word.load(Relaxed), start);
    }
}

#[test]
fn a_waiter_that_finds_the_lock_released_at_the_last_moment_does_not_queue() {
    let raw = RawMutex::new();
    let mut party = Party::new(&raw, RawMutex::REQUEST);
    assert!(!(party.place()).lock_to_join(Waker::noop(), |seat| raw.join_if_held(seat)));
    assert_eq!(raw.word.load(Relaxed), 0);
}

#[test]
fn a_newcomer_spins_only_while_nobody_sleeps() {
    let raw = RawMutex::new();
    assert!(raw.take_soon());
    let mut parties = [(); 2].map(|()| Party::new(&raw, RawMutex::REQUEST));
    let spun =
        (parties.each_mut()).map(|party| spins_in_vain(&raw, || assert!(!step(&raw, party))));
    assert_eq!(spun, [true, false]);
}

#[cfg(feature = "blocking")]
#[test]
fn it_looks_ready_unless_it_is_locked() {
    for rest in [0, WAITER + QUEUED] {
        assert_eq!(RawMutex::looks_ready(&with_word(rest)), Some(true));
        assert_eq!(
            RawMutex::looks_ready(&with_word(rest + LOCKED)),
            Some(false)
        );
    }
}
