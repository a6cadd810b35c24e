//! The waits that run a closure until it commits.

use alloc::boxed::Box;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::convert::Infallible;
use core::mem;
use core::pin::Pin;
use core::task::{Poll, Waker};

use super::contention::{ContentionManager, Priority};
use super::error::{Abort, Retry};
use super::raw::{Conflict, RawVar, Sleeper, Value};
use super::transaction::Transaction;
use crate::diagnostics::Trace;
use crate::queue::{Attempt, Waiter, used_after_the_end};
use crate::signals::relay::Relay;
use crate::sys::coop::Refusals;
use crate::wait::{Step, forward, impl_wait};

/// After this many conflicts in one poll, the transaction yields to its executor.
const RUNS_PER_POLL: usize = 8;

/// Runs `body` as one atomic step, and gives what its last run returned.
///
/// The [module](super) says what `body` may do, and who goes first.
///
/// # Cancel safety
///
/// A transaction commits in the poll that completes it, so one that is dropped or has expired has
/// written nothing. The last try of `cancel` or a timeout does not yield to a transaction with
/// priority.
///
/// # Panics
///
/// A panic in `body` commits nothing, and ends the wait. The commit wakes other transactions and
/// drops the values that it replaced; if one of those panics, the commit stands.
///
/// # Examples
///
/// ```
/// use wakeline::stm::{TVar, atomically};
///
/// let (left, right) = (TVar::new('a'), TVar::new('b'));
/// smol::block_on(atomically(|tx| {
///     let (a, b) = (tx.read(&left)?, tx.read(&right)?);
///     tx.write(&left, b);
///     tx.write(&right, a);
///     Ok(())
/// }));
/// assert_eq!((left.get(), right.get()), ('b', 'a'));
/// ```
#[cfg_attr(feature = "diagnostics", track_caller)]
pub fn atomically<T, F>(body: F) -> Atomically<F>
where
    F: FnMut(&mut Transaction) -> Result<T, Retry>,
{
    let runner = Runner::new();
    Atomically { body, runner }
}

/// [`atomically`] for a closure that can fail. [`Abort::Error`] commits nothing, and ends the wait
/// with that error. It waits, cancels and panics as `atomically` does.
///
/// # Examples
///
/// ```
/// use wakeline::stm::{Abort, TVar, try_atomically};
///
/// let (from, to) = (TVar::new(5_u32), TVar::new(0));
/// let transfer = try_atomically(|tx| {
///     tx.update(&to, |balance| balance + 8)?;
///     let rest = tx.read(&from)?.checked_sub(8);
///     tx.write(&from, rest.ok_or(Abort::Error("overdrawn"))?);
///     Ok(())
/// });
/// assert_eq!(smol::block_on(transfer), Err("overdrawn"));
/// assert_eq!((from.get(), to.get()), (5, 0));
/// ```
#[cfg_attr(feature = "diagnostics", track_caller)]
pub fn try_atomically<T, E, F>(body: F) -> TryAtomically<F>
where
    F: FnMut(&mut Transaction) -> Result<T, Abort<E>>,
{
    let runner = Runner::new();
    TryAtomically { body, runner }
}

pin_project_lite::pin_project! {
    /// The future of [`atomically`].
    #[must_use = "futures do nothing unless awaited"]
    pub struct Atomically<F> {
        body: F,
        runner: Runner,
    }
}

pin_project_lite::pin_project! {
    /// The future of [`try_atomically`].
    #[must_use = "futures do nothing unless awaited"]
    pub struct TryAtomically<F> {
        body: F,
        runner: Runner,
    }
}

impl<T, F: FnMut(&mut Transaction) -> Result<T, Retry>> Step for Atomically<F> {
    fn step(self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<T> {
        let Self { body, runner } = self.get_mut();
        let poll = runner.step::<T, Infallible>(|tx| Ok(body(tx)?), attempt);
        poll.map(|Ok(output)| output)
    }

    forward!(is_done, refusals, withdraw => runner);
}

impl<T, E, F: FnMut(&mut Transaction) -> Result<T, Abort<E>>> Step for TryAtomically<F> {
    fn step(self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<Result<T, E>> {
        let Self { body, runner } = self.get_mut();
        runner.step(body, attempt)
    }

    forward!(is_done, refusals, withdraw => runner);
}

impl_wait!([T, F: FnMut(&mut Transaction) -> Result<T, Retry>] Atomically<F> => T);
impl_wait!([T, E, F: FnMut(&mut Transaction) -> Result<T, Abort<E>>] TryAtomically<F> => Result<T, E>);

/// A transaction between its runs.
struct Runner {
    stage: Stage,
    manager: ContentionManager,
    trace: Trace,
    refusals: Refusals,
}

enum Stage {
    Runnable,
    /// The last run retried, and waits for a write to something that it read.
    Asleep(Sleep),
    /// The last run could not commit, because of this priority of another transaction.
    Yielding(Arc<Priority>),
    /// The wait is over. This is also the stage while the closure runs, so that a panic ends the
    /// wait.
    Done,
}

impl Runner {
    #[cfg_attr(feature = "diagnostics", track_caller)]
    fn new() -> Self {
        Self {
            stage: Stage::Runnable,
            manager: ContentionManager::default(),
            trace: Trace::here(),
            refusals: Refusals::new(),
        }
    }

    fn is_done(&self) -> bool {
        matches!(self.stage, Stage::Done)
    }

