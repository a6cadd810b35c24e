//! The thread that reports problems.

use std::sync::mpsc::{self, TryRecvError};
use std::time::Duration;

use wakeline::diagnostics::{ProblemKind, watchdog_with_age};
use wakeline::{FifoMutex, Mutex, RwLock};

use crate::common::Task;
use crate::support::*;

const DEADLINE: Duration = Duration::from_secs(60);

#[test]
fn each_problem_is_reported_once_from_another_thread_even_if_the_callback_panics() {
    let _alone = alone();
    let (report, reports) = mpsc::channel();
    let watchdog = watchdog_with_age(Duration::from_millis(1), move |problem| {
        assert_eq!(std::thread::current().name(), Some("wakeline-watchdog"));
        assert_eq!(problem.kind(), ProblemKind::SelfWait);
        report.send(problem.to_string()).unwrap();
        panic!("in the callback");
    });
    let (a, b, lines) = (
        Mutex::new(()),
        Mutex::new(()),
        [(); 3].map(|()| Lines::default()),
    );
    let expect =
        |index: usize| lines[index].assert_all_in(&reports.recv_timeout(DEADLINE).unwrap());

    let mut first = nested!(a.lock().await, lines[0].note(a.lock()).await);
    first.assert_pending();
    expect(0);
    // Found in a later look, in which the first problem still stands.
    let mut second = nested!(b.lock().await, lines[1].note(b.lock()).await);
    second.assert_pending();
    expect(1);
    drop(first);
    let mut again = nested!(a.lock().await, lines[2].note(a.lock()).await);
    again.assert_pending();
    expect(2);

    drop(watchdog);
    assert_eq!(reports.try_recv(), Err(TryRecvError::Disconnected));
}

#[test]
fn a_wait_that_outlasts_one_problem_is_reported_in_the_next() {
    let _alone = alone();
    let (report, reports) = mpsc::channel();
    let age = Duration::from_millis(1);
    let watchdog = watchdog_with_age(age, move |problem| report.send(problem.kind()).unwrap());
    let (a, b) = (FifoMutex::new(()), FifoMutex::new(()));
    let mut first = nested!(a.lock().await, b.lock().await);
    let mut second = nested!(b.lock().await, a.lock().await);
    first.assert_pending();
    second.assert_pending();
    assert_eq!(reports.recv_timeout(DEADLINE), Ok(ProblemKind::Cycle));
    let _behind = Task::queued(b.lock());
    drop(second);
    assert_eq!(reports.recv_timeout(DEADLINE), Ok(ProblemKind::Futurelock));
    drop(watchdog);
    assert_eq!(reports.try_recv(), Err(TryRecvError::Disconnected));
}

#[test]
fn a_cycle_that_loses_a_member_is_not_reported_again() {
    let _alone = alone();
    let (report, reports) = mpsc::channel();
    let (rwlock, mutex, other) = (RwLock::new(()), Mutex::new(()), Mutex::new(()));
    let mut readers =
        Vec::from_iter((0..2).map(|_| nested!(rwlock.read().await, mutex.lock().await)));
    let mut writer = nested!(mutex.lock().await, rwlock.write().await);
    readers.iter_mut().for_each(Task::assert_pending);
    writer.assert_pending();
    let watchdog = watchdog_with_age(Duration::ZERO, move |p| report.send(p.kind()).unwrap());
    assert_eq!(reports.recv_timeout(DEADLINE), Ok(ProblemKind::Cycle));
    readers.pop();
    let mut later = nested!(other.lock().await, other.lock().await);
    later.assert_pending();
    assert_eq!(reports.recv_timeout(DEADLINE), Ok(ProblemKind::SelfWait));
    drop(watchdog);
    assert_eq!(reports.try_recv(), Err(TryRecvError::Disconnected));
}
