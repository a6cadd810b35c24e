//! Finds the parties that wait for each other.
//!
//! A party is stuck only if all its waits are, since the end of any wakes it. A wait is stuck behind
//! any one stuck holder of a lock, but only behind all the holders of a semaphore.
//!
//! A guard is released by code that runs after it was taken. So for a guard only those waits of its
//! party count that were polled since, and not a stream or a signal that lies idle from before.

use alloc::vec::Vec;
use core::cmp::Reverse;
use std::collections::{BTreeSet, HashMap, HashSet};

use super::doubts::{self, Doubt};
use super::graph::{Graph, StuckIf};
use super::need::Need;
use super::record::{Branch, Drive, Party, Record, Serial, Time, WayOut};
use super::view::{Primitive, View};

/// Whether a [`Doubt`] breaks a cycle, as for problems, or is only noted, as for suspects.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Search {
    Problems,
    Suspects,
}

/// What a node of the graph stands for.
#[derive(Clone, Copy)]
pub(super) enum Part<'a> {
    Wait(&'a Record),
    Guard(&'a Record),
    /// A writer that is queued before a reader.
    Writer(&'a Record),
    /// The other end of a channel, which is with the party that last used it.
    End(&'a Record),
    /// A receiver that has never been used, and so may be with anybody.
    Unread,
    Doubt(Doubt),
    /// It only joins other nodes.
    Junction,
}

#[derive(Default)]
pub(super) struct Cycle<'a> {
    /// From the oldest. Each wait is followed by one of the party that it waits for.
    pub(super) waits: Vec<&'a Record>,
    /// Each wait and what stands in its way, with the index of that wait. Each is listed once.
    pub(super) parts: Vec<(usize, Part<'a>)>,
    pub(super) guards: Vec<&'a Record>,
    pub(super) doubts: BTreeSet<Doubt>,
}

impl Cycle<'_> {
    /// Whether one party waits for itself. Two branches of a task that each hold a guard are two.
    pub(super) fn is_alone(&self) -> bool {
        let holders = HashSet::<Branch>::from_iter(self.guards.iter().map(|guard| guard.branch));
        holders.len() <= 1 && (self.waits.iter()).all(|it| it.party == self.waits[0].party)
    }
}

pub(super) fn find(view: &View, search: Search) -> Vec<Cycle<'_>> {
    let mut builder = Builder {
        view,
        search,
        graph: Graph(Vec::new()),
        waits: HashMap::new(),
        nodes: HashMap::new(),
    };
    builder.add_waits();
    let unread = builder.add_unread();
    (view.primitives.iter()).for_each(|each| builder.link_waits(each, unread));
    let mut cycles = Vec::from_iter(builder.graph.cycles().iter().map(|it| builder.list(it)));
    cycles.retain(|cycle| !doubts::is_healthy(view, cycle));
    cycles.sort_by_key(|cycle| cycle.waits[0].since);
    cycles
}

/// The waits of a party, or of one of its branches.
struct Waits<'a> {
    /// For each wait, from the latest polled: that time, and a node that is stuck if this wait and
    /// all before it in the list are.
    nodes: Vec<(Time, usize)>,
    newest: &'a Record,
}

/// Each `add_` method returns the node that it has made. `None` stands for one that is never stuck.
struct Builder<'a> {
    view: &'a View,
    search: Search,
    graph: Graph<Part<'a>>,
    waits: HashMap<(Party, Option<Branch>), Waits<'a>>,
    /// The node of each wait that counts.
    nodes: HashMap<Serial, usize>,
}

impl<'a> Builder<'a> {
    fn add_waits(&mut self) {
        // This crate's select does not poll an arm again, but still waits for it.
        let last_polled = |wait: &Record| match wait.driver.kind {
            Drive::Select => Time::MAX,
            _ => wait.last_used,
        };
        let mut waits = doubts::waits_that_count(self.view, self.search);
        waits.sort_by_key(|wait| Reverse(last_polled(wait)));
        for wait in waits {
            let node = self.graph.add(Part::Wait(wait), StuckIf::Any, &[]);
            self.nodes.insert(wait.serial, node);
            for key in [(wait.party, None), (wait.party, Some(wait.branch))] {
                let (nodes, newest) = (Vec::new(), wait);
                let own = self.waits.entry(key).or_insert(Waits { nodes, newest });
                let later = own.nodes.last().map(|&(_, later)| later);
                let all = (self.graph).add(Part::Junction, StuckIf::All, later.as_slice());
                self.graph.link(all, node);
                own.nodes.push((last_polled(wait), all));
                if wait.since > own.newest.since {
                    own.newest = wait;
                }
            }
        }
    }

    /// What stands in the way of every send to a channel that nobody has ever received from. It leads
    /// to the parties that make those sends, as they may have each other's receivers.
    fn add_unread(&mut self) -> Option<usize> {
        let senders = doubts::senders_to_unread_channels(self.view).into_iter();
        let senders = Vec::from_iter(senders.filter_map(|party| self.stuck(party, None, 0)));
        let any = self.graph.add(Part::Unread, StuckIf::Any, &senders);
        self.add_doubt(Some(doubts::UNREAD), Some(any))
    }

