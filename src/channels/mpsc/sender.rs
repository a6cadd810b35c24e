//! The sending ends, their weak handles and their permits.

use core::iter::FusedIterator;

use super::error::{SendError, TrySendError};
use super::{Closed, Reserve, ReserveMany, ReserveOwned, SendFuture};
use crate::channels::mpmc;
use crate::channels::mpmc::raw::{Outgoing, Payload, RawChannel, Reservation, Role, Slots};
use crate::channels::mpmc::shared::Owned;
use crate::queue::Waiter;
use crate::sys::impl_debug;
use crate::wait::blocking_methods;

/// The sending end of a bounded [`channel`](super::channel). Clone it for more senders.
pub struct Sender<T>(pub(super) mpmc::Sender<T>);

/// The sending end of an [`unbounded_channel`](super::unbounded_channel). Clone it for more senders.
pub struct UnboundedSender<T>(pub(super) mpmc::Sender<T>);

impl<T> Sender<T> {
    /// Waits for room, and sends. If the channel is or gets closed, the message comes back.
    ///
    /// # Cancel safety
    ///
    /// Dropping the wait drops the message unsent. To keep it, give up through
    /// [`Wait`](crate::Wait), or [`reserve`](Self::reserve) first.
    ///
    /// # Examples
    ///
    /// ```
    /// use wakeline::{Wait, mpsc};
    ///
    /// # smol::block_on(async {
    /// let (tx, _rx) = mpsc::channel(1);
    /// tx.send("first").await.unwrap();
    /// let expired = tx.send("second").until(async {}).await.unwrap_err();
    /// assert_eq!(expired.into_inner(), "second");
    /// # });
    /// ```
    #[inline]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn send(&self, value: T) -> SendFuture<'_, T> {
        self.0.end.used();
        SendFuture::wrap(Outgoing::new(self.raw(), Role::InOrder, value))
    }

    /// Sends if there is room, and no other sender waits for it.
    #[inline]
    pub fn try_send(&self, message: T) -> Result<(), TrySendError<T>> {
        self.0.end.used();
        let sent = self.raw().try_send(message);
        sent.map_err(|(reason, unsent)| TrySendError::new(reason, unsent))
    }

    /// Like [`send`](Self::send), waiting at most `timeout` from the first poll.
    ///
    /// It uses the clock of [`Wait::timeout`](crate::Wait::timeout), not a runtime's.
    ///
    /// # Cancel safety
    ///
    /// As for `send`: only its own timeout hands the message back in the error.
    ///
    /// # Panics
    ///
    /// Where [`Wait::timeout`](crate::Wait::timeout) does.
    ///
    /// # Examples
    ///
    /// ```
    /// use std::time::Duration;
    /// use wakeline::mpsc::{self, error::SendTimeoutError};
    ///
    /// # smol::block_on(async {
    /// let (tx, _rx) = mpsc::channel(1);
    /// let soon = Duration::from_millis(1);
    /// assert_eq!(tx.send_timeout(1, soon).await, Ok(()));
    /// assert_eq!(tx.send_timeout(2, soon).await, Err(SendTimeoutError::Timeout(2)));
    /// # });
    /// ```
    #[cfg(feature = "timer")]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn send_timeout(
        &self,
        value: T,
        timeout: core::time::Duration,
    ) -> super::SendTimeout<'_, T> {
        super::SendTimeout {
            send: self.send(value),
            timeout,
            alarm: None,
        }
    }

    blocking_methods! {
        /// Short for `send(value).blocking()`.
        pub fn blocking_send(&self, value: T) -> Result<(), SendError<T>> = self.send(value);
    }

    /// Waits for a slot, into which a message can be sent later without waiting.
    ///
    /// # Cancel safety
    ///
    /// Dropping the wait loses only its place, and no message is at stake yet.
    ///
    /// # Examples
    ///
    /// ```
    /// # smol::block_on(async {
    /// let (tx, mut rx) = wakeline::mpsc::channel(1);
    /// let permit = tx.reserve().await.unwrap();
    /// assert_eq!(tx.capacity(), 0);
    /// permit.send(5);
    /// assert_eq!(rx.recv().await, Some(5));
    /// # });
    /// ```
    #[inline]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn reserve(&self) -> Reserve<'_, T> {
        self.0.end.used();
        let waiter = Waiter::new(self.raw(), Payload::in_order(1));
        Reserve::wrap(ReserveMany { waiter, fits: true })
    }

    /// Like [`reserve`](Self::reserve), for `n` slots at once. More than the channel can hold is an
    /// error. Senders behind it in the queue wait until it has all of them.
    ///
    /// # Cancel safety
    ///
    /// Dropping the wait loses its place, and passes on the slots that were saved up for it.
    ///
    /// # Examples
    ///
    /// ```
    /// # smol::block_on(async {
    /// let (tx, rx) = wakeline::mpsc::channel(3);
    /// tx.reserve_many(2).await.unwrap().for_each(|permit| permit.send(()));
    /// assert_eq!(rx.len(), 2);
    /// assert!(tx.reserve_many(4).await.is_err());
    /// # });
    /// ```
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn reserve_many(&self, n: usize) -> ReserveMany<'_, T> {
        self.0.end.used();
        let waiter = Waiter::new(self.raw(), Payload::in_order(n));
        let fits = n <= self.max_capacity();
        ReserveMany { waiter, fits }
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
    /// let (tx, mut rx) = wakeline::mpsc::channel(1);
    /// let permit = tx.reserve_owned().await.unwrap();
    /// drop(permit.send(5));
    /// assert_eq!((rx.recv().await, rx.recv().await), (Some(5), None));
    /// # });
    /// ```
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn reserve_owned(self) -> ReserveOwned<T> {
        let waiter = Waiter::new(Owned(self.0), Payload::in_order(1));
        ReserveOwned::wrap(mpmc::ReserveOwned { waiter })
    }

    /// Reserves a slot if that needs no waiting.
    pub fn try_reserve(&self) -> Result<Permit<'_, T>, TrySendError<()>> {
        self.try_reserve_many(1).map(|permits| Permit(permits.0))
    }

    /// Reserves `n` slots if that needs no waiting.
    pub fn try_reserve_many(&self, n: usize) -> Result<PermitIterator<'_, T>, TrySendError<()>> {
        if n > self.max_capacity() {
            return Err(TrySendError::Full(()));
        }
        let reserved = self.raw().try_reserve(n).map(Slots::detach);
        let count = reserved.map_err(|reason| TrySendError::new(reason, ()))?;
        Ok(PermitIterator(Reservation::counted(self.raw(), count)))
    }

    /// Like [`try_reserve`](Self::try_reserve), for a permit that owns the sender. The error holds
    /// the sender.
    pub fn try_reserve_owned(self) -> Result<OwnedPermit<T>, TrySendError<Self>> {
        match self.raw().try_reserve(1).map(Slots::detach) {
            Ok(_) => Ok(OwnedPermit(mpmc::OwnedPermit::counted(self.0))),
            Err(reason) => Err(TrySendError::new(reason, self)),
        }
    }

    /// The slots that could be reserved now: none while a sender waits.
    pub fn capacity(&self) -> usize {
        self.raw().room()
    }

    /// The size that the channel was made with.
    pub fn max_capacity(&self) -> usize {
        self.0.capacity().unwrap_or(usize::MAX)
    }

    fn raw(&self) -> &RawChannel<T> {
        &self.0.shared.raw
    }
}

