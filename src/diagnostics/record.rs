//! What is known of one wait, guard, end of a channel or named task.

use super::channel::Describer;
use super::identity::{Label, Resource};
use super::need::Need;
use super::site::Site;

/// Nanoseconds since the first record.
pub(super) type Time = u64;
/// Tells a record from every other: a count of insertions, above its key in the table.
pub(super) type Serial = u64;

/// Who waits or holds: a task, a thread or an active object. It fits in two registers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) enum Party {
    /// Code that runs without a waker, or polls with one that has no data.
    #[default]
    Unknown,
    /// A task that is known only by the data pointer of its waker, which a later task may reuse.
    Waker(usize),
    #[cfg_attr(not(feature = "tokio"), allow(dead_code))]
    Tokio(usize),
    Named(usize),
    Thread(usize),
    /// An active object while it runs a request, by the address of its mailbox.
    Object(usize),
}

/// The part of a party that one waker stands for, such as a future in a `FuturesUnordered`: the
/// addresses of that waker's vtable, which siblings share, and of its data. Zeros mean no waker.
pub(super) type Branch = (usize, usize);

/// The poll or blocking call in which a wait began, or a guard was taken.
#[derive(Clone, Copy, Default)]
pub(super) struct Driver {
    pub(super) kind: Drive,
    pub(super) site: Option<Site>,
    /// How many waits were being polled, each inside the last.
    pub(super) depth: usize,
    /// The address of the future.
    pub(super) future: usize,
    /// An address in the stack frame of the call.
    pub(super) stack: usize,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
#[repr(usize)] // A `Driver` without padding is copied faster.
pub(super) enum Drive {
    /// There was no such call, as for a `try_*` method.
    #[default]
    None,
    Poll,
    /// A poll of a select of this crate, all of whose arms have records.
    Select,
    Block,
}

/// What can end a wait other than the primitive. The surer way out is the greater.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum WayOut {
    #[default]
    None,
    /// A signal to stop or another future, which may never be ready.
    Signal,
    Timeout,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum State {
    /// The record is not a wait's.
    #[default]
    Held,
    /// The wait is in no queue, and has seen every wake-up.
    Idle,
    Queued(Time),
    Woken(Time),
    /// Woken, and handed what it waits for.
    Granted(Time),
}

#[derive(Clone, Copy, Default)]
#[repr(usize)] // A guard's record then writes only the tag.
pub(super) enum Extra {
    #[default]
    None,
    End(Describer),
    /// The name of the record's party, padded with zeros.
    Name([u8; 48]),
}

#[derive(Clone, Copy, Default)]
pub(super) struct Record {
    pub(super) serial: Serial,
    pub(super) state: State,
    pub(super) resource: Resource,
    pub(super) need: Need,
    /// Who last polled the wait, took the guard, or last used the end.
    pub(super) party: Party,
    pub(super) branch: Branch,
    pub(super) site: Option<Site>,
    pub(super) driver: Driver,
    /// When the wait began. For a guard, a lower bound on when it was taken.
    pub(super) since: Time,
    /// When the wait was last polled. For a guard or an end, a lower bound on its last use, or 0.
    pub(super) last_used: Time,
    pub(super) label: Label,
    /// What the wait's `Trace` held before it held this record's key.
    pub(super) site_number: u32,
    pub(super) way_out: WayOut,
    /// The semaphore also gets permits from others than the holders that have records.
    pub(super) has_unseen_sources: bool,
    /// The guard has an `Arc` of its lock, or the end has had several users: it may be anywhere.
    pub(super) may_move: bool,
    /// Set in a snapshot's copy, if two readings of the table agreed. All such records were true at
    /// one moment, so a cycle among them is real.
    pub(super) is_steady: bool,
    pub(super) extra: Extra,
}

impl Record {
    pub(super) fn is_blocking(&self) -> bool {
        self.driver.kind == Drive::Block
    }

    /// Whether a global allocator may have made it. An allocator neither awaits nor has an `Arc`.
    pub(super) fn may_be_an_allocators(&self) -> bool {
        let is_tried = self.state == State::Held && self.driver.kind == Drive::None;
        matches!(self.extra, Extra::None) && !self.may_move && (is_tried || self.is_blocking())
    }

    /// The time of a wake-up that the wait has not seen.
    pub(super) fn woken_at(&self) -> Option<Time> {
        match self.state {
            State::Woken(at) | State::Granted(at) => Some(at),
            _ => None,
        }
    }

    pub(super) fn is_granted(&self) -> bool {
        matches!(self.state, State::Granted(_))
    }

    /// Whether it waits for something that may never come in a healthy program, unlike a timer.
    pub(super) fn may_be_a_signal(&self) -> bool {
        matches!(self.need, Need::Event | Need::Message) && !self.label.is_timer()
    }
}
