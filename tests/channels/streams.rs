//! The streams of `watch` and `broadcast`.

use crate::common::*;
use futures::StreamExt;
use futures::stream::FusedStream;
use static_assertions::{assert_impl_all, assert_not_impl_any};
use wakeline::broadcast::error::BroadcastStreamRecvError::Lagged;
use wakeline::broadcast::{self, BroadcastStream};
use wakeline::watch::{self, WatchStream};

assert_impl_all!(WatchStream<std::marker::PhantomPinned>: Send, Sync, Unpin);
assert_impl_all!(BroadcastStream<std::marker::PhantomPinned>: Send, Sync, Unpin);
assert_impl_all!(BroadcastStream<SendOnly>: Send, Sync);
assert_not_impl_any!(BroadcastStream<SyncOnly>: Send, Sync);
assert_not_impl_any!(WatchStream<SendOnly>: Send, Sync);
assert_not_impl_any!(WatchStream<SyncOnly>: Send, Sync);

#[test]
fn a_watch_stream_begins_with_the_current_value_or_with_an_unseen_one() {
    let (tx, rx) = watch::channel(0);
    let (mut all, mut changes) = (WatchStream::from(rx.clone()), WatchStream::from_changes(rx));
    assert_eq!(now(all.next()), Some(0));
    let mut nexts = [&mut all, &mut changes].map(|stream| Task::queued(stream.next()));
    (1..=2).for_each(|n| tx.send(n).unwrap());
    for next in &mut nexts {
        assert_eq!((next.wakes(), next.ready()), (1, Some(2)));
    }
    drop(nexts);

    let late = WatchStream::new(tx.subscribe());
    let mut end = Task::queued(all.next());
    drop(tx);
    assert_eq!(end.woken_and_ready(), None);
    assert_eq!(now(late.collect::<Vec<_>>()), [2]);
    assert!(!changes.is_terminated());
    assert_eq!((now(changes.next()), now(changes.next())), (None, None));
    assert!(changes.is_terminated());
}

#[test]
fn a_broadcast_stream_reports_a_lag_goes_on_and_then_ends() {
    let (tx, rx) = broadcast::channel(2);
    let mut stream = BroadcastStream::from(rx);
    let abandoned = Task::queued(stream.next());
    (0..3).for_each(|n| assert_eq!(tx.send(n), Ok(1)));
    assert_eq!(abandoned.wakes(), 1);
    drop(abandoned);
    let items: Vec<_> = now(stream.by_ref().take(3).collect());
    assert_eq!(items, [Err(Lagged(1)), Ok(1), Ok(2)]);
    let mut end = Task::queued(stream.next());
    drop(tx);
    assert_eq!(end.woken_and_ready(), None);
    drop(end);
    assert!(stream.is_terminated() && now(stream.next()).is_none());
}

#[test]
fn a_watch_stream_keeps_the_change_that_woke_a_dropped_next() {
    let (tx, rx) = watch::channel(0);
    let mut stream = WatchStream::from_changes(rx);
    let abandoned = Task::queued(stream.next());
    tx.send(1).unwrap();
    assert_eq!(abandoned.wakes(), 1);
    drop(abandoned);
    assert_eq!(now(stream.next()), Some(1));
}

#[test]
fn a_dropped_stream_keeps_neither_its_waker_nor_its_receiver() {
    let ((watched, rx), (tx, receiver)) = (watch::channel(0), broadcast::channel::<u8>(1));
    let values = Task::queued(WatchStream::from_changes(rx).into_future());
    let messages = Task::queued(BroadcastStream::new(receiver).into_future());
    assert_eq!(
        values.drop_and_count_wakers() + messages.drop_and_count_wakers(),
        0
    );
    assert_eq!(watched.receiver_count() + tx.receiver_count(), 0);
}

#[cfg(feature = "tokio")]
#[test]
fn a_stream_yields_when_the_budget_is_spent() {
    let ((_watched, rx), (tx, receiver)) = (watch::channel(1), broadcast::channel(1));
    tx.send(2).unwrap();
    let (mut values, mut messages) = (WatchStream::new(rx), BroadcastStream::new(receiver));
    with_budget_spent(|| drop((Task::queued(values.next()), Task::queued(messages.next()))));
    assert_eq!(
        (now(values.next()), now(messages.next())),
        (Some(1), Some(Ok(2)))
    );
}

#[test]
fn streams_follow_a_sender_on_tokio_smol_and_threads() {
    const LAST: u32 = 2000;
    let (watched, tx) = (watch::Sender::new(0), broadcast::LosslessSender::new(4));
    let mut streams = Vec::from_iter((0..3).map(|_| {
        (
            WatchStream::new(watched.subscribe()),
            BroadcastStream::new(tx.subscribe()),
        )
    }));
    smol::spawn(async move {
        for n in 1..=LAST {
            watched.send(n).unwrap();
            tx.send(n).await.unwrap();
        }
    })
    .detach();
    everywhere(3, |_, _| {
        let (values, messages) = streams.pop().unwrap();
        async move {
            let (values, messages): (Vec<_>, Vec<_>) =
                futures::join!(values.collect(), messages.collect());
            assert!(values.is_sorted_by(|a, b| a < b) && values.last() == Some(&LAST));
            assert!(messages.into_iter().eq((1..=LAST).map(Ok)));
        }
    });
}
