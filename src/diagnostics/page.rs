//! Room for a fixed number of records.

use super::record::Record;

pub(super) const PAGE: usize = 256;

/// No two records ever have the same.
pub(super) type Serial = u64;

#[repr(u8)]
pub(super) enum Slot {
    /// The next free slot is this far beyond the following one, so zeros list a whole page.
    Free(u8),
    Used(Serial, Record),
}

impl Slot {
    #[inline]
    pub(super) fn get_mut(&mut self) -> Option<&mut Record> {
        match self {
            Self::Used(_, record) => Some(record),
            Self::Free(_) => None,
        }
    }

    pub(super) fn copy(&self) -> Option<(Serial, Record)> {
        match self {
            Self::Used(serial, record) => Some((*serial, *record)),
            Self::Free(_) => None,
        }
    }
}

pub(super) struct Page {
    pub(super) used: usize,
    first_free: u8,
    slots: [Slot; PAGE],
}

impl Page {
    pub(super) const EMPTY: Self = Self {
        used: 0,
        first_free: 0,
        slots: [const { Slot::Free(0) }; PAGE],
    };

    #[inline(always)]
    pub(super) fn insert(&mut self, serial: Serial, make: impl FnOnce() -> Record) -> usize {
        let index = usize::from(self.first_free);
        let Slot::Free(gap) = self.slots[index] else {
            unreachable!("a page with room lists only free slots");
        };
        self.slots[index] = Slot::Used(serial, make());
        self.first_free = self.first_free.wrapping_add(1).wrapping_add(gap);
        self.used += 1;
        index
    }

    #[inline]
    pub(super) fn remove(&mut self, index: usize) {
        let gap = self.first_free.wrapping_sub(index as u8).wrapping_sub(1);
        self.slots[index] = Slot::Free(gap);
        self.first_free = index as u8;
        self.used -= 1;
    }

    #[inline]
    pub(super) fn get_mut(&mut self, index: usize) -> Option<&mut Record> {
        self.slots[index].get_mut()
    }

    pub(super) fn records(&self) -> impl Iterator<Item = (Serial, Record)> {
        self.slots.iter().filter_map(Slot::copy).take(self.used)
    }
}
