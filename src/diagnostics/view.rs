//! The records of one snapshot, sorted by primitive.

use alloc::{format, string::String, vec::Vec};
use core::time::Duration;
use std::collections::HashMap;

use super::channel::{self, Description};
use super::identity::Resource;
use super::need::Need;
use super::record::{Extra, Party, Record, State, Time};
use super::{doubts, latest, table};

/// A primitive that is waited for. The lists are in the order of `since`.
#[derive(Clone, Default)]
pub(super) struct Primitive {
    pub(super) name: String,
    pub(super) waits: Vec<Record>,
    pub(super) guards: Vec<Record>,
    ends: Vec<Record>,
    pub(super) channel: Option<Description>,
}

impl Primitive {
    /// A channel's senders, for `Need::Message`, or its receivers, for `Need::Room`.
    pub(super) fn ends_for(&self, need: Need) -> impl Iterator<Item = &Record> {
        self.ends.iter().filter(move |end| end.need == need)
    }

    /// Whether it is a channel from which nobody has ever tried to receive.
    pub(super) fn is_unread(&self) -> bool {
        self.ends_for(Need::Room).map(|end| end.last_used).max() == Some(0)
    }
}

/// A party's name in the report, and a summary of its waits.
#[derive(Clone, Default)]
pub(super) struct Summary {
    pub(super) name: String,
    /// What follows the party's number, if [`named`](super::named) gave it a name.
    pub(super) suffix: String,
    last_polled: Time,
    pub(super) waits: usize,
    pub(super) signals: usize,
}

#[derive(Clone, Default)]
pub(super) struct View {
    pub(super) primitives: Vec<Primitive>,
    positions: HashMap<Resource, usize>,
    pub(super) parties: HashMap<Party, Summary>,
    time: Time,
    age: Duration,
}

impl View {
    pub(super) fn take(age: Duration) -> Self {
        let before = HashMap::<_, _>::from_iter(table::copy().iter().map(|r| (r.serial, r.state)));
        let mut records = table::copy();
        // The waits come first, as they decide which primitives are shown, and in which order.
        records.sort_by_key(|record| (record.state == State::Held, record.since, record.serial));

        let mut view = Self::default();
        (view.time, view.age) = (latest::now(), age);
        for mut record in records {
            record.is_steady = before.get(&record.serial) == Some(&record.state);
            match record.state {
                State::Idle => {}
                State::Held => view.add_held(record),
                _ => view.add_wait(record),
            }
        }
        for Primitive { waits, guards, .. } in &mut view.primitives {
            for wait in waits {
                let by_poller = doubts::way_out_by_poller(wait, guards);
                wait.way_out = wait.way_out.max(by_poller.unwrap_or_default());
            }
        }
        view.give_names();
        view
    }

    fn add_wait(&mut self, wait: Record) {
        let party = self.parties.entry(wait.party).or_default();
        party.last_polled = wait.last_used.max(party.last_polled);
        party.waits += 1;
        party.signals += usize::from(wait.may_be_a_signal());
        let position = *self.positions.entry(wait.resource).or_insert_with(|| {
            self.primitives.push(Primitive::default());
            self.primitives.len() - 1
        });
        self.primitives[position].waits.push(wait);
    }

    fn add_held(&mut self, record: Record) {
        let position = self.positions.get(&record.resource);
        match (record.extra, position.map(|&at| &mut self.primitives[at])) {
            (Extra::Name(bytes), _) => {
                // The name may have been cut in the middle of a character.
                let name = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
                let party = self.parties.entry(record.party).or_default();
                party.suffix = format!(" ({})", name.trim_end_matches('\0'));
            }
            (_, Some(it)) if matches!(record.need, Need::Message | Need::Room) => {
                it.channel = it.channel.or_else(|| channel::describe(record.serial));
                it.ends.push(record);
            }
            (_, Some(it)) => it.guards.push(record),
            (_, None) => {}
        }
    }

    pub(super) fn since(&self, time: Time) -> Duration {
        Duration::from_nanos(self.time.saturating_sub(time))
    }

    pub(super) fn is_old(&self, time: Time) -> bool {
        self.since(time) >= self.age
    }

    /// Whether `wait` has been in its queue for the age of a stall.
    pub(super) fn is_asleep(&self, wait: &Record) -> bool {
        wait.is_steady && matches!(wait.state, State::Queued(at) if self.is_old(at))
    }

    pub(super) fn has_run_since(&self, party: Party, time: Time) -> bool {
        self.parties[&party].last_polled > time
    }

    pub(super) fn waits(&self) -> impl Iterator<Item = &Record> {
        self.primitives.iter().flat_map(|each| &each.waits)
    }
}

impl core::ops::Index<Resource> for View {
    type Output = Primitive;

    fn index(&self, resource: Resource) -> &Primitive {
        &self.primitives[self.positions[&resource]]
    }
}
