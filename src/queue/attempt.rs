//! The reasons for which a wait tries to complete.

use core::task::Waker;

/// Why a wait is trying to complete. That decides whether it may queue, and how it treats a starved
/// waiter's [claim](super::Fairness) to go first.
#[derive(Clone, Copy)]
pub(crate) enum Attempt<'a> {
    /// A task or a thread that is prepared to wait. If it cannot complete, it arranges for this
    /// waker to be woken. It yields to a claim, and each yield counts toward revoking the claim.
    Poll(&'a Waker),
    /// A select's first look at an arm, which does not queue. It fails if there is a claim. That
    /// counts toward revoking the claim, because the select may take another arm and never poll
    /// this one.
    Peek,
    /// A quick try that a `Poll` or a `LastTry` will follow if it fails. It does not queue. It
    /// fails if there is a claim, which does not count against the claim.
    Spin,
    /// The try before giving up. It does not queue, and ignores a claim, as it cannot yield.
    LastTry,
}

impl<'a> Attempt<'a> {
    /// The waker to queue with. For a wait that keeps strict order, nothing else matters.
    #[inline(always)]
    pub(crate) fn waker(self) -> Option<&'a Waker> {
        match self {
            Self::Poll(waker) => Some(waker),
            Self::Peek | Self::Spin | Self::LastTry => None,
        }
    }

    #[inline(always)]
    pub(crate) fn is_last(self) -> bool {
        matches!(self, Self::LastTry)
    }
}
