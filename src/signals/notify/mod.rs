//! The signal that carries no data.

mod raw;
mod waits;

use alloc::sync::Arc;

use crate::queue::{Pick, Queue};
use crate::sys::atomic::AtomicUsize;
use crate::sys::{const_fn, impl_debug, impl_default};
use waits::NotifyWait;
pub use waits::{Notified, OwnedNotified};

/// Wakes one waiter, or all of them, without sending any data. It behaves as tokio's does.
///
/// A notification for one waiter that finds none is stored as a permit, which completes the next
/// wait at once. There is never more than one permit. Whatever was written before a notification is
/// visible to the waits that it completes. Waiting does not allocate, and notifying with nobody
/// waiting takes no lock.
///
/// # Fairness
///
/// Waits queue in the order in which they are first polled or [enabled](Notified::enable). A
/// notification is handed to its waiter, which keeps it until it is polled or dropped; later
/// notifications go to others.
///
/// # Examples
///
/// Making the wait before checking the condition ensures that no notification falls in between:
///
/// ```
/// use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
/// use wakeline::Notify;
///
/// static CHANGED: Notify = Notify::new();
/// static READY: AtomicBool = AtomicBool::new(false);
///
/// # smol::block_on(async {
/// std::thread::spawn(|| {
///     READY.store(true, Relaxed);
///     CHANGED.notify_waiters();
/// });
/// let changed = CHANGED.notified();
/// if !READY.load(Relaxed) {
///     changed.await;
/// }
/// assert!(READY.load(Relaxed));
/// # });
/// ```
pub struct Notify {
    word: AtomicUsize,
    queue: Queue<Self>,
}

impl Notify {
    const_fn! {
        /// Creates a `Notify` with no permit stored.
        pub const fn new() -> Self {
            Self { word: AtomicUsize::new(0), queue: Queue::new(()) }
        }

        /// [`new`](Self::new), by tokio's name.
        pub const fn const_new() -> Self {
            Self::new()
        }
    }

    /// Waits for a notification.
    ///
    /// [`notify_waiters`](Self::notify_waiters) reaches the wait from this call on. The other two
    /// reach it once it has been polled or [enabled](Notified::enable).
    ///
    /// Unlike the other waits, and like tokio's, it stays ready once it has completed.
    ///
    /// # Cancel safety
    ///
    /// Dropping the wait loses its place in the queue. If `notify_one` or `notify_last` had chosen
    /// it, that call is in effect made again.
    #[inline]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn notified(&self) -> Notified<'_> {
        Notified::wrap(NotifyWait::new(self))
    }

    /// Like [`notified`](Self::notified), with a future that keeps the `Notify` alive.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn notified_owned(self: Arc<Self>) -> OwnedNotified {
        OwnedNotified::wrap(NotifyWait::new(self))
    }

    /// Completes the wait that has been queued longest, or else stores the permit.
    #[inline]
    pub fn notify_one(&self) {
        self.notify(Pick::Oldest);
    }

    /// Completes the wait that queued last, or else stores the permit.
    pub fn notify_last(&self) {
        self.notify(Pick::Newest);
    }

    /// Completes every wait that exists now, even one that has not been polled. It neither stores
    /// the permit nor uses it up.
    #[inline]
    pub fn notify_waiters(&self) {
        self.broadcast();
    }
}

impl_default!(Notify);

impl_debug!(Notify, { .. });
