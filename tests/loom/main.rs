//! Loom models of the races in the real code. `.ci/run` shows how to run them.

#![cfg(wakeline_loom)]

mod support;

mod active;
mod ahead;
mod barrier;
#[cfg(feature = "blocking")]
mod blocking;
mod broadcast;
mod channel;
mod channel_engine;
mod condvar;
mod coordination;
mod exchanger;
mod latches;
mod light_switch;
mod lock_all;
mod monitor;
mod mpsc;
mod mutex;
mod notify;
mod oneshot;
mod queue;
mod rwlock;
mod select;
mod semaphore;
mod stm;
mod timer;
mod watch;
