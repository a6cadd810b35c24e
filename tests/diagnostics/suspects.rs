//! Cycles through locks that something could still break.

use std::future::{pending, poll_fn};
use std::pin::pin;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::sync::{Arc, mpsc};
use std::task::Poll;
use std::time::Duration;

use ::futures::FutureExt;
use wakeline::diagnostics::ProblemKind::{Cycle, Futurelock, SelfWait};
use wakeline::diagnostics::{watchdog_with_age, watchdog_with_suspects};
use wakeline::*;

use crate::common::Task;
use crate::helpers;
use crate::support::*;

/// Locks `first`, and at its next poll `second`.
async fn both(first: &Mutex<u8>, second: &Mutex<u8>) {
    let _first = first.lock().await;
    pause().await;
    let _second = second.lock().await;
}

/// Two tasks that run `$body` with the mutexes in opposite orders, until they are stuck.
macro_rules! opposite_orders {
    (|$first:ident, $second:ident| $body:expr, $check:expr) => {{
        let locks = [0; 2].map(|n| Arc::new(Mutex::new(n)));
        let mut tasks = [0, 1].map(|seat| {
            let ($first, $second) = (&locks[seat], &locks[1 - seat]);
            Task::queued(async move { $body })
        });
        tasks.iter_mut().for_each(Task::assert_pending);
        $check;
    }};
}

#[test]
fn a_deadlock_that_only_a_shutdown_can_break_is_a_suspect() {
    let _alone = alone();
    let (token, (_sender, stop)) = (&CancellationToken::new(), channel::unbounded::<()>());
    let stop = &stop;
    let check = || assert_eq!(the_suspect(Cycle, SIGNAL).matches(file!()).count(), 4);
    opposite_orders!(|a, b| token.run_until_cancelled(both(a, b)).await, check());
    opposite_orders!(
        |a, b| tokio::select! { () = token.cancelled() => {}, () = both(a, b) => {} },
        check()
    );
    opposite_orders!(
        |a, b| tokio::select! { _ = stop.recv() => {}, () = both(a, b) => {} },
        check()
    );
    opposite_orders!(
        |a, b| select! { () = token.cancelled() => {}, () = both(a, b) => {} },
        check()
    );
    opposite_orders!(
        |a, b| {
            let _first = a.lock().await;
            pause().await;
            select! { () = token.cancelled() => {}, _second = b.lock() => {} }
        },
        check()
    );
    opposite_orders!(
        |a, b| {
            let _first = a.lock().await;
            pause().await;
            let _second = b.lock().until(pending::<()>()).await;
        },
        check()
    );
}

#[test]
fn tokio_tasks_that_deadlock_under_a_shutdown_token_are_a_suspect() {
    let _alone = alone();
    let state = Arc::new((
        [0; 2].map(Mutex::new),
        Barrier::new(2),
        CancellationToken::new(),
    ));
    let job = |own: usize| {
        let state = state.clone();
        let job = async move {
            let work = async {
                let _own = state.0[own].lock().await;
                state.1.wait().await;
                let _other = state.0[1 - own].lock().await;
            };
            tokio::select! { () = state.2.cancelled() => {}, () = work => {} }
        };
        job.boxed()
    };
    on_tokio([job(0), job(1)], || drop(the_suspect(Cycle, SIGNAL)));
}

#[test]
fn a_deadlock_through_owned_guards_is_a_suspect() {
    let _alone = alone();
    opposite_orders!(
        |a, b| {
            let _first = a.clone().lock_owned().await;
            pause().await;
            let _second = b.clone().lock_owned().await;
        },
        {
            assert!(!the_suspect(Cycle, MOVED).contains(SIGNAL));
            assert_eq!(look().to_dot().matches("color=orange").count(), 4);
        }
    );
}

#[test]
fn a_cycle_with_a_timeout_is_no_suspect() {
    let _alone = alone();
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_time()
        .build();
    let _entered = runtime.as_ref().unwrap().enter();
    let (m, token) = (Mutex::new(()), CancellationToken::new());
    fn check(mut task: Task<impl Future>) {
        task.assert_pending();
        assert_healthy();
    }
    check(nested!(m.lock().await, m.lock().timeout(HOUR).await));
    check(nested!(
        m.lock().await,
        m.lock().until(token.cancelled()).timeout(HOUR).await
    ));
    check(nested!(
        m.lock().await,
        select::one_of((m.lock(), select::after(HOUR))).await
    ));
    check(nested!(
        m.lock().await,
        tokio::time::timeout(HOUR, m.lock()).await
    ));
}

