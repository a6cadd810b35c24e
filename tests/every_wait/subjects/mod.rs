//! A subject for each primitive.

mod active;
mod channel;
mod coordination;
mod fan_out;
mod gates;
mod light_switch;
mod meet;
mod monitor;
mod mpsc;
mod mutex;
mod pairs;
mod rwlock;
mod select;
mod semaphore;
mod stm;

pub use active::Requests;
pub use channel::Channel;
pub use coordination::{Flights, Phases, Pulses, Tokens};
pub use fan_out::{Evicting, Lossless, Watch};
pub use gates::{Group, Initialisers, Latches, Setting};
pub use light_switch::Switches;
pub use meet::{Notifications, Rounds, Swaps};
pub use monitor::{Regions, Tickets};
pub use mpsc::{Inboxes, Line};
pub use mutex::{Exclusion, Reentry, Several};
pub use pairs::Pairs;
pub use rwlock::Sharing;
pub use select::Selects;
pub use semaphore::Permits;
pub use stm::Transactions;

use std::any::TypeId;

use crate::subject::Promise;

/// What the mutex and the semaphore of a policy promise.
fn promise_of<P: 'static>() -> Promise {
    if TypeId::of::<P>() == TypeId::of::<wakeline::policy::Fifo>() {
        Promise::StrictOrder
    } else {
        Promise::DormantWaitersOwnNothing
    }
}
