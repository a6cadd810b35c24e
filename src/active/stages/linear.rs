//! The stages with one input and one output at most.

use alloc::vec;
use core::future::{poll_fn, ready};
use core::pin::pin;

use futures_core::Stream;

use super::pipeline::{StageOutput, StageSet};
use super::ports::{OutputWatch, Ports};
use crate::active::quota::{Quota, ROUNDS};
use crate::channels::mpmc::{Receiver, Sender};

/// A stage that sends the items of an iterator. It runs one item ahead of a full output.
///
/// # Examples
///
/// ```
/// # smol::block_on(async {
/// let (tx, rx) = wakeline::channel::bounded(1);
/// let source = smol::spawn(wakeline::active::source(1.., tx));
/// assert_eq!((rx.recv().await, rx.recv().await), (Ok(1), Ok(2)));
/// drop(rx);
/// source.await;
/// # });
/// ```
pub fn source<T>(
    items: impl IntoIterator<Item = T>,
    output: Sender<T>,
) -> impl Future<Output = ()> {
    let ports = Ports::<(), T>::new(vec![], vec![output]);
    async move {
        let mut watch = pin!(OutputWatch::new(&ports.outputs));
        for item in items {
            let output = &ports.outputs[0];
            let sent = watch.as_mut().unless_closed(output.send(item)).await;
            if !matches!(sent, Some(Ok(()))) {
                break;
            }
        }
        ports.release();
    }
}

/// A stage that sends the items of a stream. It runs one item ahead of a full output.
///
/// # Examples
///
/// ```
/// # smol::block_on(async {
/// let (tx, rx) = wakeline::channel::bounded(2);
/// wakeline::active::source_stream(futures::stream::iter(1..=2), tx).await;
/// assert_eq!((rx.recv().await, rx.recv().await), (Ok(1), Ok(2)));
/// # });
/// ```
pub fn source_stream<T>(
    items: impl Stream<Item = T>,
    output: Sender<T>,
) -> impl Future<Output = ()> {
    let ports = Ports::<(), T>::new(vec![], vec![output]);
    async move {
        let mut items = pin!(items);
        let mut watch = pin!(OutputWatch::new(&ports.outputs));
        let mut next = poll_fn(|cx| items.as_mut().poll_next(cx));
        while let Some(Some(item)) = watch.as_mut().unless_closed(&mut next).await {
            _ = ports.outputs[0].send(item).await;
        }
        ports.release();
    }
}

/// A stage that sends what `work` makes of each message, in order, and fails if that does.
///
/// # Examples
///
/// ```
/// use wakeline::{active, channel};
///
/// # smol::block_on(async {
/// let ((tx, input), (output, rx)) = (channel::bounded(1), channel::bounded(1));
/// let stage = smol::spawn(active::transform(input, output, async |n: i32| u8::try_from(n)));
/// tx.send(7).await.unwrap();
/// assert_eq!(rx.recv().await, Ok(7));
/// tx.send(-1).await.unwrap();
/// assert!(stage.await.is_err() && tx.is_closed() && rx.is_closed());
/// # });
/// ```
pub fn transform<T, U, E>(
    input: Receiver<T>,
    output: Sender<U>,
    work: impl AsyncFnMut(T) -> Result<U, E>,
) -> impl Future<Output = Result<(), E>> {
    let items = |made: Result<U, E>| made.map(Some).map_err(Err);
    relay(input, output, work, items, || Ok(()))
}

/// A [`transform`] whose `work` cannot fail.
///
/// # Examples
///
/// ```
/// use futures::StreamExt;
/// use wakeline::{active, channel};
///
/// # smol::block_on(async {
/// let ((tx, input), (output, rx)) = (channel::bounded(3), channel::bounded(3));
/// active::source(1..=3, tx).await;
/// active::map(input, output, async |n| n * n).await;
/// assert_eq!(rx.collect::<Vec<_>>().await, [1, 4, 9]);
/// # });
/// ```
pub fn map<T, U>(
    input: Receiver<T>,
    output: Sender<U>,
    work: impl AsyncFnMut(T) -> U,
) -> impl Future<Output = ()> {
    relay(input, output, work, |made| Ok(Some(made)), || ())
}

