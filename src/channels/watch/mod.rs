//! A channel that holds only its latest value, such as a configuration.
//!
//! Any number of senders replace the value. Any number of receivers borrow it, and each remembers
//! whether it has *seen* the current one, so that it can wait for the next. A receiver that is slow
//! skips values.
//!
//! # Borrows block
//!
//! Borrowing and sending are synchronous, so the value is behind a synchronous reader-writer lock.
//! A send blocks its thread until every [`Ref`] is dropped. A borrow, and the poll of a
//! [`wait_for`](Receiver::wait_for), blocks while a send is under way or waiting. So keep borrows
//! and closures short, and while a thread holds a `Ref` or runs such a closure, do not send or
//! borrow again on it: that can deadlock. [`changed`](Receiver::changed) never takes the lock.
//!
//! Neither side starves. Sends go in order, and a borrow that meets one goes before the next.
//! Without the `std` feature a blocked thread spins, so neither side may be used from an interrupt
//! handler that can preempt the other.
//!
//! # Examples
//!
//! ```
//! use wakeline::watch;
//!
//! # smol::block_on(async {
//! let (sender, mut receiver) = watch::channel("starting");
//! std::thread::spawn(move || sender.send("ready"));
//! receiver.changed().await.unwrap();
//! assert_eq!(*receiver.borrow_and_update(), "ready");
//! assert!(receiver.changed().await.is_err());
//! # });
//! ```

pub mod error;
#[allow(unsafe_code)]
mod lock;
mod raw;
mod waits;

use alloc::sync::Arc;
use core::cell::Cell;

pub use lock::Ref;
pub use waits::{Changed, Closed, WaitFor, WatchStream};

use crate::diagnostics::{End, Need};
use crate::queue::{Protocol, Waiter};
use crate::sys::{Defer, impl_debug};
use error::{RecvError, SendError};
use lock::Lock;
use raw::{RawWatch, Version};

// The order puts together what every borrow reads: the lock's tickets, the value and the version.
#[repr(C)]
struct Shared<T> {
    value: lock::Lock<T>,
    /// Its version advances only under the write lock, so a borrow knows which value it has.
    raw: RawWatch,
    #[cfg(feature = "diagnostics")]
    origin: crate::diagnostics::Origin,
}

// SAFETY: the description is a constant, as the channel always holds one value.
#[cfg(feature = "diagnostics")]
#[allow(unsafe_code)]
unsafe impl<T> crate::diagnostics::Channel for Shared<T> {
    fn describe(&self) -> crate::diagnostics::Description {
        (self.origin, "latest value", 1, Some(1))
    }
}

/// Creates a channel that holds `init`, which the receiver counts as seen.
///
/// ```
/// let (sender, receiver) = wakeline::watch::channel(1);
/// assert_eq!(receiver.has_changed(), Ok(false));
/// sender.send(2).unwrap();
/// assert_eq!((receiver.has_changed(), *receiver.borrow()), (Ok(true), 2));
/// ```
#[cfg_attr(feature = "diagnostics", track_caller)]
pub fn channel<T>(init: T) -> (Sender<T>, Receiver<T>) {
    let sender = Sender::new(init);
    let receiver = sender.subscribe();
    (sender, receiver)
}

/// Replaces or changes the value of a watch [`channel`]. It can be cloned.
///
/// Every way of sending [blocks](self#borrows-block) while the value is borrowed.
pub struct Sender<T>(
    Arc<Shared<T>>,
    #[allow(dead_code, reason = "it keeps a record")] End<Shared<T>>,
);

