//! Who goes first, and who is woken.

use futures::FutureExt;
use wakeline::policy::{GenericRwLock, RwPolicy};
use wakeline::{FifoRwLock, ReaderPriorityRwLock, RwLock, WriterPriorityRwLock};

use crate::common::{Task, now};

/// Queues readers (lower case) and writers (upper case) behind a writer, and lists the groups that
/// are then woken together.
fn phases<P: RwPolicy>(lock: GenericRwLock<(), P>, arrivals: &str) -> Vec<String> {
    let mut inside: Vec<Box<dyn Send>> = vec![Box::new(now(lock.write()))];
    let arrive = |name: char| {
        let wait = match name.is_lowercase() {
            true => lock.read().map(|g| Box::new(g) as Box<dyn Send>).boxed(),
            false => lock.write().map(|g| Box::new(g) as Box<dyn Send>).boxed(),
        };
        (name, Task::queued(wait))
    };
    let mut waiting: Vec<_> = arrivals.chars().map(arrive).collect();
    let mut phases = Vec::new();
    while !waiting.is_empty() {
        inside.clear();
        let (mut woken, asleep): (Vec<_>, _) = waiting.into_iter().partition(|w| w.1.is_woken());
        assert!(!woken.is_empty(), "nobody was woken after {phases:?}");
        waiting = asleep;
        waiting.iter_mut().for_each(|w| w.1.assert_pending());
        inside.extend(woken.iter_mut().map(|w| w.1.ready()));
        phases.push(woken.iter().map(|w| w.0).collect());
    }
    phases
}

#[test]
fn each_policy_has_its_order() {
    assert_eq!(phases(RwLock::new(()), "aXbYc"), ["abc", "X", "Y"]);
    assert_eq!(
        phases(WriterPriorityRwLock::new(()), "aXbYc"),
        ["X", "Y", "abc"]
    );
    assert_eq!(
        phases(ReaderPriorityRwLock::new(()), "aXbYc"),
        ["abc", "X", "Y"]
    );
    assert_eq!(
        phases(FifoRwLock::new(()), "aXbYc"),
        ["a", "X", "b", "Y", "c"]
    );
    assert_eq!(
        phases(FifoRwLock::new(()), "abXYcd"),
        ["ab", "X", "Y", "cd"]
    );
}

#[test]
fn the_overtake_limit_holds_for_every_waiting_writer() {
    let limited = |limit| ReaderPriorityRwLock::with_overtake_limit((), limit);
    assert_eq!(phases(limited(2), "aXbYc"), ["ab", "X", "Y", "c"]);
    assert_eq!(phases(limited(0), "aXbYc"), ["X", "Y", "abc"]);
    assert_eq!(phases(limited(usize::MAX), "aXbYc"), ["abc", "X", "Y"]);
}

#[test]
fn a_batch_larger_than_the_limit_on_readers_still_goes_before_the_writer() {
    assert_eq!(
        phases(RwLock::with_max_readers((), 2), "aXbYc"),
        ["ab", "c", "X", "Y"]
    );
}

#[test]
fn a_waiting_writer_stops_new_readers_except_under_reader_priority() {
    fn lets_readers_in<P: RwPolicy>(lock: GenericRwLock<(), P>) -> bool {
        let _held = now(lock.read());
        let _writer = Task::queued(lock.write());
        let entered = Task::new(lock.read()).poll().is_ready();
        assert_eq!(lock.try_read().is_ok(), entered);
        entered
    }
    assert!(!lets_readers_in(RwLock::new(())));
    assert!(!lets_readers_in(WriterPriorityRwLock::new(())));
    assert!(!lets_readers_in(FifoRwLock::new(())));
    assert!(lets_readers_in(ReaderPriorityRwLock::new(())));
}

#[test]
fn a_new_writer_goes_before_a_woken_reader_under_writer_priority() {
    let lock = WriterPriorityRwLock::new(());
    let held = now(lock.write());
    let mut reader = Task::queued(lock.read());
    drop(held);
    let held = now(lock.write());
    reader.assert_pending();
    drop(held);
    drop(reader.woken_and_ready());
}

fn one_release_wakes_many_readers_once_each<P: RwPolicy>() {
    let lock = GenericRwLock::<(), P>::default();
    let held = now(lock.write());
    let mut readers: Vec<_> = (0..300).map(|_| Task::queued(lock.read())).collect();
    drop(held);
    assert!(readers.iter().all(|reader| reader.wakes() == 1));
    let mut guards: Vec<_> = readers.iter_mut().map(Task::ready).collect();
    let mut writer = Task::queued(lock.write());
    guards.truncate(1);
    assert!(!writer.is_woken());
    guards.clear();
    drop(writer.woken_and_ready());
}

fn try_write_does_not_take_a_woken_writers_turn<P: RwPolicy>() {
    let lock = GenericRwLock::<(), P>::default();
    let held = now(lock.read());
    let mut writer = Task::queued(lock.write());
    drop(held);
    assert!(lock.try_write().is_err());
    drop(writer.woken_and_ready());
}

for_every_policy!(
    one_release_wakes_many_readers_once_each,
    try_write_does_not_take_a_woken_writers_turn,
);
