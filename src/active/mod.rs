//! Active objects: futures that own their state, and are reached only through messages.
//!
//! There are two kinds, the stages of a pipeline and objects with methods. Each is a plain future
//! that does nothing until it is awaited, spawned on any executor, or given to `on_thread` (with
//! the `blocking` feature). It is `Send` if what it owns is.
//!
//! # Pipelines
//!
//! Stages are joined by [channels](crate::channel), whose capacities give the back-pressure.
//!
//! | Stage | Inputs | Outputs | |
//! |---|---|---|---|
//! | [`source`], [`source_stream`] | | 1 | sends the items of an iterator or a stream |
//! | [`transform`], [`workers`] | 1 | 1 | maps one message at a time, or several |
//! | [`map`], [`filter`], [`flat_map`] | 1 | 1 | makes one message of each, one or none, or any number, and cannot fail |
//! | [`sink`], [`fold`] | 1 | | consumes; `fold` has a state, which it returns |
//! | [`for_each`] | 1 | | consumes, and cannot fail |
//! | [`combiner`] | many | 1 | reads whichever input has a message, fairly |
//! | [`selector`] | many | 1 | reads the input that its closure picks |
//! | [`broadcaster`] | 1 | many | gives every output every message |
//! | [`router`], [`round_robin`] | 1 | many | gives one output each message, by a key or in turn |
//!
//! Spawn the stages one by one, or await them together as a [`Pipeline`], which can
//! [end in a fold](Pipeline::fold).
//!
//! ```
//! use std::num::ParseIntError;
//! use wakeline::active::{Pipeline, source, transform};
//! use wakeline::channel;
//!
//! # smol::block_on(async {
//! let (to_parse, words) = channel::bounded(8);
//! let (to_add, numbers) = channel::bounded(8);
//! let sum = Pipeline::<ParseIntError>::new()
//!     .stage(source(["1", "20", "300"], to_parse))
//!     .stage(transform(words, to_add, async |word| word.parse::<u32>()))
//!     .fold(numbers, 0, async |sum, number| *sum += number)
//!     .await
//!     .unwrap();
//! assert_eq!(sum, 321);
//! # });
//! ```
//!
//! ## How a stage ends
//!
//! - **Its inputs have ended** and it has passed everything on. So a pipeline drains by itself.
//! - **All its outputs are gone,** that is closed or without a receiver. It notices even while it
//!   waits for input, so the stop travels upstream. Work in progress is finished first, and messages
//!   on their way to an output that is gone are dropped. This is not an error. (A
//!   [`router`] whose message is for one that is gone, while others are not, fails instead.)
//! - **It fails, panics or is dropped unfinished.** The error or the panic goes to whoever awaits
//!   it, and it *closes* its channels, for every clone of their handles. Its neighbours see an
//!   ordinary end.
//!
//! In the first two cases it only drops its handles, so stages can share a channel.
//!
//! ## Sharing a thread
//!
//! On any executor, a stage yields after 128 messages without a wait. While an unbounded output
//! holds more than 1,024 messages it yields after each one, so that a consumer on the same thread
//! catches up. A consumer that waits for longer than that needs a bounded channel to hold it back.
//!
//! ## Spawning
//!
//! The compiler cannot yet prove a stage `Send` if its async closure borrows a local variable, and
//! reports a "higher-ranked lifetime error" or a borrow that must be `'static`. For a stage that is
//! to be spawned, write `async move`, and get a result out with [`fold`].
//!
//! It has the same trouble if a stage or a pipeline is awaited *inside* a future that is spawned,
//! and its messages, state or error hold a reference or a trait object. Wrap it in [`spawnable`].
//!
//! # Objects with methods
//!
//! [`object`] makes a future that owns a state, and a [`Handle`] through which closures are run on
//! that state, one at a time. A [`call`](Handle::call) waits for the result and a
//! [`send`](Handle::send) does not. Either can be async, have a [priority](Call::priority) and a
//! [guard](Call::when), and is a [`Wait`](crate::Wait), so it has timeouts and works from threads.
//!
//! ```
//! use wakeline::active;
//!
//! # smol::block_on(async {
//! let (account, object) = active::object(0, 16);
//! let object = smol::spawn(object);
//!
//! account.send(|balance| *balance -= 30).when(|&balance| balance >= 30).await.unwrap();
//! assert_eq!(account.call(|balance| *balance).await, Ok(0), "the withdrawal is held back");
//! account.send(|balance| *balance += 50).await.unwrap();
//!
//! drop(account);
//! assert_eq!(object.await, 20);
//! # });
//! ```
//!
//! ## Scheduling
//!
//! The next request is the one of highest priority, and among those the earliest, whose guard
//! holds. A request whose guard is false is held back, keeps its place in that order, and blocks
//! nobody. Low priorities can starve.
//!
//! Any request may change the state, so after each one the object asks the held-back guards again,
//! in order, until one holds. A request thus costs up to one guard for each that is held back, and
//! releasing *n* of them in the worst order, the last first, costs about *n*²/2: 8 million for 4,000.
//! For many waiters with a key each, keep a map of [`oneshot`](crate::oneshot) senders in the state.
//!
//! On any executor, an object yields after 128 requests or 4,096 guards without a wait.
//!
//! ## The mailbox
//!
//! The capacity bounds the requests that nobody waits for: that many sends, and as many guarded
//! sends again. A further send waits for a slot. A call needs no slot, since it lasts only as long
//! as its caller waits. Nor does a guarded send that can run at once: while it waits for a slot its
//! guard is judged, and if that holds the object wakes it and yields. Polled before the object has
//! begun another request, it completes and runs next. So however many requests are held back, the
//! one that would free them gets in. If the sender comes too late, a busy object yields for
//! longer the next time: 8 polls, then twice as many each time, up to 16,384.
//!
//! ## Giving up
//!
//! A send that is dropped or given up before it has completed never runs. Nor does a call whose
//! request has not started, but a request that has started always runs to its end. [`GivenUp`] says
//! which it was, and holds the request or the result to come.
//!
//! ## How an object ends
//!
//! After [`Handle::stop`], or the drop of the last handle, it accepts nothing more, runs what can
//! run, and returns its state. If a request or a guard panics, the panic goes to whoever awaits the
//! object, as does that of a caller's waker. Then, and when the object is dropped, it runs nothing
//! more. In every case it first closes; then the callers that are left get a [`RequestError`], and
//! the sends left in the mailbox are dropped.

