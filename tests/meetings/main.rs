//! The barrier and the exchanger.

#[path = "../common/mod.rs"]
pub mod common;

mod barrier;
mod exchanger;

#[global_allocator]
static HEAP: common::CountingAllocator = common::CountingAllocator;
