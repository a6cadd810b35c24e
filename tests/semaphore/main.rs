//! `Semaphore` and `FifoSemaphore`.

#[path = "../common/mod.rs"]
pub mod common;

mod closing;
mod mass_wake;
mod order;
mod permits;
