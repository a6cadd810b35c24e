//! The barrier, the phaser and the exchanger.

#[path = "../common/mod.rs"]
pub mod common;

mod barrier;
mod exchanger;
mod phaser;

#[global_allocator]
static HEAP: common::CountingAllocator = common::CountingAllocator;