    fn step<T, E>(
        &mut self,
        mut body: impl FnMut(&mut Transaction) -> Result<T, Abort<E>>,
        attempt: Attempt<'_>,
    ) -> Poll<Result<T, E>> {
        let waker = attempt.waker();
        let _scope = self.trace.lend_site(None);
        for _ in 0..RUNS_PER_POLL {
            if !self.may_run(attempt) {
                return Poll::Pending;
            }
            if let Some(poll) = self.run(&mut body, waker, attempt.is_last()) {
                return poll;
            }
        }
        waker.inspect(|waker| waker.wake_by_ref());
        Poll::Pending
    }

    fn finish(&mut self) {
        self.manager.end_priority();
        self.leave_stage();
    }

    forward!(refusals = &self.refusals);

    /// Whether the closure may run now. If not, the attempt's waker, if any, will be woken.
    #[inline]
    fn may_run(&mut self, attempt: Attempt<'_>) -> bool {
        match (&mut self.stage, attempt) {
            (_, Attempt::LastTry) => {}
            (Stage::Asleep(sleep), _) => {
                if !sleep.is_over(attempt.waker()) {
                    return false;
                }
                self.manager.woken(|| sleep.missed_a_value());
            }
            // A spin is not a yield, so it does not use the priority up.
            (Stage::Yielding(priority), Attempt::Spin) => return !priority.outranks(None),
            (Stage::Yielding(priority), _) if priority.demands_yield() => {
                attempt.waker().inspect(|waker| waker.wake_by_ref());
                return false;
            }
            _ => {}
        }
        true
    }

    fn leave_stage(&mut self) {
        if let Stage::Done = mem::replace(&mut self.stage, Stage::Done) {
            used_after_the_end();
        }
    }

    /// Runs the closure once. `None` means that it has met a conflict.
    #[inline]
    fn run<T, E>(
        &mut self,
        body: impl FnOnce(&mut Transaction) -> Result<T, Abort<E>>,
        waker: Option<&Waker>,
        ignores_priority: bool,
    ) -> Option<Poll<Result<T, E>>> {
        self.leave_stage();
        // A local, so that a panic ends the priority.
        let mut manager = mem::take(&mut self.manager);
        manager.before_run();
        let mut tx = Transaction::new(manager.priority.clone());
        let result = body(&mut tx);
        let conflict = match result {
            _ if tx.is_stale => Conflict::Stale,
            Err(Abort::Error(error)) => return Self::end(tx, manager, Err(error)),
            Err(Abort::Retry) => {
                if let Some(stage) = Self::sleep(&tx, &mut manager, waker) {
                    (self.stage, self.manager) = (stage, manager);
                    return Some(Poll::Pending);
                }
                Conflict::Stale
            }
            Ok(output) => match tx.commit(manager.since, ignores_priority) {
                Ok(()) => return Self::end(tx, manager, Ok(output)),
                Err(conflict) => conflict,
            },
        };
        let stage = match conflict {
            Conflict::Stale => {
                manager.lost_run();
                Stage::Runnable
            }
            Conflict::Outranked(priority) => {
                manager.yielded();
                Stage::Yielding(priority)
            }
        };
        (self.stage, self.manager) = (stage, manager);
        None
    }

    /// Ends the priority before waking anyone, so that woken transactions do not yield to it.
    /// `output` is returned last, because a value that is being returned would leak in a panic.
    #[inline]
    fn end<R>(tx: Transaction, manager: ContentionManager, output: R) -> Option<Poll<R>> {
        drop(manager);
        tx.wake();
        drop(tx);
        Some(Poll::Ready(output))
    }

    /// The stage after a run that has retried, or `None` if something that it read has been written
    /// already.
    fn sleep(
        tx: &Transaction,
        manager: &mut ContentionManager,
        waker: Option<&Waker>,
    ) -> Option<Stage> {
        if !tx.reads().all(|(var, read)| var.holds(read)) {
            return None;
        }
        let Some(waker) = waker else {
            manager.end_priority();
            return Some(Stage::Runnable);
        };
        manager.before_sleep();
        Sleep::begin(tx.reads(), manager.priority.as_ref(), waker).map(Stage::Asleep)
    }
}

type VarWaiter = Waiter<Arc<RawVar>, RawVar>;

/// A waiter in the queue of each variable that a run read.
struct Sleep {
    /// Every waiter wakes this relay, so the task is woken once however many variables are written.
    relay: Arc<Relay>,
    waiters: Vec<Pin<Box<VarWaiter>>>,
}

impl Sleep {
    /// Joins the queue of each variable in `reads`. Returns `None` if one has been written already.
    fn begin<'a>(
        reads: impl Iterator<Item = (&'a Arc<RawVar>, &'a Value)>,
        priority: Option<&Arc<Priority>>,
        waker: &Waker,
    ) -> Option<Self> {
        let relay = Relay::new(Some(waker.clone()));
        let waker = Waker::from(relay.clone());
        let join = |(var, read): (&Arc<RawVar>, _)| {
            let mut waiter = Box::pin(Waiter::new(var.clone(), Sleeper::default()));
            let mut place = waiter.as_mut().parts().1;
            place.payload().priority = priority.cloned();
            RawVar::sleep(&mut place, read, &waker).then_some(waiter)
        };
        let waiters = reads.map(join).collect::<Option<_>>()?;
        Some(Self { relay, waiters })
    }

    /// Whether a variable has been written twice, so that the transaction has missed a value.
    fn missed_a_value(&mut self) -> bool {
        (self.waiters.iter_mut())
            .any(|waiter| RawVar::writes_since(&mut waiter.as_mut().parts().1) > 1)
    }

    /// Whether a variable has been written. If not, the next write wakes `waker`, if one is given.
    fn is_over(&self, waker: Option<&Waker>) -> bool {
        !self.relay.redirect(waker)
    }
}
