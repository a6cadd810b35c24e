//! Tools that the tests share. Declare it as `pub mod common;`, so that unused ones raise no warning.

mod clock;
mod executors;
mod heap;
mod nesting;
mod payloads;
mod policies;
mod spawning;
mod task;
mod yielding;

pub use clock::{Clock, run_woken};
pub use executors::{Executor, everywhere, within_deadline};
pub use heap::{CountingAllocator, IN_ALLOCATOR, allocations, forget, live_bytes};
pub use nesting::{Layer, nested};
pub use payloads::{Drops, Neither, OnDrop, SendOnly, SyncOnly, Tracked};
pub use policies::AnyPolicy;
pub use spawning::spawn;
pub use task::{Task, now, panic_message, waker_fn, waker_with_drop};
pub use yielding::{WHOLE_BUDGET, spend_budget, with_budget_spent, with_whole_budget, yields};
