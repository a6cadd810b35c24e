//! The gate that opens when a count reaches zero.

use alloc::sync::Arc;

use super::gate::{Gate, GateWait, HasGate};
use crate::sys::{const_fn, impl_debug};
use crate::wait::wrap_wait;

/// A gate that opens, for ever, once it has been counted down a given number of times.
///
/// Whatever was written before each of those calls is visible to those who pass. If the number is
/// not known in advance, or a party may panic before it counts down, use a
/// [`WaitGroup`](crate::WaitGroup).
///
/// # Fairness
///
/// The last count wakes all waiters, and none of them can hold up another. The [rule for
/// wakers](crate::Latch#wakers) is that of `Latch`.
///
/// # Examples
///
/// ```
/// use wakeline::CountdownLatch;
///
/// static LOADED: CountdownLatch = CountdownLatch::new(3);
///
/// # smol::block_on(async {
/// for _ in 0..3 {
///     std::thread::spawn(|| LOADED.count_down());
/// }
/// LOADED.wait().await;
/// assert_eq!(LOADED.count(), 0);
/// # });
/// ```
pub struct CountdownLatch(Gate);

impl CountdownLatch {
    /// The largest count that a latch can start from.
    pub const MAX_COUNT: usize = Gate::MAX;

    const_fn! {
        /// Creates a latch that opens after `count` counts. With zero it is open already.
        ///
        /// # Panics
        ///
        /// If `count` exceeds [`MAX_COUNT`](Self::MAX_COUNT).
        #[track_caller]
        pub const fn new(count: usize) -> Self {
            assert!(count <= Self::MAX_COUNT, "the count exceeds CountdownLatch::MAX_COUNT");
            Self(Gate::new(count))
        }
    }

    /// Takes one off the count, and wakes every waiter if that makes it zero. At zero it does
    /// nothing.
    pub fn count_down(&self) {
        self.0.count_down();
    }

    /// The counts that are still to come.
    pub fn count(&self) -> usize {
        self.0.get()
    }

    /// Waits until the count is zero.
    ///
    /// # Cancel safety
    ///
    /// Dropping the wait has no effect on the count or on other waiters.
    #[inline]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn wait(&self) -> CountdownLatchWait<'_> {
        CountdownLatchWait::wrap(GateWait::new(self))
    }

    /// Like [`wait`](Self::wait), with a future that keeps the latch alive.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn wait_owned(self: Arc<Self>) -> CountdownLatchWaitOwned {
        CountdownLatchWaitOwned::wrap(GateWait::new(self))
    }
}

impl HasGate for CountdownLatch {
    #[inline]
    fn gate(&self) -> &Gate {
        &self.0
    }
}

impl_debug!(CountdownLatch, |self| { count: self.count() });

wrap_wait! {
    /// The future of [`CountdownLatch::wait`].
    pub struct CountdownLatchWait<'a>(GateWait<&'a CountdownLatch>) -> () = drop;

    /// The future of [`CountdownLatch::wait_owned`].
    pub struct CountdownLatchWaitOwned(GateWait<Arc<CountdownLatch>>) -> () = drop;
}
