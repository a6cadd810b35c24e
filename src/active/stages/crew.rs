//! Any number of stages of one type as one future, which polls only those that were woken.

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::task::Wake;
use alloc::vec::Vec;
use core::marker::PhantomData;
use core::pin::Pin;
use core::task::{Context, Poll, Waker, ready};

use super::stage::{StageOutput, poll_stage};
use crate::channels::mpmc;
use crate::channels::mpmc::{Receiver, Sender};
use crate::sys::atomic::AtomicBool;
use crate::sys::atomic::Ordering::AcqRel;

/// Ends when all its members have. It is also ready with each error, and can then be polled on.
pub(super) struct Crew<F, E> {
    members: Vec<Option<Member<F>>>,
    running: usize,
    /// The indices of the members to poll.
    woken: Receiver<usize>,
    error: PhantomData<fn() -> E>,
}

struct Member<F> {
    stage: Pin<Box<F>>,
    bell: Arc<Bell>,
    waker: Waker,
}

/// The waker of a member.
struct Bell {
    index: usize,
    /// Whether the index is in the channel, which therefore holds it once at most. It is always
    /// swapped, so that the poll sees what came before a wake-up that found it set.
    rung: AtomicBool,
    woken: Sender<usize>,
}

impl Wake for Bell {
    fn wake(self: Arc<Self>) {
        self.wake_by_ref();
    }

    fn wake_by_ref(self: &Arc<Self>) {
        if !self.rung.swap(true, AcqRel) {
            _ = self.woken.try_send(self.index);
        }
    }
}

impl<F, E> Crew<F, E> {
    pub(super) fn new(stages: impl IntoIterator<Item = F>) -> Self {
        let (ring, woken) = mpmc::unbounded();
        let member = |(index, stage)| {
            let bell = Arc::new(Bell {
                index,
                rung: AtomicBool::new(false),
                woken: ring.clone(),
            });
            bell.wake_by_ref();
            Some(Member {
                stage: Box::pin(stage),
                waker: bell.clone().into(),
                bell,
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

impl<F: Future<Output: StageOutput<E>>, E> Future for Crew<F, E> {
    type Output = Result<(), E>;

    fn poll(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Self::Output> {
        let this = self.get_mut();
        // Bounded, so that a member that yields makes the whole task yield.
        for _ in 0..=this.members.len() {
            if this.running == 0 {
                return Poll::Ready(Ok(()));
            }
            let index = ready!(this.woken.poll_recv(cx)).expect("a running member has a sender");
            let Some(member) = &mut this.members[index] else {
                continue;
            };
            member.bell.rung.swap(false, AcqRel);
            let stage = member.stage.as_mut();
            if let Poll::Ready(output) = poll_stage(stage, &mut Context::from_waker(&member.waker))
            {
                this.members[index] = None;
                this.running -= 1;
                if let Err(error) = output.into_result() {
                    return Poll::Ready(Err(error));
                }
            }
        }
        cx.waker().wake_by_ref();
        Poll::Pending
    }
}
