//! The four reader-writer locks. Functions of their guards take `this`, so as not to hide methods
//! of the data; only those that consume a guard to change its access are methods.

mod policies;
pub(super) mod raw;
mod read;
mod upgradable;
mod waits;
mod write;

use alloc::sync::Arc;
use core::cell::UnsafeCell;
use core::fmt;
use core::marker::PhantomData;
use core::panic::RefUnwindSafe;

pub use policies::{
    Batched, FifoRwLock, ReaderPriority, ReaderPriorityRwLock, RwLock, RwPolicy, WriterPriority,
    WriterPriorityRwLock,
};
pub use read::{OwnedRwLockReadGuard, RwLockReadGuard};
pub use upgradable::{OwnedRwLockUpgradableReadGuard, RwLockUpgradableReadGuard};
pub use waits::{
    Read, ReadOwned, UpgradableRead, UpgradableReadOwned, Upgrade, UpgradeOwned, Write, WriteOwned,
};
pub use write::{
    OwnedRwLockMappedWriteGuard, OwnedRwLockWriteGuard, RwLockMappedWriteGuard, RwLockWriteGuard,
};

use super::acquiring::Acquiring;
use super::guard::{Lockable, Whole};
use super::{TryLockError, debug_lock};
use crate::queue::has_protocol;
use crate::sys::{const_fn, impl_debug, impl_from_value};
use crate::wait::blocking_methods;
use raw::{MAX_READERS, Order, RawRwLock};

/// Marks a type as belonging to a policy, which the state machine keeps as a value.
type Of<P> = PhantomData<fn() -> P>;

/// The type behind [`RwLock`], [`WriterPriorityRwLock`], [`ReaderPriorityRwLock`] and
/// [`FifoRwLock`].
pub struct GenericRwLock<T: ?Sized, P: RwPolicy> {
    policy: Of<P>,
    raw: RawRwLock,
    data: UnsafeCell<T>,
}

// SAFETY: readers on several threads share the data, and a writer on any of them can move it.
#[allow(unsafe_code)]
unsafe impl<T: ?Sized + Send + Sync, P: RwPolicy> Sync for GenericRwLock<T, P> {}

// Nothing poisons: the lock is meant to stay in use after a panic.
impl<T: ?Sized, P: RwPolicy> RefUnwindSafe for GenericRwLock<T, P> {}

has_protocol!([T: ?Sized, P: RwPolicy] GenericRwLock<T, P>, raw: RawRwLock);

// SAFETY: only `into_inner` and `get_mut` reach the data without a guard.
#[allow(unsafe_code)]
unsafe impl<T: ?Sized, P: RwPolicy> Lockable<T> for GenericRwLock<T, P> {
    fn data(&self) -> &UnsafeCell<T> {
        &self.data
    }
}

impl<T> ReaderPriorityRwLock<T> {
    const_fn! {
        /// Creates an unlocked lock on which at most `limit` reads start while any one writer waits.
        ///
        /// Later readers wait for that writer, so nested reads can deadlock again; a
        /// [duplicate](RwLockReadGuard::duplicate) never waits and is not counted. With a limit of
        /// zero, writers have priority.
        ///
        /// ```
        /// use std::pin::pin;
        /// use wakeline::ReaderPriorityRwLock;
        ///
        /// # smol::block_on(async {
        /// let lock = ReaderPriorityRwLock::with_overtake_limit((), 1);
        /// let _held = lock.read().await;
        /// let mut writer = pin!(lock.write());
        /// assert!(futures::poll!(&mut writer).is_pending());
        /// assert!(lock.try_read().is_ok());
        /// assert!(lock.try_read().is_err());
        /// # });
        /// ```
        pub const fn with_overtake_limit(value: T, limit: usize) -> Self {
            Self::from_raw(RawRwLock::with_limit(Order::ReadersUpToLimit, limit), value)
        }
    }
}

