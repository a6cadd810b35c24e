//! Layer 4: the gates, which let every waiter through at once. They are built on `event-listener`.

mod countdown;
mod gate;
mod initialise;
mod latch;
mod listening;
mod once_cell;
mod passing;
mod wait_group;

pub use countdown::{CountdownLatch, CountdownLatchWait, CountdownLatchWaitOwned};
pub use initialise::{GetOrInit, GetOrTryInit};
pub use latch::{Latch, LatchWait, LatchWaitOwned};
pub use once_cell::{OnceCell, OnceCellWait, SetError};
pub use wait_group::{WaitGroup, WaitGroupToken, WaitGroupWait, WaitGroupWaitOwned};
