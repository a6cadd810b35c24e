//! The channel of many senders and one receiver.

mod auto_traits;
mod like_tokio;
mod order;
mod poll_sender;
mod stress;
mod waits;

use wakeline::mpsc::{self, Receiver, Sender};

/// A channel that is full of `0..capacity`.
fn full(capacity: usize) -> (Sender<usize>, Receiver<usize>) {
    let (tx, rx) = mpsc::channel(capacity);
    (0..capacity).for_each(|n| tx.try_send(n).unwrap());
    (tx, rx)
}

fn drain<T>(rx: &mut Receiver<T>) -> Vec<T> {
    std::iter::from_fn(|| rx.try_recv().ok()).collect()
}
