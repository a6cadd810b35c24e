//! The stages with several inputs.

use alloc::vec;
use alloc::vec::Vec;
use core::future::poll_fn;
use core::pin::pin;
use core::task::{Context, Poll};

use super::ports::{OutputWatch, Ports};
use crate::active::error::NoRoute;
use crate::channels::mpmc::{Receiver, Sender};

/// A stage that passes on the messages of all its inputs, and ends when all of them have.
///
/// # Fairness
///
/// The inputs that have a message take turns, one message each.
///
/// # Examples
///
/// ```
/// use futures::StreamExt;
/// use wakeline::{active, channel};
///
/// # smol::block_on(async {
/// let [(a, from_a), (b, from_b), (output, rx)] = [(); 3].map(|()| channel::bounded(8));
/// active::source("abc".chars(), a).await;
/// active::source("12".chars(), b).await;
/// active::combiner(vec![from_a, from_b], output).await;
/// assert_eq!(rx.collect::<String>().await, "a1b2c");
/// # });
/// ```
pub fn combiner<T>(inputs: Vec<Receiver<T>>, output: Sender<T>) -> impl Future<Output = ()> {
    let mut ports = Ports::new(inputs, vec![output]);
    async move {
        let mut watch = pin!(OutputWatch::new(&ports.outputs));
        let mut first = 0;
        let mut next = poll_fn(|cx| poll_in_turn(&mut ports.inputs, &mut first, cx));
        while let Some(Some(message)) = watch.as_mut().unless_closed(&mut next).await {
            _ = ports.outputs[0].send(message).await;
        }
        ports.release();
    }
}

/// Takes a message from the first input that has one, from `next` on, and removes those that have
/// ended. Unlike a `select`, it allocates nothing.
fn poll_in_turn<T>(
    inputs: &mut Vec<Receiver<T>>,
    next: &mut usize,
    cx: &mut Context<'_>,
) -> Poll<Option<T>> {
    for _ in 0..inputs.len() {
        if *next >= inputs.len() {
            *next = 0;
        }
        match inputs[*next].poll_recv(cx) {
            Poll::Ready(None) => drop(inputs.remove(*next)),
            Poll::Pending => *next += 1,
            message => {
                *next += 1;
                return message;
            }
        }
    }
    if inputs.is_empty() {
        Poll::Ready(None)
    } else {
        Poll::Pending
    }
}

/// A stage that passes on a message from the input that `pick` names, and waits there even if
/// others have messages.
///
/// `pick` is shown the message just read and the index of its input, or `None` at the start. If the
/// input that it names has ended, the next that has not is read instead, counting round. So all the
/// inputs drain, and the stage ends when all have. It fails if an index is out of range.
///
/// # Examples
///
/// ```
/// use futures::StreamExt;
/// use wakeline::{active, channel};
///
/// # smol::block_on(async {
/// let [(a, from_a), (b, from_b), (output, rx)] = [(); 3].map(|()| channel::bounded(8));
/// active::source("ab.c.".chars(), a).await;
/// active::source("12.".chars(), b).await;
/// let whole_sentences = |last: Option<(usize, &char)>| match last {
///     None => 0,
///     Some((input, '.')) => 1 - input,
///     Some((input, _)) => input,
/// };
/// active::selector(vec![from_a, from_b], output, whole_sentences).await.unwrap();
/// assert_eq!(rx.collect::<String>().await, "ab.12.c.");
/// # });
/// ```
pub fn selector<T>(
    inputs: Vec<Receiver<T>>,
    output: Sender<T>,
    mut pick: impl FnMut(Option<(usize, &T)>) -> usize,
) -> impl Future<Output = Result<(), NoRoute>> {
    let ports = Ports::new(inputs, vec![output]);
    async move {
        let mut watch = pin!(OutputWatch::new(&ports.outputs));
        // `ended` counts the inputs in a row that have ended, so that the search stops after a lap.
        let (mut index, mut ended) = (pick(None), 0);
        loop {
            let no_route = NoRoute {
                index,
                closed: false,
                message: (),
            };
            let input = ports.inputs.get(index).ok_or(no_route)?;
            let message = match watch.as_mut().unless_closed(input.recv()).await {
                Some(Ok(message)) => message,
                Some(Err(_)) if ended + 1 < ports.inputs.len() => {
                    (index, ended) = ((index + 1) % ports.inputs.len(), ended + 1);
                    continue;
                }
                _ => break,
            };
            (index, ended) = (pick(Some((index, &message))), 0);
            _ = ports.outputs[0].send(message).await;
        }
        ports.release();
        Ok(())
    }
}
