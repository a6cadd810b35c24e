//! Who races whom on which workload.

use std::rc::Rc;

use super::{Job, Runtime, cores};

/// The runtimes of the main table.
pub const BOTH: &[Runtime] = &[Runtime::Tokio, Runtime::Smol];
pub const TWO_WORKERS: &[Runtime] = &[Runtime::Tokio, Runtime::Unpinned, Runtime::Smol];
pub const TOKIO: &[Runtime] = &[Runtime::Tokio];
pub const WORKER_COUNTS: &[Runtime] = &[Runtime::Tokio, Runtime::SixteenWorkers];

/// A set of rows that the command line can ask for.
#[derive(Clone, Copy, PartialEq)]
pub enum Suite {
    Main,
    Variations,
    Waiters,
    Latency,
}

impl Suite {
    pub const ALL: [Self; 4] = [Self::Main, Self::Variations, Self::Waiters, Self::Latency];
}

/// Where a row is counted in the summary.
#[derive(Clone, Copy, PartialEq)]
pub enum Group {
    /// Channels with work at both ends, on two workers.
    ChannelsWithWork,
    /// `mpsc` against tokio's, with work, on two workers.
    MpscWithWork,
    /// Other runtimes, calls with replies, channels used once and large messages, all with work.
    ChannelUses,
    LocksWithWork,
    BlockingWithWork,
    /// The rest of the rows with work.
    OtherWithWork,
    /// Transactional memory, with work.
    Transactions,
    /// Rows with work, and the clock read round every call.
    Timed,
    /// Rows whose figure is a percentile or a worst case.
    Stalls,
    /// Mutexes, semaphores, reader-writer locks and the barrier.
    Locks,
    /// Capacities 0 and 1.
    SmallChannels,
    /// Capacity 128, and unbounded.
    LargeChannels,
    /// The blocking mutex and channels.
    Blocking,
    /// The rest of the main table.
    Other,
    Variations,
    Waiters,
    Latency,
}

