//! One thread sends now and then, while another sends and receives in a loop.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;
use std::time::Duration;

use smol::future::block_on;

use super::contenders::{Make, Shape, Workload};
use super::ends::{Message, Received, Receiver, SMALL, Sender, number};
use crate::harness::{Body, Calls, Figure, Job, Log, Side, cores};
use crate::rows::load::{shared, work};
use crate::rows::oneshot::Oneshot;

#[derive(Clone, Copy)]
pub struct Occasional {
    pub shape: Shape,
    /// Nanoseconds of work in each turn of the loop.
    pub work: u32,
    pub call: Call,
}

#[derive(Clone, Copy)]
pub enum Call {
    /// A `send` every 10 µs from another core. The figure is the 99th percentile.
    Send,
    /// A `try_send` every millisecond from the loop's own core. The figure is the worst.
    TrySend,
}

impl Workload for Occasional {
    type Message<O: Oneshot> = Message<SMALL>;

    const ONE_TO_ONE: bool = false;
    const MANY_CONSUMERS: bool = false;

    fn shape(self) -> Shape {
        self.shape
    }

    fn job<O, S, R>(self, _: u64, make: impl Make<S, R>) -> Job
    where
        S: Sender<Message<SMALL>>,
        R: Receiver<Message<SMALL>>,
    {
        let (sender, receiver) = make();
        let mut senders = sender.copies(2);
        let (busy, rare) = (senders.remove(0), senders.remove(0));
        let (calls, done) = (Arc::new(Calls::default()), shared(AtomicBool::new(false)));
        let (log, stop) = (calls.log(Side::First), done.clone());
        let bodies: Vec<Body> = vec![
            Box::new(move || block_on(self.keep_busy(busy, receiver, &done))),
            Box::new(move || {
                let sent = block_on(self.call_rarely(rare, log));
                stop.store(true, Relaxed);
                sent.wrapping_neg()
            }),
        ];
        let figure = match self.call {
            Call::Send => Figure::P99,
            Call::TrySend => Figure::Worst,
        };
        Job::timed_threads(calls, figure, bodies).expect_total(0)
    }
}

impl Occasional {
    /// Sends zeros, and returns the sum of what it received.
    async fn keep_busy(
        self,
        mut sender: impl Sender<Message<SMALL>>,
        mut receiver: impl Receiver<Message<SMALL>>,
        done: &AtomicBool,
    ) -> u64 {
        let mut sum = 0;
        while !done.load(Relaxed) {
            // The only receiver must not wait for room.
            let sent = sender.try_send([0; SMALL]);
            loop {
                let received = number(&receiver.recv().await.message().expect("a sender lives"));
                sum += received;
                if received == 0 || !sent {
                    break;
                }
            }
            work(self.work);
        }
        drop(sender);
        while let Some(message) = receiver.recv().await.message() {
            sum += number(&message);
        }
        sum
    }

    /// Sends ones, and returns how many.
    async fn call_rarely(self, mut sender: impl Sender<Message<SMALL>>, mut log: Log) -> u64 {
        if let Call::TrySend = self.call {
            cores::pin(0);
        }
        let mut sent = 0;
        loop {
            match self.call {
                Call::Send => work(10_000),
                Call::TrySend => thread::sleep(Duration::from_millis(1)),
            }
            if !log.begin() {
                log.finish();
                return sent;
            }
            sent += u64::from(match self.call {
                Call::Send => sender.send([1; SMALL]).await.is_ok(),
                Call::TrySend => sender.try_send([1; SMALL]),
            });
            log.end();
        }
    }
}
