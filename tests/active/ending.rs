use std::future::pending;

use wakeline::active::RequestError;

use crate::common::{Drops, Task, now, panic_message, waker_fn};
use crate::{log, push};

#[track_caller]
fn assert_stopped<F, R>(outcome: Result<R, RequestError<F>>) {
    assert!(matches!(outcome, Err(RequestError::Stopped(_))));
}

#[test]
fn only_the_last_handle_ends_the_object() {
    let (handle, mut object) = log(1);
    let other = handle.clone();
    drop(handle);
    object.assert_pending();
    assert!(!other.is_stopped());
    drop(other);
    assert_eq!(object.woken_and_ready(), []);
}

#[test]
fn a_stop_finishes_what_can_run_and_refuses_the_rest() {
    let (handle, mut object) = log(1);
    let mut freed = Task::queued(handle.call(push(2)).when(|log| log.len() == 1));
    let mut never = Task::queued(handle.call(push(9)).when(|_| false));
    now(handle.send(push(9)).when(|_| false)).unwrap();
    now(handle.send(push(1))).unwrap();
    let mut plain = Task::queued(handle.send(push(9)));
    let mut guarded = Task::queued(handle.send(push(9)).when(|_| false));
    handle.stop();
    assert!(handle.is_stopped());
    assert_stopped(plain.woken_and_ready());
    assert_stopped(guarded.woken_and_ready());
    assert_stopped(now(handle.call(push(9))));
    assert_stopped(now(handle.send(push(9))));
    assert_eq!(object.ready(), [1, 2]);
    assert_eq!(freed.woken_and_ready(), Ok(()));
    let Err(RequestError::Stopped(request)) = never.woken_and_ready() else {
        panic!("the request was not handed back");
    };
    let mut elsewhere = Vec::new();
    request(&mut elsewhere);
    assert_eq!(elsewhere, [9]);
}

#[test]
fn a_request_may_stop_its_own_object() {
    let (handle, mut object) = log(2);
    let own = handle.clone();
    now(handle.send(move |_| own.stop())).unwrap();
    now(handle.send(push(1))).unwrap();
    assert_eq!(object.ready(), [1]);
}

#[test]
fn a_panicking_request_fails_every_pending_call() {
    let (handle, mut object) = log(1);
    let drops = Drops::default();
    let tracked = drops.track(());
    let mut held = Task::queued(handle.call(push(9)).when(|_| false));
    let mut culprit = Task::queued(handle.call(|_| -> u8 { panic!("in the request") }));
    let mut behind = Task::queued(handle.call(push(9)));
    now(handle.send(move |_| drop(tracked))).unwrap();
    let mut sender = Task::queued(handle.send(push(9)));
    assert_eq!(panic_message(|| object.poll()), "in the request");
    assert_eq!(culprit.woken_and_ready(), Err(RequestError::Interrupted));
    assert_stopped(held.woken_and_ready());
    assert_stopped(behind.woken_and_ready());
    assert_stopped(sender.woken_and_ready());
    assert_stopped(now(handle.call(push(9))));
    assert_eq!(drops.count(), 1);
}

#[test]
fn a_panicking_guard_fails_its_own_call_too() {
    let (handle, mut object) = log(1);
    let mut call = Task::queued(handle.call(push(9)).when(|_| panic!("in the guard")));
    assert_eq!(panic_message(|| object.poll()), "in the guard");
    assert_stopped(call.woken_and_ready());
}

#[test]
fn an_object_dropped_unpolled_fails_every_pending_call() {
    let (handle, object) = log(1);
    let mut call = Task::queued(handle.call(push(9)));
    drop(object);
    assert_stopped(call.woken_and_ready());
    assert!(handle.is_stopped());
}

#[test]
fn an_object_dropped_during_a_request_interrupts_it() {
    let (handle, mut object) = log(1);
    let mut running = Task::queued(handle.call_async(async |_| pending::<()>().await));
    let mut behind = Task::queued(handle.call(push(9)));
    object.assert_pending();
    assert_eq!(object.drop_and_count_wakers(), 0);
    assert_eq!(running.woken_and_ready(), Err(RequestError::Interrupted));
    assert_stopped(behind.woken_and_ready());
}

