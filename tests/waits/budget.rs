//! Waits take part in tokio's cooperative budget.

#![cfg(feature = "tokio")]

use std::future::{pending, poll_fn};
use std::task::Poll;

use crate::common::{AnyPolicy, Task, now, within_deadline};
use tokio::task::coop::{has_budget_remaining, poll_proceed};
use wakeline::policy::GenericMutex;
use wakeline::{FifoMutex, FifoSemaphore, Mutex, Semaphore, Wait};

crate::on_both_policies!(a_loop_over_a_free_lock_lets_other_tasks_run);

fn on_tokio(test: impl Future<Output = ()> + Send + 'static) {
    within_deadline(|| {
        let runtime = tokio::runtime::Builder::new_current_thread().build();
        runtime.unwrap().block_on(test);
    });
}

/// Spends the budget of the current task, and says how much there was.
fn spend_budget() -> usize {
    let spend = || {
        let unit = poll_fn(|cx| poll_proceed(cx).map(|unit| unit.made_progress()));
        Task::new(unit).poll() == Poll::Ready(())
    };
    (0..10_000).find(|_| !spend()).expect("there is no budget")
}

fn a_loop_over_a_free_lock_lets_other_tasks_run<P: AnyPolicy>() {
    on_tokio(async {
        let (mutex, semaphore) = (GenericMutex::<(), P>::default(), P::semaphore(1));
        for kind in 0..3 {
            let other = tokio::spawn(async {});
            for _ in 0..1000 {
                match kind {
                    0 => drop(mutex.lock().await),
                    1 => drop(semaphore.acquire().await),
                    _ => drop(mutex.lock().until(pending::<()>()).await),
                }
            }
            assert!(other.is_finished());
        }
    });
}

#[test]
fn completing_costs_one_unit_and_waiting_none() {
    on_tokio(async {
        let whole = spend_budget();
        tokio::task::yield_now().await;
        let mutex = Mutex::new(());
        let _guard = now(mutex.lock().until(pending::<()>()));
        let mut waiter = Task::queued(mutex.lock());
        (0..1000).for_each(|_| waiter.assert_pending());
        assert_eq!(spend_budget(), whole - 1);
    });
}

#[test]
fn a_fifo_wait_takes_its_place_without_budget() {
    on_tokio(async {
        let (mutex, semaphore) = (FifoMutex::new(()), FifoSemaphore::new(0));
        let guard = mutex.lock().await;
        spend_budget();
        let mut first = Task::queued(mutex.lock());
        let mut first_in_line = Task::queued(semaphore.acquire().until(pending::<()>()));
        tokio::task::yield_now().await;
        let mut second = Task::queued(mutex.lock());
        let mut second_in_line = Task::queued(semaphore.acquire());
        drop(guard);
        semaphore.add_permits(1);
        second.assert_pending();
        second_in_line.assert_pending();
        drop((first.ready(), first_in_line.ready()));
    });
}

#[test]
fn a_fifo_wait_secures_a_free_lock_without_budget_and_a_drop_undoes_that() {
    on_tokio(async {
        let (mutex, semaphore) = (FifoMutex::new(()), FifoSemaphore::new(3));
        spend_budget();
        let [mut kept, dropped] = [1, 2].map(|n| Task::queued(semaphore.acquire_many(n)));
        let mut locker = Task::queued(mutex.lock());
        kept.assert_pending();
        locker.assert_pending();
        assert!(mutex.try_lock().is_err() && semaphore.try_acquire().is_err());
        drop((dropped, locker));
        tokio::task::yield_now().await;
        let _permit = kept.woken_and_ready().unwrap();
        assert!(mutex.try_lock().is_ok());
        assert_eq!(semaphore.available_permits(), 2);
    });
}

#[test]
fn a_close_that_is_seen_without_budget_is_not_lost() {
    on_tokio(async {
        let semaphore = FifoSemaphore::new(0);
        let mut waiter = Task::queued(semaphore.acquire());
        semaphore.close();
        spend_budget();
        waiter.assert_pending();
        tokio::task::yield_now().await;
        assert!(waiter.woken_and_ready().is_err());
    });
}

#[test]
fn a_barging_wait_owns_nothing_while_it_yields() {
    on_tokio(async {
        let (mutex, semaphore) = (Mutex::new(()), Semaphore::new(1));
        spend_budget();
        let mut locker = Task::queued(mutex.lock());
        let _taker = Task::queued(semaphore.acquire());
        assert!(mutex.try_lock().is_ok() && semaphore.try_acquire().is_ok());
        tokio::task::yield_now().await;
        drop(locker.woken_and_ready());
    });
}

#[test]
fn cancel_and_blocking_calls_ignore_the_budget() {
    on_tokio(async {
        let mutex = FifoMutex::new(0);
        spend_budget();
        *Task::new(mutex.lock()).cancel().unwrap() += 1;
        #[cfg(feature = "blocking")]
        for count in 1..1000 {
            assert_eq!(*mutex.blocking_lock(), count);
            *wakeline::blocking::block_on(mutex.lock()) += 1;
        }
        assert!(!has_budget_remaining());
    });
}

#[test]
fn other_executors_have_no_budget() {
    let mutex = Mutex::new(0);
    now(async {
        for _ in 0..1000 {
            *mutex.lock().await += 1;
        }
    });
    assert_eq!(mutex.into_inner(), 1000);
}

#[test]
fn a_drain_by_polling_stops_with_the_budget_and_one_by_trying_does_not() {
    use futures::FutureExt;

    on_tokio(async {
        let (tx, mut rx) = wakeline::broadcast::channel(256);
        (0..200).for_each(|n| assert_eq!(tx.send(n), Ok(1)));
        assert_eq!(std::iter::from_fn(|| rx.recv().now_or_never()).count(), 128);
        assert_eq!(std::iter::from_fn(|| rx.try_recv().ok()).count(), 72);
    });
}
