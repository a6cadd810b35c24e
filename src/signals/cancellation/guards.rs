//! The guards that cancel a token when they are dropped.

use core::mem::ManuallyDrop;

use super::CancellationToken;

const ARMED: &str = "a guard has its token until it is disarmed";

/// Cancels its token when dropped. See [`CancellationToken::drop_guard`].
#[derive(Debug)]
#[must_use = "the token is cancelled at once if the guard is not kept"]
pub struct DropGuard(pub(super) Option<CancellationToken>);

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
pub struct DropGuardRef<'a>(pub(super) &'a CancellationToken);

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
