//! Threads that send numbers to as many threads. An operation is one message.

use crate::harness::{Body, Entry, Group, Job, Races};
use crate::rows::channel::{Message, SMALL, number};
use crate::rows::load::{share, sum_below, work};

#[derive(Clone, Copy)]
struct Flow {
    capacity: usize,
    /// Producers, and as many consumers.
    pairs: usize,
    /// Nanoseconds of work for each message, at each end.
    work: u32,
}

/// The job for a channel whose ends can be cloned, or with `single` for one pair of any ends.
macro_rules! job {
    (single $bounded:path) => {
        |flow: Flow, ops| {
            let (tx, rx) = $bounded(flow.capacity);
            job::<N, _, _>(
                ops,
                flow.work,
                vec![tx],
                vec![rx],
                |tx, n| tx.send(n).is_ok(),
                |rx| rx.recv().ok(),
            )
        }
    };
    ($bounded:path, $send:ident, $recv:ident) => {
        |flow: Flow, ops| {
            let (tx, rx) = $bounded(flow.capacity);
            let (senders, receivers) = (vec![tx; flow.pairs], vec![rx; flow.pairs]);
            job::<N, _, _>(
                ops,
                flow.work,
                senders,
                receivers,
                |tx, n| tx.$send(n).is_ok(),
                |rx| rx.$recv().ok(),
            )
        }
    };
}

pub fn add(races: &mut Races) {
    for capacity in [0, 128] {
        for pairs in [1, 4] {
            let name = |work| format!("w{work}/{capacity}/{pairs}x{pairs}");
            let flow = Flow {
                capacity,
                pairs,
                work: 100,
            };
            races
                .add(
                    Group::BlockingWithWork,
                    &name(flow.work),
                    &[],
                    flow,
                    &entries::<SMALL>(flow),
                )
                .limit(flow.work / pairs as u32, 2 * flow.work);
            let flow = Flow { work: 0, ..flow };
            races.add(
                Group::Blocking,
                &name(flow.work),
                &[],
                flow,
                &entries::<1>(flow),
            );
        }
    }
}

fn entries<const N: usize>(flow: Flow) -> Vec<Entry<Flow>> {
    let ours = job!(wakeline::channel::bounded, blocking_send, blocking_recv);
    let mut entries = vec![
        Entry::ours("blocking-channel", ours),
        Entry::peer("crossbeam", job!(crossbeam_channel::bounded, send, recv)),
        Entry::peer("flume", job!(flume::bounded, send, recv)),
        Entry::peer("kanal", job!(kanal::bounded, send, recv)),
    ];
    if flow.pairs == 1 {
        entries.push(Entry::peer(
            "std",
            job!(single std::sync::mpsc::sync_channel),
        ));
    }
    // crossfire takes a capacity of 0 to mean 1.
    if flow.capacity > 0 {
        entries.push(match flow.pairs {
            1 => Entry::peer("crossfire", job!(single crossfire::spsc::bounded_blocking)),
            _ => Entry::peer(
                "crossfire",
                job!(crossfire::mpmc::bounded_blocking, send, recv),
            ),
        });
    }
    entries
}

fn job<const N: usize, S: Send + 'static, R: Send + 'static>(
    ops: u64,
    nanos: u32,
    senders: Vec<S>,
    receivers: Vec<R>,
    send: impl Fn(&S, Message<N>) -> bool + Copy + Send + 'static,
    recv: impl Fn(&R) -> Option<Message<N>> + Copy + Send + 'static,
) -> Job {
    let each = share(ops, senders.len() as u64);
    let ops = each * senders.len() as u64;
    let mut threads: Vec<Body> = Vec::new();
    for (index, sender) in (0..).zip(senders) {
        threads.push(Box::new(move || {
            for number in index * each..(index + 1) * each {
                work(nanos);
                assert!(send(&sender, [1 + number; N]), "a send failed");
            }
            0
        }));
    }
    for receiver in receivers {
        threads.push(Box::new(move || {
            let mut sum = 0;
            while let Some(message) = recv(&receiver) {
                sum += number(&message);
                work(nanos);
            }
            sum
        }));
    }
    Job::threads(ops, threads).expect_total(sum_below(1 + ops))
}
