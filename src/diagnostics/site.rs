//! Places in the user's code, and numbers for them that fit in a waiter's padding.

use core::panic::Location;

use super::once::Once;

pub(super) type Site = &'static Location<'static>;

const BITS: u32 = 14;
const PROBES: usize = 32;

/// A hash table that only gains entries. A site's number is its index and one.
static SITES: [Once<Site>; 1 << BITS] = [const { Once::new() }; 1 << BITS];

/// The number of no site.
pub(super) const NOWHERE: u32 = 0;

/// Numbers a site, unless it is in this crate or the table is crowded.
#[inline]
pub(super) fn number(site: Site) -> u32 {
    if is_ours(site) {
        return NOWHERE;
    }
    let first = spread(core::ptr::from_ref(site).addr(), BITS);
    match SITES[first].get() {
        Some(found) if core::ptr::eq(found, site) => first as u32 + 1,
        _ => probe(site, first),
    }
}

#[cold]
fn probe(site: Site, first: usize) -> u32 {
    let is_site = |other: Site| core::ptr::eq(other, site);
    (first..first + PROBES)
        .map(|index| index % SITES.len())
        .find(|&index| SITES[index].get_or_set(|| site).is_some_and(is_site))
        .map_or(NOWHERE, |index| index as u32 + 1)
}

#[inline]
pub(super) fn numbered(number: u32) -> Option<Site> {
    SITES[number.checked_sub(1)? as usize].get()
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

/// Whether a wait that was made at `made` is being polled by another crate's timeout or select.
///
/// Those are known by the name of their file. A macro polls from the line on which it begins, just
/// above its arms, where an `.await` always comes after the call that it awaits.
pub(super) fn is_raced(made: Site, polled: Site) -> bool {
    const LINES_OF_A_SELECT: u32 = 32;
    if made.file() == polled.file() {
        return (1..=LINES_OF_A_SELECT).contains(&made.line().saturating_sub(polled.line()));
    }
    matches!(file_name(polled), "timeout.rs" | "select.rs" | "fuse.rs")
}

/// Whether what the wait yields goes to code of the same task. If not, the wait may be all there
/// is to its task, whose output then leaves it.
pub(super) fn is_awaited(made: Site, polled: Site) -> bool {
    made.file() == polled.file() || is_raced(made, polled) || file_name(polled) == "maybe_done.rs"
}

/// Whether two waits were polled by two `.await`s of one file. An executor polls from one line.
pub(super) fn are_awaited_in_turn(first: Site, second: Site) -> bool {
    first.file() == second.file() && first.line() != second.line()
}

fn file_name(site: Site) -> &'static str {
    site.file().rsplit(['/', '\\']).next().unwrap_or_default()
}
