//! The synchronous reader-writer lock round the watched value. Foreign code may run under it.
//!
//! # State
//!
//! Writers take tickets and go in that order. A writer is present, writing or waiting, while
//! `tickets` differs from `writes`, and it is the turn of the ticket that equals `writes`. Each
//! reader is counted in one of the `readers`, or in one of the two `late_readers`.
//!
//! # Races
//!
//! - **A reader and a writer arrive together.** The reader counts itself in and then looks for a
//!   writer. The writer takes its ticket and then looks for readers. All four accesses are
//!   `SeqCst`, so at least one of them sees the other. With weaker orderings, both loads could
//!   miss.
//! - **A stream of writers starves a reader.** A reader that meets the writer with ticket `n`
//!   counts itself among the late readers for which ticket `n + 1` has to wait. So it waits for one
//!   write at most. Two such counts are enough, because only one ticket has its turn at a time.

use core::cell::UnsafeCell;
use core::marker::PhantomData;
use core::ops::Deref;
use core::panic::{RefUnwindSafe, UnwindSafe};
use core::ptr::NonNull;

use crate::sys::atomic::AtomicUsize;
use crate::sys::atomic::Ordering::SeqCst;
use crate::sys::shard::{SHARDS, shard};
use crate::sys::{Defer, impl_debug, impl_deref, section};

#[repr(C)]
pub(super) struct Lock<T> {
    /// Threads count themselves on different cache lines, so that borrows do not slow each other.
    readers: [Padded; SHARDS],
    /// The readers that met a writer, by the parity of the ticket that has to wait for them.
    late_readers: [AtomicUsize; 2],
    /// The tickets that have been taken, and the writes that have ended. Both wrap.
    tickets: AtomicUsize,
    writes: AtomicUsize,
    value: UnsafeCell<T>,
}

// SAFETY: readers share the value, and a writer has it alone.
unsafe impl<T: Send + Sync> Sync for Lock<T> {}

impl<T> UnwindSafe for Lock<T> {}
impl<T> RefUnwindSafe for Lock<T> {}

impl<T> Lock<T> {
    pub(super) fn new(value: T) -> Self {
        Self {
            readers: core::array::from_fn(|_| Padded::new()),
            late_readers: Default::default(),
            tickets: AtomicUsize::new(0),
            writes: AtomicUsize::new(0),
            value: UnsafeCell::new(value),
        }
    }

    #[inline]
    pub(super) fn read(&self) -> Ref<'_, T> {
        self.try_read().unwrap_or_else(|_| self.read_late())
    }

    /// Fails with the ticket of the writer that is in the way.
    #[inline]
    fn try_read(&self) -> Result<Ref<'_, T>, usize> {
        let guard = self.count_in(&self.readers[shard()]);
        let (tickets, writes) = (self.tickets.load(SeqCst), self.writes.load(SeqCst));
        // On failure the guard is dropped, which counts this reader out again.
        (tickets == writes).then_some(guard).ok_or(writes)
    }

    #[cold]
    fn read_late(&self) -> Ref<'_, T> {
        loop {
            let writer = match self.try_read() {
                Ok(guard) => return guard,
                Err(writer) => writer,
            };
            let guard = self.count_in(&self.late_readers[writer.wrapping_add(1) % 2]);
            // If that write has not ended, the next writer has not yet looked for readers, and will
            // see this one. Otherwise it may have missed this reader, which has to start again.
            if self.writes.load(SeqCst) == writer {
                wait_until(&self.writes, |writes| writes != writer);
                return guard;
            }
        }
    }

    /// The guard gives no right to the value until the caller has ruled out a writer.
    #[inline]
    fn count_in<'a>(&'a self, count: &'a AtomicUsize) -> Ref<'a, T> {
        let others = count.fetch_add(1, SeqCst);
        order_for_loom();
        let guard = Ref {
            value: NonNull::from(&self.value).cast(),
            count,
            has_changed: false,
            _borrow: PhantomData,
        };
        assert!(others < usize::MAX / 2, "too many borrows were leaked");
        guard
    }

    pub(super) fn write<R>(&self, change: impl FnOnce(&mut T) -> R) -> R {
        let ticket = self.tickets.fetch_add(1, SeqCst);
        wait_until(&self.writes, |writes| writes == ticket);
        order_for_loom();
        let _unlock = Defer(|| {
            self.writes.fetch_add(1, SeqCst);
            section::ended(&self.writes);
        });
        let shards = self.readers.iter().map(Deref::deref);
        for count in shards.chain([&self.late_readers[ticket % 2]]) {
            wait_until(count, |readers| readers == 0);
        }
        // SAFETY: earlier writers and all readers have left, and later ones see the ticket.
        change(unsafe { &mut *self.value.get() })
    }
}

