//! One task makes a channel, passes one message through it and drops it. That is an operation.

use std::hint::black_box;

use super::contenders::{Make, Shape, Workload};
use super::ends::{Message, Received, Receiver, SMALL, Sender, number};
use crate::harness::Job;
use crate::rows::load::{sum_below, work};
use crate::rows::oneshot::Oneshot;

#[derive(Clone, Copy)]
pub struct SingleUse {
    pub shape: Shape,
    /// Nanoseconds of work for each channel.
    pub work: u32,
}

impl Workload for SingleUse {
    type Message<O: Oneshot> = Message<SMALL>;

    const MANY_CONSUMERS: bool = false;

    fn shape(self) -> Shape {
        self.shape
    }

    fn job<O, S, R>(self, ops: u64, make: impl Make<S, R>) -> Job
    where
        S: Sender<Message<SMALL>>,
        R: Receiver<Message<SMALL>>,
    {
        let task = async move {
            let mut sum = 0;
            for index in 1..=ops {
                let (mut sender, mut receiver) = black_box(make());
                work(self.work);
                assert!(sender.send([index; SMALL]).await.is_ok(), "a send failed");
                sum += number(&receiver.recv().await.message().expect("one was sent"));
            }
            sum
        };
        Job::tasks(ops, vec![Box::pin(task)]).expect_total(sum_below(1 + ops))
    }
}
