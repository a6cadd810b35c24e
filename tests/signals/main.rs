//! `Notify`, the latches, `WaitGroup` and `OnceCell`.

#[path = "../common/mod.rs"]
pub mod common;

mod latches;
mod notify;
mod once_cell;
mod set_once;

#[global_allocator]
static HEAP: common::CountingAllocator = common::CountingAllocator;
