//! Channels, named `work/capacity/producers x consumers`. An operation is one message.
//!
//! They are four families, so that the one most often rebuilt is small.

mod callers;
mod contenders;
mod ends;
mod flow;
pub mod mpsc;
mod occasional;
mod single_use;

use super::built;
use super::crowd::{self, Crowd, Fate};
use crate::harness::{BOTH, Entry, Group, Races, Runtime, TOKIO};
use callers::Callers;
use contenders::{Shape, entries, without_mpsc};
use ends::LARGE;
pub use ends::{Message, SMALL, number};
use flow::{Flow, Timed};
use occasional::{Call, Occasional};
use single_use::SingleUse;

const CAPACITIES: [Option<usize>; 3] = [Some(8), Some(128), None];

/// Flows of 64-byte messages with work, and of single words without.
pub fn add(races: &mut Races) {
    for (work, runtimes) in [(100, BOTH), (1_000, TOKIO)] {
        for capacity in CAPACITIES {
            for parties in [(1, 1), (8, 1), (1, 8), (8, 8)] {
                let shape = Shape::new(capacity, parties);
                add_flow::<SMALL>(races, Group::ChannelsWithWork, runtimes, shape, work);
            }
        }
    }
    for (capacity, parties) in [
        (Some(8), (8, 1)),
        (Some(128), (1, 1)),
        (Some(128), (8, 8)),
        (None, (8, 1)),
    ] {
        let runtimes = &[Runtime::SixteenWorkers, Runtime::CurrentThread];
        add_flow::<SMALL>(
            races,
            Group::ChannelUses,
            runtimes,
            Shape::new(capacity, parties),
            100,
        );
    }
    for capacity in [Some(0), Some(1), Some(128), None] {
        let tight = matches!(capacity, Some(0 | 1));
        let group = if tight {
            Group::SmallChannels
        } else {
            Group::LargeChannels
        };
        for parties in [(1, 1), (8, 1), (8, 8)] {
            let shape = Shape::new(capacity, parties);
            add_flow::<1>(races, group, BOTH, shape, 0);
            if tight {
                add_flow::<SMALL>(races, Group::Variations, TOKIO, shape, 100);
            }
        }
        let shape = Shape::new(capacity, (8, 1));
        add_flow::<1>(
            races,
            Group::Variations,
            &[Runtime::CurrentThread],
            shape,
            0,
        );
    }
    for parties in [(1_000, 1), (10_000, 1), (1, 1_000), (1_000, 1_000)] {
        add_flow::<1>(
            races,
            Group::Variations,
            TOKIO,
            Shape::new(Some(128), parties),
            0,
        );
    }
}

fn add_flow<const N: usize>(
    races: &mut Races,
    group: Group,
    runtimes: &[Runtime],
    shape: Shape,
    work: u32,
) {
    let flow = Flow::<N> {
        shape,
        work: (work, work),
    };
    let prefix = if N == LARGE { "1KiB/" } else { "" };
    let name = format!("{prefix}{}", flow.name());
    let (busier_end, total) = flow.limit();
    let entries = match group {
        // The `mpsc` family has these rows.
        Group::ChannelsWithWork => without_mpsc(flow),
        _ => entries(flow),
    };
    (races.add(group, &name, runtimes, flow, &entries)).limit(busier_end, total);
}

/// Calls with replies, channels that are used once, and large messages.
pub fn add_uses(races: &mut Races) {
    let (group, work) = (Group::ChannelUses, 100);
    for capacity in CAPACITIES {
        let shape = Shape::new(capacity, (64, 1));
        let (name, load) = (
            format!("callers/w{work}/{}", shape.name()),
            Callers { shape, work },
        );
        races
            .add(group, &name, TOKIO, load, &without_mpsc(load))
            .limit(work, 2 * work);
    }
    for capacity in [Some(1), Some(128), None] {
        let shape = Shape::new(capacity, (1, 1));
        let (name, load) = (
            format!("make/w{work}/{}", shape.capacity_name()),
            SingleUse { shape, work },
        );
        races
            .add(group, &name, TOKIO, load, &entries(load))
            .limit(work, work);
    }
    for (slots, parties) in [(8, (8, 1)), (128, (1, 1)), (128, (8, 1)), (128, (8, 8))] {
        add_flow::<LARGE>(races, group, TOKIO, Shape::new(Some(slots), parties), work);
    }
}

/// How long single calls take, and how evenly the parties are served.
pub fn add_waits(races: &mut Races) {
    for capacity in CAPACITIES {
        for parties in [(8, 1), (8, 8)] {
            let load = Timed(Flow {
                shape: Shape::new(capacity, parties),
                work: (100, 100),
            });
            let name = format!("timed/{}", load.0.name());
            races.add(Group::Timed, &name, TOKIO, load, &entries(load));
        }
    }
    for (name, call) in [("p99-send", Call::Send), ("worst-try-send", Call::TrySend)] {
        for (capacity, work) in [(Some(128), 0), (None, 0), (Some(128), 100)] {
            let shape = Shape::new(capacity, (2, 1));
            let name = format!("{name}/w{work}/{}", shape.capacity_name());
            let load = Occasional { shape, work, call };
            races.add(Group::Stalls, &name, &[], load, &entries(load));
        }
    }
    add_crowds(races);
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
    let mut entries = vec![Entry::ours(
        "channel",
        queued!(wakeline::channel::unbounded, try_send, recv),
    )];
    if const { built::has_peer("async-channel") } {
        entries.push(Entry::peer(
            "async-channel",
            queued!(async_channel::unbounded, try_send, recv),
        ));
    }
    if const { built::has_peer("asyncband") } {
        entries.push(Entry::peer(
            "asyncband",
            queued!(asyncband::mpmc::unbounded, send, recv),
        ));
    }
    if const { built::has_peer("crossfire") } {
        entries.push(Entry::peer(
            "crossfire",
            queued!(crossfire::mpmc::unbounded_async, send, recv),
        ));
    }
    crowd::add_lengths(races, Fate::Served, &entries);
    crowd::add_lengths(races, Fate::Cancelled, &entries);
}
