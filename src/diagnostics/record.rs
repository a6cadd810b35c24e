//! What is known of one wait or one guard.

use core::time::Duration;
use std::time::Instant;

use super::identity::{Label, Resource};
use super::need::Need;
use super::once::Once;
use super::site::Site;

/// Nanoseconds since the first record.
pub(super) type Time = u64;

/// Time stands still where `std` has no clock.
#[inline]
pub(super) fn now() -> Time {
    static START: Once<Instant> = Once::new();
    if cfg!(all(target_family = "wasm", target_os = "unknown")) {
        return 0;
    }
    let elapsed = (START.get_or_set(Instant::now)).map_or(Duration::ZERO, |start| start.elapsed());
    elapsed.as_secs() * 1_000_000_000 + u64::from(elapsed.subsec_nanos())
}

pub(super) fn between(earlier: Time, later: Time) -> Duration {
    Duration::from_nanos(later.saturating_sub(earlier))
}

/// Who waits or holds. It is two words, and so is passed in registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Party {
    /// By the data pointer of its waker, which is never followed.
    Task(usize),
    Thread(usize),
    /// An active object while it runs a request, by the address of its mailbox.
    Object(usize),
    /// Whoever polls with a waker that has no data.
    Unknown,
}

/// The call that drove a wait.
#[derive(Clone, Copy, Debug)]
pub(super) struct Driver {
    pub(super) site: Site,
    /// The address of the future.
    pub(super) future: usize,
    /// An address in the stack frame of the call.
    pub(super) stack: usize,
    pub(super) kind: Drive,
}

impl Driver {
    #[inline]
    pub(super) fn is_blocking(self) -> bool {
        self.kind == Drive::Block
    }
}

/// It is a word, so that a driver is copied in whole words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(usize)]
pub(super) enum Drive {
    Poll,
    /// A poll of a select of this crate, all of whose arms have records.
    Select,
    Block,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Common {
    pub(super) resource: Resource,
    pub(super) need: Need,
    pub(super) party: Party,
    pub(super) site: Option<Site>,
    /// The first one.
    pub(super) driver: Option<Driver>,
    /// For a guard, only a time that it was not taken before.
    pub(super) since: Time,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum State {
    /// In no queue, and with no wake-up that it has not seen.
    Idle,
    Queued {
        at: Time,
    },
    Woken {
        at: Time,
        is_granted: bool,
    },
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Waiting {
    pub(super) state: State,
    pub(super) polled: Time,
    pub(super) label: Label,
    /// What the trace held before it held this record's key.
    pub(super) site_number: u32,
    pub(super) has_way_out: bool,
    /// Permits also come from others than the holders that have records.
    pub(super) has_unseen_sources: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Holding {
    /// It has an `Arc` of its lock, and so is made to be handed on.
    pub(super) is_owned: bool,
    /// The guard has been used since this time. It is the greatest if another thread used it.
    pub(super) used_after: Time,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Detail {
    Wait(Waiting),
    Hold(Holding),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Record {
    pub(super) common: Common,
    pub(super) detail: Detail,
}

impl Record {
    /// Whether it may come from a global allocator, which neither awaits nor has an `Arc`.
    #[inline]
    pub(super) fn may_be_an_allocators(&self) -> bool {
        let is_owned = matches!(self.detail, Detail::Hold(Holding { is_owned: true, .. }));
        !is_owned && self.common.driver.is_none_or(|driver| driver.is_blocking())
    }
}
