//! Waiting for another thread to end a critical section of a few instructions.
//!
//! The holder ends its section with a plain store to some *word*, and then calls [`ended`]. A
//! thread that outlasts a short spin in [`wait_for_end`] has met a preempted holder, so it sleeps
//! until that holder wakes it. The sleepers are listed here and not beside the word, whose memory
//! may be freed as soon as the holder has stored to it.
//!
//! A fence between the holder's store and its look for sleepers would cost as much as the lock
//! itself, so there is none. The holder can therefore miss a thread that is just going to sleep,
//! and every sleep has a short timeout.
//!
//! Two waits that come here can last as long as the user likes: that for a `watch` channel's `Ref`,
//! and that for a `broadcast` message's clone. Waking a sleeper costs two thread switches, so a
//! sleeper is listed under the exact address of its word, and no other word's unlock wakes it.

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use crossbeam_utils::CachePadded;

use crate::sys::fork::Process;
use crate::sys::spin;

/// How long a thread sleeps if the holder has missed it.
const LONGEST_SLEEP: Duration = Duration::from_millis(1);

/// The sleepers of the whole process. It is nearly always zero, and so in every core's cache.
static SLEEPERS: CachePadded<AtomicUsize> = CachePadded::new(AtomicUsize::new(0));
static BUCKETS: [Bucket; BUCKET_COUNT] = [const { Bucket::new() }; BUCKET_COUNT];
const BUCKET_COUNT: usize = 61;

/// How many different words a bucket can list. A thread that finds no free entry sleeps
/// unlisted, and so notices the unlock only after [`LONGEST_SLEEP`].
const ENTRIES: usize = 8;

/// The sleepers of the words whose addresses leave the same remainder.
struct Bucket {
    /// For each entry, the address of the word whose unlock has to wake the bucket, or zero.
    awaited: [AtomicUsize; ENTRIES],
    /// For each entry, how many threads sleep there. An entry with none is free.
    sleepers: Mutex<[u32; ENTRIES]>,
    condvar: Condvar,
}

impl Bucket {
    const fn new() -> Self {
        Self {
            awaited: [const { AtomicUsize::new(0) }; ENTRIES],
            sleepers: Mutex::new([0; ENTRIES]),
            condvar: Condvar::new(),
        }
    }

    fn of(address: usize) -> &'static Self {
        &BUCKETS[address % BUCKET_COUNT]
    }

    fn entry_of(&self, address: usize) -> Option<usize> {
        (self.awaited.iter()).position(|awaited| awaited.load(Relaxed) == address)
    }

    /// A forked child only tries, as the holder may be a thread that it does not have.
    fn lock(&self) -> Option<MutexGuard<'_, [u32; ENTRIES]>> {
        if Process::current().is_child() {
            self.sleepers.try_lock().ok()
        } else {
            self.sleepers.lock().ok()
        }
    }

    /// Sleeps until the word at `address` is unlocked, for at most `longest`, unless a last look
    /// succeeds.
    fn sleep<R>(
        &self,
        address: usize,
        longest: Duration,
        look: impl FnOnce() -> Option<R>,
    ) -> Option<R> {
        let listing = self.lock().and_then(|sleepers| {
            let free_entry = || sleepers.iter().position(|&count| count == 0);
            Some((self.entry_of(address).or_else(free_entry)?, sleepers))
        });
        let Some((entry, mut sleepers)) = listing else {
            std::thread::sleep(longest);
            return None;
        };
        sleepers[entry] += 1;
        self.awaited[entry].store(address, Relaxed);
        SLEEPERS.fetch_add(1, SeqCst);
        // The holder may have unlocked before it could see the entry, so look once more.
        let found = look();
        if found.is_none() {
            let woken = self.condvar.wait_timeout(sleepers, longest);
            sleepers = woken.unwrap_or_else(PoisonError::into_inner).0;
        }
        SLEEPERS.fetch_sub(1, Relaxed);
        sleepers[entry] -= 1;
        if sleepers[entry] == 0 {
            self.awaited[entry].store(0, Relaxed);
        }
        found
    }
}

