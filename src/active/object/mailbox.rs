//! The requests that wait for an object, in the order in which it considers them.

use alloc::boxed::Box;
use alloc::collections::{BTreeMap, btree_map};
use alloc::sync::Arc;
use core::cmp::Reverse;
use core::mem;
use core::ops::Bound;
use core::task::{Poll, Waker};

use super::agenda::Agenda;
use super::slip::{Request, Rest};
use crate::locks::semaphore::{Semaphore, SemaphorePermit};
use crate::queue::{Lane, Place, Protocol, Queue, Signal, Status};
use crate::sys::Defer;

/// The lane in which the object sleeps.
const OBJECT: usize = 0;

pub(super) type Guard<S> = Box<dyn FnMut(&S) -> bool + Send>;

/// When a request may run.
pub(super) struct Terms<S> {
    pub(super) priority: i32,
    pub(super) guard: Option<Guard<S>>,
}

/// A request's priority and its number of arrival. The least goes first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Key(Reverse<i32>, u64);

/// On what footing a request is in the mailbox.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Footing {
    /// It needs no place, as it lasts only while its caller waits.
    Call,
    /// A send that takes up a place.
    Placed,
    /// A guarded send that waits for a place. It is judged but not run, because dropping its wait
    /// must undo it. This is the [`Mail::era`] in which its guard last held.
    Offer(Option<u64>),
}

/// A request in the mailbox. Dropping it refuses the request, so that is never done under the lock.
pub(super) struct Entry<S> {
    /// `None` once it has been started.
    request: Option<Arc<dyn Request<S>>>,
    /// Guards are foreign code, so the object takes this out in order to run it.
    guard: Option<Guard<S>>,
    guarded: bool,
    footing: Footing,
}

impl<S> Drop for Entry<S> {
    #[inline]
    fn drop(&mut self) {
        if let Some(request) = &self.request {
            request.refuse();
        }
    }
}

pub(super) struct Mailbox<S> {
    queue: Queue<Self>,
    /// The free places for plain sends, and those for guarded ones.
    places: [Semaphore; 2],
}

pub(super) struct Mail<S> {
    /// Requests that the object has not looked at.
    fresh: Agenda<Key, Entry<S>>,
    /// Guarded requests that it has.
    held: BTreeMap<Key, Entry<S>>,
    /// An offer that was accepted without a place. Its guard holds, so it runs before any other.
    due: Option<Entry<S>>,
    /// At a request a nanosecond, this would last for centuries.
    arrivals: u64,
    /// Advances whenever a request is chosen to run, which may change the state.
    era: u64,
    closed: bool,
}

/// What the object does next.
pub(super) enum Next<S> {
    Run(Entry<S>),
    Judge(Key, Guard<S>),
    End,
}

/// What comes of judging a request.
pub(super) enum Ruling<S> {
    Run(Entry<S>),
    /// An offer can be accepted now, if its sender comes before the next request is chosen.
    Invite(Arc<dyn Request<S>>),
    Pass,
}

impl<S> Mail<S> {
    /// Finds the first request that is not known to be held back. Those up to `judged` are.
    #[inline]
    fn next(&mut self, judged: &mut Option<Key>) -> Poll<Next<S>> {
        if let Some(due) = self.due.take() {
            return Poll::Ready(Next::Run(self.choose(due)));
        }
        let held = self.first_unjudged(*judged);
        let key = match (self.fresh.pop_before(held), held) {
            (Some((_, entry)), _) if !entry.guarded => {
                return Poll::Ready(Next::Run(self.choose(entry)));
            }
            (Some((key, entry)), _) => {
                self.held.insert(key, entry);
                key
            }
            (None, Some(key)) => key,
            (None, None) if self.closed => return Poll::Ready(Next::End),
            (None, None) => return Poll::Pending,
        };
        *judged = Some(key).max(*judged);
        let guard = self.held.get_mut(&key).and_then(|held| held.guard.take());
        let guard = guard.expect("a guard is put back before the next is taken");
        Poll::Ready(Next::Judge(key, guard))
    }

    #[inline]
    fn choose(&mut self, entry: Entry<S>) -> Entry<S> {
        self.era += 1;
        entry
    }

    #[inline]
    fn first_unjudged(&self, judged: Option<Key>) -> Option<Key> {
        if self.held.is_empty() {
            return None;
        }
        let from = judged.map_or(Bound::Unbounded, Bound::Excluded);
        let first = self.held.range((from, Bound::Unbounded)).next();
        first.map(|(key, _)| *key)
    }

    fn get_mut(&mut self, key: Key) -> Option<&mut Entry<S>> {
        self.held.get_mut(&key).or(self.fresh.get_mut(key))
    }
}

impl<S> Protocol for Mailbox<S> {
    type State = Mail<S>;
    type Payload = ();
    type Lanes = [Lane; 1];

    #[inline]
    fn queue(&self) -> &Queue<Self> {
        &self.queue
    }
}

