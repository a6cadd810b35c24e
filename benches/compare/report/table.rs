//! The tables of rows.

use super::row::{Peer, Row};
use super::{nanos, ratio};
use crate::harness::{Group, median};

/// The caption and the groups of each table.
pub const TABLES: [(&str, &[Group]); 5] = {
    use Group::*;
    [
        (
            "With work",
            &[
                ChannelsWithWork,
                MpscWithWork,
                ChannelUses,
                LocksWithWork,
                BlockingWithWork,
                Transactions,
                OtherWithWork,
            ],
        ),
        (
            "Empty loops",
            &[Locks, SmallChannels, LargeChannels, Blocking, Other],
        ),
        ("Variations and long queues", &[Variations, Waiters]),
        (
            "An occasional call beside a busy thread: its 99th percentile or worst, in ns",
            &[Stalls],
        ),
        ("With the clock read round every call", &[Timed, Latency]),
    ]
};

pub fn print(rows: &[Row<'_>]) {
    for (caption, groups) in TABLES {
        let rows: Vec<_> = rows
            .iter()
            .filter(|row| groups.contains(&row.group))
            .collect();
        if !rows.is_empty() {
            println!("\n{caption}:");
            print_table(&rows);
        }
    }
}

fn print_table(rows: &[&Row<'_>]) {
    println!(
        "\n| Row | Limit | Ours | Fastest peer | Ratio | With kanal | Processor | Hop | Other peers |"
    );
    println!("|---|--:|--:|---|--:|--:|--:|--:|---|");
    for row in rows {
        let describe = |peer: &Peer| format!("{} {}", peer.name, nanos(peer.nanos));
        let fastest = row.fastest();
        let others = row.peers.iter();
        let others = others.filter(|peer| fastest.is_none_or(|fastest| fastest.name != peer.name));
        println!(
            "| {} | {} | {} | {} | {} | {} | {} | {:.0} ({:.0}) | {} |",
            row.name,
            row.limit.map_or("-".into(), |limit| format!("{limit:.0}")),
            nanos(row.ours),
            fastest.map_or("-".into(), describe),
            ratio(row.ratio()),
            ratio(row.ratio_with_kanal()),
            row.processor_times(),
            median(row.hops.iter().copied()).unwrap_or_default(),
            row.hops.iter().copied().fold(0.0, f64::max),
            others.map(describe).collect::<Vec<_>>().join(", "),
        );
    }
}
