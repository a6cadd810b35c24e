//! The waits for permits.

use alloc::sync::Arc;

use super::{AcquireError, GenericSemaphore, OwnedSemaphorePermit, SemaphorePermit, Taken};
use crate::locks::acquiring::{Acquiring, impl_acquiring};
use crate::locks::policy::{Barging, Policy};

pin_project_lite::pin_project! {
    /// The future of [`Semaphore::acquire`](GenericSemaphore::acquire) and
    /// [`acquire_many`](GenericSemaphore::acquire_many).
    #[must_use = "futures do nothing unless awaited"]
    pub struct Acquire<'a, P: Policy = Barging> {
        #[pin]
        pub(super) inner: Acquiring<&'a GenericSemaphore<P>, P::Semaphore>,
    }
}

impl_acquiring!(
    ['a, P: Policy] Acquire<'a, P> => Result<SemaphorePermit<'a, P>, AcquireError>,
    |acquired| Taken::of(acquired).map(SemaphorePermit),
    spins_on_threads: !P::KEEPS_ORDER
);

pin_project_lite::pin_project! {
    /// The future of [`Semaphore::acquire_owned`](GenericSemaphore::acquire_owned) and
    /// [`acquire_many_owned`](GenericSemaphore::acquire_many_owned).
    #[must_use = "futures do nothing unless awaited"]
    pub struct AcquireOwned<P: Policy = Barging> {
        #[pin]
        pub(super) inner: Acquiring<Arc<GenericSemaphore<P>>, P::Semaphore>,
    }
}

impl_acquiring!(
    [P: Policy] AcquireOwned<P> => Result<OwnedSemaphorePermit<P>, AcquireError>,
    |acquired| Taken::of(acquired).map(OwnedSemaphorePermit),
    spins_on_threads: !P::KEEPS_ORDER
);
