//! The geometric mean and the worst row of each group.

use super::row::Row;
use crate::harness::Group;

pub struct Section {
    pub title: &'static str,
    pub groups: &'static [Group],
    pub with_kanal: bool,
}

const fn section(title: &'static str, groups: &'static [Group], with_kanal: bool) -> Section {
    Section {
        title,
        groups,
        with_kanal,
    }
}

pub const SECTIONS: &[Section] = &[
    section("Locks and barrier", &[Group::Locks], false),
    section(
        "Channels, without kanal",
        &[Group::TightChannels, Group::RoomyChannels],
        false,
    ),
    section(
        "Channels of 128 and unbounded, with kanal",
        &[Group::RoomyChannels],
        true,
    ),
    section("Blocking mutex and channels", &[Group::Blocking], false),
    section("Other rows", &[Group::Other], false),
    section("Variations, without kanal", &[Group::Variations], false),
    section(
        "Variations of channels, with kanal",
        &[Group::Variations],
        true,
    ),
    section("Long queues", &[Group::Waiters], false),
    section("Mutexes with each wait timed", &[Group::Latency], false),
];

impl Section {
    /// The name and ratio of each of its rows that has one.
    pub fn ratios<'a>(&self, rows: &'a [Row<'_>]) -> Vec<(&'a str, f64)> {
        let ratio = if self.with_kanal {
            Row::ratio_with_kanal
        } else {
            Row::ratio
        };
        let rows = rows.iter().filter(|row| self.groups.contains(&row.group));
        rows.filter_map(|row| Some((&*row.name, ratio(row)?)))
            .collect()
    }
}

pub fn geometric_mean(ratios: &[(&str, f64)]) -> f64 {
    (ratios.iter().map(|(_, ratio)| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp()
}

pub fn print(rows: &[Row<'_>]) {
    println!("\n| Group | Rows | Under 1 | Geometric mean | Worst ratio | Worst row |");
    println!("|---|--:|--:|--:|--:|---|");
    for section in SECTIONS {
        let ratios = section.ratios(rows);
        if let Some((name, worst)) = ratios.iter().min_by(|a, b| a.1.total_cmp(&b.1)) {
            println!(
                "| {} | {} | {} | {:.2} | {worst:.2} | {name} |",
                section.title,
                ratios.len(),
                ratios.iter().filter(|(_, ratio)| *ratio < 1.0).count(),
                geometric_mean(&ratios),
            );
        }
    }
}
