//! Where the records are kept: in shards, which threads get in rotation.
//!
//! A shard's first page is static, so that waiting allocates nothing until a thread has hundreds of
//! waits and guards at once. Further pages are freed as they empty. A shard's lock may be taken under
//! a queue's, and nothing is locked under it.

use alloc::boxed::Box;
use alloc::collections::BTreeSet;
use alloc::vec::Vec;

use crossbeam_utils::CachePadded;

use super::record::Record;
use crate::sys::ShortMutex;
use crate::sys::shard::thread_number;

const SHARDS: usize = 64;
const PAGE: usize = 256;
/// As many as a key can name.
const PAGES: usize = (1 << 31) / SHARDS / PAGE;

/// All zeros, so it takes no room in the program's file, and no memory until it is used.
static TABLE: [CachePadded<ShardLock>; SHARDS] =
    [const { CachePadded::new(ShardLock(ShortMutex::new(Shard::EMPTY))) }; SHARDS];

struct ShardLock(ShortMutex<Shard>);

impl ShardLock {
    #[inline(always)]
    fn lock<R>(&self, section: impl FnOnce(&mut Shard) -> R) -> R {
        // The unit tests count how often the algorithms lock their queues.
        #[cfg(test)]
        let _uncounted = {
            let count = crate::sys::SECTIONS.get();
            crate::sys::Defer(move || crate::sys::SECTIONS.set(count))
        };
        self.0.lock(section)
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

/// No two records ever have the same.
pub(super) type Serial = u64;

#[repr(u8)]
enum Slot {
    /// The next free slot is this far beyond the following one, so zeros list a whole page.
    Free(u8),
    Used(Serial, Record),
}

struct Page {
    used: usize,
    first_free: u8,
    slots: [Slot; PAGE],
}

impl Page {
    const EMPTY: Self = Self {
        used: 0,
        first_free: 0,
        slots: [const { Slot::Free(0) }; PAGE],
    };

    #[inline(always)]
    fn insert(&mut self, serial: Serial, record: Record) -> usize {
        let index = usize::from(self.first_free);
        let Slot::Free(gap) = self.slots[index] else {
            unreachable!("a page with room lists only free slots");
        };
        self.slots[index] = Slot::Used(serial, record);
        self.first_free = self.first_free.wrapping_add(1).wrapping_add(gap);
        self.used += 1;
        index
    }

    #[inline]
    fn remove(&mut self, index: usize) {
        let gap = self.first_free.wrapping_sub(index as u8).wrapping_sub(1);
        self.slots[index] = Slot::Free(gap);
        self.first_free = index as u8;
        self.used -= 1;
    }
}

/// The pages after the first.
#[derive(Default)]
struct Overflow {
    pages: Vec<Option<Box<Page>>>,
    /// Those that are missing or not full. The lowest is filled first, so that the others empty.
    with_room: BTreeSet<usize>,
    /// Keeps a count that swings round a page's end from allocating each time.
    spare: Option<Box<Page>>,
    used: usize,
}

impl Overflow {
    #[cold]
    #[inline(never)]
    fn insert(&mut self, serial: Serial, record: Record) -> Option<(usize, usize)> {
        if self.with_room.is_empty() && self.pages.len() + 1 < PAGES {
            self.with_room.insert(self.pages.len());
            self.pages.push(None);
        }
        let index = *self.with_room.first()?;
        let new = || self.spare.take().unwrap_or_else(|| Box::new(Page::EMPTY));
        let page = self.pages[index].get_or_insert_with(new);
        let slot = page.insert(serial, record);
        if page.used == PAGE {
            self.with_room.remove(&index);
        }
        self.used += 1;
        Some((index + 1, slot))
    }

    #[cold]
    fn removed_from(&mut self, index: usize) {
        self.used -= 1;
        if self.pages[index]
            .as_ref()
            .is_some_and(|page| page.used == PAGE - 1)
        {
            self.with_room.insert(index);
        }
        if let Some(empty) = self.pages[index].take_if(|page| page.used == 0) {
            self.spare = Some(empty);
        }
    }
}

struct Shard {
    inserted: u64,
    overflow: Option<Box<Overflow>>,
    first: Page,
}

impl Shard {
    const EMPTY: Self = Self {
        inserted: 0,
        overflow: None,
        first: Page::EMPTY,
    };

    #[inline]
    fn page(&mut self, page: usize) -> Option<&mut Page> {
        match page.checked_sub(1) {
            None => Some(&mut self.first),
            Some(index) => self.overflow.as_mut()?.pages.get_mut(index)?.as_deref_mut(),
        }
    }

    fn pages(&self) -> usize {
        1 + self.overflow.as_ref().map_or(0, |more| more.pages.len())
    }
}

/// `None` if this thread's shard has some 33 million records already.
#[inline(always)]
pub(super) fn insert(record: Record) -> Option<Key> {
    let index = thread_number() % SHARDS;
    TABLE[index].lock(|shard| {
        shard.inserted += 1;
        let serial = shard.inserted * SHARDS as u64 + index as u64;
        let (page, slot) = match shard.first.used < PAGE {
            true => (0, shard.first.insert(serial, record)),
            false => (shard.overflow.get_or_insert_default()).insert(serial, record)?,
        };
        Some(Key::new(index, page, slot))
    })
}

#[inline]
pub(super) fn update<R>(key: Key, change: impl FnOnce(&mut Record) -> R) -> Option<R> {
    let (shard, page, slot) = key.parts();
    TABLE[shard].lock(|shard| match &mut shard.page(page)?.slots[slot] {
        Slot::Used(_, record) => Some(change(record)),
        Slot::Free(_) => None,
    })
}

#[inline]
pub(super) fn remove(key: Key) {
    let (shard, page, slot) = key.parts();
    let _unneeded = TABLE[shard].lock(|shard| {
        shard.page(page)?.remove(slot);
        if let Some(index) = page.checked_sub(1) {
            shard.overflow.as_mut()?.removed_from(index);
        }
        (shard.overflow).take_if(|more| more.used == 0 && shard.first.used < PAGE / 2)
    });
}

/// Copies every record. It locks for a page at a time, so they are not all of one moment.
pub(super) fn copy() -> Vec<(Serial, Record)> {
    let mut records = Vec::new();
    for shard in &TABLE {
        for page in 0..shard.lock(|shard| shard.pages()) {
            records.reserve(PAGE);
            shard.lock(|shard| {
                let page = shard.page(page).filter(|page| page.used > 0);
                for slot in page.iter().flat_map(|page| &page.slots) {
                    if let Slot::Used(serial, record) = slot {
                        records.push((*serial, *record));
                    }
                }
            });
        }
    }
    records
}
