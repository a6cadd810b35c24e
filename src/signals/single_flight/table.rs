//! The flights that are under way, found by the hash of their key.
//!
//! Keys are hashed, compared and dropped outside the lock, so the table orders only numbers. A
//! search goes through the entries of one hash from old to new, and adds its own only in a section
//! that finds none newer. So two searches for one key cannot miss each other.

use alloc::collections::BTreeMap;
use alloc::sync::Arc;
use core::hash::{Hash, Hasher};

use crate::sys::{ShortMutex, const_fn};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Id {
    hash: u64,
    /// One a nanosecond would last for centuries.
    serial: u64,
}

impl Id {
    /// Where the search for `key` begins.
    ///
    /// The hash needs no secret: entries are in a tree, so only those that agree in all 64 bits
    /// slow each other down.
    pub(super) fn first(key: &(impl Hash + ?Sized)) -> Self {
        #[cfg(feature = "std")]
        let mut hasher = std::hash::DefaultHasher::new();
        #[cfg(not(feature = "std"))]
        #[expect(deprecated, reason = "it is the only hasher in `core`")]
        let mut hasher = core::hash::SipHasher::new();
        key.hash(&mut hasher);
        let hash = hasher.finish();
        Self { hash, serial: 0 }
    }

    pub(super) fn next(self) -> Self {
        let serial = self.serial + 1;
        Self { serial, ..self }
    }
}

/// With few entries in each, callers of different keys seldom touch the same cache lines.
const PARTS: usize = 16;

pub(super) struct Table<T>([Part<T>; PARTS]);

#[repr(align(64))]
struct Part<T>(ShortMutex<Entries<T>>);

struct Entries<T> {
    map: BTreeMap<Id, Arc<T>>,
    added: u64,
}

impl<T> Entries<T> {
    fn find(&self, from: Id) -> Option<(Id, Arc<T>)> {
        let (&id, entry) = self.map.range(from..).next()?;
        (id.hash == from.hash).then(|| (id, entry.clone()))
    }
}

impl<T> Part<T> {
    const_fn! {
        const fn new() -> Self {
            Self(ShortMutex::new(Entries { map: BTreeMap::new(), added: 0 }))
        }
    }
}

impl<T> Table<T> {
    #[cfg(not(wakeline_loom))]
    pub(super) const fn new() -> Self {
        Self([const { Part::new() }; PARTS])
    }

    #[cfg(wakeline_loom)]
    pub(super) fn new() -> Self {
        Self(core::array::from_fn(|_| Part::new()))
    }

    fn part(&self, id: Id) -> &ShortMutex<Entries<T>> {
        &self.0[id.hash as usize % PARTS].0
    }

    pub(super) fn len(&self) -> usize {
        let len = |part: &Part<T>| part.0.lock(|entries| entries.map.len());
        self.0.iter().map(len).sum()
    }

    /// Returns the first entry of the same hash from `from` on.
    pub(super) fn find(&self, from: Id) -> Option<(Id, Arc<T>)> {
        self.part(from).lock(|entries| entries.find(from))
    }

    /// Like [`Table::find`], but adds `own` if there is no such entry.
    pub(super) fn find_or_add(&self, from: Id, own: &Arc<T>) -> (Id, Option<Arc<T>>) {
        self.part(from).lock(|entries| {
            if let Some((id, other)) = entries.find(from) {
                return (id, Some(other));
            }
            let serial = entries.added;
            let id = Id { serial, ..from };
            entries.added += 1;
            entries.map.insert(id, own.clone());
            (id, None)
        })
    }

    pub(super) fn remove(&self, id: Id) {
        drop(self.part(id).lock(|entries| entries.map.remove(&id)));
    }

    /// Removes `entry` if only the caller and the table hold it. Nobody else can then come by it.
    ///
    /// It fails for an entry that was removed earlier, whose second holder is another caller.
    pub(super) fn remove_if_unshared(&self, id: Id, entry: &Arc<T>) -> bool {
        let is_unshared = || Arc::strong_count(entry) == 2;
        let remove = |entries: &mut Entries<T>| is_unshared().then(|| entries.map.remove(&id))?;
        is_unshared() && self.part(id).lock(remove).is_some()
    }
}
