//! Ways to tell tasks that something has happened.
//!
//! The latches, `WaitGroup` and the cells are built on `gate`. `CancellationToken` is built on
//! `Event`.

pub(crate) mod cancellation;
pub(crate) mod countdown;
pub(crate) mod event;
mod gate;
pub(crate) mod latch;
pub(crate) mod notify;
pub(crate) mod once_cell;
pub(crate) mod relay;
#[allow(unsafe_code)]
pub(crate) mod set_once;
pub(crate) mod single_flight;
pub(crate) mod wait_group;
