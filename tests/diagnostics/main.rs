//! The stall report.
#![cfg(all(
    feature = "diagnostics",
    feature = "blocking",
    feature = "timer",
    not(loom)
))]

#[path = "../common/mod.rs"]
pub mod common;

mod calls;
mod channels;
mod cycles;
mod environment;
#[cfg(target_os = "linux")]
mod forks;
mod futurelocks;
mod helpers;
mod no_wolf;
mod programs;
mod records;
mod report;
mod stress;
mod support;
mod suspects;
mod tasks;
mod unchanged;
mod watchdog;

#[global_allocator]
static ALLOCATOR: common::CountingAllocator = common::CountingAllocator;
