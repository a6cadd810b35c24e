//! A channel of many senders and many receivers, for tasks and threads at once.
//!
//! Each message goes to one receiver, and each sender's messages arrive in order. The channel
//! closes when its last sender or its last receiver is dropped, or by `close` on either end.
//! Receivers then drain what is queued before they get an error, but the last receiver's drop drops
//! the queued messages at once.
//!
//! # Cancel safety
//!
//! A message is sent or taken only in the poll that completes, so every wait here can be used in
//! `select!`. A dropped [`recv`](Receiver::recv) has taken nothing, and a dropped
//! [`send`](Sender::send) has sent nothing, except on a [rendezvous](bounded#rendezvous).
//!
//! # Fairness
//!
//! Each message wakes the first receiver in the queue, and each free slot the first sender, but a
//! task that is already running may barge ahead. A waiter that was woken but lost that race goes
//! back to the front, behind one that has waited longer. Once running tasks have barged ahead of an
//! end's waiters 256 times, or one waiter has lost 16 races, the other waits of that end yield to
//! them. The `try_` methods cannot yield, and are not held to that bound.
//!
//! A waiter that is woken and then neither polled nor dropped owns nothing: the others stop yielding
//! to it after a bounded number of polls. It has used up a wake-up, though, so waiters that are
//! already asleep sleep on until the next message or free slot, or until it is dropped.
//! [`mpsc`](crate::mpsc) serves its senders strictly in order.
//!
//! # Examples
//!
//! ```
//! use wakeline::channel;
//!
//! # smol::block_on(async {
//! let (tx, rx) = channel::bounded(4);
//! smol::spawn(async move {
//!     for n in 1..=10 {
//!         tx.send(n).await.unwrap();
//!     }
//! })
//! .detach();
//!
//! let mut sum = 0;
//! while let Ok(n) = rx.recv().await {
//!     sum += n;
//! }
//! assert_eq!(sum, 55);
//! # });
//! ```

mod error;
pub(super) mod flavor;
#[cfg(feature = "blocking")]
mod iter;
pub(super) mod poller;
#[allow(unsafe_code)]
pub(super) mod raw;
mod receiver;
mod select;
mod sender;
pub(super) mod shared;
mod waits;

pub use error::{RecvError, SendError, TryRecvError, TrySendError};
#[cfg(feature = "blocking")]
pub use iter::{IntoIter, Iter};
pub use poller::SendSink;
pub use receiver::{Receiver, TryIter, WeakReceiver};
pub use select::{Select, select};
pub use sender::{OwnedPermit, Permit, Sender, WeakSender};
pub use shared::Closed;
pub use waits::{Recv, RecvMany, Reserve, ReserveOwned, SendFuture};

use raw::RawChannel;

/// Creates a channel that holds at most `capacity` messages.
///
/// Beyond the first 4 KiB, memory is taken as it is needed, so a huge capacity costs little up
/// front. It is then kept, so a steady flow allocates nothing. If a sender's waker panics during a
/// receive, the message is put back even if its slot has been filled since.
///
/// # Rendezvous
///
/// With a capacity of zero, [`send`](Sender::send) completes only once a receiver has taken the
/// message. That happens in the receiver's poll, so a `send` that is dropped later has been
/// delivered; give it up through [`Wait`](crate::Wait) to learn which it was. A zero timeout always
/// expires, as it leaves the receiver no time to run.
///
/// [`try_send`](Sender::try_send) and [`reserve`](Sender::reserve) succeed only when a receiver is
/// waiting. If that receiver then gives up, the message is kept for the next.
///
/// # Examples
///
/// ```
/// use wakeline::channel::{self, TrySendError};
///
/// let (tx, rx) = channel::bounded(1);
/// assert_eq!(tx.try_send('a'), Ok(()));
/// assert_eq!(tx.try_send('b'), Err(TrySendError::Full('b')));
/// assert_eq!(rx.try_recv(), Ok('a'));
/// ```
#[cfg_attr(feature = "diagnostics", track_caller)]
pub fn bounded<T>(capacity: usize) -> (Sender<T>, Receiver<T>) {
    shared::open(RawChannel::new(Some(capacity)), Some(capacity))
}

/// Creates a channel whose senders never wait. It gives a burst's memory back as that drains.
///
/// # Examples
///
/// ```
/// let (tx, rx) = wakeline::channel::unbounded();
/// (0..1000).for_each(|n| tx.try_send(n).unwrap());
/// assert_eq!(rx.len(), 1000);
/// ```
#[cfg_attr(feature = "diagnostics", track_caller)]
pub fn unbounded<T>() -> (Sender<T>, Receiver<T>) {
    shared::open(RawChannel::new(None), None)
}
