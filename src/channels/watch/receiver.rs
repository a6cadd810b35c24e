//! The receiving half.

use alloc::sync::Arc;
use core::fmt;
use core::ops::Deref;

use super::error::RecvError;
use super::lock::ReadGuard;
use super::raw::Version;
use super::{Changed, Shared, WaitFor};
use crate::queue::Waiter;
use crate::sys::impl_debug;

/// Borrows the value of a watch [`channel`](super::channel), and waits for it to change.
///
/// A clone starts out having seen what the original has.
pub struct Receiver<T> {
    pub(super) shared: Arc<Shared<T>>,
    pub(super) seen: Version,
}

impl<T> Receiver<T> {
    pub(super) fn new(shared: Arc<Shared<T>>, seen: Version) -> Self {
        shared.raw.add_receiver();
        Self { shared, seen }
    }

    /// Borrows the value without marking it as seen. It works on a closed channel too.
    pub fn borrow(&self) -> Ref<'_, T> {
        let guard = self.shared.value.read();
        Ref::new(guard, self.shared.raw.snapshot().version() != self.seen)
    }

    /// Borrows the value and marks it as seen.
    ///
    /// Use this after [`changed`](Self::changed): a value sent between the two calls is then not
    /// reported a second time.
    pub fn borrow_and_update(&mut self) -> Ref<'_, T> {
        let guard = self.shared.value.read();
        let version = self.shared.raw.snapshot().version();
        let has_changed = core::mem::replace(&mut self.seen, version) != version;
        Ref::new(guard, has_changed)
    }

    /// Waits for a value that this receiver has not seen, and marks it as seen. Any send counts,
    /// even of an equal value.
    ///
    /// It fails once every sender is gone and the last value has been seen.
    ///
    /// # Cancel safety
    ///
    /// Dropping the wait marks nothing as seen.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn changed(&mut self) -> Changed<'_> {
        Changed {
            waiter: Waiter::new(&self.shared.raw, Version::NONE),
            seen: &mut self.seen,
        }
    }

    /// Waits for a value that satisfies `predicate`, marks it as seen, and borrows it.
    ///
    /// The predicate is tried on the current value, seen or not, and then at most once on each later
    /// one. It runs with the value [borrowed](super#borrows-block). The wait fails once every sender
    /// is gone and the last value, which is then marked as seen, does not satisfy it.
    ///
    /// # Cancel safety
    ///
    /// Dropping the wait marks nothing as seen, not even the values that the predicate turned down.
    ///
    /// # Panics
    ///
    /// A panic of `predicate` passes through, and leaves the channel and this receiver as they were.
    ///
    /// # Examples
    ///
    /// ```
    /// # smol::block_on(async {
    /// let (sender, mut receiver) = wakeline::watch::channel(0);
    /// std::thread::spawn(move || (1..=10).try_for_each(|n| sender.send(n)));
    /// assert!(*receiver.wait_for(|&n| n >= 5).await.unwrap() >= 5);
    /// assert!(receiver.wait_for(|&n| n > 10).await.is_err());
    /// # });
    /// ```
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn wait_for<F: FnMut(&T) -> bool>(&mut self, predicate: F) -> WaitFor<'_, T, F> {
        WaitFor {
            waiter: Waiter::new(&self.shared.raw, Version::NONE),
            value: &self.shared.value,
            seen: &mut self.seen,
            rejected: Version::NONE,
            predicate,
            call: |predicate, value| predicate(value),
        }
    }

    /// Whether the value is one that this receiver has not seen.
    ///
    /// It fails once every sender is gone, whether or not the last value was seen;
    /// [`Ref::has_changed`] still tells.
    pub fn has_changed(&self) -> Result<bool, RecvError> {
        let now = self.shared.raw.snapshot();
        if now.is_closed() {
            return Err(RecvError(()));
        }
        Ok(now.version() != self.seen)
    }

    /// Marks the current value as not seen, so that [`changed`](Self::changed) is ready at once.
    pub fn mark_changed(&mut self) {
        self.seen = Version::NONE;
    }

    /// Marks the current value as seen.
    pub fn mark_unchanged(&mut self) {
        self.seen = self.shared.raw.snapshot().version();
    }

    /// Whether every sender is gone.
    pub fn is_closed(&self) -> bool {
        self.shared.raw.snapshot().is_closed()
    }

    /// Whether both receive from the same channel.
    pub fn same_channel(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.shared, &other.shared)
    }
}

impl<T> Clone for Receiver<T> {
    fn clone(&self) -> Self {
        Self::new(self.shared.clone(), self.seen)
    }
}

impl<T> Drop for Receiver<T> {
    fn drop(&mut self) {
        self.shared.raw.remove_receiver();
    }
}

impl_debug!([T] Receiver<T>, |self| { has_changed: self.has_changed(), .. });

/// A borrow of the watched value. Senders [block](super#borrows-block) until it is dropped, so it
/// is not `Send`, which keeps a spawned task from holding it across an `await`.
pub struct Ref<'a, T> {
    guard: ReadGuard<'a, T>,
    has_changed: bool,
}

impl<'a, T> Ref<'a, T> {
    pub(super) fn new(guard: ReadGuard<'a, T>, has_changed: bool) -> Self {
        Self { guard, has_changed }
    }

    /// Whether the receiver had not seen this value when it borrowed it. For a sender's borrow it
    /// is false.
    ///
    /// Unlike [`Receiver::has_changed`], it works on a closed channel.
    pub fn has_changed(&self) -> bool {
        self.has_changed
    }
}

impl<T> Deref for Ref<'_, T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.guard
    }
}

impl_debug!([T: fmt::Debug] Ref<'_, T>, |self, f| T::fmt(self, f));
