//! The condition variable, the monitors and transactional memory.

#[path = "../common/mod.rs"]
pub mod common;

mod condvar;
mod condvar_fairness;
mod monitor;
mod spawnable;
mod stm;

#[global_allocator]
static HEAP: common::CountingAllocator = common::CountingAllocator;
