//! The panics of arms that are being ended.
//!
//! An arm that ends may wake the next waiter or drop a foreign future. A panic of either must not
//! lose the select's output, so the panic is caught, and ending that arm is tried again.

use crate::sys::unwind::{self, Panic};

/// The panics that one select has caught while it ends its arms.
pub(crate) struct Panics {
    /// How many more panics are caught, so that an arm that panics at every try cannot loop.
    left: usize,
    /// The first panic from an arm that runs a foreign future.
    foreign: Option<Panic>,
}

impl Panics {
    #[inline(always)]
    pub(crate) fn new(arms: usize) -> Self {
        Self {
            left: arms,
            foreign: None,
        }
    }

    /// Runs `end_arm` until it returns. Each arm has its own `catch_unwind`, which is then small
    /// enough to be inlined.
    #[inline(always)]
    pub(crate) fn survive<R>(&mut self, is_foreign: bool, mut end_arm: impl FnMut() -> R) -> R {
        loop {
            match unwind::catch(&mut end_arm) {
                Ok(ending) => return ending,
                Err(payload) => self.note(payload, is_foreign),
            }
        }
    }

    #[cold]
    fn note(&mut self, payload: Panic, is_foreign: bool) {
        if self.left == 0 {
            unwind::resume(payload);
        }
        self.left -= 1;
        if is_foreign && self.foreign.is_none() {
            self.foreign = Some(payload);
        } else {
            unwind::discard(payload);
        }
    }

    /// Lets a foreign future's panic go on, unless that would lose a value.
    #[inline(always)]
    pub(crate) fn resume_unless(self, would_lose_value: impl FnOnce() -> bool) {
        match self.foreign {
            Some(payload) if would_lose_value() => unwind::discard(payload),
            Some(payload) => unwind::resume(payload),
            None => {}
        }
    }
}
