//! Finds the parties that wait for each other.
//!
//! A party is stuck only if all its waits are, since the end of any wakes it. A wait is stuck behind
//! any one stuck holder of a lock, but only behind all the holders of a semaphore.

use alloc::vec::Vec;
use std::collections::{HashMap, HashSet};

use super::graph::{Graph, StuckIf};
use super::need::Need;
use super::record::{Party, Time};
use super::site;
use super::view::{Hold, Primitive, View, Wait};

/// Which guards are taken to be with the party that acquired them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Trust {
    /// Those that nothing suggests have left it.
    Borrowed,
    /// Also those that are made to be handed on, and semaphores that have other sources.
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
        let is_blocking = wait.driver.is_some_and(|driver| driver.is_blocking);
        !is_blocking && !view.is_old(wait.detail.polled)
    };
    is_alone && cycle.iter().any(|(wait, _)| was_polled(wait))
}

/// A party that waits.
struct Sleeper<'a> {
    node: usize,
    newest_wait: &'a Wait,
    last_polled: Time,
}

struct Builder<'a> {
    view: &'a View,
    trust: Trust,
    graph: Graph,
    /// A node that is never stuck.
    hope: usize,
    sleepers: HashMap<Party, Sleeper<'a>>,
    waits: HashMap<usize, &'a Wait>,
    obstacles: HashMap<usize, Obstacle<'a>>,
}

impl<'a> Builder<'a> {
    fn new(view: &'a View, trust: Trust) -> Self {
        let mut graph = Graph::default();
        let mut sleepers = HashMap::new();
        for wait in view.waits().filter(|wait| wait.party != Party::Unknown) {
            let sleeper = sleepers.entry(wait.party).or_insert_with(|| Sleeper {
                node: graph.add(StuckIf::All),
                newest_wait: wait,
                last_polled: 0,
            });
            sleeper.last_polled = sleeper.last_polled.max(wait.detail.polled);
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
            waits: HashMap::new(),
            obstacles: HashMap::new(),
        }
    }

    fn add(&mut self, primitive: &'a Primitive) {
        // Waits that need the same share a node, which keeps the graph linear in size.
        let mut holders = HashMap::new();
        let mut writer = None;
        for wait in &primitive.waits {
            let Some(sleeper) = self.sleepers.get(&wait.party) else {
                continue;
            };
            // A party that has run since, and left this wake-up alone, will not be moved by it.
            if (wait.woken_at()).is_some_and(|at| at < sleeper.last_polled && self.view.is_old(at))
            {
                continue;
            }
            let party = sleeper.node;
            if !self.view.is_asleep(wait) || wait.detail.has_way_out {
                self.graph.link(party, self.hope);
                continue;
            }
            let node = self.graph.add(StuckIf::Any);
            self.graph.link(party, node);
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
                    writer = Some(self.add_obstacle(Obstacle::Writer(wait), party));
                }
                _ => {}
            }
        }
    }

    /// A node that is stuck if those who have `primitive` will never satisfy `need`.
    fn add_holders(&mut self, primitive: &'a Primitive, need: Need) -> usize {
        if let Need::Answer | Need::Mailbox = need {
            let object = self.sleepers.get(&Party::Object(primitive.resource));
            return object.map_or(self.hope, |object| object.node);
        }
        let is_permit = |hold: &Hold| matches!(hold.need, Need::Permits(_));
        let is_semaphore = primitive.holds.iter().any(is_permit);
        let may_get_permits = |wait: &Wait| {
            wait.woken_at().is_some()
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
            .then_some(sleeper.node)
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

/// Whether the party that a guard is recorded under may be the wrong one from the start.
fn may_have_left(hold: &Hold, wait: &Wait) -> bool {
    /// A future this near to the stack frame that polls it is on that stack, and so no spawned task.
    const STACK: usize = 256 << 10;
    hold.detail.is_owned
        || match (hold.party, hold.driver, hold.site) {
            // A `try_*` has no waker. Its thread has the guard only if no executor runs there.
            (Party::Thread(_), None, _) => !wait.driver.is_some_and(|driver| driver.is_blocking),
            // If the wait was a whole task, a new task may have that one's address by now.
            (Party::Task(_), Some(driver), Some(made)) => {
                !site::is_awaited(made, driver.site) && driver.future.abs_diff(driver.stack) > STACK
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
