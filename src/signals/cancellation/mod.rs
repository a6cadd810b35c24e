//! The signal to stop that spreads down a tree.

mod raw;
mod waits;

use core::hash::{Hash, Hasher};
use core::mem::ManuallyDrop;
use core::ptr;

pub use waits::{
    RunUntilCancelled, RunUntilCancelledOwned, WaitForCancellationFuture,
    WaitForCancellationFutureOwned,
};

use raw::{RawToken, TreeNode};
use waits::{Cancelled, Running};

use crate::sys::{impl_debug, impl_default};

/// A signal to stop, which stays set and reaches all of its child tokens.
///
/// It has the names and the behaviour of tokio-util's. Clones are the same token, and compare
/// equal. Whatever was written before a [`cancel`](Self::cancel) is visible to whoever sees its
/// effect.
///
/// To stop a loop, wrap each wait in [`run_until_cancelled`](Self::run_until_cancelled), or make
/// [`cancelled`](Self::cancelled) the first arm of a `biased` [`select!`](crate::select!).
/// [`until`](crate::Wait::until) tries its wait first, so `wait.until(token.cancelled())` does not
/// stop a loop whose wait is always ready. It suits a loop that should drain what is left.
///
/// Making and dropping a child take amortised constant time, and a tree's memory follows the number
/// of its live tokens, at any depth. Waiting does not allocate.
///
/// # Fairness
///
/// All waiters are woken. A wait that is neither polled nor dropped holds nobody up.
///
/// # Examples
///
/// ```
/// use wakeline::{CancellationToken, Wait, channel};
///
/// # smol::block_on(async {
/// let server = CancellationToken::new();
/// let connection = server.child_token();
/// let (tx, _rx) = channel::bounded(0);
///
/// server.cancel();
/// let expired = tx.send("reply").until(connection.cancelled()).await.unwrap_err();
/// assert_eq!(expired.into_inner(), "reply");
/// # });
/// ```
#[derive(Clone)]
pub struct CancellationToken(RawToken);

impl CancellationToken {
    /// Creates a token that is not cancelled, and has no parent.
    pub fn new() -> Self {
        Self(RawToken::new(None))
    }

    /// Creates a token that is cancelled with this one, or already is if this one is. Cancelling
    /// the child leaves this one as it was.
    ///
    /// A token stays below its ancestors even if those in between are dropped.
    ///
    /// ```
    /// use wakeline::CancellationToken;
    ///
    /// let root = CancellationToken::new();
    /// let grandchild = root.child_token().child_token();
    /// root.child_token().cancel();
    /// assert!(!root.is_cancelled() && !grandchild.is_cancelled());
    /// root.cancel();
    /// assert!(grandchild.is_cancelled());
    /// ```
    pub fn child_token(&self) -> Self {
        Self(RawToken::new(Some(&self.0)))
    }

    /// Cancels this token and its descendants, and wakes those who wait on any of them.
    ///
    /// Another thread can see some of them cancelled before the others. All are by the time this
    /// call wakes anyone or returns.
    pub fn cancel(&self) {
        self.0.cancel();
    }

    /// Whether this token has been cancelled, by itself or through an ancestor.
    #[inline]
    pub fn is_cancelled(&self) -> bool {
        self.0.is_cancelled()
    }