impl Group {
    pub fn suite(self) -> Suite {
        match self {
            Self::Variations => Suite::Variations,
            Self::Waiters => Suite::Waiters,
            Self::Latency => Suite::Latency,
            _ => Suite::Main,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// One of wakeline's types. Each makes a row, whose name starts with its own.
    Ours,
    Peer,
    /// kanal's async side, which is not cancel-safe: rows give a ratio without it and one with it.
    Kanal,
}

/// A contender of a family, whose workloads are described by an `L`.
#[derive(Clone, Copy)]
pub struct Entry<L> {
    pub name: &'static str,
    pub role: Role,
    fifo: bool,
    rival: Option<&'static str>,
    skipped: bool,
    job: fn(L, u64) -> Job,
}

impl<L> Entry<L> {
    /// `job` prepares about as many operations of a workload as it is asked for.
    pub fn new(role: Role, name: &'static str, job: fn(L, u64) -> Job) -> Self {
        Self {
            name,
            role,
            fifo: false,
            rival: None,
            skipped: false,
            job,
        }
    }

    pub fn ours(name: &'static str, job: fn(L, u64) -> Job) -> Self {
        Self::new(Role::Ours, name, job)
    }

    pub fn peer(name: &'static str, job: fn(L, u64) -> Job) -> Self {
        Self::new(Role::Peer, name, job)
    }

    /// Marks it as serving in order of arrival. Ours then races only peers that do so too.
    pub fn fifo(self) -> Self {
        Self { fifo: true, ..self }
    }

    /// Ours then races this peer alone, and is summed up apart from the other rows.
    pub fn against(self, peer: &'static str) -> Self {
        Self {
            rival: Some(peer),
            ..self
        }
    }

    /// Leaves out a peer that is known to hang. The report names it.
    pub fn skip_if(self, skipped: bool) -> Self {
        Self { skipped, ..self }
    }
}

/// An [`Entry`] bound to one workload.
#[derive(Clone)]
pub struct Contender {
    pub name: &'static str,
    pub role: Role,
    fifo: bool,
    pub rival: Option<&'static str>,
    pub skipped: bool,
    pub(super) job: Rc<dyn Fn(u64) -> Job>,
}

impl Contender {
    pub fn is_ours(&self) -> bool {
        self.role == Role::Ours
    }

    pub fn races(&self, other: &Self) -> bool {
        let matched = match self.rival {
            Some(rival) => other.name == rival,
            None => other.fifo || !self.fifo,
        };
        self.is_ours() && !other.is_ours() && matched
    }
}

/// One workload with all its contenders. The peers are measured once for all of its rows.
pub struct Race {
    name: String,
    pub group: Group,
    pub runtime: Option<Runtime>,
    pub contenders: Vec<Contender>,
    /// The nanoseconds per operation that the work alone takes.
    pub limit: Option<f64>,
    /// Rows that have the same name here are one row in a mean.
    pub counts_as: Option<String>,
    /// Whether it needs long samples to reach its steady state.
    pub is_slow_to_settle: bool,
}

impl Race {
    pub fn ours(&self) -> impl Iterator<Item = &Contender> {
        self.contenders.iter().filter(|each| each.is_ours())
    }

    pub fn row(&self, ours: &Contender) -> String {
        format!("{}/{}", ours.name, self.name)
    }

    /// Keeps the wanted rows and the peers that they need, and tells whether any is left.
    pub fn keep_rows(&mut self, wanted: impl Fn(&str) -> bool) -> bool {
        let kept = self.ours().filter(|ours| wanted(&self.row(ours)));
        let kept: Vec<_> = kept.cloned().collect();
        self.contenders
            .retain(|peer| kept.iter().any(|ours| ours.races(peer)));
        self.contenders.splice(..0, kept);
        !self.contenders.is_empty()
    }
}

/// The list to which each file of rows adds its races.
#[derive(Default)]
pub struct Races(pub Vec<Race>);

impl Races {
    /// Adds the workload `load` once on each of `runtimes`, which is empty if it spawns no tasks.
    pub fn add<L: Copy + 'static>(
        &mut self,
        group: Group,
        name: &str,
        runtimes: &[Runtime],
        load: L,
        entries: &[Entry<L>],
    ) -> Added<'_> {
        let bind = |entry: &Entry<L>| {
            let job = entry.job;
            Contender {
                name: entry.name,
                role: entry.role,
                fifo: entry.fifo,
                rival: entry.rival,
                skipped: entry.skipped,
                job: Rc::new(move |ops| job(load, ops)),
            }
        };
        self.add_bound(group, name, runtimes, entries.iter().map(bind).collect())
    }

    fn add_bound(
        &mut self,
        group: Group,
        name: &str,
        runtimes: &[Runtime],
        all: Vec<Contender>,
    ) -> Added<'_> {
        let race = |name, runtime| Race {
            name,
            group,
            runtime,
            contenders: all.clone(),
            limit: None,
            counts_as: None,
            is_slow_to_settle: false,
        };
        let first = self.0.len();
        if runtimes.is_empty() {
            self.0.push(race(name.to_owned(), None));
        }
        for &runtime in runtimes {
            self.0
                .push(race(format!("{name}/{}", runtime.name()), Some(runtime)));
        }
        Added(&mut self.0[first..])
    }
}

/// The races of one workload.
pub struct Added<'a>(&'a mut [Race]);

impl Added<'_> {
    /// An operation has `total` nanoseconds of work, and takes `serial` however many cores there are.
    pub fn limit(self, serial: u32, total: u32) {
        for race in self.0.iter_mut().filter(|_| total > 0) {
            let cores = cores::count().min(race.runtime.map_or(usize::MAX, Runtime::workers));
            race.limit = Some(f64::from(serial).max(f64::from(total) / cores as f64));
        }
    }

    /// Asks for fewer and longer samples, as a short one would end before a convoy has formed.
    pub fn slow_to_settle(self) -> Self {
        self.0
            .iter_mut()
            .for_each(|race| race.is_slow_to_settle = true);
        self
    }

    /// Says that its rows run the same instructions, whatever the runtime and the policy.
    pub fn count_once(self) {
        let name = self.0[0].row(&self.0[0].contenders[0]);
        for race in self.0 {
            race.counts_as = Some(name.clone());
        }
    }
}
