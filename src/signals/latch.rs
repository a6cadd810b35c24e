//! The gate that is opened by hand: a countdown from one.

use alloc::sync::Arc;

use super::gate::{Gate, GateWait, HasGate};
use crate::sys::{const_fn, impl_debug, impl_default};
use crate::wait::wrap_wait;

/// A gate that is closed at first and, once opened, lets every waiter through for ever.
///
/// Whatever was written before the call that opened it is visible to those who pass. A wait on an
/// open latch is one atomic load, and opening one that nobody waited on does not allocate. A wait
/// that has to sleep allocates.
///
/// # Fairness
///
/// Opening wakes all waiters, and none of them can hold up another.
///
/// # Wakers
///
/// A waker may do anything. If one panics, the others are still woken, and the panic then leaves
/// the call that opened the gate.
///
/// # Examples
///
/// ```
/// use wakeline::Latch;
///
/// static STARTED: Latch = Latch::new();
///
/// # smol::block_on(async {
/// std::thread::spawn(|| STARTED.open());
/// STARTED.wait().await;
/// assert!(STARTED.is_open());
/// # });
/// ```
pub struct Latch(Gate);

impl Latch {
    const_fn! {
        /// Creates a closed latch.
        pub const fn new() -> Self {
            Self(Gate::new(1))
        }
    }

    /// Opens the latch and wakes every waiter. Opening it again does nothing.
    pub fn open(&self) {
        self.0.count_down();
    }

    /// Whether the latch has been opened.
    #[inline]
    pub fn is_open(&self) -> bool {
        self.0.get() == 0
    }

    /// Waits until the latch is open.
    ///
    /// # Cancel safety
    ///
    /// Dropping the wait has no effect on the latch or on other waiters.
    #[inline]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn wait(&self) -> LatchWait<'_> {
        LatchWait::wrap(GateWait::new(self))
    }

    /// Like [`wait`](Self::wait), with a future that keeps the latch alive.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn wait_owned(self: Arc<Self>) -> LatchWaitOwned {
        LatchWaitOwned::wrap(GateWait::new(self))
    }
}

impl HasGate for Latch {
    #[inline]
    fn gate(&self) -> &Gate {
        &self.0
    }
}

impl_default!(Latch);

impl_debug!(Latch, |self| { open: self.is_open() });

wrap_wait! {
    /// The future of [`Latch::wait`].
    pub struct LatchWait<'a>(GateWait<&'a Latch>) -> () = drop;

    /// The future of [`Latch::wait_owned`].
    pub struct LatchWaitOwned(GateWait<Arc<Latch>>) -> () = drop;
}
