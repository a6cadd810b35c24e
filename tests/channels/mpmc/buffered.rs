//! Order, wake-ups and cancellation.

use std::collections::VecDeque;

use wakeline::channel::{self, TryRecvError, TrySendError};

use super::{drain, flavours, full};
use crate::common::{Drops, Task, now, panic_message, waker_fn};

#[test]
fn messages_keep_their_order_through_bursts() {
    for (tx, rx) in [channel::unbounded(), channel::bounded(usize::MAX)] {
        let mut rng = fastrand::Rng::with_seed(1);
        let (mut sent, mut received) = (0_u64, 0);
        for _ in 0..30 {
            for _ in 0..rng.usize(..12_000) {
                tx.try_send(sent).unwrap();
                sent += 1;
            }
            for _ in 0..rng.usize(..12_000).min(rx.len()) {
                assert_eq!(rx.try_recv(), Ok(received));
                received += 1;
            }
            assert_eq!(rx.len() as u64, sent - received);
        }
    }
}

#[test]
fn short_queues_keep_their_order_through_evictions() {
    for capacity in 1..4 {
        let (tx, rx) = channel::bounded(capacity);
        let (mut rng, mut model) = (fastrand::Rng::with_seed(2), VecDeque::new());
        for n in 0..2000 {
            if rng.bool() {
                model.push_back(n);
                let evicted = (model.len() > capacity).then(|| model.pop_front());
                assert_eq!(tx.force_send(n), Ok(evicted.flatten()));
            } else {
                assert_eq!(rx.try_recv().ok(), model.pop_front());
            }
        }
    }
}

#[test]
fn zero_sized_and_large_messages_work() {
    let (tx, rx) = channel::bounded(3);
    assert_eq!((0..5).filter(|_| tx.try_send(()).is_ok()).count(), 3);
    assert_eq!(drain(&rx).len(), 3);

    let (tx, rx) = channel::unbounded();
    (0..5).for_each(|n| now(tx.send([n; 40_000])).unwrap());
    (0..5_u8).for_each(|n| assert!(now(rx.recv()).unwrap() == [n; 40_000]));
}

#[test]
fn both_ends_report_the_state() {
    let (tx, rx) = channel::bounded(2);
    assert!(tx.is_empty() && !rx.is_full() && !tx.is_closed());
    tx.try_send(1).unwrap();
    let (other, _permit) = (tx.clone(), tx.try_reserve().unwrap());
    assert!(rx.is_full() && !rx.is_empty());
    assert_eq!((tx.len(), rx.capacity()), (1, Some(2)));
    assert_eq!((rx.sender_count(), tx.receiver_count()), (2, 1));
    assert!(tx.same_channel(&other) && !tx.same_channel(&channel::bounded(2).0));
    assert_eq!(channel::unbounded::<u8>().0.capacity(), None);
    assert_eq!(
        format!("{rx:?}"),
        "Receiver { len: 1, capacity: Some(2), closed: false }"
    );
}

#[test]
fn each_message_wakes_one_receiver_in_order() {
    let (tx, rx) = channel::unbounded();
    let mut waits = [(); 3].map(|()| Task::queued(rx.recv()));
    tx.try_send(1).unwrap();
    assert_eq!(waits.each_ref().map(Task::wakes), [1, 0, 0]);
    tx.try_send(2).unwrap();
    assert_eq!(waits.each_ref().map(Task::wakes), [1, 1, 0]);
    assert_eq!((waits[0].ready(), waits[1].ready()), (Ok(1), Ok(2)));
    assert!(!waits[2].is_woken());
}

#[test]
fn each_slot_wakes_one_sender_in_order() {
    let (tx, rx) = full(2);
    let mut waits = [2, 3, 4].map(|n| Task::queued(tx.send(n)));
    assert_eq!(drain(&rx), [0, 1]);
    assert_eq!(waits.each_ref().map(Task::wakes), [1, 1, 0]);
    assert_eq!((waits[0].ready(), waits[1].ready()), (Ok(()), Ok(())));
    assert_eq!(drain(&rx), [2, 3]);
}

#[test]
fn a_receiver_that_lost_the_race_stays_first() {
    let (tx, rx) = channel::unbounded();
    let [mut first, second] = [(); 2].map(|()| Task::queued(rx.recv()));
    tx.try_send(1).unwrap();
    assert_eq!(rx.try_recv(), Ok(1));
    first.assert_pending();
    tx.try_send(2).unwrap();
    assert_eq!(first.woken_and_ready(), Ok(2));
    assert!(!second.is_woken());
}

