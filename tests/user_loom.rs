//! A user's loom build, which has `--cfg loom` and not `wakeline_loom`. `.ci/run` shows how to run it.

#![cfg(all(loom, not(wakeline_loom), feature = "blocking"))]

use std::sync::{Arc, mpsc};
use std::time::Duration;

use wakeline::blocking::block_on;
use wakeline::{CountdownLatch, Latch, OnceCell, Wait, WaitGroup, channel, oneshot, watch};

/// Waits in several ways for another thread, which `spawn` starts.
fn meet(spawn: fn(Box<dyn FnOnce() + Send>)) {
    let gates = Arc::new((Latch::new(), CountdownLatch::new(1), OnceCell::new()));
    let group = WaitGroup::new();
    let ((tx, rx), (reply, answer)) = (channel::bounded(1), oneshot::channel());
    let (watched, mut watcher) = watch::channel(0);
    let (theirs, token) = (gates.clone(), group.token());
    spawn(Box::new(move || {
        reply.send(rx.blocking_recv().unwrap()).unwrap();
        theirs.0.open();
        rx.blocking_recv().unwrap();
        theirs.1.count_down();
        theirs.2.set(7).unwrap();
        watched.send(8).unwrap();
        drop(token);
    }));
    assert!(gates.0.wait().blocking_timeout(Duration::ZERO).is_err());
    tx.blocking_send(1).unwrap();
    gates.0.wait().blocking();
    assert_eq!(answer.blocking_recv(), Ok(1));
    tx.blocking_send(2).unwrap();
    block_on(async {
        group.wait().await;
        gates.1.wait().await;
        assert_eq!(gates.2.wait().await, &7);
        assert_eq!(*watcher.wait_for(|&n| n > 0).await.unwrap(), 8);
    });
}

fn within_deadline(test: fn()) {
    let (done, ended) = mpsc::channel();
    std::thread::spawn(move || {
        test();
        done.send(())
    });
    assert_eq!(ended.recv_timeout(Duration::from_secs(60)), Ok(()));
}

#[test]
fn threads_block_outside_a_model() {
    within_deadline(|| meet(|run| drop(std::thread::spawn(run))));
}

#[test]
fn threads_block_inside_a_model_and_after_it() {
    within_deadline(|| {
        for _ in 0..2 {
            let mut builder = loom::model::Builder::new();
            builder.preemption_bound = Some(1);
            builder.check(|| meet(|run| drop(loom::thread::spawn(run))));
            meet(|run| drop(std::thread::spawn(run)));
        }
    });
}

#[test]
fn a_gate_can_be_static_and_a_timed_wait_on_it_ends() {
    static LATCH: Latch = Latch::new();
    within_deadline(|| {
        let moment = Duration::from_millis(1);
        assert!(LATCH.wait().blocking_timeout(moment).is_err());
        LATCH.open();
        assert!(LATCH.wait().blocking_timeout(moment).is_ok());
    });
}
