//! `Wait` and its adapters. What every single wait must do is in `every_wait`.

use std::future::{Pending, pending, poll_fn, ready};
use std::rc::Rc;
use std::task::Poll;

use crate::common::{Drops, Task, now, panic_message};
use futures::channel::oneshot;
use futures::future::FusedFuture;
use static_assertions::{assert_impl_all, assert_not_impl_any};
use wakeline::futures::{Acquire, Until};
use wakeline::{Expired, FifoSemaphore, Mutex, Semaphore, Wait};

assert_impl_all!(Until<Acquire<'_>, Pending<()>>: Send, Sync);
assert_not_impl_any!(Until<Acquire<'_>, std::future::Ready<Rc<()>>>: Send, Sync, Unpin);
assert_impl_all!(Expired<fn(&u8)>: std::error::Error);

#[test]
fn stop_is_not_polled_if_the_wait_is_ready() {
    let stop = poll_fn(|_| -> Poll<()> { panic!("stop was polled") });
    assert!(now(Mutex::new(()).lock().until(stop)).is_ok());
}

#[test]
fn stop_wakes_the_task_and_takes_the_wait_out_of_its_queue() {
    let semaphore = FifoSemaphore::new(1);
    let (stop, stopped) = oneshot::channel();
    let mut large = Task::queued(semaphore.acquire_many(2).until(stopped));
    let mut behind = Task::queued(semaphore.acquire());
    stop.send(()).unwrap();
    let expired = large.woken_and_ready().unwrap_err();
    assert!(expired.to_string().contains("given up"));
    assert!(behind.woken_and_ready().is_ok());
}

#[test]
fn a_wait_that_is_ready_beats_an_earlier_stop() {
    let semaphore = Semaphore::new(0);
    let (stop, stopped) = oneshot::channel();
    let mut waiter = Task::queued(semaphore.acquire().until(stopped));
    stop.send(()).unwrap();
    semaphore.add_permits(1);
    assert!(waiter.woken_and_ready().is_ok());
}

#[test]
fn a_wait_that_becomes_ready_while_stop_is_polled_wins() {
    let semaphore = FifoSemaphore::new(0);
    let stop = async { semaphore.add_permits(1) };
    let _permit = now(semaphore.acquire().until(stop)).unwrap();
    assert_eq!(semaphore.available_permits(), 0);
}

#[test]
fn stop_is_dropped_as_soon_as_the_wait_ends() {
    let (semaphore, drops) = (Semaphore::new(0), Drops::default());
    let tracked = drops.track(());
    let mut waiter = Task::queued(semaphore.acquire().until(async move {
        let _owned = tracked;
        pending::<()>().await;
    }));
    assert!(!waiter.future().is_terminated());
    semaphore.add_permits(1);
    assert!(waiter.woken_and_ready().is_ok());
    assert_eq!(drops.count(), 1);
    assert!(waiter.future().is_terminated());
    assert!(panic_message(|| waiter.poll()).contains("after it had completed"));
}

#[test]
fn a_stop_that_panics_loses_nothing() {
    let semaphore = FifoSemaphore::new(0);
    let stop = async {
        semaphore.add_permits(1);
        panic!("in stop")
    };
    assert_eq!(
        panic_message(|| now(semaphore.acquire().until(stop))),
        "in stop"
    );
    assert_eq!(semaphore.available_permits(), 1);
}

#[test]
fn a_stop_whose_destructor_panics_loses_nothing() {
    let mutex = Mutex::new(());
    let bomb = crate::common::OnDrop::new(|| panic!("in drop"));
    let stop = async move { drop(bomb) };
    assert_eq!(panic_message(|| now(mutex.lock().until(stop))), "in drop");
    assert!(mutex.try_lock().is_ok());
}

#[test]
fn one_wait_can_stop_another() {
    let (work, shutdown) = (Semaphore::new(0), Semaphore::new(0));
    let mut worker = Task::queued(work.acquire().until(shutdown.acquire()));
    shutdown.close();
    assert!(worker.woken_and_ready().is_err());
    assert!(now(work.acquire().until(ready(()))).is_err());
}

#[cfg(feature = "timer")]
mod timer {
    use std::time::{Duration, Instant};

    use super::*;
    use crate::common::everywhere;

    const HOUR: Duration = Duration::from_secs(3600);

    assert_impl_all!(wakeline::futures::Timeout<Acquire<'_>>: Send, Sync);

    #[test]
    fn a_timeout_expires_on_any_executor_and_never_early() {
        static NEVER: Semaphore = Semaphore::new(0);
        everywhere(3, |_, _| async {
            let (start, limit) = (Instant::now(), Duration::from_millis(5));
            assert!(NEVER.acquire().timeout(limit).await.is_err());
            assert!(start.elapsed() >= limit);
            assert!(NEVER.acquire().deadline(start + 2 * limit).await.is_err());
            assert!(start.elapsed() >= 2 * limit);
        });
    }

    #[test]
    fn a_past_deadline_tries_once() {
        let (mutex, past) = (Mutex::new(()), Instant::now());
        let _guard = now(mutex.lock().deadline(past)).unwrap();
        assert!(now(mutex.lock().deadline(past)).is_err());
    }

    #[test]
    fn a_wait_that_ends_in_time_gives_its_output() {
        let semaphore = Semaphore::new(0);
        let mut waiter = Task::queued(semaphore.acquire().timeout(HOUR));
        semaphore.close();
        assert!(waiter.woken_and_ready().unwrap().is_err());
    }

    #[test]
    fn a_waker_that_panics_on_the_timer_thread_stops_no_other_timeout() {
        static NEVER: Semaphore = Semaphore::new(0);
        crate::common::within_deadline(|| {
            let (woken, was_woken) = std::sync::mpsc::channel();
            let faulty = crate::common::waker_fn(move || {
                woken.send(()).unwrap();
                panic!("in the waker");
            });
            let brief = || NEVER.acquire().timeout(Duration::from_millis(2));
            // One whose time is up before it is polled sets no timer.
            let _asleep = std::iter::repeat_with(|| Task::new(brief()))
                .find_map(|mut task| task.poll_with(&faulty).is_pending().then_some(task));
            was_woken.recv().unwrap();
            assert!(smol::block_on(brief()).is_err());
        });
    }

    #[test]
    fn the_timer_keeps_no_waker_of_a_dropped_wait() {
        let semaphore = Semaphore::new(0);
        for _ in 0..100 {
            let waiter = Task::queued(semaphore.acquire().timeout(HOUR));
            assert_eq!(waiter.drop_and_count_wakers(), 0);
        }
    }
}
