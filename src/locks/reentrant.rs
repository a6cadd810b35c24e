//! The mutex that its holder can lock again.
//!
//! The outermost guard is that of a plain mutex, and each nested one is an exclusive borrow of the
//! guard round it. So there is no count to keep, and only one guard of an owner is usable at a time.

use core::fmt;
use core::ops::Deref;
use core::pin::Pin;
use core::task::Poll;

use crate::locks::mutex::{Lock, Mutex, MutexGuard};
use crate::locks::{TryLockError, debug_lock, impl_guard_fmt};
use crate::queue::{Attempt, used_after_the_end};
use crate::sys::coop::Refusals;
use crate::sys::{const_fn, impl_debug, impl_from_value};
use crate::wait::{Expired, Step, forward, impl_wait};

/// A mutex that its holder can lock again. A panic does not poison it.
///
/// A task has no identity that works on every executor, so it locks through a token, the
/// [`ReentrantOwner`]. Code that may or may not be called with the lock held takes a token:
/// callers outside get one from [`owner`](Self::owner), and a holder from
/// [its guard](ReentrantMutexGuard::owner). Guards give `&T`, so keep what changes in a `Cell` or a
/// `RefCell`. Tokens and guards are `Send` if `T` is, even if it is not `Sync`.
///
/// # Fairness
///
/// Owners compete as for a [`Mutex`], within its bound on barging. Locking again never waits.
///
/// # Examples
///
/// ```
/// use std::cell::RefCell;
/// use wakeline::{ReentrantMutex, ReentrantOwner};
///
/// type Log = RefCell<Vec<u32>>;
/// static LOG: ReentrantMutex<Log> = ReentrantMutex::new(RefCell::new(Vec::new()));
///
/// async fn count_down(owner: &mut ReentrantOwner<'_, Log>, n: u32) {
///     let mut log = owner.lock().await;
///     log.borrow_mut().push(n);
///     if n > 0 {
///         Box::pin(count_down(&mut log.owner(), n - 1)).await;
///     }
/// }
///
/// # #[tokio::main] async fn main() {
/// tokio::spawn(async { count_down(&mut LOG.owner(), 2).await }).await.unwrap();
/// assert_eq!(*LOG.owner().lock().await.borrow(), [2, 1, 0]);
/// # }
/// ```
pub struct ReentrantMutex<T: ?Sized>(Mutex<T>);

impl<T> ReentrantMutex<T> {
    const_fn! {
        /// Creates an unlocked mutex.
        pub const fn new(value: T) -> Self {
            Self(Mutex::new(value))
        }
    }

    /// Consumes the mutex and returns its data.
    pub fn into_inner(self) -> T {
        self.0.into_inner()
    }
}

impl<T: ?Sized> ReentrantMutex<T> {
    /// Makes a new owner, which holds nothing yet.
    ///
    /// It is distinct from all others, even in the same task: a holder that locks through a new
    /// owner waits for itself.
    pub fn owner(&self) -> ReentrantOwner<'_, T> {
        ReentrantOwner(Position::Outside(&self.0))
    }

    /// Returns the data. The exclusive borrow makes locking needless.
    pub fn get_mut(&mut self) -> &mut T {
        self.0.get_mut()
    }
}

impl_from_value!([T] ReentrantMutex<T>);

impl_debug! {
    /// Shows the data if the lock is free, and never waits.
    [T: ?Sized + fmt::Debug] ReentrantMutex<T>, |self, f|
        debug_lock(f, "ReentrantMutex", self.0.try_lock().ok().as_deref())
}

/// The token through which one party locks a [`ReentrantMutex`].
pub struct ReentrantOwner<'a, T: ?Sized>(Position<'a, T>);

