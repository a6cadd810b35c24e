//! The gate that is open whenever no token is out.
//!
//! The gate's number holds the count of tokens in its high bits, and a round in its low bits. The
//! round advances whenever the last token is dropped. That tells a waiter that the group has been
//! empty, even if it has filled again. If the round wraps to the very value that a sleeping waiter
//! saw, that waiter waits one more round.

use alloc::sync::Arc;

use super::gate::{Change, Gate, GateWait, HasGate};
use crate::sys::{impl_debug, impl_default};
use crate::wait::wrap_wait;

const ROUND_BITS: u32 = if usize::BITS < 64 {
    usize::BITS / 4
} else {
    31
};
/// One token, in the gate's number.
const TOKEN: usize = 1 << ROUND_BITS;

pub(super) struct Group(Gate);

impl Group {
    #[track_caller]
    fn join(self: &Arc<Self>) -> WaitGroupToken {
        let joined = self.0.change(|number| {
            (number / TOKEN < WaitGroup::MAX_TOKENS).then(|| Change::Quietly(number + TOKEN))
        });
        assert!(joined.is_some(), "the tokens exceed WaitGroup::MAX_TOKENS");
        WaitGroupToken(self.clone())
    }

    fn leave(&self) {
        self.0.change(|number| match number / TOKEN {
            // The last token: advance the round, and clear the count.
            1 => Some(Change::Opening((number + 1) % TOKEN)),
            _ => Some(Change::Quietly(number - TOKEN)),
        });
    }
}

impl HasGate for Group {
    const CLOSES_AGAIN: bool = true;

    #[inline]
    fn gate(&self) -> &Gate {
        &self.0
    }

    #[inline]
    fn passes(first: usize, now: usize) -> bool {
        now / TOKEN == 0 || now % TOKEN != first % TOKEN
    }
}

/// Waits for a changing set of parties to finish.
///
/// A party joins by taking a [`token`](Self::token) and leaves by dropping it, which also happens
/// if it panics or is cancelled. Whatever it wrote before is visible to those who waited. Any
/// number may wait, and the group can be used again once it is empty.
///
/// A clone is another handle to the same group. It is not a party: only tokens count.
///
/// # Fairness
///
/// The last token wakes all waiters, and none of them can hold up another. The [rule for
/// wakers](crate::Latch#wakers) is that of `Latch`.
///
/// # Examples
///
/// ```
/// use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
/// use wakeline::WaitGroup;
///
/// static DONE: AtomicUsize = AtomicUsize::new(0);
///
/// # smol::block_on(async {
/// let group = WaitGroup::new();
/// for _ in 0..3 {
///     let token = group.token();
///     std::thread::spawn(move || {
///         let _token = token;
///         DONE.fetch_add(1, Relaxed);
///     });
/// }
/// group.wait().await;
/// assert_eq!(DONE.load(Relaxed), 3);
/// # });
/// ```
#[derive(Clone)]
pub struct WaitGroup(Arc<Group>);

impl WaitGroup {
    /// The most tokens that can be out at once.
    pub const MAX_TOKENS: usize = Gate::MAX / TOKEN;

    /// Creates an empty group.
    pub fn new() -> Self {
        Self(Arc::new(Group(Gate::new(0))))
    }

    /// Adds a party, which stays in the group until the token is dropped.
    ///
    /// # Panics
    ///
    /// If [`MAX_TOKENS`](Self::MAX_TOKENS) are out already.
    #[track_caller]
    pub fn token(&self) -> WaitGroupToken {
        self.0.join()
    }

    /// The tokens that are out.
    pub fn count(&self) -> usize {
        self.0.0.get() / TOKEN
    }

    /// Waits until no token is out.
    ///
    /// The wait completes if the group is empty at any moment from its first poll on, even if new
    /// parties have joined by the time it is polled again.
    ///
    /// # Cancel safety
    ///
    /// Dropping the wait has no effect on the group or on other waiters.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn wait(&self) -> WaitGroupWait<'_> {
        WaitGroupWait::wrap(GateWait::new(&self.0))
    }

    /// Like [`wait`](Self::wait), with a future that takes this handle instead of borrowing it.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn wait_owned(self) -> WaitGroupWaitOwned {
        WaitGroupWaitOwned::wrap(GateWait::new(self.0))
    }
}

impl_default!(WaitGroup);

impl_debug!(WaitGroup, |self| { count: self.count() });

/// Keeps one party in a [`WaitGroup`] until dropped. A clone is a further party.
#[must_use = "the party leaves at once if the token is not kept"]
pub struct WaitGroupToken(Arc<Group>);

impl Clone for WaitGroupToken {
    #[track_caller]
    fn clone(&self) -> Self {
        self.0.join()
    }
}

impl Drop for WaitGroupToken {
    fn drop(&mut self) {
        self.0.leave();
    }
}

impl_debug!(WaitGroupToken, { .. });

wrap_wait! {
    /// The future of [`WaitGroup::wait`].
    pub struct WaitGroupWait<'a>(GateWait<&'a Group>) -> () = drop;

    /// The future of [`WaitGroup::wait_owned`].
    pub struct WaitGroupWaitOwned(GateWait<Arc<Group>>) -> () = drop;
}

#[cfg(all(test, feature = "std", not(wakeline_loom)))]
mod tests {
    use core::pin::Pin;

    use super::*;
    use crate::queue::Attempt;
    use crate::wait::Step;

    fn group_at(number: usize) -> WaitGroup {
        WaitGroup(Arc::new(Group(Gate::new(number))))
    }

    #[test]
    fn a_token_past_the_limit_panics_and_changes_nothing() {
        let group = group_at((WaitGroup::MAX_TOKENS - 1) * TOKEN + (TOKEN - 1));
        let _last = group.token();
        let panic = std::panic::catch_unwind(|| group.token()).unwrap_err();
        assert!(panic.downcast_ref::<&str>().unwrap().contains("MAX_TOKENS"));
        assert_eq!(group.count(), WaitGroup::MAX_TOKENS);
    }

    #[test]
    fn the_round_wraps_without_touching_the_count() {
        let group = group_at(TOKEN - 1);
        let token = group.token();
        let mut wait = group.wait();
        assert!(Pin::new(&mut wait).step(Attempt::Spin).is_pending());
        drop(token);
        let _next = group.token();
        assert_eq!(group.count(), 1);
        assert!(Pin::new(&mut wait).step(Attempt::Spin).is_ready());
    }
}
