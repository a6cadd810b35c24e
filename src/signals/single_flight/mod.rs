//! One computation for all who ask for the same thing at the same time.

mod raw;
mod shared;
mod table;
mod waits;

use core::borrow::Borrow;
use core::hash::Hash;

pub use waits::SingleFlightRun;

use crate::sys::{const_fn, impl_debug, impl_default};
use raw::Flight;
use shared::SharedComputation;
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
/// The first caller to be polled computes. If it leaves, another caller takes over, normally the
/// one that has waited longest. But every second time that a computation is dropped unfinished, the
/// newest caller takes over: among callers with timeouts, the newest has the most time left. So a
/// key recovers from a computation that hangs, and a caller that keeps waiting gets its turn.
///
/// A caller whose turn it is, and that is neither polled nor dropped, stalls the others of its key.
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
        /// Creates a `SingleFlight` with nothing under way.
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
    /// Dropping the wait drops its computation, if it had begun, and another caller runs its own.
    /// What the computation has done so far stays done. To let it go on instead, use
    /// [`run_shared`](Self::run_shared).
    ///
    /// The caller that takes over yields once before it calls `compute`, and does not call it when
    /// [giving up](crate::Wait::cancel). So callers that share a deadline or a signal to stop do
    /// not each begin a computation on their way out. If a new caller arrives first, it begins at
    /// once.
    ///
    /// # Panics
    ///
    /// A panic of the computation reaches only the caller that ran it, and ends that wait. The next
    /// caller takes over.
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn run<F, Fut>(&self, key: K, compute: F) -> SingleFlightRun<'_, K, V, F, Fut>
    where
        F: FnOnce() -> Fut,
        Fut: Future<Output = V>,
    {
        SingleFlightRun::new(&self.0, key, compute, None)
    }

    /// Like [`run`](Self::run), but the computation goes on when the caller that began it leaves.
    ///
    /// Nothing is spawned: the remaining callers poll it, one at a time, whether they called this or
    /// `run`. So it can take longer than any one caller is willing to wait. Beginning it allocates.
    ///
    /// The callers' timeouts do not end a computation that hangs, as long as new callers keep
    /// coming. Put a timeout inside the computation, or [`forget`](Self::forget) the key.
    ///
    /// # Cancel safety
    ///
    /// The computation is dropped with the last caller of its key. What it has done so far stays
    /// done.
    ///
    /// # Panics
    ///
    /// A panic of the computation reaches only the caller that was polling it, which may not be the
    /// one that began it, and ends that wait. The next caller runs its own.
    ///
    /// # Examples
    ///
    /// ```
    /// use wakeline::{SingleFlight, oneshot};
    ///
    /// # smol::block_on(async {
    /// let pages = SingleFlight::new();
    /// let (server, response) = oneshot::channel();
    /// let mut first = Box::pin(pages.run_shared("/", || async { response.await.unwrap() }));
    /// let mut second = Box::pin(pages.run_shared("/", || async { "fetched again" }));
    /// assert!(futures::poll!(&mut first).is_pending());
    /// assert!(futures::poll!(&mut second).is_pending());
    ///
    /// drop(first);
    /// server.send("fetched once").unwrap();
    /// assert_eq!(second.await, "fetched once");
    /// # });
    /// ```
    #[cfg_attr(feature = "diagnostics", track_caller)]
    pub fn run_shared<F, Fut>(&self, key: K, compute: F) -> SingleFlightRun<'_, K, V, F, Fut>
    where
        F: FnOnce() -> Fut,
        Fut: Future<Output = V> + Send + 'static,
    {
        SingleFlightRun::new(&self.0, key, compute, Some(SharedComputation::new))
    }
}

impl<K: Hash + Eq, V> SingleFlight<K, V> {
    /// Makes later callers of `key` start afresh, instead of joining the computation under way.
    ///
    /// Call it when that computation has become stale, or seems to hang. A caller counts as later
    /// if its first poll is. Earlier callers are not disturbed: they still share their computation
    /// and take over from one another, so two computations for `key` can then run at once. If none
    /// is under way, this does nothing.
    ///
    /// # Examples
    ///
    /// ```
    /// use wakeline::{Latch, SingleFlight};
    ///
    /// # smol::block_on(async {
    /// let (prices, reply) = (SingleFlight::<String, u32>::new(), Latch::new());
    /// let mut early = Box::pin(prices.run("tea".into(), || async {
    ///     reply.wait().await;
    ///     3
    /// }));
    /// assert!(futures::poll!(&mut early).is_pending());
    ///
    /// prices.forget("tea");
    /// assert_eq!(prices.run("tea".into(), || async { 4 }).await, 4);
    /// reply.open();
    /// assert_eq!(early.await, 3);
    /// # });
    /// ```
    pub fn forget<Q>(&self, key: &Q)
    where
        K: Borrow<Q>,
        Q: Hash + Eq + ?Sized,
    {
        Flight::forget(&self.0, key);
    }
}

impl_default!([K, V] SingleFlight<K, V>);

impl_debug!([K, V] SingleFlight<K, V>, |self| { keys: self.0.len() });
