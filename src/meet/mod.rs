//! Layer 4: the places where tasks meet or signal each other, on the wait queue.

mod barrier;
mod exchanger;
mod notified;
mod notify;

pub use barrier::{Barrier, BarrierWait, BarrierWaitResult};
pub use exchanger::{Exchange, Exchanger, TryExchangeError};
pub use notified::{Notified, OwnedNotified};
pub use notify::Notify;
