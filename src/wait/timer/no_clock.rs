//! No timer: without a clock, an alarm has panicked before it would set one.

use core::task::Waker;
use core::time::Duration;

use crate::sys::clock::Instant;

pub(super) struct Entry;

impl Entry {
    pub(super) fn new(_deadline: Instant, _left: Duration, _waker: Waker) -> Self {
        unreachable!("only a clock can say that time is left")
    }

    pub(super) fn will_wake(&self, _waker: &Waker) -> bool {
        false
    }
}
