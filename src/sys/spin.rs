//! The rule for spinning: how long, how often, and when not to.
//!
//! A *look* is a closure that returns `Some` once the wait is over. There is one rule, in
//! [`briefly`]: pause before each look, for a set interval or for half of the time spun so far,
//! whichever is longer, and stop at a set limit. The constants below are only those two times. They
//! are times and not counts, because a pause instruction takes 1 ns on some processors and 40 on
//! others.
//!
//! A [`Spinner`] skips spins where they have lately failed.

use core::sync::atomic::Ordering::Relaxed;
use core::sync::atomic::{AtomicU8, AtomicU32, AtomicUsize};

/// How to spin for one kind of thing. Times are in nanoseconds.
#[derive(Clone, Copy)]
pub(crate) struct Spin {
    /// The least time between two looks. A look takes a cache line from whoever is using it.
    interval: u32,
    /// No pause reaches beyond this time.
    limit: u32,
}

const fn spin(interval: u32, limit: u32) -> Spin {
    Spin { interval, limit }
}

/// For a thread that is a few instructions from done: with a hand-off, or with an internal lock.
pub(crate) const FOR_PARTNER: Spin = spin(60, 4000);
/// For a waiter that has queued, and looks only at its own node.
pub(crate) const FOR_GRANT: Spin = FOR_PARTNER;
/// For a lock, whose holder keeps using the cache line.
pub(crate) const FOR_HOLDER: Spin = spin(600, 4000);
/// For a partner that can get some way ahead while this end pauses.
const FOR_BATCH: Spin = spin(1000, 4000);
/// For a waiter that was woken early. If its turn takes longer, a task switch would have cost little.
pub(crate) const FOR_TURN: Spin = spin(60, 2000);
/// For a partner, while other tasks could use this core: about as long as a switch to one of them.
const BESIDE_OTHERS: Spin = spin(150, 300);

/// Spins until `look` succeeds or the time is up.
#[inline]
pub(crate) fn briefly<R>(spin: Spin, mut look: impl FnMut() -> Option<R>) -> Option<R> {
    // Loom would explore every look, and none of them matters to correctness.
    if cfg!(wakeline_loom) {
        return None;
    }
    let mut spun = 0;
    while spun < spin.limit {
        let gap = spin.interval.max(spun / 2).min(spin.limit - spun);
        pause(gap);
        spun += gap;
        if let Some(found) = look() {
            return Some(found);
        }
    }
    None
}

/// Does nothing for about this many nanoseconds.
fn pause(nanos: u32) {
    repeat_pause((nanos * pauses_per_microsecond()).div_ceil(1000));
}

#[inline(never)]
fn repeat_pause(count: u32) {
    for _ in 0..count {
        core::hint::spin_loop();
    }
}

/// Measured once, as reading the clock at each look would take as long as a short spin.
fn pauses_per_microsecond() -> u32 {
    /// The rate of the slowest processors, so that no spin is too long for lack of a clock.
    const SLOWEST: u32 = 30;
    static RATE: AtomicU32 = AtomicU32::new(0);
    if RATE.load(Relaxed) == 0 {
        RATE.store(measure_pauses().unwrap_or(SLOWEST), Relaxed);
    }
    RATE.load(Relaxed)
}

#[cold]
fn measure_pauses() -> Option<u32> {
    #[cfg(feature = "std")]
    if !super::IS_BROWSER {
        const PAUSES: u32 = 128;
        let time = || {
            let start = std::time::Instant::now();
            repeat_pause(PAUSES);
            start.elapsed().as_nanos()
        };
        // Take the shorter time, as the thread may have been interrupted. A coarse clock reads
        // zero.
        let rate = (u128::from(PAUSES) * 1000).checked_div(time().min(time()))?;
        return Some(rate.clamp(10, 2000) as u32);
    }
    None
}

/// Looks until that succeeds: how to wait on a thread that may not or cannot sleep.
#[cfg(any(feature = "blocking", not(feature = "std"), wakeline_loom))]
pub(crate) fn forever<R>(mut look: impl FnMut() -> Option<R>) -> R {
    let mut found = look().or_else(|| briefly(FOR_PARTNER, &mut look));
    loop {
        if let Some(found) = found {
            return found;
        }
        super::yield_now();
        found = look();
    }
}

/// What a thread has learnt about spinning for the other ends of channels. It can pay on one worker
/// and not on another, where the other end waits for its turn to run.
struct ThreadHints {
    /// Chosen by the address of a channel's end.
    spinners: [Spinner; 61],
    /// The address of the primitive whose waiters the thread has woken since it last came to spin,
    /// or else [`NOBODY`] or [`SEVERAL`]. Executors tend to queue a task on the thread that woke it,
    /// so those are probably waiting for this core.
    woken_on: AtomicUsize,
}

const NOBODY: usize = 0;
const SEVERAL: usize = 1;

