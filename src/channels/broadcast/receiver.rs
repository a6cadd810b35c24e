//! The receiver and its wait.

use alloc::sync::Arc;
use core::fmt;
use core::pin::Pin;
use core::task::{Poll, Waker, ready};

use super::error::{RecvError, TryRecvError};
use super::message::Message;
use super::ring::Read;
use super::shared::{CLONING, CLOSING, Payload, RECEIVING, SENDING, Shared};
use crate::queue::{Locked, Place, Protocol, Signal, Waiter};
use crate::sys::Defer;
use crate::wait::{Expired, Step, Wait, impl_wait};

/// Receives every message that is sent after it subscribed, on either kind of channel.
///
/// Dropping it drops at once the messages that no other receiver has yet to read.
pub struct Receiver<T> {
    pub(super) shared: Arc<Shared<T>>,
    pub(super) cursor: Cursor<T>,
}

/// A receive has two halves: it fetches a message under the lock, and opens it outside.
pub(super) struct Cursor<T> {
    position: u64,
    /// Kept here between the halves, so that neither a dropped wait nor a waker's panic can lose it.
    fetched: Option<Message<T>>,
    /// Emptied by the last receive, and given back by the next.
    spare: Option<Message<T>>,
}

impl<T> Cursor<T> {
    /// One step of a receive. Once it is ready, the place is idle.
    pub(super) fn step(
        &mut self,
        shared: &Shared<T>,
        place: &mut Place<'_, Shared<T>>,
        waker: Option<&Waker>,
    ) -> Poll<Result<T, RecvError>>
    where
        T: Clone,
    {
        // It goes round again only if another receiver cloned first, which each does once.
        loop {
            if let Some(message) = &self.fetched {
                ready!(Shared::step(place, waker, CLONING, |_| {
                    match message.await_unlock() {
                        true => Poll::Pending,
                        false => Poll::Ready(()),
                    }
                }));
            } else {
                ready!(Shared::step(place, waker, RECEIVING, |queue| self.fetch(queue)))?;
            }
            if let Some(value) = self.open(shared, true) {
                return Poll::Ready(Ok(value));
            }
        }
    }

    fn fetch(&mut self, queue: &mut Locked<'_, Shared<T>>) -> Poll<Result<(), RecvError>> {
        if self.fetched.is_some() {
            return Poll::Ready(Ok(()));
        }
        let ring = &mut queue.state.ring;
        if let Some(spare) = self.spare.take() {
            ring.recycle(spare);
        }
        let before = ring.len();
        match ring.read(&mut self.position) {
            Read::Message(message) => {
                self.fetched = Some(message);
                let freed = before - ring.len();
                Shared::wake_senders(queue, freed);
                Poll::Ready(Ok(()))
            }
            Read::Lagged(missed) => Poll::Ready(Err(RecvError::Lagged(missed))),
            Read::Nothing if queue.state.senders == 0 => Poll::Ready(Err(RecvError::Closed)),
            Read::Nothing => Poll::Pending,
        }
    }

    /// Takes or clones the fetched value. With `may_give_up` it keeps the message and gives up,
    /// rather than block while another clones it.
    fn open(&mut self, shared: &Shared<T>, may_give_up: bool) -> Option<T>
    where
        T: Clone,
    {
        let mut message = self.fetched.take().expect("a message was fetched");
        if let Some(value) = message.take() {
            self.spare = Some(message);
            return Some(value);
        }
        // All of them, so that one that is dormant holds up no other.
        let wake_others = |message: &Message<T>| {
            if message.take_awaited() {
                (shared.queue()).lock(|queue| queue.wake_all(CLONING, Signal::All));
            }
        };
        let if_clone_panics = Defer(|| wake_others(&message));
        let value = message.copy(may_give_up);
        core::mem::forget(if_clone_panics);

        let message = self.fetched.insert(message);
        let value = value?;
        wake_others(message);
        self.fetched = None;
        Some(value)
    }
}

impl<T> Receiver<T> {
    pub(super) fn new(shared: Arc<Shared<T>>) -> Self {
        let position = shared.with(|state| {
            state.receivers += 1;
            state.ring.subscribe()
        });
        let cursor = Cursor {
            position,
            fetched: None,
            spare: None,
        };
        Self { shared, cursor }
    }

    /// Creates another receiver, of the messages sent from now on. It does not get this one's backlog.
    pub fn resubscribe(&self) -> Self {
        Self::new(self.shared.clone())
    }

    /// The number of messages that were sent and that this receiver has not had. It includes evicted
    /// ones until they have been reported as `Lagged`.
    pub fn len(&self) -> usize {
        let tail = self.shared.with(|state| state.ring.tail());
        let fetched = u64::from(self.cursor.fetched.is_some());
        usize::try_from(tail.wrapping_sub(self.cursor.position) + fetched).unwrap_or(usize::MAX)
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
    /// Waits for the next message. Once every sender is gone it gives what is left, and then `Closed`.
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
    pub fn recv(&mut self) -> Recv<'_, T> {
        Recv {
            waiter: Waiter::new(&*self.shared, Payload(None)),
            cursor: &mut self.cursor,
        }
    }

    /// Takes the next message if there is one. It blocks while another receiver is
    /// [cloning](super#cloning) that message.
    pub fn try_recv(&mut self) -> Result<T, TryRecvError> {
        let fetch = self.shared.queue().lock(|queue| self.cursor.fetch(queue));
        match fetch {
            Poll::Ready(Ok(())) => {
                let value = self.cursor.open(&self.shared, false);
                Ok(value.expect("it may not give up"))
            }
            Poll::Ready(Err(RecvError::Closed)) => Err(TryRecvError::Closed),
            Poll::Ready(Err(RecvError::Lagged(missed))) => Err(TryRecvError::Lagged(missed)),
            Poll::Pending => Err(TryRecvError::Empty),
        }
    }

    /// Blocks the thread until the next message. It is short for `recv().blocking()`.
    #[cfg(feature = "blocking")]
    pub fn blocking_recv(&mut self) -> Result<T, RecvError> {
        self.recv().blocking()
    }
}

impl<T> Drop for Receiver<T> {
    fn drop(&mut self) {
        let _unread = self.shared.queue().lock(|queue| {
            let unread = queue.state.ring.unsubscribe(self.cursor.position);
            queue.state.receivers -= 1;
            if queue.state.receivers == 0 {
                queue.wake_all(SENDING, Signal::All);
                queue.wake_all(CLOSING, Signal::All);
            }
            Shared::wake_senders(queue, unread.len());
            unread
        });
    }
}

impl<T> fmt::Debug for Receiver<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Receiver").finish_non_exhaustive()
    }
}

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
    fn step(self: Pin<&mut Self>, waker: Option<&Waker>) -> Poll<Self::Output> {
        let mut this = self.project();
        let (shared, mut place) = this.waiter.as_mut().parts();
        let result = ready!(this.cursor.step(shared, &mut place, waker));
        this.waiter.finish();
        Poll::Ready(result)
    }

    fn is_done(&self) -> bool {
        self.waiter.is_done()
    }

    fn withdraw(self: Pin<&mut Self>) -> Result<Self::Output, Expired> {
        self.project().waiter.finish();
        Err(Expired(()))
    }
}

impl_wait!(['a, T: Clone] Recv<'a, T> => Result<T, RecvError>);
