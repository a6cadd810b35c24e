//! What is known of one wait, guard or end of a channel.

use core::time::Duration;
use std::time::Instant;

use super::channel::Gauge;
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

/// Who waits or holds. It is two words, and so is passed in registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Party {
    /// A task that is known only by the data pointer of its waker, which a later task may reuse.
    Waker(usize),
    #[cfg(feature = "tokio")]
    Tokio(usize),
    Named(usize),
    Thread(usize),
    /// An active object while it runs a request, by the address of its mailbox.
    Object(usize),
    /// Whoever polls with a waker that has no data.
    Unknown,
}

impl Party {
    #[inline]
    pub(super) fn number(self) -> usize {
        match self {
            Self::Waker(number) | Self::Thread(number) | Self::Object(number) => number,
            #[cfg(feature = "tokio")]
            Self::Tokio(number) => number << 16,
            Self::Named(number) => !number,
            Self::Unknown => 0,
        }
    }
}

/// The part of a tokio task or a named task that has a waker of its own, such as a future in a
/// `FuturesUnordered`: the addresses of that waker's vtable and of its data.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Branch(pub(super) usize, pub(super) usize);

impl Branch {
    /// For a party without branches, or a call without a waker.
    pub(super) const NONE: Self = Self(0, 0);

    /// Stands for this branch and its siblings, whose wakers have the same vtable.
    pub(super) fn kind(self) -> Self {
        Self(self.0, 0)
    }
}

/// The call that drove a wait.
#[derive(Clone, Copy)]
pub(super) struct Driver {
    pub(super) site: Site,
    /// The address of the future.
    pub(super) future: usize,
    /// An address in the stack frame of the call.
    pub(super) stack: usize,
    pub(super) kind: Drive,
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

#[derive(Clone, Copy)]
pub(super) struct Common {
    pub(super) resource: Resource,
    pub(super) need: Need,
    pub(super) party: Party,
    pub(super) branch: Branch,
    pub(super) site: Option<Site>,
    /// The first one.
    pub(super) driver: Option<Driver>,
    /// For a guard, only a time that it was not taken before.
    pub(super) since: Time,
}

impl Common {
    pub(super) fn new(resource: Resource, need: Need, party: Party) -> Self {
        Self {
            resource,
            need,
            party,
            branch: Branch::NONE,
            site: None,
            driver: None,
            since: 0,
        }
    }

    pub(super) fn is_blocking(&self) -> bool {
        self.driver.is_some_and(|it| it.kind == Drive::Block)
    }
}

/// What else can end a wait. The surer way out is the greater.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum WayOut {
    None,
    /// A signal to stop or another future, which may never be ready.
    Signal,
    Timeout,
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

#[derive(Clone, Copy)]
pub(super) struct Waiting {
    pub(super) state: State,
    pub(super) polled: Time,
    pub(super) label: Label,
    /// What the trace held before it held this record's key.
    pub(super) site_number: u32,
    pub(super) way_out: WayOut,
    /// Permits also come from others than the holders that have records.
    pub(super) has_unseen_sources: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Holding {
    /// It has an `Arc` of its lock, and so is made to be handed on.
    pub(super) is_owned: bool,
    /// The guard has been used since this time. It is the greatest if another thread used it.
    pub(super) used_after: Time,
}

/// Of a sender or a receiver. The record's party is the last that is known to have used it.
#[derive(Clone, Copy)]
pub(super) struct Usage {
    pub(super) gauge: Option<Gauge>,
    pub(super) is_used: bool,
    /// More than one party has used it.
    pub(super) is_shared: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Detail {
    Wait(Waiting),
    Hold(Holding),
    End(Usage),
    /// The name of the record's party, filled up with zeros.
    Name([u8; 48]),
}

#[derive(Clone, Copy)]
pub(super) struct Record {
    pub(super) common: Common,
    pub(super) detail: Detail,
}

impl Record {
    /// Whether it may come from a global allocator, which neither awaits nor has an `Arc`.
    pub(super) fn may_be_an_allocators(&self) -> bool {
        match self.detail {
            Detail::Hold(holding) if holding.is_owned => false,
            Detail::Hold(_) if self.common.driver.is_none() => true,
            _ => self.common.is_blocking(),
        }
    }

    pub(super) fn usage(&mut self) -> Option<&mut Usage> {
        match &mut self.detail {
            Detail::End(usage) => Some(usage),
            _ => None,
        }
    }
}
