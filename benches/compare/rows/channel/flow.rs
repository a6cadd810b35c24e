//! Producers send numbered messages, and consumers add them up until the close.

use std::sync::Arc;

use super::contenders::{Make, Shape, Workload};
use super::ends::{Message, Received, Receiver, SMALL, Sender, number};
use crate::harness::{Calls, Job, Log, Side, Task};
use crate::rows::load::{share, sum_below, work, yield_now};
use crate::rows::oneshot::Oneshot;

/// A flow of messages of `N` words.
#[derive(Clone, Copy)]
pub struct Flow<const N: usize> {
    pub shape: Shape,
    /// Nanoseconds of work for each message, in its producer and in its consumer.
    pub work: (u32, u32),
}

impl<const N: usize> Flow<N> {
    pub fn name(self) -> String {
        match self.work {
            (each, other) if each == other => format!("w{each}/{}", self.shape.name()),
            (producer, consumer) => format!("w{producer}:{consumer}/{}", self.shape.name()),
        }
    }

    /// The work of the busier end, and of both, for each message.
    pub fn limit(self) -> (u32, u32) {
        let (
            Shape {
                producers,
                consumers,
                ..
            },
            (producer, consumer),
        ) = (self.shape, self.work);
        let busier_end = (producer / producers as u32).max(consumer / consumers as u32);
        (busier_end, producer + consumer)
    }
}

impl<const N: usize> Workload for Flow<N> {
    type Message<O: Oneshot> = Message<N>;

    // A backlog of large messages would measure page faults.
    const UNBOUNDED: bool = N <= SMALL;

    fn shape(self) -> Shape {
        self.shape
    }

    fn job<O, S, R>(self, ops: u64, make: impl Make<S, R>) -> Job
    where
        S: Sender<Message<N>>,
        R: Receiver<Message<N>>,
    {
        let (sender, receiver) = make();
        let each = share(ops, self.shape.producers as u64);
        let mut tasks: Vec<Task> = Vec::new();
        for receiver in receiver.copies(self.shape.consumers) {
            tasks.push(Box::pin(consume(receiver, self.work.1)));
        }
        for (index, sender) in (0..).zip(sender.copies(self.shape.producers)) {
            tasks.push(Box::pin(produce(
                sender,
                1 + index * each,
                each,
                self.work.0,
            )));
        }
        let ops = each * self.shape.producers as u64;
        Job::tasks(ops, tasks).expect_total(sum_below(1 + ops))
    }
}

async fn produce<const N: usize>(
    mut sender: impl Sender<Message<N>>,
    first: u64,
    count: u64,
    nanos: u32,
) -> u64 {
    for number in first..first + count {
        work(nanos);
        assert!(sender.send([number; N]).await.is_ok(), "a send failed");
    }
    0
}

async fn consume<const N: usize>(mut receiver: impl Receiver<Message<N>>, nanos: u32) -> u64 {
    let mut sum = 0;
    while let Some(message) = receiver.recv().await.message() {
        sum += number(&message);
        work(nanos);
    }
    sum
}

/// A flow with the clock read on both sides of every call.
#[derive(Clone, Copy)]
pub struct Timed(pub Flow<SMALL>);

impl Workload for Timed {
    type Message<O: Oneshot> = Message<SMALL>;

    const ONE_TO_ONE: bool = false;

    fn shape(self) -> Shape {
        self.0.shape
    }

    fn job<O, S, R>(self, _: u64, make: impl Make<S, R>) -> Job
    where
        S: Sender<Message<SMALL>>,
        R: Receiver<Message<SMALL>>,
    {
        let (sender, receiver) = make();
        let calls = Arc::new(Calls::default());
        let mut tasks: Vec<Task> = Vec::new();
        for receiver in receiver.copies(self.0.shape.consumers) {
            tasks.push(Box::pin(self.consume(receiver, calls.log(Side::Second))));
        }
        for sender in sender.copies(self.0.shape.producers) {
            tasks.push(Box::pin(self.produce(sender, calls.log(Side::First))));
        }
        Job::timed_tasks(calls, tasks).expect_total(0)
    }
}

impl Timed {
    /// Returns minus the sum of what it sent.
    async fn produce(self, mut sender: impl Sender<Message<SMALL>>, mut log: Log) -> u64 {
        let mut sent = 0;
        while log.begin() {
            sent += 1;
            assert!(sender.send([sent; SMALL]).await.is_ok(), "a send failed");
            log.end();
            work(self.0.work.0);
            // An unbounded send never waits, so two producers would keep the workers to themselves.
            if self.0.shape.capacity.is_none() && sent % 128 == 0 {
                yield_now().await;
            }
        }
        log.finish();
        sum_below(1 + sent).wrapping_neg()
    }

    async fn consume(self, mut receiver: impl Receiver<Message<SMALL>>, mut log: Log) -> u64 {
        let mut sum = 0;
        loop {
            // What is left when the time is up must be received, but is nobody's share.
            let counts = log.begin();
            let Some(message) = receiver.recv().await.message() else {
                log.finish();
                return sum;
            };
            if counts {
                log.end();
            }
            sum += number(&message);
            work(self.0.work.1);
        }
    }
}
