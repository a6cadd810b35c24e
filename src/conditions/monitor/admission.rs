//! Who has a monitor, and who gets it next.
//!
//! The monitor is handed from one party to the next and is free only when nobody can use it. Its
//! data is in a mutex that only the admitted party tries, so that never fails.
//!
//! | Lane | Waits for | Served |
//! |---|---|---|
//! | `SIGNALLERS` | its turn back, after a signal-and-wait | first, the latest first |
//! | `REGIONS` | a predicate | next, the earliest whose predicate holds |
//! | `ENTRANCE` | its turn | last, in order |
//! | one of the rest | a signal | when signalled, in order |

use core::mem;
use core::task::Waker;

use super::Condition;
use super::baton::{Baton, Panic};
use super::predicates::{self, Predicate, Predicates};
use crate::locks::mutex::{Mutex, MutexGuard};
use crate::queue::{Lane, Locked, Place, Protocol, Queue, Signal, Status, Verdict};
use crate::sys::const_fn;

pub(super) const SIGNALLERS: usize = 0;
pub(super) const REGIONS: usize = 1;
pub(super) const ENTRANCE: usize = 2;
const CONDITIONS: usize = 3;

fn lane_of(condition: Condition) -> usize {
    CONDITIONS + condition.list()
}

pub(super) struct Admission<T> {
    queue: Queue<Self>,
    pub(super) data: Mutex<T>,
}

pub(super) struct State<T> {
    pub(super) held: bool,
    pub(super) predicates: Predicates<T>,
}

pub(super) type Section<'a, T> = Locked<'a, Admission<T>>;

/// What a waiter wants.
pub(super) enum Request<T> {
    Enter,
    Wait(Condition),
    /// It was moved to the entrance by a signal, which it owes to the next waiter if it gives up.
    Signalled(Condition),
    /// To lend the monitor to a waiter on this condition.
    Signal(Condition),
    When(Predicate<T>),
    /// A `When` in the queue, whose predicate is at this index of the [`Predicates`].
    Listed(usize),
    /// A `When` whose predicate panicked. That comes along only so that its owner drops it.
    Failed(Option<(Panic, Predicate<T>)>),
}

/// The right to the monitor, passed on when dropped.
pub(super) struct Turn<'a, T> {
    pub(super) monitor: &'a Admission<T>,
    /// A user has had the data, so predicates that were false may hold now.
    pub(super) used: bool,
}

impl<'a, T> Turn<'a, T> {
    /// Gives the turn up within a section, which has to pass the monitor on.
    fn end(self, queue: &mut Section<'_, T>) {
        if self.used {
            queue.state.predicates.forget_results();
        }
        mem::forget(self);
    }

    /// Leaves, handing the monitor to a waiter on `condition` if there is one.
    fn pass(self, condition: Option<Condition>) {
        let monitor = self.monitor;
        let mut baton = Baton::new(monitor);
        monitor.queue.lock(|queue| {
            self.end(queue);
            pass_on(queue, condition, &mut baton);
        });
        baton.finish();
    }
}

impl<T> Drop for Turn<'_, T> {
    fn drop(&mut self) {
        Self { ..*self }.pass(None);
    }
}

/// A turn and the data that goes with it.
pub(super) struct Inside<'a, T> {
    // First, so that it is unlocked before the turn passes.
    pub(super) data: MutexGuard<'a, T>,
    pub(super) turn: Turn<'a, T>,
}

impl<'a, T> Inside<'a, T> {
    fn into_turn(self) -> Turn<'a, T> {
        self.turn
    }

    pub(super) fn signal_and_leave(self, condition: Condition) {
        self.into_turn().pass(Some(condition));
    }
}

impl<T> Admission<T> {
    const_fn! {
        pub(super) const fn new(value: T) -> Self {
            let state = State { held: false, predicates: Predicates::new() };
            Self { queue: Queue::new(state), data: Mutex::new(value) }
        }
    }

