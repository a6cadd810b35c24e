//! Shares and places among those who wait on a condition variable.

use wakeline::{Condvar, Mutex};

use crate::common::Task;

#[test]
fn equal_consumers_share_what_is_announced_to_all() {
    let (stock, condvar) = (Mutex::new(0), Condvar::new());
    let wait = || Task::queued(condvar.wait_while(stock.try_lock().unwrap(), |n| *n == 0));
    let mut queue: Vec<_> = (0..8).map(|party| (party, wait())).collect();
    let mut shares = [0; 8];
    for _ in 0..80 {
        *stock.try_lock().unwrap() = 1;
        condvar.notify_all();
        // The first to be woken wins, and waits again before the others have found nothing.
        let (winner, mut task) = queue.remove(0);
        *task.woken_and_ready() = 0;
        shares[winner] += 1;
        queue.insert(0, (winner, wait()));
        queue
            .iter_mut()
            .skip(1)
            .for_each(|(_, task)| task.assert_pending());
        // Each single notification shows who is next, who then goes to the back.
        queue = (0..8)
            .map(|_| {
                condvar.notify_one();
                let next = queue.iter().position(|(_, task)| task.is_woken());
                let (party, mut task) = queue.remove(next.unwrap());
                task.assert_pending();
                (party, task)
            })
            .collect();
    }
    assert_eq!(shares, [10; 8]);
}

#[test]
fn a_notified_waiter_gets_the_mutex_from_a_task_that_keeps_taking_it() {
    let (mutex, condvar) = (Mutex::new(()), Condvar::new());
    let mut waiter = Task::queued(condvar.wait(mutex.try_lock().unwrap()));
    let mut guard = mutex.try_lock().unwrap();
    condvar.notify_one();
    for _ in 0..=64 {
        waiter.assert_pending();
        drop(guard);
        match Task::new(mutex.lock()).poll() {
            std::task::Poll::Ready(again) => guard = again,
            std::task::Poll::Pending => return drop(waiter.woken_and_ready()),
        }
    }
    panic!("the waiter never got the mutex");
}

#[cfg(feature = "tokio")]
#[test]
fn a_notified_waiter_takes_its_place_at_a_fifo_mutex_when_the_budget_is_spent() {
    let (mutex, condvar) = (wakeline::FifoMutex::new(()), Condvar::new());
    let mut waiter = Task::queued(condvar.wait(mutex.try_lock().unwrap()));
    let guard = mutex.try_lock().unwrap();
    condvar.notify_one();
    crate::common::with_budget_spent(|| waiter.assert_pending());
    let later = Task::queued(mutex.lock());
    drop(guard);
    assert!(!later.is_woken());
    drop(waiter.ready());
}
