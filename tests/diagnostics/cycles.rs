//! Deadlocks through locks.

use std::sync::mpsc;
use std::thread;

use wakeline::diagnostics::ProblemKind::{Cycle, ReadBehindWriter, SelfWait};
use wakeline::diagnostics::snapshot_with_age;
use wakeline::policy::GenericMutex;
use wakeline::*;

use crate::common::{AnyPolicy, Task};
use crate::support::*;

crate::on_both_policies!(
    two_tasks_that_lock_in_opposite_orders_are_one_cycle,
    a_semaphore_whose_holders_all_wait_for_more_is_a_cycle,
);

fn two_tasks_that_lock_in_opposite_orders_are_one_cycle<P: AnyPolicy>() {
    let (_alone, lines) = (alone(), Lines::default());
    let [a, b] = [(); 2].map(GenericMutex::<(), P>::from);
    let mut first = Task::queued(async {
        let _a = lines.note(a.lock()).await;
        pause().await;
        let _b = lines.note(b.lock()).await;
    });
    let mut second = Task::queued(async {
        let _b = lines.note(b.lock()).await;
        let _a = lines.note(a.lock()).await;
    });
    assert_no_problem();
    first.assert_pending();
    let bystander = Task::queued(a.lock());

    let text = the_problem(Cycle);
    lines.assert_all_in(&text);
    assert_eq!(text.matches("waits to lock mutex").count(), 2, "{text}");
    assert!(snapshot_with_age(HOUR).problems().is_empty());
    drop(first);
    second.woken_and_ready();
    drop(bystander);
    assert_no_problem();
}

fn a_semaphore_whose_holders_all_wait_for_more_is_a_cycle<P: AnyPolicy>() {
    let _alone = alone();
    let permits = P::semaphore(3);
    let mut tasks = [(); 3].map(|()| nested!(permits.acquire().await, permits.acquire().await));
    for task in &mut tasks {
        assert_no_problem();
        task.assert_pending();
    }
    assert_eq!(the_problem(Cycle).matches("took permits").count(), 3);
}

#[test]
fn a_cycle_may_have_any_length() {
    const COUNT: usize = 5000;
    let _alone = alone();
    let forks = &Vec::from_iter((0..COUNT).map(Mutex::new));
    let mut diners = Vec::from_iter((0..COUNT).map(|seat| {
        Task::queued(async move {
            let _left = forks[seat].lock().await;
            pause().await;
            let _right = forks[(seat + 1) % COUNT].lock().await;
        })
    }));
    diners[1..].iter_mut().for_each(Task::assert_pending);
    assert_no_problem();
    diners[0].assert_pending();
    assert_eq!(the_problem(Cycle).matches("waits to lock").count(), COUNT);
}

#[test]
fn separate_cycles_are_separate_problems() {
    let _alone = alone();
    let (a, b) = (Mutex::new(()), Mutex::new(()));
    let (mut first, mut second) = (
        nested!(a.lock().await, a.lock().await),
        nested!(b.lock().await, b.lock().await),
    );
    first.assert_pending();
    second.assert_pending();
    assert_eq!(look().problems().len(), 2);
}

#[test]
fn thousands_of_problems_are_each_found() {
    const COUNT: usize = 3000;
    let _alone = alone();
    let mutexes = Vec::from_iter((0..COUNT).map(FifoMutex::new));
    let _futurelocks = Vec::from_iter(mutexes.iter().map(|mutex| {
        let _held = mutex.try_lock();
        [(); 2].map(|()| Task::queued(mutex.lock()))
    }));
    assert_eq!(look().problems().len(), COUNT);
}

#[test]
fn a_cycle_goes_through_every_kind_of_lock_on_tokio_smol_and_threads() {
    static MUTEX: Mutex<()> = Mutex::new(());
    static RWLOCK: RwLock<()> = RwLock::new(());
    static MONITOR: Monitor<()> = Monitor::new(());
    static PERMITS: Semaphore = Semaphore::new(1);
    static ALL_HOLD: Barrier = Barrier::new(4);
    let _alone = alone();
    let lines = &*Box::leak(Box::new(Lines::default()));
    crate::common::forget(lines);

    let tokio = tokio::runtime::Runtime::new().unwrap();
    let on_tokio = tokio.spawn(async {
        let _held = lines.note(MUTEX.lock()).await;
        ALL_HOLD.wait().await;
        let _wanted = lines.note(RWLOCK.write()).await;
    });
    let on_smol = smol::spawn(async {
        let _held = lines.note(RWLOCK.read()).await;
        ALL_HOLD.wait().await;
        let _wanted = lines.note(MONITOR.enter()).await;
    });
    let blocks = thread::spawn(|| {
        let _held = lines.note(MONITOR.try_enter());
        ALL_HOLD.wait().blocking();
        let _wanted = lines.note(PERMITS.blocking_acquire());
    });
    let mixes = thread::spawn(|| {
        let _held = blocking::block_on(lines.note(PERMITS.acquire()));
        ALL_HOLD.wait().blocking();
        let _wanted = lines.note(MUTEX.blocking_lock());
    });

    look_until(|report| report.problems().iter().any(|p| p.kind() == Cycle));
    let text = the_problem(Cycle);
    lines.assert_all_in(&text);
    for name in [
        "task 2",
        "thread 2",
        "mutex",
        "rwlock",
        "monitor",
        "semaphore",
    ] {
        assert!(text.contains(name), "{text}");
    }
    on_tokio.abort();
    smol::block_on(on_smol);
    blocks.join().unwrap();
    mixes.join().unwrap();
}

