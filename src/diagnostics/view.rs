//! The records of one snapshot, sorted by primitive.

use alloc::vec::Vec;
use core::ops::Deref;
use core::time::Duration;
use std::collections::{HashMap, HashSet};

use super::identity::Resource;
use super::need::Need;
use super::page::Serial;
use super::record::{Common, Detail, Drive, Holding, Party, State, Time, Waiting, between, now};
use super::table;

#[derive(Clone, Copy, Debug)]
pub(super) struct Entry<D> {
    common: Common,
    pub(super) detail: D,
    pub(super) serial: Serial,
    /// It was the same in two readings of the table. All such entries were true at one moment.
    pub(super) is_steady: bool,
}

impl<D> Deref for Entry<D> {
    type Target = Common;

    fn deref(&self) -> &Common {
        &self.common
    }
}

/// A wait, and the wake-up that it has not seen. It may cause one problem after another.
pub(super) type Cause = (Serial, Option<Time>);

pub(super) type Wait = Entry<Waiting>;
pub(super) type Hold = Entry<Holding>;

/// A primitive that is waited for. Both lists are in the order of `since`.
#[derive(Clone, Debug)]
pub(super) struct Primitive {
    pub(super) resource: Resource,
    pub(super) waits: Vec<Wait>,
    pub(super) holds: Vec<Hold>,
}

#[derive(Clone, Debug)]
pub(super) struct View {
    pub(super) primitives: Vec<Primitive>,
    /// When each party last polled one of its waits.
    last_polled: HashMap<Party, Time>,
    time: Time,
    pub(super) age: Duration,
}

impl View {
    pub(super) fn take(age: Duration) -> Self {
        let state = |detail| match detail {
            Detail::Wait(waiting) => Some(waiting.state),
            Detail::Hold(_) => None,
        };
        let before: HashMap<Serial, _> = (table::copy().into_iter())
            .map(|(serial, record)| (serial, state(record.detail)))
            .collect();
        let mut records = table::copy();
        records.retain(|(_, record)| state(record.detail) != Some(State::Idle));
        let awaited: HashSet<Resource> = (records.iter())
            .filter_map(|(_, record)| state(record.detail).map(|_| record.common.resource))
            .collect();
        records.retain(|(_, record)| awaited.contains(&record.common.resource));
        records.sort_by_key(|(serial, record)| (record.common.since, *serial));

        let (mut primitives, mut positions) = (Vec::new(), HashMap::new());
        for (serial, record) in records {
            let (common, resource) = (record.common, record.common.resource);
            let position = *positions.entry(resource).or_insert_with(|| {
                let (waits, holds) = (Vec::new(), Vec::new());
                primitives.push(Primitive {
                    resource,
                    waits,
                    holds,
                });
                primitives.len() - 1
            });
            let is_steady = before.get(&serial) == Some(&state(record.detail));
            let Primitive { waits, holds, .. } = &mut primitives[position];
            match record.detail {
                Detail::Wait(detail) => waits.push(Entry {
                    common,
                    detail,
                    serial,
                    is_steady,
                }),
                Detail::Hold(detail) => holds.push(Entry {
                    common,
                    detail,
                    serial,
                    is_steady,
                }),
            }
        }
        primitives.sort_by_key(|each: &Primitive| each.waits[0].since);
        let mut last_polled = HashMap::new();
        for wait in primitives.iter().flat_map(|each| &each.waits) {
            let last = last_polled.entry(wait.party).or_default();
            *last = wait.detail.polled.max(*last);
        }
        Self {
            primitives,
            last_polled,
            time: now(),
            age,
        }
    }

    pub(super) fn since(&self, time: Time) -> Duration {
        between(time, self.time)
    }

    pub(super) fn is_old(&self, time: Time) -> bool {
        self.since(time) >= self.age
    }

    /// Whether `wait` has been in its queue for the age of a stall.
    pub(super) fn is_asleep(&self, wait: &Wait) -> bool {
        wait.is_steady && matches!(wait.detail.state, State::Queued { at } if self.is_old(at))
    }

    pub(super) fn has_run_since(&self, party: Party, time: Time) -> bool {
        self.last_polled.get(&party) > Some(&time)
    }

    pub(super) fn waits(&self) -> impl Iterator<Item = &Wait> {
        self.primitives.iter().flat_map(|each| &each.waits)
    }
}

impl Wait {
    pub(super) fn woken_at(&self) -> Option<Time> {
        match self.detail.state {
            State::Woken { at, .. } => Some(at),
            _ => None,
        }
    }

    /// Whether it is an arm of this crate's select.
    pub(super) fn is_arm(&self) -> bool {
        self.driver
            .is_some_and(|driver| driver.kind == Drive::Select)
    }

    pub(super) fn cause(&self) -> Cause {
        (self.serial, self.woken_at())
    }

    pub(super) fn is_granted(&self) -> bool {
        matches!(
            self.detail.state,
            State::Woken {
                is_granted: true,
                ..
            }
        )
    }
}

impl Need {
    pub(super) fn permits(self) -> usize {
        match self {
            Self::Permits(count) => count,
            _ => 0,
        }
    }

    /// Whether somebody who has `held` keeps a wait for this from ending, whatever others do.
    pub(super) fn is_excluded_by(self, held: Self) -> bool {
        use Need::*;
        match (self, held) {
            (Event | Slot | Answer | Mailbox, _) | (_, Permits(_)) => false,
            (Read | PriorityRead, _) => held == Write,
            (Upgradable, _) => matches!(held, Upgradable | Write),
            (Upgrade, _) => held != Upgradable,
            (Lock | Write | Permits(_) | Condition, _) => true,
        }
    }
}
