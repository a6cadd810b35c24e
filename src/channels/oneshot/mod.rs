//! A channel for one value, such as the reply to a request.
//!
//! Sending never waits. The [`Receiver`] is itself the [wait](crate::Wait) for the value. A channel
//! makes one allocation, and waiting on it makes none.
//!
//! # Examples
//!
//! ```
//! use wakeline::oneshot;
//!
//! # smol::block_on(async {
//! let (reply, answer) = oneshot::channel();
//! std::thread::spawn(|| reply.send(6 * 7));
//! assert_eq!(answer.await, Ok(42));
//! # });
//! ```

pub mod error;
#[allow(unsafe_code)]
mod raw;

use core::mem::ManuallyDrop;
use core::pin::Pin;
use core::task::{Context, Poll, Waker};

use crate::queue::{Attempt, used_after_the_end};
use crate::sys::coop::Refusals;
use crate::sys::impl_debug;
use crate::wait::{Expired, Step, blocking_methods, forward, impl_wait};
use error::{RecvError, TryRecvError};
use raw::{ReceivingEnd, SendingEnd};

/// Creates a channel for one value.
///
/// ```
/// let (sender, mut receiver) = wakeline::oneshot::channel();
/// sender.send("done").unwrap();
/// assert_eq!(receiver.try_recv(), Ok("done"));
/// ```
#[inline]
pub fn channel<T>() -> (Sender<T>, Receiver<T>) {
    let (sending, receiving) = raw::ends();
    (Sender(sending), Receiver(Some(receiving)))
}

/// Sends the value of a oneshot [`channel`]. Dropping it unused gives the receiver
/// an error.
pub struct Sender<T>(SendingEnd<T>);

impl<T> Sender<T> {
    /// Sends the value without waiting, or hands it back if the receiver is closed or dropped.
    ///
    /// `Ok` does not promise that it is received: the receiver may still be dropped unread.
    ///
    /// ```
    /// let (sender, receiver) = wakeline::oneshot::channel();
    /// drop(receiver);
    /// assert_eq!(sender.send(3), Err(3));
    /// ```
    pub fn send(self, value: T) -> Result<(), T> {
        self.0.send(value)
    }

    /// Waits until the receiver is closed or dropped, so that work nobody wants can stop.
    ///
    /// # Cancel safety
    ///
    /// Dropping the wait changes nothing.
    ///
    /// # Examples
    ///
    /// ```
    /// # smol::block_on(async {
    /// let (mut sender, receiver) = wakeline::oneshot::channel::<u8>();
    /// std::thread::spawn(|| drop(receiver));
    /// sender.closed().await;
    /// assert!(sender.is_closed());
    /// # });
    /// ```
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn closed(&mut self) -> Closed<'_, T> {
        self.0.waits_here();
        Closed(Some(&mut self.0), Refusals::new())
    }

    /// Whether the receiver is closed or dropped, so that a send would fail.
    pub fn is_closed(&self) -> bool {
        self.0.is_settled()
    }

    /// The polling form of [`closed`](Self::closed). Only the waker of the latest call is woken.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn poll_closed(&mut self, cx: &mut Context<'_>) -> Poll<()> {
        // Dropping the wait would take the waker out again.
        Pin::new(&mut *ManuallyDrop::new(self.closed())).poll(cx)
    }
}

impl_debug!([T] Sender<T>, |self| { closed: self.is_closed(), .. });

/// The future of [`Sender::closed`].
#[must_use = "futures do nothing unless awaited"]
pub struct Closed<'a, T>(Option<&'a mut SendingEnd<T>>, Refusals);

impl<T> Step for Closed<'_, T> {
    #[inline]
    fn step(mut self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<()> {
        let end = self.0.as_mut().unwrap_or_else(|| used_after_the_end());
        if !end.poll_settled(attempt.waker()) {
            return Poll::Pending;
        }
        self.0 = None;
        Poll::Ready(())
    }

    fn is_done(&self) -> bool {
        self.0.is_none()
    }

    fn withdraw(mut self: Pin<&mut Self>) -> Result<Self::Output, Expired> {
        // Dropping the old value takes the waker out.
        *self = Self(None, Refusals::new());
        Err(Expired(()))
    }

    forward!(refusals = &self.1);
}

impl_wait!(['a, T] Closed<'a, T> => ());

impl<T> Drop for Closed<'_, T> {
    #[inline]
    fn drop(&mut self) {
        if let Some(end) = &mut self.0 {
            end.forget_waker();
        }
    }
}

/// Receives the value of a oneshot [`channel`]: await it, or use any method of
/// [`Wait`](crate::Wait).
///
/// # Cancel safety
///
/// Dropping the receiver closes the channel, and drops a value that was sent. Giving up through
/// [`Wait`](crate::Wait) loses nothing: [`Expired`] holds the receiver, which still gets a later value. To keep
/// the receiver where it is, wait on [`recv`](Self::recv), or `select!` on `&mut receiver`.
///
/// # Panics
///
/// It panics if it is polled or cancelled once it [is terminated](Self::is_terminated).
///
/// # Examples
///
/// ```
/// use wakeline::{Wait, oneshot};
///
/// # smol::block_on(async {
/// let (sender, receiver) = oneshot::channel();
/// let expired = receiver.until(async {}).await.unwrap_err();
/// sender.send("late").unwrap();
/// assert_eq!(expired.into_inner().await, Ok("late"));
/// # });
/// ```
#[must_use = "dropping the receiver closes the channel"]
pub struct Receiver<T>(Option<ReceivingEnd<T>>);

