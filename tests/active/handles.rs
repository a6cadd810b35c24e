//! Weak handles, `try_send`, errors, and the cost of guards.

use std::error::Error;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

use static_assertions::assert_impl_all;
use wakeline::active::{self, CallError, Handle, WeakHandle};
use wakeline::channel::TrySendError;

use crate::common::{Neither, Task, now, panic_message};
use crate::{Log, log, push};

assert_impl_all!(WeakHandle<Neither>: Send, Sync, Clone);
assert_impl_all!(CallError: Error, Send, Sync);

#[test]
fn a_state_that_holds_a_weak_handle_reaches_its_object_and_lets_it_end() {
    struct Own(Option<WeakHandle<Own>>, u32);

    let (handle, object) = active::object(Own(None, 0), 1);
    let (mut object, weak) = (Task::new(object), handle.downgrade());
    let remember = move |own: &mut Own| {
        let handle = own.0.insert(weak).upgrade().unwrap();
        handle.try_send(|own| own.1 += 1).unwrap();
    };
    handle.try_send(remember).unwrap();
    object.assert_pending();
    drop(handle);
    let Own(weak, count) = object.woken_and_ready();
    assert!(count == 1 && weak.unwrap().upgrade().is_none());
}

#[test]
fn an_upgraded_handle_keeps_the_object_going() {
    let (handle, mut object) = log(1);
    let upgraded = handle.downgrade().clone().upgrade().unwrap();
    drop(handle);
    object.assert_pending();
    drop(upgraded);
    object.woken_and_ready();
}

#[test]
fn try_send_hands_back_what_does_not_get_in_and_keeps_no_place() {
    let (handle, mut object) = log(1);
    handle.try_send(push(1)).unwrap();
    let Err(TrySendError::Full(second)) = handle.try_send(push(2)) else {
        panic!("the mailbox is full");
    };
    object.assert_pending();
    handle.try_send(second).unwrap();
    assert!(object.is_woken());
    handle.stop();
    let Err(TrySendError::Closed(third)) = handle.try_send(push(3)) else {
        panic!("the mailbox is closed");
    };
    let mut log = object.ready();
    third(&mut log);
    assert_eq!(log, [1, 2, 3]);
}

#[test]
fn the_question_mark_converts_a_calls_error() {
    async fn fail(handle: &Handle<Log>) -> Result<u8, CallError> {
        let not_sync = std::cell::Cell::new(0);
        Ok(handle.call(move |_| 1 / not_sync.get()).await?)
    }
    async fn boxed(handle: &Handle<Log>) -> Result<(), Box<dyn Error + Send + Sync>> {
        Ok(handle.call(|log| log.clear()).await?)
    }

    let (handle, mut object) = log(1);
    let mut call = Task::queued(fail(&handle));
    panic_message(|| object.poll());
    assert_eq!(call.woken_and_ready(), Err(CallError::Interrupted));
    assert_eq!(now(fail(&handle)), Err(CallError::Stopped));
    let boxed = now(boxed(&handle)).unwrap_err();
    assert_eq!(boxed.to_string(), CallError::Stopped.to_string());
}

#[test]
fn releasing_guarded_calls_costs_what_is_stated() {
    let asked = |order: Vec<usize>| {
        let ((handle, object), asked) = (active::object(0, 1), Arc::new(AtomicUsize::new(0)));
        let call = |wanted| {
            let asked = asked.clone();
            Task::queued(handle.call(|n| *n += 1).when(move |&n| {
                asked.fetch_add(1, SeqCst);
                n == wanted
            }))
        };
        let _calls: Vec<_> = order.into_iter().map(call).collect();
        handle.stop();
        let mut object = Task::new(object);
        assert!((0..100).any(|_| object.poll() == 200.into()));
        asked.load(SeqCst)
    };
    assert_eq!(asked((0..200).collect()), 200);
    assert_eq!(asked((0..200).rev().collect()), 200 * 201 / 2);
}
