//! The fast paths of the engine that `channel` and `mpsc` share.

use std::fmt::Debug;
use std::future::poll_fn;
use std::iter::from_fn;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::pin::pin;
use std::sync::Arc;
use std::task::{Context, Wake, Waker};

use wakeline::channel::{self, Receiver, Sender, TryRecvError};
use wakeline::mpsc;

use crate::support::{Checked, at_once, block_on, model, poll_once};

/// Under loom, only messages of this size get segments of four slots, and so quick pushes.
type Quick = u128;

/// Runs a model twice, for each value of the first argument of [`at_once`].
fn both_ways(run: impl Fn(bool) + Copy + Send + Sync + 'static) {
    for first_starts in [true, false] {
        model(move || run(first_starts));
    }
}

/// A channel that holds the message 0. Its next two pushes are quick, as far as it has room.
fn warm(capacity: usize) -> (Sender<Quick>, Receiver<Quick>) {
    let (tx, rx) = channel::bounded(capacity);
    tx.try_send(0).unwrap();
    (tx, rx)
}

#[test]
fn the_receiver_without_a_lock_wakes_a_sender_that_is_going_to_sleep() {
    for capacity in [1, 2] {
        both_ways(move |order| {
            let (tx, mut rx) = mpsc::channel(capacity.into());
            (0..capacity).for_each(|n: u8| tx.try_send(n).unwrap());
            let send = move || (block_on(tx.send(capacity)).unwrap(), tx);
            let (_tx, (first, mut rx)) = at_once(order, send, move || (rx.try_recv(), rx));
            assert_eq!(first, Ok(0));
            assert!(from_fn(|| rx.try_recv().ok()).eq(1..=capacity));
        });
    }
}

/// The first sender's leaving clears the flag in the very word that the receiver counts in.
#[test]
fn the_receiver_without_a_lock_counts_while_one_sender_leaves_and_another_comes() {
    both_ways(|order| {
        let (tx, mut rx) = mpsc::channel::<u8>(1);
        tx.try_send(0).unwrap();
        let mut first = Box::pin(tx.clone().reserve_owned());
        assert!(poll_once(first.as_mut()).is_pending());
        let send = move || (drop(first), block_on(tx.send(1)).unwrap(), tx);
        let (_tx, (first, mut rx)) = at_once(order, send, move || (rx.try_recv(), rx));
        assert_eq!((first, rx.try_recv(), rx.capacity()), (Ok(0), Ok(1), 1));
    });
}

#[test]
fn a_batch_of_the_receiver_without_a_lock_wakes_a_sender_that_is_going_to_sleep() {
    both_ways(|order| {
        let (tx, mut rx) = mpsc::channel::<u8>(2);
        (0..2).for_each(|n| tx.try_send(n).unwrap());
        let reserve = move || (block_on(tx.reserve_many(2)).unwrap().len(), tx.clone());
        let receive = move || (block_on(rx.recv_many(&mut Vec::new(), 2)), rx);
        let ((slots, _tx), (count, _rx)) = at_once(order, reserve, receive);
        assert_eq!((slots, count), (2, 2));
    });
}

/// Three sends race three receives, after `skipped` messages have passed and with `queued` waiting.
fn receive_without_a_lock<T>(capacity: Option<usize>, skipped: u8, queued: u8)
where
    T: From<u8> + PartialEq + Debug + 'static,
{
    both_ways(move |order| {
        type Ends<T> = (Box<dyn Fn(u8) -> bool>, Box<dyn FnMut() -> Option<T>>);
        let (send, mut receive): Ends<T> = if let Some(capacity) = capacity {
            let (tx, mut rx) = mpsc::channel(capacity);
            let send = move |n: u8| tx.try_send(n.into()).is_ok();
            (Box::new(send), Box::new(move || rx.try_recv().ok()))
        } else {
            let (tx, mut rx) = mpsc::unbounded_channel();
            let send = move |n: u8| tx.send(n.into()).is_ok();
            (Box::new(send), Box::new(move || rx.try_recv().ok()))
        };
        assert!((0..skipped).all(|n| send(n) && receive().is_some()) && (0..queued).all(&send));
        let ((refused, _send), (received, receive)) = at_once(
            order,
            move || ((queued..queued + 3).find(|&n| !send(n)), send),
            move || (Vec::from_iter((0..3).filter_map(|_| receive())), receive),
        );
        let sent = (0..refused.unwrap_or(queued + 3)).map(T::from);
        assert!(received.into_iter().chain(from_fn(receive)).eq(sent));
    });
}

