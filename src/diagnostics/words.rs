//! The names and phrases of a report.

use alloc::{format, string::String, vec::Vec};
use std::collections::HashMap;

use super::need::Need;
use super::record::{Party, Record, Time};
use super::site::Site;
use super::view::View;

const OBJECT: &str = "active object";

impl View {
    /// Numbers the primitives and parties of each kind, in the order in which they appear.
    pub(super) fn give_names(&mut self) {
        let mut counts = HashMap::<String, usize>::new();
        let mut next = |noun: &str| {
            let count = counts.entry(noun.into()).or_default();
            *count += 1;
            format!("{noun} {count}")
        };
        for primitive in &mut self.primitives {
            let first = primitive.waits[0];
            primitive.name = next(&noun(&first));
            // An object has one name, as a primitive that is called and as a party that waits.
            if (primitive.waits.iter()).any(|it| matches!(it.need, Need::Answer | Need::Mailbox)) {
                let object = self.parties.entry(Party::Object(first.resource.address));
                object.or_default().name = primitive.name.clone();
            }
        }
        let waits = self.primitives.iter().flat_map(|each| &each.waits);
        for record in waits.chain(self.primitives.iter().flat_map(|each| &each.guards)) {
            let party = self.parties.entry(record.party).or_default();
            party.name = match record.party {
                _ if !party.name.is_empty() => continue,
                Party::Thread(_) => next("thread"),
                Party::Object(_) => next(OBJECT),
                Party::Unknown => "an unknown task".into(),
                _ => next("task") + &party.suffix,
            };
        }
    }

    pub(super) fn who(&self, record: &Record) -> &str {
        &self.parties[&record.party].name
    }

    /// Such as "task 1 waits to lock mutex 2 at src/main.rs:7".
    pub(super) fn wait(&self, wait: &Record) -> String {
        let verb = wait.woken_at().map_or("waits", |_| "waited");
        let (party, primitive) = (self.who(wait), &self[wait.resource].name);
        let (purpose, place) = (purpose(wait), place(wait.site));
        format!("{party} {verb} {purpose} {primitive} {place}")
    }

    /// Such as "task 2 locked it at src/main.rs:5".
    pub(super) fn guard(&self, guard: &Record) -> String {
        let taking = match guard.need {
            Need::Read => "locked it to read",
            Need::Upgradable => "locked it for an upgradable read",
            Need::Write => "locked it to write",
            Need::Permits(_) => "took permits",
            Need::Value => "began to compute it",
            _ => "locked it",
        };
        format!("{} {taking} {}", self.who(guard), place(guard.site))
    }

    /// What became of a waiter that has not been polled since it was woken.
    pub(super) fn wake_up(&self, wait: &Record) -> Option<String> {
        let ago = self.ago(wait.woken_at()?);
        let what = if wait.is_granted() { "served" } else { "woken" };
        format!("was {what} {ago} ago and has not been polled since").into()
    }

    pub(super) fn ago(&self, time: Time) -> String {
        match self.since(time) {
            span if span.as_secs() == 0 => format!("{} ms", span.as_millis()),
            span => format!("{:.1} s", span.as_secs_f64()),
        }
    }
}

/// What to call the primitive of `wait`, from the path of its type: `wakeline::family::module::…`.
fn noun(wait: &Record) -> String {
    match wait.label.path().split("::").nth(2).unwrap_or("primitive") {
        module if module == "object" || wait.need == Need::Mailbox => OBJECT,
        "countdown" => "countdown latch",
        "cancellation" => "cancellation token",
        "mpmc" | "mpsc" => "channel",
        "select" | "abandonable" => "select arm",
        "stm" => "transaction variable",
        module @ ("oneshot" | "watch" | "broadcast") => return format!("{module} channel"),
        module => module,
    }
    .replace('_', " ")
}

fn purpose(wait: &Record) -> String {
    match wait.need {
        Need::Event | Need::Message => "on",
        Need::Value => "for the value of",
        Need::Lock => "to lock",
        Need::Read | Need::PriorityRead => "to read",
        Need::Upgradable => "for an upgradable read of",
        Need::Write => "to write",
        Need::Upgrade => "to upgrade its read of",
        // Other primitives are built on a semaphore, and their users know nothing of permits.
        Need::Permits(_) if wait.label.path().contains("::GenericMutex<") => "to lock",
        Need::Permits(_) if !wait.label.path().contains("::GenericSemaphore<") => "on",
        Need::Permits(1) => "for a permit of",
        Need::Permits(count) => return format!("for {count} permits of"),
        Need::Condition => "for a condition of",
        Need::Room | Need::Slot | Need::Mailbox => "for room in",
        Need::Answer => "for an answer from",
    }
    .into()
}

pub(super) fn place(site: Option<Site>) -> String {
    let line = site.map(|site| format!("at {}:{}", site.file(), site.line()));
    line.unwrap_or("inside wakeline".into())
}

/// The first record from each site, with the number of all from there.
pub(super) fn by_site<'a>(records: impl Iterator<Item = &'a Record>) -> Vec<(&'a Record, usize)> {
    let (mut groups, mut positions) = (Vec::new(), HashMap::new());
    for record in records {
        let position = *positions.entry(record.site).or_insert(groups.len());
        if position == groups.len() {
            groups.push((record, 0));
        }
        groups[position].1 += 1;
    }
    groups
}

pub(super) fn count(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
