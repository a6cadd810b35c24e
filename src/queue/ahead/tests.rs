//! The early wake-up on the real primitives, mostly at a depth that the test sets.

use std::boxed::Box;
use std::collections::VecDeque;
use std::pin::Pin;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::{Arc, mpsc};
use std::task::{Context, Poll, Wake, Waker};
use std::time::Duration;

use super::forced::{self, with_early_wake_ups};
use super::*;
use crate::queue::{HasProtocol, Protocol};
use crate::{FifoMutex, FifoRwLock, FifoSemaphore, Monitor, RwLock};

#[derive(Default)]
struct Wakes(AtomicUsize);

impl Wake for Wakes {
    fn wake(self: Arc<Self>) {
        self.0.fetch_add(1, SeqCst);
    }
}

/// A queued future, with a waker that counts.
struct Task<F>(Pin<Box<F>>, Arc<Wakes>);

impl<F: Future> Task<F> {
    fn queued(future: F) -> Self {
        let mut task = Self(Box::pin(future), Arc::default());
        assert!(task.poll().is_none());
        task
    }

    fn poll(&mut self) -> Option<F::Output> {
        let waker = Waker::from(self.1.clone());
        match self.0.as_mut().poll(&mut Context::from_waker(&waker)) {
            Poll::Ready(output) => Some(output),
            Poll::Pending => None,
        }
    }

    fn wakes(&self) -> usize {
        self.1.0.load(SeqCst)
    }
}

fn now<F: Future>(future: F) -> F::Output {
    Task(Box::pin(future), Arc::default()).poll().unwrap()
}

fn wakes<F: Future, const N: usize>(tasks: &[Task<F>; N]) -> [usize; N] {
    tasks.each_ref().map(Task::wakes)
}

/// Calls `$check` with a way to take each kind of lock exclusively.
macro_rules! on_every_lock {
    ($check:ident) => {{
        let (mutex, semaphore) = (FifoMutex::new(()), FifoSemaphore::new(1));
        let (batched, fifo, monitor) = (RwLock::new(()), FifoRwLock::new(()), Monitor::new(()));
        $check(|| mutex.lock());
        $check(|| semaphore.acquire());
        $check(|| batched.write());
        $check(|| fifo.write());
        $check(|| monitor.enter());
    }};
}

#[test]
fn a_waiter_is_woken_once_and_a_turn_early() {
    fn check<F: Future>(lock: impl Fn() -> F) {
        let held = now(lock());
        let mut tasks = [(); 4].map(|()| Task::queued(lock()));
        drop(held);
        for (turn, woken) in [[1, 1, 0, 0], [1, 1, 1, 0], [1; 4], [1; 4]]
            .into_iter()
            .enumerate()
        {
            assert_eq!(wakes(&tasks), woken);
            drop(tasks[turn].poll().unwrap());
        }
        assert_eq!(wakes(&tasks), [1; 4]);
    }
    with_early_wake_ups(1, || on_every_lock!(check));
}

#[test]
fn an_early_wake_up_grants_nothing_and_a_poll_asks_for_another() {
    fn check<F: Future>(lock: impl Fn() -> F) {
        let held = now(lock());
        let mut tasks = [(); 4].map(|()| Task::queued(lock()));
        drop(held);
        assert_eq!(wakes(&tasks), [1, 1, 1, 0]);
        assert!(tasks[1].poll().is_none() && tasks[1].poll().is_none());
        // The third waiter comes back with another waker.
        tasks[2].1 = Arc::default();
        assert!(tasks[2].poll().is_none());
        drop(tasks[0].poll().unwrap());
        assert_eq!(wakes(&tasks), [1, 2, 1, 1]);
        tasks[1..]
            .iter_mut()
            .for_each(|task| drop(task.poll().unwrap()));
    }
    with_early_wake_ups(2, || on_every_lock!(check));
}

#[test]
fn a_waiter_that_was_woken_early_can_be_dropped_at_every_stage() {
    fn check<F: Future>(lock: impl Fn() -> F) {
        for (is_polled, is_granted) in [(false, false), (false, true), (true, false), (true, true)]
        {
            let held = now(lock());
            let [mut first, mut second, mut third] = [(); 3].map(|()| Task::queued(lock()));
            drop(held);
            assert!(!is_polled || second.poll().is_none());
            let held = first.poll().filter(|_| !is_granted);
            let Task(future, waker) = second;
            drop(future);
            assert_eq!(Arc::strong_count(&waker), 1);
            assert_eq!(third.wakes(), usize::from(is_granted));
            drop(held);
            assert_eq!(third.wakes(), 1);
            assert!(third.poll().is_some());
        }
    }
    with_early_wake_ups(1, || on_every_lock!(check));
}

