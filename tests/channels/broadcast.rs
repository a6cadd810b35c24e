//! The broadcast channel, in its evicting and its lossless form.

use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, mpsc};
use std::task::Poll;
use std::thread;

use crate::common::*;
use static_assertions::{assert_impl_all, assert_not_impl_any};
use wakeline::Wait;
use wakeline::broadcast::error::{RecvError, SendError, TryRecvError, TrySendError};
use wakeline::broadcast::{
    Closed, LosslessSend, LosslessSender, Receiver, Recv, Sender, WeakSender, channel, lossless,
};

macro_rules! assert_follows_send {
    ($($name:ident $(<$life:lifetime>)?),*) => {$(
        assert_impl_all!($name<$($life,)? u8>: Send, Sync);
        assert_impl_all!($name<$($life,)? SendOnly>: Send, Sync);
        assert_not_impl_any!($name<$($life,)? SyncOnly>: Send, Sync);
        assert_not_impl_any!($name<$($life,)? Neither>: Send, Sync);
    )*};
}
assert_follows_send!(
    Sender,
    WeakSender,
    LosslessSender,
    Receiver,
    Recv<'static>,
    Closed<'static>
);
assert_impl_all!(LosslessSend<'static, u8>: Send, Sync);
assert_impl_all!(LosslessSend<'static, SendOnly>: Send);
assert_not_impl_any!(LosslessSend<'static, SendOnly>: Sync);
assert_not_impl_any!(LosslessSend<'static, SyncOnly>: Send, Sync);
assert_not_impl_any!(LosslessSend<'static, Neither>: Send, Sync);
assert_impl_all!(Receiver<std::marker::PhantomPinned>: Unpin);

fn drain<T: Clone>(rx: &mut Receiver<T>) -> Vec<T> {
    std::iter::from_fn(|| rx.try_recv().ok()).collect()
}

/// A lossless channel that holds `0..capacity`.
fn full(capacity: usize) -> (LosslessSender<usize>, Receiver<usize>) {
    let (tx, rx) = lossless(capacity);
    (0..capacity).for_each(|message| assert_eq!(tx.try_send(message), Ok(1)));
    (tx, rx)
}

/// Runs a closure whenever it is cloned.
struct OnClone(Arc<dyn Fn() + Send + Sync>);

impl Clone for OnClone {
    fn clone(&self) -> Self {
        (self.0)();
        Self(self.0.clone())
    }
}

#[test]
fn a_send_wakes_every_receiver_once() {
    let (tx, rx) = channel(2);
    let mut receivers: Vec<_> = (0..100).map(|_| rx.resubscribe()).collect();
    let mut waits: Vec<_> = receivers
        .iter_mut()
        .map(|rx| Task::queued(rx.recv()))
        .collect();
    let closed = Task::queued(tx.closed());
    assert_eq!((tx.send(1), tx.send(2)), (Ok(101), Ok(101)));
    assert!(!closed.is_woken());
    for wait in &mut waits {
        assert_eq!((wait.wakes(), wait.ready()), (1, Ok(1)));
    }
}

#[test]
fn a_recv_dropped_at_any_stage_loses_nothing() {
    let (tx, mut rx) = channel(4);
    drop(rx.recv());
    assert_eq!(Task::queued(rx.recv()).drop_and_count_wakers(), 0);
    assert!(Task::queued(rx.recv()).cancel().is_err());
    let woken = Task::queued(rx.recv());
    tx.send(1).unwrap();
    tx.send(2).unwrap();
    drop(woken);
    assert_eq!(Task::new(rx.recv()).cancel().unwrap(), Ok(1));
    assert_eq!(drain(&mut rx), [2]);
}

#[test]
fn receivers_drain_the_backlog_before_they_see_the_close() {
    let (tx, mut behind) = channel(4);
    tx.send(1).unwrap();
    let mut late = tx.subscribe();
    let mut wait = Task::queued(late.recv());
    drop(tx.clone());
    assert!(!wait.is_woken());
    drop(tx);
    assert_eq!(wait.woken_and_ready(), Err(RecvError::Closed));
    assert_eq!(now(behind.recv()), Ok(1));
    assert_eq!(behind.try_recv(), Err(TryRecvError::Closed));
    assert_eq!(behind.resubscribe().try_recv(), Err(TryRecvError::Closed));
}

#[test]
fn capacity_is_rounded_up_unless_the_channel_is_lossless() {
    let (tx, mut rx) = channel(3);
    (0..5).for_each(|message| assert_eq!(tx.send(message), Ok(1)));
    assert_eq!(now(rx.recv()), Err(RecvError::Lagged(1)));
    assert_eq!(drain(&mut rx), [1, 2, 3, 4]);
    let (tx, _rx) = full(3);
    assert_eq!(tx.try_send(3), Err(TrySendError::Full(3)));
}

#[test]
fn random_programs_give_what_tokio_gives() {
    for seed in 0..200 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let capacity = rng.usize(1..7);
        let ours = Sender::new(capacity);
        let theirs = tokio::sync::broadcast::Sender::new(capacity);
        let mut receivers = Vec::new();
        for message in 0..200 {
            let chosen = rng.usize(..receivers.len().max(1));
            match rng.u8(..12) {
                0 => receivers.push((ours.subscribe(), theirs.subscribe())),
                1..5 => assert_eq!(ours.send(message).ok(), theirs.send(message).ok()),
                _ if receivers.is_empty() => {}
                5 => drop(receivers.swap_remove(chosen)),
                _ => {
                    let (ours, theirs) = &mut receivers[chosen];
                    assert_eq!(ours.len(), theirs.len(), "seed {seed}");
                    let (ours, theirs) = (ours.try_recv(), theirs.try_recv());
                    assert_eq!(format!("{ours:?}"), format!("{theirs:?}"), "seed {seed}");
                }
            }
            assert_eq!(ours.len(), theirs.len(), "seed {seed}");
            assert_eq!(ours.receiver_count(), theirs.receiver_count());
        }
    }
}

#[test]
fn capacity_is_checked_and_not_allocated_up_front() {
    for capacity in [0, usize::MAX / 2 + 1] {
        assert!(panic_message(|| channel::<u8>(capacity)).contains("usize::MAX / 2"));
        assert!(panic_message(|| lossless::<u8>(capacity)).contains("usize::MAX / 2"));
    }
    let before = live_bytes();
    let (tx, mut rx) = channel(usize::MAX / 2);
    let _lossless = lossless::<u64>(usize::MAX / 2);
    tx.send(1_u64).unwrap();
    assert!(live_bytes() - before < 1024);
    assert_eq!(rx.try_recv(), Ok(1));
}

#[test]
fn a_channel_in_steady_state_does_not_allocate() {
    let (tx, mut first) = channel(4);
    let mut second = tx.subscribe();
    let mut round = || {
        (0..6).for_each(|message| assert_eq!(tx.send(message), Ok(2)));
        for rx in [&mut first, &mut second] {
            assert_eq!(rx.try_recv(), Err(TryRecvError::Lagged(2)));
            (2..6).for_each(|message| assert_eq!(rx.try_recv(), Ok(message)));
        }
    };
    (0..3).for_each(|_| round());
    assert_eq!(allocations(|| (0..100).for_each(|_| round())), 0);
}

#[test]
fn zero_sized_and_large_messages_arrive() {
    let (tx, mut rx) = channel(2);
    tx.send(()).unwrap();
    assert_eq!(drain(&mut rx), [()]);
    let (tx, mut rx) = channel(2);
    let _other = tx.subscribe();
    tx.send([7_u64; 1024]).unwrap();
    assert_eq!(drain(&mut rx), [[7; 1024]]);
}

#[test]
fn a_message_is_dropped_as_soon_as_nobody_can_read_it() {
    let drops = Drops::default();
    let (tx, mut fast) = channel(2);
    let slow = tx.subscribe();
    (0..3).for_each(|message| assert!(tx.send(drops.track(message)).is_ok()));
    assert_eq!(drops.count(), 1, "the evicted one");
    assert!(fast.try_recv().is_err());
    let copy = fast.try_recv().unwrap();
    drop(slow);
    assert_eq!(
        (drops.count(), tx.len()),
        (2, 1),
        "the one only `slow` wanted"
    );
    drop(fast);
    assert_eq!((drops.count(), copy.0), (3, 1));
    assert!(tx.is_empty());
}

#[test]
fn closed_waits_for_the_last_receiver_and_a_subscription_reopens() {
    let (tx, rx) = channel(1);
    assert_eq!(Task::queued(tx.closed()).drop_and_count_wakers(), 0);
    assert!(Task::queued(tx.closed()).cancel().is_err());
    let (mut closed, dropped) = (Task::queued(tx.closed()), Task::queued(tx.closed()));
    drop(rx.resubscribe());
    assert!(!closed.is_woken());
    drop(rx);
    drop(dropped);
    assert_eq!(tx.send(1), Err(SendError(1)));
    let rx = tx.subscribe();
    closed.assert_pending();
    assert_eq!(tx.send(2), Ok(1));
    drop(rx);
    closed.woken_and_ready();
}

#[test]
fn weak_senders_are_counted_and_do_not_keep_the_channel_open() {
    let (tx, rx) = channel::<u8>(1);
    let weak = tx.downgrade();
    let (other, upgraded) = (weak.clone(), weak.upgrade().unwrap());
    assert!(upgraded.same_channel(&tx) && !upgraded.same_channel(&Sender::new(1)));
    assert!(rx.same_channel(&tx.subscribe()) && !rx.same_channel(&channel(1).1));
    assert_eq!((tx.strong_count(), tx.weak_count()), (2, 2));
    drop((tx, other));
    assert_eq!((rx.sender_strong_count(), rx.sender_weak_count()), (1, 1));
    drop(upgraded);
    assert!(weak.upgrade().is_none() && rx.is_closed());
    assert_eq!((weak.strong_count(), weak.weak_count()), (0, 1));
}

#[test]
fn a_lossless_send_waits_for_the_slowest_receiver() {
    let (tx, mut fast) = lossless(1);
    let mut slow = tx.subscribe();
    assert_eq!(now(tx.send(0)), Ok(2));
    let mut send = Task::queued(tx.send(1));
    assert_eq!(fast.try_recv(), Ok(0));
    assert!(!send.is_woken());
    assert_eq!(slow.try_recv(), Ok(0));
    assert_eq!(send.woken_and_ready(), Ok(2));
    assert_eq!((drain(&mut fast), drain(&mut slow)), (vec![1], vec![1]));
}

#[test]
fn each_freed_slot_wakes_one_sender_in_order() {
    let (tx, mut rx) = full(2);
    let sends = [2, 3, 4].map(|message| Task::queued(tx.send(message)));
    rx.try_recv().unwrap();
    assert_eq!(sends.each_ref().map(Task::wakes), [1, 0, 0]);
    rx.try_recv().unwrap();
    assert_eq!(sends.each_ref().map(Task::wakes), [1, 1, 0]);
}

#[test]
fn dropping_the_slowest_receiver_frees_as_many_senders_as_slots() {
    let (tx, slow) = full(2);
    let mut fast = tx.subscribe();
    let mut sends = [2, 3, 4].map(|message| Task::queued(tx.send(message)));
    drop(slow);
    assert_eq!(sends.each_ref().map(Task::wakes), [1, 1, 0]);
    assert_eq!((sends[0].ready(), sends[1].ready()), (Ok(1), Ok(1)));
    assert_eq!(drain(&mut fast), [2, 3]);
}

#[test]
fn dropping_the_last_receiver_hands_every_message_back() {
    let (tx, rx) = full(1);
    let mut sends = [1, 2, 3].map(|message| (message, Task::queued(tx.send(message))));
    let mut closed = Task::queued(tx.closed());
    drop(rx);
    for (message, send) in &mut sends {
        assert_eq!(send.woken_and_ready(), Err(SendError(*message)));
    }
    closed.woken_and_ready();
    assert_eq!(tx.try_send(4), Err(TrySendError::Closed(4)));
}

#[test]
fn a_send_dropped_at_any_stage_never_appears_and_passes_its_wake_up_on() {
    let (tx, mut rx) = full(1);
    drop(tx.send(1));
    assert_eq!(Task::queued(tx.send(2)).drop_and_count_wakers(), 0);
    assert_eq!(
        Task::queued(tx.send(3)).cancel().unwrap_err().into_inner(),
        3
    );
    let [woken, mut next] = [4, 5].map(|message| Task::queued(tx.send(message)));
    assert_eq!(drain(&mut rx), [0]);
    assert!(woken.is_woken() && !next.is_woken());
    drop(woken);
    assert!(next.is_woken());
    assert_eq!(next.cancel().unwrap(), Ok(1));
    assert_eq!(drain(&mut rx), [5]);
}

#[test]
fn a_dormant_sender_owns_nothing_and_one_that_lost_the_race_keeps_its_place() {
    let (tx, mut rx) = full(1);
    let [mut first, mut second, third] = [1, 2, 3].map(|message| Task::queued(tx.send(message)));
    assert_eq!(drain(&mut rx), [0]);
    assert_eq!(second.ready(), Ok(1));
    first.assert_pending();
    assert_eq!(drain(&mut rx), [2]);
    assert!(first.is_woken() && !third.is_woken());
    assert_eq!(now(tx.send(4)), Ok(1));
    drop(first);
    assert!(!third.is_woken(), "there is no room to pass on");
}

#[test]
fn a_senders_panicking_waker_does_not_cost_the_receiver_its_message() {
    let (tx, mut rx) = full(1);
    let mut send = Task::queued_with(tx.send(1), &waker_fn(|| panic!("waker")));
    assert_eq!(panic_message(|| now(rx.recv())), "waker");
    assert_eq!(rx.len(), 1);
    assert_eq!(send.ready(), Ok(1));
    assert_eq!(drain(&mut rx), [0, 1]);
}

#[test]
fn a_receivers_panicking_waker_does_not_stop_the_send() {
    let (tx, mut rx) = lossless(2);
    let mut recv = Task::queued_with(rx.recv(), &waker_fn(|| panic!("waker")));
    let mut send = Task::new(tx.send(1));
    assert_eq!(panic_message(|| send.poll()), "waker");
    assert!(panic_message(|| send.poll()).contains("after it had completed"));
    assert_eq!(recv.ready(), Ok(1));
    assert!(tx.is_empty());
}

#[test]
fn destructors_and_clones_may_use_the_channel() {
    within_deadline(|| {
        let calls = Arc::new(AtomicUsize::new(0));
        let (tx, mut rx) = channel::<(Arc<OnDrop>, OnClone)>(1);
        let message = || {
            let (tx, calls) = (tx.clone(), calls.clone());
            let call = move || {
                drop(tx.subscribe());
                calls.fetch_add(1, SeqCst);
            };
            (Arc::new(OnDrop::new(call.clone())), OnClone(Arc::new(call)))
        };
        let other = tx.subscribe();
        assert!(tx.send(message()).is_ok() && tx.send(message()).is_ok());
        assert_eq!(calls.load(SeqCst), 1, "an eviction");
        assert!(rx.try_recv().is_err() && rx.try_recv().is_ok());
        assert_eq!(calls.load(SeqCst), 2, "a clone");
        drop((other, rx));
        assert_eq!(calls.load(SeqCst), 3, "a receiver's drop");
        assert!(tx.send(message()).is_err());
        assert_eq!(calls.load(SeqCst), 4, "a refusal");
    });
}

#[test]
fn a_panicking_clone_skips_the_message_for_that_receiver_only() {
    let (tx, mut unlucky) = channel(2);
    let (mut lucky, _last) = (tx.subscribe(), tx.subscribe());
    let clones = AtomicUsize::new(0);
    let fail_once = move || assert!(clones.fetch_add(1, SeqCst) > 0, "clone");
    tx.send(OnClone(Arc::new(fail_once))).unwrap();
    assert_eq!(panic_message(|| unlucky.try_recv()), "clone");
    assert!(unlucky.is_empty());
    assert!(now(lucky.recv()).is_ok());
}

#[test]
fn a_panicking_destructor_still_frees_the_senders_and_the_other_messages() {
    let drops = Drops::default();
    let (tx, slow) = lossless(2);
    let message = |run: fn()| drops.track(Arc::new(OnDrop::new(run)));
    tx.try_send(message(|| panic!("drop"))).unwrap();
    tx.try_send(message(|| ())).unwrap();
    let _fast = tx.subscribe();
    let mut send = Task::queued(tx.send(message(|| ())));
    assert_eq!(panic_message(|| drop(slow)), "drop");
    assert_eq!(drops.count(), 2);
    assert!(send.woken_and_ready().is_ok());
}

#[test]
fn a_task_sleeps_while_another_receiver_clones_and_can_give_up_then() {
    /// Not `Sync`. Its first clone stops half way until told to go on.
    struct Slow(
        Cell<Option<(mpsc::Sender<()>, mpsc::Receiver<()>)>>,
        Cell<u8>,
    );

    impl Clone for Slow {
        fn clone(&self) -> Self {
            if let Some((entered, resume)) = self.0.take() {
                entered.send(()).unwrap();
                resume.recv().expect("told to fail");
            }
            self.1.set(self.1.get() + 1);
            Self(Cell::new(None), self.1.clone())
        }
    }

    for succeeds in [true, false] {
        within_deadline(move || {
            let (tx, mut first) = channel(2);
            let [mut dormant, mut second] = [(); 2].map(|()| tx.subscribe());
            let ((entered, has_entered), (go_on, resume)) = (mpsc::channel(), mpsc::channel());
            tx.send(Slow(Cell::new(Some((entered, resume))), Cell::new(0)))
                .unwrap();
            let cloning = thread::spawn(move || first.try_recv().unwrap().1.get());
            has_entered.recv().unwrap();
            let _dormant = Task::queued(dormant.recv());
            assert_eq!(Task::queued(second.recv()).drop_and_count_wakers(), 0);
            assert!(Task::queued(second.recv()).cancel().is_err());
            assert_eq!(second.len(), 1);

            let mut caught_up = tx.subscribe();
            let (mut waiting, idle) = (Task::queued(second.recv()), Task::queued(caught_up.recv()));
            assert!(!waiting.is_woken());
            succeeds.then(|| go_on.send(()).unwrap());
            drop(go_on);
            assert_eq!(cloning.join().ok(), succeeds.then_some(1));
            let clones = waiting.woken_and_ready().unwrap().1.get();
            assert_eq!((clones, idle.wakes()), (1 + u8::from(succeeds), 0));
        });
    }
}

#[test]
fn a_forgotten_send_does_not_deliver_or_dangle() {
    let (tx, mut rx) = full(1);
    forget(Task::queued(tx.send(1)));
    drop(tx);
    assert_eq!(drain(&mut rx), [0]);
    assert_eq!(
        Task::new(rx.recv()).poll(),
        Poll::Ready(Err(RecvError::Closed))
    );
}

#[cfg(feature = "blocking")]
#[test]
fn threads_block_on_both_ends() {
    let (tx, mut rx) = lossless(1);
    thread::spawn(move || (0..100).try_for_each(|n| tx.blocking_send(n).map(drop)));
    let all =
        within_deadline(move || Vec::from_iter(std::iter::from_fn(|| rx.blocking_recv().ok())));
    assert_eq!(all, Vec::from_iter(0..100));
}

#[test]
fn lossless_parties_that_give_up_at_random_get_everything_in_order() {
    const MESSAGES: usize = 1500;
    for capacity in [1, 3, 64] {
        let tx = LosslessSender::new(capacity);
        let mut ends: Vec<_> = (0..3).map(|_| Err(tx.subscribe())).collect();
        ends.extend([Ok(tx.clone()), Ok(tx.clone()), Ok(tx)]);
        let orders = everywhere(6, |party, executor| {
            let (end, mut rng) = (ends.pop().unwrap(), fastrand::Rng::with_seed(party as u64));
            async move {
                let mut order = Vec::new();
                match end {
                    Ok(tx) => {
                        for n in 0..MESSAGES {
                            let mut message = (party, n);
                            if rng.bool() {
                                match tx.send(message).until(smol::future::yield_now()).await {
                                    Ok(_) => continue,
                                    Err(expired) => message = expired.into_inner(),
                                }
                            }
                            executor.wait(tx.send(message)).await.unwrap();
                        }
                    }
                    Err(mut rx) => loop {
                        let outcome = match rng.bool() {
                            true => rx.recv().until(smol::future::yield_now()).await,
                            false => Ok(executor.wait(rx.recv()).await),
                        };
                        match outcome {
                            Ok(Err(RecvError::Closed)) => break,
                            Ok(message) => order.push(message.unwrap()),
                            Err(_) => {}
                        }
                    },
                }
                order
            }
        });
        assert!(orders[3] == orders[4] && orders[4] == orders[5]);
        for sender in 0..3 {
            let sent = orders[3].iter().filter(|message| message.0 == sender);
            assert!(sent.map(|message| message.1).eq(0..MESSAGES));
        }
    }
}

#[test]
fn lagging_receivers_account_for_every_message_everywhere() {
    const MESSAGES: u64 = 10_000;
    let tx = Sender::new(4);
    let mut ends: Vec<_> = (0..3).map(|_| Err(tx.subscribe())).collect();
    ends.insert(0, Ok(tx));
    let totals = everywhere(4, |_, executor| {
        let end = ends.pop().unwrap();
        async move {
            let mut rx = match end {
                Ok(tx) => {
                    return (0..MESSAGES)
                        .filter(|&n| tx.send(Box::new(n)).is_ok())
                        .count() as u64;
                }
                Err(rx) => rx,
            };
            let mut next = 0;
            loop {
                match executor.wait(rx.recv()).await {
                    Ok(message) => assert_eq!(*message, std::mem::replace(&mut next, *message + 1)),
                    Err(RecvError::Lagged(missed)) => next += missed,
                    Err(RecvError::Closed) => return next,
                }
            }
        }
    });
    assert_eq!(totals, [MESSAGES; 4]);
}

#[test]
fn a_running_sender_barges_ahead_of_a_sleeper_a_bounded_number_of_times() {
    for is_polled in [true, false] {
        let (tx, mut rx) = full(1);
        let mut sleeper = Task::queued(tx.send(1));
        let mut barges = 0;
        let mut yielding = loop {
            assert_eq!(drain(&mut rx), [0]);
            let mut send = Task::new(tx.send(0));
            if send.poll().is_pending() {
                break send;
            }
            barges += 1;
            assert!(barges <= if is_polled { 16 } else { 64 });
            if is_polled {
                sleeper.assert_pending();
            }
        };
        assert!(yielding.is_woken());
        if is_polled {
            assert_eq!(sleeper.woken_and_ready(), Ok(1));
        } else {
            assert!(
                (0..16).any(|_| yielding.poll().is_ready()),
                "a dormant claim held"
            );
        }
    }
}

#[test]
fn a_claim_holds_up_neither_a_last_try_nor_an_error() {
    let (tx, mut rx) = full(1);
    let mut starved = Task::queued(tx.send(1));
    for _ in 0..16 {
        rx.try_recv().unwrap();
        tx.try_send(0).unwrap();
        starved.assert_pending();
    }
    rx.try_recv().unwrap();
    assert_eq!(Task::queued(tx.send(2)).cancel(), Ok(Ok(1)));
    drop(rx);
    assert_eq!(now(tx.send(3)), Err(SendError(3)));
}

#[test]
fn equal_senders_on_one_thread_get_their_share() {
    const MESSAGES: usize = 16_000;
    for capacity in [1, 2, 16] {
        let (tx, mut rx) = lossless(capacity);
        let mut pool = futures::executor::LocalPool::new();
        for (sender, tx) in std::iter::repeat_n(tx, 8).enumerate() {
            let send = async move { while tx.send(sender).await.is_ok() {} };
            futures::task::LocalSpawnExt::spawn_local(&pool.spawner(), send).unwrap();
        }
        let mut shares = [0; 8];
        pool.run_until(async {
            for _ in 0..MESSAGES {
                shares[rx.recv().await.unwrap()] += 1;
            }
        });
        assert!(
            shares.iter().all(|&n| n >= MESSAGES / 8 / 4),
            "{capacity}: {shares:?}"
        );
    }
}

#[test]
fn a_queued_send_that_unwinds_from_a_waker_leaves_the_queue() {
    let (tx, mut rx) = full(1);
    let [dormant, mut unwinding, next] = [1, 2, 3].map(|message| Task::queued(tx.send(message)));
    rx.try_recv().unwrap();
    let mut recv = Task::queued_with(rx.recv(), &waker_fn(|| panic!("waker")));
    assert_eq!(panic_message(|| unwinding.poll()), "waker");
    drop(dormant);
    assert_eq!(recv.ready(), Ok(2));
    assert!(next.is_woken());
}

#[test]
fn a_message_that_its_own_clone_evicts_is_received_and_dropped_once() {
    within_deadline(|| {
        let drops = Drops::default();
        let (tx, mut rx) = channel(1);
        let mut other = tx.subscribe();
        let (weak, tracked) = (tx.downgrade(), drops.clone());
        let evict = move || {
            let next = tracked.track(OnClone(Arc::new(|| ())));
            assert!(weak.upgrade().unwrap().send(next).is_ok());
        };
        assert!(tx.send(drops.track(OnClone(Arc::new(evict)))).is_ok());
        let copy = rx.try_recv();
        assert_eq!((copy.is_ok(), drops.count(), rx.len()), (true, 1, 1));
        assert_eq!(other.try_recv().err(), Some(TryRecvError::Lagged(1)));
        drop((copy, rx, other));
        assert_eq!(drops.count(), 3);
    });
}
