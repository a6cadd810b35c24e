//! The sending end, and its permits.

use alloc::sync::Arc;

use super::poller::PollingSender;
use super::raw::{Outgoing, Payload, Reservation, Role, Slots};
use super::shared::{Owned, Shared, impl_end};
use super::{Reserve, ReserveOwned, SendError, SendFuture, SendSink, TrySendError};
use crate::diagnostics::{End, Need};
use crate::queue::{Protocol, Waiter};
use crate::sys::impl_debug;
use crate::wait::blocking_methods;

/// The sending end of a [channel](super). Clone it for more senders.
pub struct Sender<T> {
    pub(crate) shared: Arc<Shared<T>>,
    pub(crate) end: End<Shared<T>>,
}

impl<T> Sender<T> {
    /// A handle that the channel has already counted.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub(super) fn counted(shared: Arc<Shared<T>>) -> Self {
        let end = End::new(&shared, shared.raw.identity(), Need::Message);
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
        SendFuture::wrap(Outgoing::new(&self.shared.raw, Role::Sender, message))
    }

    /// Sends if that needs no waiting.
    #[inline]
    pub fn try_send(&self, message: T) -> Result<(), TrySendError<T>> {
        self.end.used();
        let sent = self.shared.raw.try_send(message);
        sent.map_err(|(reason, unsent)| TrySendError::new(reason, unsent))
    }

    blocking_methods! {
        /// Short for `send(message).blocking()`.
        pub fn blocking_send(&self, message: T) -> Result<(), SendError<T>> = self.send(message);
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
}

impl<T> Drop for Sender<T> {
    fn drop(&mut self) {
        if self.shared.senders.remove() {
            self.shared.raw.close_without_senders();
        }
    }
}

impl_end! {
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
    WeakSender, Sender, senders
}

/// A slot reserved in a channel. Dropping it frees the slot.
///
/// While a permit is out, a closed channel reads as empty rather than closed.
#[must_use = "the slot is freed at once if the permit is not kept"]
pub struct Permit<'a, T>(pub(super) Reservation<'a, T>);

impl<T> Permit<'_, T> {
    /// Sends into the slot, even if the channel has been closed since. The message comes back only
    /// if the last receiver has been dropped.
    pub fn send(self, message: T) -> Result<(), SendError<T>> {
        (self.0.send(message)).map_or(Ok(()), |unsent| Err(SendError(unsent)))
    }
}

impl_debug!([T] Permit<'_, T>, { .. });

/// A [`Permit`] that owns its sender.
#[must_use = "the slot is freed at once if the permit is not kept"]
pub struct OwnedPermit<T>(Option<Sender<T>>);

impl<T> OwnedPermit<T> {
    /// The permit for a slot that the channel has already counted.
    pub(crate) fn counted(sender: Sender<T>) -> Self {
        Self(Some(sender))
    }

    /// Like [`Permit::send`], and gives the sender back if the message was sent.
    pub fn send(self, message: T) -> Result<Sender<T>, SendError<T>> {
        let (sent, sender) = self.end(|permit| permit.send(message));
        sent.map(|()| sender)
    }

    /// Frees the slot, and gives the sender back.
    pub fn release(self) -> Sender<T> {
        self.end(|permit| drop(permit)).1
    }

    pub(crate) fn sender(&self) -> &Sender<T> {
        self.0.as_ref().expect("a live permit has its sender")
    }

    /// Lets `end` use or drop the slot, and gives the sender back.
    pub(crate) fn end<R>(mut self, end: impl FnOnce(Permit<'_, T>) -> R) -> (R, Sender<T>) {
        let sender = self.0.take().expect("a permit ends once");
        let permit = Permit(Reservation::counted(&sender.shared.raw, 1));
        (end(permit), sender)
    }
}

impl<T> Drop for OwnedPermit<T> {
    fn drop(&mut self) {
        if let Some(sender) = &self.0 {
            drop(Reservation::counted(&sender.shared.raw, 1));
        }
    }
}

impl_debug!([T] OwnedPermit<T>, { .. });
