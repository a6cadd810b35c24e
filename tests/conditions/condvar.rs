//! `Condvar`.

use std::collections::VecDeque;
use std::pin::pin;
use std::sync::Arc;
use std::task::{Context, Waker};

use crate::common::{
    Neither, SendOnly, SyncOnly, Task, allocations, everywhere, now, panic_message, waker_fn,
};
use static_assertions::{assert_impl_all, assert_not_impl_any};
use wakeline::futures::CondvarWait;
use wakeline::policy::{Barging, Fifo, GenericMutex, Policy};
use wakeline::{Condvar, CondvarGuard, FifoMutex, Mutex, MutexGuard, OwnedMutexGuard};

type Borrowed<T> = CondvarWait<'static, MutexGuard<'static, T>>;
type Owned<T> = CondvarWait<'static, OwnedMutexGuard<T, Fifo>>;

assert_impl_all!(Condvar: Send, Sync);
assert_impl_all!(Borrowed<u8>: Send, Sync);
assert_impl_all!(Owned<u8>: Send, Sync);
assert_impl_all!(Borrowed<SendOnly>: Send);
assert_impl_all!(Owned<SendOnly>: Send);
assert_not_impl_any!(Borrowed<SendOnly>: Sync, Unpin);
assert_not_impl_any!(Owned<SendOnly>: Sync, Unpin);
assert_not_impl_any!(Borrowed<SyncOnly>: Send, Sync);
assert_not_impl_any!(Owned<SyncOnly>: Send, Sync);
assert_not_impl_any!(Borrowed<Neither>: Send, Sync);
assert_not_impl_any!(Owned<Neither>: Send, Sync);
assert_not_impl_any!(CondvarWait<'static, MutexGuard<'static, u8>, Neither>: Send, Sync);

fn waiter<'a, T, P: Policy>(
    condvar: &'a Condvar,
    mutex: &'a GenericMutex<T, P>,
) -> Task<CondvarWait<'a, MutexGuard<'a, T, P>>> {
    Task::queued(condvar.wait(mutex.try_lock().unwrap()))
}

#[test]
fn every_kind_of_guard_is_given_up_and_returned() {
    fn check<G: CondvarGuard<Target = [u8]>>(try_lock: impl Fn() -> Option<G>) {
        let condvar = Condvar::new();
        let mut wait = Task::new(condvar.wait(try_lock().unwrap()));
        assert!(try_lock().is_none(), "unlocked before it had queued");
        wait.assert_pending();
        try_lock().unwrap()[0] += 1;
        let expected = try_lock().unwrap()[0];
        condvar.notify_one();
        let guard = wait.woken_and_ready();
        assert!(try_lock().is_none());
        assert_eq!(guard[0], expected);
    }
    let barging: Arc<Mutex<[u8]>> = Arc::new(Mutex::new([0]));
    let fifo: Arc<FifoMutex<[u8]>> = Arc::new(FifoMutex::new([0]));
    check(|| barging.try_lock().ok());
    check(|| barging.clone().try_lock_owned().ok());
    check(|| fifo.try_lock().ok());
    check(|| fifo.clone().try_lock_owned().ok());
}

#[test]
fn a_notification_without_a_waiter_is_not_stored() {
    let (condvar, mutex) = (Condvar::new(), Mutex::new(()));
    condvar.notify_one();
    condvar.notify_all();
    drop(waiter(&condvar, &mutex));
    condvar.notify_one();
    waiter(&condvar, &mutex).assert_pending();
}

#[test]
fn waiters_are_notified_one_by_one_in_order_of_arrival() {
    let (condvar, mutex) = (Condvar::new(), Mutex::new(()));
    let mut waiters = [(); 4].map(|()| waiter(&condvar, &mutex));
    waiters.iter_mut().rev().for_each(Task::assert_pending);
    for notified in 1..=4 {
        condvar.notify_one();
        assert!((0..4).all(|i| waiters[i].wakes() == usize::from(i < notified)));
    }
}

