//! The receiver, its wait and its stream.
//!
//! The stream has the same outline as `WatchStream`: a boxed waiter, polled within tokio's budget.
//! The two stay apart because each poll is almost wholly its own channel's step. `channel`'s
//! receiver is a stream itself, and boxes a waiter only once it has to wait.

use alloc::boxed::Box;
use alloc::sync::Arc;
use core::pin::Pin;
use core::task::{Context, Poll, ready};

use futures_core::{FusedStream, Stream};

use super::cursor::Cursor;
use super::error::{BroadcastStreamRecvError, RecvError, TryRecvError};
use super::shared::{CLOSING, Payload, SENDING, Shared};
use super::slot::MAX_READERS;
use crate::diagnostics::{End, Need};
use crate::queue::{Attempt, Protocol, Signal, Waiter};
use crate::sys::coop::Refusals;
use crate::sys::impl_debug;
use crate::wait::{Step, blocking_methods, budgeted, forward, impl_wait};

/// Receives every message that is sent after it subscribed, on either kind of channel.
///
/// Dropping it drops at once the messages that no other receiver has yet to read.
pub struct Receiver<T> {
    shared: Arc<Shared<T>>,
    cursor: Cursor<T>,
    end: End<Shared<T>>,
}

impl<T> Receiver<T> {
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub(super) fn new(shared: Arc<Shared<T>>) -> Self {
        let first = shared.with(|state| {
            let has_room = state.receivers < MAX_READERS;
            assert!(has_room, "a broadcast channel has too many receivers");
            state.receivers += 1;
            state.ring.tail()
        });
        Self {
            cursor: Cursor::new(first),
            end: End::new(&shared, shared.identity(), Need::Room),
            shared,
        }
    }

    /// Creates another receiver, of the messages sent from now on. It does not get this one's
    /// backlog.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn resubscribe(&self) -> Self {
        Self::new(self.shared.clone())
    }

    /// The number of messages that were sent and that this receiver has not had. It includes evicted
    /// ones until they have been reported as `Lagged`.
    pub fn len(&self) -> usize {
        let tail = self.shared.with(|state| state.ring.tail());
        usize::try_from(tail.wrapping_sub(self.cursor.number)).unwrap_or(usize::MAX)
    }

    /// Whether this receiver has had all that was sent so far.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// Whether every sender is gone. There may still be messages to receive.
    pub fn is_closed(&self) -> bool {
        self.sender_strong_count() == 0
    }

    /// The number of senders.
    pub fn sender_strong_count(&self) -> usize {
        self.shared.with(|state| state.senders)
    }

    /// The number of [`WeakSender`](super::WeakSender)s.
    pub fn sender_weak_count(&self) -> usize {
        self.shared.with(|state| state.weak_senders)
    }

    /// Whether both receive from the same channel.
    pub fn same_channel(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.shared, &other.shared)
    }
}

impl<T: Clone> Receiver<T> {
    /// Waits for the next message. Once every sender is gone it gives what is left, and then
    /// `Closed`.
    ///
    /// If messages were evicted before this receiver read them, it gives `Lagged` once and carries
    /// on from the oldest that is left. On a lossless channel that never happens.
    ///
    /// # Cancel safety
    ///
    /// Dropping the wait loses nothing: the next receive gets the message.
    ///
    /// # Examples
    ///
    /// ```
    /// use wakeline::broadcast::{self, error::RecvError};
    ///
    /// # smol::block_on(async {
    /// let (sender, mut receiver) = broadcast::channel(4);
    /// std::thread::spawn(move || sender.send("last"));
    /// assert_eq!(receiver.recv().await, Ok("last"));
    /// assert_eq!(receiver.recv().await, Err(RecvError::Closed));
    /// # });
    /// ```
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn recv(&mut self) -> Recv<'_, T> {
        self.end.used();
        Recv {
            waiter: Waiter::new(&*self.shared, Payload(None)),
            cursor: &mut self.cursor,
        }
    }

    /// Takes the next message if there is one. It blocks while another receiver is
    /// [cloning](super#cloning) that message.
    pub fn try_recv(&mut self) -> Result<T, TryRecvError> {
        self.end.used();
        self.cursor.try_recv(&self.shared)
    }

    blocking_methods! {
        /// Blocks the thread until the next message. It is short for `recv().blocking()`.
        pub fn blocking_recv(&mut self) -> Result<T, RecvError> = self.recv();
    }
}

