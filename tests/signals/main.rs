//! `Notify`, the gates, the cells, `CancellationToken` and `SingleFlight`.

#[path = "../common/mod.rs"]
pub mod common;

mod cancellation;
mod event;
mod latches;
mod notify;
mod once_cell;
mod set_once;
mod single_flight;
mod taking_over;

#[global_allocator]
static HEAP: common::CountingAllocator = common::CountingAllocator;
