//! Who has a monitor, and who gets it next.
//!
//! The monitor is handed from one party to the next and is free only when nobody can use it. Its
//! data is in a mutex that only the admitted party tries, so that never fails.
//!
//! | Lane | Waits for | Served |
//! |---|---|---|
//! | `SIGNALLERS` | the monitor back, after a signal-and-wait | first, the latest first |
//! | `REGIONS` | a predicate | next, the earliest whose predicate holds |
//! | `ENTRANCE` | the monitor | last, in order; but before `REGIONS` once passed over too often |
//! | one of the rest | a signal | when signalled, in order |

use alloc::boxed::Box;
use core::mem;
use core::task::Waker;

use super::condition::Condition;
use super::predicates::{Loan, Predicate, Predicates};
use crate::diagnostics::{Identity, Need};
use crate::locks::mutex::{Mutex, MutexGuard};
use crate::queue::{
    BARGE_LIMIT, HasProtocol, Lane, Locked, Place, Protocol, Queue, Signal, Status, Verdict,
};
use crate::sys::const_fn;
use crate::sys::unwind::{self, Panic};

const SIGNALLERS: usize = 0;
const REGIONS: usize = 1;
const ENTRANCE: usize = 2;
const CONDITIONS: usize = 3;

fn lane_of(condition: Condition) -> usize {
    CONDITIONS + condition.list()
}

pub(super) struct RawMonitor<T> {
    queue: Queue<Self>,
    pub(super) data: Mutex<T>,
}

pub(super) struct State<T> {
    held: bool,
    /// How often the monitor has gone past the front of the entrance.
    overtakes: u8,
    predicates: Predicates<T>,
}

const PANICKED: &str = "the predicate of this wait panicked";

type Section<'a, T> = Locked<'a, RawMonitor<T>>;

/// What a waiter wants.
pub(super) enum Want<T> {
    Enter,
    Wait(Condition),
    /// It was moved to the entrance by a signal, which it owes to the next waiter if it gives up.
    Signalled(Condition),
    /// To lend the monitor to a waiter on this condition.
    Signal(Condition),
    When(Predicate<T>),
    /// A `When` in the queue, whose predicate has this number in the [`Predicates`].
    Listed(u64),
    /// A `When` whose predicate panicked. That comes along only so that its owner drops it.
    Failed(Option<(Panic, Predicate<T>)>),
}

/// The right to the monitor, passed on when dropped.
pub(super) struct Baton<'a, T> {
    pub(super) monitor: &'a RawMonitor<T>,
    /// A user has had the data, so predicates that were false may hold now.
    pub(super) used: bool,
}

impl<'a, T> Baton<'a, T> {
    /// Gives the baton up within a section, which has to pass the monitor on.
    fn end(self, queue: &mut Section<'_, T>) {
        if self.used {
            queue.state.predicates.forget_results();
        }
        mem::forget(self);
    }

    /// Leaves, handing the monitor to a waiter on `condition` if there is one.
    fn pass(self, condition: Option<Condition>) {
        let monitor = self.monitor;
        let mut search = Search::new(monitor);
        monitor.queue.lock(|queue| {
            self.end(queue);
            pass_on(queue, condition, &mut search);
        });
        search.finish();
    }
}

impl<T> Drop for Baton<'_, T> {
    fn drop(&mut self) {
        Self { ..*self }.pass(None);
    }
}

/// The baton and the data that goes with it.
pub(super) struct Inside<'a, T> {
    // First, so that it is unlocked before the baton passes.
    pub(super) data: MutexGuard<'a, T>,
    pub(super) baton: Baton<'a, T>,
}

impl<'a, T> Inside<'a, T> {
    fn into_baton(self) -> Baton<'a, T> {
        self.baton
    }

    pub(super) fn signal_and_leave(self, condition: Condition) {
        self.into_baton().pass(Some(condition));
    }
}

impl<T> RawMonitor<T> {
    const_fn! {
        pub(super) const fn new(value: T) -> Self {
            let state = State { held: false, overtakes: 0, predicates: Predicates::new() };
            Self { queue: Queue::new(state), data: Mutex::new(value) }
        }
    }

