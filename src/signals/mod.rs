//! Ways to tell tasks that something has happened. Those that wake everyone share a `gate`.

pub(crate) mod countdown;
#[cfg_attr(all(loom, not(wakeline_loom)), path = "event_without_loom.rs")]
mod event;
mod gate;
pub(crate) mod latch;
pub(crate) mod notify;
pub(crate) mod once_cell;
mod passing;
pub(crate) mod wait_group;
