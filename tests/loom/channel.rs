use std::future::poll_fn;
use std::pin::{Pin, pin};
use std::sync::Arc;
use std::task::Context;

use futures_sink::Sink;
use wakeline::Wait;
use wakeline::channel::{self, Receiver, RecvError, SendSink, Sender, select};

use crate::support::{Checked, Flag, at_once, block_on, model, model_with, poll_once, spawn};

#[test]
fn messages_come_in_order_and_before_the_error() {
    for capacity in [0, 1] {
        model(move || {
            let (tx, rx) = channel::bounded(capacity);
            let sender = spawn(move || (0..2).for_each(|n| block_on(tx.send(n)).unwrap()));
            assert_eq!(
                [(); 3].map(|()| block_on(rx.recv())),
                [Ok(0), Ok(1), Err(RecvError)]
            );
            sender.join().unwrap();
        });
    }
}

#[test]
fn a_recv_dropped_during_a_send_passes_its_wake_up_on() {
    model(|| {
        let (tx, rx) = channel::bounded(0);
        let other = rx.clone();
        let mut first = Box::pin(async move { other.recv().await });
        assert!(poll_once(first.as_mut()).is_pending());
        let threads = [
            spawn(move || block_on(tx.send(1)).unwrap()),
            spawn(move || drop(first)),
        ];
        assert_eq!(block_on(rx.recv()), Ok(1));
        threads
            .into_iter()
            .for_each(|thread| thread.join().unwrap());
    });
}

#[test]
fn an_offer_is_either_taken_or_handed_back() {
    model(|| {
        let (tx, rx) = channel::bounded(0);
        let mut send = pin!(tx.send(1));
        assert!(poll_once(send.as_mut()).is_pending());
        let other = rx.clone();
        let receiver = spawn(move || other.try_recv().ok());
        let returned = send.cancel().err().map(|expired| expired.into_inner());
        assert_eq!(receiver.join().unwrap().xor(returned), Some(1));
    });
}

#[test]
fn a_value_is_dropped_once_whoever_closes() {
    for capacity in [0, 1] {
        model(move || {
            let value = Arc::new(());
            let (tx, rx) = channel::bounded(capacity);
            let (closer, message) = (tx.clone(), value.clone());
            let threads = [
                spawn(move || drop(block_on(tx.send(message)))),
                spawn(move || drop((rx.try_recv(), rx))),
            ];
            closer.close();
            threads
                .into_iter()
                .for_each(|thread| thread.join().unwrap());
            assert_eq!(Arc::strong_count(&value), 1);
        });
    }
}

#[test]
fn a_permit_that_ends_wakes_the_receiver_of_a_closed_channel() {
    model(|| {
        let (tx, rx) = channel::bounded::<u8>(1);
        let permit = tx.try_reserve().unwrap();
        let receiver = spawn(move || (rx.close(), block_on(rx.recv())));
        drop(permit);
        assert_eq!(receiver.join().unwrap(), (true, Err(RecvError)));
    });
}

#[test]
fn whoever_sees_the_close_sees_what_every_sender_did() {
    model(|| {
        let (tx, rx) = channel::bounded::<u8>(1);
        let (data, other) = (Arc::new(Checked::default()), tx.clone());
        let written = data.clone();
        let threads = [
            spawn(move || drop((written.bump(), other))),
            spawn(move || drop(tx)),
            // Last, as loom does not move an earlier look past a close, which loads before it stores.
            spawn(move || assert!(!rx.is_closed() || data.get() == 1)),
        ];
        threads
            .into_iter()
            .for_each(|thread| thread.join().unwrap());
    });
}

#[test]
fn a_select_takes_one_of_two_racing_messages() {
    model(|| {
        let ((a, from_a), (b, from_b)) = (channel::bounded(1), channel::bounded(1));
        let sender = spawn(move || [a.try_send(0), b.try_send(1)]);
        let (index, message) = block_on(select([&from_a, &from_b])).unwrap();
        assert_eq!(sender.join().unwrap(), [Ok(()); 2]);
        assert_eq!((index, from_a.len() + from_b.len()), (message, 1));
    });
}

#[test]
fn a_send_that_fails_finds_the_channel_closed() {
    model(|| {
        let (tx, rx) = channel::bounded(0);
        let mut send = pin!(tx.send(1));
        assert!(poll_once(send.as_mut()).is_pending());
        let closer = spawn(move || drop(rx));
        assert!(block_on(send).is_err() && tx.is_closed());
        closer.join().unwrap();
    });
}

