//! Programs that stall on real executors.

use std::pin::pin;
use std::sync::Arc;
use std::thread;

use ::futures::future::{AbortHandle, Abortable, BoxFuture};
use ::futures::{FutureExt, StreamExt};
use tokio::runtime::{Builder, Runtime};
use wakeline::diagnostics::ProblemKind::{self, *};
use wakeline::policy::{GenericRwLock, RwPolicy};
use wakeline::*;

use crate::helpers;
use crate::support::*;

type Job = BoxFuture<'static, ()>;

fn current_thread() -> Runtime {
    Builder::new_current_thread().build().unwrap()
}

fn multi_thread() -> Runtime {
    Builder::new_multi_thread()
        .worker_threads(2)
        .build()
        .unwrap()
}

fn spawned(runtime: Runtime, job: Job) {
    runtime.block_on(runtime.spawn(job)).unwrap();
}

const PLACES: [fn(Job); 8] = [
    |job| spawned(current_thread(), job),
    |job| spawned(multi_thread(), job),
    |job| current_thread().block_on(job),
    |job| multi_thread().block_on(job),
    |job| smol::block_on(smol::spawn(job)),
    smol::block_on,
    ::futures::executor::block_on,
    blocking::block_on,
];

/// Runs `jobs` in turn on the places from `first`, until they are one problem of that kind.
#[track_caller]
fn stall_from(first: usize, kind: ProblemKind, jobs: Vec<Job>) -> String {
    thread::scope(|scope| {
        let mut aborts = Vec::new();
        for (job, run) in jobs.into_iter().zip(PLACES.iter().cycle().skip(first)) {
            let (abort, registration) = AbortHandle::new_pair();
            aborts.push(abort);
            scope.spawn(|| run(Abortable::new(job, registration).map(drop).boxed()));
        }
        let _end = Finally(|| aborts.iter().for_each(AbortHandle::abort));
        let report = look_until(|report| matches!(report.problems(), [one] if one.kind() == kind));
        let text = report.problems()[0].to_string();
        assert!(!text.contains("inside wakeline"), "{text}");
        text
    })
}

/// A job that shares `$state`.
macro_rules! job {
    ($state:ident, $body:block) => {{
        let $state = $state.clone();
        async move { $body }.boxed()
    }};
}

/// On each pair of places, one job takes `$a` and then `$b`, and another goes the other way.
macro_rules! opposite_orders {
    ($locks:ident = $new:expr, $a:expr, $b:expr) => {
        for first in 0..PLACES.len() {
            let ($locks, both) = (Arc::new($new), Arc::new(Barrier::new(2)));
            let (also, forth) = (both.clone(), both);
            let forth = job!($locks, {
                let _a = $a;
                forth.wait().await;
                let _b = $b;
            });
            let back = job!($locks, {
                let _b = $b;
                also.wait().await;
                let _a = $a;
            });
            let text = stall_from(first, Cycle, vec![forth, back]);
            assert_eq!(text.matches(".rs:").count(), 4, "{text}");
        }
    };
}

#[test]
fn mutexes_and_monitors_in_opposite_orders() {
    let _alone = alone();
    opposite_orders!(
        l = (Mutex::new(0), FifoMutex::new(0)),
        l.0.lock().await,
        l.1.lock().await
    );
    opposite_orders!(
        l = (Monitor::new(0), HoareMonitor::new(0)),
        l.0.when(|_| true).await,
        l.1.enter().await
    );
    opposite_orders!(
        l = (Mutex::new((0, 0)), RwLock::new((0, 0))),
        MutexGuard::map(l.0.lock().await, |pair| &mut pair.0),
        RwLockWriteGuard::map(l.1.write().await, |pair| &mut pair.1)
    );
    opposite_orders!(
        l = [0; 3].map(Mutex::new),
        lock_all([&l[0], &l[1]]).await,
        l[2].lock().await
    );
    opposite_orders!(
        l = (Semaphore::new(3), FifoSemaphore::new(3)),
        l.0.acquire_many(2).await,
        l.1.acquire_many(2).await
    );
}

#[test]
fn guards_from_helpers_in_another_file() {
    let _alone = alone();
    opposite_orders!(
        l = [0; 2].map(Mutex::new),
        helpers::locked(&l[0]).await,
        helpers::locked(&l[1]).await
    );
    for first in 0..PLACES.len() {
        let state = Arc::new(([0; 2].map(Mutex::new), Barrier::new(2)));
        let job = |seat: usize| {
            job!(state, {
                let _own = helpers::lock(&state.0[seat]).await;
                state.1.wait().await;
                let _other = helpers::lock(&state.0[1 - seat]).await;
            })
        };
        assert!(stall_from(first, Cycle, vec![job(0), job(1)]).contains("helpers.rs:"));
    }
}