#[test]
fn a_woken_recv_that_is_dropped_leaves_its_message_to_the_next() {
    for (tx, rx) in flavours() {
        let [first, mut second] = [(); 2].map(|()| Task::queued(rx.recv()));
        tx.try_send(1).unwrap();
        assert!(first.is_woken() && !second.is_woken());
        drop(first);
        assert_eq!(second.woken_and_ready(), Ok(1));
    }
}

#[test]
fn a_dropped_waiter_wakes_nobody_when_there_is_nothing_to_pass_on() {
    let (tx, rx) = channel::bounded(1);
    let [woken, queued, last] = [(); 3].map(|()| Task::queued(rx.recv()));
    tx.try_send(1).unwrap();
    drop(queued);
    assert_eq!(rx.try_recv(), Ok(1));
    drop(woken);
    assert!(!last.is_woken());

    let (tx, rx) = full(1);
    let [woken, last] = [1, 2].map(|n| Task::queued(tx.send(n)));
    assert_eq!(rx.try_recv(), Ok(0));
    tx.try_send(3).unwrap();
    drop(woken);
    assert!(!last.is_woken());
}

#[test]
fn a_dropped_send_never_delivers_and_passes_its_slot_on() {
    let drops = Drops::default();
    let (tx, rx) = channel::bounded(1);
    tx.try_send(drops.track(0)).unwrap();
    drop(tx.send(drops.track(1)));
    let [woken, queued, mut last] = [2, 3, 4].map(|n| Task::queued(tx.send(drops.track(n))));
    drop(queued);
    assert_eq!(rx.try_recv().unwrap().0, 0);
    drop(woken);
    assert_eq!(drops.count(), 4);
    last.woken_and_ready().unwrap();
    assert_eq!(drain(&rx).iter().map(|m| m.0).collect::<Vec<_>>(), [4]);
}

#[test]
fn giving_up_a_send_hands_the_message_back_unless_there_is_room() {
    let (tx, rx) = full(1);
    assert_eq!(Task::new(tx.send(1)).cancel().unwrap_err().into_inner(), 1);
    let [mut first, mut second] = [2, 3].map(|n| Task::queued(tx.send(n)));
    assert_eq!(rx.try_recv(), Ok(0));
    assert_eq!(second.cancel(), Ok(Ok(())));
    assert_eq!(first.cancel().unwrap_err().into_inner(), 2);
    assert_eq!(drain(&rx), [3]);
}

#[test]
fn a_message_is_kept_if_waking_a_sender_panics() {
    let panicking = waker_fn(|| panic!("waker"));
    let (tx, rx) = full(2);
    let _senders = [2, 3].map(|n| Task::queued_with(tx.send(n), &panicking));
    assert_eq!(panic_message(|| rx.try_recv()), "waker");
    assert_eq!(panic_message(|| now(rx.recv())), "waker");
    assert_eq!(drain(&rx), [0, 1]);

    let (tx, rx) = channel::bounded(0);
    let mut send = Task::queued_with(tx.send(1), &panicking);
    assert_eq!(panic_message(|| now(channel::select([&rx]))), "waker");
    assert_eq!((send.ready(), drain(&rx)), (Ok(()), vec![1]));

    let (a, b) = (channel::unbounded(), channel::unbounded());
    let mut choice = Task::queued(channel::select([&a.1, &b.1]));
    let _other = Task::queued_with(b.1.recv(), &panicking);
    assert_eq!([a.0.try_send(1), b.0.try_send(2)], [Ok(()); 2]);
    assert_eq!(panic_message(|| choice.poll()), "waker");
    assert_eq!((drain(&a.1), drain(&b.1)), (vec![1], vec![2]));
}

#[cfg(feature = "std")]
#[test]
fn a_second_waker_may_panic_while_the_message_is_put_back() {
    let (tx, rx) = channel::bounded(0);
    let mut other = Task::queued(rx.recv());
    let _asleep = Task::queued_with(rx.recv(), &waker_fn(|| panic!("second")));
    let _send = Task::queued_with(tx.send(1), &waker_fn(|| panic!("first")));
    assert_eq!(panic_message(|| other.poll()), "first");
    assert_eq!(rx.try_recv(), Ok(1));
}

