//! Waiting for another thread to end a section of a few instructions.
//!
//! A section ends with a plain store. Whoever outlasts a short spin has met a preempted holder, so
//! it sleeps, and the holder wakes it after that store. The sleepers are listed here and not in the
//! lock, whose memory may be gone by then. Without `std` a thread cannot sleep, and keeps spinning.

#[cfg(all(feature = "std", not(wakeline_loom)))]
pub(crate) use sleeping::{ended, wait_for_end};
#[cfg(not(all(feature = "std", not(wakeline_loom))))]
pub(crate) use spinning::{ended, wait_for_end};

#[cfg(not(all(feature = "std", not(wakeline_loom))))]
mod spinning {
    pub(crate) fn wait_for_end<W, R>(_word: *const W, look: impl FnMut() -> Option<R>) -> R {
        crate::sys::spin::forever(look)
    }

    #[inline]
    pub(crate) fn ended<W>(_word: *const W) {}
}

#[cfg(all(feature = "std", not(wakeline_loom)))]
mod sleeping {
    use std::sync::atomic::Ordering::{Relaxed, SeqCst};
    use std::sync::atomic::{AtomicBool, AtomicUsize};
    use std::sync::{Condvar, Mutex, MutexGuard};
    use std::time::Duration;

    use crossbeam_utils::CachePadded;

    use crate::sys::fork::Process;
    use crate::sys::spin;

    /// A holder has no fence between its store and its look for sleepers, so it can miss one who
    /// is just lying down. That one sleeps this long.
    const LONGEST_SLEEP: Duration = Duration::from_millis(1);

    /// The sleepers of the whole process. It is nearly always zero, and so in every core's cache.
    static SLEEPERS: CachePadded<AtomicUsize> = CachePadded::new(AtomicUsize::new(0));
    static BUCKETS: [Bucket; 61] = [const { Bucket::new() }; 61];

    /// The sleepers of the words whose addresses leave the same remainder.
    struct Bucket {
        needs_waking: AtomicBool,
        mutex: Mutex<()>,
        condvar: Condvar,
    }

    impl Bucket {
        const fn new() -> Self {
            Self {
                needs_waking: AtomicBool::new(false),
                mutex: Mutex::new(()),
                condvar: Condvar::new(),
            }
        }

        fn of(address: usize) -> &'static Self {
            &BUCKETS[address % BUCKETS.len()]
        }

        /// A forked child only tries, as the holder may be a thread that it does not have.
        fn lock(&self) -> Option<MutexGuard<'_, ()>> {
            if Process::current().is_child() {
                self.mutex.try_lock().ok()
            } else {
                self.mutex.lock().ok()
            }
        }

        /// Sleeps for at most `longest`, unless a last look succeeds.
        fn sleep<R>(&self, longest: Duration, look: impl FnOnce() -> Option<R>) -> Option<R> {
            let Some(held) = self.lock() else {
                std::thread::sleep(longest);
                return None;
            };
            self.needs_waking.store(true, Relaxed);
            SLEEPERS.fetch_add(1, SeqCst);
            let found = look();
            if found.is_none() {
                drop(self.condvar.wait_timeout(held, longest));
            }
            SLEEPERS.fetch_sub(1, Relaxed);
            found
        }
    }

    /// Looks at `word`, which another thread holds, until that succeeds.
    #[cold]
    pub(crate) fn wait_for_end<W, R>(word: *const W, mut look: impl FnMut() -> Option<R>) -> R {
        loop {
            let found = spin::briefly(spin::FOR_SECTION, &mut look)
                .or_else(|| Bucket::of(word.addr()).sleep(LONGEST_SLEEP, &mut look))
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
        if bucket.needs_waking.load(Relaxed) && bucket.needs_waking.swap(false, Relaxed) {
            // Whoever raised the flag is asleep once it has let go of the mutex.
            drop(bucket.lock());
            bucket.condvar.notify_all();
            // On a shared core, the sleeper gets its turn now, while the word is free.
            std::thread::yield_now();
        }
    }

    #[cfg(test)]
    mod tests {
        use std::sync::mpsc;

        use super::*;
        use crate::sys::ShortLock;

        const DEADLINE: Duration = Duration::from_secs(60);

        #[test]
        fn a_thread_that_meets_a_stopped_holder_goes_to_sleep() {
            static LOCK: ShortLock = ShortLock::new();
            let bucket = Bucket::of((&raw const LOCK).addr());
            let held = LOCK.lock();
            bucket.needs_waking.store(false, Relaxed);
            let (report, reports) = mpsc::channel();
            std::thread::spawn(move || {
                let _held = LOCK.lock();
                report.send(())
            });
            let start = std::time::Instant::now();
            while !bucket.needs_waking.load(Relaxed) {
                assert!(start.elapsed() < DEADLINE, "it never went to sleep");
                std::thread::yield_now();
            }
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
                bucket.needs_waking.store(true, Relaxed);
                wake(address);
                assert_eq!(bucket.sleep(LONGEST_SLEEP, || None::<()>), None);
            };
            crate::sys::forking::in_child(in_child, || drop(held));
        }

        #[test]
        fn a_last_look_that_succeeds_spares_the_sleep() {
            let (report, reports) = mpsc::channel();
            std::thread::spawn(move || {
                report.send(Bucket::new().sleep(100 * DEADLINE, || Some(7)))
            });
            assert_eq!(reports.recv_timeout(DEADLINE), Ok(Some(7)));
        }

        #[test]
        fn the_unlock_wakes_a_sleeper() {
            static LOCK: ShortLock = ShortLock::new();
            let held = LOCK.lock();
            let (report, reports) = mpsc::channel();
            std::thread::spawn(move || {
                let bucket = Bucket::of((&raw const LOCK).addr());
                // It lies down only once the unlock is on its way to wake it.
                let last_look = || {
                    let failure = report.send("lying down").err();
                    while bucket.needs_waking.load(Relaxed) {
                        std::thread::yield_now();
                    }
                    (0..100).for_each(|_| std::thread::yield_now());
                    failure
                };
                bucket.sleep(100 * DEADLINE, last_look);
                report.send("awake")
            });
            assert_eq!(reports.recv_timeout(DEADLINE), Ok("lying down"));
            drop(held);
            assert_eq!(reports.recv_timeout(DEADLINE), Ok("awake"));
        }
    }
}
