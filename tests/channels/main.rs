//! The channels.

#[path = "../common/mod.rs"]
pub mod common;

mod broadcast;
mod mpmc;
mod mpsc;
mod oneshot;
mod streams;
mod watch;

#[global_allocator]
static HEAP: common::CountingAllocator = common::CountingAllocator;