#[test]
fn readers_and_writers_are_woken_early_in_the_order_of_the_policy() {
    with_early_wake_ups(1, || {
        let lock = RwLock::new(());
        let held = now(lock.read());
        let mut writers = [(); 2].map(|()| Task::queued(lock.write()));
        let readers = [(); 2].map(|()| Task::queued(lock.read()));
        drop(held);
        assert_eq!((wakes(&writers), wakes(&readers)), ([1, 0], [1, 0]));
        drop(writers[0].poll().unwrap());
        assert_eq!((wakes(&writers), wakes(&readers)), ([1, 1], [1, 1]));
        assert!(writers[1].poll().is_none());

        let lock = FifoRwLock::new(());
        let held = now(lock.read());
        let mut writers = [(); 2].map(|()| Task::queued(lock.write()));
        let reader = Task::queued(lock.read());
        drop(held);
        assert_eq!((wakes(&writers), reader.wakes()), ([1, 1], 0));
        drop(writers[0].poll().unwrap());
        assert_eq!((wakes(&writers), reader.wakes()), ([1, 1], 1));
    });
}

#[test]
fn a_release_that_serves_more_than_a_batch_wakes_each_once() {
    for permits in [1, 2, 3, 63, 64, 65, 150] {
        let semaphore = FifoSemaphore::new(0);
        let mut tasks = [(); 160].map(|()| Task::queued(semaphore.acquire()));
        with_early_wake_ups(3, || {
            semaphore.add_permits(permits);
            assert!(tasks[permits].poll().is_none());
            semaphore.close();
        });
        for (index, task) in tasks.iter_mut().enumerate() {
            assert_eq!(
                task.wakes(),
                1 + usize::from(index == permits && permits < 64)
            );
            assert_eq!(task.poll().unwrap().is_ok(), index < permits);
        }
    }
}

/// Makes many hand-offs on this thread, and checks that each wakes one waiter.
fn assert_none_is_early<F: Future>(lock: impl Fn() -> F) {
    let mut held = now(lock());
    let mut tasks = VecDeque::from([(); 3].map(|()| Task::queued(lock())));
    for _ in 0..5000 {
        drop(held);
        assert!(tasks.iter().map(Task::wakes).eq([1, 0, 0]));
        held = tasks.pop_front().unwrap().poll().unwrap();
        tasks.push_back(Task::queued(lock()));
    }
}

#[test]
fn one_thread_never_sees_an_early_wake_up() {
    on_every_lock!(assert_none_is_early);
}

#[test]
fn nor_does_it_on_a_lock_that_was_busy_before() {
    let mutex = FifoMutex::new(());
    let ahead = mutex.protocol().queue().ahead();
    let held = now(mutex.lock());
    let mut tasks = [(); 2].map(|()| Task::queued(mutex.lock()));
    ahead.mode.store(SUSTAINED | KNOWN | 1, Relaxed);
    drop(held);
    assert_eq!(wakes(&tasks), [1, 1]);
    tasks.iter_mut().for_each(|task| drop(task.poll().unwrap()));
    assert_none_is_early(|| mutex.lock());
}

#[test]
fn a_second_thread_ends_a_pause_and_only_repeated_crossings_reach_the_tuner() {
    let ahead = Ahead::new();
    // Tags can collide, so this plays the other thread by its tag.
    let cross = || {
        ahead.thread.store(1, Relaxed);
        ahead.count_hand_offs(TICK);
        ahead.mode.load(Relaxed) & KNOWN != 0
    };
    ahead.mode.store(1, Relaxed);
    ahead.pause();
    ahead.count_hand_offs(1);
    assert_eq!(ahead.depth(), 0);
    assert!(!cross());
    assert_eq!(ahead.depth(), 1);
    assert_eq!([(); 3].map(|()| cross()), [false, false, true]);
}

#[test]
fn the_tuner_is_not_asked_during_a_pause() {
    let ahead = Ahead::new();
    ahead.mode.store(SUSTAINED, Relaxed);
    ahead.pause();
    ahead.count_hand_offs(TICK);
    assert_eq!(ahead.mode.load(Relaxed) & KNOWN, 0);
}

#[test]
fn a_pause_forgets_the_last_thread_and_the_next_use_records_one() {
    let ahead = Ahead::new();
    ahead.thread.store(1, Relaxed);
    ahead.pause();
    ahead.note_thread();
    assert_eq!(ahead.mode.load(Relaxed), PAUSED);
    assert_ne!(ahead.thread.load(Relaxed), 0);
}

