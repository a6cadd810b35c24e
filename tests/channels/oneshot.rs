//! The oneshot channel.

use std::marker::PhantomPinned;
use std::sync::{Arc, Mutex};
use std::task::{Context, Poll};

use crate::common::*;
use futures::future::FusedFuture;
use static_assertions::{assert_impl_all, assert_not_impl_any};
use wakeline::Wait;
use wakeline::oneshot::error::{RecvError, TryRecvError};
use wakeline::oneshot::{Closed, Receiver, Recv, Sender, channel};

macro_rules! assert_follows_send {
    ($($name:ident $(<$life:lifetime>)?),*) => {$(
        assert_impl_all!($name<$($life,)? u8>: Send, Sync);
        assert_impl_all!($name<$($life,)? SendOnly>: Send, Sync);
        assert_impl_all!($name<$($life,)? PhantomPinned>: Unpin);
        assert_not_impl_any!($name<$($life,)? SyncOnly>: Send, Sync);
        assert_not_impl_any!($name<$($life,)? Neither>: Send, Sync);
    )*};
}
assert_follows_send!(Sender, Receiver, Recv<'static>, Closed<'static>);
assert_impl_all!(RecvError: std::error::Error);
assert_impl_all!(TryRecvError: std::error::Error);

#[test]
fn a_value_sent_first_is_ready_at_once() {
    let (tx, rx) = channel();
    assert!(rx.is_empty());
    tx.send(1).unwrap();
    assert!(!rx.is_empty());
    assert_eq!(now(rx), Ok(1));
}

#[test]
fn a_send_wakes_the_receiver_once() {
    let (tx, rx) = channel();
    let mut rx = Task::queued(rx);
    tx.send(1).unwrap();
    assert_eq!(rx.wakes(), 1);
    assert_eq!(rx.ready(), Ok(1));
    assert!(rx.future().is_terminated() && rx.future().is_empty());
    assert_eq!(rx.drop_and_count_wakers(), 0);
}

#[test]
fn a_dropped_sender_wakes_the_receiver_with_an_error() {
    let (tx, rx) = channel::<u8>();
    let mut rx = Task::queued(rx);
    drop(tx);
    assert!(rx.future().is_empty());
    assert!(rx.woken_and_ready().is_err());
}

#[test]
fn try_recv_terminates_the_receiver_unless_it_is_empty() {
    let (tx, mut rx) = channel();
    assert_eq!(rx.try_recv(), Err(TryRecvError::Empty));
    assert!(!rx.is_terminated());
    tx.send(1).unwrap();
    assert_eq!(rx.try_recv(), Ok(1));
    assert!(FusedFuture::is_terminated(&rx));
    assert_eq!(rx.try_recv(), Err(TryRecvError::Closed));
    assert!(now(rx.recv()).is_err());
    rx.close();
    assert!(panic_message(|| now(rx)).contains("after it had completed"));
}

#[test]
fn a_close_refuses_a_later_value_and_keeps_an_earlier_one() {
    let (tx, mut rx) = channel();
    rx.close();
    rx.close();
    assert!(tx.is_closed());
    assert_eq!(tx.send(1), Err(1));
    assert!(now(rx).is_err());

    let (tx, mut rx) = channel();
    tx.send(2).unwrap();
    rx.close();
    assert_eq!(now(rx), Ok(2));
}

#[test]
fn a_closed_receiver_does_not_wait_for_the_sender() {
    let (tx, mut rx) = channel();
    rx.close();
    assert_eq!(rx.try_recv(), Err(TryRecvError::Closed));
    assert_eq!(tx.send(1), Err(1));
}

#[test]
fn closed_is_woken_by_a_close_and_by_a_drop() {
    for close in [true, false] {
        let (mut tx, rx) = channel::<u8>();
        let mut rx = Task::queued(rx);
        let mut closed = Task::queued(tx.closed());
        if close {
            rx.future().close();
            closed.woken_and_ready();
        } else {
            assert_eq!(rx.drop_and_count_wakers(), 0);
            closed.woken_and_ready();
        }
        assert_eq!(closed.drop_and_count_wakers(), 0);
        now(tx.closed());
    }
}

#[test]
fn poll_closed_keeps_its_waker_between_calls() {
    let (mut tx, rx) = channel::<u8>();
    let mut closed = Task::queued(std::future::poll_fn(|cx| tx.poll_closed(cx)));
    closed.change_waker();
    closed.assert_pending();
    drop(rx);
    closed.woken_and_ready();
}

