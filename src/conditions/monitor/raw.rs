//! The state machine of a monitor: who owns it, and who gets it next.
//!
//! A monitor is either free or held. The owner that leaves hands it off directly to a waiter, and
//! frees it only if no waiter can use it, so a running task never barges.
//!
//! A signal works in one of two ways. *Signal-and-continue* (`Monitor`) only moves a waiter from its
//! condition to the entrance. *Signal-and-wait* (`HoareMonitor`) hands the monitor to that waiter, and
//! the signaller gets it back afterwards. The queue has a list, or *lane*, for each kind of waiter:
//!
//! | Lane | Waits for | Served |
//! |---|---|---|
//! | `SIGNALLERS` | the monitor back, after a signal-and-wait | first, the latest first |
//! | `PREDICATES` | a predicate to hold | next, the earliest whose predicate holds |
//! | `ENTRANCE` | the monitor | last, in order; but before `PREDICATES` once bypassed too often |
//! | `CONDITIONS` and up | a signal; conditions may share a lane | when signalled, in order |
//!
//! # Invariants
//!
//! - While `held` is set, the monitor has exactly one owner: an [`Ownership`], a waiter that was
//!   woken with `Granted`, or a [`HandOff`] that is running predicates. Dropping any of the three
//!   passes the monitor on.
//! - Only the owner locks the data's mutex, so `try_lock` never fails. The mutex is there to give
//!   out `&mut T` without `unsafe`.
//! - While the monitor is free, `SIGNALLERS` and `ENTRANCE` are empty, and every queued predicate
//!   has returned false since the data was last given to a user.
//!
//! # Races
//!
//! All state is under the queue's lock, so there are no atomics. A waiter joins its lane and gives
//! the monitor up in one critical section, so the next owner's signal cannot miss it. Predicates
//! are user code and run outside the lock. Waiters can arrive and cancel meanwhile, so the hand-off
//! checks afterwards that the waiter it chose is still there.

use alloc::boxed::Box;
use core::mem;
use core::task::Waker;

use super::Condition;
use super::predicates::{Batch, Predicate, Predicates};
use crate::diagnostics::{Identity, Need};
use crate::locks::mutex::{Mutex, MutexGuard};
use crate::queue::{
    BARGE_LIMIT, HasProtocol, Lane, Locked, Place, Protocol, Queue, Signal, Status, Verdict,
    queue_in,
};
use crate::sys::const_fn;
use crate::sys::unwind::{self, Panic};

const SIGNALLERS: usize = 0;
const PREDICATES: usize = 1;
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
    /// How many hand-offs in a row have bypassed the first waiter at the entrance.
    ///
    /// The owner chooses between the lanes under the lock, so a count suffices against starvation,
    /// and the queue's `Fairness` is not needed. Only predicates are held to the limit: that signallers
    /// go first is what signal-and-wait promises.
    bypasses: u8,
    predicates: Predicates<T>,
}

const PANICKED: &str = "the predicate of this wait panicked";

type Section<'a, T> = Locked<'a, RawMonitor<T>>;

/// What a waiter asks of the monitor, and how far that has got.
pub(super) enum Request<T> {
    Enter,
    Wait(Condition),
    /// A `Wait` that a signal has moved to the entrance. If cancelled, it passes the signal on.
    Signalled(Condition),
    /// To hand the monitor to a waiter on this condition, and get it back.
    SignalAndWait(Condition),
    When(Predicate<T>),
    /// A `When` in the queue, whose predicate has this number in the [`Predicates`].
    Listed(u64),
    /// A `When` whose predicate panicked. The predicate is included so that its own task drops it.
    /// It is `None` once that task has taken both out.
    Failed(Option<(Panic, Predicate<T>)>),
}

/// Ownership of the monitor. Dropping it hands the monitor off.
pub(super) struct Ownership<'a, T> {
    pub(super) monitor: &'a RawMonitor<T>,
    /// A guard has given the data to the user, so predicates that were false may hold now.
    pub(super) is_used: bool,
}

impl<'a, T> Ownership<'a, T> {
    /// Gives up ownership inside a critical section, which must then begin a [`HandOff`].
    fn end(self, queue: &mut Section<'_, T>) {
        if self.is_used {
            queue.state.predicates.forget_results();
        }
        mem::forget(self);
    }

    /// Leaves, handing the monitor to a waiter on `condition` if there is one.
    fn pass(self, condition: Option<Condition>) {
        let monitor = self.monitor;
        let mut hand_off = HandOff::new(monitor);
        monitor.queue.lock(|queue| {
            self.end(queue);
            hand_off.begin(queue, condition);
        });
        hand_off.finish();
    }
}

impl<T> Drop for Ownership<'_, T> {
    fn drop(&mut self) {
        // `pass` consumes and forgets a copy, so this does not recurse.
        Self { ..*self }.pass(None);
    }
}

