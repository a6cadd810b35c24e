//! The timer behind every timeout of a task.
//!
//! An [`Alarm`] keeps its waker in a [`wheel`]. A thread turns the wheels or, on
//! wasm32-unknown-unknown, JavaScript's event loop does. Either way the alarm reads the clock
//! itself, so no wake-up can end it early.

#[cfg_attr(
    all(target_family = "wasm", target_os = "unknown", feature = "js"),
    path = "js.rs"
)]
#[cfg_attr(
    all(target_family = "wasm", target_os = "unknown", not(feature = "js")),
    path = "no_clock.rs"
)]
mod driver;
#[cfg(any(
    feature = "js",
    not(all(target_family = "wasm", target_os = "unknown"))
))]
mod wheel;

use core::pin::Pin;
use core::task::{Context, Poll};

use crate::sys::clock::{Instant, time_until};
use driver::Entry;

/// Completes at a deadline, or never if there is none. It sets its timer when first polled.
pub(crate) struct Alarm {
    deadline: Option<Instant>,
    entry: Option<Entry>,
}

impl Alarm {
    #[inline]
    pub(crate) fn new(deadline: Option<Instant>) -> Self {
        let entry = None;
        Self { deadline, entry }
    }
}

impl Future for Alarm {
    type Output = ();

    fn poll(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<()> {
        let Some(deadline) = self.deadline else {
            return Poll::Pending;
        };
        let left = time_until(deadline);
        if left.is_zero() {
            return Poll::Ready(());
        }
        if !(self.entry.as_ref()).is_some_and(|entry| entry.will_wake(cx.waker())) {
            self.entry = Some(Entry::new(deadline, left, cx.waker().clone()));
        }
        Poll::Pending
    }
}