impl ThreadHints {
    #[inline(always)]
    fn with<R>(run: impl FnOnce(&Self) -> R) -> R {
        #[expect(clippy::declare_interior_mutable_const, reason = "it only initialises")]
        const NONE: ThreadHints = ThreadHints {
            spinners: [const { Spinner::new() }; 61],
            woken_on: AtomicUsize::new(NOBODY),
        };
        #[cfg(feature = "std")]
        {
            std::thread_local!(static OWN: ThreadHints = const { NONE });
            OWN.with(run)
        }
        #[cfg(not(feature = "std"))]
        {
            static SHARED: ThreadHints = NONE;
            run(&SHARED)
        }
    }
}

/// Notes that this thread is waking a waiter of the primitive at `address`.
#[inline]
pub(crate) fn note_wake_up(address: usize) {
    ThreadHints::with(|hints| {
        let is_only = [NOBODY, address].contains(&hints.woken_on.load(Relaxed));
        (hints.woken_on).store(if is_only { address } else { SEVERAL }, Relaxed);
    });
}

/// One end of a channel.
#[derive(Clone, Copy)]
pub(crate) struct End {
    /// The address that the channel's wake-ups are [noted](note_wake_up) under.
    pub(crate) channel: usize,
    pub(crate) is_sending: bool,
    /// Whether the other end can get some way ahead while this one pauses.
    pub(crate) has_slack: bool,
}

/// Spins for the other end of a channel, if that has lately paid for this `end`.
///
/// A long spin often ends with a message even though it has kept other tasks from running. So the
/// spin is short if this thread has just woken a waiter of something else, or if the channel
/// `has_other_waiters` that need a core. Waking the other end itself is no such reason: the spin
/// gives an idle worker the time to take that task over.
#[inline]
pub(crate) fn for_other_end<R>(
    end: End,
    has_other_waiters: impl FnOnce() -> bool,
    look: impl FnMut() -> Option<R>,
) -> Option<R> {
    // Loom has to repeat an execution, but the hints would carry over from one to the next, and
    // decide whether `has_other_waiters` takes a lock.
    if cfg!(wakeline_loom) {
        return None;
    }
    ThreadHints::with(|hints| {
        let has_woken = ![NOBODY, end.channel].contains(&hints.woken_on.load(Relaxed));
        hints.woken_on.store(NOBODY, Relaxed);
        let index = (end.channel + usize::from(end.is_sending)) % hints.spinners.len();
        let spinner = &hints.spinners[index];
        if spinner.should_skip() {
            return None;
        }
        let spin = if has_woken || has_other_waiters() {
            BESIDE_OTHERS
        } else if end.has_slack {
            FOR_BATCH
        } else {
            FOR_PARTNER
        };
        spinner.spin_now(spin, look)
    })
}

/// Remembers whether spinning pays. It does not if guards are held across an `await`, or on one
/// core. The counts are only hints, so they need neither atomic updates nor loom.
pub(crate) struct Spinner {
    /// How many more spins are skipped.
    skips: AtomicU8,
    /// How many spins the next failure skips. A success halves it.
    penalty: AtomicU8,
}

impl Spinner {
    pub(crate) const fn new() -> Self {
        Self {
            skips: AtomicU8::new(0),
            penalty: AtomicU8::new(0),
        }
    }

    /// Spins [`briefly`], unless that has lately failed.
    #[inline]
    pub(crate) fn spin<R>(&self, spin: Spin, look: impl FnMut() -> Option<R>) -> Option<R> {
        if self.should_skip() {
            return None;
        }
        self.spin_now(spin, look)
    }

    /// Says whether this spin is to be skipped, and if so counts it off.
    #[inline]
    fn should_skip(&self) -> bool {
        let left = self.skips.load(Relaxed).checked_sub(1);
        left.inspect(|&left| self.skips.store(left, Relaxed))
            .is_some()
    }

    #[cold]
    fn spin_now<R>(&self, spin: Spin, look: impl FnMut() -> Option<R>) -> Option<R> {
        let found = briefly(spin, look);
        let penalty = self.penalty.load(Relaxed);
        if found.is_none() {
            self.skips.store(penalty, Relaxed);
            // The penalty grows slowly, as an idle worker takes a few spins to notice that there is
            // work for two.
            (self.penalty).store(penalty.saturating_add(penalty / 4 + 1), Relaxed);
        } else if penalty != 0 {
            self.penalty.store(penalty / 2, Relaxed);
        }
        found
    }
}

#[cfg(feature = "blocking")]
pub(crate) use threads::{before_parking, before_queueing, yield_if_cheap};

#[cfg(feature = "blocking")]
mod threads {
    use std::cell::Cell;
    use std::sync::atomic::AtomicBool;
    use std::sync::atomic::Ordering::Relaxed;
    use std::time::{Duration, Instant};

    use super::Spin;

    /// Parking is expensive, so a thread spins and then yields first. The spin is short, because the
    /// thread that it waits for may need this core.
    pub(crate) fn before_parking(mut is_woken: impl FnMut() -> bool) -> bool {
        then_yielding(super::spin(40, 1500), || is_woken().then_some(())).is_some()
    }

