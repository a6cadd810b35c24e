//! When each party last began or polled a wait, and each primitive last woke a waiter.
//!
//! Taking or using a guard notes these times, which orders it against those events without the cost
//! of reading the clock.

use crossbeam_utils::CachePadded;
use crossbeam_utils::atomic::AtomicCell;

use super::identity::Resource;
use super::record::{Party, Time, now};
use super::site::spread;
use crate::sys::shard::thread_number;

const BITS: u32 = 8;

/// Several may share a word. That makes its time later, but never as late as their next event.
/// `AtomicCell` falls back on a lock where the target has no 64-bit atomics.
static LATEST: [CachePadded<AtomicCell<Time>>; 1 << BITS] =
    [const { CachePadded::new(AtomicCell::new(0)) }; 1 << BITS];

pub(super) struct Latest(&'static AtomicCell<Time>);

impl Latest {
    #[inline]
    pub(super) fn wait_of(party: Party) -> Self {
        Self(&LATEST[spread(party.number(), BITS)])
    }

    #[inline]
    pub(super) fn wake_up_by(resource: Resource) -> Self {
        Self(&LATEST[spread(resource.address, BITS)])
    }

    #[inline]
    pub(super) fn time(self) -> Time {
        self.0.load()
    }

    /// It happens again. The time is later than the last one, however coarse the clock is.
    pub(super) fn happens(self) -> Time {
        let time = now().max(self.0.load() + 1);
        self.0.fetch_max(time);
        time
    }
}

/// The numbers of the primitives on which a task has lately woken a wait of its own.
static SELF_WOKEN: [AtomicCell<u32>; 1 << 12] = [const { AtomicCell::new(0) }; 1 << 12];

pub(super) fn wakes_itself(resource: Resource) {
    SELF_WOKEN[resource.number as usize % SELF_WOKEN.len()].store(resource.number);
}

pub(super) fn has_woken_itself(resource: Resource) -> bool {
    SELF_WOKEN[resource.number as usize % SELF_WOKEN.len()].load() == resource.number
}

/// A digest of a party's latest wait. While it is current, a use of that party's guard is no news.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Stamp(pub(super) u32);

impl Stamp {
    const IS_THREAD: u32 = 1 << BITS;

    #[inline]
    pub(super) fn of(party: Party) -> Self {
        let index = spread(party.number(), BITS);
        match party {
            Party::Thread(number) => Self::at(index, (number as u32) << 1 | 1),
            _ => Self::at(index, 0),
        }
    }

    #[inline]
    fn at(index: usize, thread: u32) -> Self {
        let time = LATEST[index].load() as u32;
        Self((time << 1 ^ thread) << BITS | index as u32)
    }

    /// That of a thread is current only on that thread.
    #[inline]
    pub(super) fn is_current(self) -> bool {
        self == match self.0 & Self::IS_THREAD {
            0 => Self::at(self.0 as usize % LATEST.len(), 0),
            _ => Self::of(Party::Thread(thread_number())),
        }
    }
}
