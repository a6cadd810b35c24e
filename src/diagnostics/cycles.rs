//! Finds the parties that wait for each other.
//!
//! A party is stuck only if all its waits are, since the end of any wakes it. A wait is stuck behind
//! any one stuck holder of a lock, but only behind all the holders of a semaphore.
//!
//! A guard is let go by code that runs after it was taken. So for a guard only those waits of its
//! party count that were polled since, and not a stream or a signal that lies idle from before.

use alloc::vec::Vec;
use core::cmp::Reverse;
use std::collections::{HashMap, HashSet};

use super::graph::{Graph, StuckIf};
use super::need::Need;
use super::page::Serial;
use super::record::{Driver, Party, Time};
use super::site;
use super::view::{Hold, Primitive, View, Wait};

/// Which guards are taken to be with the party that acquired them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Trust {
    /// Those that nothing suggests have left it.
    Borrowed,
    /// Also those that are made to be handed on, those whose party also waits for an event, and
    /// semaphores that have other sources.
    Owned,
}

/// What stands in the way of a wait.
#[derive(Clone, Copy)]
pub(super) enum Obstacle<'a> {
    Hold(&'a Hold),
    /// A writer that is queued before a reader.
    Writer(&'a Wait),
}

/// The waits of a cycle, each followed by one of the party that it waits for. An obstacle is listed
/// with the first wait that meets it.
pub(super) type Cycle<'a> = Vec<(&'a Wait, Vec<Obstacle<'a>>)>;

pub(super) fn find(view: &View, trust: Trust) -> Vec<Cycle<'_>> {
    let mut builder = Builder::new(view, trust);
    view.primitives.iter().for_each(|each| builder.add(each));
    let cycles = builder.graph.cycles();
    let mut cycles = Vec::from_iter(cycles.iter().map(|nodes| builder.walk(nodes)));
    cycles.retain(|cycle| !is_still_running(view, cycle));
    cycles.sort_by_key(|cycle| cycle.first().map(|(wait, _)| wait.since));
    cycles
}

/// A task that seems to wait for itself, and yet is polled, has another branch that is at work.
fn is_still_running(view: &View, cycle: &Cycle<'_>) -> bool {
    let is_alone = cycle.windows(2).all(|two| two[0].0.party == two[1].0.party);
    let was_polled = |wait: &Wait| {
        let is_blocking = wait.driver.is_some_and(|driver| driver.is_blocking());
        !is_blocking && !view.is_old(wait.detail.polled)
    };
    is_alone && cycle.iter().any(|(wait, _)| was_polled(wait))
}

/// A party that waits.
struct Sleeper<'a> {
    /// For each wait, from the latest polled: that time, and a node that is stuck if it and all
    /// before it are. There is at least one.
    nodes: Vec<(Time, usize)>,
    newest_wait: &'a Wait,
}

impl Sleeper<'_> {
    /// A node that is stuck if all its waits are.
    fn node(&self) -> usize {
        self.nodes[self.nodes.len() - 1].1
    }

    /// A node that is stuck if all the waits that it has polled after `time` are.
    fn node_after(&self, time: Time) -> Option<usize> {
        let later = self.nodes.partition_point(|&(polled, _)| polled > time);
        Some(self.nodes[later.checked_sub(1)?].1)
    }
}

struct Builder<'a> {
    view: &'a View,
    trust: Trust,
    graph: Graph,
    /// A node that is never stuck.
    hope: usize,
    sleepers: HashMap<Party, Sleeper<'a>>,
    /// Each wait's entry in the nodes of its sleeper.
    entries: HashMap<Serial, usize>,
    waits: HashMap<usize, &'a Wait>,
    obstacles: HashMap<usize, Obstacle<'a>>,
}

impl<'a> Builder<'a> {
    fn new(view: &'a View, trust: Trust) -> Self {
        let mut graph = Graph::default();
        let (mut sleepers, mut entries) = (HashMap::new(), HashMap::new());
        // A select of this crate need not poll an arm that was not woken.
        let polled = |wait: &Wait| match wait.is_arm() {
            true => Time::MAX,
            false => wait.detail.polled,
        };
        let mut waits = Vec::from_iter(view.waits().filter(|wait| counts(view, trust, wait)));
        waits.sort_by_key(|wait| Reverse(polled(wait)));
        for wait in waits {
            let sleeper = sleepers.entry(wait.party).or_insert_with(|| Sleeper {
                nodes: Vec::new(),
                newest_wait: wait,
            });
            let node = graph.add(StuckIf::All);
            if let Some(&(_, later)) = sleeper.nodes.last() {
                graph.link(node, later);
            }
            sleeper.nodes.push((polled(wait), node));
            entries.insert(wait.serial, node);
            if wait.since > sleeper.newest_wait.since {
                sleeper.newest_wait = wait;
            }
        }
        Self {
            view,
            trust,
            hope: graph.add(StuckIf::All),
            graph,
            sleepers,
            entries,
            waits: HashMap::new(),
            obstacles: HashMap::new(),
        }
    }

    fn add(&mut self, primitive: &'a Primitive) {
        // Waits that need the same share a node, which keeps the graph linear in size.
        let mut holders = HashMap::new();
        let mut writer = None;
        for wait in &primitive.waits {
            let Some(&entry) = self.entries.get(&wait.serial) else {
                continue;
            };
            if !self.view.is_asleep(wait) || wait.detail.has_way_out {
                self.graph.link(entry, self.hope);
                continue;
            }
            let node = self.graph.add(StuckIf::Any);
            self.graph.link(entry, node);
            self.waits.insert(node, wait);

            let need = match wait.need {
                Need::Permits(_) => Need::Permits(1),
                need => need,
            };
            let held = holders.entry(need);
            let held = *held.or_insert_with(|| self.add_holders(primitive, need));
            self.graph.link(node, held);
            match (need, writer) {
                (Need::Read | Need::Upgradable, Some(writer)) => self.graph.link(node, writer),
                (Need::Write | Need::Upgrade, None) => {
                    let party = self.sleepers[&wait.party].node();
                    writer = Some(self.add_obstacle(Obstacle::Writer(wait), party));
                }
                _ => {}
            }
        }
    }

