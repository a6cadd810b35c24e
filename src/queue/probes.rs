//! Lets unit tests see what costs only time: a critical section, or a spin.

use alloc::boxed::Box;
use core::pin::Pin;
use core::task::Waker;

use super::{Attempt, Place, Protocol, Waiter};
use crate::sys::SECTIONS;

/// A waker for steps whose wake-ups are read from the waiter's status.
pub(crate) const WAKER: Option<&Waker> = Some(Waker::noop());

pub(crate) const POLL: Attempt<'_> = Attempt::Poll(Waker::noop());

/// A pinned waiter.
pub(crate) struct Party<'a, A: Protocol>(pub(super) Pin<Box<Waiter<&'a A, A>>>);

impl<'a, A: Protocol> Party<'a, A> {
    pub(crate) fn new(protocol: &'a A, payload: A::Payload) -> Self {
        Self(Box::pin(Waiter::new(protocol, payload)))
    }

    pub(crate) fn place(&mut self) -> Place<'_, A> {
        self.0.as_mut().parts().1
    }
}

/// How often `run` takes a queue's lock.
pub(crate) fn sections(run: impl FnOnce()) -> u32 {
    let before = SECTIONS.get();
    run();
    SECTIONS.get() - before
}

/// Whether `run` spins, and gains nothing by it.
pub(crate) fn spins_in_vain(protocol: &impl Protocol, run: impl FnOnce()) -> bool {
    let spinner = protocol.queue().spinner();
    spinner.take_failure();
    run();
    spinner.take_failure()
}
