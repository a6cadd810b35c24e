//! A channel on which every receiver gets every message.
//!
//! A receiver sees, in order, the messages sent after it subscribed. A message is stored once and
//! cloned for each receiver, except that the last to take it may get the original. The constructors
//! differ in what a send does when the slowest receiver is a whole capacity behind:
//!
//! | Constructor | The sender | The slow receiver | Capacity |
//! |---|---|---|---|
//! | [`channel`] | evicts the oldest message | gets [`Lagged`](error::RecvError::Lagged) | rounded up to a power of two, as in tokio |
//! | [`lossless`] | waits | misses nothing | exact |
//!
//! Memory grows with the backlog instead of being allocated up front, and is then reused.
//!
//! # Cloning
//!
//! Messages need only be `Send`, so receivers take turns to clone any one of them. A `recv` that
//! finds its message being cloned waits for that to end, and can be given up meanwhile without
//! losing it; each other receiver can go first at most once. `try_recv` blocks instead: asleep with
//! the `std` feature, and spinning without. A message's `clone` may use the channel, but must not
//! wait for that same message. If it panics, that receiver skips the message.
//!
//! # Examples
//!
//! ```
//! use wakeline::broadcast;
//!
//! # smol::block_on(async {
//! let (sender, mut first) = broadcast::channel(16);
//! let mut second = sender.subscribe();
//! assert_eq!(sender.send("hello"), Ok(2));
//! assert_eq!(first.recv().await, Ok("hello"));
//! assert_eq!(second.recv().await, Ok("hello"));
//! # });
//! ```

#[allow(unsafe_code)]
mod cursor;
pub mod error;
mod receiver;
#[allow(unsafe_code)]
mod ring;
mod sender;
mod shared;
#[allow(unsafe_code)]
mod slot;

pub use receiver::{BroadcastStream, Receiver, Recv};
pub use sender::{Closed, LosslessSend, LosslessSender, Sender, WeakSender};

// SAFETY: the ring's counts are read under the queue's lock, and only empty slots are trimmed.
#[cfg(feature = "diagnostics")]
#[allow(unsafe_code)]
unsafe impl<T> crate::diagnostics::Channel for shared::Shared<T> {
    fn describe(&self) -> crate::diagnostics::Description {
        let capacity = self.with(|state| state.ring.len() + state.ring.room());
        let kind = if self.is_lossless {
            "lossless"
        } else {
            "lossy"
        };
        (self.origin, kind, self.len(), Some(capacity))
    }
}

/// Creates a channel that keeps the latest `capacity` messages, rounded up to a power of two.
///
/// # Panics
///
/// If `capacity` is zero or more than `usize::MAX / 2`.
///
/// # Examples
///
/// ```
/// use wakeline::broadcast::{self, error::TryRecvError};
///
/// let (sender, mut receiver) = broadcast::channel(2);
/// for message in 1..=3 {
///     sender.send(message).unwrap();
/// }
/// assert_eq!(receiver.try_recv(), Err(TryRecvError::Lagged(1)));
/// assert_eq!(receiver.try_recv(), Ok(2));
/// ```
#[track_caller]
pub fn channel<T: Clone>(capacity: usize) -> (Sender<T>, Receiver<T>) {
    let sender = Sender::new(capacity);
    let receiver = sender.subscribe();
    (sender, receiver)
}

/// Creates a channel whose senders wait while any receiver is `capacity` messages behind.
///
/// # Panics
///
/// If `capacity` is zero or more than `usize::MAX / 2`.
///
/// # Examples
///
/// ```
/// # smol::block_on(async {
/// let (sender, mut receiver) = wakeline::broadcast::lossless(1);
/// sender.send(1).await.unwrap();
/// let (sent, first) = futures::join!(sender.send(2), receiver.recv());
/// assert_eq!((sent, first), (Ok(1), Ok(1)));
/// assert_eq!(receiver.recv().await, Ok(2));
/// # });
/// ```
#[track_caller]
pub fn lossless<T: Clone>(capacity: usize) -> (LosslessSender<T>, Receiver<T>) {
    let sender = LosslessSender::new(capacity);
    let receiver = sender.subscribe();
    (sender, receiver)
}
