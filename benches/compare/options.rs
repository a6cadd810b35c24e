//! The command line.

use std::path::PathBuf;
use std::str::FromStr;
use std::time::Duration;

use crate::harness::{Plan, Suite};

pub const HELP: &str = "\
Usage: cargo bench -- [OPTIONS] [FILTER]...

A row runs if its name matches any FILTER. A filter is a substring; `a+b` needs both, and `^a`
matches at the start of the name only. In a name, `w100` is 100 ns of work at each end of a channel,
`w100:500` is 100 ns in the sender and 500 in the receiver, `w100-400` is 100 ns inside a lock and
400 outside, and `8x1` is 8 producers and 1 consumer:
  cargo bench -- ^channel/w100/128/ w100-400+16-workers

Rows (the main table, unless one of the first four is given):
  --variations     other task counts, message sizes, amounts of work and runtimes
  --waiters        the cost per operation with 100 to 100,000 waiters
  --latency        the longest waits for the mutexes with little or no work
  --all            the main table and those three
  --skip FILTER    leave out the rows that match
  --list           name the rows and stop

Measuring:
  --rounds N       samples per contender [15]
  --sample-ms MS   length of a sample [12]
  --polls          count polls and wake-ups per operation, which slows every contender
  --check          one short sample of each contender, to see that all pass their checks
  --publish DIR    run three times, and write there benchmark-results.md, performance.svg and the
                   headline table of performance.md

Profiling:
  --once ROW       run wakeline's side of exactly this row, once
  --peer NAME      run this peer instead
  --count N        for about this many operations [100000]

For a shorter build, name the families (see benches/compare/rows/mod.rs) and the peers of the
async channels that are wanted:
  BENCH_FAMILIES=mutex,channel BENCH_PEERS=crossfire,tachyonix,kanal cargo bench
";

pub enum Mode {
    Compare,
    List,
    Once(String),
    Help,
}

pub struct Options {
    pub mode: Mode,
    pub suites: Vec<Suite>,
    pub filter: Filter,
    pub plan: Plan,
    pub publish: Option<PathBuf>,
    pub peer: Option<String>,
    pub count: u64,
}

impl Options {
    pub fn parse(args: impl Iterator<Item = String>) -> Result<Self, String> {
        let mut options = Self {
            mode: Mode::Compare,
            suites: Vec::new(),
            filter: Filter::default(),
            plan: Plan {
                rounds: 15,
                sample: Duration::from_millis(12),
                deadline: Duration::from_secs(5),
                count_polls: false,
            },
            publish: None,
            peer: None,
            count: 100_000,
        };
        let mut args = args.peekable();
        // `cargo test --all-targets` runs this binary unoptimised and with no arguments.
        let mut check = cfg!(debug_assertions) && args.peek().is_none();
        // `cargo bench` adds this flag last, where it could pass for a missing value.
        let mut args = args.filter(|arg| arg != "--bench");

        while let Some(arg) = args.next() {
            let mut value = || args.next().ok_or_else(|| format!("{arg} needs a value"));
            match arg.as_str() {
                "--variations" => options.suites.push(Suite::Variations),
                "--waiters" => options.suites.push(Suite::Waiters),
                "--latency" => options.suites.push(Suite::Latency),
                "--all" => options.suites.extend(Suite::ALL),
                "--skip" => options.filter.skipped.push(value()?),
                "--list" => options.mode = Mode::List,
                "--rounds" => options.plan.rounds = positive(&arg, &value()?)?,
                "--sample-ms" => {
                    let millis: u32 = positive(&arg, &value()?)?;
                    options.plan.sample = Duration::from_millis(millis.into());
                }
                "--polls" => options.plan.count_polls = true,
                "--check" => check = true,
                "--publish" => options.publish = Some(value()?.into()),
                "--once" => options.mode = Mode::Once(value()?),
                "--peer" => options.peer = Some(value()?),
                "--count" => options.count = positive(&arg, &value()?)?,
                "--help" | "-h" => options.mode = Mode::Help,
                _ if arg.starts_with('-') => {
                    return Err(format!("unknown option {arg}; see --help"));
                }
                _ => options.filter.wanted.push(arg),
            }
        }

        if options.suites.is_empty() {
            options.suites.push(Suite::Main);
        }
        if check {
            options.plan.rounds = 1;
            options.plan.sample = Duration::ZERO;
        }
        options.plan.deadline += options.plan.sample * 20;
        if matches!(options.mode, Mode::Once(_)) {
            options.plan.deadline = Duration::MAX;
        } else if options.peer.is_some() {
            return Err("--peer goes with --once".into());
        }
        Ok(options)
    }
}

fn positive<N: FromStr + Default + PartialOrd>(option: &str, text: &str) -> Result<N, String> {
    let number = text.parse().ok().filter(|number| *number > N::default());
    number.ok_or_else(|| format!("{option} needs a whole number above zero, not `{text}`"))
}

#[derive(Default)]
pub struct Filter {
    wanted: Vec<String>,
    skipped: Vec<String>,
}

impl Filter {
    pub fn admits(&self, row: &str) -> bool {
        let matches = |filter: &String| {
            filter.split('+').all(|part| match part.strip_prefix('^') {
                Some(start) => row.starts_with(start),
                None => row.contains(part),
            })
        };
        (self.wanted.is_empty() || self.wanted.iter().any(matches))
            && !self.skipped.iter().any(matches)
    }
}