    /// The data, for the party that holds the monitor.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    fn lock_data(&self) -> MutexGuard<'_, T> {
        (self.data.try_lock()).expect("only the holder of a monitor locks its data")
    }

    /// For the party that has just been given the monitor.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub(super) fn admit(&self) -> Inside<'_, T> {
        let (monitor, used) = (self, false);
        Inside {
            data: self.lock_data(),
            baton: Baton { monitor, used },
        }
    }

    #[cfg_attr(feature = "diagnostics", inline, track_caller)]
    pub(super) fn try_enter(&self) -> Option<Inside<'_, T>> {
        let was_held = (self.queue).lock(|queue| mem::replace(&mut queue.state.held, true));
        if was_held { None } else { Some(self.admit()) }
    }

    /// Queues a waiter for what it wants, and then gives up the monitor if it has that.
    ///
    /// If what it waits for has come about since it looked, it is handed the monitor at once.
    pub(super) fn join(
        &self,
        place: &mut Place<'_, Self>,
        inside: Option<Inside<'_, T>>,
        waker: &Waker,
    ) {
        let baton = inside.map(Inside::into_baton);
        let mut search = Search::new(self);
        place.lock_to_join(waker, |locked| {
            let was_free = !mem::replace(&mut locked.state.held, true);
            let tested = baton.is_some();
            let mut signal = None;
            match mem::replace(locked.payload(), Want::Enter) {
                Want::When(predicate) => {
                    let number = locked.state.predicates.push(predicate, tested);
                    *locked.payload() = Want::Listed(number);
                    locked.join(REGIONS);
                }
                Want::Wait(condition) => {
                    *locked.payload() = Want::Wait(condition);
                    locked.join(lane_of(condition));
                }
                Want::Signal(condition) => {
                    signal = Some(condition);
                    locked.join_front(SIGNALLERS);
                }
                _ => locked.join(ENTRANCE),
            }
            if baton.map(|baton| baton.end(locked)).is_some() || was_free {
                pass_on(locked, signal, &mut search);
            }
        });
        search.finish();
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
            queue.scan(lane_of(condition), |_, want| {
                if !want.waits_on(condition) {
                    return Verdict::Skip;
                }
                *want = Want::Enter;
                Verdict::MoveTo(ENTRANCE)
            });
        });
    }
}

impl<T> Want<T> {
    fn waits_on(&self, condition: Condition) -> bool {
        matches!(*self, Self::Wait(wanted) if wanted == condition)
    }
}

/// Applies `act` to the longest waiter on `condition`, and says whether there is one.
fn with_first<T>(
    queue: &mut Section<'_, T>,
    condition: Condition,
    mut act: impl FnMut(&mut Want<T>) -> Verdict,
) -> bool {
    let mut found = false;
    queue.scan(lane_of(condition), |_, want| {
        if found {
            return Verdict::Stop;
        }
        found = want.waits_on(condition);
        if found { act(want) } else { Verdict::Skip }
    });
    found
}

/// The waiter sleeps on, as it could do nothing before it has the monitor.
fn send_to_entrance<T>(queue: &mut Section<'_, T>, condition: Condition) {
    with_first(queue, condition, |want| {
        *want = Want::Signalled(condition);
        Verdict::MoveTo(ENTRANCE)
    });
}

/// Hands the monitor to a waiter on `condition`, or failing that to whoever is next.
fn pass_on<T>(
    queue: &mut Section<'_, T>,
    condition: Option<Condition>,
    search: &mut Search<'_, T>,
) {
    let grant = |_: &mut Want<T>| Verdict::Wake(Signal::Granted);
    match condition.is_some_and(|condition| with_first(queue, condition, grant)) {
        true => count_barge(queue),
        false => search.begin(queue),
    }
}

/// Notes that the monitor went to somebody who was not at the entrance.
fn count_barge<T>(queue: &mut Section<'_, T>) {
    queue.state.overtakes = match queue.is_empty(ENTRANCE) {
        true => 0,
        false => queue.state.overtakes.saturating_add(1),
    };
}

impl<T> Protocol for RawMonitor<T> {
    type State = State<T>;
    type Payload = Want<T>;
    type Lanes = [Lane; CONDITIONS + Condition::LISTS];