#[test]
fn the_count_of_crossings_stops_at_seven() {
    let ahead = Ahead::new();
    for crossings in 1..20 {
        ahead.thread.store(1, Relaxed);
        ahead.note_thread();
        assert_eq!(ahead.mode.load(Relaxed) / CROSSING, crossings.min(7));
    }
}

#[test]
fn single_hand_offs_add_up_to_a_tick_at_which_the_tuner_replaces_the_depth() {
    let ahead = Ahead::new();
    for _ in 0..2 {
        // Without `KNOWN` the tuner starts anew, at a depth of zero.
        ahead.mode.store(SUSTAINED | DEPTH, Relaxed);
        (1..TICK).for_each(|_| ahead.count_hand_offs(1));
        assert_eq!(ahead.depth(), DEPTH);
        ahead.count_hand_offs(1);
        assert_eq!(ahead.depth(), 0);
    }
}

#[test]
fn the_last_wake_up_goes_to_a_holder_only_after_several_grants() {
    struct Logs(usize, mpsc::Sender<usize>);
    impl Wake for Logs {
        fn wake(self: Arc<Self>) {
            self.1.send(self.0).unwrap();
        }
    }

    for (permits, order) in [(1, &[0, 1][..]), (2, &[0, 2, 1])] {
        let (semaphore, (log, woken)) = (FifoSemaphore::new(0), mpsc::channel());
        let _waits = [0, 1, 2].map(|index| {
            let waker = Waker::from(Arc::new(Logs(index, log.clone())));
            let (mut wait, mut cx) = (Box::pin(semaphore.acquire()), Context::from_waker(&waker));
            assert!(wait.as_mut().poll(&mut cx).is_pending());
            wait
        });
        with_early_wake_ups(1, || semaphore.add_permits(permits));
        assert_eq!(std::vec::Vec::from_iter(woken.try_iter()), order);
    }
}

/// Takes a lock over and over, abandons some of the waits, and checks that the other waits end in
/// the order of their first polls.
async fn take_turns<F: Future>(
    line: &std::sync::Mutex<VecDeque<u64>>,
    me: u64,
    lock: impl Fn() -> F,
) {
    let mut random = fastrand::Rng::with_seed(me);
    for _ in 0..500 {
        let mut wait = Box::pin(lock());
        // The first poll and the entry in the line are one step.
        let first_poll = std::future::poll_fn(|cx| {
            let mut line = line.lock().unwrap();
            line.push_back(me);
            Poll::Ready(wait.as_mut().poll(cx))
        });
        let guard = match first_poll.await {
            Poll::Ready(guard) => guard,
            Poll::Pending if random.u8(..8) == 0 => {
                tokio::task::yield_now().await;
                line.lock().unwrap().retain(|&task| task != me);
                continue;
            }
            Poll::Pending => wait.await,
        };
        assert_eq!(line.lock().unwrap().pop_front(), Some(me));
        if random.u8(..8) == 0 {
            tokio::task::yield_now().await;
        }
        drop(guard);
    }
}

#[test]
fn order_holds_under_load_at_every_depth() {
    macro_rules! check {
        ($runtime:ident, $lock:expr, $take:ident) => {{
            let shared = Arc::new(($lock, std::sync::Mutex::default()));
            let (done, results) = mpsc::channel();
            for me in 0..16 {
                let (shared, done) = (shared.clone(), done.clone());
                // Without budget, a free `RwLock` would not count the first poll as an arrival.
                $runtime.spawn(tokio::task::coop::unconstrained(async move {
                    take_turns(&shared.1, me, || shared.0.$take()).await;
                    done.send(()).unwrap();
                }));
            }
            drop(done);
            for _ in 0..16 {
                results.recv_timeout(Duration::from_secs(60)).unwrap();
            }
        }};
    }

    // `None` leaves the depth to the tuner.
    for depth in [Some(1), Some(3), None] {
        let runtime = tokio::runtime::Builder::new_multi_thread()
            .worker_threads(4)
            .on_thread_start(move || forced::DEPTH.set(depth))
            .build()
            .unwrap();
        check!(runtime, FifoMutex::new(()), lock);
        check!(runtime, FifoSemaphore::new(1), acquire);
        check!(runtime, RwLock::new(()), write);
        check!(runtime, FifoRwLock::new(()), write);
        check!(runtime, Monitor::new(()), enter);
    }
}
