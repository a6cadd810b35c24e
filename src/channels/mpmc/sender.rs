//! The sending end.

use alloc::sync::Arc;

use super::poller::PollingSender;
use super::raw::{Outgoing, Payload, Reservation, Role, Slots};
use super::shared::{Owned, Shared, common_methods};
use super::{
    OwnedPermit, Permit, Reserve, ReserveOwned, SendError, SendFuture, SendSink, TrySendError,
};
use crate::diagnostics::{End, Need};
use crate::queue::Waiter;
use crate::sys::impl_debug;

/// The sending end of a [channel](super). Clone it for more senders.
pub struct Sender<T> {
    pub(crate) shared: Arc<Shared<T>>,
    pub(crate) end: End<Shared<T>>,
}

impl<T> Sender<T> {
    /// A handle that the channel has already counted.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub(super) fn counted(shared: Arc<Shared<T>>) -> Self {
        let end = End::new(&shared, Need::Message);
        Self { shared, end }
    }

    /// Waits for room, and sends. If the channel is or gets closed, the message comes back.
    ///
    /// Nothing is sent until the future is polled, **on an unbounded channel too**: there,
    /// `let _ = tx.send(message);` compiles, and drops the message. Use
    /// [`try_send`](Self::try_send), or
    /// [`mpsc::unbounded_channel`](crate::mpsc::unbounded_channel), whose `send` is not a future.
    ///
    /// # Cancel safety
    ///
    /// Dropping the wait drops the message unsent, except that on a
    /// [rendezvous](super::bounded#rendezvous) a receiver may have taken it already. To keep the
    /// message, give up through [`Wait`](crate::Wait), or [`reserve`](Self::reserve) first.
    ///
    /// # Examples
    ///
    /// ```
    /// use wakeline::{Wait, channel};
    ///
    /// # smol::block_on(async {
    /// let (tx, _rx) = channel::bounded(1);
    /// tx.send("first").await.unwrap();
    /// let expired = tx.send("second").until(async {}).await.unwrap_err();
    /// assert_eq!(expired.into_inner(), "second");
    /// # });
    /// ```
    #[inline]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn send(&self, message: T) -> SendFuture<'_, T> {
        self.end.used();
        let outgoing = Outgoing::new(&self.shared.raw, Role::Sender, message);
        SendFuture { outgoing }
    }

    /// Sends if that needs no waiting.
    #[inline]
    pub fn try_send(&self, message: T) -> Result<(), TrySendError<T>> {
        self.end.used();
        let sent = self.shared.raw.try_send(message);
        sent.map_err(|(reason, unsent)| TrySendError::new(reason, unsent))
    }

    /// Short for `send(message).blocking()`.
    #[cfg(feature = "blocking")]
    #[inline]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn blocking_send(&self, message: T) -> Result<(), SendError<T>> {
        crate::wait::Wait::blocking(self.send(message))
    }

    /// Sends without waiting. If the channel is full, its oldest message makes way and is returned.
    ///
    /// If there is neither room nor a message to evict, because every slot is reserved or the
    /// capacity is zero, the new message is itself the one returned.
    ///
    /// # Examples
    ///
    /// ```
    /// let (tx, rx) = wakeline::channel::bounded(1);
    /// assert_eq!(tx.force_send(1), Ok(None));
    /// assert_eq!(tx.force_send(2), Ok(Some(1)));
    /// assert_eq!(rx.try_recv(), Ok(2));
    /// ```
    pub fn force_send(&self, message: T) -> Result<Option<T>, SendError<T>> {
        self.end.used();
        self.shared.raw.force_send(message).map_err(SendError)
    }

    /// Waits for a slot, into which a message can be sent later without waiting.
    ///
    /// # Cancel safety
    ///
    /// Dropping the wait loses only its place, and no message is at stake yet. This makes it the
    /// way to send from another crate's select, such as `tokio::select!`, which drops a `send` that
    /// loses together with its message. In [`select!`](crate::select!), use `send` with `keep`.
    ///
    /// # Examples
    ///
    /// ```
    /// # smol::block_on(async {
    /// let (tx, rx) = wakeline::channel::bounded(1);
    /// let permit = tx.reserve().await.unwrap();
    /// assert!(tx.is_full());
    /// permit.send(5).unwrap();
    /// assert_eq!(rx.recv().await, Ok(5));
    /// # });
    /// ```
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn reserve(&self) -> Reserve<'_, T> {
        self.end.used();
        let waiter = Waiter::new(&self.shared.raw, Payload::new(Role::Sender));
        Reserve { waiter }
    }

    /// Reserves a slot if that needs no waiting.
    pub fn try_reserve(&self) -> Result<Permit<'_, T>, TrySendError<()>> {
        let raw = &self.shared.raw;
        let reserved = raw.try_reserve(1).map(Slots::detach);
        let count = reserved.map_err(|reason| TrySendError::new(reason, ()))?;
        Ok(Permit(Reservation::counted(raw, count)))
    }

    /// Like [`reserve`](Self::reserve), for a permit that owns the sender.
    ///
    /// # Cancel safety
    ///
    /// Dropping the wait drops the sender, which closes the channel if it was the last. Giving up
    /// hands the sender back.
    ///
    /// # Examples
    ///
    /// ```
    /// # smol::block_on(async {
    /// let (tx, rx) = wakeline::channel::bounded(1);
    /// let permit = tx.reserve_owned().await.unwrap();
    /// std::thread::spawn(move || permit.send(5));
    /// assert_eq!(rx.recv().await, Ok(5));
    /// # });
    /// ```
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn reserve_owned(self) -> ReserveOwned<T> {
        let waiter = Waiter::new(Owned(self), Payload::new(Role::Sender));
        ReserveOwned { waiter }
    }

    /// Like [`try_reserve`](Self::try_reserve), for a permit that owns the sender. The error holds
    /// the sender.
    pub fn try_reserve_owned(self) -> Result<OwnedPermit<T>, TrySendError<Self>> {
        match self.shared.raw.try_reserve(1).map(Slots::detach) {
            Ok(_) => Ok(OwnedPermit::counted(self)),
            Err(reason) => Err(TrySendError::new(reason, self)),
        }
    }

    /// Turns the sender into a [`Sink`](futures_sink::Sink).
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn into_sink(self) -> SendSink<T> {
        SendSink(Some(PollingSender::new(self, Role::Sink)))
    }

    /// Makes a handle that does not keep the channel open.
    pub fn downgrade(&self) -> WeakSender<T> {
        WeakSender(self.shared.clone())
    }

    common_methods!();
}

