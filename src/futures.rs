//! The futures of the types at the crate root, for code that has to name them.

pub use crate::conditions::condvar::CondvarWait;
#[cfg(feature = "timer")]
pub use crate::conditions::condvar::CondvarWaitTimeout;
pub use crate::conditions::monitor::MonitorWait;
#[cfg(feature = "timer")]
pub use crate::conditions::monitor::MonitorWaitTimeout;
pub use crate::locks::light_switch::{EnterSwitch, EnterSwitchOwned};
pub use crate::locks::lock_all::LockAll;
pub use crate::locks::mutex::{Lock, LockOwned};
pub use crate::locks::reentrant::ReentrantLock;
pub use crate::locks::rwlock::{
    Read, ReadOwned, UpgradableRead, UpgradableReadOwned, Upgrade, UpgradeOwned, Write, WriteOwned,
};
pub use crate::locks::semaphore::{Acquire, AcquireOwned};
pub use crate::meetings::barrier::BarrierWait;
pub use crate::meetings::exchanger::Exchange;
pub use crate::meetings::phaser::PhaserWait;
pub use crate::signals::cancellation::{
    RunUntilCancelled, RunUntilCancelledOwned, WaitForCancellationFuture,
    WaitForCancellationFutureOwned,
};
pub use crate::signals::countdown::{CountdownLatchWait, CountdownLatchWaitOwned};
pub use crate::signals::event::EventWait;
pub use crate::signals::latch::{LatchWait, LatchWaitOwned};
pub use crate::signals::notify::{Notified, OwnedNotified};
pub use crate::signals::once_cell::{GetOrInit, GetOrTryInit, OnceCellWait};
pub use crate::signals::set_once::SetOnceWait;
pub use crate::signals::single_flight::SingleFlightRun;
pub use crate::signals::wait_group::{WaitGroupWait, WaitGroupWaitOwned};
#[cfg(feature = "timer")]
pub use crate::wait::Timeout;
pub use crate::wait::{Abandonable, Until};
