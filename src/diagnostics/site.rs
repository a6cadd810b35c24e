//! Places in the user's code, and numbers for them that fit in a waiter's padding.

use core::panic::Location;
use std::path::Path;

use crossbeam_utils::atomic::AtomicCell;

use super::record::WayOut;

pub(super) type Site = &'static Location<'static>;

const BITS: u32 = 14;
const PROBES: usize = 32;

/// A hash table that only gains entries. A site's number is its index and one.
static SITES: [AtomicCell<Option<Site>>; 1 << BITS] = [const { AtomicCell::new(None) }; 1 << BITS];

/// The number of no site.
pub(super) const NOWHERE: u32 = 0;

/// Numbers a site, unless it is in this crate or the table is crowded.
#[inline]
pub(super) fn number(site: Site) -> u32 {
    let first = spread(core::ptr::from_ref(site).addr(), BITS);
    match SITES[first].load() {
        Some(found) if core::ptr::eq(found, site) => first as u32 + 1,
        _ if is_ours(site) => NOWHERE,
        _ => probe(site, first),
    }
}

#[cold]
fn probe(site: Site, first: usize) -> u32 {
    super::watchdog::start_from_environment();
    let is_found = |entry: &AtomicCell<Option<Site>>| {
        if entry.load().is_none() {
            let _ = entry.compare_exchange(None, Some(site));
        }
        entry.load().is_some_and(|found| core::ptr::eq(found, site))
    };
    (first..first + PROBES)
        .map(|index| index % SITES.len())
        .find(|&index| is_found(&SITES[index]))
        .map_or(NOWHERE, |index| index as u32 + 1)
}

#[inline]
pub(super) fn numbered(number: u32) -> Option<Site> {
    SITES[number.checked_sub(1)? as usize].load()
}

#[inline]
pub(super) fn is_ours(site: Site) -> bool {
    let sources = &file!()[..file!().len() - "diagnostics/site.rs".len()];
    // In a workspace, Rust 1.85 gives the full path of code that is inlined into another crate.
    let in_full = concat!(env!("CARGO_MANIFEST_DIR"), "/src/");
    site.file().starts_with(sources) || site.file().starts_with(in_full)
}

/// Hashes an address to so many bits.
#[inline]
pub(super) fn spread(address: usize, bits: u32) -> usize {
    ((address as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (u64::BITS - bits)) as usize
}

/// What may end a wait that an adapter in the file of `polled` polls. A `Pin` or a `Box` round the
/// wait, in `future.rs`, hides the real poller, which may be a select.
pub(super) fn way_out_of_adapter(polled: Site) -> WayOut {
    let is_in = |name| !is_ours(polled) && Path::new(polled.file()).ends_with(name);
    let selects = ["select.rs", "fuse.rs", "future.rs", "future/mod.rs"];
    if is_in("timeout.rs") {
        WayOut::Timeout
    } else if selects.into_iter().any(is_in) {
        WayOut::Signal
    } else {
        WayOut::None
    }
}
