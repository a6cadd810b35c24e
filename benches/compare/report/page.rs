//! The page of the manual that holds every row.

use super::row::Row;
use super::summary::{SECTIONS, geometric_mean, workloads};
use super::table::TABLES;
use super::{detail, nanos, ratio};
use crate::harness::{Plan, RaceResult, cores, median};

pub fn page(runs: &[Vec<RaceResult<'_>>], plan: &Plan) -> String {
    let mut page = format!(
        "# Benchmark results\n\n\
         `cargo bench -- --publish docs` wrote this page, from {} runs of {} rounds of about {} ms on {} \
         cores. [Performance](performance.md) gives the method and the machine. A ratio is the fastest \
         peer's time over wakeline's. Times are in nanoseconds per operation, from the run in which the \
         row's ratio was the median. The processor time is that of all threads: wakeline's, then the \
         fastest peer's.\n",
        runs.len(),
        plan.rounds,
        plan.sample.as_millis(),
        cores::count(),
    );
    let rows: Vec<_> = runs.iter().map(|results| Row::all(results)).collect();
    page += &groups(&rows);
    page += &every_row(&rows);
    if let Some(last) = runs.last() {
        page += &format!(
            "\n## Latency and shares, in the last run\n{}",
            detail::tails(last)
        );
    }
    page
}

fn each_run(ratios: impl Iterator<Item = Option<f64>>) -> String {
    ratios.map(ratio).collect::<Vec<_>>().join(", ")
}

fn groups(runs: &[Vec<Row<'_>>]) -> String {
    let mut text =
        "\n## Groups\n\n| Group | Workloads | Geometric mean | Worst row |\n|---|--:|---|---|\n"
            .to_owned();
    for section in SECTIONS {
        let ratios: Vec<_> = runs.iter().map(|rows| section.ratios(rows)).collect();
        if let Some(first) = ratios.first().filter(|first| !first.is_empty()) {
            text += &format!(
                "| {} | {} | {} | {} |\n",
                section.title,
                workloads(first).len(),
                each_run(
                    ratios
                        .iter()
                        .map(|run| Some(geometric_mean(&workloads(run))))
                ),
                each_run(
                    ratios
                        .iter()
                        .map(|run| run.iter().map(|row| row.1).reduce(f64::min))
                ),
            );
        }
    }
    text
}

fn every_row(runs: &[Vec<Row<'_>>]) -> String {
    let mut text = String::new();
    for (caption, groups) in TABLES {
        let mut lines = String::new();
        for index in 0..runs.first().map_or(0, Vec::len) {
            let same = || runs.iter().map(|rows| &rows[index]);
            let Some(row) = Row::middle(same()).filter(|row| groups.contains(&row.group)) else {
                continue;
            };
            let peers =
                (row.peers.iter()).map(|peer| format!("{} {}", peer.name, nanos(peer.nanos)));
            lines += &format!(
                "| {} | {} | {} | {} | {} | {:.0} | {} |\n",
                row.name,
                row.limit.map_or("-".into(), |limit| format!("{limit:.0}")),
                nanos(row.ours),
                each_run(same().map(Row::ratio_to_all)),
                row.processor_times(),
                median(row.hops.iter().copied()).unwrap_or_default(),
                peers.collect::<Vec<_>>().join(", "),
            );
        }
        if !lines.is_empty() {
            text += &format!(
                "\n## {caption}\n\n| Row | Limit | wakeline | Ratio, kanal included | Processor | Hop | Peers |\n\
                 |---|--:|--:|---|--:|--:|---|\n{lines}"
            );
        }
    }
    text
}
