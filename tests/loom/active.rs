use std::convert::Infallible;
use std::pin::pin;

use wakeline::active::{self, GivenUp, Pipeline, RequestError};
use wakeline::{Wait, channel};

use crate::support::{block_on, model, poll_once, spawn};

#[test]
fn a_call_is_answered_and_the_last_handle_ends_the_object() {
    model(|| {
        let (handle, object) = active::object(1, 1);
        let object = spawn(move || block_on(object));
        let mut call = Box::pin(handle.call(|n| std::mem::replace(n, 2)));
        // So that a change of waker races the answer.
        assert!(poll_once(call.as_mut()).is_pending());
        assert_eq!(block_on(call), Ok(1));
        drop(handle);
        assert_eq!(object.join().unwrap(), 2);
    });
}

#[test]
fn a_call_that_is_given_up_says_whether_it_ran() {
    model(|| {
        let (handle, object) = active::object(false, 1);
        let mut call = pin!(handle.call(|ran| *ran = true).when(|_| true));
        assert!(poll_once(call.as_mut()).is_pending());
        handle.stop();
        let object = spawn(move || block_on(object));
        let ran = match call.cancel().map_err(|expired| expired.into_inner()) {
            Ok(outcome) => outcome.is_ok(),
            Err(GivenUp::Started(result)) => block_on(result).is_ok(),
            Err(GivenUp::NotStarted(_)) => false,
        };
        assert_eq!(object.join().unwrap(), ran);
    });
}

#[test]
fn a_call_that_races_the_objects_drop_gets_an_error() {
    model(|| {
        let (handle, object) = active::object((), 1);
        let dropper = spawn(move || drop(object));
        let outcome = block_on(handle.call(|()| ()));
        assert!(matches!(outcome, Err(RequestError::Stopped(_))));
        dropper.join().unwrap();
    });
}

#[test]
fn a_send_that_races_a_stop_is_run_or_handed_back() {
    model(|| {
        let (handle, object) = active::object(false, 1);
        let stopper = handle.clone();
        let object = spawn(move || {
            stopper.stop();
            block_on(object)
        });
        let sent = block_on(handle.send(|ran| *ran = true)).is_ok();
        assert_eq!(object.join().unwrap(), sent);
    });
}

#[test]
fn a_guarded_send_without_a_place_runs_once_and_loses_no_place() {
    model(|| {
        let (handle, object) = active::object(0, 1);
        let add = |n| handle.send(move |total| *total += n).when(|_| true);
        block_on(add(1)).unwrap();
        let object = spawn(move || block_on(object));
        block_on(add(2)).unwrap();
        block_on(handle.send(|_| ()).when(|_| false)).unwrap();
        assert!(pin!(add(4)).cancel().is_err());
        drop(handle);
        assert_eq!(object.join().unwrap(), 3);
    });
}

#[test]
fn a_send_without_a_place_runs_only_if_it_completes_and_its_guard_holds() {
    for gives_up in [true, false] {
        model(move || {
            let (handle, object) = active::object(Vec::new(), 1);
            block_on(handle.send(|_| ()).when(|_| false)).unwrap();
            let offer = handle.send(|log| log.push(log.len()));
            let mut offer = Box::pin(offer.when(move |log| !gives_up || log.is_empty()));
            assert!(poll_once(offer.as_mut()).is_pending());
            block_on(handle.send(|log| log.push(9))).unwrap();
            let object = spawn(move || block_on(object));
            let sent = match gives_up {
                true => offer.as_mut().cancel().is_ok(),
                false => block_on(offer).is_ok(),
            };
            handle.stop();
            let log = object.join().unwrap();
            match gives_up {
                true => assert_eq!(log, if sent { vec![0, 9] } else { vec![9] }),
                false => assert!(sent && log.len() == 2),
            }
        });
    }
}

#[test]
fn an_idle_stage_notices_its_outputs_going() {
    model(|| {
        let [(_tx, input), (a, from_a), (b, from_b)] = [(); 3].map(|()| channel::bounded::<u8>(1));
        let sinks = spawn(move || drop((from_a, from_b)));
        block_on(active::broadcaster(input, vec![a, b]));
        sinks.join().unwrap();
    });
}

#[test]
fn a_wake_up_that_races_a_members_poll_is_not_lost() {
    use loom::sync::atomic::{AtomicBool, Ordering::Relaxed};
    use std::sync::Arc;
    use std::task::Poll;

    model(|| {
        let (flag, mut setter) = (Arc::new(AtomicBool::new(false)), None);
        let stage = std::future::poll_fn(|cx| {
            if setter.is_none() {
                let (flag, waker) = (flag.clone(), cx.waker().clone());
                waker.wake_by_ref();
                setter = Some(spawn(move || {
                    flag.store(true, Relaxed);
                    waker.wake();
                }));
            }
            match flag.load(Relaxed) {
                true => Poll::Ready(()),
                false => Poll::Pending,
            }
        });
        block_on(Pipeline::<Infallible>::new().stages(vec![stage])).unwrap();
        setter.unwrap().join().unwrap();
    });
}
