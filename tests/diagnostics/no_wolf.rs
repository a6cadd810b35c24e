//! Waits that look like stalls and are none.

use std::future::pending;
use std::pin::pin;
use std::sync::Arc;
use std::task::Waker;
use std::thread;
use std::time::Duration;

use ::futures::future::{join, join_all};
use ::futures::stream::{FuturesUnordered, StreamExt};
use ::futures::{FutureExt, SinkExt};
use wakeline::diagnostics::ProblemKind::{Cycle, SelfWait};
use wakeline::diagnostics::{named, snapshot_with_age};
use wakeline::*;

use crate::common::{Task, now};
use crate::support::*;

#[test]
fn a_long_queue_behind_a_slow_holder() {
    let _alone = alone();
    let mutex = Mutex::new(());
    let _holder = Task::queued(hold(mutex.lock()));
    let _queue = [(); 1000].map(|()| Task::queued(mutex.lock()));
    assert_no_problem();
    assert_eq!(look().to_string().matches(file!()).count(), 1001);
}

#[test]
fn a_holder_that_is_an_idle_receiver() {
    let _alone = alone();
    let (mutex, (_sender, receiver)) = (Mutex::new(()), channel::bounded::<()>(1));
    let mut holder = nested!(mutex.lock().await, receiver.recv().await);
    holder.assert_pending();
    let _behind = Task::queued(mutex.lock());
    assert_no_problem();
}

#[test]
fn a_task_that_hands_on_its_owned_permits() {
    let _alone = alone();
    let (permits, (workers, _handed)) = (Arc::new(Semaphore::new(3)), channel::unbounded());
    let _acceptor = Task::queued(async {
        while let Ok(permit) = permits.clone().acquire_owned().await {
            workers.try_send(permit).unwrap();
        }
    });
    assert_no_problem();
}

#[test]
fn a_task_that_hands_on_an_owned_guard_is_at_most_in_doubt() {
    let _alone = alone();
    let (a, b) = (Arc::new(Mutex::new(())), Mutex::new(()));
    let (worker, _handed) = oneshot::channel();
    let mut other = nested!(b.lock().await, a.lock().await);
    let _giver = Task::queued(async {
        worker.send(a.clone().lock_owned().await).unwrap();
        let _b = b.lock().await;
    });
    other.assert_pending();
    assert_no_problem();
    assert!(
        look()
            .to_string()
            .contains("no problem if a guard below was handed on")
    );
}

#[test]
fn a_borrowed_guard_that_another_task_uses() {
    let _alone = alone();
    let mutex = Mutex::new(0);
    let (worker, handed) = oneshot::channel();
    let _giver = Task::queued(async {
        worker.send(mutex.lock().await).unwrap();
        let _again = mutex.lock().await;
    });
    let _worker = Task::queued(async {
        let mut guard = handed.await.unwrap();
        *guard += 1;
        pending::<()>().await;
    });
    assert_no_problem();
}

#[test]
fn a_borrowed_guard_that_another_thread_has_used() {
    let _alone = alone();
    let mutex = Mutex::new(0);
    let (worker, handed) = std::sync::mpsc::channel();
    let used = std::sync::Barrier::new(2);
    thread::scope(|scope| {
        scope.spawn(|| {
            worker.send(mutex.blocking_lock()).unwrap();
            used.wait();
            drop(mutex.blocking_lock());
        });
        let mut guard = handed.recv().unwrap();
        *guard += 1;
        used.wait();
        look_until(|report| report.to_string().contains("thread 1 waits to lock"));
        assert_no_problem();
    });
}

#[test]
fn a_guard_that_was_the_output_of_a_task_whose_address_is_used_again() {
    let _alone = alone();
    let (mutex, waker) = (Mutex::new(()), crate::common::waker_fn(|| ()));
    let _guard = Task::new(mutex.lock()).poll_with(&waker);
    let _next = Task::queued_with(async { mutex.lock().await }, &waker);
    assert_no_problem();
}

