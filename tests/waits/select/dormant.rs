//! An arm gets its share beside one that is always ready, although a dormant waiter of the arm's
//! primitive raises one claim after another.

use std::task::Poll;

use futures::{SinkExt, StreamExt};
use wakeline::channel::{self, Receiver, Sender};
use wakeline::{Mutex, Semaphore, Wait, broadcast, select};

use crate::common::{Task, now};

const ROUNDS: usize = 4000;

/// Polls `future` for as long as it wakes itself.
fn run<F: Future>(future: F) -> F::Output {
    let mut task = Task::new(future);
    for _ in 0..1000 {
        match task.poll() {
            Poll::Ready(output) => return output,
            Poll::Pending => assert!(task.is_woken(), "the select slept beside a ready arm"),
        }
    }
    panic!("the select yielded without end");
}

fn full_channel() -> (Sender<()>, Receiver<()>) {
    let (sender, receiver) = channel::bounded(4);
    fill(&sender);
    (sender, receiver)
}

fn fill(sender: &Sender<()>) {
    while sender.try_send(()).is_ok() {}
}

/// `arm` makes a wait that is ready. A claim costs it a few rounds, and chance half of the rest.
#[track_caller]
fn assert_gets_its_share<W: Wait>(mut arm: impl FnMut() -> W) {
    let (sender, busy) = full_channel();
    let (mut fair_wins, mut biased_wins) = (0, 0);
    for _ in 0..ROUNDS {
        fill(&sender);
        fair_wins += run(async {
            select! {
                _ = arm() => 1,
                _ = busy.recv() => 0,
            }
        });
        biased_wins += run(async {
            select! {
                biased;
                _ = arm() => 1,
                _ = busy.recv() => 0,
            }
        });
    }
    assert!(fair_wins > ROUNDS / 3, "{fair_wins}");
    assert!(biased_wins > ROUNDS * 4 / 5, "{biased_wins}");
}

/// A channel whose receiver was polled once as a stream while it was empty, and then left alone.
fn channel_with_a_dormant_stream() -> (Sender<()>, Receiver<()>) {
    let (sender, mut receiver) = channel::bounded(4);
    drop(Task::queued(receiver.next()));
    (sender, receiver)
}

#[test]
fn a_receive_behind_a_dormant_stream() {
    let (sender, receiver) = channel_with_a_dormant_stream();
    assert_gets_its_share(|| {
        fill(&sender);
        receiver.recv()
    });
}

#[test]
fn a_channel_of_a_channel_select_behind_a_dormant_stream() {
    for (by_priority, least) in [(false, ROUNDS / 3), (true, ROUNDS * 4 / 5)] {
        let ((sender, receiver), (busy_sender, busy)) =
            (channel_with_a_dormant_stream(), full_channel());
        let is_won = |_: &usize| {
            fill(&sender);
            fill(&busy_sender);
            let select = channel::select([&receiver, &busy]);
            run(if by_priority {
                select.by_priority()
            } else {
                select
            }) == Ok((0, ()))
        };
        let wins = (0..ROUNDS).filter(is_won).count();
        assert!(wins > least, "{wins}");
    }
}

#[test]
fn a_send_behind_a_dormant_sink() {
    let (sender, receiver) = full_channel();
    let mut sink = sender.clone().into_sink();
    drop(Task::queued(sink.send(())));
    assert_gets_its_share(|| {
        while receiver.try_recv().is_ok() {}
        sender.send(())
    });
}

#[test]
fn a_lossless_send_behind_a_dormant_one() {
    let (sender, mut receiver) = broadcast::lossless(1);
    sender.try_send(()).unwrap();
    let _dormant = Task::queued(sender.send(()));
    assert_gets_its_share(|| {
        while receiver.try_recv().is_ok() {}
        sender.send(())
    });
}

#[test]
fn a_lock_behind_a_dormant_one() {
    let mutex = Mutex::new(());
    let guard = now(mutex.lock());
    let _dormant = Task::queued(mutex.lock());
    drop(guard);
    assert_gets_its_share(|| mutex.lock());
}

#[test]
fn an_acquire_behind_a_dormant_one() {
    let semaphore = Semaphore::new(0);
    let _dormant = Task::queued(semaphore.acquire());
    semaphore.add_permits(1);
    assert_gets_its_share(|| semaphore.acquire());
}
