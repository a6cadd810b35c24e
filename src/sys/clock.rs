//! The crate's one clock. On wasm32-unknown-unknown, where `std` has none, it is JavaScript's.

use core::time::Duration;

#[cfg(not(all(target_family = "wasm", target_os = "unknown")))]
pub(crate) use native::*;
#[cfg(all(target_family = "wasm", target_os = "unknown"))]
pub(crate) use wasm::*;

/// Whether `deadline` has come. One that is `None` never does.
pub(crate) fn has_passed(deadline: Option<Instant>) -> bool {
    deadline.is_some_and(|deadline| time_until(deadline) == Duration::ZERO)
}

#[cfg(not(all(target_family = "wasm", target_os = "unknown")))]
mod native {
    use core::time::Duration;
    pub(crate) use std::time::Instant;

    /// The time `after` from now, or `None` if the clock cannot reach it.
    pub(crate) fn deadline_after(after: Duration) -> Option<Instant> {
        Instant::now().checked_add(after)
    }

    pub(crate) fn time_until(deadline: Instant) -> Duration {
        deadline.saturating_duration_since(Instant::now())
    }

    #[cfg(feature = "timer")]
    pub(crate) fn from_std(at: Instant) -> Instant {
        at
    }
}

#[cfg(all(target_family = "wasm", target_os = "unknown"))]
mod wasm {
    use core::time::Duration;

    /// The time since the program started. Without a clock it is the length of the timeout, which
    /// is enough to tell a zero one.
    pub(crate) type Instant = Duration;

    /// The time `after` from now, or `None` if the clock cannot reach it.
    pub(crate) fn deadline_after(after: Duration) -> Option<Instant> {
        let deadline = now().unwrap_or_default().saturating_add(after);
        (deadline < Duration::MAX).then_some(deadline)
    }

    pub(crate) fn time_until(deadline: Instant) -> Duration {
        match now() {
            Some(now) => deadline.saturating_sub(now),
            None if deadline.is_zero() => Duration::ZERO,
            None => {
                panic!("on this target, a timeout that has to wait needs wakeline's `js` feature")
            }
        }
    }

    #[cfg(feature = "timer")]
    pub(crate) fn from_std(_at: std::time::Instant) -> Instant {
        panic!("`std` has no clock on this target: use `timeout`, with wakeline's `js` feature")
    }

    fn now() -> Option<Instant> {
        #[cfg(feature = "js")]
        return Some(Duration::from_secs_f64(crate::sys::js::now() / 1e3));
        #[cfg(not(feature = "js"))]
        None
    }
}
