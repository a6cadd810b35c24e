//! Waits take part in tokio's cooperative budget, which makes a loop yield and does nothing else.
//!
//! `.ci/oldest-tokio` runs this file on the oldest tokio that the crate supports.

#![cfg(feature = "tokio")]

use std::cell::Cell;
use std::future::{pending, poll_fn, ready};
use std::pin::pin;
use std::time::Duration;

use futures::future::{Either, FutureExt};
use futures::sink::SinkExt;
use futures::stream::{FuturesUnordered, StreamExt};
use tokio::task::coop::{consume_budget, has_budget_remaining};
use tokio::task::yield_now;
use wakeline::policy::GenericMutex;
use wakeline::select::stop;
use wakeline::{
    CancellationToken, CountdownLatch, Event, FifoMutex, FifoSemaphore, Latch, Mutex, Notify,
    OnceCell, Semaphore, SetOnce, SingleFlight, Wait, WaitGroup, channel, mpsc, select,
};

use crate::common::{
    AnyPolicy, Layer, OnDrop, Task, WHOLE_BUDGET, nested, now, spend_budget, with_budget_spent,
    with_whole_budget, within_deadline,
};

crate::on_both_policies!(a_loop_over_a_free_lock_lets_other_tasks_run);

fn on_tokio(test: impl Future<Output = ()> + Send + 'static) {
    on_local_tokio(|| test);
}

/// For a test that is not `Send`.
fn on_local_tokio<F: Future<Output = ()>>(test: impl FnOnce() -> F + Send + 'static) {
    within_deadline(|| {
        let mut builder = tokio::runtime::Builder::new_current_thread();
        builder.enable_time().build().unwrap().block_on(test());
    });
}

/// Never ends, and spends the whole budget at every poll.
async fn busy() {
    loop {
        consume_budget().await;
    }
}

