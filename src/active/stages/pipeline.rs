//! Several stages as one future: a [`Pipeline`] of different types, or a [`StageSet`] of one type.
//!
//! Each added stage wraps the pipeline so far as its `Earlier`, so the stages need no allocation, and
//! the type says whether they are all `Send`. Only the outermost pipeline decides what an error ends.

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::task::Wake;
use alloc::vec::Vec;
use core::future::Ready;
use core::marker::PhantomData;
use core::mem;
use core::pin::{Pin, pin};
use core::task::{Context, Poll, Waker, ready};

use futures_core::FusedFuture;

use super::linear::fold_into;
use crate::channels::mpmc::{self, Receiver, Sender};
use crate::sys::atomic::AtomicBool;
use crate::sys::atomic::Ordering::AcqRel;
use crate::sys::{Defer, DeferWith, impl_debug, impl_default};
use crate::wait::refunded;

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    /// The first error ends it.
    Running,
    /// It is ready with each error, and can then be polled again. Every `Earlier` is in this state.
    Draining,
    /// It has completed or panicked, and has dropped its stages.
    Done,
}

pin_project_lite::pin_project! {
    /// Stages as one future, which ends when all of them have, or with the first error, as an `E`.
    ///
    /// The stages share one task, and the pipeline is `Send` if they all are. Its other two type
    /// parameters hold the stages, and are inferred.
    ///
    /// An error drops the other stages at once, with the messages on their way, so it is reported
    /// even if they would go on for ever. [`drain_on_error`](Self::drain_on_error) lets them end.
    ///
    /// # Fairness
    ///
    /// Each poll reaches every stage that can go on, and each of this module's stages
    /// [yields](crate::active#sharing-a-thread) now and then. With the `tokio` feature, each stage
    /// has the task's budget to itself.
    ///
    /// # Cancel safety
    ///
    /// Dropping the pipeline drops the unfinished stages, which close their channels.
    ///
    /// # Panics
    ///
    /// If a stage does, or it is polled after it has completed.
    ///
    /// # Examples
    ///
    /// ```
    /// use std::error::Error;
    /// use wakeline::active::{Pipeline, sink, source};
    ///
    /// # smol::block_on(async {
    /// let (tx, rx) = wakeline::channel::bounded(8);
    /// let pipeline = Pipeline::<Box<dyn Error + Send + Sync>>::new()
    ///     .stage(source(0.., tx))
    ///     .stage(sink(rx, async |n: u32| u8::try_from(n).map(drop)));
    /// assert!(smol::spawn(pipeline).await.is_err(), "256 does not fit");
    /// # });
    /// ```
    #[must_use = "futures do nothing unless awaited"]
    pub struct Pipeline<E, Earlier = Ready<()>, Last = Ready<()>> {
        #[pin]
        earlier: Option<Earlier>,
        #[pin]
        last: Option<Last>,
        // `Last` is a `StageSet`, which goes on after an error as a draining pipeline does.
        last_is_set: bool,
        state: State,
        error: PhantomData<fn() -> E>,
    }
}

impl<E> Pipeline<E> {
    /// Creates a pipeline without stages. Name its error type: `Pipeline::<io::Error>::new()`.
    pub const fn new() -> Self {
        Self::of(None, None)
    }
}

impl_default!([E] Pipeline<E>);

#[expect(private_bounds, reason = "the outputs are a closed set")]
impl<E, Earlier, Last> Pipeline<E, Earlier, Last> {
    const fn of(earlier: Option<Earlier>, last: Option<Last>) -> Self {
        Self {
            earlier,
            last,
            last_is_set: false,
            state: State::Running,
            error: PhantomData,
        }
    }

    fn drain(&mut self) {
        if self.state == State::Running {
            self.state = State::Draining;
        }
    }

    /// Adds a stage, or any other future that gives `()`, or a `Result<(), _>` whose error converts
    /// into `E` as with `?`. The order does not matter: the channels give the pipeline its shape.
    pub fn stage<F>(mut self, stage: F) -> Pipeline<E, Self, F>
    where
        F: Future<Output: StageOutput<E>>,
    {
        self.drain();
        Pipeline::of(Some(self), Some(stage))
    }

    /// Adds any number of stages of one type.
    pub fn stages<F>(self, stages: Vec<F>) -> Pipeline<E, Self, impl Future<Output = Result<(), E>>>
    where
        F: Future<Output: StageOutput<E>>,
    {
        let mut pipeline = self.stage(StageSet::<F, E>::new(stages));
        pipeline.last_is_set = true;
        pipeline
    }

