//! The records of one snapshot, sorted by primitive.

use alloc::string::String;
use alloc::vec::Vec;
use core::time::Duration;
use std::collections::HashMap;

use super::channel::{self, Description};
use super::identity::Resource;
use super::need::Need;
use super::record::{Detail, Drive, Holding, Party, Record, State, Time, Waiting, WayOut};
use super::table::{self, Serial};
use super::{doubts, record, site};

/// A wait, and the wake-up that it has not seen. It may cause one problem after another.
pub(super) type Cause = (Serial, Option<Time>);

pub(super) type Wait = Record<Waiting>;
pub(super) type Hold = Record<Holding>;

/// A primitive that is waited for. The lists are in the order of `since`.
#[derive(Clone, Default)]
pub(super) struct Primitive {
    pub(super) waits: Vec<Wait>,
    pub(super) holds: Vec<Hold>,
    ends: Vec<Hold>,
    pub(super) channel: Option<Description>,
}

impl Primitive {
    /// A channel's senders, for `Need::Message`, or its receivers, for `Need::Room`.
    pub(super) fn ends_for(&self, need: Need) -> impl Iterator<Item = &Hold> {
        self.ends.iter().filter(move |end| end.need == need)
    }

    /// Whether it is a channel from which nobody has ever tried to receive.
    pub(super) fn is_unread(&self) -> bool {
        let uses = self.ends_for(Need::Room).map(|end| end.detail.used_after);
        uses.max() == Some(0)
    }
}

/// A summary of the waits of one party.
#[derive(Clone, Copy, Default)]
pub(super) struct Activity {
    last_polled: Time,
    pub(super) waits: usize,
    pub(super) signals: usize,
    /// One of the waits is, or may be, an arm of a select.
    pub(super) may_select: bool,
}

#[derive(Clone, Default)]
pub(super) struct View {
    pub(super) primitives: Vec<Primitive>,
    positions: HashMap<Resource, usize>,
    parties: HashMap<Party, Activity>,
    pub(super) task_names: HashMap<Party, String>,
    time: Time,
    age: Duration,
}

impl View {
    pub(super) fn take(age: Duration) -> Self {
        let state = |record: &Record| match record.detail {
            Detail::Wait(waiting) => Some(waiting.state),
            _ => None,
        };
        let before = HashMap::<_, _>::from_iter(table::copy().iter().map(|r| (r.serial, state(r))));
        let mut records = table::copy();
        records.retain(|record| state(record) != Some(State::Idle));
        // The waits come first, as they decide which primitives are shown, and in which order.
        records.sort_by_key(|record| (state(record).is_none(), record.since, record.serial));

        let mut view = Self::default();
        (view.time, view.age) = (record::now(), age);
        for mut record in records {
            record.common.is_steady = before.get(&record.serial) == Some(&state(&record));
            view.add(record);
        }
        for primitive in &mut view.primitives {
            let mut ends = primitive.ends.iter();
            primitive.channel = ends.find_map(|end| channel::describe(end.serial));
            for wait in &mut primitive.waits {
                let way_out = doubts::way_out_by_poller(wait, &primitive.holds);
                wait.detail.way_out = way_out.max(wait.detail.way_out);
                // A stream is polled from inside this crate, so its real poller is not known.
                let is_hidden = wait.driver.is_some_and(|driver| site::is_ours(driver.site));
                let party = view.parties.entry(wait.party).or_default();
                party.last_polled = wait.detail.polled.max(party.last_polled);
                party.waits += 1;
                party.signals += usize::from(wait.may_be_a_signal());
                party.may_select |= is_hidden || wait.detail.way_out != WayOut::None;
            }
        }
        view
    }

    fn add(&mut self, Record { common, detail }: Record) {
        if matches!(detail, Detail::Wait(_)) && !self.positions.contains_key(&common.resource) {
            (self.positions).insert(common.resource, self.primitives.len());
            self.primitives.push(Primitive::default());
        }
        let position = self.positions.get(&common.resource);
        match (detail, position.map(|&at| &mut self.primitives[at])) {
            (Detail::Wait(detail), Some(it)) => it.waits.push(Record { common, detail }),
            (Detail::Hold(detail), Some(it)) => match common.need {
                Need::Message | Need::Room => it.ends.push(Record { common, detail }),
                _ => it.holds.push(Record { common, detail }),
            },
            (Detail::Name(bytes), _) => {
                let name = bytes.utf8_chunks().next().map_or("", |chunk| chunk.valid());
                (self.task_names).insert(common.party, name.trim_end_matches('\0').into());
            }
            _ => {}
        }
    }

    pub(super) fn primitive(&self, resource: Resource) -> &Primitive {
        &self.primitives[self.positions[&resource]]
    }

    pub(super) fn party(&self, party: Party) -> Activity {
        self.parties.get(&party).copied().unwrap_or_default()
    }

    pub(super) fn since(&self, time: Time) -> Duration {
        Duration::from_nanos(self.time.saturating_sub(time))
    }

    pub(super) fn is_old(&self, time: Time) -> bool {
        self.since(time) >= self.age
    }

    /// Whether `wait` has been in its queue for the age of a stall.
    pub(super) fn is_asleep(&self, wait: &Wait) -> bool {
        wait.is_steady && matches!(wait.detail.state, State::Queued(at) if self.is_old(at))
    }

    pub(super) fn has_run_since(&self, party: Party, time: Time) -> bool {
        self.party(party).last_polled > time
    }

    pub(super) fn waits(&self) -> impl Iterator<Item = &Wait> {
        self.primitives.iter().flat_map(|each| &each.waits)
    }
}

impl Wait {
    pub(super) fn woken_at(&self) -> Option<Time> {
        match self.detail.state {
            State::Woken(at) | State::Granted(at) => Some(at),
            _ => None,
        }
    }

    pub(super) fn is_granted(&self) -> bool {
        matches!(self.detail.state, State::Granted(_))
    }

    /// When its party last showed interest. This crate's select need not poll an arm to do so.
    pub(super) fn last_seen(&self) -> Time {
        match self.driver.map(|driver| driver.kind) {
            Some(Drive::Select) => Time::MAX,
            _ => self.detail.polled,
        }
    }

    /// Whether it waits for something that may never come in a healthy program, unlike a timer.
    pub(super) fn may_be_a_signal(&self) -> bool {
        matches!(self.need, Need::Event | Need::Message) && !self.detail.label.is_timer()
    }

    pub(super) fn cause(&self) -> Cause {
        (self.serial, self.woken_at())
    }
}