#[test]
fn a_waker_that_panics_at_the_end_strands_no_other_caller() {
    let (handle, object) = log(1);
    let panics = waker_fn(|| panic!("in the waker"));
    let mut calls: Vec<_> = (0..10)
        .map(|n| Task::queued(handle.call(push(n))))
        .collect();
    assert!(calls[2].poll_with(&panics).is_pending());
    assert_eq!(panic_message(|| drop(object)), "in the waker");
    assert_stopped(calls.remove(2).ready());
    for mut call in calls {
        assert_stopped(call.woken_and_ready());
    }
}

#[test]
fn an_object_whose_waker_panics_at_the_stop_strands_no_sender() {
    let (handle, mut object) = log(1);
    now(handle.send(push(9)).when(|_| false)).unwrap();
    let mut sender = Task::queued(handle.send(push(9)).when(|_| false));
    let panics = waker_fn(|| panic!("in the waker"));
    assert!(object.poll_with(&panics).is_pending());
    assert_eq!(panic_message(|| handle.stop()), "in the waker");
    assert_stopped(sender.woken_and_ready());
}

#[test]
fn a_finished_call_or_send_cannot_be_used_again() {
    let (handle, mut object) = log(1);
    let (mut send, mut call) = (
        Task::new(handle.send(push(1))),
        Task::queued(handle.call(push(2))),
    );
    send.ready().unwrap();
    object.assert_pending();
    call.ready().unwrap();
    for message in [
        panic_message(|| send.poll()),
        panic_message(|| send.cancel()),
        panic_message(|| call.poll()),
        panic_message(|| call.cancel()),
    ] {
        assert!(message.contains("after it had completed"));
    }
}

#[test]
fn an_object_has_closed_by_the_time_a_caller_is_interrupted() {
    for panics in [true, false] {
        let (handle, mut object) = log(1);
        let (own, (tell, told)) = (handle.clone(), std::sync::mpsc::channel());
        let waker = waker_fn(move || tell.send(own.is_stopped()).unwrap());
        let call = handle.call_async(async move |_| {
            assert!(!panics);
            pending::<()>().await;
        });
        let mut call = Task::queued_with(call, &waker);
        match panics {
            true => drop(panic_message(|| object.poll())),
            false => object.assert_pending(),
        }
        drop(object);
        assert_eq!(told.try_recv(), Ok(true));
        assert_eq!(call.ready(), Err(RequestError::Interrupted));
    }
}

#[cfg(feature = "std")]
#[test]
fn wakers_that_panic_while_the_object_unwinds_strand_nobody() {
    let (handle, mut object) = log(1);
    let panics = waker_fn(|| panic!("in the waker"));
    let mut culprit = Task::queued_with(handle.call(|_| -> u8 { panic!("first") }), &panics);
    let _behind = [(); 2].map(|()| Task::queued_with(handle.call(push(9)), &panics));
    let mut last = Task::queued(handle.call(push(9)));
    assert_eq!(panic_message(|| object.poll()), "first");
    assert_eq!(culprit.ready(), Err(RequestError::Interrupted));
    assert_stopped(last.woken_and_ready());
}

#[test]
fn a_call_whose_first_poll_unwinds_from_the_objects_waker_can_be_taken_back() {
    let (handle, mut object) = log(1);
    assert!((object.poll_with(&waker_fn(|| panic!("in the waker")))).is_pending());
    let drops = Drops::default();
    let owned = drops.track(false);
    let mut call = Task::new(handle.call(push(9)).when(move |_| { &owned }.0));
    assert_eq!(panic_message(|| call.poll()), "in the waker");
    drop(call);
    assert_eq!(drops.count(), 1);
}

#[test]
fn a_waker_that_panics_as_a_stage_closes_leaves_no_channel_open() {
    let ([tx, a, b], [input, from_a, from_b]) = crate::channels(1);
    let stage = wakeline::active::broadcaster(input.clone(), vec![a.clone(), b.clone()]);
    let _first = Task::queued_with(from_a.recv(), &waker_fn(|| panic!("in the waker")));
    let mut second = Task::queued(from_b.recv());
    assert_eq!(panic_message(|| drop(stage)), "in the waker");
    assert!(second.woken_and_ready().is_err() && tx.is_closed());
}
