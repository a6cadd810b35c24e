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
mod receiver;
mod sender;

pub use receiver::{Receiver, Recv};
pub use sender::{Closed, Sender};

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