/// A stage that passes on the messages for which `keep` is true, and drops the others.
///
/// For a test that has to wait, return an `Option` from a [`flat_map`].
///
/// # Examples
///
/// ```
/// use futures::StreamExt;
/// use wakeline::{active, channel};
///
/// # smol::block_on(async {
/// let ((tx, input), (output, rx)) = (channel::bounded(4), channel::bounded(4));
/// active::source(1..=4, tx).await;
/// active::filter(input, output, |n| n % 2 == 0).await;
/// assert_eq!(rx.collect::<Vec<_>>().await, [2, 4]);
/// # });
/// ```
pub fn filter<T>(
    input: Receiver<T>,
    output: Sender<T>,
    mut keep: impl FnMut(&T) -> bool,
) -> impl Future<Output = ()> {
    // `relay` would take `keep` as an async closure, and the compiler then cannot prove a task
    // `Send` in which that closure borrows.
    let ports = Ports::new(vec![input], vec![output]);
    async move {
        let mut watch = pin!(OutputWatch::new(&ports.outputs));
        while let Some(Ok(message)) = watch.as_mut().unless_closed(ports.inputs[0].recv()).await {
            if keep(&message) {
                _ = ports.outputs[0].send(message).await;
            }
        }
        ports.release();
    }
}

/// A stage that sends, in order, all the items that `work` makes of each message.
///
/// It runs one item ahead of a full output, and leaves the rest once that is gone, so the items may
/// be endless.
///
/// # Examples
///
/// ```
/// use futures::StreamExt;
/// use wakeline::{active, channel};
///
/// # smol::block_on(async {
/// let ((tx, input), (output, rx)) = (channel::bounded(3), channel::bounded(3));
/// active::source(["to be", "", "or"], tx).await;
/// active::flat_map(input, output, async |line| line.split_whitespace()).await;
/// assert_eq!(rx.collect::<Vec<_>>().await, ["to", "be", "or"]);
/// # });
/// ```
pub fn flat_map<T, I: IntoIterator>(
    input: Receiver<T>,
    output: Sender<I::Item>,
    work: impl AsyncFnMut(T) -> I,
) -> impl Future<Output = ()> {
    relay(input, output, work, Ok, || ())
}

/// The loop of the stages with one input, one output and async `work`. `items` turns what that has
/// made into the messages to send, or else into the stage's failure. `ended` is its output otherwise.
///
/// Callers pass the user's `work` as it is: the compiler often cannot prove a stage `Send` if that
/// is wrapped in another async closure.
fn relay<T, Made, I: IntoIterator, Out>(
    input: Receiver<T>,
    output: Sender<I::Item>,
    mut work: impl AsyncFnMut(T) -> Made,
    items: impl Fn(Made) -> Result<I, Out>,
    ended: impl FnOnce() -> Out,
) -> impl Future<Output = Out> {
    let ports = Ports::new(vec![input], vec![output]);
    async move {
        let (input, output) = (&ports.inputs[0], &ports.outputs[0]);
        let mut watch = pin!(OutputWatch::new(&ports.outputs));
        while let Some(Ok(message)) = watch.as_mut().unless_closed(input.recv()).await {
            let mut items = match items(work(message).await) {
                Ok(items) => items.into_iter(),
                Err(failure) => return failure,
            };
            while let Some(item) = items.next() {
                if output.send(item).await.is_err() {
                    break;
                }
                // The items may be endless, so each after the first is a round of its own.
                if items.size_hint().1 != Some(0) {
                    watch.as_mut().unless_closed(ready(())).await;
                }
            }
        }
        ports.release();
        ended()
    }
}

