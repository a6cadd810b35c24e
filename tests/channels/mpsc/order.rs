//! Senders get room in order of first poll.

use std::future::poll_fn;

use futures::FutureExt;
use futures::future::LocalBoxFuture;
use wakeline::mpsc::{self, PollSender, Sender};

use super::{drain, full};
use crate::common::Task;

type Way = fn(&Sender<usize>, usize) -> LocalBoxFuture<'_, ()>;

/// Every way to wait for a slot and send into it.
const WAYS: &[Way] = &[
    |tx, n| tx.send(n).map(Result::unwrap).boxed_local(),
    |tx, n| async move { tx.reserve().await.unwrap().send(n) }.boxed_local(),
    |tx, n| async move { tx.reserve_many(1).await.unwrap().for_each(|p| p.send(n)) }.boxed_local(),
    |tx, n| async move { drop(tx.clone().reserve_owned().await.unwrap().send(n)) }.boxed_local(),
    |tx, n| {
        let mut tx = PollSender::new(tx.clone());
        Box::pin(async move {
            poll_fn(|cx| tx.poll_reserve(cx)).await.unwrap();
            tx.send_item(n).unwrap();
        })
    },
    #[cfg(feature = "timer")]
    |tx, n| {
        (tx.send_timeout(n, std::time::Duration::MAX)
            .map(Result::unwrap))
        .boxed_local()
    },
];

#[test]
fn each_slot_goes_to_the_first_in_line_and_to_no_newcomer() {
    let (tx, mut rx) = full(1);
    let line = WAYS.iter().zip(1..);
    let mut line = Vec::from_iter(line.map(|(way, n)| Task::queued(way(&tx, n))));
    for n in 0..WAYS.len() {
        assert_eq!(drain(&mut rx), [n]);
        assert!(tx.try_send(99).is_err() && tx.try_reserve().is_err() && tx.capacity() == 0);
        WAYS.iter().for_each(|way| drop(Task::queued(way(&tx, 99))));
        assert!(!line[1..].iter().any(Task::is_woken));
        line[1..].iter_mut().rev().for_each(Task::assert_pending);
        line.remove(0).woken_and_ready();
    }
}

#[test]
fn a_drop_at_any_stage_passes_the_slot_on_and_sends_nothing() {
    for (way, is_served) in WAYS.iter().flat_map(|way| [(way, false), (way, true)]) {
        let (tx, mut rx) = full(1);
        let first = Task::queued(way(&tx, 1));
        let mut second = Task::queued(tx.send(2));
        let first = is_served.then_some(first);
        assert_eq!(drain(&mut rx), [0]);
        assert_eq!(second.is_woken(), !is_served);
        drop(first);
        second.woken_and_ready().unwrap();
        assert_eq!((drain(&mut rx), tx.capacity()), (vec![2], 1));
    }
}

#[test]
fn a_batch_wakes_as_many_senders_as_it_frees_slots() {
    let (tx, mut rx) = full(3);
    let senders = [3, 4, 5].map(|n| Task::queued(tx.send(n)));
    assert_eq!(Task::new(rx.recv_many(&mut Vec::new(), 2)).ready(), 2);
    assert_eq!(senders.each_ref().map(Task::is_woken), [true, true, false]);
}

#[test]
fn a_large_request_holds_back_small_ones_until_it_is_dropped() {
    let (tx, _rx) = mpsc::channel(2);
    tx.try_send(0).unwrap();
    let large = Task::queued(tx.reserve_many(2));
    let mut small = Task::queued(tx.send(1));
    drop(large);
    assert_eq!(small.woken_and_ready(), Ok(()));
}

#[cfg(feature = "tokio")]
#[test]
fn every_wait_keeps_its_place_with_the_budget_spent() {
    for (way, is_full) in WAYS.iter().flat_map(|way| [(way, false), (way, true)]) {
        let (tx, mut rx) = mpsc::channel(1);
        let permit = is_full.then(|| tx.try_reserve().unwrap());
        let mut first = crate::common::with_budget_spent(|| Task::queued(way(&tx, 1)));
        let mut second = Task::queued(tx.send(2));
        drop(permit);
        second.assert_pending();
        first.ready();
        assert_eq!(drain(&mut rx), [1]);
        assert_eq!(second.woken_and_ready(), Ok(()));
    }
}

#[cfg(feature = "tokio")]
#[test]
fn a_wait_that_got_its_slot_with_the_budget_spent_frees_it_when_dropped() {
    for way in WAYS {
        let (tx, rx) = mpsc::channel(1);
        drop(crate::common::with_budget_spent(|| {
            Task::queued(way(&tx, 1))
        }));
        assert_eq!((rx.len(), tx.capacity()), (0, 1));
    }
}