#[test]
fn the_receiver_without_a_lock_runs_while_the_buffer_wraps_grows_and_shrinks() {
    for (capacity, queued) in [(Some(1), 1), (Some(4), 2), (None, 2)] {
        receive_without_a_lock::<u8>(capacity, 0, queued);
    }
}

#[test]
fn quick_pushes_follow_the_receiver_round_the_ring() {
    for (capacity, skipped, queued) in [(Some(4), 1, 3), (Some(3), 0, 1), (None, 2, 9)] {
        receive_without_a_lock::<Quick>(capacity, skipped, queued);
    }
}

#[test]
fn quick_pushes_leave_a_reservation_its_slot() {
    both_ways(|order| {
        let (tx, _rx) = warm(4);
        let other = tx.clone();
        let (sent, permits) = at_once(
            order,
            move || (1..3).filter(|&n| tx.try_send(n).is_ok()).count(),
            move || Vec::from_iter((0..2).flat_map(|_| other.clone().try_reserve_owned())),
        );
        assert_eq!(sent + permits.len(), 3);
        assert!(permits.into_iter().all(|permit| permit.send(9).is_ok()));
    });
}

#[test]
fn no_quick_push_follows_a_close() {
    both_ways(|order| {
        let (tx, rx) = warm(4);
        let ((sent, _tx), (received, rx)) = at_once(
            order,
            move || ((1..3).filter(|&n| tx.try_send(n).is_ok()).count(), tx),
            move || ((rx.close(), rx.try_iter().count()).1, rx),
        );
        assert_eq!(
            (received, rx.try_recv()),
            (1 + sent, Err(TryRecvError::Closed))
        );
    });
}

#[test]
fn no_quick_push_passes_a_sender_that_waits_in_order() {
    both_ways(|order| {
        let (tx, _rx) = mpsc::channel::<Quick>(4);
        tx.try_send(0).unwrap();
        let other = tx.clone();
        let wait_then_send = move || {
            let mut all = pin!(other.reserve_many(4));
            assert!(poll_once(all.as_mut()).is_pending());
            other.try_send(2).is_ok()
        };
        let (_, has_passed) = at_once(order, move || tx.try_send(1), wait_then_send);
        assert!(!has_passed);
    });
}

#[test]
fn quick_pushes_miss_no_receiver_that_is_going_to_sleep() {
    for as_stream in [false, true] {
        both_ways(move |order| {
            let (tx, mut rx) = warm(4);
            let mut receive = move || {
                if as_stream {
                    block_on(poll_fn(|cx| rx.poll_recv(cx)))
                } else {
                    block_on(rx.recv()).ok()
                }
            };
            assert_eq!(receive(), Some(0));
            let send = move || ((1..3).for_each(|n| tx.try_send(n).unwrap()), tx);
            let (_tx, received) = at_once(order, send, move || [receive(), receive()]);
            assert_eq!(received, [Some(1), Some(2)]);
        });
    }
}

#[test]
fn quick_pushes_miss_no_receiver_without_a_lock_that_is_going_to_sleep() {
    both_ways(|order| {
        let (tx, mut rx) = mpsc::channel::<Quick>(4);
        assert_eq!((tx.try_send(0), rx.try_recv()), (Ok(()), Ok(0)));
        let send = move || ((1..3).for_each(|n| tx.try_send(n).unwrap()), tx);
        let (_tx, received) = at_once(order, send, move || [(); 2].map(|()| block_on(rx.recv())));
        assert_eq!(received, [Some(1), Some(2)]);
    });
}

#[test]
fn a_send_that_wakes_one_of_two_receivers_allows_no_quick_push() {
    both_ways(|order| {
        let (tx, rx) = channel::bounded::<Quick>(4);
        let other = rx.clone();
        let mut dormant = pin!(other.recv());
        assert!(poll_once(dormant.as_mut()).is_pending());
        let send = move || ((0..2).for_each(|n| tx.try_send(n).unwrap()), tx);
        assert_eq!(at_once(order, send, move || block_on(rx.recv())).1, Ok(0));
    });
}