/// Looks at `word`, which another thread holds, until that succeeds.
#[cold]
pub(crate) fn wait_for_end<W, R>(word: *const W, mut look: impl FnMut() -> Option<R>) -> R {
    let address = word.addr();
    loop {
        let found = spin::briefly(spin::FOR_PARTNER, &mut look)
            .or_else(|| Bucket::of(address).sleep(address, LONGEST_SLEEP, &mut look))
            .or_else(&mut look);
        if let Some(found) = found {
            return found;
        }
    }
}

/// Follows the store that ends a section on `word`, which is not touched.
#[inline]
pub(crate) fn ended<W>(word: *const W) {
    // Keeps the compiler from looking before the store.
    core::sync::atomic::compiler_fence(SeqCst);
    if SLEEPERS.load(Relaxed) != 0 {
        wake(word.addr());
    }
}

#[cold]
fn wake(address: usize) {
    let bucket = Bucket::of(address);
    let Some(entry) = bucket.entry_of(address) else {
        return;
    };
    // Clearing the entry spares later unlocks the wake-up, until a thread goes to sleep again.
    let cleared = bucket.awaited[entry].compare_exchange(address, 0, Relaxed, Relaxed);
    if cleared.is_ok() {
        #[cfg(test)]
        tests::WAKE_UPS.set(tests::WAKE_UPS.get() + 1);
        // The thread that filled the entry is asleep once it has let go of the mutex.
        drop(bucket.lock());
        bucket.condvar.notify_all();
        // On a shared core, the sleeper gets its turn now, while the word is free.
        std::thread::yield_now();
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;
    use std::sync::{Arc, Barrier, mpsc};
    use std::thread;

    use super::*;
    use crate::sys::ShortLock;

    const DEADLINE: Duration = Duration::from_secs(60);

    std::thread_local! {
        /// How often this thread has woken a bucket, and yielded to its sleepers.
        pub(super) static WAKE_UPS: Cell<u32> = const { Cell::new(0) };
    }

    fn await_that(holds: impl Fn() -> bool) {
        let start = std::time::Instant::now();
        while !holds() {
            assert!(start.elapsed() < DEADLINE, "nobody went to sleep");
            thread::yield_now();
        }
    }

    fn is_listed(address: usize) -> bool {
        Bucket::of(address).entry_of(address).is_some()
    }

    #[test]
    fn a_thread_that_meets_a_stopped_holder_goes_to_sleep() {
        static LOCK: ShortLock = ShortLock::new();
        let held = LOCK.lock();
        let (report, reports) = mpsc::channel();
        thread::spawn(move || {
            let _held = LOCK.lock();
            report.send(())
        });
        await_that(|| is_listed((&raw const LOCK).addr()));
        assert!(reports.try_recv().is_err());
        drop(held);
        assert_eq!(reports.recv_timeout(DEADLINE), Ok(()));
    }

    #[cfg(all(feature = "timer", target_os = "linux", not(loom)))]
    #[test]
    fn a_forked_child_gets_past_a_bucket_that_was_locked() {
        static LOCK: ShortLock = ShortLock::new();
        let address = (&raw const LOCK).addr();
        let bucket = Bucket::of(address);
        let held = bucket.lock();
        let in_child = || {
            bucket.awaited[0].store(address, Relaxed);
            wake(address);
            assert_eq!(bucket.sleep(address, LONGEST_SLEEP, || None::<()>), None);
        };
        crate::sys::forking::in_child(in_child, || drop(held));
    }

    #[test]
    fn a_last_look_that_succeeds_spares_the_sleep_and_frees_the_entry() {
        let (report, reports) = mpsc::channel();
        thread::spawn(move || {
            let bucket = Bucket::new();
            let found = bucket.sleep(1, 100 * DEADLINE, || Some(7));
            report.send((found, bucket.entry_of(1)))
        });
        assert_eq!(reports.recv_timeout(DEADLINE), Ok((Some(7), None)));
    }

    #[test]
    fn a_sleeper_that_times_out_leaves_its_word_listed_for_the_others() {
        let bucket = Bucket::new();
        bucket.awaited[3].store(1, Relaxed);
        bucket.lock().unwrap()[3] = 1;
        assert_eq!(bucket.sleep(1, Duration::ZERO, || None::<()>), None);
        assert_eq!(bucket.entry_of(1), Some(3));
    }

    #[test]
    fn a_sleeper_that_finds_no_free_entry_displaces_nobody() {
        let bucket = Bucket::new();
        (bucket.awaited.iter()).for_each(|awaited| awaited.store(1, Relaxed));
        bucket.lock().unwrap().fill(1);
        assert_eq!(bucket.sleep(2, Duration::ZERO, || None::<()>), None);
        assert!((bucket.awaited.iter()).all(|awaited| awaited.load(Relaxed) == 1));
    }

    #[test]
    fn an_unlock_wakes_the_sleepers_of_its_own_word_only() {
        static LOCKS: [ShortLock; 3 * BUCKET_COUNT] =
            [const { ShortLock::new() }; 3 * BUCKET_COUNT];
        /// The word whose sleeper may leave.
        static WANTED: AtomicUsize = AtomicUsize::new(0);
        let [first, second, unrelated] = [0, 1, 2].map(|n| &LOCKS[n * BUCKET_COUNT]);
        let (report, reports) = mpsc::channel();
        for lock in [first, second] {
            let (address, report) = (core::ptr::from_ref(lock).addr(), report.clone());
            thread::spawn(move || {
                let look = || (WANTED.load(SeqCst) == address).then_some(());
                while (Bucket::of(address).sleep(address, 100 * DEADLINE, look)).is_none() {}
                report.send(address)
            });
            await_that(|| is_listed(address));
        }
        drop(unrelated.lock());
        assert_eq!(WAKE_UPS.get(), 0);
        for lock in [first, second] {
            let address = core::ptr::from_ref(lock).addr();
            // Under the bucket's mutex, the sleeper is either asleep or has yet to look.
            let held = Bucket::of(address).lock();
            WANTED.store(address, SeqCst);
            drop(held);
            drop(lock.lock());
            assert_eq!(reports.recv_timeout(DEADLINE), Ok(address));
        }
    }

    /// Unlocks words of every bucket, each time after seeing that some thread sleeps.
    fn assert_that_unrelated_unlocks_wake_nobody() {
        let locks = [const { ShortLock::new() }; BUCKET_COUNT];
        for _ in 0..100 {
            await_that(|| SLEEPERS.load(Relaxed) != 0);
            locks.iter().for_each(|lock| drop(lock.lock()));
        }
        assert_eq!(WAKE_UPS.get(), 0);
    }

    #[test]
    fn a_watch_sender_that_a_ref_blocks_disturbs_no_other_lock() {
        let (sender, receiver) = crate::watch::channel(0);
        let borrowed = receiver.borrow();
        let sending = thread::spawn(move || sender.send(1));
        assert_that_unrelated_unlocks_wake_nobody();
        drop(borrowed);
        assert!(sending.join().unwrap().is_ok());
    }

    #[test]
    fn a_broadcast_receiver_that_a_clone_blocks_disturbs_no_other_lock() {
        /// Its clone meets the test's thread as it begins, and again before it ends.
        struct Slow(Arc<Barrier>);

        impl Clone for Slow {
            fn clone(&self) -> Self {
                self.0.wait();
                self.0.wait();
                Self(Arc::new(Barrier::new(1)))
            }
        }

        let (sender, mut cloner) = crate::broadcast::channel(1);
        let (mut blocked, meeting) = (sender.subscribe(), Arc::new(Barrier::new(2)));
        assert!(sender.send(Slow(meeting.clone())).is_ok());
        let cloning = thread::spawn(move || cloner.try_recv().is_ok());
        meeting.wait();
        let receiving = thread::spawn(move || blocked.try_recv().is_ok());
        assert_that_unrelated_unlocks_wake_nobody();
        meeting.wait();
        assert!(cloning.join().unwrap() && receiving.join().unwrap());
    }
}
