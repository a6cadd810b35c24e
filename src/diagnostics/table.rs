//! Where the records are kept: in shards, which threads get in rotation.
//!
//! A shard has a fixed array of slots, and spills further records to the heap. Nothing is allocated
//! or freed under its lock, which may be taken under a queue's lock to update a wait. The records
//! of channel ends and names have shards of their own, which are never locked under a queue's lock.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;
use core::sync::atomic::Ordering::{AcqRel, Acquire, Relaxed, Release};
use core::sync::atomic::{AtomicBool, AtomicUsize};

use crossbeam_utils::CachePadded;

use super::record::Record;
use crate::sys::shard::thread_number;
use crate::sys::{ShortMutex, fork};

/// The shards for waits and guards. As many again follow, for channel ends and names.
const GROUP: usize = 64;
const SHARDS: usize = 2 * GROUP;
const FIXED: usize = 192;
/// A global allocator may use this crate's locks, and must not be called again while it holds one.
/// So these last slots are left to the records that may be an allocator's, which never spill.
const RESERVE: Range<usize> = 160..FIXED;
/// Where a kind of record goes: its first shard and its first slot. Only the guards of locks take
/// the lowest slots, so that a free lock stays quick beside many long-lived records.
pub(super) const LOCKS: (usize, usize) = (0, 0);
pub(super) const PERMITS: (usize, usize) = (0, 16);
pub(super) const WAITS: (usize, usize) = (0, 32);
pub(super) const ENDS_AND_NAMES: (usize, usize) = (GROUP, 0);
/// An allocator holds no more guards than this from one line, on one thread.
const CROWD: usize = 4;

/// All zeros, so it takes no room in the program's file, and no memory until it is used.
static TABLE: [CachePadded<Shard>; SHARDS] = [const { CachePadded::new(Shard::new()) }; SHARDS];

/// Says where a record is, in 31 bits: `slot * SHARDS + shard`.
pub(super) type Key = u32;
/// Tells a record from every other: a count of insertions, above its [`Key`].
pub(super) type Serial = u64;

#[repr(usize)]
enum Slot<T> {
    /// In the spill, it names the next free slot.
    Free(usize),
    Used(T),
}

#[repr(C)]
struct Shard {
    /// Which process last used the shard, and whether it is `LOST` there.
    checked: AtomicUsize,
    /// Which fixed slots are in use. A slot is taken under the lock, and given up without it.
    is_taken: [AtomicBool; FIXED],
    records: ShortMutex<Records>,
}

const LOST: usize = 1;

struct Records {
    inserted: u64,
    fixed: [Slot<Record>; FIXED],
    spill: Option<Box<[Slot<Box<Record>>]>>,
    first_free: usize,
    spilled: usize,
}

impl Records {
    #[inline]
    fn next_serial(&mut self, shard: usize, slot: usize) -> Serial {
        self.inserted += 1;
        self.inserted << Key::BITS | (slot * SHARDS + shard) as u64
    }

    #[inline]
    fn get(&mut self, slot: usize) -> Option<&mut Record> {
        let spilled = (slot.checked_sub(FIXED)).and_then(|at| self.spill.as_mut()?.get_mut(at));
        match (self.fixed.get_mut(slot), spilled) {
            (Some(Slot::Used(entry)), _) => Some(entry),
            (_, Some(Slot::Used(entry))) => Some(entry),
            _ => None,
        }
    }

    fn slots(&self) -> usize {
        FIXED + self.spill.as_ref().map_or(0, |spill| spill.len())
    }
}

impl Shard {
    const fn new() -> Self {
        Self {
            checked: AtomicUsize::new(0),
            is_taken: [const { AtomicBool::new(false) }; FIXED],
            records: ShortMutex::new(Records {
                inserted: 0,
                fixed: [const { Slot::Free(0) }; FIXED],
                spill: None,
                first_free: 0,
                spilled: 0,
            }),
        }
    }

    /// Gives `None` in a forked child if the shard was locked at the fork, as it then stays locked.
    #[inline(always)]
    fn lock<R>(&self, section: impl FnOnce(&mut Records) -> Option<R>) -> Option<R> {
        // The unit tests count how often the algorithms lock their queues.
        #[cfg(test)]
        let _uncounted = {
            let count = crate::sys::SECTIONS.get();
            crate::sys::Defer(move || crate::sys::SECTIONS.set(count))
        };
        let usable = 2 * (fork::count() + 1);
        if self.checked.load(Acquire) != usable && self.is_lost(usable) {
            return None;
        }
        self.records.lock(section)
    }

    /// No thread of this process locks the shard until one of them has stored what it found.
    #[cold]
    fn is_lost(&self, usable: usize) -> bool {
        fork::start_counting();
        let found = usable | if self.records.is_locked() { LOST } else { 0 };
        let first = |checked| (checked & !LOST != usable).then_some(found);
        let _ = self.checked.fetch_update(AcqRel, Acquire, first);
        self.checked.load(Acquire) != usable
    }

    #[inline]
    fn is_free(&self, slot: usize) -> bool {
        self.is_taken.get(slot).is_some_and(|is| !is.load(Acquire))
    }
}

