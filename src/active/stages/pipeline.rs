//! Stages of different types as one future.

use alloc::vec::Vec;
use core::fmt;
use core::future::Ready;
use core::marker::PhantomData;
use core::pin::{Pin, pin};
use core::task::{Context, Poll};

use futures_core::FusedFuture;

use super::crew::Crew;

/// What a stage can end with: `()`, or a `Result<(), _>` whose error converts into `E`.
pub(super) trait Outcome<E> {
    fn into_result(self) -> Result<(), E>;
}

impl<E> Outcome<E> for () {
    fn into_result(self) -> Result<(), E> {
        Ok(())
    }
}

impl<E: From<Cause>, Cause> Outcome<E> for Result<(), Cause> {
    fn into_result(self) -> Result<(), E> {
        Ok(self?)
    }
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
        // Alternates, so that no stage is always left without tokio's budget.
        backwards: bool,
        done: bool,
        // It is ready with each error and can be polled on. So is `earlier`, always.
        outlives_errors: bool,
        last_outlives_errors: bool,
        error: PhantomData<fn() -> E>,
    }
}

impl<E> Pipeline<E> {
    /// Creates a pipeline without stages. Name its error type: `Pipeline::<io::Error>::new()`.
    pub const fn new() -> Self {
        Self::of(None, None)
    }
}

impl<E> Default for Pipeline<E> {
    fn default() -> Self {
        Self::new()
    }
}

#[expect(private_bounds, reason = "the outcomes are a closed set")]
impl<E, Earlier, Last> Pipeline<E, Earlier, Last> {
    const fn of(earlier: Option<Earlier>, last: Option<Last>) -> Self {
        Self {
            earlier,
            last,
            backwards: true,
            done: false,
            outlives_errors: false,
            last_outlives_errors: false,
            error: PhantomData,
        }
    }

    /// Adds a stage, or any other future that gives `()`, or a `Result<(), _>` whose error converts
    /// into `E` as with `?`. The order does not matter: the channels give the pipeline its shape.
    pub fn stage<F>(mut self, stage: F) -> Pipeline<E, Self, F>
    where
        F: Future<Output: Outcome<E>>,
    {
        self.outlives_errors = true;
        Pipeline::of(Some(self), Some(stage))
    }

    /// Adds any number of stages of one type.
    pub fn stages<F>(self, stages: Vec<F>) -> Pipeline<E, Self, impl Future<Output = Result<(), E>>>
    where
        F: Future<Output: Outcome<E>>,
    {
        let mut pipeline = self.stage(Crew::<F, E>::new(stages));
        pipeline.last_outlives_errors = true;
        pipeline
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
        self.outlives_errors = true;
        let (mut pipeline, mut first) = (pin!(self), Ok(()));
        while let Err(error) = pipeline.as_mut().await {
            first = first.and(Err(error));
        }
        first
    }
}

/// Polls a stage unless it has ended, and drops it when it does.
fn advance<F, E>(
    mut slot: Pin<&mut Option<F>>,
    outlives_errors: bool,
    cx: &mut Context<'_>,
) -> Result<(), E>
where
    F: Future<Output: Outcome<E>>,
{
    match slot.as_mut().as_pin_mut().map(|stage| stage.poll(cx)) {
        Some(Poll::Ready(outcome)) => {
            let result = outcome.into_result();
            if result.is_ok() || !outlives_errors {
                slot.set(None);
            }
            result
        }
        _ => Ok(()),
    }
}

/// Drops the stages of a pipeline that is done, so that their channels close even if it is kept.
struct Ending<'a, E, Earlier, Last>(Pin<&'a mut Pipeline<E, Earlier, Last>>);

impl<E, Earlier, Last> Drop for Ending<'_, E, Earlier, Last> {
    fn drop(&mut self) {
        let mut pipeline = self.0.as_mut().project();
        if *pipeline.done {
            pipeline.earlier.set(None);
            pipeline.last.set(None);
        }
    }
}

impl<E, Earlier, Last> Future for Pipeline<E, Earlier, Last>
where
    Earlier: Future<Output: Outcome<E>>,
    Last: Future<Output: Outcome<E>>,
{
    type Output = Result<(), E>;

    fn poll(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Self::Output> {
        assert!(!self.done, "a pipeline was polled after it had completed");
        let mut ending = Ending(self);
        let this = ending.0.as_mut().project();
        let (mut earlier, mut last) = (this.earlier, this.last);
        // Until the poll proves otherwise, which a panic never does.
        *this.done = true;
        *this.backwards ^= true;
        let mut earlier_step = |cx: &mut Context<'_>| advance(earlier.as_mut(), true, cx);
        let mut last_step =
            |cx: &mut Context<'_>| advance(last.as_mut(), *this.last_outlives_errors, cx);
        let result = match *this.backwards {
            true => last_step(cx).and_then(|()| earlier_step(cx)),
            false => earlier_step(cx).and_then(|()| last_step(cx)),
        };
        if result.is_err() {
            *this.done = !*this.outlives_errors;
            return Poll::Ready(result);
        }
        *this.done = earlier.is_none() && last.is_none();
        match *this.done {
            true => Poll::Ready(Ok(())),
            false => Poll::Pending,
        }
    }
}

impl<E, Earlier, Last> FusedFuture for Pipeline<E, Earlier, Last>
where
    Self: Future,
{
    fn is_terminated(&self) -> bool {
        self.done
    }
}

impl<E, Earlier, Last> fmt::Debug for Pipeline<E, Earlier, Last> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Pipeline")
            .field("terminated", &self.done)
            .finish_non_exhaustive()
    }
}