#[inline]
fn wait_until(word: &AtomicUsize, holds: impl Fn(usize) -> bool) {
    if !holds(word.load(SeqCst)) {
        section::wait_for_end(word, || holds(word.load(SeqCst)).then_some(()));
    }
}

/// Loom knows the total order of `SeqCst` only for fences.
fn order_for_loom() {
    if cfg!(wakeline_loom) {
        crate::sys::atomic::fence(SeqCst);
    }
}

/// A borrow of the watched value. Senders [block](super#borrows-block) until it is dropped, so it
/// is not `Send`, which keeps a spawned task from holding it across an `await`.
pub struct Ref<'a, T> {
    /// Not a reference, which would have to stay valid until the guard's drop has returned.
    value: NonNull<T>,
    count: &'a AtomicUsize,
    pub(super) has_changed: bool,
    _borrow: PhantomData<&'a T>,
}

impl<T> Ref<'_, T> {
    /// Whether the receiver had not seen this value when it borrowed it. For a sender's borrow it
    /// is false.
    ///
    /// Unlike [`Receiver::has_changed`](super::Receiver::has_changed), it works on a closed
    /// channel.
    pub fn has_changed(&self) -> bool {
        self.has_changed
    }
}

impl_debug!([T: core::fmt::Debug] Ref<'_, T>, |self, f| T::fmt(self, f));

// SAFETY: a shared guard gives only `&T`.
unsafe impl<T: Sync> Sync for Ref<'_, T> {}

impl<T> Deref for Ref<'_, T> {
    type Target = T;

    fn deref(&self) -> &T {
        // SAFETY: `read` ruled out a writer, and later ones wait for this guard.
        unsafe { self.value.as_ref() }
    }
}

impl<T> Drop for Ref<'_, T> {
    #[inline]
    fn drop(&mut self) {
        if self.count.fetch_sub(1, SeqCst) == 1 {
            section::ended(self.count);
        }
    }
}

const GAP: usize = 64 - size_of::<usize>();

/// A word, and then a gap that puts the next field of a `repr(C)` struct 64 bytes further on.
///
/// Aligning to a cache line would separate the fields too, but would also pad both ends of the
/// channel's allocation, and programs make a channel for each connection.
#[repr(C)]
pub(super) struct Padded(AtomicUsize, [u8; GAP]);

impl Padded {
    pub(super) fn new() -> Self {
        Self(AtomicUsize::new(0), [0; GAP])
    }
}

impl_deref!(Padded => AtomicUsize, |self| &self.0);

#[cfg(all(test, feature = "std", not(wakeline_loom)))]
mod tests {
    use std::thread;
    use std::time::{Duration, Instant};

    use super::*;

    fn await_count(count: &AtomicUsize, expected: usize) {
        let start = Instant::now();
        while count.load(SeqCst) != expected {
            assert!(start.elapsed() < Duration::from_secs(60), "nobody came");
            thread::yield_now();
        }
    }

    #[test]
    fn writes_go_in_order_between_earlier_and_later_reads_even_at_the_wrap() {
        for first in [0, 1, usize::MAX] {
            let lock = Lock::new(0);
            lock.tickets.store(first, SeqCst);
            lock.writes.store(first, SeqCst);
            thread::scope(|scope| {
                let early = lock.read();
                for (ahead, digit) in [(1, 1), (2, 2)] {
                    let lock = &lock;
                    scope.spawn(move || lock.write(|n| *n = *n * 10 + digit));
                    await_count(&lock.tickets, first.wrapping_add(ahead));
                }
                let late = scope.spawn(|| *lock.read());
                await_count(&lock.late_readers[first.wrapping_add(1) % 2], 1);
                assert_eq!(*early, 0);
                drop(early);
                assert!(late.join().unwrap() >= 1);
            });
            assert_eq!(*lock.read(), 12);
        }
    }
}
