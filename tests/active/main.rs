//! Active objects and pipelines.

#[path = "../common/mod.rs"]
pub mod common;

mod auto_traits;
mod ending;
mod fairness;
mod giving_up;
mod handles;
mod memory;
mod pipeline;
mod scheduling;
mod spawnable;
mod spawned;
mod stages;

use futures::executor::block_on;
use wakeline::active::{self, Handle};
use wakeline::channel::{self, Receiver, Sender};

use common::Task;

#[global_allocator]
static ALLOCATOR: common::CountingAllocator = common::CountingAllocator;

type Log = Vec<u32>;

/// An object that has not been polled yet.
fn log(capacity: usize) -> (Handle<Log>, Task<impl Future<Output = Log>>) {
    let (handle, object) = active::object(Log::new(), capacity);
    (handle, Task::new(object))
}

fn push(entry: u32) -> impl FnOnce(&mut Log) + Send {
    move |log| log.push(entry)
}

fn channels<const N: usize>(capacity: usize) -> ([Sender<u32>; N], [Receiver<u32>; N]) {
    let pairs = [(); N].map(|()| channel::bounded(capacity));
    (pairs.clone().map(|pair| pair.0), pairs.map(|pair| pair.1))
}

fn feed(tx: &Sender<u32>, messages: impl IntoIterator<Item = u32>) {
    messages.into_iter().for_each(|n| tx.try_send(n).unwrap());
}

fn drain<T>(rx: &Receiver<T>) -> Vec<T> {
    std::iter::from_fn(|| rx.try_recv().ok()).collect()
}

/// Runs a future that need not be `Send`, within the deadline.
fn run<F: Future<Output: Send + 'static>>(make: impl FnOnce() -> F + Send + 'static) -> F::Output {
    common::within_deadline(|| block_on(make()))
}
