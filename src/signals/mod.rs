//! Ways to tell tasks that something has happened. The latches, `WaitGroup` and the cells share a `gate`.

#[forbid(unsafe_code)]
pub(crate) mod cancellation;
#[forbid(unsafe_code)]
pub(crate) mod countdown;
#[forbid(unsafe_code)]
pub(crate) mod event;
#[forbid(unsafe_code)]
mod gate;
#[forbid(unsafe_code)]
mod gate_wait;
#[forbid(unsafe_code)]
pub(crate) mod latch;
#[cfg_attr(
    any(not(feature = "std"), all(loom, not(wakeline_loom))),
    path = "listener_on_queue.rs"
)]
#[forbid(unsafe_code)]
mod listener;
#[forbid(unsafe_code)]
pub(crate) mod notify;
#[forbid(unsafe_code)]
pub(crate) mod once_cell;
pub(crate) mod set_once;
#[forbid(unsafe_code)]
pub(crate) mod single_flight;
#[forbid(unsafe_code)]
pub(crate) mod wait_group;
