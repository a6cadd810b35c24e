//! One of our types against the peers that it races.

use crate::harness::{Group, RaceResult, Role};

pub struct Row<'a> {
    pub name: String,
    pub group: Group,
    /// Whether it races one named peer only.
    pub has_rival: bool,
    pub counts_as: Option<&'a str>,
    pub limit: Option<f64>,
    pub ours: Option<f64>,
    pub processor_time: Option<f64>,
    /// Fastest first, and those that failed last.
    pub peers: Vec<Peer>,
    pub hops: &'a [f64],
}

pub struct Peer {
    pub name: &'static str,
    pub role: Role,
    pub nanos: Option<f64>,
    pub processor_time: Option<f64>,
}

impl<'a> Row<'a> {
    pub fn all(results: &'a [RaceResult<'_>]) -> Vec<Self> {
        let mut rows = Vec::new();
        for RaceResult { race, scores, hops } in results {
            for ours in scores.iter().filter(|score| score.contender.is_ours()) {
                let peers = scores
                    .iter()
                    .filter(|peer| ours.contender.races(peer.contender) && !peer.contender.skipped);
                let mut peers: Vec<_> = peers
                    .map(|peer| Peer {
                        name: peer.contender.name,
                        role: peer.contender.role,
                        nanos: peer.nanos(),
                        processor_time: peer.processor_nanos(),
                    })
                    .collect();
                let key = |peer: &Peer| peer.nanos.unwrap_or(f64::INFINITY);
                peers.sort_by(|a, b| key(a).total_cmp(&key(b)));
                rows.push(Self {
                    name: race.row(ours.contender),
                    group: race.group,
                    has_rival: ours.contender.rival.is_some(),
                    counts_as: race.counts_as.as_deref(),
                    limit: race.limit,
                    ours: ours.nanos(),
                    processor_time: ours.processor_nanos(),
                    peers,
                    hops,
                });
            }
        }
        rows
    }

    /// Of one row's runs, the one whose ratio is the median.
    pub fn middle<'r>(runs: impl Iterator<Item = &'r Self>) -> Option<&'r Self> {
        let mut runs: Vec<_> = runs.collect();
        let key = |row: &Self| row.ratio_to_all().unwrap_or(0.0);
        runs.sort_by(|a, b| key(a).total_cmp(&key(b)));
        runs.get(runs.len() / 2).copied()
    }

    /// The fastest peer other than kanal's async side.
    pub fn fastest(&self) -> Option<&Peer> {
        self.peers.iter().find(|peer| peer.role == Role::Peer)
    }

    /// The processor time per operation: ours, and that of the fastest peer.
    pub fn processor_times(&self) -> String {
        let theirs = self.peers.first().and_then(|peer| peer.processor_time);
        let both = [self.processor_time, theirs];
        (both.map(|time| time.map_or("-".into(), |time| format!("{time:.0}")))).join(" / ")
    }

    pub fn ratio(&self) -> Option<f64> {
        Some(self.fastest()?.nanos? / self.ours?)
    }

    /// The ratio against all peers, in rows where kanal is set apart.
    pub fn ratio_with_kanal(&self) -> Option<f64> {
        self.peers.iter().find(|peer| peer.role == Role::Kanal)?;
        self.ratio_to_all()
    }

    pub fn ratio_to_all(&self) -> Option<f64> {
        Some(self.peers.first()?.nanos? / self.ours?)
    }
}
