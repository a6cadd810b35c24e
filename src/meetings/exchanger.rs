//! The exchanger.
//!
//! Normally at most one party waits, with its value in its node. The next party swaps values with
//! it and takes it out of the queue in one critical section, so a third can only start a new pair.
//! All state is under the queue's lock, which also decides a race between a swap and a
//! cancellation.
//!
//! More than one party is queued in two cases:
//!
//! - tokio's budget has made the second party yield. It queues without swapping, because dropping
//!   its wait must still be able to undo it. The two swap at the next poll of either, or when a
//!   third party arrives.
//! - The parties are arms of selects that cannot pair: both belong to one select, or a select has
//!   chosen another arm.

use core::marker::PhantomData;
use core::mem;
use core::pin::Pin;
use core::task::{Poll, Waker};

use crate::queue::{
    Attempt, Choice, ChoiceRef, Lane, Locked, LockedPlace, Protocol, Queue, Signal, Status,
    Verdict, Waiter, queue_in,
};
use crate::sys::{const_fn, impl_debug, impl_default, impl_error};
use crate::wait::{Effect, Expired, Pass, Selecting, Step, forward, impl_wait};

const WAITERS: usize = 0;

/// A meeting point where parties pair off and swap values.
///
/// Each party gets exactly its partner's value, however many arrive at once. Waiting does not
/// allocate.
///
/// # Fairness
///
/// Parties pair off in the order in which their waits are first polled. A party that is then
/// neither polled nor dropped holds nobody up: its partner completes without it.
///
/// With the `tokio` feature, a second party whose budget is spent keeps its partner but yields.
/// They swap when either is next polled, or when a third party arrives.
///
/// # Examples
///
/// ```
/// use wakeline::Exchanger;
///
/// # smol::block_on(async {
/// let buffers = Exchanger::new();
/// let (for_producer, for_consumer) =
///     futures::join!(buffers.exchange(vec![1, 2, 3]), buffers.exchange(Vec::new()));
/// assert_eq!(for_consumer, [1, 2, 3]);
/// assert!(for_producer.is_empty());
/// # });
/// ```
pub struct Exchanger<T> {
    queue: Queue<Self>,
    _invariant: PhantomData<fn(T) -> T>,
}

impl<T> Exchanger<T> {
    const_fn! {
        /// Creates an exchanger at which nobody waits.
        pub const fn new() -> Self {
            Self { queue: Queue::new(()), _invariant: PhantomData }
        }
    }

    /// Offers `value`, waits for a partner, and gives the partner's value.
    ///
    /// # Cancel safety
    ///
    /// The exchange happens when the second party is polled. Dropping the wait before that drops
    /// `value`, which no partner will see. Dropping it afterwards drops the partner's value.
    ///
    /// To lose neither, give up through [`Wait`](crate::Wait): the result is either the partner's
    /// value, or [`Expired`] with `value`. A wait that was never polled then succeeds only if a
    /// partner is waiting.
    ///
    /// ```
    /// use wakeline::{Exchanger, Wait};
    ///
    /// # smol::block_on(async {
    /// let exchanger = Exchanger::new();
    /// let result = exchanger.exchange("mine").until(std::future::ready(())).await;
    /// assert_eq!(result.unwrap_err().into_inner(), "mine");
    /// # });
    /// ```
    #[inline]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn exchange(&self, value: T) -> Exchange<'_, T> {
        let offer = Offer {
            value: Some(value),
            swapped: false,
            choice_ref: None,
        };
        let waiter = Waiter::new(self, offer);
        Exchange { waiter }
    }

    /// Swaps `value` with a partner that is waiting already.
    ///
    /// # Errors
    ///
    /// If nobody is waiting. The error holds `value`.
    pub fn try_exchange(&self, value: T) -> Result<T, TryExchangeError<T>> {
        let mut value = Some(value);
        let swapped = self.queue.lock(|queue| swap(queue, &mut value, None));
        let value = value.expect("a swap leaves both with a value");
        if swapped {
            Ok(value)
        } else {
            Err(TryExchangeError(value))
        }
    }
}

impl_default!([T] Exchanger<T>);

impl_debug!([T] Exchanger<T>, { .. });

type Section<'a, T> = Locked<'a, Exchanger<T>>;

/// What a party holds: its own value, or once `swapped` its partner's.
pub(crate) struct Offer<T> {
    /// `None` once the wait is over, and while the party itself searches the queue for a partner.
    value: Option<T>,
    /// Set under the lock for both parties, so it holds even if the partner's waker panics.
    swapped: bool,
    /// If the party is an arm of a select: its handle on that select's choice of an arm.
    choice_ref: Option<ChoiceRef>,
}

impl<T> Protocol for Exchanger<T> {
    type State = ();
    type Payload = Offer<T>;
    type Lanes = [Lane; 1];

    queue_in!(queue);
}

/// Pairs the last queued party with an earlier one, if it had to yield before it could swap. A
/// newcomer calls this first, so that it does not take that party's partner.
#[inline]
fn complete_pair<T>(queue: &mut Section<'_, T>) {
    // An arm of a select pairs only in its own step, where it can make its select's choice.
    let last = queue.back(WAITERS).filter(|last| last.choice_ref.is_none());
    let mut value = last.and_then(|last| last.value.take());
    if value.is_some() {
        let swapped = swap_with_first(queue, &mut value, None);
        if let Some(last) = queue.back(WAITERS) {
            (last.value, last.swapped) = (value, swapped);
        }
        if swapped {
            queue.wake_back(WAITERS, Signal::Granted);
        }
    }
}

