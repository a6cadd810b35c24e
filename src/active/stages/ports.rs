//! What every stage does with its channels: close them if it fails, notice that its outputs are
//! gone, and let their consumers catch up.

use alloc::vec::Vec;
use core::pin::Pin;
use core::task::{Context, Poll, Waker, ready};

use crate::active::streak::{ROUNDS, Streak};
use crate::channels::mpmc::{Closed, Receiver, Sender};
use crate::queue::Attempt;
use crate::sys::{Defer, unwind};
use crate::wait::Step;

/// With more messages than this in an unbounded output, a stage yields after each one.
const BACKLOG: usize = 1024;

/// A stage's channels. They are closed if this is dropped before [`Ports::release`].
pub(super) struct Ports<I, O> {
    pub(super) inputs: Vec<Receiver<I>>,
    pub(super) outputs: Vec<Sender<O>>,
}

impl<I, O> Ports<I, O> {
    pub(super) fn new(inputs: Vec<Receiver<I>>, outputs: Vec<Sender<O>>) -> Self {
        Self { inputs, outputs }
    }

    /// Drops the handles, and leaves the channels to whoever shares them.
    pub(super) fn release(mut self) {
        self.outputs.clear();
        self.inputs.clear();
    }
}

impl<I, O> Drop for Ports<I, O> {
    fn drop(&mut self) {
        // Deferred, so that a waker that panics leaves none open. The outputs close first.
        let _inputs = Defer(|| unwind::for_each(&self.inputs, |rx| _ = rx.close()));
        unwind::for_each(&self.outputs, |tx| _ = tx.close());
    }
}

pin_project_lite::pin_project! {
    /// Waits for all of some outputs to be gone. It lasts as long as its stage and queues once, so
    /// a message costs it one load.
    pub(super) struct Lookout<'a, T> {
        // The outputs from the first that may be open, which is the one being watched.
        outputs: &'a [Sender<T>],
        #[pin]
        closed: Option<Closed<'a, T>>,
        // The waker that `closed` has.
        waker: Option<Waker>,
        streak: Streak,
    }
}

impl<'a, T> Lookout<'a, T> {
    pub(super) fn new(outputs: &'a [Sender<T>]) -> Self {
        Self {
            outputs,
            closed: None,
            waker: None,
            streak: Streak(ROUNDS),
        }
    }

    /// Waits for a message from `next`, but gives `None` once the outputs are gone. It is one
    /// round of the stage's [`Streak`].
    #[inline]
    pub(super) fn or_gone<F>(self: Pin<&mut Self>, next: F) -> OrGone<'_, 'a, T, F> {
        OrGone {
            lookout: self,
            next,
        }
    }

    fn poll_gone(self: Pin<&mut Self>, waker: &Waker) -> Poll<()> {
        let mut this = self.project();
        while let Some((output, rest)) = this.outputs.split_first() {
            if !output.is_closed() {
                if this.waker.as_ref().is_some_and(|old| old.will_wake(waker)) {
                    return Poll::Pending;
                }
                *this.waker = Some(waker.clone());
                this.closed.set(Some(output.closed()));
                if let Some(closed) = this.closed.as_mut().as_pin_mut() {
                    ready!(closed.step(Attempt::Poll(waker)));
                }
            }
            (*this.outputs, *this.waker) = (rest, None);
        }
        Poll::Ready(())
    }
}

pin_project_lite::pin_project! {
    /// The future of [`Lookout::or_gone`].
    pub(super) struct OrGone<'l, 'a, T, F> {
        lookout: Pin<&'l mut Lookout<'a, T>>,
        #[pin]
        next: F,
    }
}

impl<T, F: Future> Future for OrGone<'_, '_, T, F> {
    type Output = Option<F::Output>;

    #[inline(always)]
    fn poll(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Self::Output> {
        let this = self.project();
        // First, so that no message is taken from a shared input only to be dropped.
        if this.lookout.outputs.iter().all(Sender::is_closed) {
            return Poll::Ready(None);
        }
        let lookout = this.lookout.as_mut().project();
        let renew = || rounds_for(lookout.outputs);
        match lookout.streak.poll(cx, renew, |cx| this.next.poll(cx)) {
            Poll::Ready(next) => Poll::Ready(Some(next)),
            Poll::Pending => this.lookout.as_mut().poll_gone(cx.waker()).map(|()| None),
        }
    }
}

/// An unbounded channel holds no producer back, so a fixed share of the thread would let several
/// producers, or one with a slower consumer, fill it without end.
fn rounds_for<T>(outputs: &[Sender<T>]) -> u32 {
    let is_behind = |output: &Sender<T>| output.capacity().is_none() && output.len() > BACKLOG;
    if outputs.iter().any(is_behind) {
        1
    } else {
        ROUNDS
    }
}