#[test]
fn notify_all_wakes_each_once_and_leaves_out_those_who_queue_again() {
    let (condvar, mutex) = (Condvar::new(), Mutex::new(0));
    let twice = || async {
        let mut guard = condvar.wait(mutex.lock().await).await;
        *guard += 1;
        drop(condvar.wait(guard).await);
    };
    let mut waiters: Vec<_> = (0..100).map(|_| Task::queued(twice())).collect();
    condvar.notify_all();
    for waiter in &mut waiters {
        assert_eq!(waiter.wakes(), 1);
        waiter.assert_pending();
    }
    assert!(!waiters.iter().any(Task::is_woken));
    assert_eq!(*mutex.try_lock().unwrap(), 100);
}

#[test]
fn a_notify_from_whoever_gets_the_mutex_next_reaches_the_waiter() {
    static CONDVAR: Condvar = Condvar::new();
    let mutex = Mutex::new(());
    let guard = mutex.try_lock().unwrap();
    // The earliest possible notify: from within the release itself.
    let _next = Task::queued_with(mutex.lock(), &waker_fn(|| CONDVAR.notify_one()));
    drop(Task::queued(CONDVAR.wait(guard)).woken_and_ready());
}

fn dropped_after_notify_one<P: Policy>() {
    for polls_while_locked in [false, true] {
        for released_first in [false, true] {
            let (condvar, mutex) = (Condvar::new(), GenericMutex::<(), P>::default());
            let [mut first, mut second, third] = [(); 3].map(|()| waiter(&condvar, &mutex));
            let mut held = mutex.try_lock().ok();
            condvar.notify_one();
            if polls_while_locked {
                first.assert_pending();
            }
            drop(held.take_if(|_| released_first));
            assert!(!second.is_woken());
            assert_eq!(first.drop_and_count_wakers(), 0);
            drop(held);
            drop(second.woken_and_ready());
            drop(second);
            assert!(!third.is_woken());
        }
    }
}

#[test]
fn a_notified_waiter_dropped_before_or_while_it_relocks_passes_the_notification_on() {
    dropped_after_notify_one::<Barging>();
    dropped_after_notify_one::<Fifo>();
}

#[test]
fn a_waiter_dropped_with_nothing_of_its_own_wakes_nobody() {
    let (condvar, mutex) = (Condvar::new(), Mutex::new(()));
    let had_broadcast = waiter(&condvar, &mutex);
    condvar.notify_all();
    let [queued, last] = [(); 2].map(|()| waiter(&condvar, &mutex));
    let unpolled = condvar.wait(mutex.try_lock().unwrap());
    drop((had_broadcast, queued, unpolled));
    assert!(!last.is_woken());
    assert!(mutex.try_lock().is_ok());
}

#[test]
fn cancel_gives_the_guard_only_if_notified_and_the_mutex_is_free() {
    let (condvar, mutex) = (Condvar::new(), Mutex::new(()));
    let mut unpolled = Task::new(condvar.wait(mutex.try_lock().unwrap()));
    assert!(unpolled.cancel().is_err());

    let [mut queued, mut shut_out, mut lucky] = [(); 3].map(|()| waiter(&condvar, &mutex));
    assert!(queued.cancel().is_err());
    let held = mutex.try_lock().unwrap();
    condvar.notify_one();
    assert!(shut_out.cancel().is_err());
    drop(held);
    assert!(lucky.is_woken() && lucky.cancel().is_ok());
}

#[test]
fn wait_while_asks_once_for_each_time_it_has_the_lock() {
    let (condvar, mutex) = (Condvar::new(), Mutex::new(0));
    let thrice = |asked: &mut i32| {
        *asked += 1;
        *asked < 3
    };
    let mut wait = Task::queued(condvar.wait_while(mutex.try_lock().unwrap(), thrice));
    wait.assert_pending();
    condvar.notify_one();
    wait.assert_pending();
    condvar.notify_one();
    let guard = wait.woken_and_ready();
    assert_eq!(*guard, 3);
    assert_eq!(*now(condvar.wait_while(guard, thrice)), 4);
}

