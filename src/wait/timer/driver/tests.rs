//! The schedule on a clock that the test moves, and the timer with its locks held.

use std::collections::BTreeMap;
use std::sync::{Arc, mpsc};
use std::task::Wake;
use std::vec::Vec;

use super::wheel::{NEVER, Next, Tick, Wheel};
use super::*;

const SECOND: Tick = 1_000_000_000;
const HOUR: Duration = Duration::from_secs(3600);
const DEADLINE: Duration = Duration::from_secs(60);

/// Sends its number when woken.
struct Numbered(usize, mpsc::Sender<usize>);

impl Wake for Numbered {
    fn wake(self: Arc<Self>) {
        self.1.send(self.0).unwrap();
    }
}

fn noop() -> Waker {
    Waker::noop().clone()
}

fn entry(left: Duration, waker: Waker) -> Entry {
    Entry::new(Instant::now() + left, left, waker)
}

#[test]
fn each_waker_is_woken_once_at_its_very_deadline_unless_removed() {
    for seed in 0..20 {
        let mut random = fastrand::Rng::with_seed(seed);
        let (schedule, (report, woken)) = (Schedule::new(), mpsc::channel());
        let (mut now, mut pending) = (random.u64(..1 << 50), BTreeMap::new());
        let run_to = |end: Tick, pending: &mut BTreeMap<usize, (usize, Key, Tick)>| {
            while schedule.next_round() <= end {
                let now = schedule.next_round();
                schedule.round(|| now, Waker::wake);
                for number in woken.try_iter() {
                    let (shard, key, deadline) = pending.remove(&number).expect("it is pending");
                    assert_eq!(now, deadline, "seed {seed}");
                    assert!(schedule.remove(shard, key).is_none());
                }
            }
            assert!(pending.values().all(|set| set.2 > end), "seed {seed}");
        };
        for number in 0..300 {
            let mut span = || random.u64(..) >> random.u32(16..64);
            let (deadline, pause) = (now + 1 + span(), span() >> 12);
            let (shard, waker) = (number % 3, Arc::new(Numbered(number, report.clone())));
            let key = schedule.insert(shard, now, deadline, waker.into());
            pending.insert(number, (shard, key, deadline));
            if let Some((shard, key, _)) = pending.remove(&random.usize(..=2 * number)) {
                assert!(schedule.remove(shard, key).is_some());
            }
            now += pause;
            run_to(now, &mut pending);
        }
        run_to(NEVER - 1, &mut pending);
    }
}

#[test]
fn a_near_deadline_does_not_wait_while_a_distant_crowd_is_sorted() {
    let mut wheel = Wheel::new();
    for index in 0..10_000 {
        wheel.insert(0, 0x1f_0000 + index, noop());
    }
    assert!(matches!(wheel.next(0x10_0000), Next::Sorting));
    wheel.insert(0x10_0000, 0x10_0001, noop());
    assert!(matches!(wheel.next(0x10_0001), Next::Due(_)));
    while matches!(wheel.next(0x10_0001), Next::Sorting) {}
    assert!(matches!(wheel.next(0x10_0001), Next::Later(0x1f_0000)));
}

/// One thread reads the clock, and another moves the wheel on before the first has the lock.
#[test]
fn a_deadline_that_the_wheel_has_reached_is_due_at_once() {
    for deadline in [0xfff, 0x1000] {
        let mut wheel = Wheel::new();
        wheel.insert(0x1000, 0x1001, noop());
        wheel.insert(0, deadline, noop());
        assert!(matches!(wheel.next(0x1000), Next::Due(_)));
        assert!(matches!(wheel.next(0x1000), Next::Later(0x1001)));
    }
}

#[test]
fn a_time_that_was_read_too_early_does_not_turn_the_wheel_back() {
    let mut wheel = Wheel::new();
    wheel.insert(0x1000, 0x100f, noop());
    assert!(matches!(wheel.next(0x10), Next::Later(0x100f)));
    wheel.insert(0x1000, 0x1002, noop());
    assert!(matches!(wheel.next(0x10), Next::Later(0x1002)));
}

#[test]
fn a_later_timeout_does_not_hide_one_that_is_waiting_to_be_sorted() {
    let mut wheel = Wheel::new();
    wheel.insert(0, 0x1f, noop());
    wheel.insert(0x10, 0x1000, noop());
    assert!(matches!(wheel.next(0x1f), Next::Due(_)));
}

#[test]
fn every_node_serves_again_and_the_wheel_ends_empty() {
    let mut wheel = Wheel::new();
    let rounds = [(); 3].map(|()| {
        let mut keys = [1, 2, 3].map(|deadline| wheel.insert(0, deadline, noop()));
        assert!(keys.iter().all(|&key| wheel.remove(key).is_some()));
        assert!(wheel.is_empty());
        keys.sort_unstable();
        keys
    });
    let first = rounds[0][0];
    assert_eq!(rounds, [[first, first + 1, first + 2]; 3]);
}

#[test]
fn a_round_waits_for_its_time() {
    let (schedule, mut woken) = (Schedule::new(), 0);
    schedule.insert(0, 0, 1, noop());
    let clock = core::cell::Cell::new(0);
    schedule.round(|| clock.replace(1), |_| woken += 1);
    assert_eq!(woken, 1);
}

