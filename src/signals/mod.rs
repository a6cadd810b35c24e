//! Ways to tell tasks that something has happened. Those that wake everyone share a `gate`.

#[forbid(unsafe_code)]
pub(crate) mod cancellation;
#[forbid(unsafe_code)]
pub(crate) mod countdown;
#[cfg_attr(all(loom, not(wakeline_loom)), path = "event_without_loom.rs")]
#[forbid(unsafe_code)]
mod event;
#[forbid(unsafe_code)]
mod gate;
#[forbid(unsafe_code)]
mod gate_wait;
#[forbid(unsafe_code)]
pub(crate) mod latch;
#[forbid(unsafe_code)]
pub(crate) mod notify;
#[forbid(unsafe_code)]
pub(crate) mod once_cell;
#[forbid(unsafe_code)]
pub(crate) mod reset_event;
pub(crate) mod set_once;
#[forbid(unsafe_code)]
pub(crate) mod single_flight;
#[forbid(unsafe_code)]
pub(crate) mod wait_group;