    #[inline]
    fn queue(&self) -> &Queue<Self> {
        &self.queue
    }

    fn need(&self, want: &Want<T>) -> Need {
        match want {
            Want::Enter | Want::Signal(_) => Need::Lock,
            _ => Need::Condition,
        }
    }

    /// Whoever is inside has the data locked, and so is known to the stall report.
    fn identity(&self) -> &Identity {
        self.data.protocol().identity()
    }

    fn abandon(&self, place: &mut Place<'_, Self>) {
        let mut search = Search::new(self);
        let _withdrawn = place.lock(|locked| {
            let granted = locked.leave() == Status::Woken(Signal::Granted);
            let mut signal = None;
            match *locked.payload() {
                Want::Listed(number) => return locked.state.predicates.take(number),
                Want::Signalled(condition) => send_to_entrance(locked, condition),
                Want::Wait(condition) => signal = Some(condition),
                _ => {}
            }
            if granted {
                pass_on(locked, signal, &mut search);
            }
            None
        });
        search.finish();
    }
}

/// The search for the next holder. It holds the monitor for as long as it has a loan.
struct Search<'a, T> {
    monitor: &'a RawMonitor<T>,
    loan: Option<Loan<T>>,
    /// Still set afterwards only if a predicate's panic could not be caught.
    testing: bool,
}

impl<'a, T> Search<'a, T> {
    fn new(monitor: &'a RawMonitor<T>) -> Self {
        let (loan, testing) = (None, false);
        Self {
            monitor,
            loan,
            testing,
        }
    }

    /// Hands the monitor on or frees it, unless there are predicates for `finish` to run first.
    fn begin(&mut self, queue: &mut Section<'_, T>) {
        if queue.wake_front(SIGNALLERS, Signal::Granted) {
            return count_barge(queue);
        }
        if queue.state.overtakes < BARGE_LIMIT || queue.is_empty(ENTRANCE) {
            self.loan = queue.state.predicates.lend();
        }
        if self.loan.is_none() {
            queue.state.overtakes = 0;
            queue.state.held = queue.wake_front(ENTRANCE, Signal::Granted);
            let granted = usize::from(queue.state.held);
            queue.wake_ahead(self.monitor.queue.ahead(), granted, ENTRANCE);
        }
    }

    /// Completes the search, outside the queue's lock.
    fn finish(&mut self) {
        let monitor = self.monitor;
        while let Some(loan) = &mut self.loan {
            let mut panic = match mem::replace(&mut self.testing, true) {
                true => Some(Box::new(PANICKED) as Panic),
                false => unwind::catch(|| loan.run(&monitor.lock_data())).err(),
            };
            self.testing = false;
            let chosen = loan.stopped_at();
            let _orphans = monitor.queue.lock(|queue| {
                let orphans = (self.loan.take()).map(|loan| queue.state.predicates.restore(loan));
                match chosen.is_some_and(|chosen| wake_chosen(queue, chosen, &mut panic)) {
                    true => count_barge(queue),
                    false => self.begin(queue),
                }
                orphans
            });
        }
    }
}

/// Wakes the waiter whose predicate held or panicked, if it is still there. Says whether this gave
/// the monitor away.
fn wake_chosen<T>(queue: &mut Section<'_, T>, chosen: u64, panic: &mut Option<Panic>) -> bool {
    let mut granted = false;
    queue.scan(REGIONS, |state, want| match *want {
        Want::Listed(number) if number < chosen => Verdict::Skip,
        Want::Listed(number) if number == chosen => {
            let predicate = state.predicates.take(number);
            let predicate = predicate.expect("a queued waiter has its predicate");
            if let Some(panic) = panic.take() {
                *want = Want::Failed(Some((panic, predicate)));
                return Verdict::Wake(Signal::Retry);
            }
            granted = true;
            *want = Want::When(predicate);
            Verdict::Wake(Signal::Granted)
        }
        _ => Verdict::Stop,
    });
    granted
}

/// A panic from a waker, a destructor or an uncaught predicate must not strand the monitor.
impl<T> Drop for Search<'_, T> {
    #[inline]
    fn drop(&mut self) {
        if self.loan.is_some() {
            self.finish();
        }
    }
}
