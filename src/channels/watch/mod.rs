//! A channel that holds only its latest value, such as a configuration.
//!
//! Any number of senders replace the value. Any number of receivers borrow it, and each remembers
//! whether it has *seen* the current one, so that it can wait for the next. A receiver that is slow
//! skips values.
//!
//! # Borrows block
//!
//! Borrowing and sending are synchronous, so the value is behind a synchronous reader-writer lock.
//! A send blocks its thread until every [`Ref`] is dropped. A borrow, and the poll of a
//! [`wait_for`](Receiver::wait_for), blocks while a send is under way or waiting. So keep borrows
//! and closures short, and while a thread holds a `Ref` or runs such a closure, do not send or
//! borrow again on it: that can deadlock. [`changed`](Receiver::changed) never takes the lock.
//!
//! Neither side starves. Sends go in order, and a borrow that meets one goes before the next.
//! Without the `std` feature a blocked thread spins, so neither side may be used from an interrupt
//! handler that can preempt the other.
//!
//! # Examples
//!
//! ```
//! use wakeline::watch;
//!
//! # smol::block_on(async {
//! let (sender, mut receiver) = watch::channel("starting");
//! std::thread::spawn(move || sender.send("ready"));
//! receiver.changed().await.unwrap();
//! assert_eq!(*receiver.borrow_and_update(), "ready");
//! assert!(receiver.changed().await.is_err());
//! # });
//! ```

pub mod error;
#[allow(unsafe_code)]
mod lock;
mod raw;
mod receiver;
mod sender;
mod waits;

pub use receiver::{Receiver, Ref};
pub use sender::Sender;
pub use waits::{Changed, Closed, WaitFor, WatchStream};

use raw::RawWatch;

// The order puts together what every borrow reads: the lock's tickets, the value and the version.
#[repr(C)]
struct Shared<T> {
    value: lock::Lock<T>,
    /// Its version advances only under the write lock, so a borrow knows which value it has.
    raw: RawWatch,
    #[cfg(feature = "diagnostics")]
    origin: crate::diagnostics::Origin,
}

// SAFETY: the description is a constant, as the channel always holds one value.
#[cfg(feature = "diagnostics")]
#[allow(unsafe_code)]
unsafe impl<T> crate::diagnostics::Channel for Shared<T> {
    fn describe(&self) -> crate::diagnostics::Description {
        (self.origin, "latest value", 1, Some(1))
    }
}

/// Creates a channel that holds `init`, which the receiver counts as seen.
///
/// ```
/// let (sender, receiver) = wakeline::watch::channel(1);
/// assert_eq!(receiver.has_changed(), Ok(false));
/// sender.send(2).unwrap();
/// assert_eq!((receiver.has_changed(), *receiver.borrow()), (Ok(true), 2));
/// ```
#[cfg_attr(feature = "diagnostics", track_caller)]
pub fn channel<T>(init: T) -> (Sender<T>, Receiver<T>) {
    let sender = Sender::new(init);
    let receiver = sender.subscribe();
    (sender, receiver)
}
