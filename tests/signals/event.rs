//! `Event`.

use std::pin::pin;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::task::{Context, Waker};

use static_assertions::assert_impl_all;
use wakeline::Event;
use wakeline::futures::EventWait;

use crate::common::{Task, allocations, everywhere, now, waker_fn};

assert_impl_all!(Event: Send, Sync, Default, std::panic::RefUnwindSafe);
assert_impl_all!(EventWait<'static>: Send, Sync);

#[test]
fn waits_pass_only_while_it_is_set() {
    static EVENT: Event = Event::new();
    for _ in 0..2 {
        assert!(!EVENT.is_set() && Task::queued(EVENT.wait()).cancel().is_err());
        EVENT.set();
        EVENT.set();
        assert_eq!(format!("{EVENT:?}"), "Event { is_set: true }");
        now(EVENT.wait());
        now(EVENT.wait());
        EVENT.reset();
    }
}

#[test]
fn whoever_waited_at_a_set_passes_after_a_reset() {
    let event = Event::new();
    let mut early = Vec::from_iter((0..200).map(|_| Task::queued(event.wait())));
    let mut unpolled = Task::new(event.wait());
    event.set();
    event.reset();
    unpolled.assert_pending();
    assert!(early.pop().unwrap().cancel().is_ok());
    drop(early.pop());
    for mut task in early {
        assert_eq!(task.wakes(), 1);
        task.ready();
    }
    assert!(!unpolled.is_woken());
}

#[test]
fn a_set_leaves_out_those_who_come_after_a_reset_during_it() {
    static EVENT: Event = Event::new();
    let late = Arc::new(std::sync::Mutex::new(Vec::new()));
    let again = late.clone();
    let waker = waker_fn(move || {
        EVENT.reset();
        again.lock().unwrap().push(Task::queued(EVENT.wait()));
    });
    let _early = Vec::from_iter((0..100).map(|_| Task::queued_with(EVENT.wait(), &waker)));
    EVENT.set();
    let late = late.lock().unwrap();
    assert!(late.len() == 100 && !late.iter().any(Task::is_woken));
}

#[test]
fn nothing_allocates() {
    let round = || {
        let (event, cx) = (Event::new(), &mut Context::from_waker(Waker::noop()));
        let mut wait = pin!(event.wait());
        assert!(wait.as_mut().poll(cx).is_pending());
        event.set();
        assert!(wait.poll(cx).is_ready());
    };
    assert_eq!(allocations(round), 0);
}

#[cfg(feature = "tokio")]
#[test]
fn a_wait_begins_although_the_budget_is_spent() {
    for was_set in [false, true] {
        let event = Event::new();
        if was_set {
            event.set();
        }
        let mut wait = crate::common::with_budget_spent(|| Task::queued(event.wait()));
        event.set();
        event.reset();
        wait.ready();
    }
}

#[test]
fn a_turn_goes_round_executors_and_threads() {
    let shared = Arc::new((<[Event; 6]>::default(), AtomicUsize::new(0)));
    shared.0[0].set();
    everywhere(6, |party, on| {
        let shared = shared.clone();
        async move {
            for round in 0..200 {
                on.wait(shared.0[party].wait()).await;
                shared.0[party].reset();
                assert_eq!(shared.1.fetch_add(1, SeqCst), round * 6 + party);
                shared.0[(party + 1) % 6].set();
            }
        }
    });
}