impl<T> Sender<T> {
    /// Creates a channel that holds `init` and has no receiver yet.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn new(init: T) -> Self {
        Self::counted(Arc::new(Shared {
            raw: RawWatch::new(),
            value: Lock::new(init),
            #[cfg(feature = "diagnostics")]
            origin: crate::diagnostics::Origin::here(),
        }))
    }

    #[cfg_attr(feature = "diagnostics", track_caller)]
    fn counted(shared: Arc<Shared<T>>) -> Self {
        let end = End::new(&shared, shared.raw.identity(), Need::Message);
        Self(shared, end)
    }

    /// Replaces the value and wakes the receivers.
    ///
    /// With no receiver it hands `value` back and keeps the old one, which is what a later
    /// subscriber then sees. [`send_replace`](Self::send_replace) stores it regardless.
    pub fn send(&self, value: T) -> Result<(), SendError<T>> {
        if self.is_closed() {
            return Err(SendError(value));
        }
        self.send_replace(value);
        Ok(())
    }

    /// Replaces the value even if there is no receiver, and returns the old one.
    ///
    /// ```
    /// let sender = wakeline::watch::Sender::new(1);
    /// assert_eq!(sender.send_replace(2), 1);
    /// assert_eq!(*sender.subscribe().borrow(), 2);
    /// ```
    pub fn send_replace(&self, mut value: T) -> T {
        self.send_modify(|current| core::mem::swap(current, &mut value));
        value
    }

    /// Changes the value in place and wakes the receivers, if there are any.
    ///
    /// # Panics
    ///
    /// A panic of `modify` passes through and leaves the channel usable. The value counts as
    /// changed, because it may be, so the receivers are woken.
    pub fn send_modify<F: FnOnce(&mut T)>(&self, modify: F) {
        self.send_if_modified(|value| {
            modify(value);
            true
        });
    }

    /// Like [`send_modify`](Self::send_modify), but the value counts as changed only if `modify`
    /// returns `true` or panics. It returns what `modify` did.
    ///
    /// ```
    /// let (peak, receiver) = wakeline::watch::channel(5);
    /// let record = |n: i32| peak.send_if_modified(|peak| std::mem::replace(peak, n.max(*peak)) < n);
    /// assert!(!record(3) && receiver.has_changed() == Ok(false));
    /// assert!(record(8) && receiver.has_changed() == Ok(true));
    /// ```
    pub fn send_if_modified<F: FnOnce(&mut T) -> bool>(&self, modify: F) -> bool {
        let Shared { raw, value, .. } = &*self.0;
        let (modified, awaited) = (Cell::new(true), Cell::new(false));
        // The guards run in reverse, in a panic too: the version advances, the value is unlocked,
        // and then the receivers are woken. So no waker runs while the value is locked.
        let _wake = Defer(|| {
            if awaited.get() {
                raw.wake_outdated();
            }
        });
        value.write(|value| {
            let _advance = Defer(|| awaited.set(modified.get() && raw.advance()));
            modified.set(modify(value));
        });
        modified.get()
    }

    /// Borrows the value.
    pub fn borrow(&self) -> Ref<'_, T> {
        self.0.value.read()
    }

    /// Creates a receiver, which counts the current value as seen.
    pub fn subscribe(&self) -> Receiver<T> {
        Receiver::new(self.0.clone(), self.0.raw.snapshot().version())
    }

    /// Waits until there is no receiver.
    ///
    /// # Cancel safety
    ///
    /// Dropping the wait changes nothing.
    ///
    /// # Examples
    ///
    /// ```
    /// # smol::block_on(async {
    /// let (sender, receiver) = wakeline::watch::channel(0);
    /// std::thread::spawn(|| drop(receiver));
    /// sender.closed().await;
    /// assert!(sender.is_closed());
    /// # });
    /// ```
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn closed(&self) -> Closed<'_> {
        let waiter = Waiter::new(&self.0.raw, Version::NONE);
        Closed { waiter }
    }

    /// Whether there is no receiver. [`subscribe`](Self::subscribe) opens the channel again.
    pub fn is_closed(&self) -> bool {
        self.receiver_count() == 0
    }

    /// The number of receivers.
    pub fn receiver_count(&self) -> usize {
        self.0.raw.receivers()
    }

    /// The number of senders.
    pub fn sender_count(&self) -> usize {
        self.0.raw.senders()
    }

    /// Whether both send on the same channel.
    pub fn same_channel(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl<T: Default> Default for Sender<T> {
    #[cfg_attr(feature = "diagnostics", track_caller)]
    fn default() -> Self {
        Self::new(T::default())
    }
}

impl<T> Clone for Sender<T> {
    #[cfg_attr(feature = "diagnostics", track_caller)]
    fn clone(&self) -> Self {
        self.0.raw.add_sender();
        Self::counted(self.0.clone())
    }
}

impl<T> Drop for Sender<T> {
    fn drop(&mut self) {
        self.0.raw.remove_sender();
    }
}

impl_debug!([T] Sender<T>, |self| { receivers: self.receiver_count(), .. });

/// Borrows the value of a watch [`channel`], and waits for it to change.
///
/// A clone starts out having seen what the original has.
pub struct Receiver<T> {
    shared: Arc<Shared<T>>,
    seen: Version,
}

impl<T> Receiver<T> {
    fn new(shared: Arc<Shared<T>>, seen: Version) -> Self {
        shared.raw.add_receiver();
        Self { shared, seen }
    }

    /// Borrows the value without marking it as seen. It works on a closed channel too.
    pub fn borrow(&self) -> Ref<'_, T> {
        let mut value = self.shared.value.read();
        value.has_changed = self.shared.raw.snapshot().version() != self.seen;
        value
    }

    /// Borrows the value and marks it as seen.
    ///
    /// Use this after [`changed`](Self::changed): a value sent between the two calls is then not
    /// reported a second time.
    pub fn borrow_and_update(&mut self) -> Ref<'_, T> {
        let mut value = self.shared.value.read();
        let version = self.shared.raw.snapshot().version();
        value.has_changed = core::mem::replace(&mut self.seen, version) != version;
        value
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
    /// one. It runs with the value [borrowed](self#borrows-block). The wait fails once every sender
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

#[cfg(all(test, not(wakeline_loom)))]
mod tests {
    use core::pin::pin;
    use core::task::{Context, Poll, Waker};

    use super::Sender;

    #[test]
    fn changes_and_flags_survive_the_wrap() {
        let cx = &mut Context::from_waker(Waker::noop());
        let sender = Sender::new(0);
        sender.0.raw.start_below_the_wrap(3);
        let (mut prompt, idle) = (sender.subscribe(), sender.subscribe());
        for value in 1..=6 {
            {
                let mut changed = pin!(prompt.changed());
                assert!(changed.as_mut().poll(cx).is_pending());
                sender.send(value).unwrap();
                assert_eq!(changed.poll(cx), Poll::Ready(Ok(())));
            }
            assert_eq!(
                (prompt.has_changed(), idle.has_changed()),
                (Ok(false), Ok(true))
            );
            prompt.mark_changed();
            assert!(prompt.borrow_and_update().has_changed());
        }
    }
}