#[test]
fn a_send_drops_the_waker_of_poll_closed_without_waking_it() {
    let (mut tx, rx) = channel();
    let drops = Drops::default();
    let tracked = drops.track(());
    let waker = waker_fn(move || panic!("{tracked:?} was woken"));
    let poll = tx.poll_closed(&mut Context::from_waker(&waker));
    assert_eq!(poll, Poll::Pending);
    drop(waker);
    tx.send(1).unwrap();
    assert_eq!(drops.count(), 1);
    assert_eq!(now(rx), Ok(1));
}

#[test]
fn giving_up_hands_back_a_receiver_that_gets_a_later_value() {
    let (tx, rx) = channel();
    let mut wait = Task::queued(rx);
    let rx = wait.cancel().unwrap_err().into_inner();
    assert!(wait.future().is_terminated());
    assert_eq!(wait.drop_and_count_wakers(), 0);
    tx.send(1).unwrap();
    assert_eq!(Task::new(rx).cancel().unwrap(), Ok(1));
}

#[test]
fn a_borrowed_wait_dropped_at_any_stage_leaves_the_value() {
    let (tx, mut rx) = channel();
    drop(rx.recv());
    assert_eq!(Task::queued(rx.recv()).drop_and_count_wakers(), 0);
    assert!(Task::queued(rx.recv()).cancel().is_err());
    let woken = Task::queued(rx.recv());
    tx.send(1).unwrap();
    assert!(woken.is_woken());
    drop(woken);
    assert_eq!(now(rx), Ok(1));
}

#[test]
fn a_dropped_closed_leaves_the_receiver_waiting() {
    let (mut tx, rx) = channel();
    let mut rx = Task::queued(rx);
    drop(tx.closed());
    assert_eq!(Task::queued(tx.closed()).drop_and_count_wakers(), 0);
    assert!(Task::queued(tx.closed()).cancel().is_err());
    assert!(!rx.is_woken());
    tx.send(1).unwrap();
    assert_eq!(rx.woken_and_ready(), Ok(1));
}

#[test]
fn every_order_of_steps_drops_the_value_once_and_frees_the_cell() {
    const STEPS: usize = 7;
    let drops = Drops::default();
    for mut script in 0..STEPS.pow(5) {
        let (heap, dropped) = (live_bytes(), drops.count());
        {
            let waker = waker_fn(|| ());
            let cx = &mut Context::from_waker(&waker);
            let (tx, rx) = channel();
            let (mut tx, mut rx) = (Some((tx, drops.track(()))), Some(rx));
            for _ in 0..5 {
                match (script % STEPS, &mut tx, &mut rx) {
                    (0, ..) => drop(tx.take().map(|(tx, value)| tx.send(value))),
                    (1, ..) => tx = None,
                    (2, Some((tx, _)), _) => drop(tx.poll_closed(cx)),
                    (3, ..) => rx = None,
                    (4, _, Some(rx)) => rx.close(),
                    (5, _, Some(rx)) => drop(rx.try_recv()),
                    (6, _, Some(rx)) if !rx.is_terminated() => {
                        drop(std::pin::Pin::new(rx).poll(cx));
                    }
                    _ => {}
                }
                script /= STEPS;
            }
        }
        assert_eq!((live_bytes(), drops.count()), (heap, dropped + 1));
    }
}

#[test]
fn dropping_the_receiver_fails_a_caller_whose_reply_handle_was_sent() {
    let (tx, rx) = channel();
    let (reply, answer) = channel::<u8>();
    let mut answer = Task::queued(answer);
    tx.send(reply).unwrap();
    drop(rx);
    assert!(answer.woken_and_ready().is_err());
}

#[test]
fn a_waker_may_receive_and_so_free_the_channel() {
    let (tx, rx) = channel();
    let slot = Arc::new(Mutex::new(rx));
    let waker = waker_fn({
        let slot = slot.clone();
        move || assert_eq!(slot.lock().unwrap().try_recv(), Ok(1))
    });
    let poll =
        std::pin::Pin::new(&mut *slot.lock().unwrap()).poll(&mut Context::from_waker(&waker));
    assert!(poll.is_pending());
    within_deadline(|| tx.send(1).unwrap());
    assert!(slot.lock().unwrap().is_terminated());
}

