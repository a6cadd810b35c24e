//! Threads that send numbers to as many threads. An operation is one message.

use crate::harness::{Body, Entry, Group, Job, Races};
use crate::rows::load::{share, sum_below};

#[derive(Clone, Copy)]
struct Flow {
    capacity: usize,
    /// Producers, and as many consumers.
    pairs: usize,
}

/// The job for a channel whose ends can be cloned, or with `single` for one pair of any ends.
macro_rules! job {
    (single $ends:expr, $ops:expr) => {{
        let (tx, rx) = $ends;
        job(
            $ops,
            vec![tx],
            vec![rx],
            |tx, n| tx.send(n).is_ok(),
            |rx| rx.recv().ok(),
        )
    }};
    ($bounded:path, $send:ident, $recv:ident) => {
        |flow: Flow, ops| {
            let (tx, rx) = $bounded(flow.capacity);
            let (senders, receivers) = (vec![tx; flow.pairs], vec![rx; flow.pairs]);
            job(
                ops,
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
            let flow = Flow { capacity, pairs };
            let name = format!("{capacity}/{pairs}x{pairs}");
            races.add(Group::Blocking, &name, &[], flow, &entries(flow));
        }
    }
}

fn entries(flow: Flow) -> Vec<Entry<Flow>> {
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
            |flow, ops| job!(single std::sync::mpsc::sync_channel(flow.capacity), ops),
        ));
    }
    // crossfire takes a capacity of 0 to mean 1.
    if flow.capacity > 0 {
        entries.push(match flow.pairs {
            1 => Entry::peer(
                "crossfire",
                |flow, ops| job!(single crossfire::spsc::bounded_blocking(flow.capacity), ops),
            ),
            _ => Entry::peer(
                "crossfire",
                job!(crossfire::mpmc::bounded_blocking, send, recv),
            ),
        });
    }
    entries
}

fn job<S: Send + 'static, R: Send + 'static>(
    ops: u64,
    senders: Vec<S>,
    receivers: Vec<R>,
    send: impl Fn(&S, u64) -> bool + Copy + Send + 'static,
    recv: impl Fn(&R) -> Option<u64> + Copy + Send + 'static,
) -> Job {
    let each = share(ops, senders.len() as u64);
    let ops = each * senders.len() as u64;
    let mut threads: Vec<Body> = Vec::new();
    for (index, sender) in (0..).zip(senders) {
        threads.push(Box::new(move || {
            for number in index * each..(index + 1) * each {
                assert!(send(&sender, 1 + number), "a send failed");
            }
            0
        }));
    }
    for receiver in receivers {
        threads.push(Box::new(move || {
            std::iter::from_fn(|| recv(&receiver)).sum()
        }));
    }
    Job::threads(ops, threads).expect_total(sum_below(1 + ops))
}