/// Ownership of the monitor, together with its locked data.
pub(super) struct Inside<'a, T> {
    // Declared first, so that the data is unlocked before the next owner tries to lock it.
    pub(super) data: MutexGuard<'a, T>,
    pub(super) ownership: Ownership<'a, T>,
}

impl<'a, T> Inside<'a, T> {
    fn unlock_data(self) -> Ownership<'a, T> {
        self.ownership
    }

    pub(super) fn signal_and_leave(self, condition: Condition) {
        self.unlock_data().pass(Some(condition));
    }
}

impl<T> RawMonitor<T> {
    const_fn! {
        pub(super) const fn new(value: T) -> Self {
            let state = State { held: false, bypasses: 0, predicates: Predicates::new() };
            Self { queue: Queue::new(state), data: Mutex::new(value) }
        }
    }

    /// Locks the data. Only the owner may call this.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    fn lock_data(&self) -> MutexGuard<'_, T> {
        (self.data.try_lock()).expect("only the holder of a monitor locks its data")
    }

    /// Builds the guard of a caller that has just become the owner.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub(super) fn admit(&self) -> Inside<'_, T> {
        let (monitor, data, is_used) = (self, self.lock_data(), false);
        let ownership = Ownership { monitor, is_used };
        Inside { data, ownership }
    }

    #[cfg_attr(feature = "diagnostics", inline, track_caller)]
    pub(super) fn try_enter(&self) -> Option<Inside<'_, T>> {
        let was_held = (self.queue).lock_state(|state, _| mem::replace(&mut state.held, true));
        if was_held { None } else { Some(self.admit()) }
    }

    /// Queues a waiter for its request, and then gives up the monitor if the waiter is `inside`.
    ///
    /// If the monitor has become free since the waiter tried to enter, this call starts a hand-off,
    /// which may choose that same waiter.
    pub(super) fn join(
        &self,
        place: &mut Place<'_, Self>,
        inside: Option<Inside<'_, T>>,
        waker: &Waker,
    ) {
        let ownership = inside.map(Inside::unlock_data);
        let mut hand_off = HandOff::new(self);
        place.lock_to_join(waker, |locked| {
            let was_free = !mem::replace(&mut locked.state.held, true);
            // A `When` that is inside has just found its predicate false, so that need not run again.
            let is_inside = ownership.is_some();
            let mut signal = None;
            match mem::replace(locked.payload(), Request::Enter) {
                Request::When(predicate) => {
                    let number = locked.state.predicates.push(predicate, is_inside);
                    *locked.payload() = Request::Listed(number);
                    locked.join(PREDICATES);
                }
                Request::Wait(condition) => {
                    *locked.payload() = Request::Wait(condition);
                    locked.join(lane_of(condition));
                }
                Request::SignalAndWait(condition) => {
                    signal = Some(condition);
                    locked.join_front(SIGNALLERS);
                }
                _ => locked.join(ENTRANCE),
            }
            if let Some(ownership) = ownership {
                ownership.end(locked);
            }
            if is_inside || was_free {
                hand_off.begin(locked, signal);
            }
        });
        hand_off.finish();
    }

    pub(super) fn has_waiters(&self, condition: Condition) -> bool {
        (self.queue).lock(|queue| with_first(queue, condition, |_| Verdict::Stop))
    }

    /// Signal-and-continue. The caller is the owner.
    pub(super) fn signal(&self, condition: Condition) {
        self.queue.lock(|queue| send_to_entrance(queue, condition));
    }

    pub(super) fn broadcast(&self, condition: Condition) {
        self.queue.lock(|queue| {
            queue.scan(lane_of(condition), |_, request| {
                if !request.waits_on(condition) {
                    return Verdict::Skip;
                }
                // Not `Signalled`: every waiter gets this signal, so none has to pass it on.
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

/// Moves the longest waiter on `condition` to the entrance. The waiter is not woken, because it
/// could do nothing before it has the monitor.
fn send_to_entrance<T>(queue: &mut Section<'_, T>, condition: Condition) {
    with_first(queue, condition, |request| {
        *request = Request::Signalled(condition);
        Verdict::MoveTo(ENTRANCE)
    });
}

/// Records a hand-off to a waiter that was not at the entrance.
fn count_bypass<T>(queue: &mut Section<'_, T>) {
    if queue.is_empty(ENTRANCE) {
        queue.state.bypasses = 0;
    } else {
        queue.state.bypasses = queue.state.bypasses.saturating_add(1);
    }
}

impl<T> Protocol for RawMonitor<T> {
    type State = State<T>;
    type Payload = Request<T>;
    type Lanes = [Lane; CONDITIONS + Condition::LISTS];

    queue_in!(queue);

    fn need(&self, request: &Request<T>) -> Need {
        match request {
            Request::Enter | Request::SignalAndWait(_) => Need::Lock,
            _ => Need::Condition,
        }
    }

    /// The stall report knows the owner as the holder of the data's mutex.
    fn identity(&self) -> &Identity {
        self.data.protocol().identity()
    }

    fn abandon(&self, place: &mut Place<'_, Self>) {
        let mut hand_off = HandOff::new(self);
        // A predicate's destructor is user code, so the predicate is dropped after the unlock.
        let _withdrawn = place.lock(|locked| {
            let granted = locked.leave() == Status::Woken(Signal::Granted);
            let mut signal = None;
            match *locked.payload() {
                // Still `Listed`, so never granted: a grant would have made it a `When` again.
                Request::Listed(number) => return locked.state.predicates.take(number),
                Request::Signalled(condition) => send_to_entrance(locked, condition),
                // If granted, this waiter was chosen by a signal-and-wait, which goes to the next.
                Request::Wait(condition) => signal = Some(condition),
                _ => {}
            }
            if granted {
                hand_off.begin(locked, signal);
            }
            None
        });
        hand_off.finish();
    }
}

/// The search for the next owner. [`HandOff::begin`] runs under the queue's lock, and
/// [`HandOff::finish`] after the unlock. The search itself owns the monitor for as long as it has a
/// batch of predicates to run.
struct HandOff<'a, T> {
    monitor: &'a RawMonitor<T>,
    batch: Option<Batch<T>>,
    /// Set while predicates run. Without `std` their panics cannot be caught, and `drop` then learns
    /// from this flag that one has panicked.
    is_testing: bool,
}

impl<'a, T> HandOff<'a, T> {
    fn new(monitor: &'a RawMonitor<T>) -> Self {
        Self {
            monitor,
            batch: None,
            is_testing: false,
        }
    }

    /// Hands the monitor to a waiter on the condition `signal`, or else to whoever is next, or else
    /// frees it. If predicates have to run first, this leaves them for `finish`.
    fn begin(&mut self, queue: &mut Section<'_, T>, signal: Option<Condition>) {
        let grant = |_: &mut Request<T>| Verdict::Wake(Signal::Granted);
        let is_signalled = signal.is_some_and(|condition| with_first(queue, condition, grant));
        if is_signalled || queue.wake_front(SIGNALLERS, Signal::Granted) {
            return count_bypass(queue);
        }
        // Predicates go before the entrance, unless that would starve its first waiter.
        if queue.state.bypasses < BARGE_LIMIT || queue.is_empty(ENTRANCE) {
            self.batch = queue.state.predicates.take_batch();
        }
        if self.batch.is_none() {
            queue.state.bypasses = 0;
            queue.state.held = queue.wake_front(ENTRANCE, Signal::Granted);
            // Under heavy load this also wakes the next waiter, so that its task is already running
            // when its turn comes. That waiter stays queued and owns nothing: see `queue/ahead`.
            let granted = usize::from(queue.state.held);
            queue.wake_ahead(self.monitor.queue.ahead(), granted, ENTRANCE);
        }
    }

    /// Runs predicates outside the queue's lock, until the monitor has a new owner or is free.
    #[inline]
    fn finish(&mut self) {
        let monitor = self.monitor;
        while let Some(batch) = &mut self.batch {
            let mut panic = if mem::replace(&mut self.is_testing, true) {
                // Called from `drop`, while the predicate's own panic unwinds.
                Some(Box::new(PANICKED) as Panic)
            } else {
                unwind::catch(|| batch.run(&monitor.lock_data())).err()
            };
            self.is_testing = false;
            let chosen = batch.stopped_at();
            // The predicates of cancelled waiters are dropped after the unlock.
            let _orphans = monitor.queue.lock(|queue| {
                let orphans =
                    (self.batch.take()).map(|batch| queue.state.predicates.return_batch(batch));
                if chosen.is_some_and(|chosen| wake_chosen(queue, chosen, &mut panic)) {
                    count_bypass(queue);
                } else {
                    // No predicate held, or the chosen one panicked or was cancelled. Start again,
                    // since more waiters may have arrived during the batch.
                    self.begin(queue, None);
                }
                orphans
            });
        }
    }
}

/// Wakes the waiter whose predicate held or panicked, unless it has been cancelled. Returns whether
/// that waiter was given the monitor.
fn wake_chosen<T>(queue: &mut Section<'_, T>, chosen: u64, panic: &mut Option<Panic>) -> bool {
    let mut granted = false;
    queue.scan(PREDICATES, |state, request| match *request {
        Request::Listed(number) if number < chosen => Verdict::Skip,
        Request::Listed(number) if number == chosen => {
            let predicate = state.predicates.take(number);
            let predicate = predicate.expect("a queued waiter has its predicate");
            if let Some(panic) = panic.take() {
                *request = Request::Failed(Some((panic, predicate)));
                return Verdict::Wake(Signal::Retry);
            }
            granted = true;
            *request = Request::When(predicate);
            Verdict::Wake(Signal::Granted)
        }
        _ => Verdict::Stop,
    });
    granted
}

/// A panic from a waker, a destructor or an uncaught predicate must not strand the monitor.
impl<T> Drop for HandOff<'_, T> {
    #[inline]
    fn drop(&mut self) {
        if self.batch.is_some() {
            self.finish();
        }
    }
}
