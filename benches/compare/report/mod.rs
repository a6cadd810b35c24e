//! Turns results into Markdown and SVG.

mod chart;
mod detail;
mod headline;
mod page;
mod row;
mod summary;
mod table;

pub use chart::chart;
pub use headline::with_headlines;
pub use page::page;

use crate::harness::{Plan, RaceResult, cores, work};
use row::Row;

pub fn print(results: &[RaceResult<'_>], plan: &Plan) {
    println!(
        "Medians of {} interleaved rounds of about {} ms on {} core(s), in ns per operation. \
         The ratio is the fastest peer's time over ours, so above 1 wakeline is faster. \
         The hop is the time a cache line took between the workers' cores: median (worst). \
         The processor time is that of all threads: ours, then the fastest peer's. \
         The limit is the time that the work alone takes. \
         Work of 100 and 1,000 ns took {:.0} and {:.0} ns at the end of the run.",
        plan.rounds,
        plan.sample.as_millis(),
        cores::count(),
        work::measure(100),
        work::measure(1_000),
    );
    if cfg!(debug_assertions) {
        println!("\nThis build is not optimised, so its times mean nothing.");
    }

    let rows = Row::all(results);
    table::print(&rows);
    print!("{}{}", detail::activity(results), detail::tails(results));
    summary::print(&rows);
    print_faults(results);
}

/// One line on a race that has just ended.
pub fn progress(result: &RaceResult<'_>) -> String {
    let rows = Row::all(std::slice::from_ref(result));
    let rows = rows
        .iter()
        .map(|row| format!("{} {}", row.name, ratio(row.ratio())));
    let faults = result.scores.iter().filter_map(|score| {
        let fault = score
            .samples
            .as_ref()
            .err()
            .filter(|_| !score.contender.skipped)?;
        Some(format!("{} FAILED ({fault})", score.contender.name))
    });
    rows.chain(faults).collect::<Vec<_>>().join(", ")
}

fn print_faults(results: &[RaceResult<'_>]) {
    let mut faults = Vec::new();
    for result in results {
        for score in &result.scores {
            if let Err(fault) = &score.samples {
                faults.push(format!(
                    "- {} in {}: {fault}",
                    score.contender.name,
                    title(result)
                ));
            }
        }
    }
    if !faults.is_empty() {
        println!(
            "\nFailures and skips (one that hung may have gone on spinning, and slowed later rows):\n"
        );
        println!("{}", faults.join("\n"));
    }
}

/// A race goes by the name of its first row.
fn title(result: &RaceResult<'_>) -> String {
    result.race.row(result.scores[0].contender)
}

fn nanos(time: Option<f64>) -> String {
    match time {
        Some(time) if time < 100.0 => format!("{time:.1}"),
        Some(time) => format!("{time:.0}"),
        None => "failed".into(),
    }
}

fn ratio(ratio: Option<f64>) -> String {
    ratio.map_or("-".into(), |ratio| format!("{ratio:.2}"))
}
