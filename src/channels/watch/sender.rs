//! The sending half.

use alloc::sync::Arc;
use core::cell::Cell;

use super::error::SendError;
use super::lock::Lock;
use super::raw::{RawWatch, Version};
use super::{Closed, Receiver, Ref, Shared};
use crate::diagnostics::{End, Need};
use crate::queue::{Protocol, Waiter};
use crate::sys::{Defer, impl_debug};

/// Replaces or changes the value of a watch [`channel`](super::channel). It can be cloned.
///
/// Every way of sending [blocks](super#borrows-block) while the value is borrowed.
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
        Ref::new(self.0.value.read(), false)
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
