use std::sync::Arc;

use wakeline::policy::{Barging, Fifo, GenericMutex, Policy};
use wakeline::{FifoSemaphore, LightSwitch, Semaphore};

use crate::support::{Checked, block_on, model_with, poll_once, spawn};

#[test]
fn members_and_a_direct_holder_exclude_and_see_each_other() {
    model_with(2, || {
        let semaphore = Arc::new(Semaphore::new(1));
        let shared = Arc::new((LightSwitch::new(semaphore.clone()), Checked::default()));
        let permit = semaphore.try_acquire().unwrap();
        let members = [shared.clone(), shared.clone()].map(|shared| {
            spawn(move || {
                let _guard = block_on(shared.0.enter()).unwrap();
                assert_eq!(shared.1.get(), 1);
            })
        });
        shared.1.bump();
        drop(permit);
        members.into_iter().for_each(|t| t.join().unwrap());
        assert_eq!(semaphore.available_permits(), 1);
    });
}

fn on_a_mutex<P: Policy>() {
    model_with(2, || {
        let mutex = Arc::new(GenericMutex::<(), P>::default());
        let shared = Arc::new((LightSwitch::new(mutex.clone()), Checked::default()));
        let members = [shared.clone(), shared.clone()].map(|shared| {
            spawn(move || {
                let _guard = block_on(shared.0.enter()).unwrap();
                assert!(shared.1.get() <= 1);
            })
        });
        let guard = block_on(mutex.lock());
        shared.1.bump();
        drop(guard);
        members.into_iter().for_each(|t| t.join().unwrap());
        assert!(mutex.try_lock().is_ok());
    });
}

#[test]
fn members_and_a_direct_holder_race_for_a_mutex() {
    on_a_mutex::<Barging>();
    on_a_mutex::<Fifo>();
}

fn first_is_dropped_during(closing: bool) {
    model_with(2, move || {
        let semaphore = Arc::new(FifoSemaphore::new(0));
        let switch = Arc::new(LightSwitch::new(semaphore.clone()));
        let mut first = Box::pin(switch.clone().enter_owned());
        assert!(poll_once(first.as_mut()).is_pending());
        let other = semaphore.clone();
        let threads = [
            spawn(move || drop(first)),
            spawn(move || {
                if closing {
                    other.close()
                } else {
                    other.add_permits(1)
                }
            }),
        ];
        assert_eq!(block_on(switch.enter()).is_err(), closing);
        threads.into_iter().for_each(|t| t.join().unwrap());
        assert_eq!(semaphore.available_permits(), usize::from(!closing));
    });
}

#[test]
fn the_next_takes_over_from_a_first_dropped_during_a_release() {
    first_is_dropped_during(false);
}

#[test]
fn a_close_reaches_the_next_when_the_first_is_dropped() {
    first_is_dropped_during(true);
}
