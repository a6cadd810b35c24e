//! Locking several mutexes at once.
//!
//! All callers lock in order of address, so there can be no cycle of waits among them.

mod progress;
mod sets;

use core::pin::Pin;
use core::task::{Poll, Waker};

pub use sets::MutexSet;

use crate::diagnostics::Trace;
use crate::queue::{Attempt, used_after_the_end};
use crate::sys::coop::Refusals;
use crate::wait::{Expired, Step, forward, impl_wait};
use progress::{Call, Progress};

/// Locks several mutexes, and returns their guards in the order given.
///
/// `mutexes` is a tuple of up to twelve mutexes of any data and either policy, or an array, slice or
/// `Vec` of mutexes of one type. Each is named by a `&`, or by an `Arc`, which gives an owned guard.
/// Only a slice or a `Vec` allocates.
///
/// Calls cannot deadlock with each other, whatever order they name the mutexes in. A caller that
/// already holds another lock can, as with any two locks.
///
/// # Fairness
///
/// The mutexes are taken one by one in an order that all callers share, each by its own policy
/// and within its bound on barging.
/// Those already taken are held while waiting for the next, so a wait that is neither polled nor
/// dropped keeps others out of them.
///
/// # Cancel safety
///
/// Dropping the wait, or giving it up, releases whatever it had taken.
///
/// # Panics
///
/// If a mutex is named twice, before anything is locked.
///
/// # Examples
///
/// ```
/// use wakeline::{FifoMutex, Mutex, lock_all};
///
/// # smol::block_on(async {
/// let (balance, log) = (Mutex::new(10), FifoMutex::new(Vec::new()));
/// let (mut left, mut entries) = lock_all((&balance, &log)).await;
/// *left -= 3;
/// entries.push("withdrew 3");
/// assert_eq!((*left, entries.len()), (7, 1));
///
/// let (a, b) = (Mutex::new(1), Mutex::new(2));
/// let [first, second] = lock_all([&b, &a]).await;
/// assert_eq!((*first, *second), (2, 1));
/// # });
/// ```
///
/// The guards of `Arc`s borrow nothing. To borrow from an `Arc` instead, write `&*arc`.
///
/// ```
/// use std::sync::Arc;
/// use wakeline::{Mutex, lock_all};
///
/// # smol::block_on(async {
/// let accounts: Vec<_> = (1..=3).map(|n| Arc::new(Mutex::new(n))).collect();
/// let guards = lock_all(accounts).await;
/// let audit = std::thread::spawn(move || guards.iter().map(|guard| **guard).sum::<i32>());
/// assert_eq!(audit.join().unwrap(), 6);
/// # });
/// ```
#[track_caller]
pub fn lock_all<S: MutexSet>(mutexes: S) -> LockAll<S> {
    let (progress, mut order) = mutexes.begin();
    order.as_mut().sort_unstable();
    if let Some([(_, a), (_, b)]) = (order.as_mut().windows(2)).find(|pair| pair[0].0 == pair[1].0)
    {
        panic!("lock_all was given the same mutex twice, at positions {a} and {b}");
    }
    LockAll {
        progress: Some(progress),
        order,
        taken: 0,
        trace: Trace::here(),
        refusals: Refusals::new(),
    }
}

pin_project_lite::pin_project! {
    /// The future of [`lock_all`].
    #[must_use = "futures do nothing unless awaited"]
    pub struct LockAll<S: MutexSet> {
        #[pin]
        progress: Option<S::Progress>,
        // Sorted by address. The first `taken` of these mutexes are held.
        order: S::Order,
        taken: usize,
        trace: Trace,
        refusals: Refusals,
    }
}

impl<S: MutexSet> LockAll<S> {
    /// Takes as many mutexes as `call` can, and returns the guards once it has all.
    fn advance(self: Pin<&mut Self>, call: Call<'_>) -> Option<S::Guards> {
        let _scope = self.trace.lend_site(None);
        let mut this = self.project();
        let progress = this.progress.as_mut().as_pin_mut();
        let mut progress = progress.unwrap_or_else(|| used_after_the_end());
        for &(_, position) in &this.order.as_mut()[*this.taken..] {
            if !progress.as_mut().advance(position, call) {
                return None;
            }
            *this.taken += 1;
        }
        // Only a step may complete the wait, even if the set is empty.
        if let Call::TakePlace(_) = call {
            return None;
        }
        let guards = S::guards(progress);
        this.progress.set(None);
        Some(guards)
    }
}

impl<S: MutexSet> Step for LockAll<S> {
    fn step(self: Pin<&mut Self>, attempt: Attempt<'_>) -> Poll<S::Guards> {
        (self.advance(Call::Step(attempt))).map_or(Poll::Pending, Poll::Ready)
    }

    fn is_done(&self) -> bool {
        self.progress.is_none()
    }

    fn take_place(self: Pin<&mut Self>, waker: &Waker) {
        self.advance(Call::TakePlace(waker));
    }

    fn withdraw(self: Pin<&mut Self>) -> Result<Self::Output, Expired> {
        self.project().progress.set(None);
        Err(Expired(()))
    }

    forward!(refusals = &self.refusals);
}

impl_wait!([S: MutexSet] LockAll<S> => S::Guards);
