//! `Wait` and its adapters. What every single wait must do is in `every_wait`.

use std::future::{Pending, pending, poll_fn, ready};
use std::rc::Rc;
use std::task::Poll;

use crate::common::{Drops, OnDrop, Task, now, panic_message, waker_fn};
use futures::channel::oneshot;
use futures::future::FusedFuture;
use static_assertions::{assert_impl_all, assert_not_impl_any};
use wakeline::futures::{Acquire, Until};
use wakeline::{Barrier, Exchanger, Expired, FifoSemaphore, Mutex, Semaphore, Wait, channel};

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
    assert!(expired.to_string().starts_with("timed out"));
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
fn once_stop_has_completed_nothing_new_is_taken() {
    let semaphore = FifoSemaphore::new(0);
    let stop = async { semaphore.add_permits(1) };
    assert!(now(semaphore.acquire().until(stop)).is_err());
    assert_eq!(semaphore.available_permits(), 1);

    let (tx, rx) = channel::unbounded();
    assert!(now(rx.recv().until(async { tx.try_send(1) })).is_err());
    assert_eq!(rx.try_recv(), Ok(1));
}

#[test]
fn a_partner_that_commits_while_stop_is_polled_wins() {
    let exchanger = Exchanger::new();
    let stop = async { assert_eq!(exchanger.try_exchange(2), Ok(1)) };
    assert_eq!(now(exchanger.exchange(1).until(stop)), Ok(2));

    let barrier = Barrier::new(2);
    assert!(now(barrier.wait().until(barrier.wait())).is_ok());

    let (tx, rx) = channel::bounded(0);
    let stop = async { assert_eq!(rx.try_recv(), Ok(1)) };
    assert_eq!(now(tx.send(1).until(stop)), Ok(Ok(())));
}

#[test]
fn a_completed_stop_is_not_polled_again_after_a_waker_panics() {
    let semaphore = FifoSemaphore::new(0);
    let (stop, stopped) = oneshot::channel();
    let mut first = Task::queued(semaphore.acquire().until(async {
        stopped.await.unwrap();
        semaphore.add_permits(1);
    }));
    let mut next = Task::queued_with(semaphore.acquire(), &waker_fn(|| panic!("waker")));
    stop.send(()).unwrap();
    assert_eq!(panic_message(|| first.poll()), "waker");
    assert!(first.ready().is_err());
    assert!(next.ready().is_ok());
}

#[cfg(feature = "std")]
#[test]
fn a_message_survives_a_stop_whose_destructor_panics() {
    let bomb = || {
        let bomb = OnDrop::new(|| panic!("in drop"));
        poll_fn(move |_| {
            let _owned = &bomb;
            Poll::<()>::Pending
        })
    };
    let (tx, rx) = channel::bounded(1);
    let mut waiting = Task::queued(rx.recv().until(bomb()));
    tx.try_send(1).unwrap();
    assert_eq!(waiting.ready(), Ok(Ok(1)));

    tx.try_send(2).unwrap();
    let unsent = Task::new(tx.send(3).until(bomb())).cancel().unwrap_err();
    assert_eq!(unsent.into_inner(), 3);
    let unsent = now(tx.send(4).until(bomb()).until(ready(()))).unwrap_err();
    assert_eq!(unsent.into_inner(), 4);
    assert_eq!(now(rx.recv().until(bomb())), Ok(Ok(2)));
}

#[test]
fn in_a_chain_the_link_that_ends_the_wait_hands_back_the_message() {
    let (tx, rx) = channel::bounded(1);
    tx.try_send(0).unwrap();
    let never = pending::<()>;
    let untouched = || poll_fn(|_| -> Poll<()> { panic!("the outer signal was used up") });

    let inner = now(tx.send(1).until(ready(())).until(untouched()));
    assert_eq!(inner.unwrap().unwrap_err().into_inner(), 1);
    let make_room = async { rx.try_recv() };
    let outer = now(tx.send(2).until(never()).until(make_room));
    assert_eq!((outer.unwrap_err().into_inner(), rx.len()), (2, 0));
    assert_eq!(
        Task::new(tx.send(3).until(untouched())).cancel(),
        Ok(Ok(Ok(())))
    );

    let stopped = Task::new(tx.send(4).until(ready(()))).cancel();
    assert_eq!(stopped.unwrap().unwrap_err().into_inner(), 4);
    let mut cancelled = Task::queued(tx.send(5).until(never()));
    assert_eq!(cancelled.cancel().unwrap_err().into_inner(), 5);
    assert!(panic_message(|| cancelled.poll()).contains("after it had completed"));
}

#[cfg(feature = "blocking")]
#[test]
fn a_blocked_thread_can_be_stopped() {
    use std::time::Duration;

    crate::common::within_deadline(|| {
        let semaphore = Semaphore::new(0);
        let (stop, stopped) = oneshot::channel();
        let wait = semaphore.acquire().until(async {
            std::thread::spawn(|| stop.send(()));
            stopped.await
        });
        assert!(wait.blocking().is_err());
        for limit in [Duration::ZERO, Duration::from_millis(1)] {
            let stopped = semaphore.acquire().until(ready(()));
            assert!(matches!(stopped.blocking_timeout(limit), Ok(Err(_))));
            let late = semaphore.acquire().until(pending::<()>());
            assert!(late.blocking_timeout(limit).is_err());
        }
    });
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
    let bomb = OnDrop::new(|| panic!("in drop"));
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
    fn a_timeout_chains_with_a_signal_and_keeps_its_last_try() {
        let semaphore = Semaphore::new(0);
        let wait = || semaphore.acquire();
        let (never, zero) = (pending::<()>, Duration::ZERO);
        assert!(matches!(
            now(wait().until(ready(())).timeout(HOUR)),
            Ok(Err(_))
        ));
        assert!(now(wait().until(never()).timeout(zero)).is_err());
        assert!(matches!(
            now(wait().timeout(zero).until(never())),
            Ok(Err(_))
        ));
        assert!(now(wait().timeout(HOUR).until(ready(()))).is_err());
        assert!(matches!(
            Task::new(wait().timeout(zero)).cancel(),
            Ok(Err(_))
        ));
        assert!(Task::queued(wait().timeout(HOUR)).cancel().is_err());

        // The permit comes after the wait was tried, and before the clock is read.
        let release = poll_fn(|_| {
            semaphore.add_permits(1);
            Poll::<()>::Pending
        });
        assert!(matches!(
            now(wait().until(release).timeout(zero)),
            Ok(Ok(Ok(_)))
        ));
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
            let faulty = waker_fn(move || {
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