    /// Adds a [`fold`](crate::active::fold) as the last stage, and gives its state once all have ended.
    ///
    /// Like a stage, `work` gives `()` if it cannot fail, or else a `Result<(), _>` whose error
    /// converts into `E`. The first error of any stage drops the state.
    ///
    /// ```
    /// use std::convert::Infallible;
    /// use wakeline::active::{Pipeline, source};
    ///
    /// let (tx, rx) = wakeline::channel::bounded(8);
    /// let sum = Pipeline::<Infallible>::new()
    ///     .stage(source(1..=100, tx))
    ///     .fold(rx, 0, async |sum, n| *sum += n);
    /// assert_eq!(smol::block_on(smol::spawn(sum)), Ok(5050));
    /// ```
    pub fn fold<T, S, R: StageOutput<E>>(
        self,
        input: Receiver<T>,
        state: S,
        work: impl AsyncFnMut(&mut S, T) -> R,
    ) -> impl Future<Output = Result<S, E>>
    where
        Self: Future<Output = Result<(), E>>,
    {
        let fold = fold_into(input, state, work);
        async move {
            let mut folded = None;
            let last = async { fold.await.map(|state| folded = Some(state)) };
            self.stage(last).await?;
            Ok(folded.expect("every stage has ended well"))
        }
    }

    /// Runs every stage to its end even if one fails, as if they had been spawned one by one, and
    /// then gives the first error.
    ///
    /// What a failed stage had passed on thus still arrives. But a branch that it did not feed goes
    /// on for as long as its source does, and the error waits for it.
    ///
    /// ```
    /// use std::num::ParseIntError;
    /// use wakeline::active::{Pipeline, sink, source, transform};
    /// use wakeline::channel;
    ///
    /// # smol::block_on(async {
    /// let ((to_parse, words), (to_add, numbers)) = (channel::bounded(8), channel::bounded(8));
    /// let mut sum = 0;
    /// let pipeline = Pipeline::<ParseIntError>::new()
    ///     .stage(source(["1", "20", "x", "300"], to_parse))
    ///     .stage(transform(words, to_add, async |word| word.parse::<u32>()))
    ///     .stage(sink(numbers, async |number| Ok::<_, ParseIntError>(sum += number)));
    /// assert!(pipeline.drain_on_error().await.is_err());
    /// assert_eq!(sum, 21);
    /// # });
    /// ```
    pub async fn drain_on_error(mut self) -> Result<(), E>
    where
        Self: Future<Output = Result<(), E>>,
    {
        self.drain();
        let (mut pipeline, mut first) = (pin!(self), Ok(()));
        while let Err(error) = pipeline.as_mut().await {
            first = first.and(Err(error));
        }
        first
    }
}

/// Polls a stage unless it has ended, and drops it when it does. A stage that stands for several
/// `outlives_errors`, because an error ends only one of those.
fn advance<F, E>(
    mut slot: Pin<&mut Option<F>>,
    outlives_errors: bool,
    cx: &mut Context<'_>,
) -> Result<(), E>
where
    F: Future<Output: StageOutput<E>>,
{
    match (slot.as_mut().as_pin_mut()).map(|stage| poll_stage(stage, cx)) {
        Some(Poll::Ready(output)) => {
            let result = output.into_result();
            if result.is_ok() || !outlives_errors {
                slot.set(None);
            }
            result
        }
        _ => Ok(()),
    }
}

/// Drops the stages of a pipeline that is done, so that their channels close even if it is kept.
fn end_if_done<E, Earlier, Last>(pipeline: &mut Pin<&mut Pipeline<E, Earlier, Last>>) {
    let mut pipeline = pipeline.as_mut().project();
    if *pipeline.state == State::Done {
        let _even_in_a_panic = Defer(|| pipeline.last.set(None));
        pipeline.earlier.set(None);
    }
}

impl<E, Earlier, Last> Future for Pipeline<E, Earlier, Last>
where
    Earlier: Future<Output: StageOutput<E>>,
    Last: Future<Output: StageOutput<E>>,
{
    type Output = Result<(), E>;

    fn poll(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Self::Output> {
        let mut ending = DeferWith(self, end_if_done);
        let this = ending.0.as_mut().project();
        // The state is `Done` during the poll, so that a stage that panics ends the pipeline.
        let state = mem::replace(this.state, State::Done);
        assert!(
            state != State::Done,
            "a pipeline was polled after it had completed"
        );
        let (mut earlier, mut last) = (this.earlier, this.last);
        let result = advance(earlier.as_mut(), true, cx)
            .and_then(|()| advance(last.as_mut(), *this.last_is_set, cx));
        let poll;
        (*this.state, poll) = match (state, result) {
            (_, Ok(())) if earlier.is_some() || last.is_some() => (state, Poll::Pending),
            (State::Draining, Err(error)) => (state, Poll::Ready(Err(error))),
            (_, result) => (State::Done, Poll::Ready(result)),
        };
        poll
    }
}

impl<E, Earlier, Last> FusedFuture for Pipeline<E, Earlier, Last>
where
    Self: Future,
{
    fn is_terminated(&self) -> bool {
        self.state == State::Done
    }
}

impl_debug!([E, Earlier, Last] Pipeline<E, Earlier, Last>, |self| {
    terminated: self.state == State::Done,
    ..
});

/// Polls a stage so that it leaves tokio's budget to the next, however busy it is.
fn poll_stage<F: Future>(stage: Pin<&mut F>, cx: &mut Context<'_>) -> Poll<F::Output> {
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
