//! Waiters that are woken and not polled.

use std::pin::pin;

use ::futures::poll;
use wakeline::diagnostics::ProblemKind::Futurelock;
use wakeline::diagnostics::snapshot_with_age;
use wakeline::*;

use crate::common::{Task, now};
use crate::support::*;

fn check<W: Future>(held: impl Sized, wait: impl Fn() -> W) {
    let (mut dormant, _behind) = (Task::queued(wait()), Task::queued(wait()));
    assert_no_problem();
    drop(held);
    assert!(the_problem(Futurelock).contains(file!()));
    assert!(snapshot_with_age(HOUR).problems().is_empty());
    let _guard = dormant.woken_and_ready();
    assert_no_problem();
}

#[test]
fn a_woken_waiter_that_is_not_polled_keeps_others_from_every_lock() {
    let _alone = alone();
    let (mutex, fifo, monitor) = (Mutex::new(()), FifoMutex::new(()), Monitor::new(()));
    check(mutex.try_lock(), || mutex.lock());
    check(fifo.try_lock(), || fifo.lock());
    check(monitor.try_enter(), || monitor.enter());
    let (rwlock, fifo) = (RwLock::new(()), FifoRwLock::new(()));
    check(rwlock.try_read(), || rwlock.write());
    check(fifo.try_read(), || fifo.write());
    let (permits, fifo) = (Semaphore::new(2), FifoSemaphore::new(2));
    let _slow_holders = (permits.try_acquire(), fifo.try_acquire());
    check(permits.try_acquire(), || permits.acquire());
    check(fifo.try_acquire(), || fifo.acquire());
    let (sender, _receiver) = mpsc::channel::<()>(1);
    check(sender.try_reserve(), || sender.reserve());
}

#[test]
fn a_task_that_queues_behind_its_own_parked_future_is_one_futurelock() {
    let (_alone, lines) = (alone(), Lines::default());
    let mutex = FifoMutex::new(());
    let held = mutex.try_lock();
    let mut task = Task::queued(async {
        let mut parked = pin!(lines.note(mutex.lock()));
        assert!(poll!(&mut parked).is_pending());
        let _guard = lines.note(mutex.lock()).await;
    });
    drop(held);
    task.assert_pending();
    let text = the_problem(Futurelock);
    lines.assert_all_in(&text);
    assert!(text.contains("while it keeps that future"), "{text}");
}

#[test]
fn a_long_queue_behind_one_takes_a_few_lines() {
    let _alone = alone();
    let mutex = FifoMutex::new(());
    let held = mutex.try_lock();
    let _queue = [(); 100].map(|()| Task::queued(mutex.lock()));
    drop(held);
    let text = the_problem(Futurelock);
    assert!(
        text.lines().count() == 5 && text.contains("like 98 others"),
        "{text}"
    );
}

#[test]
fn a_dormant_waiter_that_keeps_nobody_waiting_is_no_problem() {
    let _alone = alone();
    let mutex = FifoMutex::new(());
    let held = mutex.try_lock();
    let _dormant = Task::queued(mutex.lock());
    drop(held);
    assert_no_problem();
    assert!(look().to_string().contains("has not been polled since"));
}

#[test]
fn those_behind_a_dormant_waiter_that_was_overtaken_wait_for_the_holder() {
    let _alone = alone();
    let (mutex, permits) = (Mutex::new(()), Semaphore::new(1));
    let held = (mutex.try_lock(), permits.try_acquire());
    let _queues = [(); 2].map(|()| (Task::queued(mutex.lock()), Task::queued(permits.acquire())));
    drop(held);
    let _overtakers = (mutex.try_lock().unwrap(), permits.try_acquire().unwrap());
    assert_no_problem();
}

#[test]
fn idle_receivers_behind_a_dormant_one_are_no_problem() {
    let _alone = alone();
    let (sender, receiver) = channel::unbounded();
    let _receivers = [(); 2].map(|()| Task::queued(receiver.recv()));
    now(sender.send(1)).unwrap();
    assert_eq!(receiver.try_recv(), Ok(1));
    assert_no_problem();
}
