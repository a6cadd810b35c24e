use wakeline::active::{GivenUp, RequestError};
use wakeline::oneshot;

use crate::common::{Drops, OnDrop, Task, forget, now};
use crate::{log, push};

#[test]
fn a_call_dropped_before_it_starts_never_runs_and_is_freed_at_once() {
    let (handle, mut object) = log(1);
    let drops = Drops::default();
    let call = |holds| {
        let (work, guard) = (drops.track(1), drops.track(holds));
        let call = handle.call(move |log| log.push({ work }.0));
        call.when(move |_| guard.0)
    };
    drop(call(true));
    drop(Task::queued(call(true)));
    let held = Task::queued(call(false));
    object.assert_pending();
    assert_eq!(held.drop_and_count_wakers(), 0);
    assert_eq!(drops.count(), 6);
    drop(handle);
    assert_eq!(object.ready(), []);
}

#[test]
fn giving_up_before_the_start_hands_back_a_request_that_can_be_made_again() {
    let (handle, mut object) = log(1);
    let mut unpolled = Task::new(handle.call(push(1)));
    let GivenUp::NotStarted(request) = unpolled.cancel().unwrap_err().into_inner() else {
        panic!("it cannot have started");
    };
    let mut queued = Task::queued(handle.call(request));
    let GivenUp::NotStarted(request) = queued.cancel().unwrap_err().into_inner() else {
        panic!("it cannot have started");
    };
    object.assert_pending();
    now(handle.send(request)).unwrap();
    handle.stop();
    assert_eq!(object.ready(), [1]);
}

#[test]
fn giving_up_after_the_start_says_so_and_still_gets_the_result() {
    for interrupted in [false, true] {
        let (handle, mut object) = log(1);
        let (go, gate) = oneshot::channel();
        let mut call = Task::queued(handle.call_async(async |_| gate.await.unwrap()));
        object.assert_pending();
        let GivenUp::Started(result) = call.cancel().unwrap_err().into_inner() else {
            panic!("it has started");
        };
        assert_eq!(call.drop_and_count_wakers(), 0);
        let mut result = Task::queued(result);
        go.send(7).unwrap();
        if !interrupted {
            object.assert_pending();
        }
        drop(object);
        assert_eq!(result.woken_and_ready().ok(), (!interrupted).then_some(7));
    }
}

#[test]
fn giving_up_after_the_end_gives_the_outcome() {
    let (handle, mut object) = log(1);
    let mut call = Task::queued(handle.call(|_| 7));
    object.assert_pending();
    assert_eq!(call.cancel().unwrap(), Ok(7));
    handle.stop();
    let late = Task::new(handle.call(|_| 7)).cancel().unwrap();
    assert!(matches!(late, Err(RequestError::Stopped(_))));
}

#[test]
fn a_call_dropped_after_the_start_runs_to_its_end_and_its_result_is_dropped() {
    for dropped_while_running in [true, false] {
        let (handle, mut object) = log(1);
        let ((go, gate), drops) = (oneshot::channel(), Drops::default());
        let result = drops.track(());
        let mut call = Some(Task::queued(handle.call_async(async |log| {
            log.push(gate.await.unwrap());
            result
        })));
        object.assert_pending();
        call.take_if(|_| dropped_while_running);
        go.send(1).unwrap();
        handle.stop();
        assert_eq!(object.woken_and_ready(), [1]);
        drop(call);
        assert_eq!(drops.count(), 1);
    }
}

#[test]
fn a_dropped_send_never_appears_and_passes_its_wake_up_on() {
    let (handle, mut object) = log(1);
    now(handle.send(push(1))).unwrap();
    let [woken, mut next] = [9, 2].map(|n| Task::queued(handle.send(push(n))));
    object.assert_pending();
    assert!(woken.is_woken());
    drop(woken);
    assert_eq!(next.woken_and_ready(), Ok(()));
    handle.stop();
    assert_eq!(object.ready(), [1, 2]);
}

#[test]
fn a_dormant_send_or_call_stalls_nobody() {
    let (handle, mut object) = log(1);
    now(handle.send(push(1))).unwrap();
    let _dormant = (
        Task::queued(handle.send(push(9))),
        Task::queued(handle.call(push(2))),
    );
    object.assert_pending();
    now(handle.send(push(3))).unwrap();
    handle.stop();
    assert_eq!(object.ready(), [1, 2, 3]);
}

