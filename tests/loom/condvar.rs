use std::sync::Arc;
use std::time::Duration;

use wakeline::policy::{Barging, Fifo, GenericMutex, Policy};
use wakeline::{Condvar, Mutex};

use crate::support::{Checked, block_on, model, poll_once, spawn};

fn notify_follows_unlock<P: Policy>() {
    model(|| {
        let shared = Arc::new((GenericMutex::<Checked, P>::default(), Condvar::new()));
        let (mutex, condvar) = &*shared;
        let guard = mutex.try_lock().unwrap();
        let notifier = spawn({
            let shared = shared.clone();
            move || {
                block_on(shared.0.lock()).bump();
                shared.1.notify_one();
            }
        });
        assert_eq!(block_on(condvar.wait(guard)).get(), 1);
        notifier.join().unwrap();
    });
}

#[test]
fn a_notify_sent_after_taking_the_mutex_reaches_the_first_waiter_ever() {
    notify_follows_unlock::<Barging>();
    notify_follows_unlock::<Fifo>();
}

#[test]
fn a_notify_that_races_a_drop_reaches_the_next_waiter() {
    model(|| {
        let (mutex, condvar) = (Mutex::new(()), Arc::new(Condvar::new()));
        let [mut first, second] = [(); 2].map(|()| {
            let mut wait = Box::pin(condvar.wait(mutex.try_lock().unwrap()));
            assert!(poll_once(wait.as_mut()).is_pending());
            wait
        });
        let held = mutex.try_lock().unwrap();
        let notifier = spawn({
            let condvar = condvar.clone();
            move || condvar.notify_one()
        });
        assert!(poll_once(first.as_mut()).is_pending());
        drop((first, held));
        drop(block_on(second));
        notifier.join().unwrap();
    });
}

#[test]
fn a_notify_that_races_a_timeout_goes_to_exactly_one_waiter() {
    model(|| {
        let shared = Arc::new((Mutex::new(()), Condvar::new()));
        let (mutex, condvar) = &*shared;
        let guard = mutex.try_lock().unwrap();
        let other = spawn({
            let shared = shared.clone();
            move || {
                // It queues behind the timed wait, with a mutex of its own that is always free.
                drop(block_on(shared.0.lock()));
                let own = Mutex::new(());
                let mut wait = Box::pin(shared.1.wait(own.try_lock().unwrap()));
                assert!(poll_once(wait.as_mut()).is_pending());
                shared.1.notify_one();
                poll_once(wait.as_mut()).is_ready()
            }
        });
        let (_, result) = block_on(condvar.wait_timeout(guard, Duration::ZERO));
        assert_eq!(result.timed_out(), other.join().unwrap());
    });
}
