//! Wraps the output of a wait. An `async` block would store the wait twice.

use std::pin::Pin;
use std::task::{Context, Poll};

pin_project_lite::pin_project! {
    struct Map<W, F> {
        #[pin]
        wait: W,
        wrap: F,
    }
}

#[inline]
pub(super) fn map<W: Future, O>(wait: W, wrap: impl Fn(W::Output) -> O) -> impl Future<Output = O> {
    Map { wait, wrap }
}

impl<W: Future, F: Fn(W::Output) -> O, O> Future for Map<W, F> {
    type Output = O;

    #[inline]
    fn poll(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<O> {
        let this = self.project();
        this.wait.poll(cx).map(this.wrap)
    }
}