#[test]
fn a_guarded_send_that_is_given_up_is_either_run_or_handed_back() {
    let (handle, mut object) = log(1);
    now(handle.send(push(9)).when(|_| false)).unwrap();
    let mut held = Task::queued(handle.send(push(2)).when(|log| !log.is_empty()));
    object.assert_pending();
    let request = held.cancel().unwrap_err().into_inner();
    let mut invited = Task::queued(handle.send(push(1)).when(|_| true));
    object.assert_pending();
    assert_eq!(invited.cancel().unwrap(), Ok(()));
    handle.stop();
    let mut log = object.ready();
    assert_eq!(log, [1]);
    request(&mut log);
    assert_eq!(log, [1, 2]);
}

#[test]
fn a_guarded_send_that_is_dropped_or_dormant_never_runs_and_stalls_nobody() {
    let (handle, mut object) = log(1);
    now(handle.send(push(9)).when(|_| false)).unwrap();
    let [dropped, _dormant] = [(); 2].map(|()| Task::queued(handle.send(push(9)).when(|_| true)));
    let mut call = Task::queued(handle.call(push(1)));
    (0..3).for_each(|_| object.assert_pending());
    assert!(dropped.is_woken() && !object.is_woken());
    assert_eq!(dropped.drop_and_count_wakers(), 0);
    assert_eq!(call.woken_and_ready(), Ok(()));
    handle.stop();
    assert_eq!(object.ready(), [1]);
}

#[test]
fn a_call_given_up_while_its_guard_runs_is_not_started() {
    for holds in [true, false] {
        let (handle, mut object) = log(1);
        let (give, take) = std::sync::mpsc::channel::<Box<dyn Send>>();
        let guard = move |_: &_| {
            drop(take.recv());
            holds
        };
        let caller = handle.clone();
        let call = Task::queued(async move { caller.call(push(1)).when(guard).await.is_ok() });
        give.send(Box::new(call)).unwrap();
        drop(handle);
        assert_eq!(object.ready(), []);
    }
}

#[test]
fn destructors_of_requests_guards_and_results_may_use_the_object() {
    let (handle, mut object) = log(8);
    let sends = |n| {
        let handle = handle.clone();
        OnDrop::new(move || now(handle.send(push(n))).unwrap())
    };
    let (work, guard, result) = (sends(1), sends(1), sends(2));
    let call = handle.call(move |_| drop(work)).when(move |_| {
        let _owned = &guard;
        false
    });
    let held = Task::queued(call);
    let answered = Task::queued(handle.call(|_| result));
    object.assert_pending();
    drop((held, answered));
    drop(handle);
    assert_eq!(object.ready(), [1, 1, 2]);
}

#[test]
fn only_the_latest_waker_is_woken_and_none_is_kept() {
    let (handle, mut object) = log(1);
    let stale = crate::common::waker_fn(|| panic!("the old waker was woken"));
    let mut call = Task::queued_with(handle.call(push(1)), &stale);
    let running = Task::queued(handle.call_async(async |_| std::future::pending::<()>().await));
    (0..1000).for_each(|_| call.assert_pending());
    object.assert_pending();
    assert_eq!(call.woken_and_ready(), Ok(()));
    assert_eq!(running.drop_and_count_wakers(), 0);
}

#[test]
fn a_forgotten_call_still_runs() {
    let (handle, mut object) = log(1);
    forget(Task::queued(handle.call(push(1))));
    drop(handle);
    assert_eq!(object.ready(), [1]);
}

#[cfg(all(feature = "timer", feature = "blocking"))]
#[test]
fn timeouts_hand_the_request_back() {
    use std::time::Duration;
    use wakeline::Wait;

    let moment = Duration::from_millis(1);
    let log = crate::run(async move || {
        let (handle, object) = wakeline::active::object(Vec::new(), 1);
        handle
            .send(push(1))
            .blocking_timeout(moment)
            .unwrap()
            .unwrap();
        assert!(handle.send(push(9)).blocking_timeout(moment).is_err());
        assert!(handle.send(push(9)).timeout(moment).await.is_err());
        let expired = [
            handle.call(push(9)).blocking_timeout(moment),
            handle.call(push(9)).timeout(moment).await,
        ];
        for expired in expired {
            let given_up = expired.unwrap_err().into_inner();
            assert!(matches!(given_up, GivenUp::NotStarted(_)));
        }
        drop(handle);
        object.await
    });
    assert_eq!(log, [1]);
}
