//! The records of some threads: a static page, and further ones that are freed as they empty.
//!
//! Nothing here allocates or frees, as it runs under a lock. It asks for what it lacks, and hands
//! back what it no longer needs.
//!
//! A global allocator may use this crate's locks, and must not be called while it holds one. So a
//! record that may be an allocator's stays on the static page, where others leave room for it.

use alloc::boxed::Box;
use alloc::vec;

use super::page::{PAGE, Page, Serial, Slot};
use super::record::{Detail, Record};

pub(super) const SHARDS: usize = 64;
/// The slots that a guard gives up without the lock.
pub(super) const QUICK: usize = 8;
/// The static slots that are left to blocking calls and borrowed guards from `try_*` methods.
const RESERVED: usize = 64;
/// So many more are left to guards, so that a free lock is quick beside many idle waits.
const RESERVED_FOR_GUARDS: usize = 64;
/// The reserved slots that are left to records that are not one of a crowd.
const RESERVED_FOR_FEW: usize = 16;
/// An allocator holds fewer guards than this from one line, on one thread.
const CROWD: usize = 4;

/// Why a record was not inserted.
pub(super) enum Lack {
    Page,
    /// An [`Overflow`] for so many pages.
    Overflow(usize),
    /// Room on the static page.
    Reserve,
}

/// The pages after the first.
pub(super) struct Overflow {
    pages: Box<[Option<Box<Page>>]>,
    /// A bit for each page that is full. The lowest is filled first, so that the others empty.
    full: Box<[u64]>,
    /// Keeps a count that swings round a page's end from allocating each time.
    spare: Option<Box<Page>>,
    used: usize,
}

impl Overflow {
    pub(super) const FEWEST_PAGES: usize = u64::BITS as usize;

    pub(super) fn for_pages(count: usize) -> Box<Self> {
        Box::new(Self {
            pages: (0..count).map(|_| None).collect(),
            full: vec![0; count / Self::FEWEST_PAGES].into(),
            spare: None,
            used: 0,
        })
    }

    #[inline]
    fn insert(&mut self, serial: Serial, record: &Record) -> Result<(usize, usize), Lack> {
        let word = self.full.iter().position(|&word| word != u64::MAX);
        let word = word.ok_or(Lack::Overflow(2 * self.pages.len()))?;
        let bit = self.full[word].trailing_ones() as usize;
        let index = word * Self::FEWEST_PAGES + bit;
        let page = match &mut self.pages[index] {
            Some(page) => page,
            missing => missing.insert(self.spare.take().ok_or(Lack::Page)?),
        };
        let slot = page.insert(serial, || *record);
        self.full[word] |= u64::from(page.used == PAGE) << bit;
        self.used += 1;
        Ok((index + 1, slot))
    }

    #[inline]
    fn removed_from(&mut self, index: usize) -> Option<Box<Page>> {
        self.used -= 1;
        self.full[index / Self::FEWEST_PAGES] &= !(1 << (index % Self::FEWEST_PAGES));
        let empty = self.pages[index].take_if(|page| page.used == 0)?;
        self.spare.replace(empty)
    }
}

pub(super) struct Shard {
    inserted: u64,
    overflow: Option<Box<Overflow>>,
    pub(super) quick: [Slot; QUICK],
    first: Page,
}

impl Shard {
    pub(super) const EMPTY: Self = Self {
        inserted: 0,
        overflow: None,
        quick: [const { Slot::Free(0) }; QUICK],
        first: Page::EMPTY,
    };

    #[inline]
    pub(super) fn next_serial(&mut self, own_index: usize) -> Serial {
        self.inserted += 1;
        self.inserted * SHARDS as u64 + own_index as u64
    }

    /// Like [`Shard::insert`] for a guard, whose record it makes in place.
    #[inline(always)]
    pub(super) fn insert_guard(
        &mut self,
        serial: Serial,
        make: impl FnOnce() -> Record,
    ) -> Option<(usize, usize)> {
        if self.first.used < PAGE - RESERVED {
            return Some((0, self.first.insert(serial, make)));
        }
        self.insert_when_busy(serial, &make()).ok()
    }

