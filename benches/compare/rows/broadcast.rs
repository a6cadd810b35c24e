//! One sender of `Arc`s to many receivers, all with work. An operation is one message received.

use std::sync::Arc;

use tokio::sync::Semaphore;

use super::load::{share, shared, sum_below, work};
use crate::harness::{BOTH, Entry, Group, Job, Races, Task};

type Message = Arc<u64>;

const WORK: u32 = 100;
/// The sender stays within two windows of the slowest receiver, so that nobody lags.
const WINDOW: u64 = 32;
const CAPACITY: usize = 2 * WINDOW as usize;

trait Broadcast: Send + 'static {
    type Receiver: Send;

    fn new(receivers: u64) -> (Self, Vec<Self::Receiver>)
    where
        Self: Sized;
    fn send(&self, message: Message) -> bool;
    fn recv(receiver: &mut Self::Receiver) -> impl Future<Output = Message> + Send;
}

macro_rules! adapt {
    ($($($module:ident)::+: $new:ident, $send:ident, $recv:ident, $subscribe:ident;)*) => {$(
        impl Broadcast for $($module)::+::Sender<Message> {
            type Receiver = $($module)::+::Receiver<Message>;

            fn new(receivers: u64) -> (Self, Vec<Self::Receiver>) {
                let (sender, _first) = $($module)::+::$new(CAPACITY);
                let receivers = (0..receivers).map(|_| sender.$subscribe()).collect();
                (sender, receivers)
            }
            fn send(&self, message: Message) -> bool {
                self.$send(message).is_ok()
            }
            async fn recv(receiver: &mut Self::Receiver) -> Message {
                receiver.$recv().await.expect("a message was missed")
            }
        }
    )*};
}

adapt! {
    wakeline::broadcast: channel, send, recv, subscribe;
    tokio::sync::broadcast: channel, send, recv, subscribe;
    async_broadcast: broadcast, try_broadcast, recv_direct, new_receiver;
}

pub fn add(races: &mut Races) {
    let entries = [
        Entry::ours("broadcast", fan_out::<wakeline::broadcast::Sender<_>>),
        Entry::peer("tokio", fan_out::<tokio::sync::broadcast::Sender<_>>),
        Entry::peer("async-broadcast", fan_out::<async_broadcast::Sender<_>>),
    ];
    for receivers in [4, 256] {
        let name = format!("arc-to-{receivers}");
        (races.add(Group::OtherWithWork, &name, BOTH, receivers, &entries)).limit(0, WORK);
    }
}

fn fan_out<B: Broadcast>(count: u64, ops: u64) -> Job {
    let windows = share(ops, count * WINDOW);
    let (sender, receivers) = B::new(count);
    // For the even windows and the odd: the receivers that have finished the last such.
    let finished = shared([(); 2].map(|()| Semaphore::new(count as usize)));
    let mut tasks: Vec<Task> = Vec::new();
    for mut receiver in receivers {
        let finished = finished.clone();
        tasks.push(Box::pin(async move {
            let mut total = 0;
            for window in 0..windows {
                for _ in 0..WINDOW {
                    total += *B::recv(&mut receiver).await;
                    work(WORK);
                }
                finished[window as usize % 2].add_permits(1);
            }
            total
        }));
    }
    tasks.push(Box::pin(async move {
        for window in 0..windows {
            let all = finished[window as usize % 2].acquire_many(count as u32);
            all.await.expect("it is never closed").forget();
            for message in window * WINDOW..(window + 1) * WINDOW {
                work(WORK);
                assert!(sender.send(Arc::new(message)));
            }
        }
        0
    }));
    let messages = windows * WINDOW;
    Job::tasks(messages * count, tasks).expect_total(sum_below(messages) * count)
}
