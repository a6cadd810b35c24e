//! `SingleFlight`.

use std::future::{Ready, pending, ready};
use std::hash::{Hash, Hasher};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};

use futures::future::FusedFuture;
use static_assertions::{assert_impl_all, assert_not_impl_any};
use wakeline::futures::SingleFlightRun;
use wakeline::{Event, SingleFlight};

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
