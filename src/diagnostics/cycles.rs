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

use super::doubts::{self, Doubt};
use super::graph::{Graph, StuckIf};
use super::need::Need;
use super::record::{Branch, Party, Time, WayOut};
use super::table::Serial;
use super::view::{Hold, Primitive, View, Wait};

/// Whether a [`Doubt`] breaks a cycle, as for problems, or is only noted, as for suspects.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Search {
    Problems,
    Suspects,
}

/// What stands in the way of a wait.
#[derive(Clone, Copy)]
pub(super) enum Obstacle<'a> {
    Hold(&'a Hold),
    /// A writer that is queued before a reader.
    Writer(&'a Wait),
    /// The other end of a channel, which is with the party that last used it.
    End(&'a Hold),
    /// A receiver that has never been used, and so may be with anybody.
    Unread,
}

#[derive(Default)]
pub(super) struct Cycle<'a> {
    /// Each wait is followed by one of the party that it waits for. An obstacle is listed with the
    /// first wait that meets it.
    pub(super) rows: Vec<(&'a Wait, Vec<Obstacle<'a>>)>,
    pub(super) doubts: Vec<Doubt>,
}

impl<'a> Cycle<'a> {
    pub(super) fn waits(&self) -> impl Iterator<Item = &'a Wait> {
        self.rows.iter().map(|(wait, _)| *wait)
    }

    pub(super) fn obstacles(&self) -> impl Iterator<Item = Obstacle<'a>> {
        self.rows.iter().flat_map(|(_, each)| each).copied()
    }

    pub(super) fn holds(&self) -> impl Iterator<Item = &'a Hold> {
        self.obstacles().filter_map(|obstacle| match obstacle {
            Obstacle::Hold(hold) => Some(hold),
            _ => None,
        })
    }

    /// Whether one party waits for itself. Two branches of a task that each hold a guard are two.
    pub(super) fn is_alone(&self) -> bool {
        let holders = HashSet::<Branch>::from_iter(self.holds().map(|hold| hold.branch));
        holders.len() <= 1 && self.waits().all(|wait| wait.party == self.rows[0].0.party)
    }
}

pub(super) fn find(view: &View, search: Search) -> Vec<Cycle<'_>> {
    let mut builder = Builder::new(view, search);
    view.primitives.iter().for_each(|each| builder.add(each));
    let cycles = builder.graph.cycles();
    let mut cycles = Vec::from_iter(cycles.iter().map(|nodes| builder.walk(nodes)));
    cycles.retain(|cycle| !doubts::is_healthy(view, cycle));
    cycles.sort_by_key(|cycle| cycle.rows[0].0.since);
    cycles
}

/// The waits of a party, or of one of its branches.
struct Sleeper<'a> {
    /// For each wait, from the latest polled: that time, and a node that is stuck if this wait and
    /// all before it in the list are.
    nodes: Vec<(Time, usize)>,
    newest_wait: &'a Wait,
}

impl Sleeper<'_> {
    /// A node that is stuck if all the waits that were polled after `time` are.
    fn node_after(&self, time: Time) -> Option<usize> {
        let later = self.nodes.partition_point(|&(polled, _)| polled > time);
        Some(self.nodes[later.checked_sub(1)?].1)
    }
}

struct Builder<'a> {
    view: &'a View,
    search: Search,
    graph: Graph,
    sleepers: HashMap<(Party, Option<Branch>), Sleeper<'a>>,
    /// The node of each wait that counts.
    nodes: HashMap<Serial, usize>,
    waits: HashMap<usize, &'a Wait>,
    obstacles: HashMap<usize, Obstacle<'a>>,
    doubts: HashMap<usize, Doubt>,
    /// The obstacle of every send to a channel that nobody has ever received from. It leads to the
    /// parties that make those sends, as they may have each other's receivers.
    unread: Option<usize>,
}

