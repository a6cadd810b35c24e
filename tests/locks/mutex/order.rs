//! Who is woken, and who gets the lock.

use std::sync::Arc;

use wakeline::policy::{GenericMutex, Policy};
use wakeline::{FifoMutex, Mutex};

use crate::common::{Task, everywhere, now};

crate::on_both_policies!(
    a_held_lock_keeps_others_out,
    a_release_wakes_only_the_longest_sleeper,
    an_unpolled_wait_has_no_place,
    a_poll_keeps_the_place,
    any_sleeper_can_be_dropped,
    a_woken_waiter_that_is_dropped_passes_its_turn_on,
    cancel_gives_the_lock_if_it_can_be_had,
    tasks_and_threads_exclude_each_other,
);

fn a_held_lock_keeps_others_out<P: Policy>() {
    let mutex = Arc::new(GenericMutex::<_, P>::from(1));
    let mut guard = now(mutex.lock());
    assert!(mutex.try_lock().is_err());
    assert!(mutex.clone().try_lock_owned().is_err());
    let mut waiter = Task::queued(mutex.clone().lock_owned());
    *guard = 2;
    drop(guard);
    assert_eq!(*waiter.woken_and_ready(), 2);
    assert!(mutex.try_lock().is_ok());
}

fn a_release_wakes_only_the_longest_sleeper<P: Policy>() {
    let mutex = GenericMutex::<(), P>::default();
    let mut guard = now(mutex.lock());
    let mut waiters: Vec<_> = (0..5).map(|_| Task::queued(mutex.lock())).collect();
    while !waiters.is_empty() {
        drop(guard);
        guard = waiters.remove(0).woken_and_ready();
        assert!(!waiters.iter().any(Task::is_woken));
    }
}

fn an_unpolled_wait_has_no_place<P: Policy>() {
    let mutex = GenericMutex::<(), P>::default();
    let made_first = mutex.lock();
    let guard = now(mutex.lock());
    let mut polled_first = Task::queued(mutex.lock());
    let made_first = Task::queued(made_first);
    drop(guard);
    assert!(!made_first.is_woken());
    drop(polled_first.woken_and_ready());
}

fn a_poll_keeps_the_place<P: Policy>() {
    let mutex = GenericMutex::<(), P>::default();
    let guard = now(mutex.lock());
    let [mut first, mut second] = [(); 2].map(|()| Task::queued(mutex.lock()));
    for waiter in [&mut second, &mut first] {
        waiter.change_waker();
        waiter.assert_pending();
    }
    drop(guard);
    assert_eq!((first.wakes(), second.wakes()), (1, 0));
}

fn any_sleeper_can_be_dropped<P: Policy>() {
    for dropped in 0..1 << 4 {
        let mutex = GenericMutex::<(), P>::default();
        let guard = now(mutex.lock());
        let mut waiters = Vec::from_iter((0..4).map(|i| (i, Task::queued(mutex.lock()))));
        waiters.retain(|(i, _)| dropped >> i & 1 == 0);
        waiters.push((4, Task::queued(mutex.lock())));
        assert!(!waiters.iter().any(|(_, waiter)| waiter.is_woken()));
        drop(guard);
        for (_, mut waiter) in waiters {
            drop(waiter.woken_and_ready());
        }
        assert!(mutex.try_lock().is_ok());
    }
}

fn a_woken_waiter_that_is_dropped_passes_its_turn_on<P: Policy>() {
    let mutex = GenericMutex::<(), P>::default();
    let guard = now(mutex.lock());
    let waiters = [(); 3].map(|()| Task::queued(mutex.lock()));
    drop(guard);
    for waiter in waiters {
        assert_eq!(waiter.wakes(), 1);
    }
    assert!(mutex.try_lock().is_ok());
}

fn cancel_gives_the_lock_if_it_can_be_had<P: Policy>() {
    let mutex = GenericMutex::<(), P>::default();
    let guard = Task::new(mutex.lock()).cancel().unwrap();
    assert!(Task::new(mutex.lock()).cancel().is_err());
    let [mut first, mut second] = [(); 2].map(|()| Task::queued(mutex.lock()));
    assert!(first.cancel().is_err());
    drop(guard);
    assert_eq!((first.wakes(), second.wakes()), (0, 1));
    assert!(second.cancel().is_ok());
}

fn tasks_and_threads_exclude_each_other<P: Policy>() {
    let mutex = Arc::new(GenericMutex::<usize, P>::default());
    everywhere(9, |_, executor| {
        let mutex = mutex.clone();
        async move {
            for round in 0..300 {
                let mut guard = executor.wait(mutex.lock()).await;
                let seen = *guard;
                if round % 3 == 0 {
                    smol::future::yield_now().await;
                }
                *guard = seen + 1;
            }
        }
    });
    assert_eq!(*mutex.try_lock().unwrap(), 9 * 300);
}

#[test]
fn a_running_task_barges_and_the_loser_keeps_its_place() {
    let mutex = Mutex::new(());
    let guard = now(mutex.lock());
    let [mut first, second] = [(); 2].map(|()| Task::queued(mutex.lock()));
    drop(guard);
    let guard = now(mutex.lock());
    first.assert_pending();
    drop(guard);
    assert_eq!((first.wakes(), second.wakes()), (1, 0));
}

#[test]
fn a_woken_waiter_dropped_under_a_new_holder_wakes_nobody() {
    let mutex = Mutex::new(());
    let guard = now(mutex.lock());
    let [first, mut second] = [(); 2].map(|()| Task::queued(mutex.lock()));
    drop(guard);
    let guard = mutex.try_lock().unwrap();
    drop(first);
    assert!(!second.is_woken());
    drop(guard);
    drop(second.woken_and_ready());
}

#[test]
fn nothing_barges_on_a_fifo_mutex() {
    let mutex = FifoMutex::new(());
    let guard = now(mutex.lock());
    let [mut first, mut second] = [(); 2].map(|()| Task::queued(mutex.lock()));
    drop(guard);
    assert!(mutex.try_lock().is_err());
    assert!(Task::new(mutex.lock()).cancel().is_err());
    let mut third = Task::queued(mutex.lock());
    second.assert_pending();
    drop(first.woken_and_ready());
    third.assert_pending();
    drop(second.woken_and_ready());
    drop(third.woken_and_ready());
}
