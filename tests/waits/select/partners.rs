//! A rendezvous send gets its share, wherever its receiver runs.

use std::cell::Cell;
use std::future::{pending, poll_fn, ready};
use std::pin::pin;
use std::task::Poll;

use futures::StreamExt;
use futures::stream::FuturesUnordered;
use wakeline::select::{self, one_of};
use wakeline::{Exchanger, FifoSemaphore, Latch, Mutex, Wait, channel};

use super::unspent;
use crate::common::{Task, now, panic_message};

/// How many polls a receiver gets that has never lost a race.
const HEAD_START: usize = 8;

/// Polls for as long as the task wakes itself. Gives the output, and how many polls were pending.
#[track_caller]
fn run<F: Future>(future: F) -> (F::Output, usize) {
    let mut task = Task::new(future);
    for polls in 0..20_000 {
        if let Poll::Ready(output) = task.poll() {
            return (output, polls);
        }
        assert!(task.is_woken(), "it would sleep for ever");
    }
    panic!("it spins");
}

async fn worker(jobs: &channel::Receiver<u32>, done: &Cell<u32>) {
    while jobs.recv().await.is_ok() {
        done.set(done.get() + 1);
    }
}

#[test]
#[cfg_attr(not(feature = "std"), ignore = "threads cannot be told apart")]
fn workers_inside_a_foreign_arm_get_every_job() {
    let ((tx, rx), done) = (channel::bounded(0), Cell::new(0));
    let mut workers: FuturesUnordered<_> = (0..3).map(|_| worker(&rx, &done)).collect();
    for job in 1..=100 {
        let ((sent, _), polls) = run(one_of((tx.send(job), select::stop(workers.next()))));
        assert_eq!((sent, done.get()), (Ok(Ok(())), job));
        assert!(polls <= 4 * HEAD_START, "{polls} polls");
    }
}

#[test]
#[cfg_attr(not(feature = "std"), ignore = "threads cannot be told apart")]
fn a_receiver_inside_any_arm_that_runs_a_future_takes_the_offer() {
    fn check(tx: &channel::Sender<u32>, arm: impl Wait) {
        assert_eq!(run(one_of((tx.send(1), arm))).0.0, Ok(Ok(())));
    }

    let ((tx, rx), done, idle) = (channel::bounded(0), Cell::new(0), Latch::new());
    let token = wakeline::CancellationToken::new();
    check(&tx, idle.wait().until(worker(&rx, &done)));
    check(&tx, token.run_until_cancelled(worker(&rx, &done)));
    check(&tx, select::stop(rx.clone().for_each(|_| ready(()))));
    let nested = async {
        _ = one_of((rx.recv(), tx.send(2), idle.wait())).await;
        pending::<()>().await;
    };
    check(&tx, select::stop(nested));
    assert_eq!(done.get(), 2);
}

#[test]
#[cfg_attr(not(feature = "std"), ignore = "threads cannot be told apart")]
fn a_foreign_arm_that_takes_the_offer_and_completes_reports_both() {
    let (tx, rx) = channel::bounded(0);
    let ((sent, received), _) = run(one_of((tx.send(1), select::stop(rx.recv()))));
    assert_eq!((sent, received), (Ok(Ok(())), Ok(Ok(1))));
}

#[test]
fn a_sender_or_an_exchange_inside_a_foreign_arm_is_met_by_one_arm() {
    let ((tx, rx), exchanger) = (channel::bounded(0), Exchanger::new());
    let ((received, _), _) = run(one_of((rx.recv(), select::stop(tx.send(1)))));
    assert_eq!(received, Ok(Ok(1)));
    let party = select::stop(exchanger.exchange(2));
    let ((own, other), _) = run(one_of((party, exchanger.exchange(3))).biased());
    assert_eq!((own.is_ok(), other), (false, Ok(2)));
}

