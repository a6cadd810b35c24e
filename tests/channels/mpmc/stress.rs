//! Many parties on several executors, giving up at random.

use std::future::poll_fn;
use std::task::Poll;

use wakeline::Wait;
use wakeline::channel::{Receiver, Sender};

use super::flavours;
use crate::common::{Executor, everywhere};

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
