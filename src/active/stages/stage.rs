//! What a stage can end with, and how it is polled beside others.

use core::pin::Pin;
use core::task::{Context, Poll};

use crate::wait::refunded;

/// Polls a stage so that it leaves tokio's budget to the next, however busy it is.
pub(super) fn poll_stage<F: Future>(stage: Pin<&mut F>, cx: &mut Context<'_>) -> Poll<F::Output> {
    refunded(cx, |cx| stage.poll(cx))
}

/// `()`, or a `Result<(), _>` whose error converts into `E`.
pub(super) trait StageOutput<E> {
    fn into_result(self) -> Result<(), E>;
}

impl<E> StageOutput<E> for () {
    fn into_result(self) -> Result<(), E> {
        Ok(())
    }
}

impl<E: From<Cause>, Cause> StageOutput<E> for Result<(), Cause> {
    fn into_result(self) -> Result<(), E> {
        Ok(self?)
    }
}
