//! Many parties on several executors, giving up at random.

use std::future::poll_fn;
use std::task::Poll;

use wakeline::channel::{self, Receiver, Sender};
use wakeline::{Wait, mpsc};

use super::flavours;
use crate::common::{Executor, everywhere, within_deadline};

const SENDERS: usize = 4;
const EACH: usize = 25_000;

/// Completes at its `polls + 1`th poll.
fn after(mut polls: u8) -> impl Future<Output = ()> {
    poll_fn(move |cx| {
        if polls == 0 {
            return Poll::Ready(());
        }
        polls -= 1;
        cx.waker().wake_by_ref();
        Poll::Pending
    })
}

async fn send_all(tx: Sender<(usize, usize)>, id: usize, executor: Executor) {
    let mut rng = fastrand::Rng::with_seed(id as u64);
    for n in 0..EACH {
        let mut message = (id, n);
        loop {
            if rng.bool() {
                break executor.wait(tx.send(message)).await.unwrap();
            }
            match tx.send(message).until(after(rng.u8(..3))).await {
                Ok(sent) => break sent.unwrap(),
                Err(expired) => message = expired.into_inner(),
            }
        }
    }
}

async fn recv_all(
    rx: Receiver<(usize, usize)>,
    id: usize,
    executor: Executor,
) -> Vec<(usize, usize)> {
    let mut rng = fastrand::Rng::with_seed(id as u64);
    let mut got = Vec::new();
    loop {
        let stop = after(rng.u8(..3));
        let outcome = match rng.u8(..3) {
            0 => Some(executor.wait(rx.recv()).await),
            1 => rx.recv().until(stop).await.ok(),
            _ => tokio::select! {
                biased;
                () = stop => None,
                received = rx.recv() => Some(received),
            },
        };
        match outcome {
            Some(Ok(message)) => got.push(message),
            Some(Err(_)) => return got,
            None => {}
        }
    }
}

#[test]
fn every_message_arrives_once_and_in_order_while_everyone_gives_up_at_random() {
    for (tx, rx) in flavours() {
        let mut senders = vec![tx; SENDERS];
        let results = everywhere(SENDERS + 4, |id, executor| {
            let (tx, rx) = (senders.pop(), rx.clone());
            async move {
                let Some(tx) = tx else {
                    return recv_all(rx, id, executor).await;
                };
                send_all(tx, id, executor).await;
                Vec::new()
            }
        });
        for (got, id) in results
            .iter()
            .flat_map(|got| (0..SENDERS).map(move |id| (got, id)))
        {
            assert!(got.iter().filter(|message| message.0 == id).is_sorted());
        }
        let mut all = results.concat();
        all.sort_unstable();
        assert!(
            all.into_iter()
                .eq((0..SENDERS).flat_map(|id| (0..EACH).map(move |n| (id, n))))
        );
    }
}

/// `send` is tried until it has succeeded [`EACH`] times on another thread, while `receive_if_any` is
/// tried until it has given as many.
fn beside_a_sender(
    send: impl Fn() -> bool + Send + 'static,
    mut receive_if_any: impl FnMut() -> bool + Send + 'static,
) {
    fn repeat(mut attempt: impl FnMut() -> bool) {
        for _ in 0..EACH {
            while !attempt() {
                std::thread::yield_now();
            }
        }
    }

    within_deadline(move || {
        let sender = std::thread::spawn(move || repeat(send));
        repeat(&mut receive_if_any);
        sender.join().unwrap();
    });
}

#[test]
fn the_only_receiver_gets_every_message_that_is_empty_has_shown() {
    fn check<T: Copy + Send + 'static>(message: T) {
        for (tx, rx) in [channel::bounded(1024), channel::unbounded()] {
            beside_a_sender(
                move || tx.try_send(message).is_ok(),
                move || !rx.is_empty() && rx.try_recv().map(|_| true).unwrap(),
            );
        }
        let (tx, mut rx) = mpsc::unbounded_channel();
        beside_a_sender(
            move || tx.send(message).is_ok(),
            move || !rx.is_empty() && rx.try_recv().map(|_| true).unwrap(),
        );
    }

    check(());
    check([0_u64; 32]);
}
