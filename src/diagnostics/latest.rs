//! When each party last began or polled a wait, and each primitive last woke a waiter.
//!
//! Taking or using a guard notes these times, which orders it against those events without the cost
//! of reading the clock.

use core::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};
use std::sync::OnceLock;
use std::time::Instant;

use crossbeam_utils::{CachePadded, atomic::AtomicCell};

use super::identity::Resource;
use super::record::Party::{self, Named, Object, Thread, Tokio, Unknown, Waker};
use super::{record::Time, site::hash};
use crate::sys::shard::thread_number;

/// Time stands still in browser wasm, where `Instant::now` panics.
pub(super) fn now() -> Time {
    static START: OnceLock<Instant> = OnceLock::new();
    // No thread waits for another to set `START`, as a fork may leave that other behind.
    static HAS_SETTER: AtomicBool = AtomicBool::new(crate::sys::IS_BROWSER);
    if !HAS_SETTER.load(Relaxed) && !HAS_SETTER.swap(true, Relaxed) {
        START.get_or_init(Instant::now);
    }
    START.get().map_or(0, |it| it.elapsed().as_nanos() as Time)
}

const BITS: u32 = 8;

/// Parties and primitives may share a word. That makes its time later, but never as late as their
/// next event. `AtomicCell` falls back on a lock where the target has no 64-bit atomics.
static LATEST: [CachePadded<AtomicCell<Time>>; 1 << BITS] =
    [const { CachePadded::new(AtomicCell::new(0)) }; 1 << BITS];

/// An index into `LATEST`.
pub(super) struct Latest(usize);

impl Latest {
    pub(super) fn wait_of(party: Party) -> Self {
        Self(hash_party(party, BITS))
    }

    pub(super) fn wake_up_by(resource: Resource) -> Self {
        Self(hash(resource.address, BITS))
    }

    #[inline]
    pub(super) fn time(&self) -> Time {
        LATEST[self.0].load()
    }

    /// Notes a new event. Its time is later than the last one's, however coarse the clock is.
    pub(super) fn advance(self) -> Time {
        let time = now().max(self.time() + 1);
        LATEST[self.0].fetch_max(time);
        time
    }

    /// From the lowest bit: the index, whether there is a `thread`, and the time mixed with that.
    #[inline]
    fn digest(self, thread: Option<usize>) -> u32 {
        let thread = thread.map_or(0, |number| (number as u32) << 1 | 1);
        ((self.time() as u32) << 1 ^ thread) << BITS | self.0 as u32
    }
}

pub(super) fn hash_party(party: Party, bits: u32) -> usize {
    match party {
        Waker(n) | Tokio(n) | Named(n) | Thread(n) | Object(n) => hash(n, bits),
        Unknown => 0,
    }
}

/// A digest of a party's latest wait. While it is current, a use of that party's guard tells the
/// report nothing, so the guard's `Deref` need not lock the table.
#[inline]
pub(super) fn digest(party: Party) -> u32 {
    match party {
        Thread(number) => Latest::wait_of(party).digest(Some(number)),
        _ => Latest::wait_of(party).digest(None),
    }
}

/// A thread's digest is current only on that thread.
#[inline]
pub(super) fn is_current(old: u32) -> bool {
    old == match old & 1 << BITS {
        0 => Latest(old as usize % LATEST.len()).digest(None),
        _ => digest(Thread(thread_number())),
    }
}

/// A word that holds the number of `resource` if a task has lately woken its own wait there.
pub(super) fn self_woken(resource: Resource) -> &'static AtomicU32 {
    static SELF_WOKEN: [AtomicU32; 1 << 12] = [const { AtomicU32::new(0) }; 1 << 12];
    &SELF_WOKEN[resource.number as usize % SELF_WOKEN.len()]
}