#[test]
fn a_dormant_waiter_stops_nobody() {
    let (tx, rx) = channel::bounded(1);
    let [_dormant, mut queued] = [(); 2].map(|()| Task::queued(rx.recv()));
    tx.try_send(1).unwrap();
    assert_eq!(queued.ready(), Ok(1));

    tx.try_send(2).unwrap();
    let [_dormant, mut queued] = [3, 4].map(|n| Task::queued(tx.send(n)));
    assert_eq!(now(rx.recv()), Ok(2));
    now(tx.send(5)).unwrap();
    assert_eq!(now(rx.recv()), Ok(5));
    assert_eq!(queued.woken_and_ready(), Ok(()));
}

#[test]
fn a_permit_holds_its_slot_until_it_sends_or_is_dropped() {
    let (tx, rx) = channel::bounded(1);
    let permit = now(tx.reserve()).unwrap();
    assert_eq!(tx.try_send(1), Err(TrySendError::Full(1)));
    assert!(tx.try_reserve().unwrap_err().is_full());
    let [first, mut second] = [(); 2].map(|()| Task::queued(tx.reserve()));
    drop(permit);
    assert!(first.is_woken() && !second.is_woken());
    drop(first);
    let mut recv = Task::queued(rx.recv());
    second.woken_and_ready().unwrap().send(2).unwrap();
    assert_eq!(recv.woken_and_ready(), Ok(2));
    assert!(!tx.is_full());
}

#[test]
fn force_send_evicts_the_oldest() {
    let (tx, rx) = full(2);
    assert_eq!(tx.force_send(2), Ok(Some(0)));
    assert_eq!(drain(&rx), [1, 2]);

    let mut recv = Task::queued(rx.recv());
    assert_eq!(tx.force_send(3), Ok(None));
    assert_eq!(recv.woken_and_ready(), Ok(3));

    let _permits = [(); 2].map(|()| tx.try_reserve().unwrap());
    assert_eq!(tx.force_send(4), Ok(Some(4)));
    tx.close();
    assert_eq!(tx.force_send(5).unwrap_err().into_inner(), 5);
}

#[test]
fn recv_many_takes_what_is_there_up_to_its_limit() {
    let (tx, rx) = full(300);
    let senders = [300, 301].map(|n| Task::queued(tx.send(n)));
    let mut got = Vec::new();
    assert_eq!(now(rx.recv_many(&mut got, 0)), 0);
    assert_eq!(now(rx.recv_many(&mut got, 2)), 2);
    assert!(senders.iter().all(Task::is_woken));
    assert_eq!(now(rx.recv_many(&mut got, usize::MAX)), 298);
    assert!(got.iter().copied().eq(0..300));

    let dropped = Task::queued(rx.recv_many(&mut got, 5));
    tx.try_send(7).unwrap();
    drop(dropped);
    tx.close();
    assert_eq!(now(rx.recv_many(&mut got, 5)), 1);
    assert_eq!(now(rx.recv_many(&mut got, 5)), 0);
    assert_eq!((got.len(), rx.try_recv()), (301, Err(TryRecvError::Closed)));
}

#[test]
fn try_iter_takes_what_is_there_and_wakes_the_senders() {
    let (tx, rx) = full(2);
    let mut send = Task::queued(tx.send(2));
    let mut iter = rx.try_iter();
    assert_eq!(Vec::from_iter(&mut iter), [0, 1]);
    assert_eq!(send.woken_and_ready(), Ok(()));
    tx.close();
    assert_eq!(Vec::from_iter(iter), [2]);
}

#[test]
fn a_batch_wakes_a_sender_for_each_slot_that_it_frees() {
    let (tx, rx) = full(3);
    let senders = [(); 4].map(|()| Task::queued(tx.send(9)));
    assert_eq!(Task::new(rx.recv_many(&mut Vec::new(), 3)).ready(), 3);
    assert_eq!(senders.each_ref().map(Task::wakes), [1, 1, 1, 0]);
}

#[test]
fn force_send_leaves_the_channel_full_wherever_in_the_buffer_it_writes() {
    for position in 0..4 {
        let (tx, rx) = channel::bounded(4);
        (0..position).for_each(|_| tx.try_send(9).unwrap());
        assert_eq!(drain(&rx).len(), position);
        (0..4).for_each(|n| tx.try_send(n).unwrap());
        assert_eq!(tx.force_send(4), Ok(Some(0)));
        assert!(tx.try_send(9).is_err());
        assert_eq!(drain(&rx), [1, 2, 3, 4]);
    }
}
