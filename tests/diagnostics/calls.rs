//! Active objects that wait for each other.

use std::sync::Arc;

use wakeline::Mutex;
use wakeline::active::object;
use wakeline::diagnostics::ProblemKind::CallCycle;

use crate::common::{Task, now};
use crate::support::*;

#[test]
fn an_object_that_calls_itself_is_named() {
    let (_alone, lines) = (alone(), Arc::new(Lines::default()));
    let (handle, serving) = object((), 1);
    let (own, noted) = (handle.clone(), lines.clone());
    let _caller = Task::queued(handle.call_async(async move |_: &mut ()| {
        let _ = noted.note(own.call(|()| ())).await;
    }));
    let _serving = Task::queued(serving);
    let text = the_problem(CallCycle);
    lines.assert_all_in(&text);
    assert!(text.contains("calls itself"), "{text}");
}

#[test]
fn an_object_that_sends_to_its_own_full_mailbox_is_named() {
    let _alone = alone();
    let (handle, serving) = object((), 1);
    let own = handle.clone();
    let fill = async move |_: &mut ()| while own.send(|()| ()).await.is_ok() {};
    now(handle.send_async(fill)).unwrap();
    let _serving = Task::queued(serving);
    assert!(the_problem(CallCycle).contains("for room in active object"));
}

#[test]
fn a_cycle_of_calls_is_one_problem_though_the_objects_share_a_task() {
    let (_alone, lines) = (alone(), Arc::new(Lines::default()));
    let ((a, serve_a), (b, serve_b)) = (object((), 1), object((), 1));
    let (again, noted) = (a.clone(), lines.clone());
    let _caller = Task::queued(a.call_async(async move |_: &mut ()| {
        let inner = noted.clone();
        let back = async move |_: &mut ()| inner.note(again.call(|()| ())).await.is_ok();
        let _ = noted.note(b.call_async(back)).await;
    }));
    let _serving = Task::queued(futures::future::join(serve_a, serve_b));
    let text = the_problem(CallCycle);
    lines.assert_all_in(&text);
    assert!(text.contains("a cycle of calls"), "{text}");
}

#[test]
fn a_caller_that_holds_a_lock_which_its_request_needs_is_in_a_cycle() {
    let _alone = alone();
    let mutex = Arc::new(Mutex::new(()));
    let (handle, serving) = object(mutex.clone(), 1);
    let request = async |mutex: &mut Arc<Mutex<()>>| drop(mutex.lock().await);
    let mut caller = nested!(mutex.lock().await, handle.call_async(request).await);
    caller.assert_pending();
    let _serving = Task::queued(serving);
    assert!(the_problem(CallCycle).contains("drop the guard before the call"));
}

#[test]
fn calls_to_a_slow_or_choosy_object_in_the_same_task_are_no_problem() {
    let _alone = alone();
    let ((slow, serve_slow), (choosy, serve_choosy)) = (object((), 1), object((), 1));
    now(slow.send_async(async |_: &mut ()| std::future::pending().await)).unwrap();
    let calls = (slow.call(|()| ()), choosy.call(|()| ()).when(|()| false));
    let mut task = Task::queued(futures::future::join4(
        serve_slow,
        serve_choosy,
        calls.0,
        calls.1,
    ));
    task.assert_pending();
    assert_no_problem();
}

#[test]
fn a_caller_that_has_its_answer_and_is_slow_to_run_is_in_no_cycle() {
    let _alone = alone();
    let mutex = Arc::new(Mutex::new(()));
    let (handle, serving) = object(mutex.clone(), 1);
    let mut caller = nested!(mutex.lock().await, handle.call(|_| ()).await);
    caller.assert_pending();
    now(handle.send_async(async |mutex: &mut Arc<Mutex<()>>| drop(mutex.lock().await))).unwrap();
    let _serving = Task::queued(serving);
    assert!(caller.is_woken());
    assert_no_problem();
}
