//! Senders on tokio, smol and threads at once.

use std::future::poll_fn;

use futures::StreamExt;
use wakeline::Wait;
use wakeline::mpsc::{self, PollSender, Sender};

use crate::common::{Executor, everywhere, yields};

const SENDERS: usize = 6;
const EACH: usize = 3_000;

type Message = (usize, usize);

async fn send_all(tx: Sender<Message>, id: usize, executor: Executor) {
    let mut rng = fastrand::Rng::with_seed(id as u64);
    let mut polling = PollSender::new(tx.clone());
    for message in (0..EACH).map(|n| (id, n)) {
        match rng.u8(..5) {
            0 => executor.wait(tx.send(message)).await.unwrap(),
            1 => drop(
                executor
                    .wait(tx.clone().reserve_owned())
                    .await
                    .unwrap()
                    .send(message),
            ),
            2 => {
                let all = executor.wait(tx.reserve_many(tx.max_capacity())).await;
                all.unwrap().next().unwrap().send(message);
            }
            3 => {
                poll_fn(|cx| polling.poll_reserve(cx)).await.unwrap();
                polling.send_item(message).unwrap();
            }
            _ => match tx.send(message).until(yields(rng.usize(..3))).await {
                Ok(sent) => sent.unwrap(),
                Err(expired) => tx.send(expired.into_inner()).await.unwrap(),
            },
        }
    }
}

/// Receives in every way until the channel ends.
macro_rules! recv_all {
    ($rx:ident, $executor:ident) => {{
        let (mut rng, mut got) = (fastrand::Rng::with_seed(0), Vec::new());
        while match rng.u8(..4) {
            0 => $executor.wait($rx.recv_many(&mut got, 5)).await > 0,
            1 => $rx.next().await.map(|message| got.push(message)).is_some(),
            2 => $executor
                .wait($rx.recv())
                .await
                .map(|message| got.push(message))
                .is_some(),
            _ => {
                got.extend($rx.recv().until(yields(1)).await.ok().flatten());
                true
            }
        } {}
        got
    }};
}

fn assert_all_arrived_in_order(mut got: Vec<Message>) {
    got.sort_by_key(|message| message.0);
    let sent = (0..SENDERS).flat_map(|id| (0..EACH).map(move |n| (id, n)));
    assert!(got.into_iter().eq(sent));
}

#[test]
fn a_bounded_channel_delivers_everything_once_and_in_order() {
    for capacity in [1, 4, 300] {
        let (tx, rx) = mpsc::channel(capacity);
        let (mut senders, mut rx) = (vec![tx; SENDERS], Some(rx));
        let results = everywhere(SENDERS + 1, |id, executor| {
            let (tx, rx) = (senders.pop(), rx.take_if(|_| id == SENDERS));
            async move {
                if let Some(mut rx) = rx {
                    return recv_all!(rx, executor);
                }
                send_all(tx.unwrap(), id, executor).await;
                Vec::new()
            }
        });
        assert_all_arrived_in_order(results.concat());
    }
}

#[test]
fn an_unbounded_channel_delivers_everything_once_and_in_order() {
    let (tx, rx) = mpsc::unbounded_channel();
    let (mut senders, mut rx) = (vec![tx; SENDERS], Some(rx));
    let results = everywhere(SENDERS + 1, |id, executor| {
        let (tx, rx) = (senders.pop(), rx.take_if(|_| id == SENDERS));
        async move {
            if let Some(mut rx) = rx {
                return recv_all!(rx, executor);
            }
            let tx = tx.unwrap();
            (0..EACH).for_each(|n| tx.send((id, n)).unwrap());
            Vec::new()
        }
    });
    assert_all_arrived_in_order(results.concat());
}
