//! Each crate's best channel for a flow.

use super::ends::Message;
use super::flow::{Flow, unbounded};
use crate::harness::{Entry, Job, Role};

type Word = Message<1>;

/// Every crate that has a channel of this shape, for messages of one word.
pub fn small(flow: Flow) -> Vec<Entry<Flow>> {
    let mut entries = vec![
        Entry::ours("channel", ours),
        Entry::peer("flume", flume),
        Entry::new(Role::Kanal, "kanal", kanal),
    ];
    if flow.capacity == Some(0) {
        return entries;
    }
    entries.push(Entry::peer("async-channel", async_channel));
    entries.push(Entry::peer("crossfire", crossfire));
    entries.push(Entry::peer("asyncband", asyncband));
    if flow.consumers == 1 {
        entries.push(Entry::peer("tokio", tokio));
        if flow.capacity.is_some() {
            entries.push(Entry::peer("tachyonix", tachyonix::<1>));
        }
    }
    entries
}

/// For messages of `N` words, on a bounded channel with one consumer. To keep the build short it
/// has only a few peers.
pub fn large<const N: usize>() -> [Entry<Flow>; 5] {
    [
        Entry::ours("channel", |flow, ops| {
            flow.mpmc(ops, wakeline::channel::bounded::<Message<N>>(slots(flow)))
        }),
        Entry::new(Role::Kanal, "kanal", |flow, ops| {
            flow.mpmc(ops, kanal::bounded_async::<Message<N>>(slots(flow)))
        }),
        Entry::peer("crossfire", |flow, ops| {
            flow.mpsc(
                ops,
                crossfire::mpsc::bounded_async::<Message<N>>(slots(flow)),
            )
        }),
        Entry::peer("asyncband", |flow, ops| {
            flow.mpsc(ops, asyncband::mpsc::bounded::<Message<N>>(slots(flow)))
        }),
        Entry::peer("tachyonix", tachyonix::<N>),
    ]
}

fn slots(flow: Flow) -> usize {
    flow.capacity.expect("the flow is bounded")
}

fn ours(flow: Flow, ops: u64) -> Job {
    match flow.capacity {
        Some(slots) => flow.mpmc(ops, wakeline::channel::bounded::<Word>(slots)),
        None => flow.mpmc(ops, unbounded(wakeline::channel::unbounded::<Word>())),
    }
}

fn flume(flow: Flow, ops: u64) -> Job {
    match flow.capacity {
        Some(slots) => flow.mpmc(ops, flume::bounded::<Word>(slots)),
        None => flow.mpmc(ops, unbounded(flume::unbounded::<Word>())),
    }
}

fn kanal(flow: Flow, ops: u64) -> Job {
    match flow.capacity {
        Some(slots) => flow.mpmc(ops, kanal::bounded_async::<Word>(slots)),
        None => flow.mpmc(ops, unbounded(kanal::unbounded_async::<Word>())),
    }
}

fn async_channel(flow: Flow, ops: u64) -> Job {
    match flow.capacity {
        Some(slots) => flow.mpmc(ops, async_channel::bounded::<Word>(slots)),
        None => flow.mpmc(ops, unbounded(async_channel::unbounded::<Word>())),
    }
}

fn crossfire(flow: Flow, ops: u64) -> Job {
    use crossfire::{mpmc, mpsc, spsc};
    match (flow.capacity, flow.producers, flow.consumers) {
        (Some(slots), 1, 1) => flow.spsc(ops, spsc::bounded_async::<Word>(slots)),
        (Some(slots), _, 1) => flow.mpsc(ops, mpsc::bounded_async::<Word>(slots)),
        (Some(slots), _, _) => flow.mpmc(ops, mpmc::bounded_async::<Word>(slots)),
        (None, 1, 1) => flow.spsc(ops, unbounded(spsc::unbounded_async::<Word>())),
        (None, _, 1) => flow.mpsc(ops, unbounded(mpsc::unbounded_async::<Word>())),
        (None, _, _) => flow.mpmc(ops, unbounded(mpmc::unbounded_async::<Word>())),
    }
}

fn asyncband(flow: Flow, ops: u64) -> Job {
    use asyncband::{mpmc, mpsc};
    match (flow.capacity, flow.consumers) {
        (Some(slots), 1) => flow.mpsc(ops, mpsc::bounded::<Word>(slots)),
        (Some(slots), _) => flow.mpmc(ops, mpmc::bounded::<Word>(slots)),
        (None, 1) => flow.mpsc(ops, unbounded(mpsc::unbounded::<Word>())),
        (None, _) => flow.mpmc(ops, unbounded(mpmc::unbounded::<Word>())),
    }
}

fn tokio(flow: Flow, ops: u64) -> Job {
    match flow.capacity {
        Some(slots) => flow.mpsc(ops, tokio::sync::mpsc::channel::<Word>(slots)),
        None => flow.mpsc(
            ops,
            unbounded(tokio::sync::mpsc::unbounded_channel::<Word>()),
        ),
    }
}

fn tachyonix<const N: usize>(flow: Flow, ops: u64) -> Job {
    flow.mpsc(ops, tachyonix::channel::<Message<N>>(slots(flow)))
}
