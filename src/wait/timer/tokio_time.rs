//! An alarm that follows tokio's clock while that is *virtual*: paused, or resumed after a pause.
//!
//! Every poll first finds out which clock applies. On a virtual clock the waker goes into one of
//! tokio's `Sleep`s, so that an idle runtime advances to the deadline. Otherwise it goes into this
//! crate's timer, which needs no time driver.
//!
//! Tokio tells nobody of a pause. An alarm that is already asleep then changes over at its next poll.

use alloc::boxed::Box;
use core::cell::Cell;
use core::panic::AssertUnwindSafe;
use core::pin::{Pin, pin};
use core::task::{Context, Poll};
use core::time::Duration;
use std::time::Instant;

use tokio::task::coop::unconstrained;
use tokio::time::{Sleep, sleep_until};

use super::alarm::Alarm as RealAlarm;
use crate::sys::unwind::ignore_panic;

std::thread_local!(static IS_BLOCKING: Cell<bool> = const { Cell::new(false) });

/// Keeps this thread's alarms on the real clock until the result is dropped. A blocked thread keeps
/// a paused runtime from advancing, so a timeout on the virtual clock would never end.
#[cfg(feature = "blocking")]
pub(crate) fn keep_real_time() -> impl Sized {
    let was_blocking = IS_BLOCKING.replace(true);
    crate::sys::Defer(move || IS_BLOCKING.set(was_blocking))
}

/// The clock that applies to the current thread.
#[derive(Clone, Copy)]
enum Clock {
    /// The thread is outside any runtime, or in a blocking call.
    Outside,
    /// The runtime's clock agrees with the real one.
    Running,
    /// The runtime's clock shows the first time, while the real one shows the second.
    Virtual(Instant, Instant),
}

impl Clock {
    fn read() -> Self {
        // Looking for the runtime first also keeps tokio from panicking in the destructor of a
        // thread-local.
        if IS_BLOCKING.get() || tokio::runtime::Handle::try_current().is_err() {
            return Self::Outside;
        }
        // Two readings of a paused clock are equal, so the real time does not fall between them,
        // however long this thread is preempted.
        let before = tokio::time::Instant::now().into_std();
        let real = Instant::now();
        let after = tokio::time::Instant::now().into_std();
        if (before..=after).contains(&real) {
            Self::Running
        } else {
            Self::Virtual(after, real)
        }
    }
}

/// Completes at a deadline on whichever clock applies when it is polled.
pub(crate) struct Alarm {
    /// It holds the deadline for both clocks.
    real: RealAlarm,
    /// The clock at the last look. It is `None` if the user gave the deadline as a point in time,
    /// which then stands as it is on either clock.
    last_clock: Option<Clock>,
    /// Tokio refused to set a timer, so the alarm stays on the real clock.
    is_refused: bool,
    /// A feature must not take `UnwindSafe` away from the timeouts, and a `Sleep` holds no user data.
    sleep: Option<AssertUnwindSafe<Pin<Box<Sleep>>>>,
}

impl Alarm {
    pub(crate) fn at(deadline: Option<Instant>) -> Self {
        Self::new(RealAlarm::at(deadline), None)
    }

    pub(crate) fn after(duration: Duration) -> Self {
        let clock = Clock::read();
        let real = match clock {
            Clock::Virtual(now, _) => RealAlarm::at(now.checked_add(duration)),
            Clock::Outside | Clock::Running => RealAlarm::after(duration),
        };
        Self::new(real, Some(clock))
    }

    fn new(real: RealAlarm, last_clock: Option<Clock>) -> Self {
        Self {
            real,
            last_clock,
            is_refused: false,
            sleep: None,
        }
    }

    pub(crate) fn is_due(&mut self) -> bool {
        match self.virtual_time_and_deadline() {
            Some((now, deadline)) => now >= deadline,
            None => self.real.is_due(),
        }
    }

    pub(crate) fn disarm(&mut self) {
        self.sleep = None;
        self.real.disarm();
    }

    /// Gives `None` if the real clock applies, or there is no deadline.
    ///
    /// A virtual clock can be hours from the real one, so an alarm that has moved into or out of
    /// its runtime keeps the time that it had left. After a move out, that time counts from the alarm's
    /// last reading of the virtual clock.
    fn virtual_time_and_deadline(&mut self) -> Option<(Instant, Instant)> {
        if self.is_refused {
            return None;
        }
        let clock = Clock::read();
        match (self.last_clock, clock) {
            (Some(Clock::Outside), Clock::Virtual(now, real)) => self.change_clocks(real, now),
            (Some(Clock::Virtual(..)), Clock::Virtual(..)) => {}
            // A clock that was paused only briefly reads as `Virtual` or `Running` by chance. Its two
            // times are then nearly equal, so the deadline hardly moves.
            (Some(Clock::Virtual(then, real)), _) => self.change_clocks(then, real),
            _ => {}
        }
        self.last_clock = self.last_clock.and(Some(clock));
        match clock {
            Clock::Virtual(now, _) => Some((now, self.real.deadline?)),
            Clock::Outside | Clock::Running => None,
        }
    }

    /// Moves the deadline from a clock that shows `old` to one that shows `new`.
    fn change_clocks(&mut self, old: Instant, new: Instant) {
        let moved = |deadline: Instant| new.checked_add(deadline.saturating_duration_since(old));
        self.real = RealAlarm::at(self.real.deadline.and_then(moved));
    }
}

impl Future for Alarm {
    type Output = ();

    fn poll(mut self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<()> {
        if let Some((now, deadline)) = self.virtual_time_and_deadline() {
            self.disarm();
            if now >= deadline {
                return Poll::Ready(());
            }
            // A `Sleep` belongs to the runtime that it was made in, so each poll makes a new one.
            // Without a time driver that panics, and tokio has no way to ask beforehand.
            let set_timer = || {
                let mut sleep = Box::pin(sleep_until(deadline.into()));
                (pin!(unconstrained(&mut sleep)).poll(cx), sleep)
            };
            if let Some((poll, sleep)) = ignore_panic(set_timer) {
                self.sleep = Some(AssertUnwindSafe(sleep));
                return poll;
            }
            self.is_refused = true;
            self.change_clocks(now, Instant::now());
        }
        self.sleep = None;
        Pin::new(&mut self.real).poll(cx)
    }
}
