//! The sender that evicts, its weak form, and the wait for the receivers to go.

use alloc::sync::Arc;

use super::Receiver;
use super::error::SendError;
use super::shared::{Payload, RECEIVING, Shared};
use crate::channels::closed::closed_future;
use crate::diagnostics::{End, Need};
use crate::queue::{Protocol, Signal, Waiter};
use crate::sys::impl_debug;

/// Sends on a broadcast [`channel`](super::channel) without ever waiting. It can be cloned.
pub struct Sender<T>(
    pub(super) Arc<Shared<T>>,
    #[allow(dead_code, reason = "it keeps a record")] End<Shared<T>>,
);

impl<T> Sender<T> {
    /// Creates a [`channel`](super::channel) that has no receiver yet.
    ///
    /// # Panics
    ///
    /// If `capacity` is zero or more than `usize::MAX / 2`.
    #[track_caller]
    pub fn new(capacity: usize) -> Self {
        Self::counted(Arc::new(Shared::new(capacity, false)))
    }

    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub(super) fn counted(shared: Arc<Shared<T>>) -> Self {
        let end = End::new(&shared, Need::Message);
        Self(shared, end)
    }

    /// Sends to the current receivers and returns their number. If the channel is full, the oldest
    /// message is evicted.
    ///
    /// With no receiver it hands the message back. A send can succeed again after a
    /// [`subscribe`](Self::subscribe).
    ///
    /// ```
    /// use wakeline::broadcast::{Sender, error::SendError};
    ///
    /// let sender = Sender::new(4);
    /// assert_eq!(sender.send('a'), Err(SendError('a')));
    /// let mut receiver = sender.subscribe();
    /// assert_eq!(sender.send('b'), Ok(1));
    /// assert_eq!(receiver.try_recv(), Ok('b'));
    /// ```
    pub fn send(&self, value: T) -> Result<usize, SendError<T>> {
        // The evicted message's destructor is foreign code, so it runs after the unlock.
        let (receivers, _evicted) = self.0.queue().lock(|queue| {
            if queue.state.receivers == 0 {
                return Err(SendError(value));
            }
            let evicted = queue.state.ring.evict();
            Ok((Shared::publish(queue, value), evicted))
        })?;
        Ok(receivers)
    }

    /// Creates a receiver of the messages sent from now on.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn subscribe(&self) -> Receiver<T> {
        Receiver::new(self.0.clone())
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
    /// let (sender, receiver) = wakeline::broadcast::channel::<u8>(1);
    /// std::thread::spawn(|| drop(receiver));
    /// sender.closed().await;
    /// assert_eq!(sender.receiver_count(), 0);
    /// # });
    /// ```
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn closed(&self) -> Closed<'_, T> {
        let waiter = Waiter::new(&*self.0, Payload(None));
        Closed { waiter }
    }

    /// Creates a handle that does not keep the channel open.
    #[must_use = "this sender stays as it is"]
    pub fn downgrade(&self) -> WeakSender<T> {
        WeakSender::new(self.0.clone())
    }

    /// The number of messages that are kept because some receiver has yet to read them.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether every receiver has read every message.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The number of receivers.
    pub fn receiver_count(&self) -> usize {
        self.0.with(|state| state.receivers)
    }

    /// The number of senders.
    pub fn strong_count(&self) -> usize {
        self.0.with(|state| state.senders)
    }

    /// The number of [`WeakSender`]s.
    pub fn weak_count(&self) -> usize {
        self.0.with(|state| state.weak_senders)
    }

    /// Whether both send on the same channel.
    pub fn same_channel(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl<T> Clone for Sender<T> {
    #[cfg_attr(feature = "diagnostics", track_caller)]
    fn clone(&self) -> Self {
        self.0.with(|state| state.senders += 1);
        Self::counted(self.0.clone())
    }
}

impl<T> Drop for Sender<T> {
    fn drop(&mut self) {
        self.0.queue().lock(|queue| {
            queue.state.senders -= 1;
            if queue.state.senders == 0 {
                queue.wake_all(RECEIVING, Signal::All);
            }
        });
    }
}

impl_debug!([T] Sender<T>, { .. });

/// A [`Sender`] that does not keep the channel open, and has to be upgraded to send.
///
/// ```
/// let (sender, receiver) = wakeline::broadcast::channel::<u8>(1);
/// let weak = sender.downgrade();
/// assert!(weak.upgrade().is_some());
/// drop(sender);
/// assert!(weak.upgrade().is_none() && receiver.is_closed());
/// ```
pub struct WeakSender<T>(Arc<Shared<T>>);

impl<T> WeakSender<T> {
    fn new(shared: Arc<Shared<T>>) -> Self {
        shared.with(|state| state.weak_senders += 1);
        Self(shared)
    }

    /// Creates a sender, unless the last one has been dropped.
    #[must_use]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn upgrade(&self) -> Option<Sender<T>> {
        let open = self.0.with(|state| {
            let open = state.senders > 0;
            state.senders += usize::from(open);
            open
        });
        if !open {
            return None;
        }
        Some(Sender::counted(self.0.clone()))
    }

    /// The number of senders.
    pub fn strong_count(&self) -> usize {
        self.0.with(|state| state.senders)
    }

    /// The number of weak senders.
    pub fn weak_count(&self) -> usize {
        self.0.with(|state| state.weak_senders)
    }
}

impl<T> Clone for WeakSender<T> {
    fn clone(&self) -> Self {
        Self::new(self.0.clone())
    }
}

impl<T> Drop for WeakSender<T> {
    fn drop(&mut self) {
        self.0.with(|state| state.weak_senders -= 1);
    }
}

impl_debug!([T] WeakSender<T>, { .. });

closed_future! {
    /// The future of [`Sender::closed`] and
    /// [`LosslessSender::closed`](super::LosslessSender::closed).
    Closed<'a, T>(Waiter<&'a Shared<T>, Shared<T>>)
}