#[test]
fn a_guard_that_was_the_output_of_a_task_with_a_name_or_an_id() {
    static MUTEX: Mutex<()> = Mutex::new(());
    let _alone = alone();
    let waker = crate::common::waker_fn(|| ());
    let guard = Task::new(named("ended", MUTEX.lock())).poll_with(&waker);
    let next = Task::queued_with(named("next", async { MUTEX.lock().await }), &waker);
    assert_healthy();
    drop((next, guard));

    if cfg!(feature = "tokio") {
        let runtime = tokio::runtime::Builder::new_current_thread()
            .build()
            .unwrap();
        let _guard = runtime.block_on(runtime.spawn(MUTEX.lock())).unwrap();
        let _next = runtime.spawn(async { drop(MUTEX.lock().await) });
        runtime.block_on(runtime.spawn(async {})).unwrap();
        assert!(look().to_string().contains("waits to lock"));
        assert_healthy();
    }
}

#[test]
fn tasks_on_a_thread_that_took_a_lock_without_waiting() {
    let _alone = alone();
    let mutex = Mutex::new(());
    let _held = mutex.try_lock();
    let _tasks = (
        Task::queued(mutex.lock()),
        Task::queued_with(mutex.lock(), Waker::noop()),
    );
    assert_no_problem();
}

#[test]
fn a_waiter_with_a_way_out() {
    fn check(mut task: Task<impl Future>) {
        task.assert_pending();
        assert_no_problem();
    }
    let _alone = alone();
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_time()
        .build();
    let _entered = runtime.as_ref().unwrap().enter();
    let (m, latch, token) = (Mutex::new(()), Latch::new(), CancellationToken::new());
    check(nested!(m.lock().await, m.lock().timeout(HOUR).await));
    check(nested!(
        m.lock().await,
        m.lock().until(pending::<()>()).await
    ));
    check(nested!(
        m.lock().await,
        select::one_of((m.lock(), latch.wait())).await
    ));
    check(nested!(
        m.lock().await,
        select::one_of((m.lock(), select::after(HOUR))).await
    ));
    check(nested!(
        m.lock().await,
        token.run_until_cancelled(async { m.lock().await }).await
    ));
    check(nested!(
        m.lock().await,
        tokio::time::timeout(HOUR, m.lock()).await
    ));
    check(Task::queued(async {
        let _first = m.lock().await;
        tokio::select! {
            _second = m.lock() => {}
            () = tokio::time::sleep(HOUR) => {}
        }
    }));
}

#[test]
fn a_thread_with_a_timeout() {
    let _alone = alone();
    let permits = Semaphore::new(1);
    thread::scope(|scope| {
        scope.spawn(|| {
            let _first = permits.blocking_acquire();
            let _second = permits.acquire().blocking_timeout(HOUR);
        });
        let _release = Finally(|| permits.close());
        look_until(|report| report.to_string().contains("with a way out"));
        assert_no_problem();
    });
}

#[test]
fn a_second_read_behind_a_writer_with_a_timeout() {
    let _alone = alone();
    let rwlock = RwLock::new(());
    let mut reader = nested!(rwlock.read().await, rwlock.read().await);
    let _writer = Task::queued(rwlock.write().timeout(HOUR));
    reader.assert_pending();
    assert_no_problem();
}

#[test]
fn an_upgrade_that_waits_for_a_slow_reader() {
    let _alone = alone();
    let rwlock = RwLock::new(());
    let _reader = Task::queued(hold(rwlock.read()));
    let _upgrade = Task::queued(async { rwlock.upgradable_read().await.upgrade().await });
    assert_no_problem();
}

#[test]
fn a_semaphore_with_one_holder_outside_the_cycle() {
    let _alone = alone();
    let (permits, mutex) = (Semaphore::new(2), Mutex::new(()));
    let mut outsider = nested!(permits.acquire().await, mutex.lock().await);
    let mut first = nested!(permits.acquire().await, mutex.lock().await);
    let mut second = nested!(mutex.lock().await, permits.acquire().await);
    first.assert_pending();
    second.assert_pending();
    assert_no_problem();
    outsider.assert_pending();
    the_problem(Cycle);
}

#[test]
fn a_semaphore_that_is_fed_or_that_a_group_holds() {
    let _alone = alone();
    let (fed, shared) = (Semaphore::new(0), Semaphore::new(2));
    fed.add_permits(1);
    let switch = LightSwitch::new(&shared);
    let _member = now(switch.enter());
    let mut tasks = [&fed, &shared].map(|permits| {
        Task::queued(async move { (permits.acquire().await, permits.acquire().await) })
    });
    tasks.iter_mut().for_each(Task::assert_pending);
    assert_no_problem();
}