    /// The data, for the party that holds the monitor.
    pub(super) fn lock_data(&self) -> MutexGuard<'_, T> {
        (self.data.try_lock()).expect("only the holder of a monitor locks its data")
    }

    /// For the party that has just been given the monitor.
    pub(super) fn admit(&self) -> Inside<'_, T> {
        let (monitor, used) = (self, false);
        Inside {
            data: self.lock_data(),
            turn: Turn { monitor, used },
        }
    }

    pub(super) fn try_enter(&self) -> Option<Inside<'_, T>> {
        let was_held = (self.queue).lock(|queue| mem::replace(&mut queue.state.held, true));
        (!was_held).then(|| self.admit())
    }

    /// Queues a waiter for its request, and then gives up the monitor if it has that.
    ///
    /// If what it waits for has come about since it looked, it is handed the monitor at once.
    pub(super) fn join(
        &self,
        place: &mut Place<'_, Self>,
        inside: Option<Inside<'_, T>>,
        waker: &Waker,
    ) {
        let turn = inside.map(Inside::into_turn);
        let mut baton = Baton::new(self);
        place.lock_to_join(waker, |seat| {
            let was_free = !mem::replace(&mut seat.state.held, true);
            let tested = turn.is_some();
            let mut signal = None;
            match mem::replace(seat.payload(), Request::Enter) {
                Request::When(predicate) => {
                    let index = seat.state.predicates.push(predicate, tested);
                    *seat.payload() = Request::Listed(index);
                    seat.join(REGIONS);
                }
                Request::Wait(condition) => {
                    *seat.payload() = Request::Wait(condition);
                    seat.join(lane_of(condition));
                }
                Request::Signal(condition) => {
                    signal = Some(condition);
                    seat.join_front(SIGNALLERS);
                }
                _ => seat.join(ENTRANCE),
            }
            if turn.map(|turn| turn.end(seat)).is_some() || was_free {
                pass_on(seat, signal, &mut baton);
            }
        });
        baton.finish();
    }

    pub(super) fn has_waiters(&self, condition: Condition) -> bool {
        (self.queue).lock(|queue| with_first(queue, condition, |_| Verdict::Stop))
    }

    /// Signal-and-continue, by the holder.
    pub(super) fn signal(&self, condition: Condition) {
        self.queue.lock(|queue| send_to_entrance(queue, condition));
    }

    pub(super) fn broadcast(&self, condition: Condition) {
        self.queue.lock(|queue| {
            queue.scan(lane_of(condition), |_, request| {
                if !request.waits_on(condition) {
                    return Verdict::Skip;
                }
                *request = Request::Enter;
                Verdict::MoveTo(ENTRANCE)
            });
        });
    }
}

impl<T> Request<T> {
    fn waits_on(&self, condition: Condition) -> bool {
        matches!(*self, Self::Wait(wanted) if wanted == condition)
    }
}

/// Applies `act` to the longest waiter on `condition`, and says whether there is one.
fn with_first<T>(
    queue: &mut Section<'_, T>,
    condition: Condition,
    mut act: impl FnMut(&mut Request<T>) -> Verdict,
) -> bool {
    let mut found = false;
    queue.scan(lane_of(condition), |_, request| {
        if found {
            return Verdict::Stop;
        }
        found = request.waits_on(condition);
        if found { act(request) } else { Verdict::Skip }
    });
    found
}

/// The waiter sleeps on, as it could do nothing before it has the monitor.
fn send_to_entrance<T>(queue: &mut Section<'_, T>, condition: Condition) {
    with_first(queue, condition, |request| {
        *request = Request::Signalled(condition);
        Verdict::MoveTo(ENTRANCE)
    });
}

/// Hands the monitor to a waiter on `condition`, or failing that to whoever is next.
fn pass_on<T>(queue: &mut Section<'_, T>, condition: Option<Condition>, baton: &mut Baton<'_, T>) {
    let grant = |_: &mut Request<T>| Verdict::Wake(Signal::Granted);
    if !condition.is_some_and(|condition| with_first(queue, condition, grant)) {
        baton.offer(queue);
    }
}

impl<T> Protocol for Admission<T> {
    type State = State<T>;
    type Payload = Request<T>;
    type Lanes = [Lane; CONDITIONS + Condition::LISTS];

    #[inline]
    fn queue(&self) -> &Queue<Self> {
        &self.queue
    }

    fn abandon(&self, place: &mut Place<'_, Self>) {
        let mut baton = Baton::new(self);
        let _withdrawn = place.lock(|seat| {
            let granted = seat.leave() == Status::Woken(Signal::Granted);
            let mut signal = None;
            match *seat.payload() {
                Request::Listed(index) => return Some(predicates::withdraw(seat, index)),
                Request::Signalled(condition) => send_to_entrance(seat, condition),
                Request::Wait(condition) => signal = Some(condition),
                _ => {}
            }
            if granted {
                pass_on(seat, signal, &mut baton);
            }
            None
        });
        baton.finish();
    }
}
