//! Where the records are kept: in shards, which threads get in rotation.
//!
//! A shard's lock may be taken under a queue's, to update a record. Nothing is locked, allocated or
//! freed under it.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::sync::atomic::Ordering::{AcqRel, Acquire, Relaxed, Release};
use core::sync::atomic::{AtomicBool, AtomicUsize};

use crossbeam_utils::CachePadded;

use super::page::{PAGE, Page, Serial, Slot};
use super::record::Record;
use super::shard::{Lack, Overflow, QUICK, SHARDS, Shard};
use crate::sys::shard::thread_number;
use crate::sys::{ShortMutex, fork};

/// The largest overflow, a power of two, whose pages a key can name.
const MOST_PAGES: usize = (1 << 30) / SHARDS / PAGE;
/// The page by which a key names a quick slot.
const QUICK_PAGE: usize = MOST_PAGES + 1;

/// All zeros, so it takes no room in the program's file, and no memory until it is used.
static TABLE: [CachePadded<ShardLock>; SHARDS] =
    [const { CachePadded::new(ShardLock::new()) }; SHARDS];

#[repr(C)]
struct ShardLock {
    /// Which process last used it, and whether it is lost there.
    checked: AtomicUsize,
    /// Which quick slots are in use. One is taken only under the lock.
    is_taken: [AtomicBool; QUICK],
    shard: ShortMutex<Shard>,
}

const LOST: usize = 1;

#[inline]
fn usable_after(forks: usize) -> usize {
    2 * (forks + 1)
}

impl ShardLock {
    const fn new() -> Self {
        Self {
            checked: AtomicUsize::new(0),
            is_taken: [const { AtomicBool::new(false) }; QUICK],
            shard: ShortMutex::new(Shard::EMPTY),
        }
    }

    /// A shard that was locked at a fork stays locked in the child, which does without it.
    #[inline(always)]
    fn is_usable(&self) -> bool {
        self.checked.load(Acquire) == usable_after(fork::count()) || self.check()
    }

    /// No thread of this process locks the shard until one of them has stored what it found.
    #[cold]
    fn check(&self) -> bool {
        fork::start_counting();
        let usable = usable_after(fork::count());
        let found = usable | if self.shard.is_locked() { LOST } else { 0 };
        let first = |checked| (checked & !LOST != usable).then_some(found);
        let _ = self.checked.fetch_update(AcqRel, Acquire, first);
        self.checked.load(Acquire) == usable
    }

    #[inline(always)]
    fn lock<R>(&self, section: impl FnOnce(&mut Shard) -> R) -> Option<R> {
        // The unit tests count how often the algorithms lock their queues.
        #[cfg(test)]
        let _uncounted = {
            let count = crate::sys::SECTIONS.get();
            crate::sys::Defer(move || crate::sys::SECTIONS.set(count))
        };
        match self.is_usable() {
            true => Some(self.shard.lock(section)),
            false => None,
        }
    }
}

/// Says where a record is, in 31 bits.
#[derive(Clone, Copy)]
pub(super) struct Key(pub(super) u32);

impl Key {
    #[inline]
    fn new(shard: usize, page: usize, slot: usize) -> Self {
        Self(((page * PAGE + slot) * SHARDS + shard) as u32)
    }

    /// The shard, the page and the slot.
    #[inline]
    fn parts(self) -> (usize, usize, usize) {
        let index = self.0 as usize / SHARDS;
        (self.0 as usize % SHARDS, index / PAGE, index % PAGE)
    }
}

/// Like [`insert`], for a guard. Its record is made in place, which is much cheaper than a copy.
#[inline(always)]
pub(super) fn insert_quickly(make: impl Fn() -> Record) -> Option<Key> {
    let index = thread_number() % SHARDS;
    let lock = &TABLE[index];
    let place = lock.lock(|shard| {
        let serial = shard.next_serial(index);
        let Some(slot) = lock.is_taken.iter().position(|is| !is.load(Acquire)) else {
            return shard.insert_guard(serial, &make);
        };
        lock.is_taken[slot].store(true, Relaxed);
        shard.quick[slot] = Slot::Used(serial, make());
        Some((QUICK_PAGE, slot))
    });
    match place.flatten() {
        Some((page, slot)) => Some(Key::new(index, page, slot)),
        None => insert(&make()),
    }
}

/// Goes on to the next shard if this thread's cannot take the record. Call it under no lock.
#[inline(never)]
pub(super) fn insert(record: &Record) -> Option<Key> {
    let first = thread_number() % SHARDS;
    (first..first + SHARDS).find_map(|index| {
        let (index, lock) = (index % SHARDS, &TABLE[index % SHARDS]);
        loop {
            match lock.lock(|shard| shard.insert(index, record))? {
                Ok((page, slot)) => return Some(Key::new(index, page, slot)),
                Err(Lack::Page) => {
                    let page = Box::new(Page::EMPTY);
                    drop(lock.lock(|shard| shard.add_page(page)));
                }
                Err(Lack::Overflow(pages)) if pages <= MOST_PAGES => {
                    let larger = Overflow::for_pages(pages);
                    drop(lock.lock(|shard| shard.grow(larger)));
                }
                Err(Lack::Overflow(_) | Lack::Reserve) => return None,
            }
        }
    })
}

#[inline]
pub(super) fn update<R>(key: Key, change: impl FnOnce(&mut Record) -> R) -> Option<R> {
    let (shard, page, slot) = key.parts();
    TABLE[shard].lock(|shard| match page {
        QUICK_PAGE => shard.quick[slot].get_mut().map(change),
        _ => shard.page(page)?.get_mut(slot).map(change),
    })?
}

/// Call it under no lock.
#[inline]
pub(super) fn remove(key: Key) {
    match key.parts() {
        (shard, QUICK_PAGE, slot) => TABLE[shard].is_taken[slot].store(false, Release),
        (shard, page, slot) => remove_from_page(shard, page, slot),
    }
}

#[inline(never)]
fn remove_from_page(shard: usize, page: usize, slot: usize) {
    let _unneeded = TABLE[shard].lock(|shard| shard.remove(page, slot));
}

/// Copies every record. It locks for a page at a time, so they are not all of one moment.
pub(super) fn copy() -> Vec<(Serial, Record)> {
    let mut records = Vec::new();
    for lock in &TABLE {
        records.reserve(QUICK);
        let pages = lock.lock(|shard| {
            let slots = shard.quick.iter().zip(&lock.is_taken);
            let taken = slots.filter(|(_, is_taken)| is_taken.load(Acquire));
            taken.for_each(|(slot, _)| records.extend(slot.copy()));
            shard.pages()
        });
        for page in 0..pages.unwrap_or(0) {
            records.reserve(PAGE);
            lock.lock(|shard| {
                let used = shard.page(page).into_iter().flat_map(|page| page.records());
                used.for_each(|record| records.push(record));
            });
        }
    }
    records
}
