//! How a channel's waiters queue. Each method is a [`Step::step`](crate::wait::Step::step).

use core::task::{Poll, Waker};

use super::{RawChannel, Section, announce_message, is_room_wanted};
use crate::channels::mpmc::{RecvError, SendError};
use crate::queue::{Place, Seat, Signal, Status};
use crate::sys::atomic::Ordering::Relaxed;

/// The kinds of waiter. Each has its own lane.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Receiver,
    /// A receiver without a future, whose drop would tell that it has lost interest.
    Stream,
    /// Waits for room, to send or to reserve.
    Sender,
    /// A sender without a future.
    Sink,
    /// A `send` on a rendezvous channel.
    Offer,
    /// Waits for the close.
    Onlooker,
}

/// What a waiter carries.
pub(crate) struct Ticket<T> {
    pub(super) role: Role,
    pub(crate) message: Option<T>,
}

impl<T> Ticket<T> {
    #[inline]
    pub(crate) fn new(role: Role, message: Option<T>) -> Self {
        Self { role, message }
    }
}

type Sent = Poll<Result<(), SendError<()>>>;

impl<T> RawChannel<T> {
    /// The message stays in the ticket unless the result is `Ready(Ok(()))`.
    #[inline]
    pub(crate) fn step_send(&self, place: &mut Place<'_, Self>, waker: Option<&Waker>) -> Sent {
        if self.is_rendezvous() {
            return self.step_offer(place, waker);
        }
        self.step(place, waker, Self::looks_writable, |queue, slot| {
            self.put(queue, slot)
        })
    }

    #[inline]
    pub(crate) fn step_reserve(&self, place: &mut Place<'_, Self>, waker: Option<&Waker>) -> Sent {
        self.step(place, waker, Self::looks_writable, |queue, _| {
            self.reserve(queue)
        })
    }

    #[inline]
    pub(crate) fn step_recv(
        &self,
        place: &mut Place<'_, Self>,
        waker: Option<&Waker>,
    ) -> Poll<Result<T, RecvError>> {
        self.receiving(|hand| {
            self.step(place, waker, Self::looks_readable, |queue, _| {
                self.take(queue, hand)
            })
        })
    }

    pub(crate) fn step_closed(
        &self,
        place: &mut Place<'_, Self>,
        waker: Option<&Waker>,
    ) -> Poll<()> {
        self.step(
            place,
            waker,
            |_| None,
            |_, _| match self.closed.load(Relaxed) {
                true => Poll::Ready(()),
                false => Poll::Pending,
            },
        )
    }

    /// Whether there seems to be room. An offer keeps its order, and so does not look.
    #[inline]
    pub(crate) fn looks_writable(&self) -> Option<bool> {
        (!self.is_rendezvous()).then(|| self.len() < self.capacity || self.is_closed())
    }

    /// Whether there seems to be a message.
    #[inline]
    pub(crate) fn looks_readable(&self) -> Option<bool> {
        Some(self.len() > 0 || self.offered.load(Relaxed) || self.is_closed())
    }

    /// Whether `looks` hopeful, now or, on a small buffer, once a partner on another core has had
    /// its turn. On a large one the two do better to meet on one core, which sleeping brings about.
    #[inline]
    fn is_worth_trying(&self, looks: impl Fn(&Self) -> Option<bool>) -> bool {
        let is_hopeful = || looks(self) != Some(false);
        is_hopeful()
            || (self.capacity < 32 && !self.is_rendezvous() && self.queue.spin_eagerly(is_hopeful))
    }

    /// Makes an `attempt` under the lock, and queues if it fails. `looks` is the hint of its outcome.
    #[inline]
    fn step<R>(
        &self,
        place: &mut Place<'_, Self>,
        waker: Option<&Waker>,
        looks: impl Fn(&Self) -> Option<bool>,
        mut attempt: impl FnMut(&mut Section<'_, T>, &mut Option<T>) -> Poll<R>,
    ) -> Poll<R> {
        // A waiter that is about to queue tries then anyway. One that is queued tries too, as the
        // one that was woken instead of it may be dormant.
        if waker.is_none() || place.status() != Status::Idle || self.is_worth_trying(looks) {
            let poll = match place.status() {
                Status::Queued => place.lock(|seat| retry(seat, &mut attempt)),
                _ => {
                    let slot = &mut place.payload().message;
                    self.queue.lock(|queue| attempt(queue, slot))
                }
            };
            if poll.is_ready() {
                place.leave();
                return poll;
            }
        }
        let Some(waker) = waker.filter(|_| place.poll(waker) != Status::Queued) else {
            return Poll::Pending;
        };
        place.lock_to_join(waker, |seat| {
            let poll = retry(seat, attempt);
            if poll.is_pending() {
                self.join(seat);
            }
            poll
        })
    }

    #[inline]
    fn join(&self, seat: &mut Seat<'_, '_, Self>) {
        let role = seat.payload().role;
        match seat.status() {
            Status::Idle => seat.join(role as usize),
            _ => seat.join_front(role as usize),
        }
        if self.is_rendezvous()
            && matches!(role, Role::Receiver | Role::Stream)
            && is_room_wanted(seat)
        {
            self.announce_room(seat);
        }
    }

    #[inline(never)]
    fn step_offer(&self, place: &mut Place<'_, Self>, waker: Option<&Waker>) -> Sent {
        let closed = Poll::Ready(Err(SendError(())));
        match (place.poll(waker), waker) {
            (Status::Woken(signal), _) => {
                place.leave();
                match signal {
                    Signal::Granted => Poll::Ready(Ok(())),
                    _ => closed,
                }
            }
            (Status::Idle, Some(waker)) => place.lock_to_join(waker, |seat| {
                if self.closed.load(Relaxed) {
                    return closed;
                }
                seat.join(Role::Offer as usize);
                self.offered.store(true, Relaxed);
                announce_message(seat);
                Poll::Pending
            }),
            (Status::Idle, None) if self.is_closed() => closed,
            (Status::Idle | Status::Queued, _) => Poll::Pending,
        }
    }
}

/// Makes an `attempt` for a waiter that may be linked, and which leaves if that succeeds.
#[inline]
fn retry<T, R>(
    seat: &mut Seat<'_, '_, RawChannel<T>>,
    attempt: impl FnOnce(&mut Section<'_, T>, &mut Option<T>) -> Poll<R>,
) -> Poll<R> {
    let mut slot = seat.payload().message.take();
    let poll = attempt(seat, &mut slot);
    seat.payload().message = slot;
    if poll.is_ready() {
        seat.leave();
    }
    poll
}
