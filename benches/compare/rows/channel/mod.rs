//! Channels, named `capacity/producers x consumers`. An operation is one message.

mod contenders;
mod ends;
mod flow;

use super::crowd::{self, Crowd, Fate};
use crate::harness::{BOTH, Entry, Group, Races, Runtime};
use flow::Flow;

const CAPACITIES: [Option<usize>; 4] = [Some(0), Some(1), Some(128), None];

pub fn add(races: &mut Races) {
    for capacity in CAPACITIES {
        let group = match capacity {
            Some(0 | 1) => Group::TightChannels,
            _ => Group::RoomyChannels,
        };
        for (producers, consumers) in [(1, 1), (8, 1), (8, 8)] {
            let flow = Flow::new(capacity, producers, consumers);
            races.add(group, &flow.name(), BOTH, flow, &contenders::small(flow));
        }
    }
    add_variations(races);
    add_crowds(races);
}

fn add_variations(races: &mut Races) {
    let mut vary = |suffix, runtime, flow: Flow, entries: &[_]| {
        races.add(
            Group::Variations,
            &(flow.name() + suffix),
            &[runtime],
            flow,
            entries,
        );
    };
    for (producers, consumers) in [(1_000, 1), (10_000, 1), (1, 1_000), (1_000, 1_000)] {
        let flow = Flow::new(Some(128), producers, consumers);
        vary("", Runtime::Tokio, flow, &contenders::small(flow));
    }
    for capacity in CAPACITIES {
        let flow = Flow::new(capacity, 8, 1);
        vary("", Runtime::CurrentThread, flow, &contenders::small(flow));
    }
    let flow = Flow::new(Some(128), 8, 1);
    vary(
        "/work-200",
        Runtime::Tokio,
        Flow { work: 200, ..flow },
        &contenders::small(flow),
    );
    vary(
        "/128-bytes",
        Runtime::Tokio,
        flow,
        &contenders::large::<16>(),
    );
    vary(
        "/1024-bytes",
        Runtime::Tokio,
        flow,
        &contenders::large::<128>(),
    );
}

/// Receivers queue on an empty channel.
fn add_crowds(races: &mut Races) {
    macro_rules! queued {
        ($unbounded:path, $send:ident, $recv:ident) => {
            |crowd: Crowd, ops| {
                crowd.job(ops, |crowd| {
                    let (sender, receiver) = $unbounded();
                    let send = |_| assert!(sender.$send([0_u64]).is_ok(), "a send failed");
                    crowd.run(|| receiver.$recv(), || (0..crowd.waiters).for_each(send))
                })
            }
        };
    }
    // flume and kanal are left out: each searches its queue for the waiter to cancel.
    let entries = [
        Entry::ours(
            "channel",
            queued!(wakeline::channel::unbounded, try_send, recv),
        ),
        Entry::peer(
            "async-channel",
            queued!(async_channel::unbounded, try_send, recv),
        ),
        Entry::peer("asyncband", queued!(asyncband::mpmc::unbounded, send, recv)),
        Entry::peer(
            "crossfire",
            queued!(crossfire::mpmc::unbounded_async, send, recv),
        ),
    ];
    crowd::add_lengths(races, Fate::Served, &entries);
    crowd::add_lengths(races, Fate::Cancelled, &entries);
}
