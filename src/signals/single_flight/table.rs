//! The flights that are under way, found by the hash of their key.
//!
//! Hashing, comparing and dropping a key run user code, so they happen outside the lock, and the
//! table orders only numbers. A search goes through the entries of one hash from old to new, and
//! unlocks to compare each key. It adds its own entry only in a critical section that finds no
//! newer one, so two searches for one key cannot miss each other.

use alloc::collections::BTreeMap;
use alloc::sync::Arc;
use core::hash::{Hash, Hasher};

use crate::sys::ShortMutex;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Id {
    hash: u64,
    /// Orders the entries of one hash by age. It would take centuries to overflow.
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

/// The table is sharded, so that callers of different keys seldom share a lock or a cache line.
const SHARDS: usize = 16;

pub(super) struct Table<T>([Shard<T>; SHARDS]);

#[repr(align(64))]
struct Shard<T>(ShortMutex<Entries<T>>);

struct Entries<T> {
    map: BTreeMap<Id, Arc<T>>,
    added: u64,
}

impl<T> Entries<T> {
    const EMPTY: Self = Self {
        map: BTreeMap::new(),
        added: 0,
    };

    fn find(&self, from: Id) -> Option<(Id, Arc<T>)> {
        let (&id, entry) = self.map.range(from..).next()?;
        (id.hash == from.hash).then(|| (id, entry.clone()))
    }
}

impl<T> Table<T> {
    #[cfg(not(wakeline_loom))]
    pub(super) const fn new() -> Self {
        Self([const { Shard(ShortMutex::new(Entries::EMPTY)) }; SHARDS])
    }

    #[cfg(wakeline_loom)]
    pub(super) fn new() -> Self {
        Self(core::array::from_fn(|_| {
            Shard(ShortMutex::new(Entries::EMPTY))
        }))
    }

    fn shard(&self, id: Id) -> &ShortMutex<Entries<T>> {
        &self.0[id.hash as usize % SHARDS].0
    }

    pub(super) fn len(&self) -> usize {
        let len = |shard: &Shard<T>| shard.0.lock(|entries| entries.map.len());
        self.0.iter().map(len).sum()
    }

    /// Returns the first entry of the same hash from `from` on.
    pub(super) fn find(&self, from: Id) -> Option<(Id, Arc<T>)> {
        self.shard(from).lock(|entries| entries.find(from))
    }

    /// Like [`Table::find`], but adds `own` if there is no such entry.
    pub(super) fn find_or_add(&self, from: Id, own: &Arc<T>) -> (Id, Option<Arc<T>>) {
        self.shard(from).lock(|entries| {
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
        drop(self.shard(id).lock(|entries| entries.map.remove(&id)));
    }

    /// Removes `entry` if only the caller and the table hold it, so that nobody else can find it.
    ///
    /// This fails for an entry that was removed earlier, whose second holder is another caller.
    pub(super) fn remove_if_unshared(&self, id: Id, entry: &Arc<T>) -> bool {
        let is_unshared = || Arc::strong_count(entry) == 2;
        let remove = |entries: &mut Entries<T>| is_unshared().then(|| entries.map.remove(&id))?;
        // The first look saves the lock. The second counts, because entries are cloned under the
        // lock.
        is_unshared() && self.shard(id).lock(remove).is_some()
    }
}
