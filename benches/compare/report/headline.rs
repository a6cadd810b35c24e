//! The rows that stand for common programs, under names that need no key.

use super::nanos;
use super::row::Row;
use crate::harness::RaceResult;

/// They are chosen by how common the workload is, not by how it comes out.
const ROWS: [(&str, &str); 19] = [
    (
        "Channel, one sender to one receiver",
        "channel/w100/128/1x1/tokio",
    ),
    (
        "Channel, eight senders to one receiver",
        "channel/w100/128/8x1/tokio",
    ),
    (
        "Channel, eight senders to eight receivers",
        "channel/w100/128/8x8/tokio",
    ),
    (
        "Channel of eight slots, eight senders",
        "channel/w100/8/8x1/tokio",
    ),
    (
        "Unbounded channel, one sender",
        "channel/w100/unbounded/1x1/tokio",
    ),
    (
        "Unbounded channel, eight senders",
        "channel/w100/unbounded/8x1/tokio",
    ),
    (
        "64 tasks call one server and await replies",
        "channel/callers/w100/128/64x1/tokio",
    ),
    (
        "mpsc, eight senders, against tokio's",
        "mpsc/w100/128/8x1/tokio",
    ),
    (
        "mpsc, 64 senders, against tokio's",
        "mpsc/w100/128/64x1/tokio",
    ),
    (
        "Channel between two threads",
        "blocking-channel/w100/128/1x1",
    ),
    ("Select among three channels", "select/w100/128/tokio"),
    (
        "Request and reply with a timeout",
        "timeout/64-callers-work/tokio",
    ),
    ("Broadcast to 256 receivers", "broadcast/arc-to-256/tokio"),
    ("64 tasks read a watched value", "watch/borrow-64/tokio"),
    ("Mutex, 64 tasks", "mutex/w100-400/tokio"),
    (
        "FifoMutex, 64 tasks, against tokio's",
        "fifo-mutex/ordered/w100-400/tokio",
    ),
    (
        "Semaphore of four permits, 64 tasks",
        "semaphore/w100-400/4-permits/tokio",
    ),
    (
        "Reader-writer lock, 99% reads",
        "rwlock/w100-100/99-reads/tokio",
    ),
    (
        "Transactions on 1,024 accounts",
        "stm/transfers/1024-accounts/tokio",
    ),
];

/// A row, from the run in which its ratio was the median.
pub struct Headline {
    pub title: &'static str,
    pub ours: f64,
    pub tokio: Option<f64>,
    pub fastest: (&'static str, f64),
    pub ratio: f64,
}

/// The headline rows that were run.
pub fn headlines(runs: &[Vec<RaceResult<'_>>]) -> Vec<Headline> {
    let runs: Vec<_> = runs.iter().map(|results| Row::all(results)).collect();
    let headline = |&(title, name)| {
        let same = runs.iter().flatten().filter(|row| row.name == name);
        let row = Row::middle(same)?;
        let tokio = row
            .peers
            .iter()
            .filter(|peer| peer.name.starts_with("tokio"));
        let fastest = row.peers.first()?;
        Some(Headline {
            title,
            ours: row.ours?,
            tokio: tokio.filter_map(|peer| peer.nanos).next(),
            fastest: (fastest.name, fastest.nanos?),
            ratio: row.ratio_to_all()?,
        })
    };
    ROWS.iter().filter_map(headline).collect()
}

/// `page` with a new table of the headline rows in place of its old one, or else at its end.
pub fn with_headlines(page: &str, runs: &[Vec<RaceResult<'_>>]) -> String {
    const HEADER: &str = "| Workload | wakeline | tokio | Fastest peer | Ratio |\n";
    let (before, old) = page.split_once(HEADER).unwrap_or((page, ""));
    let mut page = format!("{before}{HEADER}|---|--:|--:|---|--:|\n");
    for line in headlines(runs) {
        page += &format!(
            "| {} | {} | {} | {} {} | {:.2} |\n",
            line.title,
            nanos(Some(line.ours)),
            line.tokio.map_or("-".into(), |time| nanos(Some(time))),
            line.fastest.0,
            nanos(Some(line.fastest.1)),
            line.ratio,
        );
    }
    page.extend((old.split_inclusive('\n')).skip_while(|line| line.starts_with('|')));
    page
}
