//! The log of one run, and its commit.
//!
//! Reads are validated as they are made, so the closure never sees a state that did not exist.
//! Writes stay in the log until the commit, which locks the written variables, validates the reads,
//! and then publishes.

use alloc::collections::BTreeMap;
use alloc::sync::Arc;
use alloc::vec::Vec;

use super::clock::Time;
use super::contention::Priority;
use super::error::{Abort, Retry};
use super::raw::{Conflict, RawVar, Value};
use super::tvar::TVar;
use crate::sys::{impl_debug, unwind};

/// A log up to this long is searched in order, and checked whole at each read.
const SHORT: usize = if cfg!(wakeline_loom) { 1 } else { 16 };

/// What a run has done with one variable.
struct Entry {
    var: Arc<RawVar>,
    read: Option<Value>,
    /// The value to commit. After the commit, the value that it replaced, to be dropped with the
    /// log.
    written: Option<Value>,
    has_sleepers: bool,
}

impl Entry {
    fn is_current(&self) -> bool {
        self.read.as_ref().is_none_or(|read| self.var.holds(read))
    }
}

/// One run of a transaction's closure: the way to its [`TVar`]s.
///
/// See the [module](super) for an example.
pub struct Transaction {
    entries: Vec<Entry>,
    /// The positions of the entries after the first [`SHORT`], by the variable's address.
    positions: BTreeMap<usize, usize>,
    /// A time at which all the reads were current. A value committed earlier is consistent with
    /// them.
    consistent_at: Option<Time>,
    /// Whether a read has failed.
    pub(super) is_stale: bool,
    /// How many first branches of `or_else` are running.
    branches: usize,
    /// The position and the previous value of each write that those branches have made.
    undo: Vec<(usize, Option<Value>)>,
    priority: Option<Arc<Priority>>,
}