#[test]
fn a_limiter_that_hands_out_its_permits_is_no_suspect() {
    let _alone = alone();
    let (permits, mutex) = (Arc::new(Semaphore::new(4)), Arc::new(Mutex::new(())));
    let (workers, _handed) = std::sync::mpsc::channel::<Box<dyn Send>>();
    let accept = || async {
        loop {
            let permit = permits.clone().acquire_owned().await;
            workers.send(Box::new(permit)).unwrap();
            pause().await;
        }
    };
    let mut acceptors = [Task::queued(accept()), Task::queued(accept())];
    (0..2).for_each(|_| acceptors.iter_mut().for_each(Task::assert_pending));
    let _one_at_a_time = Task::queued(async {
        loop {
            workers
                .send(Box::new(mutex.clone().lock_owned().await))
                .unwrap();
        }
    });
    let single = Arc::new(Semaphore::new(1));
    let _from_two_lines = Task::queued(async {
        workers
            .send(Box::new(single.clone().acquire_owned().await))
            .unwrap();
        workers
            .send(Box::new(single.clone().acquire_owned().await))
            .unwrap();
    });
    assert_eq!(
        look()
            .to_dot()
            .matches("waits at tests/diagnostics/suspects")
            .count(),
        4
    );
    assert_healthy();
}

#[test]
fn a_cycle_through_a_semaphore_that_is_fed_is_a_suspect() {
    let _alone = alone();
    let permits = Semaphore::new(0);
    permits.add_permits(1);
    let _task = Task::queued(async { (permits.acquire().await, permits.acquire().await) });
    the_suspect(SelfWait, "permits will be added");
}

fn lock_from_above(mutex: &Mutex<u8>) -> impl Future<Output = MutexGuard<'_, u8>> {
    mutex.lock()
}

#[test]
fn where_the_function_that_returns_a_wait_is_written_changes_nothing() {
    let _alone = alone();
    opposite_orders!(
        |a, b| {
            let _first = lock_from_above(a).await;
            pause().await;
            let _second = lock_from_above(b).await;
        },
        the_problem(Cycle)
    );
    opposite_orders!(
        |a, b| {
            let _first = helpers::lock(a).await;
            pause().await;
            let _second = helpers::lock(b).await;
        },
        the_problem(Cycle)
    );
    opposite_orders!(
        |a, b| {
            let _first = lock_from_below(a).await;
            pause().await;
            let _second = lock_from_below(b).await;
        },
        the_problem(Cycle)
    );
}

fn lock_from_below(mutex: &Mutex<u8>) -> impl Future<Output = MutexGuard<'_, u8>> {
    mutex.lock()
}

#[test]
fn an_arm_of_another_crates_select_is_a_suspect_however_far_down_it_is() {
    let _alone = alone();
    let mutex = Mutex::new(());
    let _task = Task::queued(async {
        let _first = mutex.lock().await;
        tokio::select! {
            () = pending() => {
                // A long branch puts the next arm far below the line from which the macro polls.
                // .
                // .
                // .
                // .
                // .
                // .
                // .
                // .
                // .
                // .
                // .
                // .
                // .
                // .
                // .
                // .
                // .
                // .
                // .
                // .
                // .
                // .
                // .
                // .
                // .
                // .
                // .
                // .
                // .
                // .
                // .
                // .
            }
            _second = mutex.lock() => {}
        }
    });
    the_suspect(SelfWait, SIGNAL);
}

#[test]
fn a_guard_from_a_function_in_another_file_is_reported() {
    let _alone = alone();
    let mutex = Mutex::new(0);
    let _task = Task::queued(async {
        let _first = helpers::lock(&mutex).await;
        let _second = mutex.lock().await;
    });
    let report = look();
    assert_eq!(report.problems().len() + report.suspects().len(), 1);
}

#[test]
fn a_wait_whose_poller_is_hidden_is_a_suspect() {
    fn check(mut task: Task<impl Future>) {
        task.assert_pending();
        the_suspect(SelfWait, SIGNAL);
    }
    let _alone = alone();
    let m = Mutex::new(());
    check(nested!(
        m.lock().await,
        smol::future::or(m.lock(), pending()).await
    ));
    check(nested!(m.lock().await, pin!(m.lock()).await));
    check(nested!(m.lock().await, m.lock().fuse().await));
    check(nested!(m.lock().await, {
        ::futures::future::select(pin!(m.lock()), pending::<()>()).await;
    }));
}

