//! The waits for permits.

use alloc::sync::Arc;

use super::{AcquireError, GenericSemaphore, OwnedSemaphorePermit, SemaphorePermit, Taken};
use crate::locks::acquiring::Acquiring;
use crate::locks::policy::{Barging, Policy};
use crate::wait::wrap_wait;

wrap_wait! {
    /// The future of [`Semaphore::acquire`](GenericSemaphore::acquire) and
    /// [`acquire_many`](GenericSemaphore::acquire_many).
    pub struct Acquire<'a, P: Policy = Barging>(Acquiring<&'a GenericSemaphore<P>, P::Semaphore>)
        -> Result<SemaphorePermit<'a, P>, AcquireError>
        = |acquired| Taken::of(acquired).map(SemaphorePermit);

    /// The future of [`Semaphore::acquire_owned`](GenericSemaphore::acquire_owned) and
    /// [`acquire_many_owned`](GenericSemaphore::acquire_many_owned).
    pub struct AcquireOwned<P: Policy = Barging>(Acquiring<Arc<GenericSemaphore<P>>, P::Semaphore>)
        -> Result<OwnedSemaphorePermit<P>, AcquireError>
        = |acquired| Taken::of(acquired).map(OwnedSemaphorePermit);
}