enum Position<'a, T: ?Sized> {
    Outside(&'a Mutex<T>),
    /// Exclusive, although guards only read, because that is `Send` without `T: Sync`.
    Inside(&'a mut T),
}

impl<T: ?Sized> ReentrantOwner<'_, T> {
    /// Waits for the lock, unless this owner holds it already.
    ///
    /// # Cancel safety
    ///
    /// As for [`Mutex::lock`]. Whatever the owner held before, it still holds.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn lock(&mut self) -> ReentrantLock<'_, T> {
        let (first, again) = match &mut self.0 {
            Position::Outside(mutex) => (Some(mutex.lock()), None),
            Position::Inside(data) => (None, Some(&mut **data)),
        };
        ReentrantLock {
            first,
            again,
            refusals: Refusals::new(),
        }
    }

    /// Takes the lock if it is free or this owner holds it already.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn try_lock(&mut self) -> Result<ReentrantMutexGuard<'_, T>, TryLockError> {
        match &mut self.0 {
            Position::Outside(mutex) => mutex.try_lock().map(ReentrantMutexGuard::outermost),
            Position::Inside(data) => Ok(ReentrantMutexGuard(Level::Nested(data))),
        }
    }
}

impl_debug!([T: ?Sized] ReentrantOwner<'_, T>, |self| {
    holds_lock: matches!(self.0, Position::Inside(_)),
});

/// One level of holding a [`ReentrantMutex`]. The lock is released with the outermost.
#[must_use = "the lock is released at once if the guard is not kept"]
pub struct ReentrantMutexGuard<'a, T: ?Sized>(Level<'a, T>);

enum Level<'a, T: ?Sized> {
    Outermost(MutexGuard<'a, T>),
    Nested(&'a mut T),
}

impl<'a, T: ?Sized> ReentrantMutexGuard<'a, T> {
    fn outermost(guard: MutexGuard<'a, T>) -> Self {
        Self(Level::Outermost(guard))
    }

    /// Returns the holder's token, which locks again without waiting.
    ///
    /// The token borrows this guard, which is usable again once it and its guards are gone. That
    /// is what keeps two threads from reaching a `T` that is not `Sync`.
    pub fn owner(&mut self) -> ReentrantOwner<'_, T> {
        ReentrantOwner(Position::Inside(match &mut self.0 {
            Level::Outermost(guard) => guard,
            Level::Nested(data) => data,
        }))
    }
}

impl<T: ?Sized> Deref for ReentrantMutexGuard<'_, T> {
    type Target = T;

    fn deref(&self) -> &T {
        match &self.0 {
            Level::Outermost(guard) => guard,
            Level::Nested(data) => data,
        }
    }
}

impl_guard_fmt!([T: ?Sized] ReentrantMutexGuard<'_, T> => T);

pin_project_lite::pin_project! {
    /// The future of [`ReentrantOwner::lock`].
    #[must_use = "futures do nothing unless awaited"]
    pub struct ReentrantLock<'a, T: ?Sized> {
        #[pin]
        first: Option<Lock<'a, T>>,
        again: Option<&'a mut T>,
        refusals: Refusals,
    }
}

impl<'a, T: ?Sized> Step for ReentrantLock<'a, T> {
    fn step(self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<ReentrantMutexGuard<'a, T>> {
        let this = self.project();
        match (this.first.as_pin_mut(), this.again.take()) {
            (Some(lock), _) => lock.step(attempt).map(ReentrantMutexGuard::outermost),
            (None, Some(data)) => Poll::Ready(ReentrantMutexGuard(Level::Nested(data))),
            (None, None) => used_after_the_end(),
        }
    }

    fn is_done(&self) -> bool {
        self.again.is_none() && self.first.as_ref().is_none_or(Step::is_done)
    }

    fn withdraw(self: Pin<&mut Self>) -> Result<Self::Output, Expired> {
        let mut this = self.project();
        this.first.set(None);
        *this.again = None;
        Err(Expired(()))
    }

    forward!(refusals = &self.refusals);
}

impl_wait!(['a, T: ?Sized] ReentrantLock<'a, T> => ReentrantMutexGuard<'a, T>);