#[test]
fn a_replaced_waker_may_send_from_its_destructor() {
    within_deadline(|| {
        let (tx, rx) = channel();
        let mut rx = Task::queued_with(rx, &waker_with_drop(|| tx.send(1).unwrap()));
        rx.assert_pending();
        assert_eq!(rx.woken_and_ready(), Ok(1));
    });
}

#[test]
fn a_panicking_waker_does_not_lose_the_value() {
    let (tx, rx) = channel();
    let mut rx = Task::queued_with(rx, &waker_fn(|| panic!("waker")));
    assert_eq!(panic_message(|| tx.send(1)), "waker");
    assert_eq!(rx.ready(), Ok(1));
}

#[test]
fn a_waker_whose_destructor_panics_does_not_lose_the_value() {
    let (mut tx, rx) = channel();
    let waker = waker_with_drop(|| panic!("drop"));
    assert!(
        tx.poll_closed(&mut Context::from_waker(&waker))
            .is_pending()
    );
    drop(waker);
    let mut rx = Task::queued(rx);
    assert_eq!(panic_message(|| tx.send(1)), "drop");
    assert_eq!(rx.woken_and_ready(), Ok(1));
}

#[test]
fn zero_sized_and_large_values_arrive() {
    let (tx, rx) = channel();
    tx.send(()).unwrap();
    assert_eq!(now(rx), Ok(()));
    let (tx, rx) = channel();
    tx.send([7_u128; 1024]).unwrap();
    assert_eq!(now(rx), Ok([7; 1024]));
}

#[test]
fn a_channel_allocates_once_even_if_both_ends_wait() {
    let waker = waker_fn(|| ());
    let cx = &mut Context::from_waker(&waker);
    let count = allocations(|| {
        let (mut tx, mut rx) = channel();
        assert!(tx.poll_closed(cx).is_pending());
        assert!(std::pin::Pin::new(&mut rx).poll(cx).is_pending());
        tx.send(1).unwrap();
        assert_eq!(rx.try_recv(), Ok(1));
    });
    assert_eq!(count, 1);
}

#[cfg(feature = "blocking")]
#[test]
fn a_thread_times_out_and_then_blocks_for_the_value() {
    let (tx, rx) = channel();
    let expired = rx.blocking_timeout(std::time::Duration::from_millis(1));
    let rx = expired.unwrap_err().into_inner();
    std::thread::spawn(|| tx.send(1));
    assert_eq!(within_deadline(|| rx.blocking_recv()), Ok(1));
}

#[test]
fn a_count_is_relayed_round_tokio_smol_and_threads() {
    const PARTIES: usize = 6;
    const HOPS: usize = 3000;
    let (senders, receivers): (Vec<_>, Vec<_>) = (0..=HOPS).map(|_| channel()).unzip();
    let (mut senders, mut receivers) = (senders.into_iter(), receivers.into_iter());
    senders.next().unwrap().send(0).unwrap();
    let last = receivers.next_back().unwrap();
    let mut legs: [Vec<_>; PARTIES] = Default::default();
    for (hop, leg) in receivers.zip(senders).enumerate() {
        legs[hop % PARTIES].push(leg);
    }
    everywhere(PARTIES, |party, executor| {
        let legs = std::mem::take(&mut legs[party]);
        async move {
            for (rx, tx) in legs {
                let count = match rx.until(async {}).await {
                    Ok(count) => count,
                    Err(expired) => executor.wait(expired.into_inner()).await,
                };
                tx.send(count.unwrap() + 1).unwrap();
            }
        }
    });
    assert_eq!(now(last), Ok(HOPS));
}

#[test]
fn a_sender_is_not_closed_while_its_receiver_listens() {
    let (tx, rx) = channel::<u8>();
    assert!(!tx.is_closed());
    let waiting = Task::queued(rx);
    assert!(!tx.is_closed());
    drop(waiting);
    assert!(tx.is_closed());
}

#[cfg(feature = "std")]
#[test]
fn a_waker_that_panics_during_another_panic_does_not_abort() {
    let (tx, rx) = channel::<u8>();
    let mut waiting = Task::queued_with(rx, &waker_fn(|| panic!("waker")));
    let unwind = move || {
        let _owned = tx;
        panic!("first");
    };
    assert_eq!(panic_message(unwind), "first");
    assert!(waiting.ready().is_err());
}
