//! The forms of the macro.

use std::future::ready;

use static_assertions::{assert_impl_all, assert_not_impl_any};
use wakeline::channel::{self, Recv, SendFuture};
use wakeline::select::{Select, one_of};
use wakeline::{Mutex, RwLock, mpsc, select};

use crate::common::{SendOnly, SyncOnly, now, panic_message, spawn};

type Both<T> = Select<(Recv<'static, T>, Option<SendFuture<'static, T>>)>;
assert_impl_all!(Both<u8>: Send, Sync);
assert_impl_all!(Both<SendOnly>: Send);
assert_not_impl_any!(Both<SyncOnly>: Send, Sync);
assert_not_impl_any!(Both<u8>: Unpin);

#[test]
fn a_false_guard_does_not_evaluate_its_wait_and_guards_come_first() {
    let (tx, _rx) = channel::bounded(0);
    let (mut job, mut never) = (Some(1), None::<u8>);
    let seen = now(async {
        select! {
            _ = tx.send(never.take().unwrap()), if never.is_some(), keep never => "never",
            _ = tx.send(job.take().unwrap()), if job.is_some(), keep job => "sent",
            () = select::stop(ready(())), if job.is_some() => {
                assert_eq!(job, Some(1));
                "stopped"
            }
        }
    });
    assert_eq!((seen, job, never), ("stopped", Some(1), None));
}

#[test]
fn default_is_for_none_ready_and_else_for_no_guard_true() {
    let (tx, rx) = channel::unbounded();
    let choose = |is_on| {
        select! {
            else => "else",
            _ = rx.recv(), if is_on => "message",
            default => "default",
        }
    };
    assert_eq!([choose(false), choose(true)], ["else", "default"]);
    tx.try_send(()).unwrap();
    assert_eq!([choose(false), choose(true)], ["else", "message"]);

    assert_eq!(select! { _ = rx.recv(), if false => 1, default => 2 }, 2);
    assert_eq!(
        now(async {
            select! { _ = rx.recv(), if false => 1, else => { 2 } }
        }),
        2
    );
    let all_false = async {
        select! { _ = rx.recv(), if false => {} }
    };
    assert!(panic_message(|| now(all_false)).contains("every guard"));
}

#[test]
fn default_hands_back_what_was_offered() {
    let (tx, _rx) = channel::bounded(1);
    let mut kept = None;
    let sent = [1, 2].map(|n| select! { _ = tx.send(n), keep kept => true, default => false });
    assert_eq!((sent, kept), ([true, false], Some(2)));
}

#[test]
fn branches_can_use_what_the_waits_borrowed_and_leave_the_loop() {
    let (tx, mut rx) = mpsc::unbounded_channel();
    (0..3).for_each(|n| tx.send(n).unwrap());
    let mut batch = Vec::new();
    let last = now(async {
        loop {
            select! {
                biased;
                mut count = rx.recv_many(&mut batch, 1) => {
                    count += batch.len();
                    if count < 3 {
                        continue;
                    }
                    break rx.recv().await;
                }
                // A temporary lives for as long as the select.
                _ = Mutex::new(()).lock() => unreachable!("a message is ready")
            }
        }
    });
    assert_eq!((last, batch), (Some(2), vec![0, 1]));
}

#[test]
fn there_can_be_more_arms_than_a_tuple_holds() {
    let stop = |n| select::stop(ready(n));
    let chosen = select! {
        _ = stop(0), if false => 0, _ = stop(1), if false => 1, _ = stop(2), if false => 2,
        _ = stop(3), if false => 3, _ = stop(4), if false => 4, _ = stop(5), if false => 5,
        _ = stop(6), if false => 6, _ = stop(7), if false => 7, _ = stop(8), if false => 8,
        _ = stop(9), if false => 9, n = stop(10) => n, default => 11,
    };
    assert_eq!(chosen, 10);
}

#[cfg(all(feature = "blocking", feature = "timer"))]
#[test]
fn a_thread_selects_and_times_out() {
    use std::time::Duration;

    crate::common::within_deadline(|| {
        let (tx, rx) = channel::bounded(0);
        let offer = |limit| {
            let mut kept = None;
            select! {
                blocking;
                biased;
                _ = tx.send(1), keep kept => {}
                () = select::after(limit) => {}
            }
            kept
        };
        assert_eq!(offer(Duration::from_millis(1)), Some(1));
        let receiver = std::thread::spawn(move || rx.blocking_recv());
        assert_eq!(
            (offer(Duration::MAX), receiver.join().unwrap()),
            (None, Ok(1))
        );
    });
}

