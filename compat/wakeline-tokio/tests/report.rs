//! The stall report sees through the wrappers.

use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Waker};
use std::time::Duration;

use wakeline_tokio::diagnostics::snapshot_with_age;
use wakeline_tokio::sync::{RwLock, Semaphore};

fn queued<F: Future>(wait: F) -> Pin<Box<F>> {
    let (mut wait, mut cx) = (Box::pin(wait), Context::from_waker(Waker::noop()));
    assert!(wait.as_mut().poll(&mut cx).is_pending());
    wait
}

#[test]
fn waits_and_guards_appear_with_the_users_line() {
    let (lock, semaphore) = (Arc::new(RwLock::new(())), Arc::new(Semaphore::new(1)));
    let first = line!() + 1;
    let _guard = lock.clone().try_write_owned();
    let _permit = semaphore.try_acquire();
    let _read = queued(lock.read());
    let _write = queued(lock.clone().write_owned());
    let _borrowed = queued(semaphore.acquire());
    let _owned = queued(semaphore.clone().acquire_owned());
    let end = line!();

    let report = snapshot_with_age(Duration::ZERO).to_string();
    for line in first..end {
        assert!(report.contains(&format!("{}:{line}", file!())), "{report}");
    }
}
