//! `lock_all`.

use std::pin::pin;
use std::sync::Arc;
use std::task::{Context, Waker};

use crate::common::{
    Neither, SendOnly, SyncOnly, Task, allocations, everywhere, now, panic_message,
};
use static_assertions::{assert_impl_all, assert_not_impl_any};
use wakeline::futures::LockAll;
use wakeline::{FifoMutex, Mutex, OwnedMutexGuard, lock_all};

type Pair<T> = LockAll<(&'static Mutex<u8>, &'static FifoMutex<T>)>;
type Slice<T> = LockAll<&'static [&'static Mutex<T>]>;

assert_impl_all!(Pair<u8>: Send, Sync);
assert_impl_all!(Slice<u8>: Send, Sync);
assert_impl_all!(Pair<SendOnly>: Send);
assert_impl_all!(Slice<SendOnly>: Send);
assert_not_impl_any!(Pair<SendOnly>: Sync, Unpin);
assert_not_impl_any!(Slice<SendOnly>: Sync, Unpin);
assert_not_impl_any!(Pair<SyncOnly>: Send, Sync);
assert_not_impl_any!(Slice<SyncOnly>: Send, Sync);
assert_not_impl_any!(Pair<Neither>: Send, Sync);
assert_not_impl_any!(Slice<Neither>: Send, Sync);

#[test]
fn guards_come_in_the_callers_order() {
    let (number, word) = (Mutex::new(1), FifoMutex::new("two"));
    let bytes: &Mutex<[u8]> = &Mutex::new([3]);
    let (a, b, c) = now(lock_all((&number, &word, bytes)));
    assert_eq!((*a, *b, &*c), (1, "two", &[3][..]));
    assert!(number.try_lock().is_err() && word.try_lock().is_err() && bytes.try_lock().is_err());
    drop((a, b, c));
    let (c, b, a) = now(lock_all((bytes, &word, &number)));
    assert_eq!((*a, *b, &*c), (1, "two", &[3][..]));

    let row = [0, 1, 2].map(Mutex::new);
    let named = [&row[2], &row[0], &row[1]];
    assert_eq!(now(lock_all(named)).map(|guard| *guard), [2, 0, 1]);
    let guards = now(lock_all(&named[..]));
    assert!(guards.iter().map(|guard| **guard).eq([2, 0, 1]));
    assert!(now(lock_all(&named[..0])).is_empty());
}

#[test]
fn tuples_of_one_and_of_twelve_work() {
    let row: [_; 12] = std::array::from_fn(Mutex::new);
    assert_eq!(*now(lock_all((&row[3],))).0, 3);
    let [a, b, c, d, e, f, g, h, i, j, k, l] = &row;
    let guards = now(lock_all((l, k, j, i, h, g, f, e, d, c, b, a)));
    assert_eq!((*guards.0, *guards.5, *guards.11), (11, 6, 0));
    assert!(row.iter().all(|mutex| mutex.try_lock().is_err()));
}

#[test]
fn opposite_orders_do_not_deadlock() {
    // Without data, and with hand-off, so that locking in the order named would deadlock here.
    let (a, b) = (FifoMutex::new(()), FifoMutex::new(()));
    let held = now(lock_all((&a, &b)));
    let mut forwards = Task::queued(lock_all((&a, &b)));
    let mut backwards = Task::queued(lock_all([&b, &a]));
    drop(held);
    backwards.assert_pending();
    drop(forwards.woken_and_ready());
    drop(backwards.woken_and_ready());
}

#[test]
fn dropping_or_cancelling_at_any_stage_releases_everything() {
    for busy in 0..3 {
        for (handed_off, cancel) in [(false, false), (true, false), (false, true), (true, true)] {
            let row = [(); 3].map(FifoMutex::new);
            let mut held = row[busy].try_lock().ok();
            let mut wait = Task::queued(lock_all((&row[1], &row[2], &row[0])));
            assert!((0..3).all(|i| row[i].try_lock().is_err() == (i <= busy)));
            drop(held.take_if(|_| handed_off));
            if cancel {
                assert_eq!(wait.cancel().is_ok(), handed_off);
            } else {
                assert_eq!(wait.drop_and_count_wakers(), 0);
            }
            drop(held);
            assert!(row.iter().all(|mutex| mutex.try_lock().is_ok()));
        }
    }
}

#[test]
fn naming_a_mutex_twice_panics_before_locking() {
    let (a, b) = (Mutex::new(()), Mutex::new(()));
    let expected = "lock_all was given the same mutex twice, at positions 0 and 2";
    assert_eq!(panic_message(|| lock_all((&a, &b, &a))), expected);
    assert_eq!(panic_message(|| lock_all([&b, &a, &b])), expected);
    assert_eq!(
        panic_message(|| drop(lock_all(&[&a, &b, &a][..]))),
        expected
    );
    assert!(a.try_lock().is_ok() && b.try_lock().is_ok());

    let sized = Mutex::new([0]);
    let unsized_view: &Mutex<[u8]> = &sized;
    assert!(panic_message(|| lock_all((&sized, unsized_view))).contains("twice"));
}

