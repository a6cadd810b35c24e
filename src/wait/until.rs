//! A wait raced against a signal to stop.

use core::pin::Pin;
use core::task::{Context, Poll, Waker};

use super::{Expired, Step, Wait, impl_wait};

pin_project_lite::pin_project! {
    /// The future of [`Wait::until`].
    #[must_use = "futures do nothing unless awaited"]
    pub struct Until<W, F> {
        #[pin]
        wait: W,
        // Dropped as soon as the wait is over, so that it wakes nobody afterwards.
        #[pin]
        stop: Option<F>,
    }
}

impl<W, F> Until<W, F> {
    pub(super) fn new(wait: W, stop: F) -> Self {
        let stop = Some(stop);
        Self { wait, stop }
    }
}

impl<W: Wait, F: Future> Step<W::Unspent> for Until<W, F> {
    #[inline]
    fn step(self: Pin<&mut Self>, waker: Option<&Waker>) -> Poll<Self::Output> {
        let mut this = self.project();
        let outcome = match this.wait.as_mut().step(waker) {
            Poll::Ready(output) => Ok(output),
            Poll::Pending => {
                let (Some(stop), Some(waker)) = (this.stop.as_mut().as_pin_mut(), waker) else {
                    return Poll::Pending;
                };
                core::task::ready!(stop.poll(&mut Context::from_waker(waker)));
                this.wait.cancel()
            }
        };
        this.stop.set(None);
        Poll::Ready(outcome)
    }

    fn withdraw(self: Pin<&mut Self>) -> Result<Self::Output, Expired<W::Unspent>> {
        let mut this = self.project();
        this.stop.set(None);
        this.wait.withdraw().map(Ok)
    }

    fn give_up(self: Pin<&mut Self>) -> Result<Self::Output, Expired<W::Unspent>> {
        let mut this = self.project();
        this.stop.set(None);
        this.wait.give_up().map(Ok)
    }

    fn is_done(&self) -> bool {
        self.wait.is_done()
    }

    fn take_place(self: Pin<&mut Self>, waker: &Waker) {
        self.project().wait.take_place(waker);
    }
}

impl_wait!([W: Wait, F: Future] Until<W, F> => Result<W::Output, Expired<W::Unspent>>, W::Unspent);
