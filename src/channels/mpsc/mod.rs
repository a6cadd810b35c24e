//! A channel of many senders and one receiver, with the API and the behaviour of
//! `tokio::sync::mpsc`.
//!
//! It runs on any executor and on plain threads. Every wait is a [`Wait`](crate::Wait), and the
//! receivers are `Stream`s. The channel closes when its last sender is dropped, or when the receiver
//! is closed or dropped. The receiver then drains what is queued, but its drop drops the queued
//! messages at once. For several receivers, see [`channel`](crate::channel).
//!
//! # Cancel safety
//!
//! A dropped `recv` has taken nothing. A dropped [`send`](Sender::send) or
//! [`reserve`](Sender::reserve) has sent nothing, loses its place, and passes on any room that it
//! had been given.
//!
//! # Fairness
//!
//! Senders get room in order of first poll, and no `try_` method barges ahead of a waiting sender.
//! So a sender that is given room and then neither polled nor dropped keeps that room.
//!
//! # Examples
//!
//! ```
//! use wakeline::mpsc;
//!
//! # smol::block_on(async {
//! let (tx, mut rx) = mpsc::channel(2);
//! for n in 1..=4 {
//!     let tx = tx.clone();
//!     smol::spawn(async move { tx.send(n).await.unwrap() }).detach();
//! }
//! drop(tx);
//!
//! let mut sum = 0;
//! while let Some(n) = rx.recv().await {
//!     sum += n;
//! }
//! assert_eq!(sum, 10);
//! # });
//! ```

// Every handle and permit here wraps that of `channel`, or its core. The types stay apart because
// their signatures and their errors are tokio's.

pub mod error;
mod poll_sender;
mod receiver;
#[cfg(feature = "timer")]
mod send_timeout;
mod sender;
mod waits;

pub use poll_sender::{PollSendError, PollSender};
pub use receiver::{Receiver, UnboundedReceiver};
#[cfg(feature = "timer")]
pub use send_timeout::SendTimeout;
pub use sender::{
    OwnedPermit, Permit, PermitIterator, Sender, UnboundedSender, WeakSender, WeakUnboundedSender,
};
pub use waits::{Recv, Reserve, ReserveMany, ReserveOwned, SendFuture};

use super::mpmc;
use super::mpmc::raw::RawChannel;
pub use super::mpmc::{Closed, RecvMany};

/// Creates a channel that holds at most `buffer` messages.
///
/// It starts with room for 16 messages at most. More is taken as it is needed, and then kept.
/// If a sender's waker panics during a receive, the message is put back although that sender keeps
/// the slot.
///
/// # Panics
///
/// It panics if `buffer` is zero.
///
/// # Examples
///
/// ```
/// use wakeline::mpsc::{self, error::TrySendError};
///
/// let (tx, mut rx) = mpsc::channel(1);
/// assert_eq!(tx.try_send('a'), Ok(()));
/// assert_eq!(tx.try_send('b'), Err(TrySendError::Full('b')));
/// assert_eq!(rx.try_recv(), Ok('a'));
/// ```
#[track_caller]
pub fn channel<T>(buffer: usize) -> (Sender<T>, Receiver<T>) {
    assert!(buffer > 0, "mpsc bounded channel requires buffer > 0");
    let (sender, receiver) = open(Some(buffer));
    (Sender(sender), Receiver(receiver))
}

/// Creates a channel whose senders never wait. It gives a burst's memory back as that drains.
///
/// # Examples
///
/// ```
/// let (tx, rx) = wakeline::mpsc::unbounded_channel();
/// (0..1000).for_each(|n| tx.send(n).unwrap());
/// assert_eq!(rx.len(), 1000);
/// ```
#[cfg_attr(feature = "diagnostics", track_caller)]
pub fn unbounded_channel<T>() -> (UnboundedSender<T>, UnboundedReceiver<T>) {
    let (sender, receiver) = open(None);
    (UnboundedSender(sender), UnboundedReceiver(receiver))
}

#[cfg_attr(feature = "diagnostics", track_caller)]
fn open<T>(capacity: Option<usize>) -> (mpmc::Sender<T>, mpmc::Receiver<T>) {
    #[allow(unsafe_code)]
    // SAFETY: this module never clones or downgrades the receiver, and never calls `force_send`.
    // Each of its methods and waits that takes a message borrows the receiver exclusively.
    let raw = unsafe { RawChannel::with_one_receiver(capacity) };
    mpmc::shared::open(raw, capacity)
}
