//! The timer behind `timeout`: what it costs, and what foreign code can do to it.

use std::panic::{RefUnwindSafe, UnwindSafe, panic_any};
use std::pin::pin;
use std::sync::{Mutex, mpsc};
use std::task::{Context, Waker};
use std::time::{Duration, Instant};

use static_assertions::assert_impl_all;
use wakeline::futures::Timeout;
use wakeline::{Semaphore, Wait, oneshot};

use crate::common::{OnDrop, Task, allocations, waker_fn, waker_with_drop, within_deadline};

const MOMENT: Duration = Duration::from_millis(2);
const HOUR: Duration = Duration::from_secs(3600);
static NEVER: Semaphore = Semaphore::new(0);

assert_impl_all!(Timeout<oneshot::Receiver<u8>>: Unpin, Send, Sync);
assert_impl_all!(Timeout<()>: Unpin, Send, Sync, UnwindSafe, RefUnwindSafe);

/// A timeout that is about to wake `waker`. One whose time is up before it is polled sets no timer.
fn about_to_wake(waker: &Waker) -> impl Sized + use<> {
    std::iter::repeat_with(|| Task::new(NEVER.acquire().timeout(MOMENT)))
        .find_map(|mut task| task.poll_with(waker).is_pending().then_some(task))
}

fn expire() {
    assert!(smol::block_on(NEVER.acquire().timeout(MOMENT)).is_err());
}

#[test]
fn a_timeout_allocates_nothing_once_warm() {
    let (semaphore, wakers) = (Semaphore::new(0), [waker_fn(|| ()), waker_fn(|| ())]);
    let set_and_drop = || {
        let mut wait = pin!(semaphore.acquire().timeout(HOUR));
        for waker in [&wakers[0], &wakers[0], &wakers[1]] {
            assert!(
                wait.as_mut()
                    .poll(&mut Context::from_waker(waker))
                    .is_pending()
            );
        }
    };
    // Another test's thread may share the wheel, and make it grow.
    assert!((0..3).any(|_| allocations(|| (0..10_000).for_each(|_| set_and_drop())) == 0));
}

#[test]
fn only_the_latest_waker_is_kept() {
    let (dropped, was_dropped) = mpsc::channel();
    let first = waker_with_drop(move || dropped.send(()).unwrap());
    let mut task = Task::queued_with(NEVER.acquire().timeout(HOUR), &first);
    drop(first);
    task.assert_pending();
    assert_eq!(was_dropped.try_recv(), Ok(()));
    assert_eq!(task.drop_and_count_wakers(), 0);
}

#[test]
fn a_timeout_can_be_dropped_on_another_thread() {
    let task = Task::queued(NEVER.acquire().timeout(HOUR));
    assert_eq!(within_deadline(|| task.drop_and_count_wakers()), 0);
}

#[test]
fn a_short_timeout_fires_among_many_long_ones() {
    within_deadline(|| {
        let (semaphore, waker) = (Semaphore::new(0), waker_fn(|| panic!("it was early")));
        let long = |index| {
            semaphore
                .acquire()
                .timeout(HOUR + Duration::from_micros(index))
        };
        let mut crowd: Vec<_> = (0..50_000).map(|index| Box::pin(long(index))).collect();
        let mut cx = Context::from_waker(&waker);
        assert!(
            crowd
                .iter_mut()
                .all(|wait| wait.as_mut().poll(&mut cx).is_pending())
        );
        expire();
    });
}

#[test]
fn many_are_woken_and_none_early() {
    within_deadline(|| {
        let (start, (report, reports)) = (Instant::now(), mpsc::channel());
        let set = |index: u64| {
            let (at, report) = (
                start + Duration::from_micros(index * 7919 % 50_000),
                report.clone(),
            );
            let waker = waker_fn(move || report.send(Instant::now() >= at).unwrap());
            let mut task = Task::new(NEVER.acquire().deadline(at));
            task.poll_with(&waker).is_pending().then_some(task)
        };
        let tasks: Vec<_> = (0..2000).filter_map(set).collect();
        assert!(reports.iter().take(tasks.len()).all(|in_time| in_time));
        tasks
            .into_iter()
            .for_each(|mut task| assert!(task.ready().is_err()));
    });
}

#[test]
fn a_waker_may_drop_its_timeout_and_set_another() {
    within_deadline(|| {
        let (report, reports) = mpsc::channel();
        let second = waker_fn(move || report.send(()).unwrap());
        let (hand_over, handed) = mpsc::channel::<Box<dyn Send>>();
        let (handed, (keep, _kept)) = (Mutex::new(handed), mpsc::channel());
        let first = waker_fn(move || {
            drop(handed.lock().unwrap().recv());
            keep.send(about_to_wake(&second)).unwrap();
        });
        hand_over.send(Box::new(about_to_wake(&first))).unwrap();
        reports.recv().unwrap();
    });
}

#[test]
fn a_wakers_destructor_may_set_a_timeout() {
    within_deadline(|| {
        let (report, reports) = mpsc::channel();
        let waker = waker_with_drop(move || {
            drop(Task::queued(NEVER.acquire().timeout(HOUR)));
            report.send(()).unwrap();
        });
        // The timer's clone is the last: the wait goes first.
        let task = Task::queued_with(NEVER.acquire().timeout(HOUR), &waker);
        drop((waker, task));
        reports.recv().unwrap();
    });
}

#[test]
fn a_panic_whose_payload_panics_stops_no_other_timeout() {
    within_deadline(|| {
        let (report, reports) = mpsc::channel();
        let _task = about_to_wake(&waker_fn(move || {
            report.send(()).unwrap();
            panic_any(OnDrop::new(|| panic!("in the payload")));
        }));
        reports.recv().unwrap();
        expire();
    });
}

#[test]
fn a_timeout_works_in_a_thread_locals_destructor() {
    thread_local!(static LAST: Mutex<Option<Box<dyn Send>>> = const { Mutex::new(None) });
    let (report, reports) = mpsc::channel();
    within_deadline(move || {
        std::thread::spawn(move || {
            LAST.with(|_| ());
            let pending = Task::queued(NEVER.acquire().timeout(HOUR));
            let at_exit = OnDrop::new(move || {
                let mut brief = Task::new(NEVER.acquire().timeout(MOMENT));
                while brief.poll().is_pending() {
                    while !brief.is_woken() {
                        std::thread::yield_now();
                    }
                }
                report.send(pending.drop_and_count_wakers()).unwrap();
            });
            LAST.with(|last| *last.lock().unwrap() = Some(Box::new(at_exit)));
        });
        assert_eq!(reports.recv(), Ok(0));
    });
}