impl<T> Drop for Receiver<T> {
    fn drop(&mut self) {
        // The messages' destructors are foreign code, so they run after the unlock.
        let _unread = self.shared.queue().lock(|queue| {
            let unread = self.cursor.unsubscribe(&mut queue.state.ring);
            queue.state.receivers -= 1;
            if queue.state.receivers == 0 {
                queue.wake_all(SENDING, Signal::All);
                queue.wake_all(CLOSING, Signal::All);
            }
            Shared::make_room(queue);
            unread
        });
    }
}

impl_debug!([T] Receiver<T>, { .. });

pin_project_lite::pin_project! {
    /// The future of [`Receiver::recv`].
    #[must_use = "futures do nothing unless awaited"]
    pub struct Recv<'a, T> {
        #[pin]
        waiter: Waiter<&'a Shared<T>, Shared<T>>,
        cursor: &'a mut Cursor<T>,
    }
}

impl<T: Clone> Step for Recv<'_, T> {
    fn step(self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<Self::Output> {
        let mut this = self.project();
        let (shared, mut place) = this.waiter.as_mut().parts();
        let result = ready!(this.cursor.step(shared, &mut place, attempt.waker()));
        this.waiter.finish();
        Poll::Ready(result)
    }

    forward!(is_done, refusals, withdraw => waiter);
}

impl_wait!(['a, T: Clone] Recv<'a, T> => Result<T, RecvError>);

type OwnedWaiter<T> = Waiter<Arc<Shared<T>>, Shared<T>>;

/// A [`Stream`] of what a [`Receiver`] gets. A lag is an item, after which the stream goes on. It
/// ends once every sender is gone and it has given all that is left.
///
/// Making one allocates.
///
/// # Cancel safety
///
/// A message is taken only by the poll that gives it.
///
/// # Examples
///
/// ```
/// use futures::StreamExt;
/// use wakeline::broadcast::{self, BroadcastStream, error::BroadcastStreamRecvError::Lagged};
///
/// # smol::block_on(async {
/// let (sender, receiver) = broadcast::channel(1);
/// sender.send('a').unwrap();
/// sender.send('b').unwrap();
/// drop(sender);
/// let items: Vec<_> = BroadcastStream::new(receiver).collect().await;
/// assert_eq!(items, [Err(Lagged(1)), Ok('b')]);
/// # });
/// ```
#[must_use = "streams do nothing unless polled"]
pub struct BroadcastStream<T> {
    waiter: Pin<Box<OwnedWaiter<T>>>,
    receiver: Receiver<T>,
    refusals: Refusals,
}

impl<T> BroadcastStream<T> {
    /// Creates a stream that begins where `receiver` stands.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn new(receiver: Receiver<T>) -> Self {
        Self {
            waiter: Box::pin(Waiter::new(receiver.shared.clone(), Payload(None))),
            receiver,
            refusals: Refusals::new(),
        }
    }
}

impl<T: Clone> Stream for BroadcastStream<T> {
    type Item = Result<T, BroadcastStreamRecvError>;

    fn poll_next(self: Pin<&mut Self>, cx: &mut Context<'_>) -> Poll<Option<Self::Item>> {
        let this = self.get_mut();
        let (waiter, receiver) = (&mut this.waiter, &mut this.receiver);
        if waiter.is_done() {
            return Poll::Ready(None);
        }
        budgeted(cx, &this.refusals, false, |waker| {
            receiver.end.used();
            let (shared, mut place) = waiter.as_mut().parts();
            let item = match ready!(receiver.cursor.step(shared, &mut place, Some(waker))) {
                Ok(message) => Ok(message),
                Err(RecvError::Lagged(missed)) => Err(BroadcastStreamRecvError::Lagged(missed)),
                Err(RecvError::Closed) => {
                    waiter.as_mut().finish();
                    return Poll::Ready(None);
                }
            };
            Poll::Ready(Some(item))
        })
    }
}

impl<T: Clone> FusedStream for BroadcastStream<T> {
    fn is_terminated(&self) -> bool {
        self.waiter.is_done()
    }
}

impl<T> From<Receiver<T>> for BroadcastStream<T> {
    #[cfg_attr(feature = "diagnostics", track_caller)]
    fn from(receiver: Receiver<T>) -> Self {
        Self::new(receiver)
    }
}

impl_debug!([T] BroadcastStream<T>, { .. });
