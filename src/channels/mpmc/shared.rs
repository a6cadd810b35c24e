//! What the two ends of a channel have in common.

use alloc::sync::Arc;

use super::raw::{Engine, RawChannel};
use super::{Receiver, Sender};
use crate::channels::closed::closed_future;
use crate::diagnostics::Origin;
use crate::queue::{Waiter, has_protocol};
use crate::sys::atomic::AtomicUsize;
use crate::sys::atomic::Ordering::{AcqRel, Acquire, Relaxed};
use crate::sys::impl_deref;

// The order keeps the counts of handles off the receivers' cache lines.
#[repr(C)]
pub(crate) struct Shared<T> {
    pub(super) capacity: Option<usize>,
    pub(crate) senders: Handles,
    pub(super) receivers: Handles,
    /// Only `mpsc` counts these.
    pub(crate) weak_senders: Handles,
    /// How many fair selects have chosen another channel since one chose this.
    pub(super) passed_over: AtomicUsize,
    pub(super) origin: Origin,
    pub(crate) raw: RawChannel<T>,
}

has_protocol!([T] Shared<T>, raw: Engine);

// SAFETY: the length is read from atomics, and the rest never changes.
#[cfg(feature = "diagnostics")]
#[allow(unsafe_code)]
unsafe impl<T> crate::diagnostics::Channel for Shared<T> {
    fn describe(&self) -> crate::diagnostics::Description {
        let is_mpsc = self.raw.has_one_receiver();
        let kind = if is_mpsc { "mpsc" } else { "mpmc" };
        (self.origin, kind, self.raw.len(), self.capacity)
    }
}

/// Makes the first two handles of `raw`, which was made with this `capacity`.
#[cfg_attr(feature = "diagnostics", track_caller)]
pub(crate) fn open<T>(raw: RawChannel<T>, capacity: Option<usize>) -> (Sender<T>, Receiver<T>) {
    let shared = Arc::new(Shared {
        raw,
        capacity,
        senders: Handles(AtomicUsize::new(1)),
        receivers: Handles(AtomicUsize::new(1)),
        weak_senders: Handles(AtomicUsize::new(0)),
        passed_over: AtomicUsize::new(0),
        origin: Origin::here(),
    });
    (Sender::counted(shared.clone()), Receiver::counted(shared))
}

/// The number of handles of one end. Each holds the `Arc`, whose own count would overflow first.
pub(crate) struct Handles(AtomicUsize);

impl Handles {
    /// As in tokio, a thread that reads the count also sees what the dropped handles have sent.
    pub(crate) fn count(&self) -> usize {
        self.0.load(Acquire)
    }

    pub(crate) fn add(&self) {
        self.0.fetch_add(1, Relaxed);
    }

    /// Counts one more, unless the last has already gone: a weak handle must not reopen the channel.
    pub(super) fn add_if_any(&self) -> bool {
        let more = |count| (count > 0).then(|| count + 1);
        self.0.fetch_update(Relaxed, Relaxed, more).is_ok()
    }

    /// Says whether that was the last handle. `AcqRel` puts what the other handles did before the
    /// close that then follows.
    pub(crate) fn remove(&self) -> bool {
        self.0.fetch_sub(1, AcqRel) == 1
    }
}

/// The waiter of a future that borrows a handle.
pub(crate) type Borrowing<'a, T> = Waiter<&'a RawChannel<T>, Engine>;

/// The handle of a future that owns its sender.
pub(crate) struct Owned<T>(pub(crate) Sender<T>);

impl_deref!([T] Owned<T> => RawChannel<T>, |self| &self.0.shared.raw);

/// Gives an end all that the two ends have in common, and declares its weak handle. `$handles` is
/// the field of [`Shared`] that counts this end.
macro_rules! impl_end {
    ($(#[$weak_doc:meta])* $weak:ident, $end:ident, $handles:ident) => {
        impl<T> $end<T> {
            /// Makes a handle that does not keep the channel open.
            pub fn downgrade(&self) -> $weak<T> {
                $weak(self.shared.clone())
            }

            /// Closes the channel for every handle, and says whether it was open. Queued messages can
            /// still be received, and permits that are out can still send.
            pub fn close(&self) -> bool {
                self.shared.raw.close()
            }

            /// Waits until the channel is closed. Messages may be left in it.
            ///
            /// # Cancel safety
            ///
            /// Dropping the wait changes nothing.
            #[cfg_attr(feature = "diagnostics", track_caller)]
            pub fn closed(&self) -> super::Closed<'_, T> {
                let payload = super::raw::Payload::new(super::raw::Role::CloseWaiter);
                let waiter = crate::queue::Waiter::new(&self.shared.raw, payload);
                super::Closed { waiter }
            }

            /// Whether the channel is closed. Messages may be left in it.
            pub fn is_closed(&self) -> bool {
                self.shared.raw.is_closed()
            }

            /// The number of queued messages, without those of senders that are still waiting.
            pub fn len(&self) -> usize {
                self.shared.raw.len()
            }

            /// Whether no message is queued.
            pub fn is_empty(&self) -> bool {
                self.len() == 0
            }

            /// Whether every slot holds a message or is reserved. A rendezvous is always full.
            pub fn is_full(&self) -> bool {
                self.shared.raw.room() == 0
            }

            /// The capacity that the channel was made with, or `None` if it is unbounded.
            pub fn capacity(&self) -> Option<usize> {
                self.shared.capacity
            }

            /// The number of senders, without the weak ones.
            pub fn sender_count(&self) -> usize {
                self.shared.senders.count()
            }

            /// The number of receivers, without the weak ones.
            pub fn receiver_count(&self) -> usize {
                self.shared.receivers.count()
            }

            /// Whether both belong to one channel.
            pub fn same_channel(&self, other: &Self) -> bool {
                Arc::ptr_eq(&self.shared, &other.shared)
            }
        }

        impl<T> Clone for $end<T> {
            #[cfg_attr(feature = "diagnostics", track_caller)]
            fn clone(&self) -> Self {
                let shared = self.shared.clone();
                shared.$handles.add();
                Self::counted(shared)
            }
        }

        impl_debug!([T] $end<T>, |self, f| self.shared.debug(f, stringify!($end)));

        $(#[$weak_doc])*
        pub struct $weak<T>(pub(crate) Arc<Shared<T>>);

        impl<T> $weak<T> {
            #[doc = concat!("Makes a [`", stringify!($end), "`], unless the last one has been dropped.")]
            #[cfg_attr(feature = "diagnostics", track_caller)]
            pub fn upgrade(&self) -> Option<$end<T>> {
                if !self.0.$handles.add_if_any() {
                    return None;
                }
                Some($end::counted(self.0.clone()))
            }
        }

        impl<T> Clone for $weak<T> {
            fn clone(&self) -> Self {
                Self(self.0.clone())
            }
        }

        impl_debug!([T] $weak<T>, |self, f| self.0.debug(f, stringify!($weak)));
    };
}
pub(super) use impl_end;

impl<T> Shared<T> {
    pub(crate) fn debug(&self, f: &mut core::fmt::Formatter<'_>, name: &str) -> core::fmt::Result {
        f.debug_struct(name)
            .field("len", &self.raw.len())
            .field("capacity", &self.capacity)
            .field("closed", &self.raw.is_closed())
            .finish()
    }
}

closed_future! {
    /// The future of [`Sender::closed`] and [`Receiver::closed`], and of the same method in
    /// [`mpsc`](crate::mpsc).
    Closed<'a, T>(Borrowing<'a, T>)
}
