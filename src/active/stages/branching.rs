//! The stages with several outputs or several inputs.

use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use core::future::poll_fn;
use core::pin::{Pin, pin};
use core::task::{Context, Poll};

use super::ports::{OutputWatch, Ports};
use crate::active::error::NoRoute;
use crate::channels::mpmc::{self, Receiver, SendError, Sender};

/// A stage that gives every output every message, so the slowest sets the pace.
///
/// A message is offered to all the outputs at once, and the next is read when all have taken it. An
/// output that is gone is left out.
///
/// # Examples
///
/// ```
/// use wakeline::{active, channel};
///
/// # smol::block_on(async {
/// let [(tx, input), (a, from_a), (b, from_b)] = [(); 3].map(|()| channel::bounded(1));
/// let _stage = smol::spawn(active::broadcaster(input, vec![a, b]));
/// tx.send("news").await.unwrap();
/// assert_eq!((from_a.recv().await, from_b.recv().await), (Ok("news"), Ok("news")));
/// # });
/// ```
pub fn broadcaster<T: Clone>(
    input: Receiver<T>,
    outputs: Vec<Sender<T>>,
) -> impl Future<Output = ()> {
    let ports = Ports::new(vec![input], outputs);
    async move {
        let (input, outputs) = (&ports.inputs[0], &ports.outputs);
        let mut watch = pin!(OutputWatch::new(outputs));
        let mut sends: Vec<_> = outputs.iter().map(|_| Box::pin(None)).collect();
        while let Some(Ok(message)) = watch.as_mut().unless_closed(input.recv()).await {
            send_to_all(message, outputs, &mut sends);
            poll_fn(|cx| poll_all(&mut sends, cx)).await;
        }
        ports.release();
    }
}

/// Room for the send to one output, which each message uses again.
type Slot<'a, T> = Pin<Box<Option<mpmc::SendFuture<'a, T>>>>;

/// Clones the message for each open output but the first, which gets the original.
fn send_to_all<'a, T: Clone>(message: T, outputs: &'a [Sender<T>], sends: &mut [Slot<'a, T>]) {
    let mut open = (outputs.iter().zip(sends)).filter(|(output, _)| !output.is_closed());
    if let Some((first, first_send)) = open.next() {
        open.for_each(|(output, send)| send.set(Some(output.send(message.clone()))));
        first_send.set(Some(first.send(message)));
    }
}

fn poll_all<T>(sends: &mut [Slot<'_, T>], cx: &mut Context<'_>) -> Poll<()> {
    let mut all = Poll::Ready(());
    for slot in sends {
        match slot.as_mut().as_pin_mut().map(|send| send.poll(cx)) {
            Some(Poll::Pending) => all = Poll::Pending,
            _ => slot.set(None),
        }
    }
    all
}

/// A stage that gives each message to the output whose index `key` returns.
///
/// It fails if there is no such output, or that one is gone while others are not. The error holds
/// the message.
///
/// # Examples
///
/// ```
/// use wakeline::{active, channel};
///
/// # smol::block_on(async {
/// let [(tx, input), (a, units), (b, tens)] = [(); 3].map(|()| channel::bounded(3));
/// active::source([12, 3, 45], tx).await;
/// let error = active::router(input, vec![a, b], |n| n / 10).await.unwrap_err();
/// assert_eq!((units.try_recv(), tens.try_recv()), (Ok(3), Ok(12)));
/// assert_eq!((error.index(), error.into_inner()), (4, 45));
/// # });
/// ```
pub fn router<T>(
    input: Receiver<T>,
    outputs: Vec<Sender<T>>,
    mut key: impl FnMut(&T) -> usize,
) -> impl Future<Output = Result<(), NoRoute<T>>> {
    let ports = Ports::new(vec![input], outputs);
    async move {
        let input = &ports.inputs[0];
        let mut watch = pin!(OutputWatch::new(&ports.outputs));
        while let Some(Ok(message)) = watch.as_mut().unless_closed(input.recv()).await {
            let index = key(&message);
            let (closed, message) = match ports.outputs.get(index) {
                Some(output) => match output.send(message).await {
                    Ok(()) => continue,
                    Err(_) if ports.outputs.iter().all(Sender::is_closed) => break,
                    Err(SendError(message)) => (true, message),
                },
                None => (false, message),
            };
            return Err(NoRoute {
                index,
                closed,
                message,
            });
        }
        ports.release();
        Ok(())
    }
}

/// A [`router`] that gives messages to its outputs in turn.
///
/// It waits for an output that is full. One that is gone loses its turn, and the next gets the
/// message.
///
/// # Examples
///
/// ```
/// use futures::StreamExt;
/// use wakeline::{active, channel};
///
/// # smol::block_on(async {
/// let [(tx, input), (a, from_a), (b, from_b)] = [(); 3].map(|()| channel::bounded(8));
/// active::source("abcde".chars(), tx).await;
/// active::round_robin(input, vec![a, b]).await;
/// assert_eq!(from_a.collect::<String>().await, "ace");
/// assert_eq!(from_b.collect::<String>().await, "bd");
/// # });
/// ```
pub fn round_robin<T>(input: Receiver<T>, outputs: Vec<Sender<T>>) -> impl Future<Output = ()> {
    let ports = Ports::new(vec![input], outputs);
    async move {
        let (input, outputs) = (&ports.inputs[0], &ports.outputs);
        let mut watch = pin!(OutputWatch::new(outputs));
        let mut cycle = outputs.iter().cycle();
        while let Some(Ok(mut message)) = watch.as_mut().unless_closed(input.recv()).await {
            for output in cycle.by_ref().take(outputs.len()) {
                match output.send(message).await {
                    Ok(()) => break,
                    Err(SendError(unsent)) => message = unsent,
                }
            }
        }
        ports.release();
    }
}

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
