//! Guarded commands: one message from one of several receivers.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::pin::Pin;
use core::task::Poll;

use super::{Receiver, Recv, RecvError};
use crate::diagnostics::Trace;
use crate::queue::{Attempt, used_after_the_end};
use crate::sys::atomic::Ordering::Relaxed;
use crate::sys::coop::Refusals;
use crate::wait::{Effect, Expired, Step, forward, impl_wait};

/// Waits on several receivers, takes exactly one message, and returns it with its receiver's index.
///
/// Each item is a `&Receiver<T>` or an `Option` of one. `None` is a receiver whose guard is false:
/// it is left out, and the others keep their indices. Receivers that are closed and drained are
/// skipped, and it is an error when none is left that could ever deliver.
///
/// # Fairness
///
/// Of those that have a message, the channel that has been passed over most often goes first, so
/// repeated selects take turns. [`Select::by_priority`] prefers the lowest index instead.
///
/// # Cancel safety
///
/// A dropped select has taken no message, and passes on any wake-up that it had.
///
/// # Examples
///
/// ```
/// use wakeline::channel;
///
/// # smol::block_on(async {
/// let (deposit, deposits) = channel::unbounded();
/// let (withdraw, withdrawals) = channel::unbounded();
/// withdraw.send(3).await.unwrap();
/// deposit.send(10).await.unwrap();
///
/// let balance = 0;
/// let choice = channel::select([(balance > 0).then_some(&withdrawals), Some(&deposits)]);
/// assert_eq!(choice.await, Ok((1, 10)));
/// assert_eq!(channel::select([&withdrawals, &deposits]).await, Ok((0, 3)));
/// # });
/// ```
#[cfg_attr(feature = "diagnostics", track_caller)]
pub fn select<'a, T, I>(receivers: I) -> Select<'a, T>
where
    I: IntoIterator<Item: Into<Option<&'a Receiver<T>>>>,
{
    let mut arms = Vec::new();
    for (index, receiver) in receivers.into_iter().enumerate() {
        arms.extend(receiver.into().map(|receiver| Arm::new(index, receiver)));
    }
    arms.sort_unstable_by_key(|arm| (Reverse(arm.passed_over), arm.index));
    Select {
        arms: Some(arms),
        fair: true,
        trace: Trace::here(),
        refusals: Refusals::new(),
    }
}

/// The future of [`select`].
#[must_use = "futures do nothing unless awaited"]
pub struct Select<'a, T> {
    /// In order of preference; `None` once the wait is over.
    arms: Option<Vec<Arm<'a, T>>>,
    fair: bool,
    trace: Trace,
    refusals: Refusals,
}

struct Arm<'a, T> {
    index: usize,
    receiver: &'a Receiver<T>,
    passed_over: usize,
    /// Made only if the select has to wait.
    recv: Option<Pin<Box<Recv<'a, T>>>>,
    finished: bool,
}

impl<'a, T> Arm<'a, T> {
    fn new(index: usize, receiver: &'a Receiver<T>) -> Self {
        Self {
            index,
            receiver,
            passed_over: receiver.shared.passed_over.load(Relaxed),
            recv: None,
            finished: false,
        }
    }

    fn step(&mut self, attempt: Attempt<'_>) -> Poll<Result<T, RecvError>> {
        if attempt.waker().is_some() && self.recv.is_none() {
            self.recv = Some(Box::pin(self.receiver.recv()));
        }
        match &mut self.recv {
            Some(recv) => recv.as_mut().step(attempt),
            None => core::pin::pin!(self.receiver.recv()).step(attempt),
        }
    }
}

impl<'a, T> Select<'a, T> {
    /// Prefers the lowest index among the receivers that have a message. The others can starve.
    ///
    /// ```
    /// use wakeline::channel;
    ///
    /// # smol::block_on(async {
    /// let (urgent, routine) = (channel::unbounded(), channel::unbounded());
    /// routine.0.send("later").await.unwrap();
    /// urgent.0.send("now").await.unwrap();
    /// assert_eq!(channel::select([&urgent.1, &routine.1]).by_priority().await, Ok((0, "now")));
    /// # });
    /// ```
    pub fn by_priority(mut self) -> Self {
        if let Some(arms) = &mut self.arms {
            arms.sort_unstable_by_key(|arm| arm.index);
        }
        self.fair = false;
        self
    }

    /// Makes an `attempt` on one arm after another, until one has a message.
    fn pass(
        &mut self,
        mut attempt: impl FnMut(&mut Arm<'a, T>) -> Poll<Result<T, RecvError>>,
    ) -> Poll<Result<(usize, T), RecvError>> {
        let _scope = self.trace.lend_site(None);
        let arms = self.arms.as_mut().unwrap_or_else(|| used_after_the_end());
        let found = (arms.iter_mut().filter(|arm| !arm.finished)).find_map(|arm| {
            let Poll::Ready(received) = attempt(arm) else {
                return None;
            };
            // An arm whose channel has ended is skipped from here on.
            arm.finished = true;
            Some((arm.index, arm.receiver, received.ok()?))
        });
        if found.is_none() && !arms.iter().all(|arm| arm.finished) {
            return Poll::Pending;
        }
        if let Some((chosen, ..)) = found.as_ref().filter(|_| self.fair) {
            for arm in arms {
                let more = arm.passed_over.saturating_add(1);
                let count = if arm.index == *chosen { 0 } else { more };
                arm.receiver.shared.passed_over.store(count, Relaxed);
            }
        }
        let arms = self.arms.take();
        let Some((index, receiver, message)) = found else {
            return Poll::Ready(Err(RecvError));
        };
        // The arms that lost pass their wake-ups on as they are dropped, which may panic.
        let raw = &receiver.shared.raw;
        let message = raw.put_back_on_panic(message, || drop(arms));
        Poll::Ready(message.map(|message| (index, message)).ok_or(RecvError))
    }
}

impl<T> Step for Select<'_, T> {
    const EFFECT: Effect = Effect::Unpreventable;

    fn step(mut self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<Self::Output> {
        // Look at every arm before queueing on any, so that a select that need not wait boxes no
        // waiter and takes no wake-up.
        match self.pass(|arm| arm.step(Attempt::Peek)) {
            Poll::Pending if attempt.is_last() || attempt.waker().is_some() => {
                self.pass(|arm| arm.step(attempt))
            }
            poll => poll,
        }
    }

    fn is_done(&self) -> bool {
        self.arms.is_none()
    }

    fn withdraw(self: Pin<&mut Self>) -> Result<Self::Output, Expired> {
        self.get_mut().arms = None;
        Err(Expired(()))
    }

    forward!(refusals = &self.refusals);
}

impl_wait!(#[as_arm(crate::wait::Refused)] ['a, T] Select<'a, T> => Result<(usize, T), RecvError>);
