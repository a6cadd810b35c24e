use std::future::{pending, ready};
use std::sync::Arc;

use wakeline::{CountdownLatch, Latch, OnceCell, WaitGroup};

use crate::support::{Checked, block_on, model, model_with, poll_once, spawn};

fn bumped() -> Checked {
    let value = Checked::default();
    value.bump();
    value
}

#[test]
fn the_first_waiters_race_the_opening_and_see_what_came_before() {
    model_with(2, || {
        let shared = Arc::new((Latch::new(), Checked::default()));
        let waiters = [shared.clone(), shared.clone()].map(|shared| {
            spawn(move || {
                block_on(shared.0.wait());
                assert_eq!(shared.1.get(), 1);
            })
        });
        shared.1.bump();
        shared.0.open();
        waiters.into_iter().for_each(|w| w.join().unwrap());
    });
}

#[test]
fn a_new_waker_races_the_opening() {
    model(|| {
        let latch = Arc::new(Latch::new());
        let mut wait = Box::pin(latch.wait());
        assert!(poll_once(wait.as_mut()).is_pending());
        let other = latch.clone();
        let opener = spawn(move || other.open());
        block_on(wait);
        opener.join().unwrap();
    });
}

#[test]
fn a_countdown_publishes_the_writes_before_every_count() {
    model_with(2, || {
        let shared = Arc::new((CountdownLatch::new(2), <[Checked; 2]>::default()));
        let parties = [0, 1].map(|party| {
            let shared = shared.clone();
            spawn(move || {
                shared.1[party].bump();
                shared.0.count_down();
            })
        });
        block_on(shared.0.wait());
        assert_eq!(shared.1.each_ref().map(Checked::get), [1, 1]);
        parties.into_iter().for_each(|p| p.join().unwrap());
    });
}

#[test]
fn a_late_notification_does_not_end_a_wait_for_the_next_round() {
    model_with(2, || {
        let (group, work) = (WaitGroup::new(), Arc::new(Checked::default()));
        let old = group.token();
        assert!(poll_once(Box::pin(group.wait()).as_mut()).is_pending());
        let leaver = spawn(move || drop(old));
        let (new, written) = (group.token(), work.clone());
        let worker = spawn(move || {
            written.bump();
            drop(new);
        });
        block_on(group.wait());
        assert_eq!(work.get(), 1);
        leaver.join().unwrap();
        worker.join().unwrap();
    });
}

#[test]
fn racing_initialisers_and_a_waiter_see_one_value() {
    model_with(2, || {
        let cell = Arc::new(OnceCell::new());
        let callers = [1, 2].map(|party| {
            let cell = cell.clone();
            spawn(move || {
                let (winner, value) = block_on(cell.get_or_init(|| ready((party, bumped()))));
                (*winner, value.get())
            })
        });
        let (winner, value) = block_on(cell.wait());
        assert_eq!(value.get(), 1);
        assert_eq!(callers.map(|c| c.join().unwrap()), [(*winner, 1); 2]);
    });
}

#[test]
fn a_caller_that_races_a_dropped_initialiser_takes_over() {
    model(|| {
        let cell = Arc::new(OnceCell::new());
        let mut first = Box::pin(cell.get_or_init(pending));
        assert!(poll_once(first.as_mut()).is_pending());
        let other = cell.clone();
        let second = spawn(move || block_on(other.get_or_init(|| ready(bumped()))).get());
        drop(first);
        assert_eq!(block_on(cell.wait()).get(), 1);
        assert_eq!(second.join().unwrap(), 1);
    });
}

#[test]
fn a_setter_that_loses_sees_the_value_of_the_winner() {
    model(|| {
        let cell = Arc::new(wakeline::SetOnce::new());
        let set = |cell: &wakeline::SetOnce<Checked>| {
            let value = Checked::default();
            value.bump();
            let has_won = cell.set(value).is_ok();
            assert_eq!(cell.get().unwrap().get(), 1);
            has_won
        };
        let other = cell.clone();
        let other = spawn(move || set(&other));
        assert_ne!(set(&cell), other.join().unwrap());
    });
}
