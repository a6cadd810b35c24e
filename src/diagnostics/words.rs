//! The names and phrases of a report.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::time::Duration;
use std::collections::HashMap;

use super::identity::Resource;
use super::need::Need;
use super::record::{Party, Record};
use super::site::Site;
use super::view::{Hold, View, Wait};

/// Numbers the parties and primitives of each kind, in the order in which they appear.
#[derive(Clone, Default)]
pub(super) struct Names {
    parties: HashMap<Party, String>,
    resources: HashMap<Resource, String>,
}

impl Names {
    pub(super) fn of(view: &View) -> Self {
        let mut counts = HashMap::<String, usize>::new();
        let mut next = |noun: &str| {
            let count = counts.entry(noun.to_string()).or_default();
            *count += 1;
            format!("{noun} {count}")
        };
        let (mut names, mut called) = (Self::default(), HashMap::new());
        for wait in view.waits() {
            let noun = || match wait.need {
                Need::Mailbox => OBJECT.to_string(),
                _ => noun(wait.detail.label.path()),
            };
            let name = (names.resources.entry(wait.resource)).or_insert_with(|| next(&noun()));
            if matches!(wait.need, Need::Answer | Need::Mailbox) {
                called.insert(wait.resource.address, name.clone());
            }
        }
        let holds = view.primitives.iter().flat_map(|each| &each.holds);
        let waiters = view.waits().map(|wait| wait.party);
        for party in waiters.chain(holds.map(|hold| hold.party)) {
            names.parties.entry(party).or_insert_with(|| match party {
                Party::Thread(_) => next("thread"),
                Party::Object(address) => called.remove(&address).unwrap_or_else(|| next(OBJECT)),
                Party::Unknown => "an unknown task".to_string(),
                _ => match view.task_names.get(&party) {
                    Some(name) => format!("{} ({name})", next("task")),
                    None => next("task"),
                },
            });
        }
        names
    }

    pub(super) fn party(&self, party: Party) -> &str {
        &self.parties[&party]
    }

    pub(super) fn resource(&self, resource: Resource) -> &str {
        &self.resources[&resource]
    }

    /// Such as "task 1 waits to lock mutex 2 at src/main.rs:7".
    pub(super) fn wait(&self, wait: &Wait) -> String {
        let verb = wait.woken_at().map_or("waits", |_| "waited");
        let (party, resource) = (self.party(wait.party), self.resource(wait.resource));
        let (purpose, place) = (purpose(wait), place(wait.site));
        format!("{party} {verb} {purpose} {resource} {place}")
    }

    /// Such as "task 2 locked it at src/main.rs:5".
    pub(super) fn hold(&self, hold: &Hold) -> String {
        let (party, place) = (self.party(hold.party), place(hold.site));
        format!("{party} {} {place}", taking(hold))
    }
}

const OBJECT: &str = "active object";

/// What to call a primitive, from the path of its type: `wakeline::family::module::…`.
fn noun(path: &str) -> String {
    match path.split("::").nth(2).unwrap_or("primitive") {
        "countdown" => "countdown latch",
        "cancellation" => "cancellation token",
        "mpmc" | "mpsc" => "channel",
        "object" => OBJECT,
        "select" | "abandonable" => "select arm",
        "stm" => "transaction variable",
        module @ ("oneshot" | "watch" | "broadcast") => return format!("{module} channel"),
        module => module,
    }
    .replace('_', " ")
}

fn purpose(wait: &Wait) -> String {
    match wait.need {
        Need::Event | Need::Message => "on",
        Need::Value => "for the value of",
        Need::Lock => "to lock",
        Need::Read | Need::PriorityRead => "to read",
        Need::Upgradable => "for an upgradable read of",
        Need::Write => "to write",
        Need::Upgrade => "to upgrade its read of",
        Need::Permits(_) if wait.detail.label.path().contains("::GenericMutex<") => "to lock",
        Need::Permits(_) if !wait.detail.label.path().contains("::GenericSemaphore<") => "on",
        Need::Permits(1) => "for a permit of",
        Need::Permits(count) => return format!("for {count} permits of"),
        Need::Condition => "for a condition of",
        Need::Room | Need::Slot | Need::Mailbox => "for room in",
        Need::Answer => "for an answer from",
    }
    .to_string()
}

fn taking(hold: &Hold) -> &'static str {
    match hold.need {
        Need::Read => "locked it to read",
        Need::Upgradable => "locked it for an upgradable read",
        Need::Write => "locked it to write",
        Need::Permits(_) => "took permits",
        Need::Value => "began to compute it",
        _ => "locked it",
    }
}

pub(super) fn place(site: Option<Site>) -> String {
    site.map_or("inside wakeline".to_string(), |site| {
        format!("at {}:{}", site.file(), site.line())
    })
}

pub(super) fn span(time: Duration) -> String {
    match time.as_secs() {
        0 => format!("{} ms", time.as_millis()),
        _ => format!("{:.1} s", time.as_secs_f64()),
    }
}

/// What became of a waiter that has not been polled since it was woken.
pub(super) fn wake_up(view: &View, wait: &Wait) -> Option<String> {
    let ago = span(view.since(wait.woken_at()?));
    let what = if wait.is_granted() { "served" } else { "woken" };
    format!("was {what} {ago} ago and has not been polled since").into()
}

/// The first record from each site, with the number of all from there.
type Groups<'a, D> = Vec<(&'a Record<D>, usize)>;

pub(super) fn by_site<'a, D>(items: impl Iterator<Item = &'a Record<D>>) -> Groups<'a, D> {
    let (mut groups, mut positions) = (Vec::new(), HashMap::new());
    for item in items {
        let position = *positions.entry(item.site).or_insert(groups.len());
        if position == groups.len() {
            groups.push((item, 0));
        }
        groups[position].1 += 1;
    }
    groups
}

pub(super) fn count(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
