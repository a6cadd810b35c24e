//! Who races whom on which workload.

use std::rc::Rc;

use super::{Job, Runtime};

/// The runtimes of the main table.
pub const BOTH: &[Runtime] = &[Runtime::Tokio, Runtime::Smol];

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
    /// Mutexes, semaphores, reader-writer locks and the barrier.
    Locks,
    /// Capacities 0 and 1, and oneshot.
    TightChannels,
    /// Capacity 128, and unbounded.
    RoomyChannels,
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
pub struct Entry<L> {
    name: &'static str,
    role: Role,
    fifo: bool,
    job: fn(L, u64) -> Job,
}

impl<L> Entry<L> {
    /// `job` prepares about as many operations of a workload as it is asked for.
    pub fn new(role: Role, name: &'static str, job: fn(L, u64) -> Job) -> Self {
        Self {
            name,
            role,
            fifo: false,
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
}

/// An [`Entry`] bound to one workload.
#[derive(Clone)]
pub struct Contender {
    pub name: &'static str,
    pub role: Role,
    fifo: bool,
    pub(super) job: Rc<dyn Fn(u64) -> Job>,
}

impl Contender {
    pub fn is_ours(&self) -> bool {
        self.role == Role::Ours
    }

    pub fn races(&self, other: &Self) -> bool {
        self.is_ours() && !other.is_ours() && (other.fifo || !self.fifo)
    }
}

/// One workload with all its contenders. The peers are measured once for all of its rows.
pub struct Race {
    name: String,
    pub group: Group,
    pub runtime: Option<Runtime>,
    pub contenders: Vec<Contender>,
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
    ) {
        let bind = |&Entry {
                        name,
                        role,
                        fifo,
                        job,
                    }: &Entry<L>| Contender {
            name,
            role,
            fifo,
            job: Rc::new(move |ops| job(load, ops)),
        };
        self.add_bound(group, name, runtimes, entries.iter().map(bind).collect());
    }

    fn add_bound(&mut self, group: Group, name: &str, runtimes: &[Runtime], all: Vec<Contender>) {
        let race = |name, runtime| Race {
            name,
            group,
            runtime,
            contenders: all.clone(),
        };
        if runtimes.is_empty() {
            self.0.push(race(name.to_owned(), None));
        }
        for &runtime in runtimes {
            self.0
                .push(race(format!("{name}/{}", runtime.name()), Some(runtime)));
        }
    }
}
