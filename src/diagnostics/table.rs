//! Where the records are kept: in shards, which threads get in rotation.
//!
//! A shard has a fixed array of slots, so that waiting allocates nothing, and spills further records
//! to the heap. Nothing is allocated or freed under its lock.
//!
//! A queue's lock is held while a wait's shard is locked, and an end's shard is locked while a report
//! takes a channel's queue lock. Ends therefore have shards of their own, or the two could deadlock.

use alloc::{boxed::Box, vec::Vec};
use core::ops::Range;
use core::sync::atomic::Ordering::{AcqRel, Acquire, Relaxed, Release};
use core::sync::atomic::{AtomicBool, AtomicUsize};

use crossbeam_utils::CachePadded;

use super::record::{Record, Serial};
use crate::sys::shard::thread_number;
use crate::sys::{ShortMutex, fork};

/// The shards for waits and guards. As many again follow, for channel ends and names.
const GROUP: usize = 64;
const SHARDS: usize = 2 * GROUP;
const FIXED: usize = 192;
/// A global allocator may use this crate's locks, and must not be called again while it holds one.
/// So these last slots are left to the records that may be an allocator's, which never spill.
const RESERVE: Range<usize> = 160..FIXED;
/// An allocator holds no more guards than this from one line, on one thread.
const MOST_ALLOCATOR_GUARDS: usize = 4;

/// Where a kind of record goes: its first shard and its first slot. Only the guards of locks take
/// the lowest slots, so that a free lock stays quick beside many long-lived records.
pub(super) const LOCKS: (usize, usize) = (0, 0);
pub(super) const PERMITS: (usize, usize) = (0, 16);
pub(super) const WAITS: (usize, usize) = (0, 32);
pub(super) const ENDS_AND_NAMES: (usize, usize) = (GROUP, 0);

/// All zeros, so it takes no room in the program's file, and no memory until it is used.
static TABLE: [CachePadded<Shard>; SHARDS] = [const { CachePadded::new(Shard::new()) }; SHARDS];

/// Says where a record is: `IS_KEY | slot * SHARDS + shard`. A word without that bit names no record.
pub(super) type Key = u32;
pub(super) const IS_KEY: Key = 1 << 31;

#[repr(usize)]
enum Slot<T> {
    /// In the spill, it has the index of the next free slot.
    Free(usize),
    Used(T),
}

#[repr(C)]
struct Shard {
    /// Twice the number of the process that last used the shard, and one more if it is lost there.
    checked: AtomicUsize,
    /// Which fixed slots are in use. A slot is taken under the lock, and given up without it.
    is_taken: [AtomicBool; FIXED],
    records: ShortMutex<Records>,
}

struct Records {
    inserted: u64,
    fixed: [Slot<Record>; FIXED],
    /// Freed with its last record, so that the memory of a burst comes back.
    spill: Option<Box<[Slot<Box<Record>>]>>,
    first_free: usize,
    spilled: usize,
}

impl Records {
    #[inline]
    fn get(&mut self, slot: usize) -> Option<&mut Record> {
        let spilled = (slot.checked_sub(FIXED)).and_then(|at| self.spill.as_mut()?.get_mut(at));
        match (self.fixed.get_mut(slot), spilled) {
            (Some(Slot::Used(record)), _) => Some(record),
            (_, Some(Slot::Used(record))) => Some(record),
            _ => None,
        }
    }

    /// Gives the record that has just been stored in `slot` its serial.
    #[inline(always)]
    fn number(&mut self, shard: usize, slot: usize) -> Option<Serial> {
        self.inserted += 1;
        let key = IS_KEY | (slot * SHARDS + shard) as Key;
        let serial = self.inserted << Key::BITS | Serial::from(key);
        self.get(slot)?.serial = serial;
        Some(serial)
    }