impl<S> Mailbox<S> {
    pub(super) fn new(capacity: usize) -> Self {
        Self {
            queue: Queue::new(Mail {
                fresh: Agenda::default(),
                held: BTreeMap::new(),
                due: None,
                arrivals: 0,
                era: 0,
                closed: false,
            }),
            places: [(); 2].map(|()| Semaphore::new(capacity.min(Semaphore::MAX_PERMITS))),
        }
    }

    #[inline]
    pub(super) fn places(&self, guarded: bool) -> &Semaphore {
        &self.places[usize::from(guarded)]
    }

    /// Puts a request in, or returns it if the mailbox is closed.
    #[inline]
    pub(super) fn post<Q: Request<S> + 'static>(
        &self,
        request: Arc<Q>,
        mut terms: Terms<S>,
        footing: Footing,
    ) -> Result<Key, Arc<Q>> {
        self.queue.lock(|queue| {
            let mail = &mut *queue.state;
            if mail.closed {
                return Err(request);
            }
            let key = Key(Reverse(terms.priority), mail.arrivals);
            mail.arrivals += 1;
            let entry = Entry {
                request: Some(request),
                guarded: terms.guard.is_some(),
                guard: terms.guard.take(),
                footing,
            };
            mail.fresh.insert(key, entry);
            queue.wake_front(OBJECT, Signal::Retry);
            Ok(key)
        })
    }

    /// A step of the object's wait for something to do.
    #[inline]
    pub(super) fn step_next(
        place: &mut Place<'_, Self>,
        waker: &Waker,
        judged: &mut Option<Key>,
    ) -> Poll<Next<S>> {
        if place.poll(Some(waker)) == Status::Queued {
            return Poll::Pending;
        }
        place.lock_to_join(waker, |seat| {
            let next = seat.state.next(judged);
            if next.is_pending() {
                seat.join(OBJECT);
            }
            next
        })
    }

    /// Makes an offer a request: the next to run if its guard is known to hold, or else in `place`.
    pub(super) fn accept(&self, key: Key, mut place: Option<SemaphorePermit<'_>>) -> bool {
        self.queue.lock(|queue| {
            let mail = &mut *queue.state;
            let invited = Footing::Offer(Some(mail.era));
            let (is_open, is_vacant) = (!mail.closed, mail.due.is_none());
            let Some(entry) = mail.get_mut(key).filter(|_| is_open) else {
                return false;
            };
            if entry.footing == invited && is_vacant {
                mail.due = mail.held.remove(&key);
                queue.wake_front(OBJECT, Signal::Retry);
            } else if let Some(place) = place.take() {
                place.forget();
                entry.footing = Footing::Placed;
            } else {
                return false;
            }
            true
        })
    }

    pub(super) fn remove(&self, key: Key) -> Option<Entry<S>> {
        self.queue.lock(|queue| {
            let mail = &mut *queue.state;
            mail.held.remove(&key).or_else(|| mail.fresh.remove(key))
        })
    }

    /// Acts on whether a request's guard `holds`, and puts that back unless it is not needed again.
    pub(super) fn rule(&self, key: Key, guard: Guard<S>, holds: bool) -> Ruling<S> {
        let mut guard = Some(guard);
        self.queue.lock(|queue| {
            let mail = &mut *queue.state;
            let btree_map::Entry::Occupied(mut held) = mail.held.entry(key) else {
                return Ruling::Pass;
            };
            let entry = held.get_mut();
            entry.guard = guard.take();
            if !holds || mail.due.is_some() {
                return Ruling::Pass;
            }
            if let Footing::Offer(held_in) = &mut entry.footing {
                *held_in = Some(mail.era);
                return entry.request.clone().map_or(Ruling::Pass, Ruling::Invite);
            }
            let entry = held.remove();
            Ruling::Run(mail.choose(entry))
        })
    }

    /// Starts a request that has been taken out, and frees its place.
    #[inline]
    pub(super) fn start<'a>(&self, mut entry: Entry<S>, state: &'a mut S) -> Option<Rest<'a>> {
        if entry.footing == Footing::Placed {
            self.places(entry.guarded).add_permits(1);
        }
        entry.request.take()?.start(state)
    }

    pub(super) fn is_closed(&self) -> bool {
        self.queue.lock(|queue| queue.state.closed)
    }

    /// Accepts nothing more.
    pub(super) fn close(&self) {
        // Deferred, so that a waker that panics leaves no sender waiting.
        let _senders = (self.places.each_ref()).map(|places| Defer(|| places.close()));
        self.queue.lock(|queue| {
            queue.state.closed = true;
            queue.wake_front(OBJECT, Signal::Retry);
        });
    }

    /// Closes the mailbox, and refuses what is in it.
    pub(super) fn desert(&self) {
        let _refuse = Defer(|| {
            drop(self.queue.lock(|queue| {
                let mail = &mut *queue.state;
                (
                    mail.due.take(),
                    mem::take(&mut mail.held),
                    mem::take(&mut mail.fresh),
                )
            }));
        });
        self.close();
    }
}