impl<T> UnboundedSender<T> {
    /// Sends at once. If the channel is closed, the message comes back.
    #[inline]
    pub fn send(&self, message: T) -> Result<(), SendError<T>> {
        self.0.end.used();
        (self.0.shared.raw.try_send(message)).map_err(|(_, unsent)| SendError(unsent))
    }
}

/// Gives a sender all that the two senders have in common, and declares its weak handle.
macro_rules! impl_sender {
    ($(#[$weak_doc:meta])* $weak:ident, $sender:ident) => {
        impl<T> $sender<T> {
            /// Waits until the receiver is closed or dropped.
            ///
            /// # Cancel safety
            ///
            /// Dropping the wait changes nothing.
            #[cfg_attr(feature = "diagnostics", track_caller)]
            pub fn closed(&self) -> Closed<'_, T> {
                self.0.closed()
            }

            /// Whether the receiver is closed or dropped.
            pub fn is_closed(&self) -> bool {
                self.0.is_closed()
            }

            /// Whether both belong to one channel.
            pub fn same_channel(&self, other: &Self) -> bool {
                self.0.same_channel(&other.0)
            }

            /// Makes a handle that does not keep the channel open.
            #[must_use = "the sender itself stays as it is"]
            pub fn downgrade(&self) -> $weak<T> {
                $weak::new(self.0.downgrade())
            }

            /// The number of senders, without the weak ones.
            pub fn strong_count(&self) -> usize {
                self.0.sender_count()
            }

            /// The number of weak senders.
            pub fn weak_count(&self) -> usize {
                self.0.shared.weak_senders.count()
            }
        }

        impl<T> Clone for $sender<T> {
            #[cfg_attr(feature = "diagnostics", track_caller)]
            fn clone(&self) -> Self {
                Self(self.0.clone())
            }
        }

        impl_debug!([T] $sender<T>, |self, f| self.0.shared.debug(f, stringify!($sender)));

        $(#[$weak_doc])*
        pub struct $weak<T>(mpmc::WeakSender<T>);

        impl<T> $weak<T> {
            fn new(weak: mpmc::WeakSender<T>) -> Self {
                weak.0.weak_senders.add();
                Self(weak)
            }

            /// Makes a sender, unless the last one has been dropped.
            #[cfg_attr(feature = "diagnostics", track_caller)]
            pub fn upgrade(&self) -> Option<$sender<T>> {
                self.0.upgrade().map($sender)
            }

            /// The number of senders, without the weak ones.
            pub fn strong_count(&self) -> usize {
                self.0.0.senders.count()
            }

            /// The number of weak senders.
            pub fn weak_count(&self) -> usize {
                self.0.0.weak_senders.count()
            }
        }

        impl<T> Clone for $weak<T> {
            fn clone(&self) -> Self {
                Self::new(self.0.clone())
            }
        }

        impl<T> Drop for $weak<T> {
            fn drop(&mut self) {
                self.0.0.weak_senders.remove();
            }
        }

        impl_debug!([T] $weak<T>, |self, f| self.0.0.debug(f, stringify!($weak)));
    };
}

impl_sender! {
    /// A [`Sender`] that does not keep its channel open.
    ///
    /// # Examples
    ///
    /// ```
    /// let (tx, rx) = wakeline::mpsc::channel::<u8>(1);
    /// let weak = tx.downgrade();
    /// assert!(weak.upgrade().is_some());
    /// drop(tx);
    /// assert!(rx.is_closed() && weak.upgrade().is_none());
    /// ```
    WeakSender, Sender
}

impl_sender! {
    /// An [`UnboundedSender`] that does not keep its channel open.
    WeakUnboundedSender, UnboundedSender
}

/// A slot reserved in a channel. Dropping it frees the slot.
#[must_use = "the slot is freed at once if the permit is not kept"]
pub struct Permit<'a, T>(pub(super) Reservation<'a, T>);

