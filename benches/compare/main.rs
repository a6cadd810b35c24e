//! Races wakeline against the crates that a user would otherwise pick.
//!
//! `cargo bench -- --help` lists the options. [`rows`] holds the workloads and says how to add one,
//! [`harness`] runs them and [`report`] prints the results.

mod harness;
mod options;
mod report;
mod rows;

use std::process::ExitCode;

use harness::{Bench, Race};
use options::{Mode, Options};

fn main() -> ExitCode {
    match Options::parse(std::env::args().skip(1)).and_then(|options| run(&options)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("error: {message}");
            ExitCode::FAILURE
        }
    }
}

fn run(options: &Options) -> Result<(), String> {
    if let Some(families) = rows::built::FAMILIES {
        eprintln!("note: built with BENCH_FAMILIES={families}; the other rows are absent");
    }
    if let Some(peers) = rows::built::PEERS {
        eprintln!("note: built with BENCH_PEERS={peers}; the other async channels are absent");
    }
    match &options.mode {
        Mode::Help => print!("{}", options::HELP),
        Mode::List => {
            for race in selected(options)? {
                race.ours().for_each(|ours| println!("{}", race.row(ours)));
            }
        }
        Mode::Once(row) => once(row, options)?,
        Mode::Compare => compare(options)?,
    }
    Ok(())
}

fn selected(options: &Options) -> Result<Vec<Race>, String> {
    let mut races = rows::all();
    races.retain_mut(|race| {
        options.suites.contains(&race.group.suite())
            && (race.runtime.is_some() || !options.plan.count_polls)
            && race.keep_rows(|row| options.filter.admits(row))
    });
    if races.is_empty() {
        return Err("no row matches; `--all --list` names them all".into());
    }
    Ok(races)
}

fn compare(options: &Options) -> Result<(), String> {
    let races = selected(options)?;
    let mut bench = Bench::new(options.plan);
    rows::prime();
    harness::work::calibrate();

    let mut runs = Vec::new();
    for _ in 0..if options.publish.is_some() { 3 } else { 1 } {
        let mut results = Vec::new();
        for (index, race) in races.iter().enumerate() {
            eprint!("[{}/{}]", index + 1, races.len());
            let result = bench.measure(race);
            eprintln!(" {}", report::progress(&result));
            results.push(result);
        }
        report::print(&results, &options.plan);
        runs.push(results);
    }
    if let Some(wake_ups) = rows::timeout::wake_ups() {
        println!("\n{wake_ups}");
    }

    if let Some(folder) = &options.publish {
        // `cargo bench` runs in the benchmark's own folder, not where it was called.
        let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR"))
            .join("..")
            .join(folder);
        let overview = std::fs::read_to_string(folder.join("performance.md")).unwrap_or_default();
        for (name, text) in [
            ("performance.md", report::with_headlines(&overview, &runs)),
            ("benchmark-results.md", report::page(&runs, &options.plan)),
            ("performance.svg", report::chart(&runs)),
        ] {
            let path = folder.join(name);
            std::fs::write(&path, text)
                .map_err(|error| format!("cannot write {}: {error}", path.display()))?;
        }
    }
    let mut scores = runs.iter().flatten().flat_map(|result| &result.scores);
    if scores.any(|score| score.contender.is_ours() && score.samples.is_err()) {
        return Err("wakeline failed a workload".into());
    }
    Ok(())
}

/// Runs one contender once, with no calibration and no deadline, for a profiler.
fn once(row: &str, options: &Options) -> Result<(), String> {
    let mut races = rows::all();
    races.retain_mut(|race| race.keep_rows(|name| name == row));
    let race = races
        .first()
        .ok_or_else(|| format!("no row is named `{row}`; `--all --list` names them all"))?;
    let contender = match &options.peer {
        None => race.ours().next(),
        Some(name) => race.contenders.iter().find(|peer| peer.name == name),
    };
    let contender = contender.ok_or_else(|| {
        let names: Vec<_> = race.contenders.iter().map(|peer| peer.name).collect();
        format!("the contenders of `{row}` are {}", names.join(", "))
    })?;

    rows::prime();
    harness::work::calibrate();
    let sample = Bench::new(options.plan).sample(race, contender, options.count)?;
    println!("{row}, {}: {sample}", contender.name);
    Ok(())
}
