//! Cells whose accesses loom can check.

#[cfg(not(wakeline_loom))]
pub(crate) use core::cell::{Cell, UnsafeCell};
#[cfg(wakeline_loom)]
pub(crate) use loom::cell::Cell;

/// `core`'s `UnsafeCell` under loom, where every `get` counts as a write.
#[cfg(wakeline_loom)]
pub(crate) struct UnsafeCell<T>(loom::cell::UnsafeCell<T>);

#[cfg(wakeline_loom)]
impl<T> UnsafeCell<T> {
    pub(crate) fn new(value: T) -> Self {
        Self(loom::cell::UnsafeCell::new(value))
    }

    #[track_caller]
    pub(crate) fn get(&self) -> *mut T {
        self.0.with_mut(|value| value)
    }
}
