//! Polling stages beside each other: what one can end with, and a set of them as one future.

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::task::Wake;
use alloc::vec::Vec;
use core::marker::PhantomData;
use core::pin::Pin;
use core::task::{Context, Poll, Waker, ready};

use crate::channels::mpmc::{self, Receiver, Sender};
use crate::sys::atomic::{AtomicBool, Ordering::AcqRel};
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

/// Any number of stages of one type as one future, which polls only those that were woken.
///
/// It ends when all its members have. It is also ready with each error, and can then be polled again.
pub(super) struct StageSet<F, E> {
    members: Vec<Option<Member<F>>>,
    running: usize,
    /// The indices of the members to poll.
    woken: Receiver<usize>,
    error: PhantomData<fn() -> E>,
}

struct Member<F> {
    stage: Pin<Box<F>>,
    shared: Arc<MemberWaker>,
    waker: Waker,
}

/// Wakes the set, and tells it which member to poll.
struct MemberWaker {
    index: usize,
    /// Whether the index is in the channel, which therefore holds it once at most. The poll clears
    /// the flag with a swap, so that it sees what happened before a wake-up that found the flag set.
    is_queued: AtomicBool,
    woken: Sender<usize>,
}

impl Wake for MemberWaker {
    fn wake(self: Arc<Self>) {
        self.wake_by_ref();
    }

    fn wake_by_ref(self: &Arc<Self>) {
        if !self.is_queued.swap(true, AcqRel) {
            _ = self.woken.try_send(self.index);
        }
    }
}

impl<F, E> StageSet<F, E> {
    pub(super) fn new(stages: impl IntoIterator<Item = F>) -> Self {
        let (sender, woken) = mpmc::unbounded();
        let member = |(index, stage)| {
            let shared = Arc::new(MemberWaker {
                index,
                is_queued: AtomicBool::new(false),
                woken: sender.clone(),
            });
            // Every member needs a first poll.
            shared.wake_by_ref();
            Some(Member {
                stage: Box::pin(stage),
                waker: shared.clone().into(),
                shared,
            })
        };
        let members: Vec<_> = stages.into_iter().enumerate().map(member).collect();
        Self {
            running: members.len(),
            members,
            woken,
            error: PhantomData,
        }
    }
}

impl<F: Future<Output: StageOutput<E>>, E> Future for StageSet<F, E> {
    type Output = Result<(), E>;

    fn poll(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Self::Output> {
        let this = self.get_mut();
        // Bounded, so that a member that yields makes the whole task yield.
        for _ in 0..=this.members.len() {
            if this.running == 0 {
                return Poll::Ready(Ok(()));
            }
            let index = ready!(this.woken.poll_recv(cx)).expect("a running member has a sender");
            // A waker can outlive its member.
            let Some(member) = &mut this.members[index] else {
                continue;
            };
            // Cleared before the poll, so that a wake-up during the poll queues the member again.
            member.shared.is_queued.swap(false, AcqRel);
            let mut own = Context::from_waker(&member.waker);
            if let Poll::Ready(output) = poll_stage(member.stage.as_mut(), &mut own) {
                this.members[index] = None;
                this.running -= 1;
                output.into_result()?;
            }
        }
        cx.waker().wake_by_ref();
        Poll::Pending
    }
}
