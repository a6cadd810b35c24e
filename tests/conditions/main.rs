//! The condition variable and the monitors.

#[path = "../common/mod.rs"]
pub mod common;

mod condvar;
mod condvar_fairness;
mod monitor;
mod spawnable;

#[global_allocator]
static HEAP: common::CountingAllocator = common::CountingAllocator;