#[test]
fn a_task_can_wait_for_itself_on_every_lock() {
    fn check(mut task: Task<impl Future>) {
        task.assert_pending();
        assert!(the_problem(SelfWait).contains(file!()));
    }
    let _alone = alone();
    let (mutex, other, rwlock) = (Mutex::new(()), Mutex::new(()), RwLock::new(()));
    let (monitor, permits, cell) = (HoareMonitor::new(()), Semaphore::new(2), OnceCell::new());
    check(nested!(mutex.lock().await, mutex.lock().await));
    check(nested!(
        mutex.lock().timeout(HOUR).await,
        mutex.lock().await
    ));
    check(nested!(
        lock_all([&mutex, &other]).await,
        other.lock().await
    ));
    check(nested!(
        other.lock().await,
        lock_all([&mutex, &other]).await
    ));
    check(nested!(rwlock.read().await, rwlock.write().await));
    check(nested!(rwlock.write().await, rwlock.read().await));
    check(nested!(
        rwlock.upgradable_read().await,
        rwlock.upgradable_read().await
    ));
    check(nested!(
        rwlock.read().await,
        rwlock.upgradable_read().await.upgrade().await
    ));
    check(nested!(monitor.enter().await, monitor.enter().await));
    check(nested!(
        monitor.enter().await,
        monitor.when(|()| true).await
    ));
    check(nested!(
        permits.acquire().await,
        permits.acquire_many(2).await
    ));
    let again = || async { *cell.get_or_init(|| async { 1 }).await };
    check(Task::queued(async { cell.get_or_init(again).await }));
}

#[test]
fn a_guard_is_followed_through_its_changes() {
    let (_alone, lines) = (alone(), Lines::default());
    let rwlock = RwLock::new((1, 2));
    let _task = Task::queued(async {
        let write = lines.note(rwlock.upgradable_read()).await;
        let read = write.upgrade().await.downgrade();
        let part = RwLockReadGuard::map(read, |pair| &pair.0);
        assert_eq!(*part, 1);
        let _write = lines.note(rwlock.write()).await;
    });
    let text = the_problem(SelfWait);
    lines.assert_all_in(&text);
    assert!(text.contains("locked it to read"), "{text}");
}

#[test]
fn the_lock_that_a_condvar_takes_again_is_put_down_to_the_wait() {
    let (_alone, lines) = (alone(), Lines::default());
    let (mutex, condvar) = (Mutex::new(()), Condvar::new());
    let mut task = Task::queued(async {
        let guard = mutex.lock().await;
        let _guard = lines.note(condvar.wait(guard)).await;
        let _again = lines.note(mutex.lock()).await;
    });
    condvar.notify_one();
    task.assert_pending();
    lines.assert_all_in(&the_problem(SelfWait));
}

#[test]
fn a_thread_can_wait_for_itself() {
    let _alone = alone();
    let permits = Semaphore::new(1);
    let (done, ended) = mpsc::channel();
    thread::scope(|scope| {
        scope.spawn(|| {
            let _first = permits.blocking_acquire();
            done.send(permits.blocking_acquire().is_err()).unwrap();
        });
        let _release = Finally(|| permits.close());
        look_until(|report| !report.problems().is_empty());
        assert!(the_problem(SelfWait).contains("a thread waits for itself"));
    });
    assert_eq!(ended.recv(), Ok(true));
}

#[test]
fn a_second_read_behind_a_queued_writer_is_named() {
    fn check<P: policy::RwPolicy>(rwlock: policy::GenericRwLock<(), P>) {
        let lines = Lines::default();
        let mut reader = Task::queued(async {
            let _first = lines.note(rwlock.read()).await;
            pause().await;
            let _second = lines.note(rwlock.read()).await;
        });
        let _writer = Task::queued(lines.note(rwlock.write()));
        assert_no_problem();
        reader.assert_pending();
        let _bystanders = (Task::queued(rwlock.read()), Task::queued(rwlock.write()));
        lines.assert_all_in(&the_problem(ReadBehindWriter));
    }
    let _alone = alone();
    check(RwLock::new(()));
    check(FifoRwLock::new(()));
    check(WriterPriorityRwLock::new(()));
}

#[test]
fn a_select_whose_arms_are_all_stuck_is_stuck() {
    let _alone = alone();
    let (a, b) = (Mutex::new(()), Mutex::new(()));
    let _task = Task::queued(async {
        let _both = lock_all([&a, &b]).await;
        select! {
            _a = a.lock() => {}
            _b = b.lock() => {}
        }
    });
    the_problem(SelfWait);
}
