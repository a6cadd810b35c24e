//! When each party last began to wait, and each primitive last woke a waiter.
//!
//! Taking or using a guard notes these times, which orders it against those events without the cost
//! of reading the clock.

use core::sync::atomic::AtomicU64;
use core::sync::atomic::Ordering::Relaxed;

use crossbeam_utils::CachePadded;

use super::identity::Resource;
use super::record::{Party, Time, now};
use super::site::spread;

const BITS: u32 = 8;

/// Several may share a word. That makes its time later, but never as late as their next event.
static LATEST: [CachePadded<AtomicU64>; 1 << BITS] =
    [const { CachePadded::new(AtomicU64::new(0)) }; 1 << BITS];

pub(super) struct Latest(&'static AtomicU64);

impl Latest {
    #[inline]
    pub(super) fn wait_of(party: Party) -> Self {
        Self::at(match party {
            Party::Task(address) | Party::Thread(address) => address,
            Party::Object(resource) => resource.address,
            Party::Unknown => 0,
        })
    }

    #[inline]
    pub(super) fn wake_up_by(resource: Resource) -> Self {
        Self::at(resource.address)
    }

    #[inline]
    fn at(address: usize) -> Self {
        Self(&LATEST[spread(address, BITS)])
    }

    #[inline]
    pub(super) fn time(self) -> Time {
        self.0.load(Relaxed)
    }

    /// It happens again. The time is later than the last one, however coarse the clock is.
    pub(super) fn happens(self) -> Time {
        let time = now().max(self.0.load(Relaxed) + 1);
        self.0.fetch_max(time, Relaxed);
        time
    }
}