#[test]
fn tuples_and_arrays_allocate_nothing() {
    let (a, b) = (Mutex::new(()), Mutex::new(()));
    let cx = &mut Context::from_waker(Waker::noop());
    let round = || {
        let held = pin!(lock_all((&a, &b))).poll(cx);
        assert!(held.is_ready() && pin!(lock_all([&b, &a])).poll(cx).is_pending());
    };
    assert_eq!(allocations(round), 0);
}

#[test]
fn transfers_keep_the_total_across_executors_and_threads() {
    let accounts = Arc::new([0_i64; 3].map(Mutex::new));
    let log = Arc::new(FifoMutex::new(Vec::<&str>::new()));
    everywhere(6, |party, on| {
        let (accounts, log) = (accounts.clone(), log.clone());
        async move {
            for round in 0..300 {
                let from = (party + round) % 3;
                let (from, to) = (&accounts[from], &accounts[(from + 1 + party % 2) % 3]);
                let mut held = on.wait(lock_all((from, &*log, to))).await;
                *held.0 -= 1;
                *held.2 += 1;
                held.1.push("transfer");
                drop(held);
                let all: Vec<_> = accounts.iter().rev().collect();
                let all = on.wait(lock_all(&all[..])).await;
                assert_eq!(all.iter().map(|balance| **balance).sum::<i64>(), 0);
            }
        }
    });
    assert_eq!(log.try_lock().unwrap().len(), 6 * 300);
}

#[cfg(feature = "tokio")]
#[tokio::test]
async fn it_takes_its_place_when_the_budget_is_spent() {
    let (row, spend) = ([1, 2].map(FifoMutex::new), Mutex::new(()));
    while Task::new(spend.lock()).poll().is_ready() {}
    let mut wait = Task::queued(lock_all((&row[1], &row[0])));
    assert!(row[0].try_lock().is_err());
    tokio::task::yield_now().await;
    assert_eq!(*wait.ready().0, 2);
}

#[test]
fn arcs_give_owned_guards_in_every_shape() {
    let row = [0, 1, 2].map(|n| Arc::new(Mutex::new(n)));
    let named = [2, 0, 1].map(|i| row[i].clone());
    let values = |guards: Vec<OwnedMutexGuard<i32>>| Vec::from_iter(guards.iter().map(|g| **g));
    assert_eq!(values(now(lock_all(named.clone())).into()), [2, 0, 1]);
    assert_eq!(values(now(lock_all(&named[..]))), [2, 0, 1]);
    assert_eq!(values(now(lock_all(named.to_vec()))), [2, 0, 1]);

    let word = FifoMutex::new("word");
    let (number, word) = now(lock_all((Arc::new(Mutex::new(7)), &word)));
    assert_eq!((*number, *word), (7, "word"));
    assert!(panic_message(|| lock_all((row[0].clone(), &*row[0]))).contains("twice"));
    assert!(panic_message(|| lock_all(vec![row[0].clone(); 2])).contains("twice"));
}

#[test]
fn arcs_and_references_lock_in_one_order_and_a_drop_frees_both() {
    let [a, b] = [(); 2].map(|()| Arc::new(FifoMutex::new(())));
    let held = now(lock_all(vec![&*a, &*b]));
    let mut forwards = Task::queued(lock_all(vec![a.clone(), b.clone()]));
    let dropped = Task::queued(lock_all([b.clone(), a.clone()]));
    let mut backwards = Task::queued(lock_all(vec![&*b, &*a]));
    drop(held);
    drop(forwards.woken_and_ready());
    drop(dropped);
    drop(backwards.woken_and_ready());
    assert_eq!((Arc::strong_count(&a), Arc::strong_count(&b)), (1, 1));
}

#[test]
fn the_set_is_inferred_through_conversions() {
    use std::borrow::Borrow;

    let (a, b) = (Arc::new(Mutex::new(1_i32)), Arc::new(Mutex::new(2_i32)));
    let list = vec![&*a, &*b];
    assert_eq!(now(lock_all(list.as_ref()))[1].pow(2), 4);
    assert_eq!(now(lock_all((a.as_ref(), b.borrow()))).1.pow(2), 4);
    assert_eq!(now(lock_all([&*a, &b]))[1].pow(2), 4);
}

#[test]
fn arcs_and_vecs_of_trait_objects_can_be_spawned() {
    type Data = dyn std::fmt::Display + Send;

    crate::common::spawn(async {
        let shared: Arc<Mutex<Data>> = Arc::new(Mutex::new(1));
        let shown = tokio::join!(lock_all(vec![shared.clone()])).0[0].to_string();
        assert_eq!(shown, "1");
        let shown = futures::join!(lock_all(vec![&*shared])).0[0].to_string();
        assert_eq!(shown, "1");
        let shown = futures::join!(lock_all((shared.clone(),))).0.0.to_string();
        assert_eq!(shown, "1");
    });
}
