//! Mutexes, reader-writer locks, semaphores, and the tools made of them.

#[path = "../common/mod.rs"]
pub mod common;

#[cfg(feature = "tokio")]
mod budget;
mod costs;
mod fairness;
mod light_switch;
mod light_switch_on_mutex;
mod limits;
mod lock_all;
mod mutex;
mod reentrant;
mod rwlock;
mod semaphore;
mod tokio_names;

#[global_allocator]
static HEAP: common::CountingAllocator = common::CountingAllocator;