impl<T, P: RwPolicy> GenericRwLock<T, P> {
    const_fn! {
        /// Creates an unlocked lock.
        pub const fn new(value: T) -> Self {
            Self::with_max_readers(value, MAX_READERS)
        }

        /// Creates an unlocked lock that at most `max_readers` read at once, the upgradable reader
        /// among them. Further readers wait for room, whatever the policy.
        ///
        /// # Panics
        ///
        /// If `max_readers` is zero or exceeds [`MAX_READERS`](Self::MAX_READERS).
        ///
        /// # Examples
        ///
        /// ```
        /// let lock = wakeline::RwLock::with_max_readers((), 1);
        /// let _only = lock.try_read().unwrap();
        /// assert!(lock.try_read().is_err());
        /// ```
        #[track_caller]
        pub const fn with_max_readers(value: T, max_readers: usize) -> Self {
            Self::from_raw(RawRwLock::new(P::ORDER, max_readers), value)
        }

        /// [`new`](Self::new), under the name that tokio gives its `const` form.
        pub const fn const_new(value: T) -> Self {
            Self::new(value)
        }

        /// [`with_max_readers`](Self::with_max_readers), under the name that tokio gives its `const` form.
        #[track_caller]
        pub const fn const_with_max_readers(value: T, max_readers: usize) -> Self {
            Self::with_max_readers(value, max_readers)
        }
    }

    const fn from_raw(raw: RawRwLock, value: T) -> Self {
        Self {
            policy: PhantomData,
            raw,
            data: UnsafeCell::new(value),
        }
    }

    /// Consumes the lock and returns its data.
    pub fn into_inner(self) -> T {
        self.data.into_inner()
    }
}

impl<T: ?Sized, P: RwPolicy> GenericRwLock<T, P> {
    /// The most read guards that a lock can have, forgotten ones included. Further reads wait.
    pub const MAX_READERS: usize = MAX_READERS;