#[test]
fn a_read_and_a_write_in_opposite_orders_under_each_policy() {
    fn check<P: RwPolicy>(new: fn(u8) -> GenericRwLock<u8, P>) {
        let state = Arc::new(([0; 2].map(new), Barrier::new(2)));
        let writer = job!(state, {
            let _own = state.0[0].write().await;
            state.1.wait().await;
            let _other = state.0[1].write().await;
        });
        let reader = job!(state, {
            let _own = state.0[1].read().await;
            state.1.wait().await;
            let _other = state.0[0].read().await;
        });
        assert!(stall_from(1, Cycle, vec![writer, reader]).contains("waits to read"));
    }
    let _alone = alone();
    check(RwLock::new);
    check(FifoRwLock::new);
    check(ReaderPriorityRwLock::new);
    check(WriterPriorityRwLock::new);
}

#[test]
fn a_second_owner_of_a_reentrant_mutex() {
    let _alone = alone();
    let mutex = Arc::new(ReentrantMutex::new(0));
    let job = job!(mutex, {
        let (mut first, mut second) = (mutex.owner(), mutex.owner());
        let mut outer = first.lock().await;
        let mut owner = outer.owner();
        let _nested = owner.lock().await;
        let _again = second.lock().await;
    });
    assert!(stall_from(1, SelfWait, vec![job]).contains("another branch of a `join!`"));
}

#[test]
fn a_notified_waiter_that_cannot_lock_again() {
    let _alone = alone();
    for first in 0..PLACES.len() {
        let state = Arc::new((Mutex::new(0), Mutex::new(0), Condvar::new(), Latch::new()));
        let waiter = job!(state, {
            let _outer = state.0.lock().await;
            let inner = state.1.lock().await;
            state.3.open();
            let _inner = state.2.wait(inner).await;
        });
        let notifier = job!(state, {
            state.3.wait().await;
            let _inner = state.1.lock().await;
            state.2.notify_one();
            let _outer = state.0.lock().await;
        });
        stall_from(first, Cycle, vec![waiter, notifier]);
    }
}

#[test]
fn workers_whose_stream_and_shutdown_signal_lie_idle() {
    let _alone = alone();
    for first in 0..PLACES.len() {
        let state = Arc::new((
            [0; 2].map(Mutex::new),
            Barrier::new(2),
            CancellationToken::new(),
        ));
        let worker = |seat: usize| {
            job!(state, {
                let (_sender, mut orders) = channel::unbounded::<()>();
                let mut shutdown = pin!(state.2.cancelled());
                tokio::select! {
                    biased;
                    () = &mut shutdown => {}
                    _ = orders.next() => {}
                    () = async {} => {}
                }
                let _own = state.0[seat].lock().await;
                state.1.wait().await;
                let _other = state.0[1 - seat].lock().await;
            })
        };
        stall_from(first, Cycle, vec![worker(0), worker(1)]);
    }
}

#[test]
fn a_select_that_leaves_a_borrowed_future_in_the_queue() {
    let _alone = alone();
    for first in 0..PLACES.len() {
        let mutex = Arc::new(FifoMutex::new(0));
        let job = job!(mutex, {
            let held = mutex.lock().await;
            let mut parked = pin!(async { *mutex.lock().await += 1 });
            tokio::select! {
                biased;
                () = &mut parked => {}
                () = async { drop(held) } => *mutex.lock().await += 1,
            }
        });
        assert!(stall_from(first, Futurelock, vec![job]).contains("while it keeps that future"));
    }
}

#[test]
fn active_objects_that_call_each_other() {
    let _alone = alone();
    for first in 0..PLACES.len() {
        let ((a, serve_a), (b, serve_b)) = (active::object((), 1), active::object((), 1));
        let again = a.clone();
        let back = async move |_: &mut ()| again.call(|()| ()).await.is_ok();
        let forth = async move |_: &mut ()| drop(b.call_async(back).await);
        crate::common::now(a.send_async(forth)).unwrap();
        stall_from(first, CallCycle, vec![serve_a.boxed(), serve_b.boxed()]);
    }
}
