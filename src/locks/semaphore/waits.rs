//! The waits for permits.

use alloc::sync::Arc;

use super::{AcquireError, GenericSemaphore, OwnedSemaphorePermit, SemaphorePermit, Taken};
use crate::locks::acquiring::{Acquiring, acquiring_future};
use crate::locks::policy::{Barging, Policy};

acquiring_future! {
    /// The future of [`Semaphore::acquire`](GenericSemaphore::acquire) and
    /// [`acquire_many`](GenericSemaphore::acquire_many).
    pub struct Acquire<'a, P: Policy = Barging>(Acquiring<&'a GenericSemaphore<P>, P::Semaphore>);
    output: Result<SemaphorePermit<'a, P>, AcquireError> =
        |acquired| Taken::of(acquired).map(SemaphorePermit);
    spins_on_threads: !P::KEEPS_ORDER;
}

acquiring_future! {
    /// The future of [`Semaphore::acquire_owned`](GenericSemaphore::acquire_owned) and
    /// [`acquire_many_owned`](GenericSemaphore::acquire_many_owned).
    pub struct AcquireOwned<P: Policy = Barging>(Acquiring<Arc<GenericSemaphore<P>>, P::Semaphore>);
    output: Result<OwnedSemaphorePermit<P>, AcquireError> =
        |acquired| Taken::of(acquired).map(OwnedSemaphorePermit);
    spins_on_threads: !P::KEEPS_ORDER;
}