#[test]
fn a_condition_that_panics_unlocks_and_passes_the_notification_on() {
    let (condvar, mutex) = (Condvar::new(), Mutex::new(false));
    let faulty = |ready: &mut bool| !*ready || panic!("faulty");
    let mut first = Task::queued(condvar.wait_while(mutex.try_lock().unwrap(), faulty));
    let mut second = waiter(&condvar, &mutex);
    *mutex.try_lock().unwrap() = true;
    condvar.notify_one();
    assert_eq!(panic_message(move || first.poll().is_ready()), "faulty");
    assert!(*second.woken_and_ready());
}

#[test]
fn one_condvar_serves_two_mutexes() {
    let (condvar, number, word) = (Condvar::new(), Mutex::new(1), FifoMutex::new("two"));
    let (mut first, mut second) = (waiter(&condvar, &number), waiter(&condvar, &word));
    condvar.notify_all();
    let guards = (first.woken_and_ready(), second.woken_and_ready());
    assert_eq!((*guards.0, *guards.1), (1, "two"));
}

#[test]
fn waiting_allocates_nothing() {
    let (condvar, mutex) = (Condvar::new(), Mutex::new(()));
    let cx = &mut Context::from_waker(Waker::noop());
    let round = || {
        let mut wait = pin!(condvar.wait(mutex.try_lock().unwrap()));
        assert!(wait.as_mut().poll(cx).is_pending());
        condvar.notify_one();
        assert!(wait.poll(cx).is_ready());
    };
    assert_eq!(allocations(round), 0);
}

#[test]
fn a_bounded_buffer_works_across_executors_and_threads() {
    const EACH: usize = 500;
    let shared = Arc::new((
        Mutex::new(VecDeque::<usize>::new()),
        Condvar::new(),
        Condvar::new(),
    ));
    let sums = everywhere(6, |party, on| {
        let shared = shared.clone();
        async move {
            let (buffer, not_full, not_empty) = &*shared;
            let mut sum = 0;
            for _ in 0..EACH {
                let mut items = on.wait(buffer.lock()).await;
                if party < 3 {
                    items = on.wait(not_full.wait_while(items, |i| i.len() == 2)).await;
                    items.push_back(party + 1);
                    assert!(items.len() <= 2);
                    not_empty.notify_one();
                } else {
                    while items.is_empty() {
                        items = on.wait(not_empty.wait(items)).await;
                    }
                    sum += items.pop_front().unwrap();
                    not_full.notify_one();
                }
            }
            sum
        }
    });
    assert_eq!(sums.iter().sum::<usize>(), EACH * (3 + 2 + 1));
}

#[test]
fn a_task_that_waits_on_borrowed_data_is_send() {
    fn send<F: Future + Send>(future: F) -> F {
        future
    }
    let (condvar, mutex) = (Condvar::new(), Mutex::new(vec!["word"]));
    let mut task = Task::queued(send(async {
        let words = condvar.wait(mutex.lock().await).await;
        condvar.wait_while(words, |words| words.is_empty()).await[0]
    }));
    condvar.notify_one();
    assert_eq!(task.woken_and_ready(), "word");
}

#[cfg(feature = "timer")]
mod timed {
    use std::time::Duration;

    use super::*;

    #[test]
    fn a_timeout_comes_back_holding_the_lock() {
        crate::common::within_deadline(|| {
            let (condvar, mutex) = (Condvar::new(), Mutex::new(()));
            let wait = condvar.wait_timeout(mutex.try_lock().unwrap(), Duration::from_millis(1));
            let (_guard, result) = smol::block_on(wait);
            assert!(result.timed_out() && mutex.try_lock().is_err());
        });
    }

    #[test]
    fn a_waiter_that_has_timed_out_waits_for_the_lock_and_takes_no_notification() {
        let (condvar, mutex) = (Condvar::new(), FifoMutex::new(()));
        let guard = mutex.try_lock().unwrap();
        let mut next = Task::queued(mutex.lock());
        let mut timed = Task::queued(condvar.wait_timeout(guard, Duration::ZERO));
        let other = Task::queued(condvar.wait(next.woken_and_ready()));
        condvar.notify_one();
        assert!(other.is_woken());
        assert!(timed.woken_and_ready().1.timed_out());
    }

