//! Tasks call one server and wait for its reply on a oneshot. An operation is one call.

use super::contenders::{Make, Shape, Workload};
use super::ends::{Message, Received, Receiver, Sender, number};
use crate::harness::{Job, Task};
use crate::rows::load::{share, sum_below, work};
use crate::rows::oneshot::Oneshot;

/// With the reply's sender, a request is 64 bytes.
const WORDS: usize = 7;

#[derive(Clone, Copy)]
pub struct Callers {
    pub shape: Shape,
    /// Nanoseconds of work for each call, in the caller and in the server.
    pub work: u32,
}

impl Workload for Callers {
    type Message<O: Oneshot> = (Message<WORDS>, O);

    const ONE_TO_ONE: bool = false;
    const MANY_CONSUMERS: bool = false;

    fn shape(self) -> Shape {
        self.shape
    }

    fn job<O, S, R>(self, ops: u64, make: impl Make<S, R>) -> Job
    where
        O: Oneshot,
        S: Sender<Self::Message<O>>,
        R: Receiver<Self::Message<O>>,
    {
        let (sender, mut receiver) = make();
        let each = share(ops, self.shape.producers as u64);
        let mut tasks: Vec<Task> = vec![Box::pin(async move {
            while let Some((request, reply)) = receiver.recv().await.message() {
                work(self.work);
                reply.send(number(&request));
            }
            0
        })];
        for (index, mut sender) in (0..).zip(sender.copies(self.shape.producers)) {
            tasks.push(Box::pin(async move {
                let mut sum = 0;
                for number in index * each..(index + 1) * each {
                    work(self.work);
                    let (reply, answer) = O::channel();
                    let request = ([1 + number; WORDS], reply);
                    assert!(sender.send(request).await.is_ok(), "a send failed");
                    sum += answer.await.unwrap_or(0);
                }
                sum
            }));
        }
        let ops = each * self.shape.producers as u64;
        Job::tasks(ops, tasks).expect_total(sum_below(1 + ops))
    }
}
