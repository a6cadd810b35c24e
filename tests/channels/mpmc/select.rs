//! Guarded commands.

use wakeline::channel::{self, Receiver, RecvError, select};

use super::{flavours, full};
use crate::common::{Task, now};

fn picks(count: usize, mut pick: impl FnMut() -> Result<(usize, usize), RecvError>) -> Vec<usize> {
    (0..count).map(|_| pick().unwrap().0).collect()
}

#[test]
fn ready_receivers_take_turns_whatever_lies_between_them() {
    let (a, idle, b, c) = (full(9), channel::unbounded(), full(9), full(9));
    let all = [&a.1, &idle.1, &b.1, &c.1];
    assert_eq!(picks(7, || now(select(all))), [0, 2, 3, 0, 2, 3, 0]);
}

#[test]
fn by_priority_the_lowest_ready_index_wins() {
    let (a, b) = (full(3), full(3));
    assert_eq!(now(select([&a.1, &b.1])), Ok((0, 0)));
    assert_eq!(
        picks(4, || now(select([&a.1, &b.1]).by_priority())),
        [0, 0, 1, 1]
    );
}

#[test]
fn a_guard_switches_a_receiver_off_without_moving_the_others() {
    let (a, b) = (full(1), channel::unbounded());
    let mut choice = Task::queued(select([None, Some(&b.1)]));
    b.0.try_send(5).unwrap();
    assert_eq!(choice.woken_and_ready(), Ok((1, 5)));
    assert_eq!(a.1.len(), 1);
}

#[test]
fn closed_receivers_are_skipped_until_none_is_left() {
    let (a, b) = (channel::unbounded::<u8>(), channel::unbounded());
    let mut choice = Task::queued(select([&a.1, &b.1]));
    a.0.close();
    choice.assert_pending();
    b.0.try_send(1).unwrap();
    assert_eq!(choice.woken_and_ready(), Ok((1, 1)));

    let mut choice = Task::queued(select([&a.1, &b.1]));
    b.0.close();
    assert_eq!(choice.woken_and_ready(), Err(RecvError));
    assert_eq!(now(select([None::<&Receiver<u8>>])), Err(RecvError));
    assert_eq!(now(select(&Vec::<Receiver<u8>>::new())), Err(RecvError));
}

#[test]
fn it_takes_one_message_and_passes_the_other_wake_up_on() {
    for (a, b) in flavours().into_iter().zip(flavours()) {
        let mut choice = Task::queued(select([&a.1, &b.1]));
        let mut other = Task::queued(b.1.recv());
        b.0.try_send('b').unwrap();
        a.0.try_send('a').unwrap();
        assert!(!other.is_woken());
        assert_eq!(choice.woken_and_ready(), Ok((0, 'a')));
        assert_eq!(other.woken_and_ready(), Ok('b'));
    }
}

#[test]
fn a_select_that_ends_otherwise_loses_nothing() {
    let (tx, rx) = channel::bounded(0);
    assert!(Task::queued(select([&rx, &rx])).cancel().is_err());
    assert!(tx.try_send(0).is_err());

    let choice = Task::queued(select([&rx]));
    let mut other = Task::queued(rx.recv());
    let send = Task::queued(tx.send(1));
    drop(choice);
    assert!(!send.is_woken());
    assert_eq!(other.woken_and_ready(), Ok(1));
}
