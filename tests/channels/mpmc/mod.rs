//! The channel of many senders and receivers.

mod auto_traits;
mod buffered;
mod closing;
mod fairness;
mod memory;
mod owned;
mod rendezvous;
mod select;
mod stream;
mod stress;
mod unwinding;
mod wake_ups;

use wakeline::channel::{self, Receiver, Sender};

/// One channel of each flavour.
fn flavours<T>() -> [(Sender<T>, Receiver<T>); 4] {
    [
        channel::bounded(0),
        channel::bounded(1),
        channel::bounded(128),
        channel::unbounded(),
    ]
}

/// A channel that is full of `0..capacity`.
fn full(capacity: usize) -> (Sender<usize>, Receiver<usize>) {
    let (tx, rx) = channel::bounded(capacity);
    (0..capacity).for_each(|n| tx.try_send(n).unwrap());
    (tx, rx)
}

fn drain<T>(rx: &Receiver<T>) -> Vec<T> {
    std::iter::from_fn(|| rx.try_recv().ok()).collect()
}