/// Awaits `future`, and fails if that takes more than `most` polls.
async fn within_polls<F: Future>(most: usize, future: F) -> F::Output {
    let (mut future, mut polls) = (pin!(future), 0..most);
    poll_fn(|cx| {
        assert!(polls.next().is_some(), "still pending after {most} polls");
        future.as_mut().poll(cx)
    })
    .await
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
        yield_now().await;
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
        yield_now().await;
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
        yield_now().await;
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
        yield_now().await;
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
        yield_now().await;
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
fn waits_end_under_another_crates_block_on_although_the_task_never_yields() {
    on_tokio(async {
        let mutex = FifoMutex::new(0);
        (0..1000).for_each(|_| *futures::executor::block_on(mutex.lock()) += 1);
        assert_eq!(mutex.into_inner(), 1000);

        // These waits would leave their wake-ups to tokio, if the task polled them itself.
        let task = tokio::spawn(async {
            let (mutex, (tx, rx)) = (Mutex::new(0), channel::bounded(1));
            for _ in 0..1000 {
                futures::executor::block_on(async {
                    tx.send(1).await.unwrap();
                    *mutex.lock().await += rx.recv().await.unwrap();
                });
            }
            mutex.into_inner()
        });
        assert_eq!(task.await.unwrap(), 1000);
    });
}

/// Whether a task that is refused `wait` runs again only when its worker has nothing else to do.
async fn is_deferred(wait: impl Future + Send + 'static) -> bool {
    let refused = tokio::spawn(async {
        spend_budget();
        wait.await;
    });
    let other = tokio::spawn(async move {
        for _ in 0..5 {
            // Unlike tokio's yield, this one is not deferred itself.
            smol::future::yield_now().await;
        }
        (!refused.is_finished(), refused)
    });
    let (is_deferred, refused) = other.await.unwrap();
    refused.await.unwrap();
    is_deferred
}

/// A worker steals tasks only when it has run out of its own, and stealing evens out their shares.
#[test]
fn a_refused_wait_that_may_barge_lets_its_worker_run_out_of_tasks() {
    on_tokio(async {
        assert!(is_deferred(async { drop(Mutex::new(()).lock().await) }).await);
        assert!(is_deferred(async { drop(Semaphore::new(1).acquire().await) }).await);

        let (tx, rx) = channel::bounded(4);
        let (mut sink, mut stream) = (tx.clone().into_sink(), rx.clone());
        assert!(is_deferred(async move { tx.send(()).await }).await);
        assert!(is_deferred(async move { sink.feed(()).await }).await);
        assert!(is_deferred(async move { rx.recv().await }).await);
        assert!(is_deferred(async move { stream.next().await }).await);

        let (tx, rx) = channel::bounded(2);
        let owned = tx.clone().reserve_owned();
        tx.try_send(()).unwrap();
        assert!(is_deferred(owned).await);
        assert!(is_deferred(async move { drop(tx.reserve().await) }).await);
        assert!(is_deferred(async move { rx.recv_many(&mut vec![], 1).await }).await);

        let (tx, mut rx) = mpsc::unbounded_channel();
        tx.send(()).unwrap();
        assert!(is_deferred(async move { rx.recv().await }).await);
    });
}

#[test]
fn a_refused_wait_on_a_type_that_keeps_order_is_woken_at_once() {
    on_tokio(async {
        assert!(!is_deferred(async { drop(FifoMutex::new(()).lock().await) }).await);
        assert!(!is_deferred(async { drop(FifoSemaphore::new(1).acquire().await) }).await);

        let (tx, mut rx) = mpsc::channel(2);
        let mut sink = mpsc::PollSender::new(tx.clone());
        assert!(!is_deferred(tx.clone().reserve_owned()).await);
        assert!(!is_deferred(async move { tx.send(()).await }).await);
        assert!(!is_deferred(async move { sink.feed(()).await }).await);
        assert!(!is_deferred(async move { rx.recv().await }).await);
    });
}

#[test]
fn a_wait_without_budget_ends_in_a_destructor_that_runs_after_that_of_local_sets() {
    thread_local!(static AT_EXIT: Cell<Option<OnDrop>> = const { Cell::new(None) });
    let (report, reports) = std::sync::mpsc::channel();
    let thread = std::thread::spawn(move || {
        // Thread-locals are destroyed in the reverse order of their first use.
        with_whole_budget(|| ());
        AT_EXIT.set(Some(OnDrop::new(move || {
            let (token, mutex) = (CancellationToken::new(), Mutex::new(7));
            let job = token.run_until_cancelled(async { *mutex.lock().await });
            let result = with_budget_spent(|| Task::new(job).cancel().ok());
            report.send(result).unwrap();
        })));
        drop(tokio::task::LocalSet::new().enter());
    });
    within_deadline(|| thread.join().unwrap());
    assert_eq!(reports.try_recv(), Ok(Some(Some(7))));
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
    on_tokio(async {
        let (tx, mut rx) = wakeline::broadcast::channel(256);
        (0..200).for_each(|n| assert_eq!(tx.send(n), Ok(1)));
        assert_eq!(std::iter::from_fn(|| rx.recv().now_or_never()).count(), 128);
        assert_eq!(std::iter::from_fn(|| rx.try_recv().ok()).count(), 72);
    });
}

/// As shutdown helpers do, polls a new `signal` first and a ready job second, a thousand times.
/// Returns how many jobs ran.
async fn jobs_after<F: Future>(signal: impl Fn() -> F) -> usize {
    let mut jobs = 0;
    for _ in 0..1000 {
        let signal = pin!(signal());
        let outcome = futures::future::select(signal, ready(())).await;
        jobs += usize::from(matches!(outcome, Either::Right(_)));
    }
    jobs
}

#[test]
fn no_job_runs_once_a_token_is_cancelled() {
    on_local_tokio(|| async {
        let token = CancellationToken::new();
        token.cancel();
        for _with_budget_and_then_without in 0..2 {
            assert_eq!(jobs_after(|| token.cancelled()).await, 0);
            assert_eq!(jobs_after(|| token.clone().cancelled_owned()).await, 0);
            assert_eq!(jobs_after(|| token.run_until_cancelled(busy())).await, 0);
            spend_budget();
        }
    });
}

#[test]
fn any_other_signal_lets_one_job_run_at_most_and_a_loop_over_it_still_yields() {
    async fn check<F: Future>(signal: impl Fn() -> F) {
        for is_spent in [false, true] {
            yield_now().await;
            if is_spent {
                spend_budget();
            }
            assert!(jobs_after(&signal).await <= 1);
        }
        yield_now().await;
        let other = tokio::spawn(async {});
        for _ in 0..1000 {
            signal().await;
        }
        assert!(other.is_finished());
    }

    on_local_tokio(|| async {
        let (latch, event, notify) = (Latch::new(), Event::new(), Notify::new());
        let (countdown, group, cell) = (CountdownLatch::new(0), WaitGroup::new(), SetOnce::new());
        let (sender, _) = channel::bounded::<()>(1);
        latch.open();
        event.set();
        cell.set(()).unwrap();
        check(|| latch.wait()).await;
        check(|| event.wait()).await;
        check(|| countdown.wait()).await;
        check(|| group.wait()).await;
        check(|| cell.wait()).await;
        check(|| sender.closed()).await;
        check(|| {
            notify.notify_one();
            notify.notified()
        })
        .await;
    });
}

#[test]
fn a_signal_ends_a_race_against_a_future_that_spends_the_whole_budget() {
    async fn race(signal: impl Future, give: impl FnOnce()) {
        let mut race = pin!(futures::future::select(Box::pin(busy()), Box::pin(signal)));
        for _ in 0..3 {
            assert!(futures::poll!(&mut race).is_pending());
            yield_now().await;
        }
        give();
        assert!(matches!(within_polls(1, race).await, Either::Right(_)));
    }

    on_local_tokio(|| async {
        let (token, notify) = (CancellationToken::new(), Notify::new());
        race(token.cancelled(), || token.cancel()).await;
        race(notify.notified(), || notify.notify_one()).await;
        race(notify.notified(), || notify.notify_waiters()).await;
    });
}

#[test]
fn a_wait_that_runs_a_future_holds_no_unit_meanwhile() {
    on_local_tokio(|| async {
        for layer in Layer::ALL {
            println!("{layer:?}");
            let innermost = || async {
                drop(Mutex::new(()).lock().await);
                drop(tokio::sync::Mutex::new(()).lock().await);
            };
            yield_now().await;
            within_polls(1, nested([layer; 200], innermost())).await;
            spend_budget();
            within_polls(2, nested([layer; 200], innermost())).await;
        }
    });
}

#[test]
fn a_stop_is_seen_although_the_wait_runs_a_future_that_spends_the_whole_budget() {
    async fn expires(wait: impl Wait) {
        let sleep = tokio::time::sleep(Duration::from_millis(1));
        assert!(wait.until(sleep).await.is_err());
    }

    on_local_tokio(|| async {
        expires(CancellationToken::new().run_until_cancelled(busy())).await;
        expires(OnceCell::new().get_or_init(busy)).await;
        expires(SingleFlight::new().run((), busy)).await;
        expires(stop(busy())).await;
        for layer in Layer::ALL {
            let sleep = tokio::time::sleep(Duration::from_millis(1));
            let slept = select! {
                biased;
                () = stop(nested([layer; 3], busy())) => false,
                () = stop(sleep) => true,
            };
            assert!(slept);
        }
    });
}

#[test]
fn a_last_try_ignores_the_budget_in_the_future_that_it_runs() {
    fn check<F: Future<Output = ()>>(free_lock: impl Fn() -> F) {
        let token = CancellationToken::new();
        assert_eq!(
            Task::new(token.run_until_cancelled(free_lock())).cancel(),
            Ok(Some(()))
        );
        assert_eq!(
            Task::new(OnceCell::new().get_or_init(&free_lock)).cancel(),
            Ok(&())
        );
        assert_eq!(
            Task::new(SingleFlight::new().run((), &free_lock)).cancel(),
            Ok(())
        );
        assert_eq!(Task::new(stop(free_lock())).cancel(), Ok(()));
        #[cfg(feature = "timer")]
        {
            let run = token.run_until_cancelled(free_lock());
            assert_eq!(now(run.timeout(Duration::ZERO)), Ok(Some(())));
        }
        assert!(!has_budget_remaining());
    }

    on_local_tokio(|| async {
        spend_budget();
        check(|| async { drop(Mutex::new(()).lock().await) });
        check(|| async { drop(tokio::sync::Mutex::new(()).lock().await) });
    });
}

#[test]
fn a_last_try_of_a_future_that_is_always_busy_returns() {
    on_local_tokio(|| async {
        for _with_budget_and_then_without in 0..2 {
            let token = CancellationToken::new();
            assert!(
                Task::new(token.run_until_cancelled(busy()))
                    .cancel()
                    .is_err()
            );
            assert!(Task::new(stop(busy())).cancel().is_err());
            spend_budget();
        }
    });
}

/// The crate gets the first such budget on a thread from a `LocalSet` of its own.
#[test]
fn a_last_try_gets_its_budget_inside_a_local_set_and_leaves_that_set_in_place() {
    on_local_tokio(|| async {
        let task = async {
            spend_budget();
            assert_eq!(Task::new(stop(consume_budget())).cancel(), Ok(()));
            tokio::task::spawn_local(async { 7 }).await.unwrap()
        };
        let tasks = tokio::task::LocalSet::new();
        assert_eq!(tasks.run_until(tasks.spawn_local(task)).await.unwrap(), 7);
    });
}

#[test]
fn a_stop_that_is_polled_without_budget_gets_one_of_its_own_each_time() {
    on_local_tokio(|| async {
        let (latch, units) = (Latch::new(), Cell::new(0));
        let mut task = Task::new(latch.wait().until(async {
            loop {
                consume_budget().await;
                units.set(units.get() + 1);
            }
        }));
        task.assert_pending();
        for _ in 0..1000 {
            units.set(0);
            task.assert_pending();
            assert!((100..=WHOLE_BUDGET).contains(&units.get()), "{units:?}");
            assert!(!has_budget_remaining());
        }
        latch.open();
        assert!(task.ready().is_ok());
    });
}

#[test]
fn the_first_arm_of_a_biased_select_wins_every_round_if_it_is_always_ready() {
    async fn wins<W: Wait>(first: impl Fn() -> W) -> usize {
        let mut wins = 0;
        for round in 0..1000 {
            // So that the rounds begin with every amount of budget.
            if round % 7 == 0 {
                consume_budget().await;
            }
            wins += select! {
                biased;
                _ = first() => 1,
                () = stop(ready(())) => 0,
            };
        }
        wins
    }

    on_local_tokio(|| async {
        let (ours, theirs) = (Mutex::new(()), tokio::sync::Mutex::new(()));
        let token = CancellationToken::new();
        assert_eq!(wins(|| ours.lock()).await, 1000);
        assert_eq!(wins(|| stop(ours.lock())).await, 1000);
        assert_eq!(wins(|| stop(theirs.lock())).await, 1000);
        assert_eq!(wins(|| token.run_until_cancelled(ours.lock())).await, 1000);
    });
}

#[test]
fn twenty_thousand_notified_waits_in_one_task_take_one_poll_each() {
    const WAITS: usize = 20_000;
    on_local_tokio(|| async {
        let (notify, polls) = (Notify::new(), &Cell::new(0));
        let mut waits = FuturesUnordered::from_iter((0..WAITS).map(|_| {
            let mut notified = Box::pin(notify.notified());
            poll_fn(move |cx| {
                polls.set(polls.get() + 1);
                notified.as_mut().poll(cx)
            })
        }));
        while polls.get() < WAITS {
            assert!(futures::poll!(waits.next()).is_pending());
            yield_now().await;
        }
        polls.set(0);
        notify.notify_waiters();
        assert_eq!(waits.count().await, WAITS);
        assert_eq!(polls.get(), WAITS);
    });
}

/// Before tokio 1.50, `block_in_place` does not wake the tasks whose wake-ups tokio has deferred.
#[cfg(feature = "blocking")]
#[test]
fn a_task_that_is_handed_a_lock_without_budget_runs_while_another_blocks_in_place() {
    use std::sync::Arc;

    fn check<W: Wait + Send + 'static>(lock: impl Fn() -> W + Send + 'static) {
        within_deadline(move || {
            let mut builder = tokio::runtime::Builder::new_multi_thread();
            let runtime = builder.worker_threads(1).build().unwrap();
            let (first, second) = (lock(), lock());
            let task = runtime.spawn(async {
                // The only worker runs this next, as soon as the first task has been refused.
                let blocker = tokio::spawn(async {
                    tokio::task::block_in_place(|| drop(second.blocking()));
                });
                spend_budget();
                drop(first.await);
                blocker.await
            });
            assert!(matches!(runtime.block_on(task), Ok(Ok(()))));
        });
    }

    let mutex = Arc::new(FifoMutex::new(()));
    check(move || mutex.clone().lock_owned());
    let semaphore = Arc::new(FifoSemaphore::new(1));
    check(move || semaphore.clone().acquire_owned());
    let (sender, _receiver) = mpsc::channel::<()>(1);
    check(move || sender.clone().reserve_owned());
    // This task is deferred, but has been handed nothing.
    let mutex = Arc::new(Mutex::new(()));
    check(move || mutex.clone().lock_owned());
}

