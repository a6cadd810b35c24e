//! The stages whose closures cannot fail.

use alloc::vec;
use core::pin::pin;

use super::ports::{Lookout, Ports};
use crate::active::streak::{ROUNDS, Streak};
use crate::channels::mpmc::{Receiver, Sender};

/// A [`transform`](super::transform) whose `work` cannot fail.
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
    mut work: impl AsyncFnMut(T) -> U,
) -> impl Future<Output = ()> {
    let ports = Ports::new(vec![input], vec![output]);
    async move {
        {
            let (input, output) = (&ports.inputs[0], &ports.outputs[0]);
            let mut lookout = pin!(Lookout::new(&ports.outputs));
            while let Some(Ok(message)) = lookout.as_mut().or_gone(input.recv()).await {
                let made = work(message).await;
                _ = output.send(made).await;
            }
        }
        ports.release();
    }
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
    let ports = Ports::new(vec![input], vec![output]);
    async move {
        {
            let (input, output) = (&ports.inputs[0], &ports.outputs[0]);
            let mut lookout = pin!(Lookout::new(&ports.outputs));
            while let Some(Ok(message)) = lookout.as_mut().or_gone(input.recv()).await {
                if keep(&message) {
                    _ = output.send(message).await;
                }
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
    mut work: impl AsyncFnMut(T) -> I,
) -> impl Future<Output = ()> {
    let ports = Ports::new(vec![input], vec![output]);
    async move {
        {
            let (input, output) = (&ports.inputs[0], &ports.outputs[0]);
            let mut lookout = pin!(Lookout::new(&ports.outputs));
            while let Some(Ok(message)) = lookout.as_mut().or_gone(input.recv()).await {
                let items = work(message).await;
                for item in items {
                    let sent = lookout.as_mut().or_gone(output.send(item)).await;
                    if !matches!(sent, Some(Ok(()))) {
                        break;
                    }
                }
            }
        }
        ports.release();
    }
}

/// A [`sink`](super::sink) whose `work` cannot fail.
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
        let (input, mut streak) = (&ports.inputs[0], Streak(ROUNDS));
        while let Ok(message) = streak.round(input.recv()).await {
            work(message).await;
        }
        ports.release();
    }
}