fn feed(sink: &mut SendSink<u8>, message: u8) {
    block_on(poll_fn(|cx| Pin::new(&mut *sink).poll_ready(cx))).unwrap();
    Pin::new(sink).start_send(message).unwrap();
}

#[test]
fn a_sender_and_a_sink_each_get_a_slot() {
    model_with(1, || {
        let (tx, rx) = channel::bounded(1);
        tx.try_send(0).unwrap();
        let mut sink = tx.clone().into_sink();
        let threads = [
            spawn(move || block_on(tx.send(1)).unwrap()),
            spawn(move || feed(&mut sink, 2)),
        ];
        let sum: u8 = (0..3).map(|_| block_on(rx.recv()).unwrap()).sum();
        assert_eq!(sum, 3);
        threads
            .into_iter()
            .for_each(|thread| thread.join().unwrap());
    });
}

#[test]
fn a_sink_and_a_stream_meet() {
    for capacity in [0, 1] {
        model_with(2, move || {
            let (tx, mut rx) = channel::bounded(capacity);
            let mut sink = tx.into_sink();
            let sender = spawn(move || (0..2).for_each(|n| feed(&mut sink, n)));
            let items = [(); 3].map(|()| block_on(poll_fn(|cx| rx.poll_recv(cx))));
            assert_eq!(items, [Some(0), Some(1), None]);
            sender.join().unwrap();
        });
    }
}

/// A channel whose buffer has grown to `grown` slots, and then holds `0..queued`. Under loom a buffer
/// starts with one slot, so a capacity of four has segments of one, one and two.
fn prepared(capacity: Option<usize>, grown: u8, queued: u8) -> (Sender<u8>, Receiver<u8>) {
    let (tx, rx) = capacity.map_or_else(channel::unbounded, channel::bounded);
    (0..grown).for_each(|n| tx.try_send(n).unwrap());
    assert_eq!(rx.try_iter().count(), usize::from(grown));
    (0..queued).for_each(|n| tx.try_send(n).unwrap());
    (tx, rx)
}

/// Runs a sending and a receiving party at once, on what `prepare` makes, and checks their results.
fn race<S: 'static, R: 'static>(
    prepare: impl Fn() -> (Sender<u8>, Receiver<u8>) + Copy + Send + Sync + 'static,
    send: impl Fn(&Sender<u8>) -> S + Copy + Send + Sync + 'static,
    receive: fn(&Receiver<u8>) -> R,
    check: impl Fn(S, R, Vec<u8>) + Copy + Send + Sync + 'static,
) {
    for sender_starts in [true, false] {
        model(move || {
            let (tx, rx) = prepare();
            let (other_tx, other_rx) = (tx.clone(), rx.clone());
            let (sent, received) = at_once(
                sender_starts,
                move || send(&other_tx),
                move || receive(&other_rx),
            );
            check(sent, received, rx.try_iter().collect());
        });
    }
}

#[test]
fn both_ends_run_at_once_while_the_buffer_wraps_grows_and_shrinks() {
    let bounded = [(1, 0, 1), (2, 0, 1), (2, 2, 2), (4, 0, 2), (4, 4, 3)];
    let bounded = bounded.map(|(capacity, grown, queued)| (Some(capacity), grown, queued));
    for (capacity, grown, queued) in bounded.into_iter().chain([(None, 0, 0), (None, 0, 2)]) {
        race(
            move || prepared(capacity, grown, queued),
            move |tx| (queued..queued + 3).find(|&n| tx.try_send(n).is_err()),
            |rx| Vec::from_iter((0..3).filter_map(|_| rx.try_recv().ok())),
            move |refused, received, left| {
                let sent = Vec::from_iter(0..refused.unwrap_or(queued + 3));
                assert_eq!([received, left].concat(), sent);
            },
        );
    }
}

#[test]
fn a_batch_is_taken_and_trimmed_while_a_sender_goes_on() {
    for capacity in [Some(3), None] {
        model_with(2, move || {
            let (tx, rx) = prepared(capacity, 0, 3);
            let sender = spawn(move || block_on(tx.send(3)).unwrap());
            let mut received = Vec::new();
            while block_on(rx.recv_many(&mut received, 4)) > 0 {}
            assert_eq!(received, [0, 1, 2, 3]);
            sender.join().unwrap();
        });
    }
}