#[test]
fn a_task_may_select_over_trait_objects() {
    type Job = Box<dyn Fn(&str) -> usize + Send + Sync>;
    let job = || -> Job { Box::new(str::len) };
    spawn(async move {
        let (lock, (tx, rx)) = (RwLock::new(job()), channel::bounded::<Job>(0));
        let (names, _from_names) = channel::bounded::<&'static str>(0);
        let arms = || {
            (
                lock.read(),
                tx.send(job()),
                Some(rx.recv()),
                names.send("name"),
            )
        };
        crate::in_every_way!(one_of(arms()), |(read, ..): (Result<_, _>, _, _, _)| read
            .is_ok());
        let length = select! {
            job = lock.write() => {
                crate::common::yields(1).await;
                job("four")
            }
            job = rx.recv() => job.unwrap()(""),
            _ = names.send("name") => 0,
        };
        assert_eq!(length, 4);
    });
}

#[test]
fn a_task_may_select_on_an_output_that_is_not_send() {
    spawn(async {
        let ((_tx, mut rx), latch) = (wakeline::watch::channel(7), wakeline::Latch::new());
        let seen = select! {
            value = rx.wait_for(|&value| value == 7) => *value.unwrap(),
            () = latch.wait() => 0,
        };
        assert_eq!(seen, 7);
    });
}

#[test]
fn biased_takes_the_first_ready_arm_and_otherwise_any() {
    let stop = |n| select::stop(ready(n));
    let seconds = |choose: &dyn Fn() -> u32| (0..64).map(|_| choose()).sum::<u32>();
    let biased = || select! { biased; n = stop(0) => n, n = stop(1) => n, default => { 64 } };
    let random = || select! { n = stop(0) => n, n = stop(1) => n, default => { 64 } };
    assert_eq!(seconds(&biased), 0);
    assert!((1..64).contains(&seconds(&random)));
    #[cfg(feature = "blocking")]
    {
        let before = || select! { biased; blocking; n = stop(0) => n, n = stop(1) => n };
        let after = || select! { blocking; biased; n = stop(0) => n, n = stop(1) => n };
        let random = || select! { blocking; n = stop(0) => n, n = stop(1) => n };
        assert_eq!((seconds(&before), seconds(&after)), (0, 0));
        assert!((1..64).contains(&seconds(&random)));
    }
}

#[test]
fn keep_is_set_before_the_branch_and_only_for_arms_that_lost() {
    let ((full, _rx), (empty, _from_empty)) = (channel::bounded(0), channel::bounded(1));
    let mut kept = [Some(0); 4];
    let seen = select! {
        _ = full.send(1), keep kept[0] => None,
        _ = empty.send(2), keep kept[1] => Some(kept),
        _ = full.send(3), keep kept[2] => None,
        _ = full.send(4), if false, keep kept[3] => None,
        default => None,
    };
    assert_eq!(seen, Some([Some(1), Some(0), Some(3), Some(0)]));
}

#[test]
fn guards_and_then_waits_are_evaluated_once_and_in_order() {
    let log = std::cell::RefCell::new(Vec::new());
    let guard = |name| {
        log.borrow_mut().push(name);
        true
    };
    let wait = |name| select::stop(ready(guard(name)));
    select! {
        _ = wait("wait 1"), if guard("guard 1") => {}
        _ = wait("wait 2") => {}
        _ = wait("wait 3"), if guard("guard 3") => {}
        default => {}
    }
    assert_eq!(
        log.take(),
        ["guard 1", "guard 3", "wait 1", "wait 2", "wait 3"]
    );
}

#[test]
fn an_arm_can_keep_its_message_in_a_place_that_it_has_borrowed() {
    struct Outbox {
        tx: channel::Sender<u8>,
        unsent: Option<u8>,
    }
    impl Outbox {
        fn send(&self, message: u8) -> SendFuture<'_, u8> {
            self.tx.send(message)
        }
    }
    let ((tx, _rx), unsent) = (channel::bounded(0), None);
    let mut outbox = Outbox { tx, unsent };
    now(async {
        select! {
            _ = outbox.send(1), keep outbox.unsent => unreachable!("nobody receives"),
            () = ready(()) => {}
        }
    });
    assert_eq!(outbox.unsent, Some(1));
}

#[test]
#[expect(dead_code, non_upper_case_globals, non_camel_case_types)]
fn the_callers_constants_types_and_trait_methods_do_not_reach_into_the_macro() {
    trait Everywhere: Sized {
        fn admit(self) {}
        fn source(self) {}
    }
    impl<T> Everywhere for T {}
    struct bool;
    const arm: u8 = 1;
    const probe: u8 = 2;
    const unspent: u8 = 3;
    const is_match: u8 = 4;
    let chosen = now(async {
        select! { n = ready(arm), if probe > 0 => n }
    });
    assert_eq!(chosen, arm);
}
