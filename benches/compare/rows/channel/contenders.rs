//! Each crate's best channel for a workload.

use super::ends::{Receiver, Sender, Unbounded};
use crate::harness::{Entry, Job, Role, cores};
use crate::rows::built;
use crate::rows::oneshot::Oneshot;

#[derive(Clone, Copy)]
pub struct Shape {
    /// `None` is unbounded.
    pub capacity: Option<usize>,
    pub producers: usize,
    pub consumers: usize,
}

impl Shape {
    pub fn new(capacity: Option<usize>, (producers, consumers): (usize, usize)) -> Self {
        Self {
            capacity,
            producers,
            consumers,
        }
    }

    pub fn capacity_name(self) -> String {
        self.capacity
            .map_or("unbounded".into(), |slots| slots.to_string())
    }

    pub fn name(self) -> String {
        let capacity = self.capacity_name();
        format!("{capacity}/{}x{}", self.producers, self.consumers)
    }
}

/// Something to do with a channel. Its constants keep channels that it never uses out of the build.
pub trait Workload: Copy + 'static {
    /// `O` is the oneshot sender that goes with the crate's channel.
    type Message<O: Oneshot>: Send + Unpin + 'static;

    const UNBOUNDED: bool = true;
    const ONE_TO_ONE: bool = true;
    const MANY_CONSUMERS: bool = true;

    fn shape(self) -> Shape;

    fn job<O, S, R>(self, ops: u64, make: impl Make<S, R>) -> Job
    where
        O: Oneshot,
        S: Sender<Self::Message<O>>,
        R: Receiver<Self::Message<O>>;
}

/// Makes a channel.
pub trait Make<S, R>: Fn() -> (S, R) + Send + 'static {}

impl<S, R, F: Fn() -> (S, R) + Send + 'static> Make<S, R> for F {}

/// Every crate that has a channel of the workload's shape.
pub fn entries<W: Workload>(load: W) -> Vec<Entry<W>> {
    let shape = load.shape();
    let (buffered, single) = (shape.capacity != Some(0), shape.consumers == 1);
    let mut entries = vec![Entry::ours("channel", ours)];
    if single && buffered {
        entries.push(Entry::ours("mpsc", our_mpsc).against("tokio"));
    }
    macro_rules! peer {
        ($role:ident, $name:literal, $job:ident, $has_shape:expr) => {
            if const { built::has_peer($name) } && $has_shape {
                let entry = Entry::new(Role::$role, $name, $job);
                entries.push(entry.skip_if(hangs($name, shape)));
            }
        };
    }
    peer!(Peer, "flume", flume, true);
    peer!(Kanal, "kanal", kanal, true);
    peer!(Peer, "async-channel", async_channel, buffered);
    peer!(Peer, "crossfire", crossfire, buffered);
    peer!(Peer, "asyncband", asyncband, buffered);
    peer!(Peer, "tokio", tokio, buffered && single);
    let bounded = shape.capacity.is_some();
    peer!(Peer, "tachyonix", tachyonix, buffered && single && bounded);
    entries
}

pub fn without_mpsc<W: Workload>(load: W) -> Vec<Entry<W>> {
    let mut entries = entries(load);
    entries.retain(|entry| entry.name != "mpsc");
    entries
}

/// Only our `mpsc` and tokio's.
pub fn both_mpscs<W: Workload>() -> [Entry<W>; 2] {
    [
        Entry::ours("mpsc", our_mpsc).against("tokio"),
        Entry::peer("tokio", tokio),
    ]
}

/// Known hangs. A thread that hangs cannot be stopped, and would slow every later row.
fn hangs(peer: &str, shape: Shape) -> bool {
    peer == "crossfire" && cores::count() == 1 && shape.capacity == Some(1) && shape.consumers > 1
}

/// The job on whichever of a crate's two constructors the workload's capacity asks for.
macro_rules! job {
    ($load:ident, $ops:ident, $oneshot:ty, $bounded:path $(, $unbounded:path)?) => {
        match $load.shape().capacity {
            Some(slots) => $load.job::<$oneshot, _, _>($ops, move || {
                typed::<W::Message<$oneshot>, _, _>($bounded(slots))
            }),
            $(None if W::UNBOUNDED => $load.job::<$oneshot, _, _>($ops, || {
                let (sender, receiver) = $unbounded();
                typed::<W::Message<$oneshot>, _, _>((Unbounded(sender), receiver))
            }),)?
            None => unreachable!("no unbounded channel is built for this workload"),
        }
    };
}

fn typed<T, S: Sender<T>, R: Receiver<T>>(ends: (S, R)) -> (S, R) {
    ends
}

type OurReply = wakeline::oneshot::Sender<u64>;
/// Also serves the crates that have no oneshot.
type TokioReply = tokio::sync::oneshot::Sender<u64>;

fn ours<W: Workload>(load: W, ops: u64) -> Job {
    use wakeline::channel::{bounded, unbounded};
    job!(load, ops, OurReply, bounded, unbounded)
}

fn our_mpsc<W: Workload>(load: W, ops: u64) -> Job {
    use wakeline::mpsc::{channel, unbounded_channel};
    job!(load, ops, OurReply, channel, unbounded_channel)
}

fn flume<W: Workload>(load: W, ops: u64) -> Job {
    job!(load, ops, TokioReply, flume::bounded, flume::unbounded)
}

fn kanal<W: Workload>(load: W, ops: u64) -> Job {
    use kanal::{bounded_async, unbounded_async};
    job!(load, ops, TokioReply, bounded_async, unbounded_async)
}

fn async_channel<W: Workload>(load: W, ops: u64) -> Job {
    use async_channel::{bounded, unbounded};
    job!(load, ops, TokioReply, bounded, unbounded)
}

fn crossfire<W: Workload>(load: W, ops: u64) -> Job {
    use crossfire::{mpmc, mpsc, spsc};
    type Reply = crossfire::oneshot::TxOneshot<u64>;
    let shape = load.shape();
    if W::MANY_CONSUMERS && shape.consumers > 1 {
        job!(load, ops, Reply, mpmc::bounded_async, mpmc::unbounded_async)
    } else if W::ONE_TO_ONE && shape.producers == 1 {
        job!(load, ops, Reply, spsc::bounded_async, spsc::unbounded_async)
    } else {
        job!(load, ops, Reply, mpsc::bounded_async, mpsc::unbounded_async)
    }
}

fn asyncband<W: Workload>(load: W, ops: u64) -> Job {
    use asyncband::{mpmc, mpsc};
    type Reply = asyncband::oneshot::Sender<u64>;
    if W::MANY_CONSUMERS && load.shape().consumers > 1 {
        job!(load, ops, Reply, mpmc::bounded, mpmc::unbounded)
    } else {
        job!(load, ops, Reply, mpsc::bounded, mpsc::unbounded)
    }
}

fn tokio<W: Workload>(load: W, ops: u64) -> Job {
    use tokio::sync::mpsc::{channel, unbounded_channel};
    job!(load, ops, TokioReply, channel, unbounded_channel)
}

fn tachyonix<W: Workload>(load: W, ops: u64) -> Job {
    job!(load, ops, TokioReply, tachyonix::channel)
}