/// Swaps a newcomer's `value` with a party that lacks a partner, and returns whether there was one.
/// `own` is the choice of the newcomer's select, if it is an arm.
#[inline]
fn swap<T>(queue: &mut Section<'_, T>, value: &mut Option<T>, own: Option<&Choice>) -> bool {
    complete_pair(queue);
    swap_with_first(queue, value, own)
}

/// Swaps `value` with the first party that can pair, and wakes that party. A caller that is itself
/// queued has taken its value out of its node, and so is skipped.
#[inline]
fn swap_with_first<T>(
    queue: &mut Section<'_, T>,
    value: &mut Option<T>,
    own: Option<&Choice>,
) -> bool {
    let mut swapped = false;
    queue.scan(WAITERS, |(), partner| {
        if swapped {
            return Verdict::Stop;
        }
        swapped = partner.value.is_some() && Choice::pair_to_swap(own, partner.choice_ref.as_ref());
        if !swapped {
            return Verdict::Skip;
        }
        mem::swap(&mut partner.value, value);
        partner.swapped = true;
        Verdict::Wake(Signal::Granted)
    });
    swapped
}

/// Finds a partner for a party that has a node, unless it has swapped already. Returns whether it
/// has swapped, in which case it has left the queue.
#[inline]
fn swap_offers<T>(locked: &mut LockedPlace<'_, '_, Exchanger<T>>, own: Option<&Choice>) -> bool {
    if !locked.payload().swapped {
        let mut value = locked.payload().value.take();
        let swapped = match locked.status() {
            Status::Queued => swap_with_first(locked, &mut value, own),
            _ => swap(locked, &mut value, own),
        };
        (locked.payload().value, locked.payload().swapped) = (value, swapped);
    }
    let swapped = locked.payload().swapped;
    if swapped {
        locked.leave();
    }
    swapped
}

pin_project_lite::pin_project! {
    /// The future of [`Exchanger::exchange`].
    #[must_use = "futures do nothing unless awaited"]
    pub struct Exchange<'a, T> {
        #[pin]
        waiter: Waiter<&'a Exchanger<T>, Exchanger<T>>,
    }
}

impl<T> Exchange<'_, T> {
    /// One step of the wait. `choice` is that of its select, if it is an arm.
    #[inline]
    fn step_for(
        mut self: Pin<&mut Self>,
        waker: Option<&Waker>,
        choice: Option<Pin<&Choice>>,
    ) -> Poll<T> {
        let (_, mut place) = self.as_mut().project().waiter.parts();
        let own = choice.as_deref();
        let swapped = match (place.poll(waker), waker) {
            (Status::Queued, _) => place.lock(|locked| swap_offers(locked, own)),
            // A partner has swapped, or an earlier step did and then unwound from a waker.
            _ if place.payload().swapped => true,
            (_, None) => place.lock(|locked| swap_offers(locked, own)),
            (_, Some(waker)) => place.lock_to_join(waker, |locked| {
                let swapped = swap_offers(locked, own);
                if !swapped {
                    locked.payload().choice_ref = choice.map(Choice::share);
                    locked.join(WAITERS);
                }
                swapped
            }),
        };
        if swapped {
            Poll::Ready(self.finish().0)
        } else {
            Poll::Pending
        }
    }

    /// Ends the wait, and returns what it holds and whether that is the partner's.
    #[inline]
    fn finish(self: Pin<&mut Self>) -> (T, bool) {
        let mut waiter = self.project().waiter;
        let (_, mut place) = waiter.as_mut().parts();
        place.leave();
        let offer = place.payload();
        let value = offer.value.take().expect("a live wait holds a value");
        let swapped = offer.swapped;
        waiter.finish();
        (value, swapped)
    }
}

impl<T> Step<T> for Exchange<'_, T> {
    const EFFECT: Effect = Effect::Paired;

    #[inline]
    fn step(self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<T> {
        self.step_for(attempt.waker(), None)
    }

    fn step_as_arm(
        self: Pin<&mut Self>,
        attempt: Attempt<'_>,
        select: Selecting<'_>,
    ) -> Poll<Self::Output> {
        // Queueing would swap with a party that waits, and so take the send's turn.
        if select.pass == Pass::Offer {
            return Poll::Pending;
        }
        self.step_for(attempt.waker(), Some(select.choice))
    }

    /// The party queues even behind a partner, because a drop could not undo the swap.
    fn take_place(self: Pin<&mut Self>, waker: &Waker) {
        let (_, mut place) = self.project().waiter.parts();
        if place.poll(Some(waker)) == Status::Idle && !place.payload().swapped {
            place.lock_to_join(waker, |locked| {
                complete_pair(locked);
                locked.join(WAITERS);
            });
        }
    }

    fn withdraw(self: Pin<&mut Self>) -> Result<Self::Output, Expired<T>> {
        match self.finish() {
            (theirs, true) => Ok(theirs),
            (own, false) => Err(Expired(own)),
        }
    }

    forward!(is_done, refusals => waiter);
}

impl_wait!(['a, T] Exchange<'a, T> => T, T);

/// [`Exchanger::try_exchange`] found nobody waiting. It holds the value that was on offer.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct TryExchangeError<T>(T);

impl<T> TryExchangeError<T> {
    /// Returns the value that was on offer.
    pub fn into_inner(self) -> T {
        self.0
    }
}

impl_debug!([T] TryExchangeError<T>, "TryExchangeError(..)");

impl_error!([T] TryExchangeError<T>, "no partner is waiting to exchange");
