//! The panics of arms that are being ended.
//!
//! An arm that ends may wake the next waiter or drop a foreign future. A panic of either must not
//! lose the select's output, so the panic is caught, and ending that arm is tried again.

use core::cell::Cell;

use crate::sys::unwind::{self, Panic};

/// The panics that one select has caught while it ends its arms.
pub(crate) struct Panics {
    /// How many more panics are caught, so that an arm that panics at every try cannot loop.
    left: Cell<usize>,
    /// The first panic from an arm that runs a foreign future.
    foreign: Cell<Option<Panic>>,
}

impl Panics {
    #[inline(always)]
    pub(crate) fn new(arms: usize) -> Self {
        Self {
            left: Cell::new(arms),
            foreign: Cell::new(None),
        }
    }

    /// Runs `end_arm` until it returns. Each arm has its own `catch_unwind`, which is then small
    /// enough to be inlined.
    #[inline(always)]
    pub(crate) fn survive<R>(&self, is_foreign: bool, mut end_arm: impl FnMut() -> R) -> R {
        loop {
            match unwind::catch(&mut end_arm) {
                Ok(ending) => return ending,
                Err(payload) => self.note(payload, is_foreign),
            }
        }
    }

    #[cold]
    fn note(&self, payload: Panic, is_foreign: bool) {
        let Some(left) = self.left.get().checked_sub(1) else {
            unwind::resume(payload);
        };
        self.left.set(left);
        match self.foreign.take() {
            None if is_foreign => self.foreign.set(Some(payload)),
            first => {
                self.foreign.set(first);
                unwind::discard(payload);
            }
        }
    }

    /// Lets a foreign future's panic go on, unless that would lose a value.
    #[inline(always)]
    pub(crate) fn resume_unless(self, would_lose_value: impl FnOnce() -> bool) {
        match self.foreign.into_inner() {
            Some(payload) if would_lose_value() => unwind::discard(payload),
            Some(payload) => unwind::resume(payload),
            None => {}
        }
    }
}
