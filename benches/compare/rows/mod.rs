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

mod active;
mod barrier;
mod blocking;
mod broadcast;
pub mod built;
mod channel;
mod condvar;
mod coordination;
mod crowd;
mod latch;
mod load;
mod mutex;
mod notify;
mod oneshot;
mod rwlock;
mod select;
mod semaphore;
mod stm;
pub mod timeout;
mod watch;
mod when;

use std::time::Duration;

use wakeline::Wait;

use crate::harness::{Race, Races};

/// Adds a family's rows. One that `BENCH_FAMILIES` leaves out generates no code.
macro_rules! family {
    ($races:ident, $family:ident) => {
        family!($races, $family, $family::add)
    };
    ($races:ident, $family:ident, $add:path) => {
        if const { built::has_family(stringify!($family)) } {
            $add(&mut $races);
        }
    };
}

pub fn all() -> Vec<Race> {
    let mut races = Races::default();
    family!(races, mutex);
    family!(races, semaphore);
    family!(races, rwlock);
    family!(races, barrier);
    family!(races, channel);
    family!(races, mpsc, channel::mpsc::add);
    family!(races, channel_uses, channel::add_uses);
    family!(races, channel_waits, channel::add_waits);
    family!(races, select);
    family!(races, oneshot);
    family!(races, broadcast);
    family!(races, watch);
    family!(races, latch);
    family!(races, notify);
    family!(races, coordination);
    family!(races, condvar);
    family!(races, active);
    family!(races, when);
    family!(races, stm);
    family!(races, timeout);
    family!(races, blocking);
    races.0
}

/// Lets the crates that count the cores once do so now. On a pinned thread they would find one.
pub fn prime() {
    let moment = Duration::from_millis(1);
    crossfire::detect_backoff_cfg();
    let (_sender, receiver) = kanal::bounded::<()>(0);
    assert!(receiver.recv_timeout(moment).is_err());
    let mutex = wakeline::Mutex::new(());
    let _held = mutex.blocking_lock();
    assert!(mutex.lock().blocking_timeout(moment).is_err());
}
