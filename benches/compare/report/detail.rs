//! Tables with a line for each contender: polls and wake-ups, the longest calls and the shares.

use super::{nanos, title};
use crate::harness::{RaceResult, Sample, Tail, median};

pub fn activity(results: &[RaceResult<'_>]) -> String {
    let caption = "Polls and wake-ups per operation. A workload's own yield counts as one of each.";
    table(results, caption, &["Polls", "Wake-ups"], |samples| {
        let all = || samples.iter().filter_map(|sample| sample.activity);
        let polls = median(all().map(|activity| activity.polls))?;
        let wakes = median(all().map(|activity| activity.wakes))?;
        Some(format!("{polls:.3} | {wakes:.3}"))
    })
}

pub fn tails(results: &[RaceResult<'_>]) -> String {
    let caption = "Calls in µs: the medians of each sample's 99th percentile and worst, and the \
                   worst of all. No call can outlast its sample; `--sample-ms` lengthens that. \
                   The smallest share is 1 if equal parties made as many calls each, and 0 if one \
                   starved. Two figures are for `send` / `recv`.";
    let columns = ["99th percentile", "Worst", "Worst of all", "Smallest share"];
    table(results, caption, &columns, |samples| {
        let sides: Vec<_> = (0..2)
            .filter_map(|side| tail_cells(samples, side))
            .collect();
        let cell = |column: usize| {
            let both: Vec<_> = sides.iter().map(|cells| &*cells[column]).collect();
            both.join(" / ")
        };
        (!sides.is_empty()).then(|| [0, 1, 2, 3].map(cell).join(" | "))
    })
}

fn tail_cells(samples: &[Sample], side: usize) -> Option<[String; 4]> {
    let all = |figure: fn(&Tail) -> f64| {
        samples
            .iter()
            .filter_map(move |sample| sample.tails.get(side).map(figure))
    };
    let worsts = || all(|tail| tail.worst.as_secs_f64() * 1e6);
    Some([
        format!("{:.2}", median(all(|tail| tail.p99.as_secs_f64() * 1e6))?),
        format!("{:.0}", median(worsts())?),
        format!("{:.0}", worsts().fold(0.0, f64::max)),
        format!("{:.2}", median(all(|tail| tail.smallest_share))?),
    ])
}

/// A line for each contender for which `cells` has something to say.
fn table(
    results: &[RaceResult<'_>],
    caption: &str,
    columns: &[&str],
    cells: fn(&[Sample]) -> Option<String>,
) -> String {
    let mut lines = Vec::new();
    for result in results {
        for score in &result.scores {
            if let Some(cells) = score.samples.as_deref().ok().and_then(cells) {
                let (name, time) = (score.contender.name, nanos(score.nanos()));
                lines.push(format!("| {} | {name} | {time} | {cells} |", title(result)));
            }
        }
    }
    if lines.is_empty() {
        return String::new();
    }
    format!(
        "
{caption}

| Workload | Contender | The row's figure, ns | {} |
|---|---|--:|{}
{}
",
        columns.join(" | "),
        "--:|".repeat(columns.len()),
        lines.join(
            "
"
        ),
    )
}
