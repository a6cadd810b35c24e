//! One computation for all who ask for the same thing at the same time.

mod raw;
mod table;
mod waits;

use core::fmt;
use core::hash::Hash;

pub use waits::SingleFlightRun;

use crate::sys::const_fn;
use raw::Flight;
use table::Table;

/// Lets concurrent callers with the same key share one computation.
///
/// It is no cache: a key and its value are dropped with their last caller, and a call that comes
/// after a computation has ended starts another. For a value that stays, see
/// [`OnceCell`](crate::OnceCell). To share a failure too, let `V` be a `Result`.
///
/// Callers compare a key and clone a value from their own threads, so sharing it between threads
/// needs both to be `Send` and `Sync`. A call allocates its entry.
///
/// # Fairness
///
/// The first caller to be polled computes, and the others take over in order of first poll. A
/// caller whose turn it is, and that is neither polled nor dropped, stalls the others of its key.
/// Different keys never wait for each other.
///
/// # Examples
///
/// ```
/// use std::cell::Cell;
/// use wakeline::SingleFlight;
///
/// # smol::block_on(async {
/// let (lookups, queries) = (SingleFlight::new(), Cell::new(0));
/// let query = || async {
///     queries.set(queries.get() + 1);
///     smol::future::yield_now().await;
///     "192.0.2.1"
/// };
/// let both = futures::join!(lookups.run("host", query), lookups.run("host", query));
/// assert_eq!((both, queries.get()), (("192.0.2.1", "192.0.2.1"), 1));
/// # });
/// ```
pub struct SingleFlight<K, V>(Table<Flight<K, V>>);

impl<K, V> SingleFlight<K, V> {
    const_fn! {
        /// Creates one with nothing under way.
        pub const fn new() -> Self {
            Self(Table::new())
        }
    }
}

impl<K: Hash + Eq, V: Clone> SingleFlight<K, V> {
    /// Waits for a clone of the value that is being computed for `key`, or else calls `compute` and
    /// shares what that yields.
    ///
    /// The value may come from a computation that began before this call. A computation that waits
    /// for its own key never ends.
    ///
    /// # Cancel safety
    ///
    /// Dropping the wait drops its computation, if it had begun, and the next caller runs its own.
    /// What the computation has done so far stays done.
    ///
    /// # Panics
    ///
    /// A panic of the computation reaches only the caller that ran it, and ends that wait. The next
    /// caller takes over.
    #[inline]
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn run<F, Fut>(&self, key: K, compute: F) -> SingleFlightRun<'_, K, V, F, Fut>
    where
        F: FnOnce() -> Fut,
        Fut: Future<Output = V>,
    {
        SingleFlightRun::new(&self.0, key, compute)
    }
}

impl<K, V> Default for SingleFlight<K, V> {
    fn default() -> Self {
        Self::new()
    }
}

impl<K, V> fmt::Debug for SingleFlight<K, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SingleFlight")
            .field("keys", &self.0.len())
            .finish()
    }
}