    /// Waits for shared access.
    ///
    /// # Cancel safety
    ///
    /// Dropping the wait loses only its place. If it had been let in, it leaves again.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn read(&self) -> Read<'_, T, P> {
        Read::wrap(Acquiring::new(self))
    }

    /// Waits for exclusive access.
    ///
    /// # Cancel safety
    ///
    /// Dropping the wait loses only its place, and lets in the readers that it alone was holding
    /// back. If it had been handed the lock, that counts as a write that has ended.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn write(&self) -> Write<'_, T, P> {
        Write::wrap(Acquiring::new(self))
    }

    /// Waits for shared access that can be [upgraded](RwLockUpgradableReadGuard::upgrade) with no
    /// writer in between. There is one such guard at a time, beside any number of plain readers.
    ///
    /// # Fairness
    ///
    /// It queues as a reader does, but while it waits for another upgradable guard to go, plain
    /// readers pass it. On an [`RwLock`], a batch takes at most one upgradable reader past a
    /// waiting writer, so that a chain of upgrades cannot starve it.
    ///
    /// # Cancel safety
    ///
    /// As for [`read`](Self::read).
    ///
    /// # Examples
    ///
    /// ```
    /// use wakeline::RwLock;
    ///
    /// # smol::block_on(async {
    /// let names = RwLock::new(vec!["ada"]);
    /// let seen = names.upgradable_read().await;
    /// if !seen.contains(&"alan") {
    ///     seen.upgrade().await.push("alan");
    /// }
    /// assert_eq!(*names.read().await, ["ada", "alan"]);
    /// # });
    /// ```
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn upgradable_read(&self) -> UpgradableRead<'_, T, P> {
        UpgradableRead::wrap(Acquiring::new(self))
    }

    /// Like [`read`](Self::read), with a guard that owns the `Arc` and so can move to another task.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn read_owned(self: Arc<Self>) -> ReadOwned<T, P> {
        ReadOwned::wrap(Acquiring::new(self))
    }

    /// Like [`write`](Self::write), with a guard that owns the `Arc`.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn write_owned(self: Arc<Self>) -> WriteOwned<T, P> {
        WriteOwned::wrap(Acquiring::new(self))
    }

    /// Like [`upgradable_read`](Self::upgradable_read), with a guard that owns the `Arc`.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn upgradable_read_owned(self: Arc<Self>) -> UpgradableReadOwned<T, P> {
        UpgradableReadOwned::wrap(Acquiring::new(self))
    }

    /// Takes shared access if [`read`](Self::read) would not have to wait.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn try_read(&self) -> Result<RwLockReadGuard<'_, T, P>, TryLockError> {
        Whole::try_new(self).map(RwLockReadGuard::of)
    }

    /// Takes exclusive access if [`write`](Self::write) would not have to wait.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn try_write(&self) -> Result<RwLockWriteGuard<'_, T, P>, TryLockError> {
        Whole::try_new(self).map(RwLockWriteGuard)
    }

    /// Takes upgradable access if [`upgradable_read`](Self::upgradable_read) would not have to wait.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn try_upgradable_read(&self) -> Result<RwLockUpgradableReadGuard<'_, T, P>, TryLockError> {
        Whole::try_new(self).map(RwLockUpgradableReadGuard)
    }

    /// Like [`try_read`](Self::try_read), with a guard that owns the `Arc`.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn try_read_owned(self: Arc<Self>) -> Result<OwnedRwLockReadGuard<T, T, P>, TryLockError> {
        Whole::try_new(self).map(OwnedRwLockReadGuard::of)
    }

    /// Like [`try_write`](Self::try_write), with a guard that owns the `Arc`.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn try_write_owned(self: Arc<Self>) -> Result<OwnedRwLockWriteGuard<T, P>, TryLockError> {
        Whole::try_new(self).map(OwnedRwLockWriteGuard)
    }

    /// Like [`try_upgradable_read`](Self::try_upgradable_read), with a guard that owns the `Arc`.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn try_upgradable_read_owned(
        self: Arc<Self>,
    ) -> Result<OwnedRwLockUpgradableReadGuard<T, P>, TryLockError> {
        Whole::try_new(self).map(OwnedRwLockUpgradableReadGuard)
    }

    /// Returns the data. The exclusive borrow makes locking needless.
    pub fn get_mut(&mut self) -> &mut T {
        self.data.get_mut()
    }

    blocking_methods! {
        /// Short for `read().blocking()`.
        pub fn blocking_read(&self) -> RwLockReadGuard<'_, T, P> = self.read();

        /// Short for `write().blocking()`.
        pub fn blocking_write(&self) -> RwLockWriteGuard<'_, T, P> = self.write();

        /// Short for `upgradable_read().blocking()`.
        pub fn blocking_upgradable_read(&self) -> RwLockUpgradableReadGuard<'_, T, P>
            = self.upgradable_read();

        /// Short for `read_owned().blocking()`.
        pub fn blocking_read_owned(self: Arc<Self>) -> OwnedRwLockReadGuard<T, T, P>
            = self.read_owned();

        /// Short for `write_owned().blocking()`.
        pub fn blocking_write_owned(self: Arc<Self>) -> OwnedRwLockWriteGuard<T, P>
            = self.write_owned();

        /// Short for `upgradable_read_owned().blocking()`.
        pub fn blocking_upgradable_read_owned(self: Arc<Self>)
            -> OwnedRwLockUpgradableReadGuard<T, P> = self.upgradable_read_owned();
    }
}

impl_from_value!([T, P: RwPolicy] GenericRwLock<T, P>);

impl_debug! {
    /// Shows the data if it can be read at once, and never waits.
    [T: ?Sized + fmt::Debug, P: RwPolicy] GenericRwLock<T, P>, |self, f|
        debug_lock(f, P::NAME, self.try_read().ok().as_deref())
}
