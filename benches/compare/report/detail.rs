//! Tables with a line for each contender: polls and wake-ups, and the longest waits.

use super::{nanos, title};
use crate::harness::{RaceResult, Sample, median};

pub fn print_activity(results: &[RaceResult<'_>]) {
    let caption = "Polls and wake-ups per operation. A workload's own yield counts as one of each.";
    print(results, caption, &["Polls", "Wake-ups"], |samples| {
        let all = || samples.iter().filter_map(|sample| sample.activity);
        let polls = median(all().map(|activity| activity.polls))?;
        let wakes = median(all().map(|activity| activity.wakes))?;
        Some(format!("{polls:.3} | {wakes:.3}"))
    });
}

pub fn print_tails(results: &[RaceResult<'_>]) {
    let caption = "Waits in µs: the medians of each sample's 99th percentile and worst, and the \
                   worst of all. No wait can outlast its sample; `--sample-ms` lengthens that.";
    print(
        results,
        caption,
        &["99th percentile", "Worst", "Worst of all"],
        |samples| {
            let all = || samples.iter().filter_map(|sample| sample.tail);
            let p99 = median(all().map(|tail| tail.p99.as_secs_f64() * 1e6))?;
            let worsts = || all().map(|tail| tail.worst.as_secs_f64() * 1e6);
            let (worst, of_all) = (median(worsts())?, worsts().fold(0.0, f64::max));
            Some(format!("{p99:.2} | {worst:.0} | {of_all:.0}"))
        },
    );
}

/// Prints a line for each contender for which `cells` has something to say.
fn print(
    results: &[RaceResult<'_>],
    caption: &str,
    columns: &[&str],
    cells: fn(&[Sample]) -> Option<String>,
) {
    let mut lines = Vec::new();
    for result in results {
        for score in &result.scores {
            if let Some(cells) = score.samples.as_deref().ok().and_then(cells) {
                let (name, time) = (score.contender.name, nanos(score.nanos()));
                lines.push(format!("| {} | {name} | {time} | {cells} |", title(result)));
            }
        }
    }
    if !lines.is_empty() {
        println!("\n{caption}\n");
        println!(
            "| Workload | Contender | ns per operation | {} |",
            columns.join(" | ")
        );
        println!("|---|---|--:|{}", "--:|".repeat(columns.len()));
        println!("{}", lines.join("\n"));
    }
}
