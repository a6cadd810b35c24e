//! When each party last began to wait, so that the use of a guard can be ordered against that
//! without reading the clock.

use core::sync::atomic::AtomicU64;
use core::sync::atomic::Ordering::Relaxed;

use crossbeam_utils::CachePadded;

use super::record::{Party, Time, now};
use super::site::spread;

const BITS: u32 = 8;

/// Parties may share a word. That makes its time later, but never as late as their next wait.
static LATEST: [CachePadded<AtomicU64>; 1 << BITS] =
    [const { CachePadded::new(AtomicU64::new(0)) }; 1 << BITS];

fn word(party: Party) -> &'static AtomicU64 {
    let address = match party {
        Party::Task(address) | Party::Thread(address) => address,
        Party::Object(resource) => resource.address,
        Party::Unknown => 0,
    };
    &LATEST[spread(address, BITS)]
}

/// The time, made later than that of the party's last wait however coarse the clock is.
pub(super) fn wait_begins(party: Party) -> Time {
    let time = now();
    let later = |last: Time| time.max(last + 1);
    let (Ok(last) | Err(last)) = word(party).fetch_update(Relaxed, Relaxed, |t| Some(later(t)));
    later(last)
}

#[inline]
pub(super) fn wait_of(party: Party) -> Time {
    word(party).load(Relaxed)
}
