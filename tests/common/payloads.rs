//! Values that show what was done with them.

use std::cell::Cell;
use std::fmt;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

pub type SendOnly = Cell<u8>;
pub type SyncOnly = std::sync::MutexGuard<'static, u8>;
pub type Neither = Rc<u8>;

/// Counts the drops of the values that it makes.
#[derive(Clone, Debug, Default)]
pub struct Drops(Arc<AtomicUsize>);

impl Drops {
    pub fn track<T>(&self, value: T) -> Tracked<T> {
        Tracked(value, self.clone())
    }

    pub fn count(&self) -> usize {
        self.0.load(SeqCst)
    }
}

/// A value whose drop is counted.
#[derive(Clone, Debug)]
pub struct Tracked<T>(pub T, Drops);

impl<T> Drop for Tracked<T> {
    fn drop(&mut self) {
        self.1.0.fetch_add(1, SeqCst);
    }
}

/// Runs a closure when dropped.
pub struct OnDrop(Option<Box<dyn FnOnce() + Send + Sync>>);

impl OnDrop {
    pub fn new(run: impl FnOnce() + Send + Sync + 'static) -> Self {
        Self(Some(Box::new(run)))
    }
}

impl Drop for OnDrop {
    fn drop(&mut self) {
        if let Some(run) = self.0.take() {
            run();
        }
    }
}

impl fmt::Debug for OnDrop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("OnDrop")
    }
}
