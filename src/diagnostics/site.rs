//! Places in the user's code, and numbers for them that fit in a waiter's padding.

use core::panic::Location;
use std::path::Path;

use crossbeam_utils::atomic::AtomicCell;

use super::record::WayOut;

pub(super) type Site = &'static Location<'static>;

const BITS: u32 = 14;
const PROBES: usize = 32;

/// A hash table that only gains entries. A site's number is its index plus one.
static SITES: [AtomicCell<Option<Site>>; 1 << BITS] = [const { AtomicCell::new(None) }; 1 << BITS];

/// The number of no site.
pub(super) const NOWHERE: u32 = 0;

/// Numbers a site, unless it is in this crate or the table has no room near its hash.
#[inline]
pub(super) fn number(site: Site) -> u32 {
    let first = hash(core::ptr::from_ref(site).addr(), BITS);
    match SITES[first].load() {
        Some(found) if core::ptr::eq(found, site) => first as u32 + 1,
        _ if if_users(site).is_none() => NOWHERE,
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

/// The site, unless it is in this crate.
#[inline]
pub(super) fn if_users(site: Site) -> Option<Site> {
    let sources = &file!()[..file!().len() - "diagnostics/site.rs".len()];
    // In a workspace, Rust 1.85 gives the full path of code that is inlined into another crate.
    let in_full = concat!(env!("CARGO_MANIFEST_DIR"), "/src/");
    (!site.file().starts_with(sources) && !site.file().starts_with(in_full)).then_some(site)
}

/// Hashes an address to so many bits.
pub(super) fn hash(address: usize, bits: u32) -> usize {
    ((address as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (u64::BITS - bits)) as usize
}

/// What may end a wait that is polled at `site`, if that is in a known adapter of another crate.
pub(super) fn way_out_of_adapter(site: Site) -> Option<WayOut> {
    /// The package, the file, and the way out.
    const ADAPTERS: [(&str, &str, WayOut); 6] = [
        ("tokio", "src/time/timeout.rs", WayOut::Timeout),
        ("futures-lite", "src/future.rs", WayOut::Signal),
        ("futures-util", "src/future/select.rs", WayOut::Signal),
        // These wrappers, of which the last is `Pin`, hide the real poller, which may be a select.
        ("futures-util", "src/future/future/fuse.rs", WayOut::Signal),
        ("futures-util", "src/future/future/mod.rs", WayOut::Signal),
        ("library", "core/src/future/future.rs", WayOut::Signal),
    ];
    let file = site.file();
    let mut adapters = ADAPTERS.iter().filter(|it| file.contains(it.0));
    Some(adapters.find(|it| Path::new(file).ends_with(it.1))?.2)
}