impl<T> Clone for Sender<T> {
    #[cfg_attr(feature = "diagnostics", track_caller)]
    fn clone(&self) -> Self {
        let shared = self.shared.clone();
        shared.senders.add();
        Self::counted(shared)
    }
}

impl<T> Drop for Sender<T> {
    fn drop(&mut self) {
        if self.shared.senders.remove() {
            self.shared.raw.close_without_senders();
        }
    }
}

impl_debug!([T] Sender<T>, |self, f| self.shared.debug(f, "Sender"));

/// A [`Sender`] that does not keep its channel open.
///
/// # Examples
///
/// ```
/// let (tx, rx) = wakeline::channel::unbounded::<u8>();
/// let weak = tx.downgrade();
/// assert!(weak.upgrade().is_some());
/// drop(tx);
/// assert!(rx.is_closed() && weak.upgrade().is_none());
/// ```
pub struct WeakSender<T>(pub(crate) Arc<Shared<T>>);

impl<T> WeakSender<T> {
    /// Makes a sender, unless the last one has been dropped.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn upgrade(&self) -> Option<Sender<T>> {
        if !self.0.senders.add_if_any() {
            return None;
        }
        Some(Sender::counted(self.0.clone()))
    }
}

impl<T> Clone for WeakSender<T> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl_debug!([T] WeakSender<T>, |self, f| self.0.debug(f, "WeakSender"));