    /// Waits until the token is cancelled. Once it has completed, the wait stays ready.
    ///
    /// # Cancel safety
    ///
    /// Dropping the wait, or [giving it up](crate::Wait::cancel), has no effect on the token.
    #[inline]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn cancelled(&self) -> WaitForCancellationFuture<'_> {
        WaitForCancellationFuture::wrap(Cancelled::new(&self.0))
    }

    /// Like [`cancelled`](Self::cancelled), with a wait that owns the token.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn cancelled_owned(self) -> WaitForCancellationFutureOwned {
        WaitForCancellationFutureOwned::wrap(Cancelled::new(self.0))
    }

    /// Runs `future` to its end, or drops it and gives `None` once the token is cancelled.
    ///
    /// # Fairness
    ///
    /// If the token is cancelled before the first poll, `future` is never polled. After that it is
    /// polled first, so an output that is ready wins.
    ///
    /// # Cancel safety
    ///
    /// That of `future`, which is dropped with the wait. To get back the value that a wait of this
    /// crate was sending, use [`until`](crate::Wait::until) instead.
    ///
    /// # Examples
    ///
    /// ```
    /// use wakeline::CancellationToken;
    ///
    /// # smol::block_on(async {
    /// let token = CancellationToken::new();
    /// assert_eq!(token.run_until_cancelled(async { 7 }).await, Some(7));
    /// token.cancel();
    /// assert_eq!(token.run_until_cancelled(async { 7 }).await, None);
    /// # });
    /// ```
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn run_until_cancelled<F: Future>(&self, future: F) -> RunUntilCancelled<'_, F> {
        RunUntilCancelled::wrap(Running::new(&self.0, future))
    }

    /// Like [`run_until_cancelled`](Self::run_until_cancelled), with a wait that owns the token.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn run_until_cancelled_owned<F: Future>(self, future: F) -> RunUntilCancelledOwned<F> {
        RunUntilCancelledOwned::wrap(Running::new(self.0, future))
    }

    /// Makes a guard that cancels this token when it is dropped, unless it is disarmed.
    ///
    /// ```
    /// use wakeline::CancellationToken;
    ///
    /// let token = CancellationToken::new();
    /// token.clone().drop_guard().disarm();
    /// assert!(!token.is_cancelled());
    /// drop(token.clone().drop_guard());
    /// assert!(token.is_cancelled());
    /// ```
    pub fn drop_guard(self) -> DropGuard {
        DropGuard(Some(self))
    }

    /// Like [`drop_guard`](Self::drop_guard), with a guard that borrows the token.
    pub fn drop_guard_ref(&self) -> DropGuardRef<'_> {
        DropGuardRef(self)
    }
}

impl_default!(CancellationToken);

impl PartialEq for CancellationToken {
    fn eq(&self, other: &Self) -> bool {
        ptr::eq::<TreeNode>(&*self.0, &*other.0)
    }
}

impl Eq for CancellationToken {}

impl Hash for CancellationToken {
    fn hash<H: Hasher>(&self, state: &mut H) {
        ptr::hash::<TreeNode, H>(&*self.0, state);
    }
}

impl_debug!(CancellationToken, |self| { is_cancelled: self.is_cancelled() });

const ARMED: &str = "a guard has its token until it is disarmed";

/// Cancels its token when dropped. See [`CancellationToken::drop_guard`].
#[derive(Debug)]
#[must_use = "the token is cancelled at once if the guard is not kept"]
pub struct DropGuard(Option<CancellationToken>);

impl DropGuard {
    /// The token that it would cancel.
    pub fn token(&self) -> &CancellationToken {
        self.0.as_ref().expect(ARMED)
    }

    /// Gives the token back without cancelling it.
    pub fn disarm(mut self) -> CancellationToken {
        self.0.take().expect(ARMED)
    }
}

impl Drop for DropGuard {
    fn drop(&mut self) {
        if let Some(token) = &self.0 {
            token.cancel();
        }
    }
}

/// Cancels a borrowed token when dropped. See [`CancellationToken::drop_guard_ref`].
#[derive(Debug)]
#[must_use = "the token is cancelled at once if the guard is not kept"]
pub struct DropGuardRef<'a>(&'a CancellationToken);

impl<'a> DropGuardRef<'a> {
    /// The token that it would cancel.
    pub fn token(&self) -> &CancellationToken {
        self.0
    }

    /// Gives the token back without cancelling it.
    pub fn disarm(self) -> &'a CancellationToken {
        ManuallyDrop::new(self).0
    }
}

impl Drop for DropGuardRef<'_> {
    fn drop(&mut self) {
        self.0.cancel();
    }
}