#[test]
fn two_senders_grow_the_buffer_at_once() {
    for capacity in [Some(2), None] {
        model_with(2, move || {
            let (tx, rx) = prepared(capacity, 0, 0);
            let senders = [(1, tx.clone()), (2, tx)]
                .map(|(n, tx)| spawn(move || (tx.try_send(n).unwrap(), tx)));
            let first = rx.try_recv().unwrap_or(0);
            let _senders = senders.map(|sender| sender.join().unwrap());
            assert_eq!(first + rx.try_iter().sum::<u8>(), 3);
        });
    }
}

#[test]
fn two_receivers_get_a_message_each() {
    for capacity in [Some(2), None] {
        model_with(2, move || {
            let (tx, rx) = prepared(capacity, 0, 1);
            let receivers = [rx.clone(), rx.clone()].map(|rx| spawn(move || block_on(rx.recv())));
            tx.try_send(1).unwrap();
            let received = receivers.map(|receiver| receiver.join().unwrap().unwrap());
            assert!(matches!(received, [0, 1] | [1, 0]));
        });
    }
}

#[test]
fn a_sender_that_goes_to_sleep_during_a_receive_is_woken() {
    for capacity in [1, 2] {
        race(
            move || prepared(Some(capacity.into()), 0, capacity),
            move |tx| block_on(tx.send(capacity)).unwrap(),
            |rx| rx.try_recv(),
            move |(), first, left| assert_eq!((first, left), (Ok(0), Vec::from_iter(1..=capacity))),
        );
    }
}

#[test]
fn a_sender_goes_to_sleep_while_receivers_stop_looking_for_one() {
    model(|| {
        let (tx, rx) = prepared(Some(1), 0, 1);
        assert!(poll_once(pin!(tx.send(9))).is_pending());
        let receiver = spawn(move || ([(); 2].map(|()| block_on(rx.recv())), rx));
        (1..3).for_each(|n| block_on(tx.send(n)).unwrap());
        assert_eq!(receiver.join().unwrap().0, [Ok(0), Ok(1)]);
    });
}

#[test]
fn two_receives_at_once_wake_two_senders() {
    model(|| {
        let (tx, rx) = prepared(Some(2), 0, 2);
        let mut first = pin!(tx.send(2));
        assert!(poll_once(first.as_mut()).is_pending());
        let other = rx.clone();
        let receiver = spawn(move || other.try_recv().unwrap());
        let message = rx.try_recv().unwrap();
        block_on(tx.send(3)).unwrap();
        block_on(first).unwrap();
        assert_eq!(message + receiver.join().unwrap(), 1);
    });
}

#[test]
fn a_slot_that_is_reserved_during_a_receive_is_free() {
    race(
        || prepared(Some(2), 2, 1),
        |tx| {
            let (first, second) = (tx.try_reserve().unwrap(), block_on(tx.reserve()).unwrap());
            assert_eq!([first.send(1), second.send(2)], [Ok(()); 2]);
        },
        |rx| rx.try_recv(),
        |(), first, left| assert_eq!((first, left), (Ok(0), vec![1, 2])),
    );
}

#[test]
fn the_length_never_counts_a_message_out_before_it_is_in() {
    model(|| {
        let (tx, rx) = prepared(None, 0, 0);
        let other = rx.clone();
        let observer = spawn(move || other.len());
        assert_eq!((tx.try_send(0), rx.try_recv()), (Ok(()), Ok(0)));
        assert!(observer.join().unwrap() <= 1);
    });
}

#[test]
fn force_send_evicts_only_what_no_receive_has_made_room_for() {
    for capacity in [1, 2] {
        race(
            move || prepared(Some(capacity.into()), 0, capacity),
            move |tx| tx.force_send(capacity).unwrap(),
            |rx| rx.try_recv().unwrap(),
            move |evicted, received, left| {
                assert!((evicted.into_iter().chain([received]).chain(left)).eq(0..=capacity));
            },
        );
    }
}

#[test]
fn an_offer_goes_to_one_of_two_receivers() {
    model_with(2, || {
        let (tx, rx) = channel::bounded(0);
        let receivers = [rx.clone(), rx].map(|rx| spawn(move || block_on(rx.recv()).ok()));
        block_on(tx.send(1)).unwrap();
        drop(tx);
        let [a, b] = receivers.map(|receiver| receiver.join().unwrap());
        assert_eq!(a.xor(b), Some(1));
    });
}

