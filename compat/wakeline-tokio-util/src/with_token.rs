//! A future raced against a token. Tokio-util does not export its name, so neither does this crate.

use std::pin::Pin;
use std::task::{Context, Poll};

pin_project_lite::pin_project! {
    #[derive(Debug)]
    #[must_use = "futures do nothing unless awaited"]
    pub struct WithToken<F, C> {
        // `None` if the token was cancelled from the start.
        #[pin]
        pub(crate) future: Option<F>,
        #[pin]
        pub(crate) cancelled: C,
    }
}

impl<F: Future, C: Future<Output = ()>> Future for WithToken<F, C> {
    type Output = Option<F::Output>;

    fn poll(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Self::Output> {
        let this = self.project();
        match this.future.as_pin_mut().map(|future| future.poll(cx)) {
            Some(Poll::Ready(output)) => Poll::Ready(Some(output)),
            Some(Poll::Pending) => this.cancelled.poll(cx).map(|()| None),
            None => Poll::Ready(None),
        }
    }
}