impl<'a> Builder<'a> {
    fn new(view: &'a View, search: Search) -> Self {
        let mut this = Self {
            view,
            search,
            graph: Graph::default(),
            sleepers: HashMap::new(),
            nodes: HashMap::new(),
            waits: HashMap::new(),
            obstacles: HashMap::new(),
            doubts: HashMap::new(),
            unread: None,
        };
        let mut waits = doubts::waits_that_count(view, search);
        waits.sort_by_key(|wait| Reverse(wait.last_seen()));
        waits.into_iter().for_each(|wait| this.add_wait(wait));
        if search == Search::Suspects {
            let senders = doubts::senders_to_unread_channels(view);
            let senders = Vec::from_iter(senders.iter().filter_map(|&party| this.whole(party)));
            let any = this.graph.add(StuckIf::Any, senders);
            this.unread =
                Some(this.add_obstacle(Obstacle::Unread, Some(any), Some(doubts::UNREAD)));
        }
        this
    }

    fn add_wait(&mut self, wait: &'a Wait) {
        let node = self.graph.add(StuckIf::Any, None);
        self.nodes.insert(wait.serial, node);
        self.waits.insert(node, wait);
        for branch in [None, Some(wait.branch)] {
            let (nodes, newest_wait) = (Vec::new(), wait);
            let sleeper = self.sleepers.entry((wait.party, branch));
            let sleeper = sleeper.or_insert(Sleeper { nodes, newest_wait });
            let later = sleeper.nodes.last().map(|&(_, later)| later);
            let all = (self.graph).add(StuckIf::All, later.into_iter().chain([node]));
            sleeper.nodes.push((wait.last_seen(), all));
            if wait.since > sleeper.newest_wait.since {
                sleeper.newest_wait = wait;
            }
        }
    }

    /// Links each wait on `primitive` to its obstacles. A wait without a link is never stuck.
    fn add(&mut self, primitive: &'a Primitive) {
        // Waits that need the same share a node, which keeps the graph linear in size.
        let (mut shared, mut writer) = (HashMap::new(), None);
        for wait in &primitive.waits {
            let may_end = match wait.detail.way_out {
                WayOut::None => false,
                WayOut::Signal => self.search == Search::Problems,
                WayOut::Timeout => true,
            };
            let node = self.nodes.get(&wait.serial);
            let Some(&node) = node.filter(|_| !may_end && self.view.is_asleep(wait)) else {
                continue;
            };
            let need = match wait.need {
                Need::Permits(_) => Need::Permits(1),
                need => need,
            };
            let held = *shared.entry(need).or_insert_with(|| match need {
                Need::Event => None,
                Need::Answer | Need::Mailbox => self.whole(Party::Object(wait.resource.address)),
                Need::Message => self.add_ends(primitive, need),
                Need::Room | Need::Slot => self.add_ends(primitive, Need::Room),
                _ => self.add_holders(primitive, need),
            });
            self.graph.link(node, held);
            match (need, writer) {
                (Need::Read | Need::Upgradable, _) => self.graph.link(node, writer),
                (Need::Write | Need::Upgrade, None) => {
                    let party = self.sleepers[&(wait.party, Some(wait.branch))].node_after(0);
                    writer = Some(self.add_obstacle(Obstacle::Writer(wait), party, None));
                }
                _ => {}
            }
        }
    }

    /// A node that is stuck if those who have `primitive` will never satisfy `need`.
    fn add_holders(&mut self, primitive: &'a Primitive, need: Need) -> Option<usize> {
        let (waits, holds) = (&primitive.waits, &primitive.holds);
        let is_semaphore = holds.iter().any(|hold| hold.need.permits() > 0);
        let is_fed = is_semaphore && waits.iter().any(|wait| wait.detail.has_unseen_sources);
        let fewest = waits.iter().map(|wait| wait.need.permits()).min();
        // A large request that will give up may be all that keeps free permits from others.
        let may_free_permits = |wait: &Wait| {
            let may_give_up = wait.detail.way_out != WayOut::None;
            wait.woken_at().is_some() || may_give_up && Some(wait.need.permits()) > fewest
        };
        if is_semaphore && waits.iter().any(may_free_permits)
            || is_fed && self.search == Search::Problems
        {
            return None;
        }
        let is_in_the_way = |hold: &&Hold| is_semaphore || need.is_excluded_by(hold.need);
        let each = Vec::from_iter(
            holds
                .iter()
                .filter(is_in_the_way)
                .map(|it| self.add_hold(it)),
        );
        let rule = is_semaphore.then_some(StuckIf::All);
        let node = self.graph.add(rule.unwrap_or(StuckIf::Any), each);
        self.doubts
            .extend(is_fed.then_some((node, doubts::PERMITS)));
        Some(node)
    }

