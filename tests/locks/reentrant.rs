//! `ReentrantMutex`.

use std::cell::{Cell, RefCell};
use std::pin::pin;
use std::sync::Arc;

use crate::common::{
    Executor, Neither, SendOnly, SyncOnly, Task, allocations, everywhere, forget, now,
    panic_message,
};
use static_assertions::{assert_impl_all, assert_not_impl_any};
use wakeline::futures::ReentrantLock;
use wakeline::{ReentrantMutex, ReentrantMutexGuard, ReentrantOwner, Wait};

macro_rules! assert_like_a_guard {
    ($($guard:ident),+) => {$(
        assert_impl_all!($guard<'static, u8>: Send, Sync);
        assert_impl_all!($guard<'static, SendOnly>: Send);
        assert_not_impl_any!($guard<'static, SendOnly>: Sync, Clone);
        assert_not_impl_any!($guard<'static, SyncOnly>: Send, Sync);
        assert_not_impl_any!($guard<'static, Neither>: Send, Sync);
    )+};
}

assert_like_a_guard!(ReentrantOwner, ReentrantMutexGuard, ReentrantLock);
assert_impl_all!(ReentrantMutex<u8>: Send, Sync);
assert_impl_all!(ReentrantMutex<SendOnly>: Send, Sync);
assert_not_impl_any!(ReentrantMutex<SyncOnly>: Send, Sync);
assert_not_impl_any!(ReentrantMutex<Neither>: Send, Sync);

#[test]
fn the_holder_locks_again_and_others_wait_for_the_outermost_guard() {
    let mutex = ReentrantMutex::new(Cell::new(0));
    let (mut holder, mut stranger) = (mutex.owner(), mutex.owner());
    let mut outer = now(holder.lock());
    assert!(stranger.try_lock().is_err());
    let mut waiting = Task::queued(stranger.lock());
    {
        let mut owner = outer.owner();
        let mut middle = now(owner.lock());
        middle.owner().try_lock().unwrap().set(1);
        assert_eq!(middle.replace(2), 1);
    }
    assert!(!waiting.is_woken());
    assert_eq!(outer.replace(3), 2);
    drop(outer);
    assert_eq!(waiting.woken_and_ready().get(), 3);
    assert!(holder.try_lock().is_ok());
}

#[test]
fn a_dropped_or_cancelled_wait_passes_its_turn_on() {
    let mutex = ReentrantMutex::new(());
    let [mut holder, mut waiting @ ..] = [(); 5].map(|()| mutex.owner());
    let guard = now(holder.lock());
    let [queued, mut cancelled, woken, mut last] =
        waiting.each_mut().map(|owner| Task::queued(owner.lock()));
    drop(queued);
    assert!(cancelled.cancel().is_err());
    drop(guard);
    drop(woken);
    assert!(last.is_woken() && last.cancel().is_ok());
}

#[test]
fn whatever_becomes_of_a_nested_lock_the_outer_guard_decides() {
    let mutex = ReentrantMutex::new(());
    let mut holder = mutex.owner();
    let mut outer = now(holder.lock());
    drop(outer.owner().lock());
    forget(outer.owner().try_lock());
    assert!(Task::new(outer.owner().lock()).cancel().is_ok());
    assert!(mutex.owner().try_lock().is_err());
    drop(outer);
    assert!(mutex.owner().try_lock().is_ok());
}

#[test]
fn a_nested_lock_panics_if_polled_again() {
    let mutex = ReentrantMutex::new(());
    let mut holder = mutex.owner();
    let mut outer = now(holder.lock());
    let mut owner = outer.owner();
    let mut nested = Task::new(owner.lock());
    drop(nested.ready());
    assert!(panic_message(|| nested.poll().is_ready()).contains("after it had completed"));
}

#[test]
fn unsized_data_works_and_nothing_allocates() {
    let mutex: &ReentrantMutex<[u8]> = &ReentrantMutex::new([1, 2]);
    let round = || {
        let mut holder = mutex.owner();
        let mut outer = pin!(holder.lock()).cancel().unwrap();
        assert_eq!(*pin!(outer.owner().lock()).cancel().unwrap(), [1, 2]);
    };
    assert_eq!(allocations(round), 0);
    assert_eq!(format!("{mutex:?}"), "ReentrantMutex { data: [1, 2] }");
}

#[test]
fn a_recursive_function_over_a_refcell_runs_across_executors_and_threads() {
    type Log = RefCell<Vec<u8>>;

    async fn descend(owner: &mut ReentrantOwner<'_, Log>, depth: u8, on: Executor) {
        let mut log = on.wait(owner.lock()).await;
        log.borrow_mut().push(depth);
        smol::future::yield_now().await;
        if depth > 0 {
            Box::pin(descend(&mut log.owner(), depth - 1, on)).await;
            log.borrow_mut().push(depth);
        }
    }

    let mutex = Arc::new(ReentrantMutex::<Log>::default());
    everywhere(6, |_, on| {
        let mutex = mutex.clone();
        async move {
            for _ in 0..100 {
                descend(&mut mutex.owner(), 2, on).await;
            }
        }
    });
    assert_eq!(
        now(mutex.owner().lock()).take(),
        [2, 1, 0, 1, 2].repeat(600)
    );
}
