//! The senders that keep no channel open.

use super::{Sender, UnboundedSender};
use crate::channels::mpmc;
use crate::sys::impl_debug;

macro_rules! weak_sender {
    ($(#[$doc:meta])* $weak:ident, $sender:ident) => {
        $(#[$doc])*
        pub struct $weak<T>(mpmc::WeakSender<T>);

        impl<T> $weak<T> {
            pub(super) fn new(weak: mpmc::WeakSender<T>) -> Self {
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

weak_sender! {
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

weak_sender! {
    /// An [`UnboundedSender`] that does not keep its channel open.
    WeakUnboundedSender, UnboundedSender
}