    #[test]
    fn a_notification_that_comes_as_the_time_runs_out_is_reported() {
        static CONDVAR: Condvar = Condvar::new();
        let mutex = Mutex::new(());
        let guard = mutex.try_lock().unwrap();
        // It notifies after the wait has queued and before it looks at the clock.
        let _next = Task::queued_with(mutex.lock(), &waker_fn(|| CONDVAR.notify_one()));
        assert!(
            !now(CONDVAR.wait_timeout(guard, Duration::ZERO))
                .1
                .timed_out()
        );
    }

    #[test]
    fn wait_timeout_while_goes_by_the_condition_under_the_returned_lock() {
        for ready in [false, true] {
            let (condvar, mutex) = (Condvar::new(), FifoMutex::new(false));
            let guard = mutex.try_lock().unwrap();
            let mut next = Task::queued(mutex.lock());
            let wait = condvar.wait_timeout_while(guard, Duration::ZERO, |ready| !*ready);
            let mut wait = Task::queued(wait);
            *next.woken_and_ready() = ready;
            let (guard, result) = wait.woken_and_ready();
            assert_eq!((*guard, result.timed_out()), (ready, !ready));
        }
    }

    #[test]
    fn a_timed_wait_can_be_notified_cancelled_or_dropped() {
        let (condvar, mutex) = (Condvar::new(), Mutex::new(()));
        let [mut cancelled, dropped, mut notified] = [(); 3]
            .map(|()| Task::queued(condvar.wait_timeout(mutex.try_lock().unwrap(), Duration::MAX)));
        assert!(cancelled.cancel().is_err());
        condvar.notify_one();
        drop(dropped);
        assert!(!notified.woken_and_ready().1.timed_out());
    }
}

#[cfg(feature = "blocking")]
mod threads {
    use std::thread;
    use std::time::Duration;

    use super::*;

    #[test]
    fn a_timeout_comes_back_holding_the_lock() {
        crate::common::within_deadline(|| {
            let (condvar, mutex) = (Condvar::new(), Mutex::new(()));
            for after in [Duration::ZERO, Duration::from_millis(1)] {
                let (guard, result) = condvar.blocking_wait_timeout(mutex.blocking_lock(), after);
                assert!(result.timed_out() && mutex.try_lock().is_err());
                let (_guard, result) = condvar.blocking_wait_timeout_while(guard, after, |()| true);
                assert!(result.timed_out() && mutex.try_lock().is_err());
            }
        });
    }

    #[test]
    fn a_notified_thread_has_not_timed_out() {
        crate::common::within_deadline(|| {
            let (condvar, mutex) = (Condvar::new(), Mutex::new(0));
            let guard = mutex.blocking_lock();
            thread::scope(|scope| {
                scope.spawn(|| {
                    *mutex.blocking_lock() = 1;
                    condvar.notify_one();
                });
                let (guard, result) = condvar.blocking_wait_timeout(guard, Duration::MAX);
                assert_eq!((*guard, result.timed_out()), (1, false));
            });
        });
    }

    #[test]
    fn a_zero_timeout_lets_others_in() {
        let (condvar, mutex) = (Condvar::new(), Mutex::new(()));
        let guard = mutex.blocking_lock();
        let next = Task::queued(mutex.lock());
        let _kept = condvar.blocking_wait_timeout(guard, Duration::ZERO);
        assert!(next.is_woken());
    }
}

#[cfg(feature = "tokio")]
#[tokio::test]
async fn a_wait_queues_at_its_first_poll_when_the_budget_is_spent() {
    let (condvar, mutex) = (Condvar::new(), Mutex::new(()));
    while Task::new(mutex.lock()).poll().is_ready() {}
    let mut wait = waiter(&condvar, &mutex);
    assert!(mutex.try_lock().is_ok());
    condvar.notify_one();
    tokio::task::yield_now().await;
    drop(wait.ready());
}
