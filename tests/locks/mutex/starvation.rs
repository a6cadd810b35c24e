//! Those who re-lock in a loop cannot keep a waiter out of a `Mutex`.

use std::cell::Cell;
use std::sync::Arc;

use smol::future::yield_now;
use wakeline::Mutex;

use crate::common::{Executor, Task, everywhere, now, within_deadline};

/// Counts the acquisitions that go ahead of one waiter, on a single-threaded executor.
///
/// Each of the `lockers` loops: it takes the lock `brief` times, and then, if it `holds`, once more
/// across a yield. `ahead` of them queue before the waiter.
fn barges(lockers: usize, ahead: usize, brief: usize, holds: bool) -> usize {
    const FOR_EVER: usize = 5000;
    let (mutex, served) = (Mutex::new(0), Cell::new(None));
    let locker = || async {
        let mut count = 0;
        while served.get().is_none() && count < FOR_EVER {
            for round in 0..brief + usize::from(holds) {
                let mut guard = mutex.lock().await;
                *guard += 1;
                count = *guard;
                if round == brief {
                    yield_now().await;
                }
            }
        }
    };
    let executor = smol::LocalExecutor::new();
    let guard = now(mutex.lock());
    let mut tasks = Vec::from_iter((0..ahead).map(|_| executor.spawn(locker())));
    tasks.push(executor.spawn(async { served.set(Some(*mutex.lock().await)) }));
    tasks.extend((ahead + 1..lockers).map(|_| executor.spawn(locker())));
    while executor.try_tick() {}
    // The last one is running when the lock comes free.
    tasks.push(executor.spawn(async {
        drop(guard);
        locker().await;
    }));
    while executor.try_tick() {}
    assert!(tasks.iter().all(smol::Task::is_finished));
    served.get().unwrap()
}

#[test]
fn a_locker_that_never_yields_is_made_to() {
    assert_eq!(barges(1, 0, 1, false), 64);
}

#[test]
fn a_locker_that_holds_across_a_yield_wins_sixteen_times() {
    assert_eq!(barges(1, 0, 0, true), 16);
}

#[test]
fn no_mix_of_lockers_keeps_a_waiter_out() {
    for lockers in 1..=6 {
        for ahead in 0..lockers {
            for brief in 0..=6 {
                for holds in [true, brief == 0] {
                    let count = barges(lockers, ahead, brief, holds);
                    assert!(
                        count <= 80 * (ahead + 1),
                        "{count} barges by {lockers} lockers, {ahead} ahead, {brief}, {holds}"
                    );
                }
            }
        }
    }
}

#[test]
fn those_that_lose_together_stay_behind_the_first() {
    let mutex = Mutex::new(());
    let mut guard = now(mutex.lock());
    let mut waiters = [(); 3].map(|()| Task::queued(mutex.lock()));
    for _ in &waiters {
        drop(guard);
        guard = now(mutex.lock());
    }
    waiters.iter_mut().for_each(Task::assert_pending);
    drop(guard);
    assert_eq!(waiters.each_ref().map(Task::wakes), [1, 0, 0]);
}

#[test]
fn a_starving_waiter_that_is_dropped_takes_its_claim_and_nothing_else() {
    let mutex = Mutex::new(());
    let mut guard = now(mutex.lock());
    let [mut starving, mut next] = [(); 2].map(|()| Task::queued(mutex.lock()));
    for _ in 0..16 {
        drop(guard);
        guard = now(mutex.lock());
        starving.assert_pending();
    }
    drop(starving);
    assert!(mutex.try_lock().is_err());
    drop(guard);
    drop(now(mutex.lock()));
    drop(next.woken_and_ready());
}

#[test]
fn a_task_in_the_lifo_slot_of_tokio_gets_the_lock() {
    within_deadline(|| {
        let mut builder = tokio::runtime::Builder::new_multi_thread();
        let runtime = builder.worker_threads(1).build().unwrap();
        let locker = runtime.spawn(async {
            let mutex = Arc::new(Mutex::new(false));
            let (queued, is_queued) = futures::channel::oneshot::channel();
            let guard = mutex.lock().await;
            let mut wait = Box::pin(mutex.clone().lock_owned());
            tokio::spawn(async move {
                assert!(futures::poll!(&mut wait).is_pending());
                queued.send(()).unwrap();
                *wait.await = true;
            });
            is_queued.await.unwrap();
            drop(guard);
            let mut rounds = 0;
            while !*mutex.lock().await {
                rounds += 1;
            }
            rounds
        });
        assert!(runtime.block_on(locker).unwrap() <= 64);
    });
}

/// Everyone re-locks until all have had their turns, so the test ends only if nobody is kept out.
#[test]
fn tasks_and_threads_that_re_lock_all_get_their_turns() {
    const PARTIES: usize = 6;
    let turns = Arc::new(Mutex::new([0; PARTIES]));
    everywhere(PARTIES, |party, executor| {
        let turns = turns.clone();
        async move {
            loop {
                let mut turns = executor.wait(turns.lock()).await;
                turns[party] += 1;
                if turns.iter().all(|&count| count >= 20) {
                    return;
                }
                // A task may be waiting for its executor rather than for the lock.
                if executor != Executor::Thread {
                    yield_now().await;
                }
            }
        }
    });
    assert!(turns.try_lock().unwrap().iter().all(|&count| count >= 20));
}