    /// Returns the page and the slot.
    pub(super) fn insert(
        &mut self,
        own_index: usize,
        record: &Record,
    ) -> Result<(usize, usize), Lack> {
        let serial = self.next_serial(own_index);
        let is_guard = matches!(record.detail, Detail::Hold(_));
        let reserved = RESERVED + if is_guard { 0 } else { RESERVED_FOR_GUARDS };
        if self.first.used < PAGE - reserved {
            return Ok((0, self.first.insert(serial, || *record)));
        }
        self.insert_when_busy(serial, record)
    }

    #[inline(never)]
    fn insert_when_busy(
        &mut self,
        serial: Serial,
        record: &Record,
    ) -> Result<(usize, usize), Lack> {
        let stays = record.may_be_an_allocators()
            && (self.first.used < PAGE - RESERVED_FOR_FEW || !self.is_in_crowd(record));
        match &mut self.overflow {
            _ if stays && self.first.used == PAGE => Err(Lack::Reserve),
            _ if stays => Ok((0, self.first.insert(serial, || *record))),
            Some(overflow) => overflow.insert(serial, record),
            None => Err(Lack::Overflow(Overflow::FEWEST_PAGES)),
        }
    }

    #[cold]
    fn is_in_crowd(&self, record: &Record) -> bool {
        let origin = |record: &Record| (record.common.party, record.common.site);
        let is_alike = |(_, other): &(Serial, Record)| origin(other) == origin(record);
        self.first.records().filter(is_alike).nth(CROWD).is_some()
    }

    /// Returns the memory that is no longer needed.
    #[inline]
    pub(super) fn remove(&mut self, page: usize, slot: usize) -> impl Sized + use<> {
        if page == 0 && self.overflow.as_ref().is_none_or(|more| more.used > 0) {
            self.first.remove(slot);
            return None;
        }
        self.remove_when_busy(page, slot)
    }

    #[inline(never)]
    fn remove_when_busy(&mut self, page: usize, slot: usize) -> Option<Unneeded> {
        let from = self.page(page)?;
        let may_free = page > 0 || !from.get_mut(slot)?.may_be_an_allocators();
        from.remove(slot);
        let overflow = self.overflow.as_mut()?;
        let empty = (page.checked_sub(1)).and_then(|index| overflow.removed_from(index));
        let is_idle = may_free && overflow.used == 0 && self.first.used < PAGE / 4;
        let overflow = self.overflow.take_if(|_| is_idle);
        (empty.is_some() || is_idle).then_some((empty, overflow))
    }

    /// Returns a page that is not needed.
    pub(super) fn add_page(&mut self, page: Box<Page>) -> Option<Box<Page>> {
        match &mut self.overflow {
            Some(overflow) => overflow.spare.replace(page),
            None => Some(page),
        }
    }

    /// Returns an overflow that is not needed.
    pub(super) fn grow(&mut self, mut larger: Box<Overflow>) -> Option<Box<Overflow>> {
        if let Some(old) = &mut self.overflow {
            if old.pages.len() >= larger.pages.len() {
                return Some(larger);
            }
            larger.pages[..old.pages.len()].swap_with_slice(&mut old.pages);
            larger.full[..old.full.len()].copy_from_slice(&old.full);
            (larger.spare, larger.used) = (old.spare.take(), old.used);
        }
        self.overflow.replace(larger)
    }

    #[inline]
    pub(super) fn page(&mut self, page: usize) -> Option<&mut Page> {
        match page.checked_sub(1) {
            None => Some(&mut self.first),
            Some(index) => self.overflow.as_mut()?.pages.get_mut(index)?.as_deref_mut(),
        }
    }

    pub(super) fn pages(&self) -> usize {
        1 + self.overflow.as_ref().map_or(0, |more| more.pages.len())
    }
}

type Unneeded = (Option<Box<Page>>, Option<Box<Overflow>>);
