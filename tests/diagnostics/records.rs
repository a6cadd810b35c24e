//! What the records cost, and what must not upset them.

use std::fmt::Debug;
use std::future::Ready;
use std::panic::UnwindSafe;
use std::sync::Arc;
use std::thread;

use static_assertions::{assert_impl_all, assert_not_impl_any};
use wakeline::diagnostics::{Named, Problem, Report, Watchdog};
use wakeline::*;

use crate::common::{IN_ALLOCATOR, Neither, OnDrop, Task, live_bytes, now, within_deadline};
use crate::support::*;

assert_impl_all!(Report: Send, Sync, Clone);
assert_impl_all!(Problem: Send, Sync, Clone);
assert_impl_all!(Watchdog: Send, Sync);
assert_impl_all!(Named<Ready<u8>>: Send, Sync, Unpin, UnwindSafe, Debug);
assert_not_impl_any!(Named<Ready<Neither>>: Send, Sync);

#[test]
fn the_memory_of_a_burst_comes_back() {
    let _alone = alone();
    let permits = Semaphore::new(20_000);
    let before = live_bytes();
    let held = Vec::from_iter((0..20_000).map(|_| permits.try_acquire().unwrap()));
    let waiting = Vec::from_iter((0..20_000).map(|_| Task::queued(permits.acquire())));
    assert!(live_bytes() - before < 40_000 * 400);
    let text = look().to_string();
    assert_eq!(text.matches("took permits").count(), 20_000);
    assert_eq!(text.matches("for a permit").count(), 20_000);
    drop((waiting, held, text));
    assert_eq!(live_bytes(), before);
}

#[test]
fn a_report_keeps_no_waker_alive() {
    let _alone = alone();
    let mutex = Mutex::new(());
    let mut task = nested!(mutex.lock().await, mutex.lock().await);
    task.assert_pending();
    let _report = look();
    assert_eq!(task.drop_and_count_wakers(), 0);
}

#[test]
fn a_forgotten_guard_says_nothing_of_the_next_lock_at_its_address() {
    let _alone = alone();
    let _task = Task::queued(async {
        let mut mutex = Mutex::new(());
        std::mem::forget(mutex.lock().await);
        let _moved = std::mem::take(&mut mutex);
        let _held = thread::scope(|scope| scope.spawn(|| mutex.try_lock()).join());
        let _guard = mutex.lock().await;
    });
    assert_no_problem();
}

#[test]
fn a_permit_that_is_forgotten_or_empty_is_not_held() {
    let _alone = alone();
    let permits = Semaphore::new(2);
    let _task = Task::queued(async {
        permits.acquire().await.unwrap().forget();
        let mut emptied = permits.acquire().await.unwrap();
        emptied.split(1).unwrap().forget();
        let _none = permits.acquire_many(0).await;
        let _next = permits.acquire().await;
    });
    assert!(!look().to_string().contains("took permits"));
}

#[test]
fn a_forgotten_wait_outlives_its_primitive() {
    let _alone = alone();
    let barrier = Box::new(Barrier::new(2));
    crate::common::forget(Task::queued(barrier.wait()));
    drop(barrier);
    assert!(look().to_string().contains("waits on barrier"));
    assert_no_problem();
}

#[test]
fn a_thread_locals_destructor_can_wait_and_take_a_snapshot() {
    thread_local!(static LAST: std::cell::Cell<Option<OnDrop>> = const { std::cell::Cell::new(None) });
    let _alone = alone();
    let mutex = Arc::new(Mutex::new(String::new()));
    let shared = mutex.clone();
    let last = move || {
        let mut guard = shared.blocking_lock();
        let _waiting = Task::queued(shared.lock());
        *guard = look().to_string();
    };
    let thread = thread::spawn(|| LAST.set(Some(OnDrop::new(last))));
    thread.join().unwrap();
    assert!(mutex.blocking_lock().contains("waits to lock mutex 1"));
}

#[test]
fn a_waker_can_take_a_snapshot() {
    let _alone = alone();
    let (mutex, (seen, text)) = (Mutex::new(()), std::sync::mpsc::channel());
    let held = mutex.try_lock();
    let waker = crate::common::waker_fn(move || seen.send(look().to_string()).unwrap());
    let _task = Task::queued_with(mutex.lock(), &waker);
    drop(held);
    assert!(text.try_recv().unwrap().contains("was woken"));
}

#[test]
fn a_global_allocator_can_use_the_locks() {
    static HEAP: Mutex<usize> = Mutex::new(0);
    static ARENA: Monitor<()> = Monitor::new(());
    let _alone = alone();
    within_deadline(|| {
        IN_ALLOCATOR.set(|| {
            let mut calls = HEAP.blocking_lock();
            let _arena = ARENA.try_enter();
            *calls += 1;
        });
        let permits = Semaphore::new(800);
        let tried = Vec::from_iter((0..400).map(|_| permits.try_acquire().unwrap()));
        let awaited = Vec::from_iter((0..400).map(|_| now(permits.acquire())));
        let waiting = Vec::from_iter((0..400).map(|_| Task::queued(permits.acquire())));
        let report = look();
        drop((waiting, awaited, tried));
        IN_ALLOCATOR.set(|| ());
        assert_eq!(report.to_string().matches(" permit").count(), 1200);
    });
    assert!(*HEAP.blocking_lock() > 1200);
}
