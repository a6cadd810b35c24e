//! Channels for one message. An operation is one message.

use ::futures::channel::oneshot as futures;
use ::tokio::sync::oneshot as tokio;
use asyncband::oneshot as band;
use crossfire::oneshot as fire;
use wakeline::oneshot as ours;

use super::load::{share, sum_below};
use crate::harness::{BOTH, Entry, Group, Job, Races, Task};

/// Implemented for the sender.
pub trait Oneshot: Sized + Send + Unpin + 'static {
    type Error;
    type Receiver: IntoFuture<Output = Result<u64, Self::Error>, IntoFuture: Send> + Send;

    fn channel() -> (Self, Self::Receiver);
    fn send(self, message: u64);
}

macro_rules! adapt {
    ($($channel:path: $sender:ty, $receiver:ty, $error:ty;)*) => {$(
        impl Oneshot for $sender {
            type Error = $error;
            type Receiver = $receiver;

            fn channel() -> (Self, Self::Receiver) {
                $channel()
            }
            fn send(self, message: u64) {
                // A message that is refused shows in the total.
                _ = self.send(message);
            }
        }
    )*};
}

adapt! {
    ours::channel: ours::Sender<u64>, ours::Receiver<u64>, ours::error::RecvError;
    tokio::channel: tokio::Sender<u64>, tokio::Receiver<u64>, tokio::error::RecvError;
    band::channel: band::Sender<u64>, band::Receiver<u64>, band::RecvError;
    fire::oneshot: fire::TxOneshot<u64>, fire::RxOneshot<u64>, crossfire::RecvError;
    futures::channel: futures::Sender<u64>, futures::Receiver<u64>, futures::Canceled;
}

macro_rules! entries {
    ($job:ident) => {
        [
            Entry::ours("oneshot", $job::<ours::Sender<u64>>),
            Entry::peer("tokio", $job::<tokio::Sender<u64>>),
            Entry::peer("asyncband", $job::<band::Sender<u64>>),
            Entry::peer("crossfire", $job::<fire::TxOneshot<u64>>),
            Entry::peer("futures", $job::<futures::Sender<u64>>),
        ]
    };
}

pub fn add(races: &mut Races) {
    races
        .add(Group::Other, "free", BOTH, (), &entries!(free))
        .count_once();
    races.add(Group::Other, "ping-pong", BOTH, (), &entries!(ping_pong));
}

/// One task makes a channel, sends and receives.
fn free<O: Oneshot>((): (), ops: u64) -> Job {
    let task = async move {
        let mut sum = 0;
        for message in 0..ops {
            let (sender, receiver) = std::hint::black_box(O::channel());
            sender.send(message);
            sum += receiver.await.unwrap_or(0);
        }
        sum
    };
    Job::tasks(ops, vec![Box::pin(task)]).expect_total(sum_below(ops))
}

/// Two tasks ask and answer, on channels made before the clock starts.
fn ping_pong<O: Oneshot>((): (), ops: u64) -> Job {
    let each = share(ops, 2);
    let (mut asking, mut answering) = (Vec::new(), Vec::new());
    for _ in 0..each {
        let ((ask, question), (reply, answer)) = (O::channel(), O::channel());
        asking.push((ask, answer));
        answering.push((question, reply));
    }
    let asker: Task = Box::pin(async move {
        let mut sum = 0;
        for (message, (ask, answer)) in (0..).zip(asking) {
            ask.send(message);
            sum += answer.await.unwrap_or(0);
        }
        sum
    });
    let answerer: Task = Box::pin(async move {
        for (question, reply) in answering {
            let message = question.await.unwrap_or(0);
            reply.send(message);
        }
        0
    });
    Job::tasks(2 * each, vec![asker, answerer]).expect_total(sum_below(each))
}
