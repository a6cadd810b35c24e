//! A value that is set once, and that nobody waits for: a fork may leave its setter behind.

use core::sync::atomic::AtomicBool;
use core::sync::atomic::Ordering::Relaxed;
use std::sync::OnceLock;

pub(super) struct Once<T> {
    has_setter: AtomicBool,
    value: OnceLock<T>,
}

impl<T: Copy> Once<T> {
    pub(super) const fn new() -> Self {
        Self {
            has_setter: AtomicBool::new(false),
            value: OnceLock::new(),
        }
    }

    #[inline]
    pub(super) fn get(&self) -> Option<T> {
        self.value.get().copied()
    }

    /// `None` while another thread is setting it.
    #[inline]
    pub(super) fn get_or_set(&self, make: impl FnOnce() -> T) -> Option<T> {
        self.get().or_else(|| self.set(make))
    }

    #[cold]
    fn set(&self, make: impl FnOnce() -> T) -> Option<T> {
        if !self.has_setter.swap(true, Relaxed) {
            self.value.get_or_init(make);
        }
        self.get()
    }
}
