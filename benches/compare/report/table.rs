//! The table of rows.

use super::row::{Peer, Row};
use super::{nanos, ratio};
use crate::harness::median;

pub fn print(rows: &[Row<'_>]) {
    println!("\n| Row | Ours | Fastest peer | Ratio | With kanal | Hop | Other peers |");
    println!("|---|--:|---|--:|--:|--:|---|");
    for row in rows {
        let describe = |peer: &Peer| format!("{} {}", peer.name, nanos(peer.nanos));
        let fastest = row.fastest();
        let others = row.peers.iter();
        let others = others.filter(|peer| fastest.is_none_or(|fastest| fastest.name != peer.name));
        println!(
            "| {} | {} | {} | {} | {} | {:.0} ({:.0}) | {} |",
            row.name,
            nanos(row.ours),
            fastest.map_or("-".into(), describe),
            ratio(row.ratio()),
            ratio(row.ratio_with_kanal()),
            median(row.hops.iter().copied()).unwrap_or_default(),
            row.hops.iter().copied().fold(0.0, f64::max),
            others.map(describe).collect::<Vec<_>>().join(", "),
        );
    }
}
