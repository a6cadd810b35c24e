//! The thread that reports problems.

use std::sync::mpsc::{self, TryRecvError};
use std::time::Duration;

use wakeline::Mutex;
use wakeline::diagnostics::{ProblemKind, watchdog_with_age};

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
