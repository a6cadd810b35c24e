//! The sender that evicts, its weak form, and the sender that waits for the slowest receiver.

use alloc::sync::Arc;
use core::pin::Pin;
use core::task::Poll;

use super::Receiver;
use super::error::{SendError, TrySendError};
use super::shared::{Payload, RECEIVING, SENDING, Shared};
use crate::channels::closed::closed_future;
use crate::diagnostics::{End, Need};
use crate::queue::{
    Attempt, History, Locked, LockedPlace, Place, Protocol, Signal, Status, Waiter,
    used_after_the_end,
};
use crate::sys::{DeferWith, impl_debug};
use crate::wait::{Expired, Step, blocking_methods, forward, impl_wait};

/// Declares a sender with all that the two kinds have in common, which is all but the sending. They
/// are two types because only the lossless `send` is a future.
macro_rules! sender {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        pub struct $name<T>(
            Arc<Shared<T>>,
            #[allow(dead_code, reason = "it keeps a record")] End<Shared<T>>,
        );

        impl<T> $name<T> {
            #[cfg_attr(feature = "diagnostics", track_caller)]
            fn counted(shared: Arc<Shared<T>>) -> Self {
                let end = End::new(&shared, shared.identity(), Need::Message);
                Self(shared, end)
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

            /// Whether both send on the same channel.
            pub fn same_channel(&self, other: &Self) -> bool {
                Arc::ptr_eq(&self.0, &other.0)
            }
        }

        impl<T> Clone for $name<T> {
            #[cfg_attr(feature = "diagnostics", track_caller)]
            fn clone(&self) -> Self {
                self.0.with(|state| state.senders += 1);
                Self::counted(self.0.clone())
            }
        }

        impl<T> Drop for $name<T> {
            fn drop(&mut self) {
                self.0.queue().lock(|queue| {
                    queue.state.senders -= 1;
                    if queue.state.senders == 0 {
                        queue.wake_all(RECEIVING, Signal::All);
                    }
                });
            }
        }

        impl_debug!([T] $name<T>, { .. });
    };
}

sender! {
    /// Sends on a broadcast [`channel`](super::channel) without ever waiting. It can be cloned.
    Sender
}

sender! {
    /// Sends on a [`lossless`](super::lossless) channel, waiting for the slowest receiver. It can be
    /// cloned.
    ///
    /// A receiver that is kept but never read stops every sender once the channel is full. Dropping it
    /// frees them.
    LosslessSender
}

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

    /// Creates a handle that does not keep the channel open.
    #[must_use = "this sender stays as it is"]
    pub fn downgrade(&self) -> WeakSender<T> {
        WeakSender::new(self.0.clone())
    }

    /// The number of [`WeakSender`]s.
    pub fn weak_count(&self) -> usize {
        self.0.with(|state| state.weak_senders)
    }
}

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
    /// The future of [`Sender::closed`] and [`LosslessSender::closed`].
    Closed<'a, T>(Waiter<&'a Shared<T>, Shared<T>>)
}

impl<T> LosslessSender<T> {
    /// Creates a [`lossless`](super::lossless) channel that has no receiver yet.
    ///
    /// # Panics
    ///
    /// If `capacity` is zero or more than `usize::MAX / 2`.
    #[track_caller]
    pub fn new(capacity: usize) -> Self {
        Self::counted(Arc::new(Shared::new(capacity, true)))
    }

