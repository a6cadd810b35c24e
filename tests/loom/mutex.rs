use std::sync::Arc;

use wakeline::policy::{Barging, Fifo, GenericMutex, Policy};

use crate::support::{Checked, block_on, model, poll_once, spawn};

fn three_contend<P: Policy>() {
    model(|| {
        let mutex = Arc::new(GenericMutex::<Checked, P>::default());
        let threads =
            [mutex.clone(), mutex.clone()].map(|m| spawn(move || block_on(m.lock()).bump()));
        block_on(mutex.lock()).bump();
        threads
            .into_iter()
            .for_each(|thread| thread.join().unwrap());
        assert_eq!(mutex.try_lock().unwrap().get(), 3);
    });
}

#[test]
fn three_holders_exclude_and_see_each_other() {
    three_contend::<Barging>();
    three_contend::<Fifo>();
}

fn drop_races_release<P: Policy>() {
    model(|| {
        let mutex = Arc::new(GenericMutex::<Checked, P>::default());
        let guard = mutex.clone().try_lock_owned().unwrap();
        let mut first = Box::pin(mutex.clone().lock_owned());
        assert!(poll_once(first.as_mut()).is_pending());
        let threads = [spawn(move || drop(guard)), spawn(move || drop(first))];
        block_on(mutex.lock()).bump();
        threads
            .into_iter()
            .for_each(|thread| thread.join().unwrap());
        assert_eq!(mutex.try_lock().unwrap().get(), 1);
    });
}

#[test]
fn a_waiter_dropped_during_a_release_passes_its_turn_on() {
    drop_races_release::<Barging>();
    drop_races_release::<Fifo>();
}