#[test]
fn each_item_of_a_stream_costs_a_unit_or_else_is_refused_twice() {
    on_local_tokio(|| async {
        let (tx, mut rx) = channel::unbounded();
        (0..200).for_each(|n| tx.try_send(n).unwrap());
        yield_now().await;
        let mut is_ready = || rx.next().now_or_never().is_some();
        assert!((0..WHOLE_BUDGET).all(|_| is_ready()));
        for _ in 0..3 {
            assert_eq!([(); 3].map(|()| is_ready()), [false, false, true]);
        }
    });
}

#[test]
fn a_wait_with_a_stop_is_refused_only_once() {
    on_local_tokio(|| async {
        let mutex = Mutex::new(());
        spend_budget();
        let mut lock = Task::queued(mutex.lock().until(pending::<()>()));
        assert!(lock.woken_and_ready().is_ok());
    });
}

#[test]
fn a_wait_that_completes_without_budget_does_not_wake_its_task() {
    async fn check(wait: impl Future, refusals: usize) {
        let mut task = Task::new(wait);
        (0..refusals).for_each(|_| task.assert_pending());
        task.ready();
        // tokio delivers the wake-ups that it has deferred when the task yields.
        yield_now().await;
        assert!(!task.is_woken());
    }

    on_local_tokio(|| async {
        let (mutex, (tx, mut rx)) = (Mutex::new(()), channel::unbounded());
        tx.try_send(()).unwrap();
        spend_budget();
        check(mutex.lock(), 2).await;
        spend_budget();
        check(rx.next(), 2).await;
        check(select::one_of((stop(async { spend_budget() }),)), 0).await;
    });
}

#[test]
fn a_future_that_spends_the_whole_budget_and_completes_gets_no_refund() {
    on_local_tokio(|| async {
        now(stop(async { spend_budget() }));
        assert!(!has_budget_remaining());
    });
}

#[test]
fn a_loop_over_a_signal_yields_in_the_end_although_another_future_got_the_refusal() {
    on_local_tokio(|| async {
        let latch = Latch::new();
        latch.open();
        spend_budget();
        let is_refused = || latch.wait().now_or_never().is_none();
        assert!(is_refused());
        assert!((0..=u16::MAX).any(|_| is_refused()));
    });
}