#[test]
fn initialisers_that_ask_for_each_other_are_a_cycle() {
    let _alone = alone();
    let (cells, token) = (
        &[(); 2].map(|()| OnceCell::<u8>::new()),
        CancellationToken::new(),
    );
    let initialise = |own: usize| {
        cells[own].get_or_init(move || async move {
            pause().await;
            *cells[1 - own].get_or_init(pending).await
        })
    };
    let mut tasks = [0, 1].map(|own| Task::queued(initialise(own)));
    tasks.iter_mut().for_each(Task::assert_pending);
    assert!(the_problem(Cycle).contains("once cell 2"));
    drop(tasks);
    let mut tasks = [0, 1].map(|own| Task::queued(token.run_until_cancelled(initialise(own))));
    tasks.iter_mut().for_each(Task::assert_pending);
    the_suspect(Cycle, SIGNAL);
}

#[test]
fn loads_that_ask_for_each_others_keys_are_a_cycle() {
    // Shared loads that wait for each other keep each other alive, so they have to be told to end.
    static IS_OVER: AtomicBool = AtomicBool::new(false);
    let _alone = alone();
    let (flights, token) = (
        Arc::new(SingleFlight::<u8, ()>::new()),
        CancellationToken::new(),
    );
    let load = |key: u8| {
        let flights = flights.clone();
        let asking = async move {
            pause().await;
            flights.run(1 - key, pending).await;
        };
        let end = poll_fn(|_| {
            if IS_OVER.load(SeqCst) {
                Poll::Ready(())
            } else {
                Poll::Pending
            }
        });
        move || smol::future::or(end, asking)
    };
    fn check<F: Future>(run: impl Fn(u8) -> F, verdict: impl Fn() -> String) {
        IS_OVER.store(false, SeqCst);
        let mut tasks = [0, 1].map(|key| Task::queued(run(key)));
        tasks[0].assert_pending();
        assert_healthy();
        tasks[1].assert_pending();
        let text = verdict();
        assert_eq!(
            text.matches("began to compute it at tests").count(),
            2,
            "{text}"
        );
        IS_OVER.store(true, SeqCst);
        tasks.iter_mut().for_each(|task| drop(task.ready()));
    }
    check(|key| flights.run(key, load(key)), || the_problem(Cycle));
    check(
        |key| flights.run_shared(key, load(key)),
        || the_problem(Cycle),
    );
    let cancellable = |key| token.run_until_cancelled(flights.run(key, load(key)));
    check(cancellable, || the_suspect(Cycle, SIGNAL));
}

#[test]
fn a_slow_computation_is_healthy_beside_a_second_caller_but_not_round_one() {
    let _alone = alone();
    let (cell, flights) = (OnceCell::<()>::new(), SingleFlight::<u8, ()>::new());
    let _beside = Task::queued(async {
        ::futures::join!(
            cell.get_or_init(pending),
            flights.run(0, pending),
            flights.run_shared(1, pending),
            cell.get_or_init(pending),
            flights.run(0, pending),
            flights.run_shared(1, pending),
        )
    });
    assert_healthy();
    let again = || async { flights.run(2, pending).await };
    let _round = Task::queued(async { flights.run(2, again).await });
    the_problem(SelfWait);
}

#[test]
fn an_heir_to_a_load_that_is_not_polled_is_a_futurelock() {
    let _alone = alone();
    let flights = SingleFlight::<u8, ()>::new();
    let [runner, _second, _third] = [(); 3].map(|()| Task::queued(flights.run(0, pending)));
    assert_healthy();
    drop(runner);
    the_problem(Futurelock);
}

#[test]
fn a_watchdog_reports_each_suspect_once_and_only_if_asked_to() {
    let _alone = alone();
    let [(all, of_all), (certain, of_certain)] = [(); 2].map(|()| mpsc::channel());
    let watchdogs = (
        watchdog_with_suspects(Duration::ZERO, move |p| all.send(p.is_suspect()).unwrap()),
        watchdog_with_age(Duration::ZERO, move |p| {
            certain.send(p.is_suspect()).unwrap()
        }),
    );
    let next = |reports: &mpsc::Receiver<bool>| reports.recv_timeout(Duration::from_secs(60));
    let (a, b) = (Arc::new(Mutex::new(0)), Mutex::new(0));
    let _suspect = Task::queued(async {
        let _first = a.clone().lock_owned().await;
        let _second = a.lock().await;
    });
    assert_eq!(next(&of_all), Ok(true));
    // Found in a later look, in which the suspect still stands.
    let mut problem = Task::queued(both(&b, &b));
    problem.assert_pending();
    assert_eq!((next(&of_all), next(&of_certain)), (Ok(false), Ok(false)));
    drop(watchdogs);
    assert_eq!(of_all.iter().chain(of_certain).count(), 0);
}
