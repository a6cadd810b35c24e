//! Reserved slots.

use core::iter::FusedIterator;

use super::Sender;
use crate::channels::mpmc;
use crate::channels::mpmc::raw::Reservation;
use crate::sys::impl_debug;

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
