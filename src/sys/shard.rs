//! Spreads threads over several copies of a word that they would otherwise fight for.

/// A power of two.
pub(crate) const SHARDS: usize = if cfg!(all(feature = "std", not(wakeline_loom))) {
    4
} else {
    1
};

/// This thread's copy. Threads get them in rotation.
#[inline]
pub(crate) fn shard() -> usize {
    #[cfg(feature = "std")]
    return thread_number() & (SHARDS - 1);
    #[cfg(not(feature = "std"))]
    0
}

/// Counts threads in the order in which they first ask. It works in a thread-local's destructor.
#[cfg(feature = "std")]
#[inline]
pub(crate) fn thread_number() -> usize {
    use core::sync::atomic::{AtomicUsize, Ordering::Relaxed};

    static THREADS: AtomicUsize = AtomicUsize::new(0);
    std::thread_local!(static NUMBER: usize = THREADS.fetch_add(1, Relaxed));
    NUMBER.try_with(|number| *number).unwrap_or(0)
}