    /// A guard waits for its own branch to go on. If that has no wait it may await the rest of its
    /// task, as a task does the futures of a `FuturesUnordered`, but it never awaits its siblings.
    fn add_hold(&mut self, hold: &'a Hold) -> usize {
        let waiting = |branch| {
            let sleeper = self.sleepers.get(&(hold.party, branch))?;
            Some((sleeper.newest_wait, sleeper.node_after(hold.since)?))
        };
        let rest = || waiting(None).filter(|(wait, _)| wait.branch.0 != hold.branch.0);
        let holder = waiting(Some(hold.branch)).or_else(rest);
        let holder = holder.filter(|(wait, _)| doubts::is_kept_during(hold, wait));
        let doubt = holder.and_then(|(wait, _)| doubts::of_guard(hold, wait));
        let holder = holder.filter(|_| doubt.is_none() || self.search == Search::Suspects);
        self.add_obstacle(Obstacle::Hold(hold), holder.map(|(_, node)| node), doubt)
    }

    /// A node that is stuck if the last user of any end of `channel` that meets `need` is.
    fn add_ends(&mut self, channel: &'a Primitive, need: Need) -> Option<usize> {
        if self.search == Search::Problems || !doubts::waits_for_other_end(channel, need) {
            return None;
        }
        if need == Need::Room && channel.is_unread() {
            return self.unread;
        }
        let obstacles = Vec::from_iter(channel.ends_for(need).map(|end| {
            let user = (self.whole(end.party)).filter(|_| !doubts::is_idle(self.view, end.party));
            self.add_obstacle(Obstacle::End(end), user, Some(doubts::ENDS))
        }));
        Some(self.graph.add(StuckIf::Any, obstacles))
    }

    /// A node that is stuck if all the waits of `party` are, in whichever branch.
    fn whole(&self, party: Party) -> Option<usize> {
        self.sleepers.get(&(party, None))?.node_after(0)
    }

    fn add_obstacle(&mut self, it: Obstacle<'a>, to: Option<usize>, doubt: Option<Doubt>) -> usize {
        let node = self.graph.add(StuckIf::All, to);
        self.obstacles.insert(node, it);
        self.doubts.extend(doubt.map(|doubt| (node, doubt)));
        node
    }

    /// Lists a cycle depth first, from its oldest wait.
    fn walk(&self, nodes: &[usize]) -> Cycle<'a> {
        let mut unseen = HashSet::<usize>::from_iter(nodes.iter().copied());
        let waits = nodes.iter().filter(|node| self.waits.contains_key(node));
        let oldest = waits.min_by_key(|node| self.waits[node].since);
        let mut path = Vec::from_iter(oldest.map(|&node| (node, 0)));
        let mut cycle = Cycle::default();
        while let Some((node, mut row)) = path.pop() {
            if !unseen.remove(&node) {
                continue;
            }
            if let Some(wait) = self.waits.get(&node) {
                row = cycle.rows.len();
                cycle.rows.push((wait, Vec::new()));
                if self.search == Search::Suspects {
                    cycle.doubts.extend(doubts::of_wait(self.view, wait));
                }
            }
            cycle.rows[row].1.extend(self.obstacles.get(&node));
            cycle.doubts.extend(self.doubts.get(&node));
            path.extend((self.graph.successors(node).iter().rev()).map(|&next| (next, row)));
        }
        cycle.doubts.sort();
        cycle.doubts.dedup();
        cycle
    }
}