#[test]
fn an_entry_knows_its_own_waker() {
    let waker = || Waker::from(Arc::new(Numbered(0, mpsc::channel().0)));
    let (own, other) = (waker(), waker());
    let entry = entry(HOUR, own.clone());
    assert!(entry.will_wake(&own) && !entry.will_wake(&other));
}

#[test]
fn an_entry_that_is_dropped_while_its_wheel_is_locked_keeps_no_waker() {
    let wakes = Arc::new(Numbered(0, mpsc::channel().0));
    let entry = entry(HOUR, wakes.clone().into());
    let (timer, is_dropping) = (entry.timer, AtomicBool::new(false));
    std::thread::scope(|scope| {
        let _held = timer.schedule.hold_shard(entry.shard.into());
        scope.spawn(|| {
            is_dropping.store(true, Relaxed);
            drop(entry);
        });
        while !is_dropping.load(Relaxed) {
            std::thread::yield_now();
        }
        std::thread::yield_now();
    });
    assert_eq!(Arc::strong_count(&wakes), 1);
}

/// Sets and removes a timeout every 10 µs for a second. Counts how often that wakes the thread, and
/// how often it wakes by itself.
fn wake_ups(deadline: impl Fn(Tick) -> Tick) -> (usize, usize) {
    let (schedule, mut rung, mut rounds) = (Schedule::new(), 0, 0);
    for now in (0..SECOND).step_by(10_000) {
        while schedule.next_round() <= now {
            schedule.round(|| now, |_| panic!("none is left to fire"));
            rounds += 1;
        }
        let planned = schedule.next_round();
        schedule.remove(0, schedule.insert(0, now, deadline(now), noop()));
        rung += usize::from(schedule.next_round() != planned);
    }
    (rung, rounds)
}

#[test]
fn of_timeouts_that_do_not_fire_only_the_first_wakes_the_thread() {
    assert_eq!(wake_ups(|now| now + 10 * SECOND), (1, 0));
    assert_eq!(wake_ups(|now| now + SECOND / 10), (1, 10));
    assert_eq!(wake_ups(|now| 10 * SECOND - now), (1, 0));
}

#[test]
fn a_timeout_needs_neither_the_shared_lock_nor_another_threads() {
    let (schedule, (report, reports)) = (&Schedule::new(), mpsc::channel());
    schedule.insert(0, 0, SECOND, noop());
    std::thread::scope(|scope| {
        let _held = (schedule.hold_plan(), schedule.hold_shard(1));
        scope.spawn(move || {
            let key = schedule.insert(0, 1, SECOND + 1, noop());
            report.send(schedule.remove(0, key).is_some())
        });
        assert_eq!(reports.recv_timeout(DEADLINE), Ok(true));
    });
}

#[test]
fn threads_get_different_wheels() {
    let shard = || {
        std::thread::spawn(|| entry(HOUR, noop()).shard)
            .join()
            .unwrap()
    };
    let shards: Vec<_> = (0..4).map(|_| shard()).collect();
    assert!(shards.iter().any(|&shard| shard != shards[0]));
}

#[test]
#[cfg(target_pointer_width = "64")]
fn a_thread_that_cannot_start_is_a_panic_and_the_next_try_may_succeed() {
    use std::panic::catch_unwind;

    static OWN: PerProcess<Timer> = PerProcess::new();
    let timer = OWN.get(Timer::new);
    let refused = catch_unwind(|| timer.start(Builder::new().stack_size(1 << 60))).unwrap_err();
    let message = refused.downcast::<std::string::String>().unwrap();
    assert!(message.contains("could not start its timer thread"));

    timer.start(Builder::new());
    assert!(timer.is_running.load(Relaxed));
    // Whoever has raced that start makes no second thread.
    timer.start(Builder::new().stack_size(1 << 60));
    let (report, woken) = mpsc::channel();
    (timer.schedule).insert(0, 0, 1, Arc::new(Numbered(7, report)).into());
    assert_eq!(woken.recv_timeout(DEADLINE), Ok(7));
}

/// The child's entries are used on the one thread that it has, so that no lock of `std` which
/// another test holds can stop it. `tests/fork.rs` has the child's own thread.
#[test]
#[cfg(target_os = "linux")]
fn a_child_forked_while_the_locks_are_held_leaves_them_alone() {
    let inherited = entry(HOUR, noop());
    let (parent, shard) = (inherited.timer, inherited.shard.into());
    let held = (
        lock(&parent.starting),
        parent.schedule.hold_plan(),
        parent.schedule.hold_shard(shard),
    );
    let in_child = move || {
        assert!(!inherited.will_wake(Waker::noop()));
        drop(inherited);
        let (own, mut woken) = (TIMER.get(Timer::new), 0);
        drop(lock(&own.starting));
        own.schedule.insert(shard, 0, 1, noop());
        own.schedule.round(|| 1, |_| woken += 1);
        assert_eq!(woken, 1);
    };
    crate::sys::forking::in_child(in_child, || drop(held));
}
