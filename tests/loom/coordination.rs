use std::future::{pending, poll_fn, ready};
use std::pin::pin;
use std::sync::Arc;
use std::task::Poll;

use wakeline::{CancellationToken, Event, Phaser, SingleFlight, Wait};

use crate::support::{Checked, block_on, model, model_with, poll_once, spawn};

#[test]
fn a_first_waiter_races_a_set_and_sees_the_write() {
    model(|| {
        let shared = Arc::new((Event::new(), Checked::default()));
        let other = shared.clone();
        let setter = spawn(move || {
            other.1.bump();
            other.0.set();
        });
        block_on(shared.0.wait());
        assert_eq!(shared.1.get(), 1);
        setter.join().unwrap();
    });
}

#[test]
fn waiters_pass_a_set_that_is_reset_at_once() {
    model(|| {
        let event = Arc::new(Event::new());
        let mut waits = [(); 2].map(|()| Box::pin(event.wait()));
        assert!(waits.iter_mut().all(|w| poll_once(w.as_mut()).is_pending()));
        let other = event.clone();
        let pulse = spawn(move || {
            other.set();
            other.reset();
        });
        waits.into_iter().rev().for_each(block_on);
        pulse.join().unwrap();
    });
}

#[test]
fn a_new_child_races_a_cancel_and_sees_the_write() {
    model(|| {
        let (root, data) = (CancellationToken::new(), Arc::new(Checked::default()));
        let other = (root.clone(), data.clone());
        let canceller = spawn(move || {
            other.1.bump();
            other.0.cancel();
        });
        block_on(root.child_token().cancelled());
        assert_eq!(data.get(), 1);
        canceller.join().unwrap();
    });
}

#[test]
fn a_cancel_reaches_a_leaf_whose_ancestors_are_being_dropped() {
    model_with(2, || {
        let root = CancellationToken::new();
        let upper = root.child_token();
        let lower = upper.child_token();
        let leaf = lower.child_token();
        let drops = [upper, lower].map(|token| spawn(move || drop(token)));
        root.cancel();
        assert!(leaf.is_cancelled());
        drops.into_iter().for_each(|thread| thread.join().unwrap());
    });
}

#[test]
fn each_of_two_cancels_returns_with_the_leaf_cancelled() {
    model(|| {
        let root = CancellationToken::new();
        let middle = root.child_token();
        let leaf = middle.child_token();
        let cancel = move |token: CancellationToken| {
            token.cancel();
            assert!(leaf.is_cancelled());
        };
        let twin = cancel.clone();
        let other = spawn(move || twin(middle));
        cancel(root);
        other.join().unwrap();
    });
}

#[test]
fn parties_see_each_others_writes_as_one_arrives_and_one_leaves() {
    model_with(2, || {
        let (phaser, data) = (Phaser::new(), Arc::new(<[Checked; 2]>::default()));
        let [mut waiter, mut arriver, leaver] = [(); 3].map(|()| phaser.register());
        let (first, second) = (data.clone(), data.clone());
        let arriving = spawn(move || {
            first[0].bump();
            arriver.arrive();
            arriver
        });
        let leaving = spawn(move || {
            second[1].bump();
            drop(leaver);
        });
        assert_eq!(block_on(waiter.wait()), 0);
        assert_eq!(data.each_ref().map(Checked::get), [1, 1]);
        leaving.join().unwrap();
        drop(arriving.join().unwrap());
    });
}

#[test]
fn a_party_that_gives_up_as_the_phase_ends_counts_once() {
    for cancels in [false, true] {
        model(move || {
            let phaser = Phaser::new();
            let [mut a, mut b] = [(); 2].map(|()| phaser.register());
            let mut wait = Box::pin(a.wait());
            assert!(poll_once(wait.as_mut()).is_pending());
            let other = spawn(move || (block_on(b.wait()), b));
            let early = cancels.then(|| wait.as_mut().cancel().ok()).flatten();
            drop(wait);
            assert_eq!(early.unwrap_or_else(|| block_on(a.wait())), 0);
            let (phase, mut b) = other.join().unwrap();
            assert_eq!((phase, b.arrive(), phaser.phase()), (0, 1, 1));
        });
    }
}

