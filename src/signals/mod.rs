//! Ways to tell tasks that something has happened. Those that wake everyone share a `gate`.

pub(crate) mod countdown;
mod gate;
pub(crate) mod latch;
mod listening;
pub(crate) mod notify;
pub(crate) mod once_cell;
mod passing;
pub(crate) mod wait_group;
