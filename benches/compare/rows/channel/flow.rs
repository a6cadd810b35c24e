//! The workload: producers send numbered messages, and consumers add them up until the close.

use std::hint::black_box;

use super::ends::{Message, Received, Receiver, Sender, Unbounded};
use crate::harness::{Job, Task};
use crate::rows::load::{share, sum_below, work};

#[derive(Clone, Copy)]
pub struct Flow {
    /// `None` is unbounded.
    pub capacity: Option<usize>,
    pub producers: usize,
    pub consumers: usize,
    /// Steps of work for each message, at each end.
    pub work: u32,
}

impl Flow {
    pub fn new(capacity: Option<usize>, producers: usize, consumers: usize) -> Self {
        Self {
            capacity,
            producers,
            consumers,
            work: 0,
        }
    }

    pub fn name(self) -> String {
        let capacity = self
            .capacity
            .map_or("unbounded".into(), |slots| slots.to_string());
        format!("{capacity}/{}x{}", self.producers, self.consumers)
    }

    pub fn spsc<const N: usize, S, R>(self, ops: u64, (sender, receiver): (S, R)) -> Job
    where
        S: Sender<Message<N>>,
        R: Receiver<Message<N>>,
    {
        self.job(ops, vec![sender], vec![receiver])
    }

    pub fn mpsc<const N: usize, S, R>(self, ops: u64, (sender, receiver): (S, R)) -> Job
    where
        S: Sender<Message<N>> + Clone,
        R: Receiver<Message<N>>,
    {
        self.job(ops, vec![sender; self.producers], vec![receiver])
    }

    pub fn mpmc<const N: usize, S, R>(self, ops: u64, (sender, receiver): (S, R)) -> Job
    where
        S: Sender<Message<N>> + Clone,
        R: Receiver<Message<N>> + Clone,
    {
        self.job(
            ops,
            vec![sender; self.producers],
            vec![receiver; self.consumers],
        )
    }

    fn job<const N: usize, S, R>(self, ops: u64, senders: Vec<S>, receivers: Vec<R>) -> Job
    where
        S: Sender<Message<N>>,
        R: Receiver<Message<N>>,
    {
        assert_eq!(
            (senders.len(), receivers.len()),
            (self.producers, self.consumers)
        );
        let each = share(ops, self.producers as u64);
        let mut tasks: Vec<Task> = Vec::new();
        for receiver in receivers {
            tasks.push(Box::pin(consume(receiver, self.work)));
        }
        for (index, sender) in (0..).zip(senders) {
            tasks.push(Box::pin(produce(sender, 1 + index * each, each, self.work)));
        }
        let ops = each * self.producers as u64;
        Job::tasks(ops, tasks).expect_total(sum_below(1 + ops))
    }
}

pub fn unbounded<S, R>((sender, receiver): (S, R)) -> (Unbounded<S>, R) {
    (Unbounded(sender), receiver)
}

async fn produce<const N: usize>(
    mut sender: impl Sender<Message<N>>,
    first: u64,
    count: u64,
    steps: u32,
) -> u64 {
    for number in first..first + count {
        work(steps);
        assert!(sender.send([number; N]).await.is_ok(), "a send failed");
    }
    0
}

async fn consume<const N: usize>(mut receiver: impl Receiver<Message<N>>, steps: u32) -> u64 {
    let mut sum = 0;
    while let Some(message) = receiver.recv().await.message() {
        // All of a large message has to arrive, not only the word that is read.
        sum += if N > 1 {
            black_box(&message)[0]
        } else {
            message[0]
        };
        work(steps);
    }
    sum
}