#[test]
#[cfg_attr(not(feature = "std"), ignore = "threads cannot be told apart")]
fn only_a_receiver_inside_the_future_gets_past_a_busy_choice() {
    let ((tx, rx), exchanger, polls) = (channel::bounded(0), Exchanger::new(), Cell::new(0));
    let meddling = select::stop(poll_fn(|_| {
        polls.set(polls.get() + 1);
        match polls.get() {
            2 => assert!(rx.try_recv().is_err()),
            3 => {
                assert!(exchanger.try_exchange(0).is_err());
                #[cfg(feature = "std")]
                std::thread::scope(|scope| _ = scope.spawn(|| assert!(rx.try_recv().is_err())));
                panic!("stop");
            }
            4 => assert_eq!(rx.try_recv(), Ok(1)),
            _ => {}
        }
        Poll::<()>::Pending
    }));
    let mut choice = Task::queued(one_of((meddling, tx.send(1), exchanger.exchange(2))).biased());
    choice.assert_pending();
    assert_eq!(panic_message(|| choice.poll()), "stop");
    assert!(rx.try_recv().is_err());
    let (_, sent, exchanged) = choice.ready();
    assert_eq!((sent, unspent(exchanged)), (Ok(Ok(())), 2));
}

/// How many of 1,000 selects a send wins against a free lock, with its receiver in another task.
fn wins(is_biased: bool) -> u32 {
    let ((tx, rx), mutex, done) = (channel::bounded(0), Mutex::new(()), Cell::new(0));
    let mut receiver = Task::queued(worker(&rx, &done));
    let mut wins = 0;
    for job in 0..1000 {
        let choice = one_of((tx.send(job).until(pending::<()>()), mutex.lock()));
        let mut choice = Task::new(if is_biased { choice.biased() } else { choice });
        if choice.poll().is_pending() {
            assert!(receiver.is_woken());
            receiver.assert_pending();
            assert_eq!(choice.woken_and_ready().0, Ok(Ok(Ok(()))));
            wins += 1;
        }
        assert_eq!(done.get(), wins);
    }
    wins
}

#[test]
fn a_send_to_a_waiting_receiver_gets_its_share_against_a_ready_arm() {
    assert!((400..600).contains(&wins(false)));
    assert_eq!(wins(true), 1000);
}

#[test]
fn it_gets_its_share_when_the_receiver_is_a_select_and_a_third_party_always_offers() {
    let [(tx, rx), (third, from_third), (idle, _nobody)] = [(); 3].map(|()| channel::bounded(0));
    let mut wins = 0;
    for _ in 0..1000 {
        let mut receiver = Task::queued(one_of((rx.recv(), idle.send(0))));
        let _offer = Task::queued(third.send(0));
        let mut choice = Task::new(one_of((tx.send(1), from_third.recv())));
        if choice.poll().is_pending() {
            assert_eq!(receiver.woken_and_ready().0, Ok(Ok(1)));
            assert_eq!(choice.woken_and_ready().0, Ok(Ok(())));
            wins += 1;
        }
    }
    assert!((400..600).contains(&wins), "{wins} wins");
}

#[test]
#[cfg_attr(not(feature = "std"), ignore = "threads cannot be told apart")]
fn it_gets_a_share_when_the_same_select_drives_its_receiver() {
    let ((tx, rx), mutex, done) = (channel::bounded(0), Mutex::new(()), Cell::new(0));
    let mut work = pin!(worker(&rx, &done));
    let mut choose = |job| {
        run(one_of((
            tx.send(job),
            mutex.lock(),
            select::stop(&mut work),
        )))
        .0
    };
    let wins = (0..1000).filter(|&job| choose(job).0.is_ok()).count();
    assert!(wins > 100 && wins == done.get() as usize, "{wins} wins");
}

#[test]
fn a_dormant_receiver_costs_a_few_polls_once_and_a_slow_one_gets_more_each_time() {
    let ((tx, rx), mutex) = (channel::bounded(0), Mutex::new(()));
    let polls_until_locked = || {
        let ((sent, locked), polls) = run(one_of((tx.send(1), mutex.lock())).biased());
        assert_eq!((unspent(sent), locked.is_ok()), (1, true));
        polls
    };
    let mut receiver = Task::queued(rx.recv());
    for doublings in 0..3 {
        assert_eq!(polls_until_locked(), HEAD_START << doublings);
        assert_eq!(polls_until_locked(), 0);
        receiver.assert_pending();
    }
}

#[test]
fn during_a_head_start_earlier_arms_can_win_and_later_ones_keep_their_places() {
    let ((tx, rx), latch, semaphore) = (channel::bounded(0), Latch::new(), FifoSemaphore::new(0));
    let mut receiver = Task::queued(rx.recv());
    let mut choice = Task::queued(one_of((latch.wait(), tx.send(1), semaphore.acquire())).biased());
    let mut later = Task::queued(semaphore.acquire());
    semaphore.add_permits(1);
    assert!(!later.is_woken());
    choice.assert_pending();
    latch.open();
    let (opened, sent, _) = choice.woken_and_ready();
    assert_eq!((opened, unspent(sent)), (Ok(()), 1));
    assert!(later.woken_and_ready().is_ok());
    receiver.assert_pending();
}

