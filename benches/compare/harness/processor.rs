//! The processor time of the whole process, which shows what a contender spends on spinning.

use std::time::Duration;

/// The time that all threads have run so far, or `None` where the system does not tell.
pub fn time() -> Option<Duration> {
    // Linux adds another thread's time only at a tick or when that thread sleeps, so let the workers
    // fall asleep first.
    std::thread::sleep(Duration::from_micros(200));
    #[cfg(unix)]
    {
        let mut now = std::mem::MaybeUninit::uninit();
        // SAFETY: the call fills `now` if it succeeds.
        let now = unsafe {
            (libc::clock_gettime(libc::CLOCK_PROCESS_CPUTIME_ID, now.as_mut_ptr()) == 0)
                .then(|| now.assume_init())?
        };
        Some(Duration::new(now.tv_sec as u64, now.tv_nsec as u32))
    }
    #[cfg(not(unix))]
    None
}
