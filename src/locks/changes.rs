//! What the holder of an [`Access`] can turn it into.

use core::task::Waker;

use super::access::{Access, Payload};
use crate::queue::Place;

/// An access that can become the weaker `To`, with no writer in between.
///
/// # Safety
///
/// Once `downgrade` has returned or panicked, the caller holds `To` and no longer `Self`.
pub(crate) unsafe trait Downgrade<To: Access<Raw = Self::Raw>>: Access {
    fn downgrade(raw: &Self::Raw);
}

/// An access that its holder can take again without waiting.
///
/// # Safety
///
/// If `duplicate` returns, the caller holds the access once more.
pub(crate) unsafe trait Duplicate: Access {
    fn duplicate(raw: &Self::Raw);
}

/// An access that can wait to become a stronger one, with no writer in between.
///
/// # Safety
///
/// After a call that returns `true`, the caller holds `To` and no longer `Self`. After any other,
/// abandoning the wait leaves it holding `Self`.
pub(crate) unsafe trait Upgrade: Access {
    type To: Access<Raw = Self::Raw>;

    /// What a waiter for the upgrade carries at first.
    const UPGRADE_PAYLOAD: Payload<Self>;

    fn try_upgrade(raw: &Self::Raw) -> bool;

    /// [`Take::step`](super::access::Take::step) for the upgrade.
    fn step_upgrade(
        raw: &Self::Raw,
        place: &mut Place<'_, Self::Raw>,
        waker: Option<&Waker>,
    ) -> bool;

    /// [`Take::take_place`](super::access::Take::take_place) for the upgrade.
    fn take_upgrade_place(raw: &Self::Raw, place: &mut Place<'_, Self::Raw>, waker: &Waker);
}
