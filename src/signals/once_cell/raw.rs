//! The right to set a cell, and how it passes from one initialiser to the next.
//!
//! A `OnceCell` is a `SetOnce` and a semaphore with one permit:
//!
//! | The permit | The cell |
//! |---|---|
//! | is free | is empty |
//! | is held | is being initialised, and other callers queue for the permit |
//! | has been forgotten, and the semaphore closed | is set |
//!
//! An initialiser that fails releases the permit, which wakes only the next caller. The value is
//! published before the semaphore closes, so a caller that finds it closed always finds the value.
//!
//! `SingleFlight` shares [`Succession`] with the cell, and no more. Its callers also take over a
//! running computation, and its flight ends with the last caller, which a permit cannot express.

use super::OnceCell;
use crate::locks::policy::Fifo;
use crate::locks::semaphore::SemaphorePermit;
use crate::locks::semaphore::raw::fifo::RawFifoSemaphore;
use crate::queue::{HasProtocol, Pick, Succession};
use crate::sys::ShortMutex;

/// With fewer waiters than this, the oldest takes over without yielding first, as on tokio's cell.
/// That wastes at most one initialiser: if that one is cancelled too, its successor does yield.
const MIN_WAITERS_TO_YIELD: usize = 3;

impl<T> OnceCell<T> {
    /// Sets the value, and wakes the callers of both `get_or_init` and `wait`.
    pub(super) fn publish(&self, permit: SemaphorePermit<'_, Fifo>, value: T) -> &T {
        permit.forget();
        // Dropping this wakes the callers of `wait`, even if a waker panics in `close`.
        let _wakeup = self.value.put(value);
        self.initialiser.close();
        self.value.value()
    }
}

/// Holds the permit while the initialiser is pending. Dropping it abandons the initialiser, and
/// passes the permit to the caller that [`Succession`] chooses.
pub(super) struct Suspended<'a> {
    permit: Option<SemaphorePermit<'a, Fifo>>,
    succession: &'a ShortMutex<Succession>,
}

impl<'a> Suspended<'a> {
    pub(super) fn new<T>(cell: &'a OnceCell<T>, permit: SemaphorePermit<'a, Fifo>) -> Self {
        Self {
            permit: Some(permit),
            succession: &cell.succession,
        }
    }

    pub(super) fn resume(mut self) -> Option<SemaphorePermit<'a, Fifo>> {
        self.permit.take()
    }
}

impl Drop for Suspended<'_> {
    fn drop(&mut self) {
        let Some(permit) = self.permit.take() else {
            return;
        };
        let semaphore: &RawFifoSemaphore = permit.semaphore().protocol();
        let waiters = semaphore.count_waiters(MIN_WAITERS_TO_YIELD);
        if waiters == 0 {
            return drop(permit);
        }
        let heir = self.succession.lock(|succession| {
            let heir = succession.abandon();
            if heir == Pick::Oldest && waiters < MIN_WAITERS_TO_YIELD {
                succession.waive_yield();
            }
            heir
        });
        permit.forget();
        // A plain release would always choose the oldest waiter.
        semaphore.release_only_to(heir);
    }
}
