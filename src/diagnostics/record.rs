//! What is known of one wait, guard or end of a channel.

use core::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::OnceLock;
use std::time::Instant;

use super::channel::Gauge;
use super::identity::{Label, Resource};
use super::need::Need;
use super::site::Site;
use super::table::Serial;

/// Nanoseconds since the first record.
pub(super) type Time = u64;

/// Time stands still where `std` has no clock.
#[inline]
pub(super) fn now() -> Time {
    static START: OnceLock<Instant> = OnceLock::new();
    // No thread waits for another to set `START`, as a fork may leave that other behind.
    static HAS_SETTER: AtomicBool =
        AtomicBool::new(cfg!(all(target_family = "wasm", target_os = "unknown")));
    if !HAS_SETTER.load(Relaxed) && !HAS_SETTER.swap(true, Relaxed) {
        START.get_or_init(Instant::now);
    }
    START.get().map_or(0, |it| it.elapsed().as_nanos() as Time)
}

/// Who waits or holds. It is two words, and so is passed in registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Party {
    /// A task that is known only by the data pointer of its waker, which a later task may reuse.
    Waker(usize),
    #[cfg_attr(not(feature = "tokio"), allow(dead_code))]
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
            Self::Waker(n)
            | Self::Tokio(n)
            | Self::Named(n)
            | Self::Thread(n)
            | Self::Object(n) => n,
            Self::Unknown => 0,
        }
    }
}

/// The part of a party that one waker stands for, such as a future in a `FuturesUnordered`: the
/// addresses of that waker's vtable, which siblings share, and of its data.
pub(super) type Branch = (usize, usize);

/// For a call without a waker.
pub(super) const NO_BRANCH: Branch = (0, 0);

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
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(usize)]
pub(super) enum Drive {
    Poll,
    /// A poll of a select of this crate, all of whose arms have records.
    Select,
    Block,
}

#[derive(Clone, Copy)]
pub(super) struct Common {
    pub(super) serial: Serial,
    /// It was the same in two readings of the table. All such records were true at one moment.
    pub(super) is_steady: bool,
    pub(super) resource: Resource,
    pub(super) need: Need,
    pub(super) party: Party,
    pub(super) branch: Branch,
    pub(super) site: Option<Site>,
    /// How many waits were being polled, each inside the last.
    pub(super) depth: u8,
    /// The first one.
    pub(super) driver: Option<Driver>,
    /// For a guard, only a time that it was not taken before.
    pub(super) since: Time,
}

impl Common {
    #[inline(always)]
    pub(super) fn new(resource: Resource, need: Need, party: Party) -> Self {
        Self {
            serial: 0,
            is_steady: false,
            resource,
            need,
            party,
            branch: NO_BRANCH,
            site: None,
            depth: 0,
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
    Queued(Time),
    Woken(Time),
    /// Woken, and handed what it waits for.
    Granted(Time),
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

/// Of a guard, or of a channel's end, whose party is the last that is known to have used it.
#[derive(Clone, Copy, Default)]
pub(super) struct Holding {
    /// The guard has an `Arc` of its lock, or the end has had several users: it may be anywhere.
    pub(super) is_mobile: bool,
    /// It has been used since this time, unless that is 0. It is the greatest if another thread did.
    pub(super) used_after: Time,
    /// Only an end has one.
    pub(super) gauge: Option<Gauge>,
}

/// The tag is a word, so that a record is written in whole words.
#[derive(Clone, Copy)]
#[repr(usize)]
pub(super) enum Detail {
    Wait(Waiting),
    Hold(Holding),
    /// The name of the record's party, filled up with zeros.
    Name([u8; 48]),
}

#[derive(Clone, Copy)]
pub(super) struct Record<D = Detail> {
    pub(super) common: Common,
    pub(super) detail: D,
}

impl<D> core::ops::Deref for Record<D> {
    type Target = Common;

    fn deref(&self) -> &Common {
        &self.common
    }
}

impl Record {
    /// Whether it may come from a global allocator, which neither awaits nor has an `Arc`.
    pub(super) fn may_be_an_allocators(&self) -> bool {
        match self.detail {
            Detail::Hold(holding) if holding.is_mobile || holding.gauge.is_some() => false,
            Detail::Hold(_) if self.driver.is_none() => true,
            _ => self.is_blocking(),
        }
    }

    #[inline(always)]
    pub(super) fn numbered(mut self, serial: Serial) -> Self {
        self.common.serial = serial;
        self
    }

    pub(super) fn holding(&mut self) -> Option<&mut Holding> {
        match &mut self.detail {
            Detail::Hold(holding) => Some(holding),
            _ => None,
        }
    }
}