#[test]
fn a_woken_task_that_is_slow_to_be_scheduled() {
    let _alone = alone();
    let (a, b) = (FifoMutex::new(()), FifoMutex::new(()));
    let held = b.try_lock();
    let mut slow = nested!(a.lock().await, b.lock().await);
    slow.assert_pending();
    let _behind = Task::queued(a.lock());
    drop(held);
    assert!(slow.is_woken());
    assert_no_problem();
}

#[test]
fn the_age_of_a_futurelock_counts_from_the_wake_up() {
    let _alone = alone();
    let mutex = FifoMutex::new(());
    let held = mutex.try_lock();
    let _queue = [(); 2].map(|()| Task::queued(mutex.lock()));
    // Any age that is longer than the wake-up has stood will do. The queue is mostly older.
    (0..20).for_each(|_| drop(look()));
    let released = std::time::Instant::now();
    drop(held);
    for age in (0..24).map(|power| Duration::from_micros(1 << power)) {
        let is_reported = !snapshot_with_age(age).problems().is_empty();
        assert!(!is_reported || released.elapsed() >= age);
    }
}

#[test]
fn copies_of_one_job_in_one_task() {
    let _alone = alone();
    let (mutex, permits) = (Mutex::new(()), Semaphore::new(2));
    let lock = || async {
        let _guard = mutex.lock().await;
        pending::<()>().await;
    };
    let acquire = |_| async {
        let _permit = permits.acquire().await;
        pending::<()>().await;
    };
    let joined = Task::queued(join(lock(), lock()));
    let _all = Task::queued(join_all((0..10).map(acquire)));
    assert_no_problem();
    drop(joined);
    let _set = Task::queued(FuturesUnordered::from_iter([lock(), lock()]).count());
    assert_no_problem();
}

#[test]
fn a_branch_that_takes_a_lock_for_which_another_waits() {
    let _alone = alone();
    let mutex = Mutex::new(());
    let held = mutex.try_lock();
    let (first, second) = (async { hold(mutex.lock()).await }, async {
        mutex.lock().await
    });
    let mut task = Task::queued(join(first, second));
    drop(held);
    task.assert_pending();
    assert_no_problem();
}

#[test]
fn but_a_loop_that_keeps_its_permits_waits_for_itself() {
    let _alone = alone();
    let permits = Semaphore::new(2);
    let _task = Task::queued(async {
        let mut kept = Vec::new();
        while let Ok(permit) = permits.acquire().await {
            kept.push(permit);
        }
    });
    the_problem(SelfWait);
}

#[test]
fn a_branch_that_waits_for_a_message_with_a_guard_is_at_most_in_doubt() {
    let _alone = alone();
    let (mutex, (_sender, receiver)) = (Mutex::new(()), channel::unbounded::<()>());
    let holder = async {
        let _guard = mutex.lock().await;
        receiver.recv().await
    };
    let _task = Task::queued(join(holder, async { mutex.lock().await }));
    assert_no_problem();
    assert!(look().to_string().contains("a message or signal ends"));
}

#[test]
fn a_signal_or_a_sink_that_is_polled_again_beside_the_wait() {
    fn check(mut other: impl Future + Unpin) {
        let mutex = Mutex::new(());
        let _task = Task::queued(async {
            assert!(::futures::poll!(&mut other).is_pending());
            let _first = mutex.lock().await;
            join(&mut other, async { mutex.lock().await }).await
        });
        assert_no_problem();
    }
    let _alone = alone();
    check(Box::pin(Latch::new().wait()));
    check(Box::pin(Notify::new().notified()));
    let (sender, mut receiver) = channel::bounded(1);
    check(receiver.next());
    sender.try_send(()).unwrap();
    check(sender.into_sink().send(()));
}

#[test]
fn a_fused_arm_of_a_select() {
    let _alone = alone();
    let mutex = Mutex::new(());
    let _task = Task::queued(async {
        let _first = mutex.lock().await;
        let (second, timer) = (mutex.lock().fuse(), pending::<()>().fuse());
        let (mut second, mut timer) = (pin!(second), pin!(timer));
        ::futures::select! {
            _second = second => {}
            () = timer => {}
        }
    });
    assert_no_problem();
}

#[test]
fn a_holder_behind_a_large_request_that_will_time_out() {
    let _alone = alone();
    let permits = FifoSemaphore::new(2);
    let mut holder = nested!(permits.acquire().await, permits.acquire().await);
    let large = Task::queued(permits.acquire_many(2).timeout(HOUR));
    holder.assert_pending();
    assert_no_problem();
    drop(large);
    holder.woken_and_ready();
}
