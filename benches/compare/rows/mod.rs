//! The workloads, one family to a file.
//!
//! To add a family, write a file with an `add` function and name it in [`all`]. [`barrier`] is a
//! short model. It has:
//!
//! - an adapter trait, implemented for wakeline's type and for each peer;
//! - a function, generic over that trait, that makes a [`Job`](crate::harness::Job) of about as
//!   many operations as it is asked for, and says how to check the result;
//! - a list of [`Entry`](crate::harness::Entry) values, which goes to [`Races::add`] once for each
//!   workload.
//!
//! Pass a workload's parameters as a value, not as generics: every instantiation is compiled.

mod barrier;
#[cfg(feature = "blocking")]
mod blocking;
mod channel;
mod condvar;
mod crowd;
mod latch;
mod load;
mod mutex;
mod notify;
mod oneshot;
mod rwlock;
mod semaphore;

use std::time::Duration;

use crate::harness::{Race, Races};

pub fn all() -> Vec<Race> {
    let mut races = Races::default();
    mutex::add(&mut races);
    semaphore::add(&mut races);
    rwlock::add(&mut races);
    barrier::add(&mut races);
    channel::add(&mut races);
    oneshot::add(&mut races);
    latch::add(&mut races);
    notify::add(&mut races);
    condvar::add(&mut races);
    #[cfg(feature = "blocking")]
    blocking::add(&mut races);
    races.0
}

/// Lets the crates that count the cores once do so now. On a pinned thread they would find one.
pub fn prime() {
    let moment = Duration::from_millis(1);
    crossfire::detect_backoff_cfg();
    let (_sender, receiver) = kanal::bounded::<()>(0);
    assert!(receiver.recv_timeout(moment).is_err());
    #[cfg(feature = "blocking")]
    {
        use wakeline::Wait;
        let mutex = wakeline::Mutex::new(());
        let _held = mutex.blocking_lock();
        assert!(mutex.lock().blocking_timeout(moment).is_err());
    }
}
