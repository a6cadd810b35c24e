//! The typed handle of a variable.

use alloc::sync::Arc;
use core::marker::PhantomData;

use super::raw::{RawVar, Value};
use crate::sys::{impl_debug, impl_from_value};

/// A variable that transactions read and write. A clone is another handle to the same variable.
///
/// Several runs may look at a value at once, and the last drops it, so it is `Send` and `Sync`. A
/// change through a value's interior mutability is no part of any transaction. As with `Arc`,
/// variables that hold each other in a cycle are never freed.
///
/// # Examples
///
/// ```
/// use wakeline::stm::{TVar, atomically};
///
/// let hits = TVar::new(0);
/// let same = hits.clone();
/// smol::block_on(atomically(|tx| tx.update(&same, |hits| hits + 1)));
/// assert_eq!(hits.get(), 1);
/// ```
pub struct TVar<T> {
    pub(super) raw: Arc<RawVar>,
    marker: PhantomData<SharedAndInvariant<T>>,
}

type SharedAndInvariant<T> = (Arc<T>, fn(T));

impl<T: Send + Sync + 'static> TVar<T> {
    /// Creates a variable, inside a transaction or outside.
    pub fn new(value: T) -> Self {
        Self {
            raw: Arc::new(RawVar::new(Arc::new(value))),
            marker: PhantomData,
        }
    }

    /// Clones the last value that was committed. This is a transaction by itself, so two calls may
    /// see different states. In a closure, use [`Transaction::read`](super::Transaction::read).
    pub fn get(&self) -> T
    where
        T: Clone,
    {
        Self::typed(&self.raw.read(None).0).clone()
    }

    pub(super) fn typed(value: &Value) -> &T {
        value.downcast_ref().expect("a variable keeps its type")
    }
}

impl<T> Clone for TVar<T> {
    fn clone(&self) -> Self {
        Self {
            raw: self.raw.clone(),
            marker: PhantomData,
        }
    }
}

impl_from_value!([T: Send + Sync + 'static] TVar<T>);

impl_debug! {
    /// Shows which variable it is. The value may lead back to the variable, so it is left out.
    [T] TVar<T>, |self| (Arc::as_ptr(&self.raw))
}