    /// Waits for room, sends to the receivers that there are by then, and returns their number.
    /// With no receiver it hands the message back.
    ///
    /// # Cancel safety
    ///
    /// The message is sent only by the poll that completes. Dropping the wait drops the message, and
    /// giving up through [`Wait`](crate::Wait) hands it back. If the wait had been woken, it passes
    /// that wake-up to the next sender.
    ///
    /// # Fairness
    ///
    /// Each freed slot wakes the sender that has waited longest, but a running sender may barge
    /// ahead, within the bound of [`Mutex`](crate::Mutex): after 64 such sends, or once one waiter
    /// has been woken and lost the race 16 times, the others yield. A waiter that is woken and then
    /// neither polled nor dropped owns nothing: any other send succeeds within a bounded number of
    /// polls.
    ///
    /// # Examples
    ///
    /// ```
    /// use wakeline::{Wait, broadcast};
    ///
    /// # smol::block_on(async {
    /// let (sender, _idle) = broadcast::lossless(1);
    /// assert_eq!(sender.send("fits").await, Ok(1));
    /// let expired = sender.send("waits").until(async {}).await.unwrap_err();
    /// assert_eq!(expired.into_inner(), "waits");
    /// # });
    /// ```
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn send(&self, value: T) -> LosslessSend<'_, T> {
        LosslessSend {
            waiter: Waiter::new(&*self.0, Payload(Some(History::NEW))),
            value: Some(value),
        }
    }

    /// Sends if there is room now, and returns the number of receivers. It cannot yield, so it is
    /// not held to the bound of [`send`](Self::send).
    pub fn try_send(&self, value: T) -> Result<usize, TrySendError<T>> {
        self.0.queue().lock(|queue| try_publish(queue, value))
    }

    blocking_methods! {
        /// Blocks the thread until the message is sent. It is short for `send(value).blocking()`.
        pub fn blocking_send(&self, value: T) -> Result<usize, SendError<T>> = self.send(value);
    }
}

fn try_publish<T>(queue: &mut Locked<'_, Shared<T>>, value: T) -> Result<usize, TrySendError<T>> {
    if queue.state.receivers == 0 {
        Err(TrySendError::Closed(value))
    } else if queue.state.ring.room() == 0 {
        Err(TrySendError::Full(value))
    } else {
        Ok(Shared::publish(queue, value))
    }
}

pin_project_lite::pin_project! {
    /// The future of [`LosslessSender::send`].
    #[must_use = "futures do nothing unless awaited"]
    pub struct LosslessSend<'a, T> {
        #[pin]
        waiter: Waiter<&'a Shared<T>, Shared<T>>,
        value: Option<T>,
    }
}

/// Sends the message or gives it back as an error, unless it has to wait for room.
fn send_from<T>(shared: &Shared<T>, slot: &mut Option<T>) -> Option<Result<usize, SendError<T>>> {
    let value = slot.take()?;
    match shared.queue().lock(|queue| try_publish(queue, value)) {
        Ok(receivers) => Some(Ok(receivers)),
        Err(TrySendError::Closed(value)) => Some(Err(SendError(value))),
        Err(TrySendError::Full(value)) => {
            *slot = Some(value);
            None
        }
    }
}

impl<T> Step<T> for LosslessSend<'_, T> {
    fn step(self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<Self::Output> {
        let this = self.project();
        let shared = *this.waiter.handle();
        // Ends a wait whose message has gone, even if a receiver's waker panics as it is sent.
        let mut finish = DeferWith((this.waiter, this.value), |(waiter, value)| {
            if value.is_none() {
                waiter.as_mut().finish();
            }
        });
        let (waiter, value) = &mut finish.0;
        let (_, mut place) = waiter.as_mut().parts();
        let take = |_: &mut Place<'_, _>| send_from(shared, value);
        let sleep = |locked: &mut LockedPlace<'_, '_, Shared<T>>| {
            let is_full = locked.state.receivers > 0 && locked.state.ring.room() == 0;
            if is_full {
                shared.fairness.join(locked, SENDING);
            }
            is_full
        };
        let poll = shared.fairness.step(&mut place, attempt, take, sleep);
        // The step may have yielded to a starved sender's claim without trying. That must not delay
        // the error of a channel that has no receiver.
        let is_closed = || shared.with(|state| state.receivers == 0);
        if poll.is_pending() && place.status() != Status::Queued && is_closed() {
            return send_from(shared, value).map_or(Poll::Pending, Poll::Ready);
        }
        poll
    }

    fn withdraw(self: Pin<&mut Self>) -> Result<Self::Output, Expired<T>> {
        let this = self.project();
        this.waiter.finish();
        let unsent = this.value.take().unwrap_or_else(|| used_after_the_end());
        Err(Expired(unsent))
    }

    forward!(is_done, refusals => waiter);
}

impl_wait!(['a, T] LosslessSend<'a, T> => Result<usize, SendError<T>>, T);