#[test]
fn during_a_head_start_later_offers_stand_but_wake_and_meet_nobody() {
    let ([first, second, third], exchanger) =
        ([(); 3].map(|()| channel::bounded(0)), Exchanger::new());
    let receivers = [first.1.recv(), second.1.recv()].map(Task::queued);
    let party = Task::queued(exchanger.exchange(0));
    let later = (exchanger.exchange(4), second.0.send(2), third.0.send(3));
    let mut choice = Task::queued(one_of((first.0.send(1), later)).biased());
    assert_eq!(
        (receivers.each_ref().map(Task::wakes), party.wakes()),
        ([1, 0], 0)
    );
    assert_eq!(third.1.try_recv(), Ok(3));
    assert_eq!(choice.woken_and_ready().1.2, Ok(Ok(())));
}

#[test]
fn there_is_no_head_start_for_the_last_arm_or_in_a_last_try() {
    let ((tx, rx), idle, mutex) = (channel::bounded(0), Latch::new(), Mutex::new(()));
    let _receivers = [(); 2].map(|()| Task::queued(rx.recv()));
    assert!(!Task::queued(one_of((idle.wait(), tx.send(1))).biased()).is_woken());
    let choice = || one_of((tx.send(1), mutex.lock())).biased();
    assert!(pin!(choice()).cancel().unwrap().1.is_ok());
    assert!(Task::queued(choice()).cancel().unwrap().1.is_ok());
    assert!(now(choice()).1.is_ok());
}

#[cfg(feature = "blocking")]
#[test]
fn a_blocking_select_gives_a_head_start_too() {
    let ((tx, rx), mutex) = (channel::bounded(0), Mutex::new(()));
    let (taker, taken) = (rx.clone(), std::sync::Arc::new(std::sync::Mutex::new(None)));
    let result = taken.clone();
    let takes = crate::common::waker_fn(move || *taken.lock().unwrap() = taker.try_recv().ok());
    let _receiver = Task::queued_with(rx.recv(), &takes);
    let (sent, _) = one_of((tx.send(1), mutex.lock())).biased().blocking();
    assert_eq!((sent, *result.lock().unwrap()), (Ok(Ok(())), Some(1)));
}

#[test]
#[cfg_attr(not(feature = "std"), ignore = "threads cannot be told apart")]
fn a_receiver_inside_a_later_arm_takes_the_offer_as_the_head_start_ends() {
    let ((tx, rx), mutex, done) = (channel::bounded(0), Mutex::new(()), Cell::new(0));
    let mut work = Task::queued(worker(&rx, &done));
    let arms = (tx.send(1), select::stop(work.future()), mutex.lock());
    assert_eq!(run(one_of(arms).biased()).0.0, Ok(Ok(())));
}

#[test]
fn a_send_to_a_waiting_select_gets_its_share_against_a_free_lock() {
    let ([(tx, rx), (idle, _nobody)], mutex) =
        ([(); 2].map(|()| channel::bounded(0)), Mutex::new(()));
    let has_head_start = |_: &u32| {
        let _receiver = Task::queued(one_of((rx.recv(), idle.send(0))));
        let mut choice = Task::new(one_of((tx.send(1), mutex.lock())));
        choice.poll().is_pending()
    };
    let wins = (0..1000).filter(has_head_start).count();
    assert!((400..600).contains(&wins), "{wins} wins");
}

#[cfg(feature = "blocking")]
#[test]
fn a_send_gets_its_share_in_a_blocking_select() {
    let ((tx, rx), mutex) = (channel::bounded(0), Mutex::new(()));
    let taker = rx.clone();
    let takes = crate::common::waker_fn(move || _ = taker.try_recv());
    let is_sent = |_: &u32| {
        let _receiver = Task::queued_with(rx.recv(), &takes);
        one_of((tx.send(1), mutex.lock())).blocking().0.is_ok()
    };
    let wins = (0..1000).filter(is_sent).count();
    assert!((400..600).contains(&wins), "{wins} wins");
}
