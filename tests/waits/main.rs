//! What serves every wait: giving up, blocking and tokio's budget.

#[path = "../common/mod.rs"]
pub mod common;

mod blocking;
mod budget;
mod giving_up;
mod helping_itself;
mod select;
mod spawning;
#[cfg(feature = "timer")]
mod timer;
mod tokio_paths;

#[global_allocator]
static HEAP: common::CountingAllocator = common::CountingAllocator;