    /// Links each wait on `primitive` to what stands in its way. A wait without a link is never stuck.
    fn link_waits(&mut self, primitive: &'a Primitive, unread: Option<usize>) {
        // Waits that need the same share a node, which keeps the graph linear in size.
        let (mut shared, mut writer) = (HashMap::new(), None);
        for wait in &primitive.waits {
            let may_end = match wait.way_out {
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
                Need::Slot => Need::Room,
                need => need,
            };
            let object = Party::Object(wait.resource.address);
            let obstacle = *shared.entry(need).or_insert_with(|| match need {
                Need::Event => None,
                Need::Answer | Need::Mailbox => self.stuck(object, None, 0),
                Need::Message | Need::Room if !doubts::awaits_other_end(primitive, need) => None,
                Need::Room if primitive.is_unread() => unread,
                Need::Message | Need::Room => self.add_ends(primitive, need),
                _ => self.add_holders(primitive, need),
            });
            let behind = writer.filter(|_| matches!(need, Need::Read | Need::Upgradable));
            (obstacle.into_iter().chain(behind)).for_each(|to| self.graph.link(node, to));
            if writer.is_none() && matches!(need, Need::Write | Need::Upgrade) {
                let party = self.stuck(wait.party, Some(wait.branch), 0);
                writer = Some(self.add(Part::Writer(wait), party));
            }
        }
    }

    /// A node that is stuck if the holders of `primitive` will never satisfy `need`.
    fn add_holders(&mut self, primitive: &'a Primitive, need: Need) -> Option<usize> {
        let (waits, guards) = (&primitive.waits, primitive.guards.iter());
        if !guards.clone().any(|guard| guard.need.permits() > 0) {
            let in_the_way = guards.filter(|guard| need.is_excluded_by(guard.need));
            let each = Vec::from_iter(in_the_way.map(|guard| self.add_guard(guard)));
            return Some(self.graph.add(Part::Junction, StuckIf::Any, &each));
        }
        // A large request that will give up may be all that keeps free permits from the others.
        let fewest = waits.iter().map(|wait| wait.need.permits()).min();
        let may_free_permits = |wait: &Record| {
            let may_give_up = wait.way_out != WayOut::None;
            wait.woken_at().is_some() || may_give_up && Some(wait.need.permits()) > fewest
        };
        if waits.iter().any(may_free_permits) {
            return None;
        }
        let each = Vec::from_iter(guards.map(|guard| self.add_guard(guard)));
        let all = self.graph.add(Part::Junction, StuckIf::All, &each);
        let gains_permits = waits.iter().any(|wait| wait.has_unseen_sources);
        self.add_doubt(gains_permits.then_some(doubts::PERMITS), Some(all))
    }

    /// A guard is stuck if its own branch is. A branch without a wait may await the rest of its task,
    /// as a task does the futures of a `FuturesUnordered`, but it never awaits its siblings.
    fn add_guard(&mut self, guard: &'a Record) -> usize {
        let waiting = |branch| {
            let node = self.stuck(guard.party, branch, guard.since)?;
            Some((self.waits[&(guard.party, branch)].newest, node))
        };
        let rest = || waiting(None).filter(|(wait, _)| wait.branch.0 != guard.branch.0);
        let holder = waiting(Some(guard.branch)).or_else(rest);
        let holder = holder.filter(|(wait, _)| doubts::is_kept_during(guard, wait));
        let doubt = holder.and_then(|(wait, _)| doubts::of_guard(guard, wait));
        let holder = self.add_doubt(doubt, holder.map(|(_, node)| node));
        self.add(Part::Guard(guard), holder)
    }

    /// A node that is stuck if the last user of any end of `channel` that meets `need` is.
    fn add_ends(&mut self, channel: &'a Primitive, need: Need) -> Option<usize> {
        let add = |end: &'a Record| self.add(Part::End(end), self.stuck(end.party, None, 0));
        let each = Vec::from_iter(channel.ends_for(need).map(add));
        let any = self.graph.add(Part::Junction, StuckIf::Any, &each);
        self.add_doubt(Some(doubts::ENDS), Some(any))
    }

    /// A node that is stuck if `node` is, provided that this search can overlook `doubt`.
    fn add_doubt(&mut self, doubt: Option<Doubt>, node: Option<usize>) -> Option<usize> {
        let Some(doubt) = doubt else { return node };
        (self.search == Search::Suspects).then(|| self.add(Part::Doubt(doubt), node))
    }

    fn add(&mut self, part: Part<'a>, stuck_if: Option<usize>) -> usize {
        self.graph.add(part, StuckIf::All, stuck_if.as_slice())
    }

    /// The node that is stuck if all the waits are that `party`, or one branch, polled after `time`.
    fn stuck(&self, party: Party, branch: Option<Branch>, time: Time) -> Option<usize> {
        let nodes = &self.waits.get(&(party, branch))?.nodes;
        let later = nodes.partition_point(|&(polled, _)| polled > time);
        Some(nodes[later.checked_sub(1)?].1)
    }

    /// Lists a cycle depth first, from its oldest wait.
    fn list(&self, members: &[usize]) -> Cycle<'a> {
        let mut unseen = HashSet::<usize>::from_iter(members.iter().copied());
        let oldest = (members.iter()).min_by_key(|&&node| match self.graph.0[node].value {
            Part::Wait(wait) => wait.since,
            _ => Time::MAX,
        });
        let mut stack = Vec::from_iter(oldest.map(|&node| (node, 0)));
        let mut cycle = Cycle::default();
        while let Some((node, mut row)) = stack.pop() {
            if !unseen.remove(&node) {
                continue;
            }
            let node = &self.graph.0[node];
            match node.value {
                Part::Wait(wait) => {
                    row = cycle.waits.len();
                    cycle.waits.push(wait);
                    let doubt = doubts::of_wait(self.view, wait);
                    (cycle.doubts).extend(doubt.filter(|_| self.search == Search::Suspects));
                }
                Part::Guard(guard) => cycle.guards.push(guard),
                Part::Doubt(doubt) => _ = cycle.doubts.insert(doubt),
                _ => {}
            }
            cycle.parts.push((row, node.value));
            stack.extend(node.successors.iter().rev().map(|&next| (next, row)));
        }
        cycle.parts.sort_by_key(|&(row, _)| row);
        cycle
    }
}