    fn spill_len(&self) -> usize {
        self.spill.as_ref().map_or(0, |spill| spill.len())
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

    /// No thread of this process locks the shard until one of them has stored what it found. So
    /// if the first to store found the shard locked, the holder was a thread of the parent.
    #[cold]
    fn is_lost(&self, usable: usize) -> bool {
        fork::start_counting();
        let found = usable | usize::from(self.records.is_locked());
        let if_first = |checked| (checked & !1 != usable).then_some(found);
        let _ = self.checked.fetch_update(AcqRel, Acquire, if_first);
        self.checked.load(Acquire) != usable
    }

    #[inline]
    fn is_free(&self, slot: usize) -> bool {
        self.is_taken.get(slot).is_some_and(|is| !is.load(Acquire))
    }
}

/// Stores a record, and returns its serial, or 0 if there is no room. Call it under no lock.
/// Making the record in place is much cheaper than a copy, so `make` may run under the shard's lock.
#[inline(always)]
pub(super) fn insert(place: (usize, usize), make: impl Fn() -> Record) -> Serial {
    let shard = place.0 + thread_number() % GROUP;
    match insert_fixed(shard, place.1..RESERVE.start, &make) {
        Some(serial) => serial,
        None => insert_slow(shard, make()).unwrap_or(0),
    }
}

#[inline(always)]
fn insert_fixed(shard: usize, slots: Range<usize>, make: impl Fn() -> Record) -> Option<Serial> {
    TABLE[shard].lock(|records| {
        let slot = slots.into_iter().find(|&slot| TABLE[shard].is_free(slot))?;
        TABLE[shard].is_taken[slot].store(true, Relaxed);
        let place = &mut records.fixed[slot];
        *place = Slot::Used(make());
        records.number(shard, slot)
    })
}

/// Goes on to the other shards of the group if this thread's own is lost, or has no reserve left.
#[inline(never)]
fn insert_slow(own: usize, record: Record) -> Option<Serial> {
    let is_alike = |other: &mut Record| (other.party, other.site) == (record.party, record.site);
    (0..GROUP).map(|n| own ^ n).find_map(|shard| {
        let count_alike = |records: &mut Records| {
            let taken = RESERVE.filter(|&slot| !TABLE[shard].is_free(slot));
            let alike = taken.filter(|&slot| records.get(slot).is_some_and(is_alike));
            Some(alike.count())
        };
        if record.may_be_an_allocators() && TABLE[shard].lock(count_alike)? < MOST_ALLOCATOR_GUARDS
        {
            return insert_fixed(shard, RESERVE, || record);
        }
        spill(shard, Box::new(record))
    })
}

fn spill(shard: usize, record: Box<Record>) -> Option<Serial> {
    // The critical section swaps these with its own, so that what is left over is freed outside it.
    let (mut record, mut larger) = (Some(record), None::<Box<[_]>>);
    loop {
        let inserted = TABLE[shard].lock(|records| {
            let (len, slot) = (records.spill_len(), records.first_free);
            if let Some(new) = larger.as_mut().filter(|new| new.len() > len) {
                new[..len].swap_with_slice(records.spill.as_deref_mut().unwrap_or_default());
                core::mem::swap(&mut records.spill, &mut larger);
            }
            let spill = records.spill.as_deref_mut().unwrap_or_default();
            let Some(&Slot::Free(next)) = spill.get(slot) else {
                return Some(Err((2 * spill.len()).max(FIXED)));
            };
            spill[slot] = Slot::Used(record.take()?);
            (records.first_free, records.spilled) = (next, records.spilled + 1);
            records.number(shard, FIXED + slot).map(Ok)
        });
        match inserted? {
            Ok(serial) => return Some(serial),
            Err(len) if FIXED + len > IS_KEY as usize / SHARDS => return None,
            Err(len) => larger = Some((1..=len).map(Slot::Free).collect()),
        }
    }
}

fn locate(key: Key) -> Option<(&'static Shard, usize)> {
    let index = key.checked_sub(IS_KEY)? as usize;
    Some((&TABLE[index % SHARDS], index / SHARDS))
}

/// Changes a record under its shard's lock. Keys are reused, so a caller that does not own the
/// record has to check its serial.
#[inline]
pub(super) fn update<R>(key: Key, change: impl FnOnce(&mut Record) -> R) -> Option<R> {
    let (shard, slot) = locate(key)?;
    shard.lock(|records| records.get(slot).map(change))
}

/// Call it under no lock.
#[inline]
pub(super) fn remove(key: Key) {
    match locate(key) {
        Some((shard, slot @ ..FIXED)) => shard.is_taken[slot].store(false, Release),
        Some((shard, slot)) => remove_spilled(shard, slot - FIXED),
        None => {}
    }
}

#[inline(never)]
fn remove_spilled(shard: &Shard, slot: usize) {
    let _freed_after_the_unlock = shard.lock(|records| {
        let free = Slot::Free(records.first_free);
        let record = core::mem::replace(&mut records.spill.as_mut()?[slot], free);
        records.spilled -= 1;
        records.first_free = if records.spilled == 0 { 0 } else { slot };
        Some((record, records.spill.take_if(|_| records.spilled == 0)))
    });
}

/// Copies every record. It locks for a few at a time, so they are not all of one moment.
pub(super) fn copy() -> Vec<Record> {
    let mut copies = Vec::new();
    for shard in &TABLE {
        let slots = shard.lock(|all| (all.inserted > 0).then(|| FIXED + all.spill_len()));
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
