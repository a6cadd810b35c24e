//! Dropping a wait at each of its stages.

use wakeline::policy::{GenericRwLock, RwPolicy};
use wakeline::{FifoRwLock, ReaderPriorityRwLock, RwLock, WriterPriorityRwLock};

use crate::common::{Task, now, panic_message, waker_fn};

#[test]
fn a_dropped_writer_or_upgrade_lets_in_the_readers_it_held_back() {
    fn check<P: RwPolicy>(lock: GenericRwLock<(), P>) {
        let _held = now(lock.read());
        let writer = Task::queued(lock.write());
        let mut reader = Task::queued(lock.read());
        drop(writer);
        drop(reader.woken_and_ready());

        let upgrade = Task::queued(now(lock.upgradable_read()).upgrade());
        let mut reader = Task::queued(lock.read());
        drop(upgrade);
        drop(reader.woken_and_ready());
    }
    check(RwLock::new(()));
    check(WriterPriorityRwLock::new(()));
    check(ReaderPriorityRwLock::with_overtake_limit((), 0));
    check(FifoRwLock::new(()));
}

#[test]
fn a_dropped_writer_leaves_the_readers_behind_the_next_one_waiting() {
    fn check<P: RwPolicy>(lock: GenericRwLock<(), P>) {
        let _held = now(lock.read());
        let first = Task::queued(lock.write());
        let mut between = Task::queued(lock.read());
        let _second = Task::queued(lock.write());
        let mut behind = Task::queued(lock.read());
        drop(first);
        drop(between.woken_and_ready());
        assert!(!behind.is_woken());
        behind.assert_pending();
    }
    check(RwLock::new(()));
    check(FifoRwLock::new(()));
}

fn a_wait_dropped_at_any_stage_leaves_nothing_behind<P: RwPolicy>() {
    fn check<P: RwPolicy, F: Future>(lock: &GenericRwLock<(), P>, wait: impl Fn() -> F) {
        let held = now(lock.write());
        drop(wait());
        assert_eq!(Task::queued(wait()).drop_and_count_wakers(), 0);
        let woken = Task::queued(wait());
        drop(held);
        assert!(woken.is_woken());
        drop(woken);
        assert!(lock.try_write().is_ok());
    }
    let lock = GenericRwLock::<(), P>::default();
    check(&lock, || lock.read());
    check(&lock, || lock.write());
    check(&lock, || lock.upgradable_read());
}

fn a_woken_waiter_that_is_dropped_passes_its_turn_on<P: RwPolicy>() {
    fn check<P: RwPolicy, F: Future>(lock: &GenericRwLock<(), P>, wait: impl Fn() -> F) {
        let held = now(lock.write());
        let (first, mut second) = (Task::queued(wait()), Task::queued(wait()));
        drop(held);
        assert!(first.is_woken() && !second.is_woken());
        drop(first);
        drop(second.woken_and_ready());
    }
    let lock = GenericRwLock::<(), P>::with_max_readers((), 1);
    check(&lock, || lock.read());
    check(&lock, || lock.write());
    check(&lock, || lock.upgradable_read());
}

fn giving_up_gives_the_guard_only_if_it_is_ready<P: RwPolicy>() {
    let lock = GenericRwLock::<(), P>::default();
    let held = Task::new(lock.write()).cancel().unwrap();
    assert!(Task::queued(lock.write()).cancel().is_err());
    assert!(Task::new(lock.upgradable_read()).cancel().is_err());
    let mut reader = Task::queued(lock.read());
    drop(held);
    assert!(reader.cancel().is_ok());
    assert!(lock.try_write().is_ok());
}

fn a_waker_that_panics_in_a_downgrade_leaves_the_count_right<P: RwPolicy>() {
    let lock = GenericRwLock::<(), P>::default();
    let held = now(lock.write());
    let mut first = Task::queued_with(lock.read(), &waker_fn(|| panic!("waker")));
    let mut second = Task::queued(lock.read());
    assert_eq!(panic_message(|| held.downgrade()), "waker");
    let guards = (first.ready(), second.woken_and_ready());
    assert!(lock.try_write().is_err());
    drop(guards);
    assert!(lock.try_write().is_ok());
}

fn a_waker_that_panics_as_an_upgrade_ends_leaves_the_count_right<P: RwPolicy>() {
    let lock = GenericRwLock::<(), P>::default();
    let panics = waker_fn(|| panic!("waker"));
    let reader = now(lock.read());
    let granted = Task::queued(now(lock.upgradable_read()).upgrade());
    drop(reader);
    let mut next = Task::queued_with(lock.read(), &panics);
    assert_eq!(panic_message(|| drop(granted)), "waker");
    let reader = next.ready();

    let mut upgrade = Task::queued_with(lock.try_upgradable_read().unwrap().upgrade(), &panics);
    assert_eq!(panic_message(|| drop(reader)), "waker");
    assert!(lock.try_read().is_err());
    drop(upgrade.ready());
    assert!(lock.try_write().is_ok());
}

#[test]
fn a_waker_that_panics_as_an_upgrade_gives_up_leaves_the_guard_in_the_wait() {
    let lock = RwLock::new(());
    let held = now(lock.read());
    let mut upgrade = Task::queued(now(lock.upgradable_read()).upgrade());
    let mut reader = Task::queued_with(lock.read(), &waker_fn(|| panic!("waker")));
    assert_eq!(panic_message(|| upgrade.cancel()), "waker");
    assert!(lock.try_upgradable_read().is_err());
    drop((held, reader.ready(), upgrade));
    assert!(lock.try_write().is_ok());
}

for_every_policy!(
    a_waker_that_panics_as_an_upgrade_ends_leaves_the_count_right,
    a_wait_dropped_at_any_stage_leaves_nothing_behind,
    a_woken_waiter_that_is_dropped_passes_its_turn_on,
    giving_up_gives_the_guard_only_if_it_is_ready,
    a_waker_that_panics_in_a_downgrade_leaves_the_count_right,
);