/// Stores the record that `make` gives for its serial. Making it in place is much cheaper than a
/// copy, so `make` may run under the shard's lock. Call this under no lock.
#[inline(always)]
pub(super) fn insert(place: (usize, usize), make: impl Fn(Serial) -> Record) -> Option<Serial> {
    let shard = place.0 + thread_number() % GROUP;
    match insert_fixed(shard, place.1..RESERVE.start, &make) {
        None => insert_busy(shard, make(0)),
        serial => serial,
    }
}

#[inline(always)]
fn insert_fixed(shard: usize, at: Range<usize>, make: impl Fn(Serial) -> Record) -> Option<Serial> {
    TABLE[shard].lock(|records| {
        let slot = at.into_iter().find(|&slot| TABLE[shard].is_free(slot))?;
        TABLE[shard].is_taken[slot].store(true, Relaxed);
        let (serial, slot) = (records.next_serial(shard, slot), &mut records.fixed[slot]);
        *slot = Slot::Used(make(serial));
        Some(serial)
    })
}

/// Goes on to the other shards of the group if this thread's own is lost, or has no reserve left.
#[inline(never)]
fn insert_busy(own: usize, record: Record) -> Option<Serial> {
    let is_alike = |other: &mut Record| (other.party, other.site) == (record.party, record.site);
    (0..GROUP).map(|n| own ^ n).find_map(|shard| {
        let taken = RESERVE.filter(|&slot| !TABLE[shard].is_free(slot));
        let alike = |all: &mut Records| {
            Some(
                taken
                    .filter(|&at| all.get(at).is_some_and(is_alike))
                    .count(),
            )
        };
        if record.may_be_an_allocators() && TABLE[shard].lock(alike)? < CROWD {
            return insert_fixed(shard, RESERVE, |serial| record.numbered(serial));
        }
        spill(shard, Box::new(record))
    })
}

fn spill(shard: usize, entry: Box<Record>) -> Option<Serial> {
    // The section swaps these with its own, so that whatever is left over is freed outside it.
    let (mut entry, mut larger) = (Some(entry), None::<Box<[_]>>);
    loop {
        let inserted = TABLE[shard].lock(|records| {
            let (len, slot) = (records.slots() - FIXED, records.first_free);
            if let Some(new) = larger.as_mut().filter(|new| new.len() > len) {
                new[..len].swap_with_slice(records.spill.as_deref_mut().unwrap_or_default());
                core::mem::swap(&mut records.spill, &mut larger);
            }
            let serial = records.next_serial(shard, FIXED + slot);
            let spill = records.spill.as_deref_mut().unwrap_or_default();
            let Some(&Slot::Free(next)) = spill.get(slot) else {
                return Some(Err((2 * spill.len()).max(FIXED)));
            };
            entry.as_mut()?.common.serial = serial;
            spill[slot] = Slot::Used(entry.take()?);
            (records.first_free, records.spilled) = (next, records.spilled + 1);
            Some(Ok(serial))
        });
        match inserted? {
            Ok(serial) => return Some(serial),
            Err(len) if FIXED + len > (1 << 31) / SHARDS => return None,
            Err(len) => larger = Some((1..=len).map(Slot::Free).collect()),
        }
    }
}

/// Changes a record under its shard's lock. Only the record's owner knows that `key` is still its.
#[inline]
pub(super) fn update<R>(key: Key, change: impl FnOnce(&mut Record) -> Option<R>) -> Option<R> {
    let (shard, slot) = (key as usize % SHARDS, key as usize / SHARDS);
    TABLE[shard].lock(|records| change(records.get(slot)?))
}

/// Like [`update`], for a record that may have been replaced by another.
pub(super) fn visit<R>(serial: Serial, visit: impl FnOnce(&mut Record) -> Option<R>) -> Option<R> {
    update(serial as Key, |it| {
        (it.serial == serial).then(|| visit(it))?
    })
}

/// Call it under no lock.
#[inline]
pub(super) fn remove(key: Key) {
    let (shard, slot) = (&TABLE[key as usize % SHARDS], key as usize / SHARDS);
    match shard.is_taken.get(slot) {
        Some(is_taken) => is_taken.store(false, Release),
        None => remove_spilled(shard, slot - FIXED),
    }
}

#[inline(never)]
fn remove_spilled(shard: &Shard, slot: usize) {
    let _freed_after_the_unlock = shard.lock(|records| {
        let free = Slot::Free(records.first_free);
        let entry = core::mem::replace(&mut records.spill.as_mut()?[slot], free);
        records.spilled -= 1;
        records.first_free = if records.spilled == 0 { 0 } else { slot };
        Some((entry, records.spill.take_if(|_| records.spilled == 0)))
    });
}

/// Copies every record. It locks for a few at a time, so they are not all of one moment.
pub(super) fn copy() -> Vec<Record> {
    let mut copies = Vec::new();
    for shard in &TABLE {
        let slots = shard.lock(|records| (records.inserted > 0).then(|| records.slots()));
        for first in (0..slots.unwrap_or(0)).step_by(FIXED) {
            copies.reserve(FIXED);
            shard.lock(|records| {
                let taken = (first..first + FIXED).filter(|&slot| !shard.is_free(slot));
                copies.extend(taken.filter_map(|slot| records.get(slot).copied()));
                Some(())
            });
        }
    }
    copies
}