/// A [`transform`] that works on up to `count` messages at once, each worker with its own clone of
/// `work`. Results are sent as they are ready, in any order. The first error drops the other work.
///
/// The workers share one task, which suits work that waits. To use several cores, spawn several
/// transforms on clones of the same two handles.
///
/// # Fairness
///
/// They share the input as any receivers do. One whose work never waits makes way for the next
/// after 128 messages.
///
/// # Panics
///
/// If `count` is zero.
///
/// # Examples
///
/// ```
/// use wakeline::{Barrier, active, channel};
///
/// # smol::block_on(async {
/// let ((tx, input), (output, rx)) = (channel::bounded(3), channel::bounded(3));
/// active::source(0..3, tx).await;
/// let all_three = Barrier::new(3);
/// let meet = async |n| {
///     all_three.wait().await;
///     u8::try_from(n)
/// };
/// active::workers(3, input, output, meet).await.unwrap();
/// assert_eq!(rx.len(), 3);
/// # });
/// ```
#[track_caller]
pub fn workers<T, U, E>(
    count: usize,
    input: Receiver<T>,
    output: Sender<U>,
    work: impl AsyncFnMut(T) -> Result<U, E> + Clone,
) -> impl Future<Output = Result<(), E>> {
    assert!(count > 0, "a stage needs at least 1 worker");
    let worker = |_| transform(input.clone(), output.clone(), work.clone());
    let workers = StageSet::<_, E>::new((0..count).map(worker));
    #[expect(
        clippy::redundant_async_block,
        reason = "it drops the other workers at an error or a panic"
    )]
    async move {
        workers.await
    }
}

/// A stage that gives each message to `work`, and fails if that does.
///
/// # Examples
///
/// ```
/// use std::fmt::Write;
/// use wakeline::{active, channel};
///
/// # smol::block_on(async {
/// let (tx, rx) = channel::bounded(3);
/// active::source(1..=3, tx).await;
/// let mut text = String::new();
/// active::sink(rx, async |n| write!(text, "{n};")).await.unwrap();
/// assert_eq!(text, "1;2;3;");
/// # });
/// ```
pub fn sink<T, E>(
    input: Receiver<T>,
    mut work: impl AsyncFnMut(T) -> Result<(), E>,
) -> impl Future<Output = Result<(), E>> {
    let ports = Ports::<T, ()>::new(vec![input], vec![]);
    async move {
        let (input, mut quota) = (&ports.inputs[0], Quota(ROUNDS));
        while let Ok(message) = quota.round(pin!(input.recv())).await {
            work(message).await?;
        }
        ports.release();
        Ok(())
    }
}

/// A [`sink`] whose `work` cannot fail.
///
/// # Examples
///
/// ```
/// use wakeline::{active, channel};
///
/// # smol::block_on(async {
/// let (tx, rx) = channel::bounded(3);
/// active::source(1..=3, tx).await;
/// let mut sum = 0;
/// active::for_each(rx, async |n| sum += n).await;
/// assert_eq!(sum, 6);
/// # });
/// ```
pub fn for_each<T>(input: Receiver<T>, mut work: impl AsyncFnMut(T)) -> impl Future<Output = ()> {
    let ports = Ports::<T, ()>::new(vec![input], vec![]);
    async move {
        let (input, mut quota) = (&ports.inputs[0], Quota(ROUNDS));
        while let Ok(message) = quota.round(pin!(input.recv())).await {
            work(message).await;
        }
        ports.release();
    }
}

/// A [`sink`] that owns a state, lends it to `work` with each message, and returns it in the end.
///
/// # Examples
///
/// ```
/// use std::fmt::Write;
/// use wakeline::{active, channel};
///
/// # smol::block_on(async {
/// let (tx, rx) = channel::bounded(1);
/// let text = smol::spawn(active::fold(rx, String::new(), async |text, n| write!(text, "{n};")));
/// active::source(1..=3, tx).await;
/// assert_eq!(text.await.unwrap(), "1;2;3;");
/// # });
/// ```
pub fn fold<T, S, E>(
    input: Receiver<T>,
    state: S,
    work: impl AsyncFnMut(&mut S, T) -> Result<(), E>,
) -> impl Future<Output = Result<S, E>> {
    fold_into(input, state, work)
}

/// [`fold`] for `work` that gives whatever a stage can.
pub(super) fn fold_into<T, S, E, R: StageOutput<E>>(
    input: Receiver<T>,
    mut state: S,
    mut work: impl AsyncFnMut(&mut S, T) -> R,
) -> impl Future<Output = Result<S, E>> {
    let ports = Ports::<T, ()>::new(vec![input], vec![]);
    async move {
        let (input, mut quota) = (&ports.inputs[0], Quota(ROUNDS));
        while let Ok(message) = quota.round(pin!(input.recv())).await {
            work(&mut state, message).await.into_result()?;
        }
        ports.release();
        Ok(state)
    }
}
