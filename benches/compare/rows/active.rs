//! Active objects, against the same thing written by hand. An operation is one message through a
//! pipeline of three tasks, or one call's round trip.

use std::convert::Infallible;

use futures::FutureExt;
use tokio::sync::{mpsc, oneshot};
use wakeline::{active, channel};

use super::load::sum_below;
use crate::harness::{BOTH, Entry, Group, Job, Races, Task};

const CAPACITY: usize = 128;

pub fn add(races: &mut Races) {
    // Two races, because a row is set against its fastest peer only.
    for (name, peer) in [
        ("by-hand", Entry::peer("by-hand", channel_pipeline)),
        ("tokio-mpsc", Entry::peer("tokio", tokio_pipeline)),
    ] {
        let entries = [Entry::ours("pipeline", stages), peer];
        races.add(Group::Other, name, BOTH, (), &entries);
    }
    let entries = [
        Entry::ours("object", object),
        Entry::peer("tokio", tokio_actor),
    ];
    races.add(Group::Other, "call", BOTH, (), &entries);
}

/// A source of `0..ops`, a stage that triples, and a sink that adds up.
fn pipeline(ops: u64, tasks: [Task; 3]) -> Job {
    Job::tasks(ops, tasks.into()).expect_total(3 * sum_below(ops))
}

fn stages((): (), ops: u64) -> Job {
    let [(to_triple, numbers), (to_add, tripled)] = [CAPACITY; 2].map(channel::bounded::<u64>);
    let source = active::source(0..ops, to_triple);
    let triple = active::transform(numbers, to_add, async |n| Ok::<_, Infallible>(3 * n));
    let add = active::fold(tripled, 0, async |total, n| {
        *total += n;
        Ok::<_, Infallible>(())
    });
    let tasks = [
        source.map(|()| 0).boxed(),
        triple.map(|_| 0).boxed(),
        add.map(Result::unwrap).boxed(),
    ];
    pipeline(ops, tasks)
}

fn channel_pipeline((): (), ops: u64) -> Job {
    let [(to_triple, numbers), (to_add, tripled)] = [CAPACITY; 2].map(channel::bounded::<u64>);
    let source = async move {
        for n in 0..ops {
            to_triple.send(n).await.unwrap();
        }
        0
    };
    let triple = async move {
        while let Ok(n) = numbers.recv().await {
            to_add.send(3 * n).await.unwrap();
        }
        0
    };
    let add = async move {
        let mut total = 0;
        while let Ok(n) = tripled.recv().await {
            total += n;
        }
        total
    };
    pipeline(ops, [source.boxed(), triple.boxed(), add.boxed()])
}

fn tokio_pipeline((): (), ops: u64) -> Job {
    let [(to_triple, mut numbers), (to_add, mut tripled)] = [CAPACITY; 2].map(mpsc::channel::<u64>);
    let source = async move {
        for n in 0..ops {
            to_triple.send(n).await.unwrap();
        }
        0
    };
    let triple = async move {
        while let Some(n) = numbers.recv().await {
            to_add.send(3 * n).await.unwrap();
        }
        0
    };
    let add = async move {
        let mut total = 0;
        while let Some(n) = tripled.recv().await {
            total += n;
        }
        total
    };
    pipeline(ops, [source.boxed(), triple.boxed(), add.boxed()])
}

/// A counter that ends with its count, and one caller that adds up the counts it was shown.
fn calls(ops: u64, counter: Task, caller: Task) -> Job {
    Job::tasks(ops, vec![counter, caller]).expect_total(ops + sum_below(ops))
}

fn fetch_add(count: &mut u64, step: u64) -> u64 {
    std::mem::replace(count, *count + step)
}

fn object((): (), ops: u64) -> Job {
    let (handle, counter) = active::object(0, CAPACITY);
    let caller = async move {
        let mut seen = 0;
        for _ in 0..ops {
            let step = std::hint::black_box(1);
            let call = handle.call(move |count| fetch_add(count, step));
            seen += call.await.unwrap();
        }
        seen
    };
    calls(ops, counter.boxed(), caller.boxed())
}

fn tokio_actor((): (), ops: u64) -> Job {
    let (handle, mut mailbox) = mpsc::channel::<(u64, oneshot::Sender<u64>)>(CAPACITY);
    let counter = async move {
        let mut count = 0;
        while let Some((step, reply)) = mailbox.recv().await {
            _ = reply.send(fetch_add(&mut count, step));
        }
        count
    };
    let caller = async move {
        let mut seen = 0;
        for _ in 0..ops {
            let (reply, answer) = oneshot::channel();
            handle.send((std::hint::black_box(1), reply)).await.unwrap();
            seen += answer.await.unwrap();
        }
        seen
    };
    calls(ops, counter.boxed(), caller.boxed())
}