    /// A node that is stuck if those who have `primitive` will never satisfy `need`.
    fn add_holders(&mut self, primitive: &'a Primitive, need: Need) -> usize {
        if let Need::Answer | Need::Mailbox = need {
            let object = self
                .sleepers
                .get(&Party::Object(primitive.resource.address));
            return object.map_or(self.hope, Sleeper::node);
        }
        let is_permit = |hold: &Hold| matches!(hold.need, Need::Permits(_));
        let is_semaphore = primitive.holds.iter().any(is_permit);
        let fewest = primitive.waits.iter().map(|wait| wait.need.permits()).min();
        let may_get_permits = |wait: &Wait| {
            wait.woken_at().is_some()
                // A large request that will give up may be all that keeps free permits from others.
                || wait.detail.has_way_out && Some(wait.need.permits()) > fewest
                || wait.detail.has_unseen_sources && self.trust == Trust::Borrowed
        };
        if is_semaphore && primitive.waits.iter().any(may_get_permits) {
            return self.hope;
        }
        let node = self.graph.add(match is_semaphore {
            true => StuckIf::All,
            false => StuckIf::Any,
        });
        for hold in &primitive.holds {
            if is_semaphore || need.is_excluded_by(hold.need) {
                let holder = self.sleeper_with(hold).unwrap_or(self.hope);
                let obstacle = self.add_obstacle(Obstacle::Hold(hold), holder);
                self.graph.link(node, obstacle);
            }
        }
        node
    }

    fn add_obstacle(&mut self, obstacle: Obstacle<'a>, party: usize) -> usize {
        let node = self.graph.add(StuckIf::All);
        self.graph.link(node, party);
        self.obstacles.insert(node, obstacle);
        node
    }

    /// The party that took `hold`, if that waits and there is no sign that the guard is elsewhere.
    fn sleeper_with(&self, hold: &Hold) -> Option<usize> {
        let sleeper = self.sleepers.get(&hold.party)?;
        let wait = sleeper.newest_wait;
        // Code that takes or uses a guard while its party waits is another task, or another branch.
        let is_at_rest = hold.since.max(hold.detail.used_after) < wait.since;
        let is_trusted = self.trust == Trust::Owned || !may_have_left(hold, wait);
        (hold.is_steady && is_at_rest && is_trusted && !are_twins(hold, wait))
            .then(|| sleeper.node_after(hold.since))?
    }

    /// Lists a cycle depth first, from its oldest wait.
    fn walk(&self, nodes: &[usize]) -> Cycle<'a> {
        let mut unseen = HashSet::<usize>::from_iter(nodes.iter().copied());
        let waits = nodes.iter().filter(|node| self.waits.contains_key(node));
        let oldest = waits.min_by_key(|node| self.waits[node].since);
        let mut path = Vec::from_iter(oldest.map(|&node| (node, 0)));
        let mut cycle = Cycle::new();
        while let Some((node, mut row)) = path.pop() {
            if !unseen.remove(&node) {
                continue;
            }
            if let Some(wait) = self.waits.get(&node) {
                row = cycle.len();
                cycle.push((wait, Vec::new()));
            }
            cycle[row].1.extend(self.obstacles.get(&node));
            path.extend((self.graph.successors(node).iter().rev()).map(|&next| (next, row)));
        }
        cycle
    }
}

/// Whether the end of `wait` may move its party on.
fn counts(view: &View, trust: Trust, wait: &Wait) -> bool {
    // A party that has run since, and left this wake-up alone, will not be moved by it.
    let is_ignored =
        (wait.woken_at()).is_some_and(|at| view.has_run_since(wait.party, at) && view.is_old(at));
    let may_be_idle = wait.need == Need::Event && !wait.is_arm();
    wait.party != Party::Unknown && !is_ignored && !(trust == Trust::Owned && may_be_idle)
}

/// Whether the party that a guard is recorded under may be the wrong one from the start.
fn may_have_left(hold: &Hold, wait: &Wait) -> bool {
    /// A future this near to the stack frame that polls it is on that stack, and so no spawned task.
    const STACK: usize = 256 << 10;
    hold.detail.is_owned
        || match (hold.party, hold.driver, hold.site) {
            // A `try_*` has no waker. Its thread has the guard only if no executor runs there.
            (Party::Thread(_), None, _) => !wait.driver.is_some_and(|driver| driver.is_blocking()),
            // If the wait was a whole task, a new task may have that one's address by now.
            (Party::Task(_), Some(driver), Some(made)) => {
                let is_next = |next: Driver| site::are_awaited_in_turn(driver.site, next.site);
                let is_awaited =
                    site::is_awaited(made, driver.site) || wait.driver.is_some_and(is_next);
                !is_awaited && driver.future.abs_diff(driver.stack) > STACK
            }
            _ => false,
        }
}

/// Whether these are two copies of the same code, side by side in a `join!` or a `join_all`.
fn are_twins(hold: &Hold, wait: &Wait) -> bool {
    /// No two waits for locks are closer. One after another in the same function, they overlap.
    const APART: usize = size_of::<[usize; 8]>();
    (hold.driver.zip(wait.driver)).is_some_and(|(first, second)| {
        hold.site == wait.site
            && first.stack == second.stack
            && first.future.abs_diff(second.future) >= APART
    })
}
