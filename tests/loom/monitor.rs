use std::sync::Arc;

use loom::thread::JoinHandle;
use wakeline::{Condition, HoareMonitor, Monitor};

use crate::support::{Checked, block_on, model, poll_once, spawn};

const READY: Condition = Condition::new(0);

fn beside<M: 'static>(monitor: &Arc<M>, run: impl FnOnce(&M) + 'static) -> JoinHandle<()> {
    let monitor = monitor.clone();
    spawn(move || run(&monitor))
}

fn join<const N: usize>(threads: [JoinHandle<()>; N]) {
    for thread in threads {
        thread.join().unwrap();
    }
}

#[test]
fn regions_that_arrive_at_any_moment_run_in_the_order_of_their_predicates() {
    model(|| {
        let monitor = Arc::new(Monitor::<Checked>::default());
        let region =
            |turn| move |m: &Monitor<Checked>| block_on(m.when(move |n| n.get() == turn)).bump();
        let guard = monitor.try_enter().unwrap();
        guard.bump();
        let threads = [2, 1].map(|turn| beside(&monitor, region(turn)));
        drop(guard);
        join(threads);
        assert_eq!(monitor.try_enter().unwrap().get(), 3);
    });
}

#[test]
fn a_region_dropped_during_the_search_passes_the_baton_on() {
    model(|| {
        let monitor = Arc::new(Monitor::<Checked>::default());
        let mut first = Box::pin(monitor.when(|n| n.get() == 1));
        assert!(poll_once(first.as_mut()).is_pending());
        let threads = [
            beside(&monitor, |m| block_on(m.enter()).bump()),
            beside(&monitor, |m| block_on(m.when(|n| n.get() == 1)).bump()),
        ];
        drop(first);
        join(threads);
        assert_eq!(monitor.try_enter().unwrap().get(), 2);
    });
}

#[test]
fn a_mesa_signal_that_races_a_drop_reaches_the_next_waiter() {
    model(|| {
        let monitor = Arc::new(Monitor::<Checked>::default());
        let [first, second] = [(); 2].map(|()| {
            let mut wait = Box::pin(monitor.try_enter().unwrap().wait(READY));
            assert!(poll_once(wait.as_mut()).is_pending());
            wait
        });
        let signaller = beside(&monitor, |m| {
            let guard = block_on(m.enter());
            guard.signal(READY);
            guard.bump();
        });
        drop(first);
        assert_eq!(block_on(second).get(), 1);
        join([signaller]);
    });
}

#[test]
fn a_hoare_signaller_gets_the_monitor_back_from_a_waiter_that_is_dropped() {
    model(|| {
        let monitor = Arc::new(HoareMonitor::<Checked>::default());
        let mut wait = Box::pin(monitor.try_enter().unwrap().wait(READY));
        assert!(poll_once(wait.as_mut()).is_pending());
        let signaller = beside(&monitor, |m| {
            let guard = block_on(m.enter());
            let before = guard.get();
            assert_eq!(block_on(guard.signal(READY)).get(), before);
        });
        drop(wait);
        block_on(monitor.enter()).bump();
        join([signaller]);
    });
}

#[test]
fn a_hoare_buffer_holds_with_if() {
    async fn make(monitor: &HoareMonitor<bool>, full: bool) {
        let mut slot = monitor.enter().await;
        if *slot == full {
            slot = slot.wait(Condition::new(full.into())).await;
        }
        assert_ne!(std::mem::replace(&mut *slot, full), full);
        drop(slot.signal(Condition::new((!full).into())).await);
    }

    // One consumer waits already, and the other tries to get in before it.
    model(|| {
        let monitor = Arc::new(HoareMonitor::new(false));
        let mut waiting = Box::pin(make(&monitor, false));
        assert!(poll_once(waiting.as_mut()).is_pending());
        let producer = beside(&monitor, |m| block_on(make(m, true)));
        let mut rival = Box::pin(make(&monitor, false));
        assert!(poll_once(rival.as_mut()).is_pending());
        assert!(poll_once(rival.as_mut()).is_pending());
        drop(rival);
        block_on(waiting);
        join([producer]);
    });
}

#[cfg(feature = "timer")]
#[test]
fn a_signal_that_races_a_timeout_leaves_the_waiter_inside() {
    model(|| {
        let monitor = Arc::new(Monitor::<Checked>::default());
        let guard = monitor.try_enter().unwrap();
        let signaller = beside(&monitor, |m| {
            let guard = block_on(m.enter());
            if guard.has_waiters(READY) {
                guard.signal(READY);
                guard.bump();
            }
        });
        let (guard, result) = block_on(guard.wait_timeout(READY, std::time::Duration::ZERO));
        assert!(result.timed_out() || guard.get() == 1);
        drop(guard);
        join([signaller]);
        assert!(!monitor.try_enter().unwrap().has_waiters(READY));
    });
}
