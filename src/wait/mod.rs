//! The [`Wait`] trait and its adapters, written once for all waits.

mod abandonable;
mod arm;
mod budget;
pub mod select;
mod step;
#[cfg(feature = "timer")]
pub(crate) mod timer;
mod until;
mod wrap;

use core::pin::Pin;
#[cfg(any(feature = "timer", feature = "blocking"))]
use core::time::Duration;
#[cfg(feature = "timer")]
use {crate::sys::clock, std::time::Instant};

use crate::sys::{impl_debug, impl_error};
use until::Race;

pub use abandonable::{Abandonable, abandonable};
pub(crate) use arm::{Allowed, Classified, Effect, Partner, Pass, Refused, Selecting, VerdictOf};
pub(crate) use budget::{Budget, budgeted, poll_budgeted, refunded};
pub(crate) use step::{HandsBack, Step, forward, impl_wait};
#[cfg(feature = "timer")]
pub(crate) use timer::Alarm;
#[cfg(feature = "timer")]
pub use until::Timeout;
pub use until::Until;
pub(crate) use wrap::{blocking_methods, wrap_wait};

/// A future of this crate that waits for something: it can be awaited, given up, or blocked on.
///
/// The trait is sealed. Bring it into scope to use its methods on any wait.
///
/// # Giving up
///
/// Dropping a wait undoes it. [`cancel`](Wait::cancel), [`until`](Wait::until) and the timeouts do
/// the same and also say what happened: they give either the wait's own output, or [`Expired`] with
/// any value that the wait owned, such as an unsent message. A wait that can complete does, even if
/// its time is up.
///
/// The futures of `until` and the timeouts are waits themselves, so they chain. Each link adds a
/// `Result`, and the `Expired` is at the level of the link that ended the wait:
///
/// ```
/// use wakeline::{Latch, Semaphore, Wait};
///
/// # smol::block_on(async {
/// let (semaphore, pause, shutdown) = (Semaphore::new(0), Latch::new(), Latch::new());
/// let wait = || semaphore.acquire().until(pause.wait()).until(shutdown.wait());
/// shutdown.open();
/// assert!(matches!(wait().await, Err(_)));
/// pause.open();
/// assert!(matches!(wait().await, Ok(Err(_))));
/// semaphore.add_permits(1);
/// assert!(matches!(wait().await, Ok(Ok(_))));
/// # });
/// ```
///
/// # Panics
///
/// A wait panics if it is polled or cancelled after it has completed or been cancelled. Only those
/// of [`Notify`](crate::Notify), and a token's [`cancelled`](crate::CancellationToken::cancelled), stay
/// ready once they have completed.
///
/// A poll can unwind from the waker of another task that it wakes. The wait has then either done
/// its work and is terminated, or it can be polled on.
///
/// # Examples
///
/// ```
/// use wakeline::{Mutex, Wait};
///
/// # smol::block_on(async {
/// let mutex = Mutex::new(1);
/// let shutdown = || std::future::ready(());
///
/// let guard = mutex.lock().until(shutdown()).await.expect("a free lock beats the signal");
/// assert!(mutex.lock().until(shutdown()).await.is_err());
/// assert_eq!(*guard, 1);
/// # });
/// ```
#[expect(private_bounds, reason = "the private supertrait is the seal")]
pub trait Wait:
    Future + Sized + Step<<Self as Wait>::Unspent> + HandsBack<<Self as Wait>::Unspent>
{
    /// What giving up hands back: the unsent message, the un-upgraded guard, or `()`.
    type Unspent;

    /// Ends the wait now: with its output if it can complete without waiting, even if it has never
    /// been polled, and otherwise by undoing it.
    ///
    /// ```
    /// use std::pin::pin;
    /// use wakeline::{Semaphore, Wait};
    ///
    /// let semaphore = Semaphore::new(1);
    /// assert!(pin!(semaphore.acquire()).cancel().is_ok());
    /// assert!(pin!(semaphore.acquire_many(2)).cancel().is_err());
    /// ```
    #[cfg_attr(feature = "diagnostics", track_caller)]
    fn cancel(self: Pin<&mut Self>) -> Result<Self::Output, Expired<Self::Unspent>> {
        let _scope = crate::diagnostics::Scope::cancel(&*self);
        budget::give_up(self)
    }

    /// Waits until `stop` completes, and then undoes the wait and gives [`Expired`].
    ///
    /// `stop` can be any runtime's sleep or a shutdown signal. Each poll tries the wait first, and
    /// polls `stop` only if the wait cannot complete. Once `stop` has completed it is not polled
    /// again, and the wait takes nothing new. So `Ok` means that the signal has not been used up,
    /// and `&mut stop` can serve the next wait.
    ///
    /// There is one exception: a partner can commit between the two polls. A receiver may have taken
    /// the message of a rendezvous `send`, the other party of an `exchange` may have swapped, a
    /// round or a phase may have ended, or an active object may have answered a `call`. That cannot
    /// be undone, so the result is `Ok` although `stop` has completed. Loop over those waits with a
    /// signal that stays set, such as a [`Latch`](crate::Latch).
    ///
    /// # Panics
    ///
    /// `stop` is dropped as soon as the wait is over, and a panic of its destructor loses nothing.
    /// A wait for a mutex or a reader-writer lock unlocks, and lets the panic through. Any other
    /// catches it and gives its result or, without `std`, keeps `stop` until it is dropped itself.
    ///
    /// # Examples
    ///
    /// ```
    /// use wakeline::{Wait, channel, oneshot};
    ///
    /// # smol::block_on(async {
    /// let (tx, rx) = channel::unbounded();
    /// let (stop, mut stopped) = oneshot::channel();
    /// tx.try_send(5).unwrap();
    /// stop.send(()).unwrap();
    ///
    /// let mut total = 0;
    /// while let Ok(Ok(n)) = rx.recv().until(&mut stopped).await {
    ///     total += n;
    /// }
    /// assert_eq!(total, 5);
    /// # });
    /// ```
    fn until<F: Future>(self, stop: F) -> Until<Self, F> {
        Until::wrap(Race::new(self, stop))
    }

    /// Waits for at most `after`, counted from this call, and then [cancels](Wait::cancel).
    ///
    /// Zero tries once, and [`Duration::MAX`] waits for ever. It never ends early, and works on any
    /// executor. To follow a runtime's own clock, give its sleep to [`until`](Wait::until).
    ///
    /// # Tokio's paused clock
    ///
    /// With the `tokio-time` feature, a timeout follows tokio's clock while that is paused or has
    /// been advanced, and [`deadline`](Wait::deadline) takes its `Instant` as a time on that clock.
    /// A timeout that is already asleep at the pause changes over at its next poll. A thread in one
    /// of this crate's blocking calls keeps real time.
    ///
    /// # The timer
    ///
    /// A wait that has to queue leaves its waker in one of 64 timer wheels, which threads get in
    /// rotation. Putting it in and taking it out take constant time, and allocate only when the
    /// wheel holds more than ever before. Only a deadline earlier than all that the timer expects
    /// wakes its thread.
    ///
    /// That thread, `wakeline-timer`, is started by the first timeout that has to wait, and lasts
    /// as long as the process. It inherits from the thread that polled that timeout whatever the
    /// system passes on: on Linux the niceness, scheduling policy, CPU affinity and signal mask. To
    /// choose them, let a short timeout expire on a suitable thread when the program starts. Wakers
    /// run on it: one may panic or set timeouts, but one that blocks holds up the others.
    ///
    /// A forked child starts its own thread. A timeout that was pending at the fork is set again
    /// by its next poll there.
    ///
    /// On `wasm32-unknown-unknown` there is no thread, and the `js` feature uses `setTimeout`.
    ///
    /// # Panics
    ///
    /// A poll panics if it has to start the thread and the system refuses. The wait loses nothing,
    /// and the next poll of any timeout tries again. WASI without threads always refuses, so there
    /// every timeout that has to wait panics: give your runtime's sleep to [`until`](Wait::until).
    ///
    /// On `wasm32-unknown-unknown` without the `js` feature, it panics if the wait is not ready,
    /// unless `after` is zero or [`Duration::MAX`].
    ///
    /// # Examples
    ///
    /// ```
    /// use std::time::Duration;
    /// use wakeline::{Semaphore, Wait};
    ///
    /// # smol::block_on(async {
    /// let semaphore = Semaphore::new(0);
    /// assert!(semaphore.acquire().timeout(Duration::from_millis(1)).await.is_err());
    /// # });
    /// ```
    #[cfg(feature = "timer")]
    fn timeout(self, after: Duration) -> Timeout<Self> {
        Timeout::wrap(Race::new(self, Alarm::after(after)))
    }

    /// Like [`timeout`](Wait::timeout), up to a point in time.
    ///
    /// # Panics
    ///
    /// As `timeout` does, and always on `wasm32-unknown-unknown`, where `std` cannot make an `Instant`.
    #[cfg(feature = "timer")]
    fn deadline(self, at: Instant) -> Timeout<Self> {
        Timeout::wrap(Race::new(self, Alarm::at(Some(clock::from_std(at)))))
    }

    /// Blocks the thread until the wait completes.
    ///
    /// The thread spins for a few microseconds and then parks, in the same queue as the tasks. Do
    /// not call it from a task: it would stop the other tasks of that thread.
    ///
    /// ```
    /// use wakeline::{Mutex, Wait};
    ///
    /// let mutex = Mutex::new(0);
    /// std::thread::scope(|scope| {
    ///     scope.spawn(|| *mutex.lock().blocking() += 1);
    ///     scope.spawn(|| *mutex.lock().blocking() += 1);
    /// });
    /// assert_eq!(mutex.into_inner(), 2);
    /// ```
    #[cfg(feature = "blocking")]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    fn blocking(self) -> Self::Output {
        crate::blocking::wait(core::pin::pin!(self))
    }

    /// Blocks the thread for at most `after`, and then [cancels](Wait::cancel).
    ///
    /// Zero tries once, and [`Duration::MAX`] waits for ever. The thread keeps its own time, so this
    /// needs no timer thread. On `wasm32-unknown-unknown` it cannot sleep, and spins instead.
    ///
    /// # Panics
    ///
    /// On `wasm32-unknown-unknown`, if it needs the clock and the `js` feature is off.
    #[cfg(feature = "blocking")]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    fn blocking_timeout(self, after: Duration) -> Result<Self::Output, Expired<Self::Unspent>> {
        crate::blocking::wait_for(core::pin::pin!(self), after)
    }
}

/// A [`Wait`] was given up. It holds the value that the wait owned, if any.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Expired<T = ()>(pub(crate) T);

impl<T> Expired<T> {
    /// Returns the value that the wait owned, such as the unsent message.
    pub fn into_inner(self) -> T {
        self.0
    }
}

impl_debug!([T] Expired<T>, "Expired(..)");

impl_error!([T] Expired<T>, "timed out or cancelled: the operation was given up");
