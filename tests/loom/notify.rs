use std::sync::Arc;

use loom::sync::atomic::{AtomicBool, Ordering::Relaxed};
use wakeline::{Notify, Wait};

use crate::support::{Checked, at_once, block_on, model, model_with, poll_once, spawn};

#[test]
fn the_first_waiter_races_a_notification_and_sees_what_came_before() {
    for notify in [Notify::notify_one, Notify::notify_waiters] {
        model(move || {
            let shared = Arc::new((Notify::new(), Checked::default()));
            let (wait, other) = (shared.0.notified(), shared.clone());
            let notifier = spawn(move || {
                other.1.bump();
                notify(&other.0);
            });
            block_on(wait);
            assert_eq!(shared.1.get(), 1);
            notifier.join().unwrap();
        });
    }
}

#[test]
fn a_notification_merged_into_the_permit_is_not_lost() {
    model(|| {
        let shared = Arc::new((Notify::new(), AtomicBool::new(false)));
        shared.0.notify_one();
        let other = shared.clone();
        let notifier = spawn(move || {
            other.1.store(true, Relaxed);
            other.0.notify_one();
        });
        while !shared.1.load(Relaxed) {
            block_on(shared.0.notified());
        }
        notifier.join().unwrap();
    });
}

#[test]
fn a_wait_made_before_the_check_misses_no_broadcast() {
    model_with(2, || {
        let shared = Arc::new((Notify::new(), AtomicBool::new(false)));
        let waiters = [shared.clone(), shared.clone()].map(|shared| {
            spawn(move || {
                let wait = shared.0.notified();
                if !shared.1.load(Relaxed) {
                    block_on(wait);
                }
                assert!(shared.1.load(Relaxed));
            })
        });
        shared.1.store(true, Relaxed);
        shared.0.notify_waiters();
        waiters.into_iter().for_each(|w| w.join().unwrap());
    });
}

#[test]
fn a_waiter_dropped_during_a_notification_passes_it_on_once() {
    model(|| {
        let notify = Arc::new(Notify::new());
        let mut first = Box::pin(notify.clone().notified_owned());
        assert!(poll_once(first.as_mut()).is_pending());
        let other = notify.clone();
        let threads = [
            spawn(move || other.notify_one()),
            spawn(move || drop(first)),
        ];
        block_on(notify.notified());
        threads.into_iter().for_each(|t| t.join().unwrap());
        assert!(!Box::pin(notify.notified()).as_mut().enable());
    });
}

#[test]
fn giving_up_either_takes_a_racing_notification_or_leaves_the_permit() {
    model(|| {
        let notify = Arc::new(Notify::new());
        let mut wait = Box::pin(notify.notified());
        assert!(!wait.as_mut().enable());
        let other = notify.clone();
        let notifier = spawn(move || other.notify_last());
        let taken = wait.as_mut().cancel().is_ok();
        notifier.join().unwrap();
        assert_ne!(Box::pin(notify.notified()).as_mut().enable(), taken);
    });
}

/// The last waiter to leave reopens the paths that take no lock, while its node is still linked.
#[test]
fn the_only_waiter_leaves_during_a_notification_and_the_permit_stays() {
    for leaver_starts in [true, false] {
        model(move || {
            let notify = Arc::new(Notify::new());
            let mut wait = Box::pin(notify.clone().notified_owned());
            assert!(poll_once(wait.as_mut()).is_pending());
            let other = notify.clone();
            at_once(leaver_starts, || drop(wait), move || other.notify_one());
            let permits = [(); 2].map(|()| Box::pin(notify.notified()).as_mut().enable());
            assert_eq!(permits, [true, false]);
        });
    }
}

#[test]
fn a_waiter_that_leaves_hides_no_other_from_a_notification() {
    for wake in [Notify::notify_one, Notify::notify_waiters] {
        for leaver in [0, 1] {
            model(move || {
                let notify = Arc::new(Notify::new());
                let mut waits = Vec::from([(); 2].map(|()| Box::pin(notify.notified())));
                for wait in &mut waits {
                    assert!(poll_once(wait.as_mut()).is_pending());
                }
                let other = notify.clone();
                let notifier = spawn(move || wake(&other));
                drop(waits.remove(leaver));
                notifier.join().unwrap();
                assert!(poll_once(waits[0].as_mut()).is_ready());
            });
        }
    }
}
