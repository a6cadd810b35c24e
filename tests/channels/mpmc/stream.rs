//! Streams, sinks and iterators.

use std::future::poll_fn;

use futures::stream::FusedStream;
use futures::{SinkExt, StreamExt};
use wakeline::channel::{self, TrySendError};

use super::{drain, flavours, full};
use crate::common::{Task, now};

#[test]
fn a_stream_ends_after_the_last_message() {
    let (tx, mut rx) = full(2);
    assert!(!rx.is_terminated());
    drop(tx);
    assert!(!rx.is_terminated());
    assert_eq!(now(rx.by_ref().collect::<Vec<_>>()), [0, 1]);
    assert!(rx.is_terminated());
    assert_eq!(now(rx.next()), None);
}

#[test]
fn a_stream_that_is_no_longer_polled_swallows_no_wake_up() {
    for (tx, rx) in flavours() {
        let (mut idle, mut live) = (rx.clone(), rx.clone());
        drop(Task::queued(idle.next()));
        let mut next = Task::queued(live.next());
        tx.try_send(1).unwrap();
        assert_eq!(next.woken_and_ready(), Some(1));

        drop(Task::queued(idle.next()));
        let mut recv = Task::queued(rx.recv());
        tx.try_send(2).unwrap();
        assert_eq!(recv.woken_and_ready(), Ok(2));
    }
}

#[test]
fn a_dropped_receiver_keeps_no_waker() {
    let (_tx, rx) = channel::unbounded::<u8>();
    let mut stream = rx.clone();
    assert_eq!(
        Task::queued(poll_fn(move |cx| stream.poll_recv(cx))).drop_and_count_wakers(),
        0
    );
}

#[test]
fn sinks_never_overfill_the_channel() {
    let (tx, rx) = channel::bounded(2);
    let mut sinks: Vec<_> = (0..5).map(|_| tx.clone().into_sink()).collect();
    let mut sends: Vec<_> = sinks
        .iter_mut()
        .zip(0..)
        .map(|(s, n)| Task::new(s.send(n)))
        .collect();
    sends.retain_mut(|send| send.poll().is_pending());
    assert_eq!((sends.len(), drain(&rx)), (3, vec![0, 1]));
    sends[2].woken_and_ready().unwrap();
    assert_eq!(drain(&rx), [4]);
}

#[test]
fn a_sink_that_is_no_longer_polled_swallows_no_wake_up() {
    let (tx, rx) = full(1);
    let mut idle = tx.clone().into_sink();
    drop(Task::queued(idle.send(1)));
    let mut send = Task::queued(tx.send(2));
    assert_eq!(rx.try_recv(), Ok(0));
    assert_eq!(send.woken_and_ready(), Ok(()));
}

#[test]
fn a_sink_frees_its_slot_and_its_sender_when_closed() {
    let (tx, rx) = channel::bounded(1);
    let mut sink = tx.clone().into_sink();
    (0..2).for_each(|_| now(poll_fn(|cx| sink.poll_ready_unpin(cx))).unwrap());
    let mut send = Task::queued(tx.send(1));
    now(sink.close()).unwrap();
    assert_eq!((send.woken_and_ready(), rx.sender_count()), (Ok(()), 1));
    assert_eq!(now(sink.send(2)), Err(TrySendError::Closed(2)));
}

#[test]
fn a_sink_hands_back_what_it_cannot_send() {
    let (tx, rx) = full(1);
    let mut sink = tx.into_sink();
    assert_eq!(sink.start_send_unpin(1), Err(TrySendError::Full(1)));
    let mut send = Task::queued(sink.send(2));
    drop(rx);
    assert_eq!(send.woken_and_ready(), Err(TrySendError::Closed(2)));
}

#[cfg(feature = "blocking")]
#[test]
fn a_receiver_iterates_on_a_thread() {
    for (tx, rx) in flavours() {
        std::thread::spawn(move || (0..500).try_for_each(|n| tx.blocking_send(n)));
        let got = crate::common::within_deadline(move || {
            let mut got: Vec<_> = (&rx).into_iter().take(100).collect();
            assert!(rx.blocking_recv_many(&mut got, 10) > 0);
            got.extend(rx);
            got
        });
        assert!(got.into_iter().eq(0..500));
    }
}

#[test]
fn a_closed_stream_has_not_ended_while_a_permit_is_out() {
    let (tx, mut rx) = channel::bounded(2);
    let permit = now(tx.reserve()).unwrap();
    tx.try_send(1).unwrap();
    tx.close();
    assert!(!rx.is_terminated());
    assert_eq!(drain(&rx), [1]);
    assert!(!rx.is_terminated());
    drop(Task::queued(rx.next()));
    drop(permit);
    assert!(!rx.is_terminated());
    assert_eq!(now(rx.next()), None);
    assert!(rx.is_terminated());
}

#[test]
fn a_stream_is_terminated_only_once_it_has_given_none() {
    let (tx, mut rx) = full(1);
    drop(tx);
    let mut seen = Vec::new();
    now(async {
        loop {
            futures::select! {
                item = rx.next() => seen.push(item),
                complete => break,
            }
        }
    });
    assert_eq!(seen, [Some(0), None]);
    assert!(rx.is_terminated() && !rx.clone().is_terminated());
}

#[test]
fn a_flushed_sink_holds_nothing() {
    let (tx, rx) = channel::bounded(1);
    let mut sink = tx.clone().into_sink().buffer(4);
    for n in 0..2 {
        now(sink.send(n)).unwrap();
        assert_eq!(rx.try_recv(), Ok(n));
        now(sink.flush()).unwrap();
        assert_eq!((tx.try_send(9), rx.try_recv()), (Ok(()), Ok(9)));
    }
    rx.close();
    assert!(now(rx.recv()).is_err());
}

#[test]
fn a_closed_sink_holds_nothing() {
    let (tx, rx) = channel::bounded::<u8>(1);
    let mut sink = tx.clone().into_sink().buffer(4);
    now(sink.close()).unwrap();
    assert_eq!((tx.is_full(), rx.sender_count()), (false, 1));
}

#[test]
fn a_sink_keeps_a_message_whose_slot_was_flushed_away_and_taken() {
    let (tx, rx) = channel::bounded(1);
    let mut sink = tx.clone().into_sink();
    now(poll_fn(|cx| sink.poll_ready_unpin(cx))).unwrap();
    now(sink.flush()).unwrap();
    tx.try_send(0).unwrap();
    sink.start_send_unpin(1).unwrap();
    let mut flush = Task::queued(sink.flush());
    assert_eq!(rx.try_recv(), Ok(0));
    flush.woken_and_ready().unwrap();
    assert_eq!(rx.try_recv(), Ok(1));
}

#[test]
fn the_last_receiver_does_not_wake_its_own_stream_as_it_goes() {
    let (_tx, mut rx) = channel::bounded::<u8>(1);
    let waker = crate::common::waker_fn(|| panic!("a needless wake-up"));
    drop(Task::queued_with(rx.next(), &waker));
    drop(rx);
}
