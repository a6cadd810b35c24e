//! The four policies, and the names of their locks.

use super::GenericRwLock;
use super::raw::Order;
use crate::locks::policy::Fifo;

/// The policy of a reader-writer lock: [`Batched`], [`WriterPriority`], [`ReaderPriority`] or
/// [`Fifo`]. The trait is sealed.
#[expect(private_bounds, reason = "the private supertrait is the seal")]
pub trait RwPolicy: Rules + Send + Sync + Unpin + 'static {}

/// What an [`RwPolicy`] stands for.
pub(super) trait Rules {
    const ORDER: Order;
    const NAME: &str;
}

/// The policy of [`RwLock`]: batches of readers alternate with writers.
#[derive(Debug)]
#[non_exhaustive]
pub struct Batched;

/// The policy of [`WriterPriorityRwLock`]: no reader starts while a writer waits.
#[derive(Debug)]
#[non_exhaustive]
pub struct WriterPriority;

/// The policy of [`ReaderPriorityRwLock`]: a reader waits only while a writer holds the lock.
#[derive(Debug)]
#[non_exhaustive]
pub struct ReaderPriority;

impl RwPolicy for Batched {}
impl RwPolicy for WriterPriority {}
impl RwPolicy for ReaderPriority {}
impl RwPolicy for Fifo {}

impl Rules for Batched {
    const ORDER: Order = Order::Batched;
    const NAME: &str = "RwLock";
}

impl Rules for WriterPriority {
    const ORDER: Order = Order::Writers;
    const NAME: &str = "WriterPriorityRwLock";
}

impl Rules for ReaderPriority {
    const ORDER: Order = Order::Readers;
    const NAME: &str = "ReaderPriorityRwLock";
}

impl Rules for Fifo {
    const ORDER: Order = Order::Arrival;
    const NAME: &str = "FifoRwLock";
}

/// A reader-writer lock on which nobody starves: batches of readers alternate with writers. A panic
/// does not poison it.
///
/// # Fairness
///
/// A waiting writer stops new readers. When a writer leaves, all the readers then waiting enter
/// together, even those that queued behind other writers; then comes the next writer. So a reader
/// waits for at most one writer. If readers (lower case) and writers (upper case) queue behind a
/// writer as `a X b Y c`, they go in as `abc`, `X`, `Y`.
///
/// That order holds under any load. Waiters spin briefly for holders that are about to leave, but
/// once some have gone to sleep, sustained contention keeps up a convoy, in which every acquisition
/// costs a task switch. The lock may then wake the next waiter early, which grants it nothing but
/// keeps a second core at work. [`WriterPriorityRwLock`] and [`ReaderPriorityRwLock`] break a convoy up.
///
/// The lock is handed to those whose turn it is, so a waiter that is then neither polled nor dropped
/// keeps others out. A task that reads already can deadlock by reading again behind a writer: it
/// should [`duplicate`](crate::RwLockReadGuard::duplicate) its guard.
///
/// # Examples
///
/// ```
/// use wakeline::RwLock;
///
/// # smol::block_on(async {
/// let lock = RwLock::new(5);
/// let (first, second) = (lock.read().await, lock.read().await);
/// assert_eq!(*first + *second, 10);
/// assert!(lock.try_write().is_err());
///
/// drop((first, second));
/// *lock.write().await += 1;
/// assert_eq!(*lock.read().await, 6);
/// # });
/// ```
pub type RwLock<T> = GenericRwLock<T, Batched>;

/// A reader-writer lock on which no reader starts while any writer waits or writes. A panic does not
/// poison it.
///
/// # Fairness
///
/// **Readers can starve**, for as long as writers keep coming. Writers go in order of arrival. If
/// readers (lower case) and writers (upper case) queue behind a writer as `a X b Y c`, they go in as
/// `X`, `Y`, `abc`. A writer that comes before a woken reader has run still goes first, unless the
/// lock was made by [`with_max_readers`](GenericRwLock::with_max_readers).
///
/// The lock is handed to the next writer, so one that is then neither polled nor dropped keeps
/// everyone else out.
///
/// # Examples
///
/// ```
/// use wakeline::WriterPriorityRwLock;
///
/// # smol::block_on(async {
/// let lock = WriterPriorityRwLock::new("stale");
/// let held = lock.write().await;
/// let (seen, ..) = futures::join!(
///     async { *lock.read().await },
///     async { *lock.write().await = "fresh" },
///     async { drop(held) },
/// );
/// assert_eq!(seen, "fresh");
/// # });
/// ```
pub type WriterPriorityRwLock<T> = GenericRwLock<T, WriterPriority>;

/// A reader-writer lock that a reader enters whenever no writer holds it, so that nested reads never
/// deadlock. A panic does not poison it.
///
/// # Fairness
///
/// **Writers can starve**, for as long as reads overlap, unless the lock was made by
/// [`with_overtake_limit`](GenericRwLock::with_overtake_limit). If readers (lower case) and writers
/// (upper case) queue behind a writer as `a X b Y c`, they go in as `abc`, `X`, `Y`. Writers go in
/// order of arrival, except that under sustained contention a lock with no overtake limit lets up to
/// 256 writes by running tasks go ahead of each queued writer, until that one is woken and runs.
///
/// The lock is handed to those whose turn it is, so a waiter that is then neither polled nor dropped
/// keeps others out.
///
/// # Examples
///
/// ```
/// use std::pin::pin;
/// use wakeline::ReaderPriorityRwLock;
///
/// # smol::block_on(async {
/// let lock = ReaderPriorityRwLock::new(1);
/// let outer = lock.read().await;
/// let mut writer = pin!(lock.write());
/// assert!(futures::poll!(&mut writer).is_pending());
/// assert_eq!(*lock.read().await, *outer);
/// # });
/// ```
pub type ReaderPriorityRwLock<T> = GenericRwLock<T, ReaderPriority>;

/// A reader-writer lock that serves in order of arrival, like tokio's. A panic does not poison it.
///
/// # Fairness
///
/// Waiters go in the order of their first poll, neighbouring readers together, and the `try_`
/// methods do not barge. If readers (lower case) and writers (upper case) queue behind a writer
/// as `a X b Y c`, they go in as `a`, `X`, `b`, `Y`, `c`. The only exceptions come with
/// [`upgradable_read`](GenericRwLock::upgradable_read).
///
/// The lock is handed to those whose turn it is, so a waiter that is then neither polled nor dropped
/// keeps others out.
///
/// # Examples
///
/// ```
/// use wakeline::FifoRwLock;
///
/// # smol::block_on(async {
/// let lock = FifoRwLock::new(0);
/// let held = lock.write().await;
/// let (before, _, after, _) = futures::join!(
///     async { *lock.read().await },
///     async { *lock.write().await += 1 },
///     async { *lock.read().await },
///     async { drop(held) },
/// );
/// assert_eq!((before, after), (0, 1));
/// # });
/// ```
pub type FifoRwLock<T> = GenericRwLock<T, Fifo>;