    /// For a wait that may barge. Once it has queued, the other side pays for each wake-up.
    pub(crate) fn before_queueing<R>(look: impl FnMut() -> Option<R>) -> Option<R> {
        then_yielding(super::FOR_BATCH, look)
    }

    fn then_yielding<R>(spin: Spin, mut look: impl FnMut() -> Option<R>) -> Option<R> {
        const YIELDS: usize = 8;
        let spun = is_multicore().then(|| super::briefly(spin, &mut look));
        let mut yields = (0..YIELDS).take_while(|_| yield_if_cheap());
        spun.flatten().or_else(|| yields.find_map(|_| look()))
    }

    /// Offers the core to another thread, unless that has lately cost a time slice. Says whether it
    /// did.
    ///
    /// A busy thread on the same core keeps what it is offered, whereas a parked thread preempts it
    /// when woken. So after such a yield the thread only parks, for long enough to make the loss small.
    pub(crate) fn yield_if_cheap() -> bool {
        const SLICE: Duration = Duration::from_micros(500);
        const PARK_ONLY: Duration = Duration::from_millis(100);
        // It has no destructor, so it is still there while other thread-locals are destroyed.
        std::thread_local!(static LOST_AT: Cell<Option<Instant>> = const { Cell::new(None) });
        // Browser wasm has no scheduler to yield to, and `Instant::now` panics there.
        if cfg!(loom) || crate::sys::IS_BROWSER {
            return false;
        }
        let start = Instant::now();
        if LOST_AT.get().is_some_and(|at| start - at < PARK_ONLY) {
            return false;
        }
        crate::sys::yield_now();
        if start.elapsed() > SLICE {
            LOST_AT.set(Some(start));
        }
        true
    }

    /// On one core the other side cannot be running, so spinning for it is pure waste.
    ///
    /// A thread that is pinned sees one core, so each asks once until one has seen more.
    fn is_multicore() -> bool {
        static SEEN: AtomicBool = AtomicBool::new(false);
        std::thread_local! {
            static SEES_SEVERAL: bool = std::thread::available_parallelism().is_ok_and(|n| n.get() > 1);
        }
        if !SEEN.load(Relaxed) && SEES_SEVERAL.try_with(|sees| *sees) == Ok(true) {
            SEEN.store(true, Relaxed);
        }
        SEEN.load(Relaxed)
    }
}

#[cfg(all(test, not(wakeline_loom)))]
mod tests {
    use super::*;

    impl Spinner {
        /// Whether the last spin failed. The spinner is then as new.
        pub(crate) fn take_failure(&self) -> bool {
            self.skips.store(0, Relaxed);
            self.penalty.swap(0, Relaxed) != 0
        }
    }

    #[test]
    fn a_spin_ends_at_the_first_success_or_gives_up() {
        for success in [2, usize::MAX] {
            let mut looks = 1..;
            let found = briefly(
                Spin {
                    interval: 1,
                    limit: 3,
                },
                || looks.next().filter(|&look| look == success),
            );
            assert_eq!(found, (success == 2).then_some(2));
            assert_eq!(looks.start - 1, success.min(3));
        }
    }

    #[test]
    #[cfg(feature = "std")]
    fn a_spin_for_a_channel_is_short_while_other_tasks_could_run() {
        let looks = |has_other_waiters| {
            let mut looks = 0;
            let look = || {
                looks += 1;
                None::<()>
            };
            let end = End {
                channel: 61,
                is_sending: false,
                has_slack: false,
            };
            for_other_end(end, || has_other_waiters, look);
            ThreadHints::with(|hints| hints.spinners[0].take_failure());
            looks
        };
        looks(false);
        let alone = looks(false);
        assert!(alone > 2);
        assert_eq!(looks(true), 2);
        note_wake_up(61);
        assert_eq!(looks(false), alone);
        note_wake_up(8);
        note_wake_up(61);
        assert_eq!([looks(false), looks(false)], [2, alone]);
    }

    /// How many calls are left out before the next spin, which ends as `succeeds` says.
    fn skipped(spinner: &Spinner, succeeds: bool) -> Option<usize> {
        (0..1000).position(|_| {
            let mut looked = false;
            spinner.spin(
                Spin {
                    interval: 1,
                    limit: 1,
                },
                || {
                    looked = true;
                    succeeds.then_some(())
                },
            );
            looked
        })
    }

    #[test]
    fn failures_make_spins_rarer_up_to_a_limit_and_successes_undo_that() {
        let spinner = Spinner::new();
        let skips: [_; 30] = core::array::from_fn(|_| skipped(&spinner, false).unwrap());
        assert!(skips.is_sorted());
        assert_eq!((&skips[..6], skips[29]), (&[0, 0, 1, 2, 3, 4][..], 255));
        assert_eq!(
            [true, true, false, false].map(|succeeds| skipped(&spinner, succeeds)),
            [255, 0, 0, 63].map(Some)
        );
    }
}
