//! The geometric mean and the worst row of each group.

use std::collections::BTreeMap;

use super::row::Row;
use crate::harness::Group;

pub struct Section {
    pub title: &'static str,
    groups: &'static [Group],
    against: Against,
    /// Which rows of those groups it takes, by their names.
    takes: fn(&str) -> bool,
}

#[derive(PartialEq)]
enum Against {
    All,
    AllButKanal,
    /// Takes the rows that race one named peer, which the other sections leave out.
    Rival,
}

const fn section(title: &'static str, groups: &'static [Group], against: Against) -> Section {
    Section {
        title,
        groups,
        against,
        takes: |_| true,
    }
}

pub const SECTIONS: &[Section] = {
    use Against::{All, AllButKanal, Rival};
    use Group::*;
    &[
        section("Channels with work, with kanal", &[ChannelsWithWork], All),
        section(
            "No work, capacity 128 and unbounded, with kanal",
            &[LargeChannels],
            All,
        ),
        section(
            "Capacities 0 and 1, without kanal",
            &[SmallChannels],
            AllButKanal,
        ),
        section(
            "Other runtimes and uses of channels, without kanal",
            &[ChannelUses],
            AllButKanal,
        ),
        section(
            "Blocking channels and mutex",
            &[BlockingWithWork, Blocking],
            All,
        ),
        section("Transactions", &[Transactions], All),
        section("mpsc against tokio's, with work", &[MpscWithWork], Rival),
        section(
            "mpsc against tokio's: no work, other runtimes and uses",
            &[LargeChannels, SmallChannels, ChannelUses],
            Rival,
        ),
        Section {
            takes: |row| {
                let is_on_two_workers = row.ends_with("/tokio") || row.ends_with("/unpinned");
                row.starts_with("fifo-mutex/") && is_on_two_workers
            },
            ..section(
                "FifoMutex against tokio's, with work, on two workers of tokio",
                &[LocksWithWork],
                Rival,
            )
        },
        section(
            "Every ordered lock against tokio's, with work, on every runtime",
            &[LocksWithWork],
            Rival,
        ),
        Section {
            takes: |row| row.starts_with("rwlock/"),
            ..section("RwLock with work", &[LocksWithWork], All)
        },
        section("Locks with work", &[LocksWithWork], All),
        section("Other rows with work", &[OtherWithWork], All),
        section("Locks and barrier, no work", &[Locks], All),
        section("Other rows", &[Other], All),
        section("Variations, without kanal", &[Variations], AllButKanal),
        section("Long queues", &[Waiters], All),
        section("Mutexes with each wait timed", &[Latency], All),
    ]
};

impl Section {
    /// Each of its rows that has a ratio, with that ratio.
    pub fn ratios<'a>(&self, rows: &'a [Row<'a>]) -> Vec<(&'a Row<'a>, f64)> {
        let ratio = match self.against {
            Against::AllButKanal => Row::ratio,
            Against::All | Against::Rival => Row::ratio_to_all,
        };
        rows.iter()
            .filter(|row| self.groups.contains(&row.group) && (self.takes)(&row.name))
            .filter(|row| row.has_rival == (self.against == Against::Rival))
            .filter_map(|row| Some((row, ratio(row)?)))
            .collect()
    }
}

/// One ratio for each workload: rows that count as one give their geometric mean.
pub fn workloads(ratios: &[(&Row<'_>, f64)]) -> Vec<f64> {
    let mut workloads = BTreeMap::<_, Vec<_>>::new();
    for &(row, ratio) in ratios {
        workloads
            .entry(row.counts_as.unwrap_or(&row.name))
            .or_default()
            .push(ratio);
    }
    workloads
        .values()
        .map(|same| geometric_mean(same))
        .collect()
}

pub fn geometric_mean(ratios: &[f64]) -> f64 {
    (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp()
}

pub fn print(rows: &[Row<'_>]) {
    println!("\n| Group | Workloads | Under 1 | Geometric mean | Worst ratio | Worst row |");
    println!("|---|--:|--:|--:|--:|---|");
    for section in SECTIONS {
        let ratios = section.ratios(rows);
        if let Some((row, worst)) = ratios.iter().min_by(|a, b| a.1.total_cmp(&b.1)) {
            let workloads = workloads(&ratios);
            println!(
                "| {} | {} | {} | {:.2} | {worst:.2} | {} |",
                section.title,
                workloads.len(),
                workloads.iter().filter(|&&ratio| ratio < 1.0).count(),
                geometric_mean(&workloads),
                row.name,
            );
        }
    }
}