#![forbid(unsafe_code)]

mod error;
mod object;
mod quota;
mod stages;

pub use error::{CallError, GivenUp, NoRoute, RequestError};
pub use object::{Call, Handle, SendFuture, WeakHandle, object};
pub use stages::branching::{broadcaster, combiner, round_robin, router, selector};
pub use stages::linear::{
    filter, flat_map, fold, for_each, map, sink, source, source_stream, transform, workers,
};
pub use stages::pipeline::Pipeline;

/// Returns a stage or a pipeline as it is, known to be `Send`, to be awaited in a spawned task.
///
/// Inside an async block the compiler forgets the lifetimes in a type, and then cannot tell that an
/// async closure over `Box<dyn Trait>` or `&'static str` is `Send`. This call has it check while it
/// still knows them. It costs nothing at run time.
///
/// # Examples
///
/// ```
/// use std::fmt::{Display, Write};
/// use wakeline::{active, channel};
///
/// let (tx, rx) = channel::bounded::<Box<dyn Display + Send>>(1);
/// let task = smol::spawn(async move {
///     let text = active::fold(rx, String::new(), async |text, item| write!(text, "{item}"));
///     active::spawnable(text).await.unwrap()
/// });
/// assert!(tx.try_send(Box::new(7)).is_ok());
/// drop(tx);
/// assert_eq!(smol::block_on(task), "7");
/// ```
pub fn spawnable<T>(stage: impl Future<Output = T> + Send) -> impl Future<Output = T> + Send {
    stage
}

/// Runs an object, a stage or a whole pipeline on a thread of its own.
///
/// # Panics
///
/// If the thread cannot be started.
///
/// # Examples
///
/// ```
/// use wakeline::{Wait, active};
///
/// let (names, object) = active::object(Vec::new(), 16);
/// let thread = active::on_thread(object);
/// names.send(|names| names.push("Ada")).blocking().unwrap();
/// assert_eq!(names.call(|names| names.len()).blocking(), Ok(1));
/// names.stop();
/// assert_eq!(thread.join().unwrap(), ["Ada"]);
/// ```
#[cfg(feature = "blocking")]
pub fn on_thread<F>(future: F) -> std::thread::JoinHandle<F::Output>
where
    F: Future<Output: Send + 'static> + Send + 'static,
{
    std::thread::spawn(|| crate::blocking::block_on(future))
}