#[test]
fn an_offer_that_is_dropped_as_it_is_taken_drops_its_message_once() {
    model(|| {
        let (value, (tx, rx)) = (Arc::new(()), channel::bounded(0));
        let mut send = Box::pin(tx.send(value.clone()));
        assert!(poll_once(send.as_mut()).is_pending());
        let receiver = spawn(move || rx.try_recv().is_ok());
        drop(send);
        receiver.join().unwrap();
        assert_eq!(Arc::strong_count(&value), 1);
    });
}

#[test]
fn a_reservation_on_a_rendezvous_meets_a_receiver() {
    model(|| {
        let (tx, rx) = channel::bounded(0);
        let receiver = spawn(move || block_on(rx.recv()));
        block_on(tx.reserve()).unwrap().send(1).unwrap();
        assert_eq!(receiver.join().unwrap(), Ok(1));
    });
}

#[test]
fn a_permit_that_sends_as_the_last_receiver_goes_leaves_nothing_behind() {
    model(|| {
        let (value, (tx, rx)) = (Arc::new(()), channel::bounded(1));
        let permit = tx.try_reserve().unwrap();
        let closer = spawn(move || drop(rx));
        drop(permit.send(value.clone()));
        closer.join().unwrap();
        assert_eq!(Arc::strong_count(&value), 1);
    });
}

#[test]
fn a_sleeper_that_helps_itself_swallows_no_wake_up() {
    model(|| {
        let (tx, rx) = channel::bounded(2);
        let other = rx.clone();
        let mut dropped = Box::pin(async move { other.recv().await });
        let (mut sleeper, mut last) = (Box::pin(rx.recv()), Box::pin(rx.recv()));
        let (flag, waker) = Flag::with_waker();
        let cx = &mut Context::from_waker(&waker);
        assert!(poll_once(dropped.as_mut()).is_pending());
        assert!(poll_once(sleeper.as_mut()).is_pending());
        assert!(last.as_mut().poll(cx).is_pending());
        tx.try_send(1).unwrap();
        let sender = tx.clone();
        let thread = spawn(move || {
            drop(dropped);
            sender.try_send(2).unwrap();
        });
        assert!(poll_once(sleeper.as_mut()).is_ready());
        thread.join().unwrap();
        assert!(flag.is_woken());
    });
}

#[test]
fn the_length_is_never_over_the_capacity() {
    model(|| {
        let (tx, rx) = channel::bounded(1);
        tx.try_send(0).unwrap();
        let other = rx.clone();
        let onlooker = spawn(move || other.len());
        tx.try_send(rx.try_recv().unwrap()).unwrap();
        assert!(onlooker.join().unwrap() <= 1);
    });
}

#[test]
fn an_offer_that_gives_up_reports_a_close_that_was_seen() {
    model(|| {
        let (tx, rx) = channel::bounded(0);
        let mut send = pin!(tx.send(1));
        assert!(poll_once(send.as_mut()).is_pending());
        let closer = spawn(move || rx.close());
        while !tx.is_closed() {
            loom::thread::yield_now();
        }
        assert_eq!(send.cancel(), Ok(Err(channel::SendError(1))));
        closer.join().unwrap();
    });
}

/// A batch takes the messages that `try_send` left on a rendezvous without the senders' lock.
#[test]
fn a_receiver_that_loses_a_message_to_a_batch_takes_an_offer() {
    for as_arm in [false, true] {
        model_with(2, move || {
            let (tx, rx) = channel::bounded(0);
            let mut dormant = [(); 2].map(|()| Box::pin(rx.recv()));
            for recv in &mut dormant {
                assert!(poll_once(recv.as_mut()).is_pending());
            }
            (0..2).for_each(|n| tx.try_send(n).unwrap());
            let mut offer = pin!(tx.send(2));
            assert!(poll_once(offer.as_mut()).is_pending());
            let other = rx.clone();
            let batch = spawn(move || block_on(other.recv_many(&mut Vec::new(), 2)));
            if as_arm {
                let (received,) = block_on(wakeline::select::one_of((rx.recv(),)));
                assert!(matches!(received, Ok(Ok(_))));
            } else {
                assert!(rx.try_recv().is_ok());
            }
            batch.join().unwrap();
        });
    }
}
