//! `SingleFlight`.

use std::future::{Ready, pending, ready};
use std::hash::{Hash, Hasher};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};

use futures::future::{BoxFuture, FusedFuture};
use static_assertions::{assert_impl_all, assert_not_impl_any};
use wakeline::futures::SingleFlightRun;
use wakeline::{Event, SingleFlight, oneshot};

use crate::common::{
    Drops, Neither, OnDrop, SendOnly, SyncOnly, Task, allocations, everywhere, live_bytes, now,
    panic_message, spawn, within_deadline, yields,
};

type Run<K, V> = SingleFlightRun<'static, K, V, fn() -> Ready<V>, Ready<V>>;

assert_impl_all!(SingleFlight<String, String>: Send, Sync, Default);
assert_impl_all!(Run<String, String>: Send, Sync);
assert_not_impl_any!(SingleFlight<SendOnly, u8>: Send, Sync);
assert_not_impl_any!(SingleFlight<SyncOnly, u8>: Send, Sync);
assert_not_impl_any!(SingleFlight<u8, SendOnly>: Send, Sync);
assert_not_impl_any!(SingleFlight<u8, SyncOnly>: Send, Sync);
assert_not_impl_any!(Run<u8, Neither>: Send, Sync);
assert_not_impl_any!(SingleFlightRun<'static, u8, u8, Neither, Ready<u8>>: Send, Sync);
assert_impl_all!(SingleFlightRun<'static, u8, u8, u8, BoxFuture<'static, u8>>: Send);
assert_not_impl_any!(SingleFlightRun<'static, u8, u8, u8, BoxFuture<'static, u8>>: Sync);

async fn after<V>(go: &Event, value: V) -> V {
    go.wait().await;
    value
}

#[track_caller]
fn assert_keys<K, V>(flights: &SingleFlight<K, V>, keys: usize) {
    assert_eq!(
        format!("{flights:?}"),
        format!("SingleFlight {{ keys: {keys} }}")
    );
}

#[test]
fn callers_of_one_key_share_a_value_and_a_later_one_computes_again() {
    let (flights, go) = (SingleFlight::new(), &Event::new());
    let call = |key, value| Task::queued(flights.run(key, move || after(go, value)));
    let [mut first, mut second, mut other] = [call('a', 1), call('a', 2), call('b', 3)];
    go.set();
    assert!(!second.is_woken());
    assert_eq!(first.woken_and_ready(), 1);
    assert_eq!(now(flights.run('a', || ready(4))), 4);
    assert_eq!((second.woken_and_ready(), other.woken_and_ready()), (1, 3));
    assert_keys(&flights, 0);
}

#[test]
fn callers_take_over_one_at_a_time_and_in_order() {
    let (flights, go) = (SingleFlight::new(), &Event::new());
    let call = |value| Task::queued(flights.run((), move || after(go, value)));
    let [running, chosen, mut giving_up, mut heir, mut last] = [0, 1, 2, 3, 4].map(call);
    drop(running);
    assert!(chosen.is_woken() && !giving_up.is_woken());
    drop(chosen);
    assert!(giving_up.is_woken() && giving_up.cancel().is_err());
    let mut newcomer = call(5);
    assert!(heir.is_woken() && !last.is_woken());
    go.set();
    assert_eq!(heir.ready(), 3);
    assert_eq!((last.woken_and_ready(), newcomer.cancel()), (3, Ok(3)));
}

#[test]
fn a_panic_hands_over_at_once_even_if_the_wait_is_kept() {
    struct Brittle(&'static str);

    impl Clone for Brittle {
        fn clone(&self) -> Self {
            assert!(self.0 != "clone", "clone");
            Self(self.0)
        }
    }

    for fault in ["poll", "drop", "clone"] {
        let (flights, go) = (SingleFlight::new(), Event::new());
        let mut first = Task::queued(flights.run((), || async {
            let _guard = OnDrop::new(move || assert!(fault != "drop", "drop"));
            go.wait().await;
            assert!(fault != "poll", "poll");
            Brittle(fault)
        }));
        let mut second = Task::queued(flights.run((), || ready(Brittle("sound"))));
        if fault == "drop" {
            assert_eq!(panic_message(|| first.cancel()), fault);
        } else {
            go.set();
            assert_eq!(panic_message(|| first.poll()), fault);
        }
        assert!(first.future().is_terminated());
        assert_eq!(second.woken_and_ready().0, "sound");
        assert_keys(&flights, 0);
    }
}

#[test]
fn no_key_or_value_outlives_its_callers() {
    let (flights, go, key, drops) = (
        SingleFlight::new(),
        Event::new(),
        Arc::new(0),
        Drops::default(),
    );
    let call =
        || Task::queued(flights.run(key.clone(), || async { drops.track(after(&go, 0).await) }));
    drop([call(), call()]);
    assert_eq!(Arc::strong_count(&key), 1);

    let [mut first, mut second, third] = [call(), call(), call()];
    go.set();
    drop((first.ready(), second.ready()));
    assert_eq!(drops.count(), 2);
    drop(third);
    assert_eq!((Arc::strong_count(&key), drops.count()), (1, 3));
}

#[test]
fn a_burst_of_keys_gives_its_memory_back_and_a_call_allocates_once() {
    let flights = SingleFlight::new();
    let lone = || {
        assert_eq!(
            futures::FutureExt::now_or_never(flights.run(0, || ready(1))),
            Some(1)
        )
    };
    lone();
    assert_eq!(allocations(lone), 1);
    // Each part of the table keeps one node.
    (0..200).for_each(|key| drop(Task::queued(flights.run(key, pending))));
    let before = live_bytes();
    drop(Vec::from_iter(
        (0..5_000).map(|key| Task::queued(flights.run(key, pending))),
    ));
    assert_eq!(live_bytes(), before);
}

#[test]
fn keys_may_collide_and_call_back_in() {
    static FLIGHTS: SingleFlight<Key, u8> = SingleFlight::new();

    struct Key(u8);

    fn call_back() {
        assert!(!format!("{FLIGHTS:?}").is_empty());
    }

    impl Hash for Key {
        fn hash<H: Hasher>(&self, _: &mut H) {
            call_back();
        }
    }

    impl PartialEq for Key {
        fn eq(&self, other: &Self) -> bool {
            call_back();
            self.0 == other.0
        }
    }

    impl Eq for Key {}

    impl Drop for Key {
        fn drop(&mut self) {
            call_back();
        }
    }

    within_deadline(|| {
        let go = &Event::new();
        let call = |(key, value)| Task::queued(FLIGHTS.run(Key(key), move || after(go, value)));
        let calls = [(0, 0), (1, 1), (2, 2), (2, 3), (1, 4), (0, 5)].map(call);
        assert_keys(&FLIGHTS, 3);
        go.set();
        assert_eq!(
            calls.map(|mut call| call.woken_and_ready()),
            [0, 1, 2, 2, 1, 0]
        );
    });
}

#[cfg(feature = "tokio")]
#[test]
fn it_takes_its_place_when_the_budget_is_spent() {
    let flights = SingleFlight::new();
    let call = |value| Task::queued(flights.run((), move || ready(value)));
    let mut first = crate::common::with_budget_spent(|| call(1));
    let mut second = call(2);
    assert_eq!((first.ready(), second.woken_and_ready()), (1, 1));
}

#[test]
fn a_computation_that_borrows_can_be_spawned() {
    spawn(async {
        let word = String::from("word");
        let flights = SingleFlight::<&str, Arc<dyn std::fmt::Display + Send + Sync>>::new();
        crate::in_every_way!(
            flights.run(&word, || async { Arc::new(word.len()) as _ }),
            |length: Arc<dyn std::fmt::Display + Send + Sync>| length.to_string() == "4"
        );
    });
}

#[test]
fn one_computation_runs_for_a_key_across_executors_and_threads() {
    let shared = Arc::new((
        SingleFlight::new(),
        <[AtomicBool; 2]>::default(),
        AtomicUsize::new(0),
    ));
    everywhere(6, |party, on| {
        let shared = shared.clone();
        async move {
            let (flights, busy, serials) = &*shared;
            let mut latest = [0; 2];
            for round in 0..400 {
                let (key, owner) = ((party + round / 3) % 2, shared.clone());
                let run = flights.run(key, || async move {
                    assert!(!busy[key].swap(true, SeqCst));
                    let _done = OnDrop::new(move || owner.1[key].store(false, SeqCst));
                    yields(2).await;
                    (key, serials.fetch_add(1, SeqCst) + 1)
                });
                if round % 5 == 0 {
                    let _ = Task::new(run).poll();
                } else {
                    let (of, serial) = on.wait(run).await;
                    assert!(of == key && serial > std::mem::replace(&mut latest[key], serial));
                }
            }
        }
    });
    assert_keys(&shared.0, 0);
}

fn must_not_run() -> Ready<u8> {
    panic!("a needless computation began")
}

#[test]
fn a_caller_that_takes_over_yields_once_unless_a_new_caller_arrives() {
    let flights = SingleFlight::new();
    let running = Task::queued(flights.run((), pending));
    let mut heir = Task::queued(flights.run((), || ready(1)));
    drop(running);
    heir.assert_pending();
    assert_eq!(heir.woken_and_ready(), 1);

    let running = Task::queued(flights.run((), pending));
    let mut heir = Task::queued(flights.run((), || ready(2)));
    drop(running);
    let mut newcomer = Task::queued(flights.run((), must_not_run));
    assert_eq!((heir.woken_and_ready(), newcomer.woken_and_ready()), (2, 2));
}

#[test]
fn callers_after_a_forget_start_afresh_and_earlier_ones_keep_their_value() {
    let flights = SingleFlight::<String, u8>::new();
    let (old_go, new_go) = (&Event::new(), &Event::new());
    let call =
        |key: &str, go, value| Task::queued(flights.run(key.into(), move || after(go, value)));
    flights.forget("a");
    // With exactly two callers, the forgotten flight has as many owners as a lone one in the table.
    let [mut old, mut old_follower] = [1, 2].map(|value| call("a", old_go, value));
    let mut other = call("b", new_go, 3);
    flights.forget("a");
    assert!(!old.is_woken() && !old_follower.is_woken());
    assert_keys(&flights, 1);

    let mut new = call("a", new_go, 4);
    old_go.set();
    assert_eq!(
        (old.woken_and_ready(), old_follower.woken_and_ready()),
        (1, 1)
    );
    // The end of the forgotten flight has left the new one, and the other key, in place.
    let [mut new_follower, mut other_follower] = ["a", "b"].map(|key| call(key, old_go, 5));
    new_go.set();
    assert_eq!(
        (new.woken_and_ready(), new_follower.woken_and_ready()),
        (4, 4)
    );
    assert_eq!(
        (other.woken_and_ready(), other_follower.woken_and_ready()),
        (3, 3)
    );
    assert_keys(&flights, 0);
}

#[test]
fn callers_of_a_forgotten_flight_still_take_over_from_one_another() {
    let flights = SingleFlight::new();
    let running = Task::queued(flights.run((), pending));
    let mut heir = Task::queued(flights.run((), || ready(1)));
    flights.forget(&());
    let new = Task::queued(flights.run((), pending));
    drop(running);
    heir.assert_pending();
    assert_eq!(heir.woken_and_ready(), 1);
    assert!(!new.is_woken());
    assert_keys(&flights, 1);
}

#[test]
fn forget_tells_colliding_keys_apart_and_may_be_called_by_the_computation() {
    #[derive(PartialEq, Eq)]
    struct Key(u8);

    impl Hash for Key {
        fn hash<H: Hasher>(&self, _: &mut H) {}
    }

    let flights = SingleFlight::new();
    let _first = Task::queued(flights.run(Key(0), pending));
    let _second = Task::queued(flights.run(Key(1), || async {
        flights.forget(&Key(1));
        pending().await
    }));
    Task::queued(flights.run(Key(0), must_not_run));
    assert_eq!(now(flights.run(Key(1), || ready(1))), 1);
}

#[test]
fn a_shared_computation_is_polled_on_by_each_remaining_caller_in_order() {
    let (flights, (reply, response)) = (SingleFlight::new(), oneshot::channel());
    let first = Task::queued(flights.run_shared((), || async { response.await.unwrap() }));
    let [unpolled, mut cancelled, mut polled] =
        [(); 3].map(|()| Task::queued(flights.run_shared((), must_not_run)));
    let [mut plain, mut last] = [(); 2].map(|()| Task::queued(flights.run((), must_not_run)));
    assert_eq!(first.drop_and_count_wakers(), 0);
    assert!(unpolled.is_woken() && !cancelled.is_woken());
    drop(unpolled);
    assert!(cancelled.is_woken() && cancelled.cancel().is_err());
    assert!(polled.is_woken() && !plain.is_woken());
    polled.assert_pending();
    assert!(!polled.is_woken());
    assert_eq!(polled.drop_and_count_wakers(), 0);
    assert!(plain.is_woken());
    plain.assert_pending();
    reply.send(1).unwrap();
    assert!(!last.is_woken());
    assert_eq!((plain.woken_and_ready(), last.woken_and_ready()), (1, 1));
    assert_keys(&flights, 0);
}

#[test]
fn a_shared_computation_is_dropped_with_its_last_caller_and_before_the_next_begins() {
    static FLIGHTS: SingleFlight<(), u8> = SingleFlight::new();
    let drops = Drops::default();
    let tracked = drops.track(0);
    let first = Task::queued(FLIGHTS.run_shared((), || async {
        let _tracked = tracked;
        let _check = OnDrop::new(|| drop(Task::queued(FLIGHTS.run((), must_not_run))));
        pending().await
    }));
    let second = Task::queued(FLIGHTS.run_shared((), must_not_run));
    drop(first);
    assert_eq!(drops.count(), 0);
    drop(second);
    assert_eq!(drops.count(), 1);
    assert_keys(&FLIGHTS, 0);
}

#[test]
fn a_shared_computation_that_panics_ends_only_the_caller_that_polled_it() {
    let (flights, (reply, response)) = (SingleFlight::new(), oneshot::channel::<u8>());
    let first =
        Task::queued(flights.run_shared((), || async { response.await.expect("no reply") }));
    let mut second = Task::queued(flights.run_shared((), must_not_run));
    let mut third = Task::queued(flights.run_shared((), || ready(3)));
    drop((first, reply));
    assert!(panic_message(|| second.poll()).contains("no reply"));
    assert!(second.future().is_terminated());
    assert_eq!(third.woken_and_ready(), 3);
    assert_keys(&flights, 0);
}

#[test]
fn a_shared_computation_whose_destructor_panics_frees_its_key() {
    let flights = SingleFlight::<(), u8>::new();
    let only = Task::queued(flights.run_shared((), || async {
        let _guard = OnDrop::new(|| panic!("drop"));
        pending().await
    }));
    assert_eq!(panic_message(|| drop(only)), "drop");
    assert_keys(&flights, 0);
}

#[test]
fn a_shared_computation_outlasts_callers_across_executors_and_threads() {
    let shared = Arc::new((
        SingleFlight::new(),
        AtomicBool::new(false),
        AtomicUsize::new(0),
    ));
    everywhere(6, |_, on| {
        let shared = shared.clone();
        async move {
            let mut latest = 0;
            for round in 0..400 {
                let owner = shared.clone();
                let run = shared.0.run_shared((), || async move {
                    assert!(!owner.1.swap(true, SeqCst));
                    let busy = owner.clone();
                    let _done = OnDrop::new(move || busy.1.store(false, SeqCst));
                    yields(3).await;
                    owner.2.fetch_add(1, SeqCst) + 1
                });
                if round % 2 == 0 {
                    let _ = Task::new(run).poll();
                } else {
                    let serial = on.wait(run).await;
                    assert!(serial > std::mem::replace(&mut latest, serial));
                }
            }
        }
    });
    assert_keys(&shared.0, 0);
}

#[test]
fn values_can_borrow_what_is_dropped_before_the_single_flight() {
    let flights = SingleFlight::new();
    let text = String::from("declared later");
    assert_eq!(now(flights.run(1, || ready(text.as_str()))), text);
}
