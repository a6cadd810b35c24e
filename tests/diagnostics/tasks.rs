//! Tasks that are known by a name, or by tokio's id.

use ::futures::FutureExt;
use ::futures::future::{BoxFuture, join};
use ::futures::stream::{FuturesUnordered, StreamExt};
use wakeline::diagnostics::ProblemKind::{Cycle, SelfWait};
use wakeline::diagnostics::named;
use wakeline::*;

use crate::common::{Task, waker_fn};
use crate::support::*;

/// Runs `job` as a named task, and then as one of tokio's. `check` sees each once it is asleep.
fn as_known_task<F: Future + Send + 'static>(job: impl Fn() -> F, check: impl Fn()) {
    let job = || -> BoxFuture<'static, ()> { job().map(drop).boxed() };
    let mut task = Task::queued(named("job", job()));
    while task.is_woken() {
        task.assert_pending();
    }
    check();
    drop(task);
    if cfg!(feature = "tokio") {
        on_tokio([job()], check);
    }
}

#[test]
fn a_name_is_shown_for_waits_and_guards() {
    let _alone = alone();
    let mutex = Mutex::new(());
    let _holder = Task::queued(named(format_args!("peer \"{}\"", 7), hold(mutex.lock())));
    let _waiter = Task::queued(named(format!("x{}", "é".repeat(40)), mutex.lock()));
    let report = look();
    let text = report.to_string();
    assert!(text.contains(" (peer \"7\") locked it"), "{text}");
    assert!(
        text.contains(&format!(" (x{}) waits", "é".repeat(23))),
        "{text}"
    );
    assert!(report.to_dot().contains(r#" (peer \"7\")""#));
}

#[test]
fn dropping_a_named_future_undoes_its_wait_and_leaves_no_record() {
    let _alone = alone();
    let mutex = FifoMutex::new(());
    let before = look().to_string();
    let held = mutex.try_lock().unwrap();
    let [queued, woken] = ["queued", "woken"].map(|name| Task::queued(named(name, mutex.lock())));
    drop((queued, held));
    assert!(woken.is_woken());
    drop(woken);
    assert!(mutex.try_lock().is_ok());
    assert_eq!(look().to_string(), before);
}

#[test]
fn named_futures_are_apart_though_they_share_a_waker() {
    let _alone = alone();
    let (mutex, waker) = (Mutex::new(()), waker_fn(|| ()));
    let second = || async { mutex.lock().await };
    let joined = Task::queued(join(named("a", hold(mutex.lock())), named("b", second())));
    assert_healthy();
    drop(joined);
    let _output = Task::new(named("ended", second())).poll_with(&waker);
    let _next = Task::queued_with(named("next", second()), &waker);
    assert_healthy();
}

#[test]
fn a_task_that_holds_what_its_futures_unordered_needs_waits_for_itself() {
    let _alone = alone();
    let job = || async {
        let mutex = Mutex::new(());
        let _guard = mutex.lock().await;
        let child = || async { drop(mutex.lock().await) };
        FuturesUnordered::from_iter([child(), child()])
            .count()
            .await
    };
    as_known_task(job, || drop(the_problem(SelfWait)));
}

#[test]
fn a_slow_holder_among_the_futures_of_a_futures_unordered_is_healthy() {
    let _alone = alone();
    let job = || async {
        let mutex = Mutex::new(());
        let children = [
            hold(mutex.lock()).boxed(),
            async { drop(mutex.lock().await) }.boxed(),
        ];
        FuturesUnordered::from_iter(children).count().await
    };
    as_known_task(job, assert_healthy);
}

#[test]
fn futures_of_a_futures_unordered_that_lock_in_opposite_orders_are_a_cycle() {
    let _alone = alone();
    let job = || async {
        let (locks, both) = (&[(); 2].map(Mutex::new), &Barrier::new(2));
        let child = |seat: usize| async move {
            let _own = locks[seat].lock().await;
            both.wait().await;
            let _other = locks[1 - seat].lock().await;
        };
        FuturesUnordered::from_iter([child(0), child(1)])
            .count()
            .await
    };
    as_known_task(job, || drop(the_problem(Cycle)));
}

#[test]
fn a_guard_from_try_lock_is_put_down_to_its_task() {
    let _alone = alone();
    let job = || async {
        let mutex = Mutex::new(());
        let _first = mutex.try_lock();
        let _second = mutex.lock().await;
    };
    as_known_task(job, || drop(the_suspect(SelfWait, MOVED)));
}

#[test]
#[cfg(feature = "tokio")]
fn tokio_tasks_inside_a_named_future_are_not_part_of_it() {
    let _alone = alone();
    let (mutex, tasks) = (
        std::sync::Arc::new(Mutex::new(())),
        tokio::task::LocalSet::new(),
    );
    let (holder, waiter) = (mutex.clone(), mutex);
    tasks.spawn_local(async move {
        let _guard = holder.lock().await;
        std::future::pending::<()>().await;
    });
    tasks.spawn_local(async move { drop(waiter.lock().await) });
    let runtime = tokio::runtime::Builder::new_current_thread()
        .build()
        .unwrap();
    let last = tasks.spawn_local(async {});
    runtime
        .block_on(named("main", tasks.run_until(last)))
        .unwrap();
    assert_healthy();
    let text = look().to_string();
    assert!(
        text.contains("waits to lock") && !text.contains("(main)"),
        "{text}"
    );
}

#[cfg(feature = "tokio")]
#[test]
fn a_tokio_task_that_blocks_for_what_it_holds_waits_for_itself() {
    let _alone = alone();
    let runtime = tokio::runtime::Runtime::new().unwrap();
    let permits = std::sync::Arc::new(Semaphore::new(1));
    let own = permits.clone();
    runtime.spawn(async move {
        let _first = own.acquire().await;
        tokio::task::block_in_place(|| drop(own.blocking_acquire()));
    });
    let _end = Finally(|| permits.close());
    look_until(|report| !report.problems().is_empty());
    the_problem(SelfWait);
}