/// Loom fails the model if two computations are not ordered.
#[test]
fn two_callers_share_a_computation_or_run_one_after_the_other() {
    model(|| {
        let shared = Arc::new((SingleFlight::new(), Checked::default()));
        let own = shared.clone();
        let call = move || {
            block_on(shared.0.run((), || {
                shared.1.bump();
                ready(shared.1.get())
            }))
        };
        let other = spawn(call.clone());
        let values = [call(), other.join().unwrap()];
        assert!(values.contains(&1) && values.contains(&own.1.get()));
        assert_eq!(format!("{:?}", own.0), "SingleFlight { keys: 0 }");
    });
}

#[test]
fn a_newcomer_races_the_drop_of_the_runner() {
    model(|| {
        let flights = Arc::new(SingleFlight::new());
        let mut runner = Box::pin(flights.run((), pending));
        assert!(poll_once(runner.as_mut()).is_pending());
        let other = flights.clone();
        let newcomer = spawn(move || block_on(other.run((), || ready(1))));
        drop(runner);
        assert_eq!(newcomer.join().unwrap(), 1);
        assert_eq!(format!("{flights:?}"), "SingleFlight { keys: 0 }");
    });
}

#[test]
fn a_shared_computation_changes_hands_while_it_is_woken() {
    model(|| {
        let (flights, go) = (Arc::new(SingleFlight::new()), Arc::new(Event::new()));
        let wait = go.clone();
        let mut runner = Box::pin(flights.run_shared((), || async move {
            wait.wait().await;
            1
        }));
        let mut heir = Box::pin(flights.run((), || ready(2)));
        assert!(poll_once(runner.as_mut()).is_pending() && poll_once(heir.as_mut()).is_pending());
        let setter = spawn(move || go.set());
        drop(runner);
        assert_eq!(block_on(heir), 1);
        setter.join().unwrap();
    });
}

/// The newcomer either resumes the computation, or begins its own after that was dropped.
#[test]
fn a_newcomer_races_the_last_caller_of_a_shared_computation() {
    struct Bumps(Arc<Checked>);

    impl Drop for Bumps {
        fn drop(&mut self) {
            self.0.bump();
        }
    }

    model(|| {
        let (flights, drops) = (Arc::new(SingleFlight::new()), Arc::new(Checked::default()));
        let (bumps, mut polls) = (
            Bumps(drops.clone()),
            [Poll::Pending, Poll::Ready(1)].into_iter(),
        );
        let mut runner = Box::pin(flights.run_shared((), || {
            poll_fn(move |_| {
                let _owned = &bumps;
                polls.next().unwrap()
            })
        }));
        assert!(poll_once(runner.as_mut()).is_pending());
        let other = flights.clone();
        let newcomer = spawn(move || block_on(other.run((), || ready(drops.get()))));
        drop(runner);
        assert_eq!(newcomer.join().unwrap(), 1);
        assert_eq!(format!("{flights:?}"), "SingleFlight { keys: 0 }");
    });
}

/// The newcomer may add its flight while the ended one is still in the table.
#[test]
fn forget_finds_a_new_flight_behind_one_that_is_ending() {
    model(|| {
        let flights = Arc::new(SingleFlight::new());
        let mut ending = Box::pin(flights.run((), pending));
        assert!(poll_once(ending.as_mut()).is_pending());
        let other = flights.clone();
        let newcomer = spawn(move || {
            let mut stale = Box::pin(other.run((), pending));
            assert!(poll_once(stale.as_mut()).is_pending());
            other.forget(&());
            assert_eq!(poll_once(pin!(other.run((), || ready(1)))), Poll::Ready(1));
        });
        drop(ending);
        newcomer.join().unwrap();
    });
}

/// This wait can complete without taking the lock.
#[test]
fn a_party_that_arrived_earlier_sees_the_writes_of_the_last() {
    model(|| {
        let (phaser, data) = (Phaser::new(), Arc::new(Checked::default()));
        let [mut early, mut last] = [(); 2].map(|()| phaser.register());
        early.arrive();
        let written = data.clone();
        let other = spawn(move || {
            written.bump();
            last.arrive();
            last
        });
        assert_eq!((block_on(early.wait()), data.get()), (0, 1));
        drop(other.join().unwrap());
    });
}
