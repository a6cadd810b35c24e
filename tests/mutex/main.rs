//! `Mutex` and `FifoMutex`.

#[path = "../common/mod.rs"]
pub mod common;

mod dormant;
mod guards;
mod order;
mod starvation;
mod traits;
