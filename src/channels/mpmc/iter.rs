//! A receiver as a blocking iterator.

use core::iter::FusedIterator;

use super::Receiver;
use crate::sys::impl_debug;

impl<T> Receiver<T> {
    /// Blocks for one message after another, until the channel is closed and drained.
    ///
    /// # Examples
    ///
    /// ```
    /// let (tx, rx) = wakeline::channel::bounded(0);
    /// std::thread::spawn(move || (1..=3).try_for_each(|n| tx.blocking_send(n)));
    /// assert_eq!(rx.iter().sum::<i32>(), 6);
    /// ```
    pub fn iter(&self) -> Iter<'_, T> {
        Iter(self)
    }
}

/// The blocking iterator of [`Receiver::iter`].
pub struct Iter<'a, T>(&'a Receiver<T>);

/// The blocking iterator that owns its [`Receiver`].
pub struct IntoIter<T>(Receiver<T>);

impl<T> Iterator for Iter<'_, T> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        self.0.blocking_recv().ok()
    }
}

impl<T> Iterator for IntoIter<T> {
    type Item = T;

    fn next(&mut self) -> Option<T> {
        self.0.iter().next()
    }
}

impl<T> FusedIterator for Iter<'_, T> {}
impl<T> FusedIterator for IntoIter<T> {}

impl<'a, T> IntoIterator for &'a Receiver<T> {
    type Item = T;
    type IntoIter = Iter<'a, T>;

    fn into_iter(self) -> Iter<'a, T> {
        self.iter()
    }
}

impl<T> IntoIterator for Receiver<T> {
    type Item = T;
    type IntoIter = IntoIter<T>;

    fn into_iter(self) -> IntoIter<T> {
        IntoIter(self)
    }
}

impl_debug!([T] Iter<'_, T>, |self| (self.0));

impl_debug!([T] IntoIter<T>, |self| (self.0));
