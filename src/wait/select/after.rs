//! The clock as an arm.

use core::pin::Pin;
use core::task::Poll;
use core::time::Duration;

use crate::queue::Attempt;
use crate::wait::{Abandonable, Alarm, Budget, Expired, Step, abandonable, forward, impl_wait};

/// Makes an arm that is ready once `duration` has passed, by the clock of
/// [`Wait::timeout`](crate::Wait::timeout).
///
/// The time counts from this call, so in a loop each select gets the whole `duration`.
///
/// # Panics
///
/// Where `Wait::timeout` does.
///
/// # Examples
///
/// ```
/// use std::time::Duration;
/// use wakeline::{channel, select};
///
/// # smol::block_on(async {
/// let (_tx, rx) = channel::bounded::<u8>(1);
/// let message = select! {
///     message = rx.recv() => message.ok(),
///     () = select::after(Duration::from_millis(1)) => None,
/// };
/// assert_eq!(message, None);
/// # });
/// ```
#[cfg_attr(feature = "diagnostics", track_caller)]
pub fn after(duration: Duration) -> After {
    After(abandonable(Alarm::after(duration)))
}

/// The wait of [`after`].
#[must_use = "futures do nothing unless awaited"]
pub struct After(Abandonable<Alarm>);

impl Step for After {
    const BUDGET: Budget = Budget::Exempt;
    const NEEDS_WAKER: bool = true;

    #[inline]
    fn step(mut self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<()> {
        Pin::new(&mut self.0).step(attempt)
    }

    #[inline]
    fn withdraw(mut self: Pin<&mut Self>) -> Result<(), Expired> {
        Pin::new(&mut self.0).withdraw()
    }

    forward!(is_done, refusals => 0);
}

impl_wait!([] After => ());