impl<T> Receiver<T> {
    /// Waits for the value without consuming the receiver. If the receiver is terminated already,
    /// the wait gives the error.
    ///
    /// # Cancel safety
    ///
    /// Dropping the wait changes nothing: the value stays in the channel.
    ///
    /// # Examples
    ///
    /// ```
    /// use wakeline::{Wait, oneshot};
    ///
    /// # smol::block_on(async {
    /// let (sender, mut receiver) = oneshot::channel();
    /// assert!(receiver.recv().until(async {}).await.is_err());
    /// sender.send("late").unwrap();
    /// assert_eq!(receiver.recv().await, Ok("late"));
    /// # });
    /// ```
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn recv(&mut self) -> Recv<'_, T> {
        if let Some(end) = &mut self.0 {
            end.waits_here();
        }
        Recv(Some(self))
    }

    /// Takes the value if it has been sent. Any result but `Empty` terminates the receiver.
    #[inline]
    pub fn try_recv(&mut self) -> Result<T, TryRecvError> {
        match self.take(None) {
            Poll::Ready(result) => result.map_err(|_| TryRecvError::Closed),
            Poll::Pending => Err(TryRecvError::Empty),
        }
    }

    blocking_methods! {
        /// Blocks the thread until the value comes. It is [`Wait::blocking`](crate::Wait::blocking)
        /// by tokio's name.
        pub fn blocking_recv(self) -> Result<T, RecvError> = self;
    }

    /// Makes a later send fail, and wakes [`Sender::closed`]. A value that
    /// was sent before can still be received.
    ///
    /// ```
    /// let (sender, mut receiver) = wakeline::oneshot::channel();
    /// receiver.close();
    /// assert_eq!(sender.send(1), Err(1));
    /// ```
    pub fn close(&mut self) {
        if let Some(end) = &mut self.0 {
            end.close();
        }
    }

    /// Whether the receiver has given its value or its error, or has been moved into [`Expired`].
    pub fn is_terminated(&self) -> bool {
        self.0.is_none()
    }

    /// Whether there is no value to take, because none has been sent or it has been taken.
    pub fn is_empty(&self) -> bool {
        !self.0.as_ref().is_some_and(ReceivingEnd::has_value)
    }

    #[inline(always)]
    fn take(&mut self, waker: Option<&Waker>) -> Poll<Result<T, RecvError>> {
        if self.0.as_mut().is_some_and(|end| !end.poll_settled(waker)) {
            return Poll::Pending;
        }
        let value = self.0.take().and_then(ReceivingEnd::into_value);
        Poll::Ready(value.ok_or(RecvError(())))
    }

    fn forget_waker(&mut self) {
        if let Some(end) = &mut self.0 {
            end.forget_waker();
        }
    }
}

impl<T> Step<Self> for Receiver<T> {
    #[inline(always)]
    fn step(mut self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<Self::Output> {
        if self.is_terminated() {
            used_after_the_end();
        }
        self.take(attempt.waker())
    }

    fn is_done(&self) -> bool {
        self.is_terminated()
    }

    fn refusals(&self) -> Option<&Refusals> {
        self.0.as_ref().map(ReceivingEnd::refusals)
    }

    fn withdraw(mut self: Pin<&mut Self>) -> Result<Self::Output, Expired<Self>> {
        self.forget_waker();
        Err(Expired(Self(self.0.take())))
    }
}

impl_wait!([T] Receiver<T> => Result<T, RecvError>, Receiver<T>);

/// The future of [`Receiver::recv`].
#[must_use = "futures do nothing unless awaited"]
pub struct Recv<'a, T>(Option<&'a mut Receiver<T>>);

impl<T> Step for Recv<'_, T> {
    #[inline]
    fn step(mut self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<Self::Output> {
        let receiver = self.0.as_mut().unwrap_or_else(|| used_after_the_end());
        let result = core::task::ready!(receiver.take(attempt.waker()));
        self.0 = None;
        Poll::Ready(result)
    }

    fn is_done(&self) -> bool {
        self.0.is_none()
    }

    fn refusals(&self) -> Option<&Refusals> {
        self.0.as_ref()?.refusals()
    }

    fn withdraw(mut self: Pin<&mut Self>) -> Result<Self::Output, Expired> {
        // Dropping the old value takes the waker out.
        *self = Self(None);
        Err(Expired(()))
    }
}

impl_wait!(['a, T] Recv<'a, T> => Result<T, RecvError>);

impl<T> Drop for Recv<'_, T> {
    #[inline]
    fn drop(&mut self) {
        if let Some(receiver) = &mut self.0 {
            receiver.forget_waker();
        }
    }
}