impl<T> Permit<'_, T> {
    /// Sends into the slot, even if the receiver has been closed since. If it has been dropped, so
    /// is the message.
    #[inline]
    pub fn send(self, value: T) {
        drop(self.0.send(value));
    }
}

/// The [`Permit`]s of [`Sender::reserve_many`]. Dropping it frees the slots that are left.
#[must_use = "the slots are freed at once if the permits are not kept"]
pub struct PermitIterator<'a, T>(pub(super) Reservation<'a, T>);

impl<'a, T> Iterator for PermitIterator<'a, T> {
    type Item = Permit<'a, T>;

    fn next(&mut self) -> Option<Permit<'a, T>> {
        self.0.split_one().map(Permit)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.0.slots(), Some(self.0.slots()))
    }
}

impl<T> ExactSizeIterator for PermitIterator<'_, T> {}
impl<T> FusedIterator for PermitIterator<'_, T> {}

/// A [`Permit`] that owns its sender.
///
/// # Examples
///
/// ```
/// let (tx, mut rx) = wakeline::mpsc::channel(1);
/// let permit = tx.try_reserve_owned().unwrap();
/// let tx = std::thread::spawn(move || permit.send(5)).join().unwrap();
/// assert_eq!((rx.try_recv(), tx.capacity()), (Ok(5), 1));
/// ```
#[must_use = "the slot is freed at once if the permit is not kept"]
pub struct OwnedPermit<T>(pub(super) mpmc::OwnedPermit<T>);

impl<T> OwnedPermit<T> {
    /// Like [`Permit::send`], and gives the sender back.
    pub fn send(self, value: T) -> Sender<T> {
        Sender(self.0.end(|permit| permit.send(value)).1)
    }

    /// Frees the slot, and gives the sender back.
    pub fn release(self) -> Sender<T> {
        Sender(self.0.release())
    }

    /// Whether both belong to one channel.
    pub fn same_channel(&self, other: &Self) -> bool {
        self.0.sender().same_channel(other.0.sender())
    }

    /// Whether the permit belongs to the sender's channel.
    pub fn same_channel_as_sender(&self, sender: &Sender<T>) -> bool {
        self.0.sender().same_channel(&sender.0)
    }
}

impl_debug!([T] Permit<'_, T>, { .. });

impl_debug!([T] PermitIterator<'_, T>, |self| { len: self.len() });

impl_debug!([T] OwnedPermit<T>, |self, f| self.0.fmt(f));
