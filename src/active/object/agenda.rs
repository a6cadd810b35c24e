//! An ordered map for a queue that seldom holds more than one request.

use alloc::collections::BTreeMap;

/// A map that keeps a lone entry beside its tree. An object that keeps up with its callers then
/// never touches the tree, or the cache lines that it lies on.
pub(super) struct Agenda<K, V> {
    /// Set only while `tree` is empty.
    lone: Option<(K, V)>,
    tree: BTreeMap<K, V>,
}

impl<K, V> Default for Agenda<K, V> {
    fn default() -> Self {
        let (lone, tree) = (None, BTreeMap::new());
        Self { lone, tree }
    }
}

impl<K: Ord + Copy, V> Agenda<K, V> {
    /// Adds a key that is not there.
    #[inline]
    pub(super) fn insert(&mut self, key: K, value: V) {
        if self.lone.is_none() && self.tree.is_empty() {
            self.lone = Some((key, value));
            return;
        }
        self.tree.extend(self.lone.take());
        self.tree.insert(key, value);
    }

    /// Takes the least entry, unless `limit` is less still.
    #[inline]
    pub(super) fn pop_before(&mut self, limit: Option<K>) -> Option<(K, V)> {
        let is_due = |key: &K| limit.is_none_or(|limit| *key < limit);
        if self.tree.is_empty() {
            return self.lone.take_if(|(key, _)| is_due(key));
        }
        let least = self.tree.first_entry()?;
        is_due(least.key()).then(|| least.remove_entry())
    }

    pub(super) fn get_mut(&mut self, key: K) -> Option<&mut V> {
        match &mut self.lone {
            Some((lone, value)) => (*lone == key).then_some(value),
            None => self.tree.get_mut(&key),
        }
    }

    pub(super) fn remove(&mut self, key: K) -> Option<V> {
        let lone = self.lone.take_if(|(lone, _)| *lone == key);
        (lone.map(|(_, value)| value)).or_else(|| self.tree.remove(&key))
    }
}
