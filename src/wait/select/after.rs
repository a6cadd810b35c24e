//! The clock as an arm.

use core::time::Duration;

use crate::wait::{Abandonable, Alarm, abandonable, wrap_wait};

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
    After::wrap(abandonable(Alarm::after(duration)))
}

wrap_wait! {
    /// The wait of [`after`].
    pub struct After(Abandonable<Alarm>) -> ();
}
