//! The sending half, and its wait for the receiver to go.

use core::mem::ManuallyDrop;
use core::pin::Pin;
use core::task::{Context, Poll};

use super::raw::SendingEnd;
use crate::queue::{Attempt, used_after_the_end};
use crate::sys::coop::Refusals;
use crate::sys::impl_debug;
use crate::wait::{Expired, Step, forward, impl_wait};

/// Sends the value of a oneshot [`channel`](super::channel). Dropping it unused gives the receiver
/// an error.
pub struct Sender<T>(pub(super) SendingEnd<T>);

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
    #[inline]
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
    #[inline]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn closed(&mut self) -> Closed<'_, T> {
        self.0.waits_here();
        Closed(Some(&mut self.0), Refusals::new())
    }

    /// Whether the receiver is closed or dropped, so that a send would fail.
    #[inline]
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
