//! `OnceCell`.

use std::future::{Pending, Ready, pending, ready};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use crate::common::{
    Drops, Neither, OnDrop, SendOnly, SyncOnly, Task, allocations, everywhere, forget, now,
    panic_message, waker_fn,
};
use futures::FutureExt;
use futures::future::FusedFuture;
use static_assertions::{assert_impl_all, assert_not_impl_any};
use wakeline::futures::{GetOrInit, GetOrTryInit, OnceCellWait};
use wakeline::{Latch, OnceCell, SetError};

type Init<T> = GetOrInit<'static, T, fn() -> Pending<u8>, Pending<u8>>;
type TryInit<T> = GetOrTryInit<'static, T, (), fn() -> Pending<u8>, Pending<u8>>;

assert_impl_all!(OnceCell<u8>: Send, Sync);
assert_impl_all!(OnceCell<SendOnly>: Send);
assert_not_impl_any!(OnceCell<SendOnly>: Sync);
assert_not_impl_any!(OnceCell<SyncOnly>: Send, Sync);
assert_not_impl_any!(OnceCell<Neither>: Send, Sync);
assert_impl_all!((OnceCellWait<'static, u8>, Init<u8>, TryInit<u8>): Send, Sync);
assert_not_impl_any!(OnceCellWait<'static, SendOnly>: Send, Sync);
assert_not_impl_any!(OnceCellWait<'static, SyncOnly>: Send, Sync);
assert_not_impl_any!(OnceCellWait<'static, Neither>: Send, Sync);
assert_not_impl_any!(Init<SendOnly>: Send, Sync);
assert_not_impl_any!(Init<SyncOnly>: Send, Sync);
assert_not_impl_any!(Init<Neither>: Send, Sync);
assert_not_impl_any!(TryInit<SendOnly>: Send, Sync);
assert_not_impl_any!(TryInit<SyncOnly>: Send, Sync);
assert_not_impl_any!(TryInit<Neither>: Send, Sync);
assert_not_impl_any!(GetOrInit<'static, u8, Neither, Pending<u8>>: Send, Sync);
assert_not_impl_any!(GetOrInit<'static, u8, u8, Ready<Neither>>: Send, Sync);

fn must_not_run() -> Ready<u8> {
    panic!("a needless initialiser ran")
}

async fn after<T>(latch: &Latch, value: T) -> T {
    latch.wait().await;
    value
}

#[test]
fn the_first_value_stays_and_later_ones_come_back() {
    let cell = OnceCell::new();
    let mut waiter = Task::queued(cell.wait());
    assert_eq!((cell.get(), cell.initialized()), (None, false));
    assert_eq!(cell.set(1), Ok(()));
    assert_eq!(waiter.woken_and_ready(), &1);
    assert_eq!(cell.set(2), Err(SetError::AlreadyInitializedError(2)));
    assert_eq!((cell.get(), cell.initialized()), (Some(&1), true));
    assert_eq!(now(cell.get_or_init(must_not_run)), &1);
}

#[test]
fn a_cell_made_full_behaves_as_one_that_was_set() {
    let cell = OnceCell::from(1);
    assert!(cell.set(2).unwrap_err().is_already_init_err());
    assert_eq!(now(cell.wait()), &1);
    assert_eq!(cell.clone(), OnceCell::new_with(Some(1)));
    assert_ne!(cell, OnceCell::new_with(None));
    assert_eq!(format!("{cell:?}"), "OnceCell { value: Some(1) }");
}

#[test]
fn take_empties_the_cell_and_each_value_is_dropped_once() {
    let drops = Drops::default();
    let mut cell = OnceCell::from(drops.track(1));
    cell.get_mut().unwrap().0 += 1;
    assert_eq!(cell.take().unwrap().0, 2);
    assert!(cell.get_mut().is_none() && cell.take().is_none());
    cell.set(drops.track(3)).unwrap();
    assert_eq!(drops.count(), 1);
    assert_eq!(cell.clone().into_inner().unwrap().0, 3);
    drop(cell);
    assert_eq!(drops.count(), 3);
}

#[test]
fn one_initialiser_runs_and_everyone_gets_its_value() {
    let (cell, go) = (OnceCell::new(), Latch::new());
    let mut running = Task::queued(cell.get_or_init(|| after(&go, 1)));
    let mut others = [(); 3].map(|()| Task::queued(cell.get_or_init(must_not_run)));
    let mut waiter = Task::queued(cell.wait());
    let refused = cell.set(2).unwrap_err();
    assert!(refused.is_initializing_err());
    assert_eq!(refused.into_inner(), 2);
    go.open();
    assert_eq!(running.woken_and_ready(), &1);
    assert_eq!(waiter.woken_and_ready(), &1);
    for other in &mut others {
        assert_eq!(other.woken_and_ready(), &1);
    }
}

/// Ends a running initialiser with `end`, and checks that the next caller alone is woken.
fn the_next_takes_over_after<I: FnOnce() -> F, F: Future<Output = Result<u8, &'static str>>>(
    init: I,
    end: impl FnOnce(&mut Option<Task<GetOrTryInit<'_, u8, &'static str, I, F>>>),
) {
    let cell = OnceCell::new();
    let mut running = Some(Task::queued(cell.get_or_try_init(init)));
    let mut waiter = Task::queued(cell.wait());
    let mut next = Task::queued(cell.get_or_init(|| ready(2)));
    let mut last = Task::queued(cell.get_or_init(must_not_run));
    end(&mut running);
    assert!(!waiter.is_woken() && !last.is_woken() && !cell.initialized());
    assert_eq!(next.woken_and_ready(), &2);
    assert_eq!((waiter.woken_and_ready(), last.woken_and_ready()), (&2, &2));
}

#[test]
fn the_next_caller_takes_over_from_a_dropped_initialiser() {
    the_next_takes_over_after(pending, |running| *running = None);
}

#[test]
fn the_next_caller_takes_over_from_an_initialiser_that_was_given_up() {
    the_next_takes_over_after(pending, |running| {
        assert!(running.as_mut().unwrap().cancel().is_err());
    });
}

#[test]
fn the_next_caller_takes_over_from_a_failed_initialiser() {
    let fails = || smol::future::yield_now().map(|()| Err("failed"));
    the_next_takes_over_after(fails, |running| {
        assert_eq!(running.as_mut().unwrap().ready(), Err("failed"));
    });
}

#[test]
fn the_next_caller_takes_over_from_a_panic_before_the_wait_is_dropped() {
    let panics = || smol::future::yield_now().map(|()| panic!("initialiser"));
    the_next_takes_over_after(panics, |running| {
        let running = running.as_mut().unwrap();
        assert_eq!(panic_message(|| running.poll()), "initialiser");
        assert!(running.future().is_terminated());
    });
}

#[test]
fn a_closure_that_panics_leaves_the_cell_free() {
    let cell = OnceCell::new();
    let mut faulty = Task::new(cell.get_or_init(must_not_run));
    assert!(panic_message(|| faulty.poll()).contains("needless"));
    assert_eq!(cell.set(1), Ok(()));
}

#[test]
fn a_caller_dropped_before_or_after_its_turn_came_passes_it_on() {
    let cell = OnceCell::new();
    let running = Task::queued(cell.get_or_init(pending));
    let [queued, woken] = [(); 2].map(|()| Task::queued(cell.get_or_init(must_not_run)));
    let mut last = Task::queued(cell.get_or_init(|| ready(1)));
    drop(cell.get_or_init(must_not_run));
    drop((queued, running));
    assert!(woken.is_woken() && !last.is_woken());
    drop(woken);
    assert_eq!(last.woken_and_ready(), &1);
}

#[test]
fn an_initialiser_is_dropped_before_its_turn_passes_on() {
    static CELL: OnceCell<u8> = OnceCell::new();
    let init = || async {
        let _check = OnDrop::new(|| assert_eq!(CELL.set(1), Err(SetError::InitializingError(1))));
        pending().await
    };
    drop(Task::queued(CELL.get_or_init(init)));
    assert!(Task::queued(CELL.get_or_init(init)).cancel().is_err());
    assert_eq!(CELL.set(2), Ok(()));
}

#[test]
fn giving_up_completes_an_initialiser_that_is_ready_but_does_not_barge() {
    let (cell, go) = (OnceCell::new(), Latch::new());
    let mut running = Task::queued(cell.get_or_init(|| after(&go, 1)));
    assert!(Task::new(cell.get_or_init(must_not_run)).cancel().is_err());
    assert!(Task::queued(cell.wait()).cancel().is_err());
    go.open();
    assert_eq!(running.cancel(), Ok(&1));
    let fresh = OnceCell::new();
    assert_eq!(Task::new(fresh.get_or_init(|| ready(2))).cancel(), Ok(&2));
}

#[test]
fn wakers_of_both_kinds_may_panic_without_stranding_anyone() {
    let (cell, go) = (OnceCell::new(), Latch::new());
    let faulty = waker_fn(|| panic!("waker"));
    let mut running = Task::queued(cell.get_or_init(|| after(&go, 1)));
    let _faulty_caller = Task::queued_with(cell.get_or_init(must_not_run), &faulty);
    // Without `std` a second panic aborts.
    let _faulty_waiter = cfg!(feature = "std").then(|| Task::queued_with(cell.wait(), &faulty));
    let mut caller = Task::queued(cell.get_or_init(must_not_run));
    let mut waiter = Task::queued(cell.wait());
    go.open();
    assert_eq!(panic_message(|| running.poll()), "waker");
    assert_eq!(
        (caller.woken_and_ready(), waiter.woken_and_ready()),
        (&1, &1)
    );
}

#[test]
fn a_forgotten_initialiser_keeps_its_turn_until_the_cell_is_taken() {
    let mut cell = OnceCell::new();
    forget(Task::queued(cell.get_or_init(pending)));
    forget(Task::queued(cell.get_or_init(must_not_run)));
    assert_eq!(cell.set(1), Err(SetError::InitializingError(1)));
    assert_eq!(cell.take(), None);
    assert_eq!(cell.set(2), Ok(()));
}

#[test]
fn a_cell_that_nobody_sleeps_at_does_not_allocate() {
    let allocated = allocations(|| {
        let cell = OnceCell::new();
        assert_eq!(cell.get_or_init(|| ready(1)).now_or_never(), Some(&1));
        assert_eq!(cell.wait().now_or_never(), Some(&1));
    });
    assert_eq!(allocated, 0);
}

#[cfg(feature = "tokio")]
#[test]
fn a_caller_takes_its_place_with_the_budget_spent() {
    let cell = OnceCell::new();
    let mut first =
        crate::common::with_budget_spent(|| Task::queued(cell.get_or_init(|| ready(1))));
    let mut second = Task::queued(cell.get_or_init(must_not_run));
    assert_eq!((first.ready(), second.woken_and_ready()), (&1, &1));
}

#[cfg(all(feature = "tokio", feature = "blocking"))]
#[test]
fn blocking_calls_free_the_initialiser_from_the_budget() {
    use wakeline::Wait;

    let init = || tokio::task::consume_budget().map(|()| 1);
    crate::common::within_deadline(move || {
        crate::common::with_budget_spent(|| {
            assert_eq!(OnceCell::new().get_or_init(init).blocking(), &1);
            let (cell, zero) = (OnceCell::new(), std::time::Duration::ZERO);
            assert_eq!(cell.get_or_init(init).blocking_timeout(zero), Ok(&1));
        });
    });
}

#[cfg(feature = "tokio")]
#[tokio::test]
async fn an_initialiser_that_spends_the_whole_budget_can_still_be_stopped() {
    use wakeline::Wait;

    let (cell, stop) = (OnceCell::new(), wakeline::Latch::new());
    stop.open();
    let busy = async || {
        for _ in 0..10_000 {
            tokio::task::coop::consume_budget().await;
        }
    };
    assert!(cell.get_or_init(busy).until(stop.wait()).await.is_err());
}

#[test]
fn a_spawned_task_can_join_waits_whose_initialisers_borrow() {
    let task = smol::spawn(async {
        let (cell, names) = (OnceCell::new(), ["first", "second"]);
        let (a, b) = futures::join!(
            cell.get_or_init(|| async { names[0] }),
            cell.get_or_try_init(|| async { names.get(1).copied().ok_or("missing") }),
        );
        (*a, b.copied())
    });
    assert_eq!(smol::block_on(task), ("first", Ok("first")));
}

#[test]
fn tokio_smol_and_threads_agree_on_one_value_after_failures() {
    let cells = (0..300).map(|_| (OnceCell::new(), AtomicUsize::new(0)));
    let cells = Arc::new(cells.collect::<Vec<_>>());
    let seen = everywhere(9, |party, executor| {
        let cells = cells.clone();
        async move {
            let mut seen = Vec::new();
            for (cell, tries) in cells.iter() {
                let init = || async {
                    smol::future::yield_now().await;
                    (tries.fetch_add(1, Relaxed) >= 2)
                        .then_some(party)
                        .ok_or(())
                };
                if party >= 3 {
                    let _ = executor.wait(cell.get_or_try_init(init)).await;
                }
                seen.push(*executor.wait(cell.wait()).await);
            }
            seen
        }
    });
    assert!(seen.iter().all(|values| *values == seen[0]));
    assert!(cells.iter().all(|(_, tries)| tries.load(Relaxed) == 3));
}