/// Has a receive unwind once it has taken the message that `send` sends, which is therefore put back.
///
/// Loom cannot switch threads while one of them unwinds, so the models race what comes afterwards.
fn put_back(rx: &Receiver<Quick>, send: impl FnOnce()) {
    struct Unwind;

    impl Wake for Unwind {
        fn wake(self: Arc<Self>) {
            resume_unwind(Box::new(()));
        }
    }

    // The losing arm of a select passes its wake-up on to a waker that unwinds.
    let (loser_tx, loser) = channel::bounded(1);
    let mut select = pin!(channel::select([rx, &loser]).by_priority());
    assert!(poll_once(select.as_mut()).is_pending());
    let (mut next, waker) = (pin!(loser.recv()), Waker::from(Arc::new(Unwind)));
    assert!((next.as_mut().poll(&mut Context::from_waker(&waker))).is_pending());
    loser_tx.try_send(9).unwrap();
    send();
    assert!(catch_unwind(AssertUnwindSafe(|| poll_once(select))).is_err());
}

#[test]
fn quick_pushes_stay_behind_a_message_that_was_put_back() {
    both_ways(|order| {
        let (tx, rx) = channel::bounded(4);
        put_back(&rx, || tx.try_send(0).unwrap());
        let ((sent, _tx), (first, rx)) = at_once(
            order,
            move || ((1..6).take_while(|&n| tx.try_send(n).is_ok()).count(), tx),
            move || (rx.try_recv(), rx),
        );
        assert!(first == Ok(0) && matches!(sent, 3 | 4));
        assert!(rx.try_iter().eq(1..=sent as Quick));
    });
}

/// Such messages have no stamp, so the counts alone have to order the two ends.
#[test]
fn a_message_without_a_size_brings_what_its_sender_did() {
    for capacity in [Some(1), None] {
        both_ways(move |order| {
            let (tx, rx) = capacity.map_or_else(channel::unbounded, channel::bounded);
            let data = Arc::new([Checked::default(), Checked::default()]);
            let written = data.clone();
            let send = move |data: &Checked| {
                data.bump();
                block_on(tx.send(())).unwrap();
            };
            let receive = move |data: &Checked| block_on(rx.recv()).map(|()| data.get());
            let (_send, received) = at_once(
                order,
                move || (written.iter().for_each(&send), send),
                move || data.each_ref().map(receive),
            );
            assert_eq!(received, [Ok(1), Ok(1)]);
        });
    }
}

#[test]
fn messages_without_a_size_are_counted_once_by_the_receiver_without_a_lock() {
    both_ways(|order| {
        let (tx, mut rx) = mpsc::channel(2);
        let ((sent, _tx), (received, mut rx)) = at_once(
            order,
            move || ((0..3).filter(|_| tx.try_send(()).is_ok()).count(), tx),
            move || ((0..2).filter(|_| rx.try_recv().is_ok()).count(), rx),
        );
        assert_eq!(received + from_fn(|| rx.try_recv().ok()).count(), sent);
    });
}

#[test]
fn the_only_receiver_gets_what_the_length_has_shown() {
    fn check<T: Copy + Debug + Send + Sync + 'static>(message: T) {
        both_ways(move |order| {
            let (tx, mut rx) = mpsc::channel(4);
            let send = move || ((0..2).for_each(|_| tx.try_send(message).unwrap()), tx);
            let receive = move || ((0..rx.len()).all(|_| rx.try_recv().is_ok()), rx);
            assert!(at_once(order, send, receive).1.0);
        });
    }

    check(());
    check::<u8>(0);
    check::<Quick>(0);
}

#[test]
fn the_only_receiver_of_a_rendezvous_gets_what_the_length_has_shown() {
    both_ways(|order| {
        let (tx, rx) = channel::bounded(0);
        let mut gives_up = Box::pin(rx.recv());
        assert!(poll_once(gives_up.as_mut()).is_pending());
        let permit = tx.try_reserve_owned().unwrap();
        drop(gives_up);
        let receive = move || (rx.is_empty() || rx.try_recv() == Ok(1), rx);
        assert!(at_once(order, || permit.send(1).unwrap(), receive).1.0);
    });
}

#[test]
fn a_receiver_that_has_seen_the_close_gets_the_error() {
    both_ways(|order| {
        let (tx, rx) = channel::bounded::<u8>(1);
        let receive = move || !rx.is_closed() || rx.try_recv() == Err(TryRecvError::Closed);
        assert!(at_once(order, move || tx.close(), receive).1);
    });
}
