//! A value, and the right to set it.
//!
//! That right is the one permit of a semaphore, which passes from one initialiser to the next
//! without waking anyone else, and is never given back once it has been used.

use crate::locks::policy::Fifo;
use crate::locks::semaphore::raw::fifo::RawFifoSemaphore;
use crate::locks::semaphore::{FifoSemaphore, SemaphorePermit};
use crate::queue::{HasProtocol, Heir, Succession};
use crate::signals::set_once::SetOnce;
use crate::sys::ShortMutex;

/// With fewer waiters than this, the oldest takes over without yielding first, as on tokio's cell.
/// That can waste one initialiser, but no more: if it is abandoned too, the next heir does yield.
const CROWD: usize = 3;

pub(super) struct RawCell<T> {
    pub(super) value: SetOnce<T>,
    /// It is closed once the value is set.
    pub(super) initialiser: FifoSemaphore,
    pub(super) succession: ShortMutex<Succession>,
}

impl<T> RawCell<T> {
    pub(super) fn set(&self, permit: SemaphorePermit<'_, Fifo>, value: T) -> &T {
        permit.forget();
        // The value is there before the initialisers are woken, and its own waiters are woken even
        // if one of those wakers panics.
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
    pub(super) fn new<T>(cell: &'a RawCell<T>, permit: SemaphorePermit<'a, Fifo>) -> Self {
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
        let waiters = semaphore.count_waiters(CROWD);
        if waiters == 0 {
            return drop(permit);
        }
        let heir = self.succession.lock(|succession| {
            let heir = succession.abandon();
            if heir == Heir::Oldest && waiters < CROWD {
                succession.waive_yield();
            }
            heir
        });
        permit.forget();
        semaphore.release_only_to(heir);
    }
}