impl Transaction {
    /// Clones the variable's value, as this run has left it.
    ///
    /// # Errors
    ///
    /// If the value does not fit what the run has read so far. The closure then runs again.
    pub fn read<T: Clone + Send + Sync + 'static>(&mut self, var: &TVar<T>) -> Result<T, Retry> {
        let (_, value) = self.look(&var.raw)?;
        Ok(TVar::<T>::typed(value).clone())
    }

    /// Like [`read`](Self::read), for a value that is large or cannot be cloned.
    ///
    /// ```
    /// use wakeline::stm::{TVar, atomically};
    ///
    /// let page = TVar::new(vec![0_u8; 4096]);
    /// let length = atomically(|tx| Ok(tx.read_arc(&page)?.len()));
    /// assert_eq!(smol::block_on(length), 4096);
    /// ```
    pub fn read_arc<T: Send + Sync + 'static>(&mut self, var: &TVar<T>) -> Result<Arc<T>, Retry> {
        let (_, value) = self.look(&var.raw)?;
        Ok(value.clone().downcast().expect("a variable keeps its type"))
    }

    /// Sets the variable. Others see that once the transaction has committed.
    pub fn write<T: Send + Sync + 'static>(&mut self, var: &TVar<T>, value: T) {
        let position = self.position(&var.raw);
        self.set(position, Arc::new(value));
    }

    /// Sets the variable to what `change` makes of its value. It fails as [`read`](Self::read)
    /// does.
    pub fn update<T: Send + Sync + 'static>(
        &mut self,
        var: &TVar<T>,
        change: impl FnOnce(&T) -> T,
    ) -> Result<(), Retry> {
        let (position, value) = self.look(&var.raw)?;
        let value = Arc::new(change(TVar::typed(value)));
        self.set(position, value);
        Ok(())
    }

    /// The error to return in order to discard this run's writes, sleep until a variable that it
    /// read is written, and run again.
    ///
    /// Any write counts, even of an equal value. A run that has read nothing sleeps until it is
    /// dropped or given up.
    ///
    /// ```
    /// use wakeline::stm::{TVar, atomically};
    ///
    /// let slot = TVar::new(None);
    /// let take = atomically(|tx| match tx.read(&slot)? {
    ///     Some(item) => Ok(item),
    ///     None => tx.retry(),
    /// });
    /// let put = atomically(|tx| Ok(tx.write(&slot, Some(7))));
    /// assert_eq!(smol::block_on(futures::future::join(take, put)), (7, ()));
    /// ```
    pub fn retry<T>(&self) -> Result<T, Retry> {
        Err(Retry)
    }

    /// [Retries](Self::retry) unless `condition` holds.
    pub fn check(&self, condition: bool) -> Result<(), Retry> {
        if condition { Ok(()) } else { self.retry() }
    }

    /// Runs `first`. If that retries, discards its writes and runs `second` instead.
    ///
    /// What `first` read still counts. So `second` commits only while `first` would still retry,
    /// and if both retry, a write to what either read wakes the transaction.
    ///
    /// ```
    /// use wakeline::stm::{TVar, atomically};
    ///
    /// let stock = TVar::new(0);
    /// let sold = atomically(|tx| {
    ///     let sell = |tx: &mut wakeline::stm::Transaction| {
    ///         tx.update(&stock, |stock| stock - 1)?;
    ///         let left = tx.read(&stock)?;
    ///         tx.check(left >= 0).map(|()| true)
    ///     };
    ///     tx.or_else(sell, |_| Ok(false))
    /// });
    /// assert_eq!((smol::block_on(sold), stock.get()), (false, 0));
    /// ```
    pub fn or_else<T>(
        &mut self,
        first: impl FnOnce(&mut Self) -> Result<T, Retry>,
        second: impl FnOnce(&mut Self) -> Result<T, Retry>,
    ) -> Result<T, Retry> {
        match self.branch(first) {
            Err(Retry) if !self.is_stale => second(self),
            result => result,
        }
    }

    /// [`or_else`](Self::or_else) for branches that can fail. An error of `first` discards its
    /// writes too, but is returned without running `second`.
    ///
    /// ```
    /// use wakeline::stm::{Abort, TVar, try_atomically};
    ///
    /// let stock = TVar::new(0);
    /// let sold = try_atomically(|tx| {
    ///     tx.try_or_else(
    ///         |tx| {
    ///             let left = tx.read(&stock)?;
    ///             tx.check(left > 0)?;
    ///             Ok(tx.write(&stock, left - 1))
    ///         },
    ///         |_| Err(Abort::Error("sold out")),
    ///     )
    /// });
    /// assert_eq!(smol::block_on(sold), Err("sold out"));
    /// ```
    pub fn try_or_else<T, E>(
        &mut self,
        first: impl FnOnce(&mut Self) -> Result<T, Abort<E>>,
        second: impl FnOnce(&mut Self) -> Result<T, Abort<E>>,
    ) -> Result<T, Abort<E>> {
        match self.branch(first) {
            Err(Abort::Retry) if !self.is_stale => second(self),
            result => result,
        }
    }

    #[inline]
    pub(super) fn new(priority: Option<Arc<Priority>>) -> Self {
        Self {
            entries: Vec::new(),
            positions: BTreeMap::new(),
            consistent_at: None,
            is_stale: false,
            branches: 0,
            undo: Vec::new(),
            priority,
        }
    }

    /// Runs `branch`, and discards its writes if it fails.
    fn branch<T, E>(&mut self, branch: impl FnOnce(&mut Self) -> Result<T, E>) -> Result<T, E> {
        let start = self.undo.len();
        self.branches += 1;
        let result = branch(self);
        self.branches -= 1;
        if result.is_err() {
            for (position, written) in self.undo.drain(start..).rev() {
                self.entries[position].written = written;
            }
        }
        result
    }

    /// Finds the variable's entry, or adds one.
    fn position(&mut self, var: &Arc<RawVar>) -> usize {
        let end = self.entries.len();
        let is_its = |entry: &Entry| Arc::ptr_eq(&entry.var, var);
        let position = match self.entries.iter().take(SHORT).position(is_its) {
            Some(position) => position,
            None if end < SHORT => end,
            None => *(self.positions.entry(Arc::as_ptr(var).addr())).or_insert(end),
        };
        if position == end {
            self.entries.push(Entry {
                var: var.clone(),
                read: None,
                written: None,
                has_sleepers: false,
            });
        }
        position
    }

    fn set(&mut self, position: usize, value: Value) {
        let replaced = self.entries[position].written.replace(value);
        if self.branches > 0 {
            self.undo.push((position, replaced));
        }
    }

    /// The variable's position, and its value in this run.
    fn look(&mut self, var: &Arc<RawVar>) -> Result<(usize, &Value), Retry> {
        let position = self.position(var);
        let entry = &mut self.entries[position];
        if entry.read.is_none() && entry.written.is_none() {
            let (value, written_at) = var.read(self.priority.clone());
            entry.read = Some(value);
            // Once a read has failed, the run stays stale even if the closure ignores the error.
            self.is_stale = self.is_stale || !self.is_consistent(written_at);
        }
        let Entry { read, written, .. } = &self.entries[position];
        let value = written.as_ref().or(read.as_ref());
        Ok((position, value.filter(|_| !self.is_stale).ok_or(Retry)?))
    }

    /// Whether all the reads were current at one moment, given when the last one's value was
    /// written.
    fn is_consistent(&mut self, written_at: Time) -> bool {
        if (self.consistent_at).is_some_and(|time| written_at.is_before(time)) {
            return true;
        }
        if self.entries.len() > SHORT {
            // Validating a long log at every read would be quadratic, so remember this validation.
            self.consistent_at = Some(Time::tick());
        }
        self.entries.iter().all(Entry::is_current)
    }

    pub(super) fn reads(&self) -> impl Iterator<Item = (&Arc<RawVar>, &Value)> {
        (self.entries.iter()).filter_map(|entry| Some((&entry.var, entry.read.as_ref()?)))
    }

    /// Publishes all the writes or none, and runs no user code. The caller must then call
    /// [`Self::wake`].
    pub(super) fn commit(
        &mut self,
        since: Option<Time>,
        ignores_priority: bool,
    ) -> Result<(), Conflict> {
        let writes = |entry: &&Entry| entry.written.is_some();
        // A read-only run was consistent at its last read, and takes effect at that moment.
        if !self.entries.iter().any(|entry| writes(&entry)) {
            return Ok(());
        }
        // Commits that lock in the same order cannot deadlock.
        (self.entries).sort_unstable_by_key(|entry| Arc::as_ptr(&entry.var));
        let unlock = |locked| {
            let locked = self.entries.iter().filter(writes).take(locked);
            locked.for_each(|entry| entry.var.unlock());
        };
        for (locked, entry) in self.entries.iter().filter(writes).enumerate() {
            (entry.var.lock(entry.read.as_ref(), since, ignores_priority))
                .inspect_err(|_| unlock(locked))?;
        }
        let now = Time::of_commit();
        // Locking has validated the written variables. Validate those that were only read.
        if !(self.entries.iter()).all(|entry| writes(&entry) || entry.is_current()) {
            unlock(self.entries.len());
            return Err(Conflict::Stale);
        }
        for entry in &mut self.entries {
            if let Some(value) = &mut entry.written {
                entry.has_sleepers = entry.var.commit(value, now);
            }
        }
        Ok(())
    }

    /// Wakes the transactions that sleep on the committed variables.
    pub(super) fn wake(&self) {
        let awaited = self.entries.iter().filter(|entry| entry.has_sleepers);
        unwind::for_each(awaited, |entry| entry.var.wake());
    }
}

impl_debug!(Transaction, |self| { variables: self.entries.len(), .. });
