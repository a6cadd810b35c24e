//! The futures of the types at the crate root, for code that has to name them.

pub use crate::compose::condvar::CondvarWait;
#[cfg(feature = "timer")]
pub use crate::compose::condvar::CondvarWaitTimeout;
pub use crate::compose::light_switch::{EnterSwitch, EnterSwitchOwned};
pub use crate::compose::lock_all::LockAll;
pub use crate::compose::monitor::MonitorWait;
pub use crate::compose::reentrant::ReentrantLock;
pub use crate::gates::{
    CountdownLatchWait, CountdownLatchWaitOwned, GetOrInit, GetOrTryInit, LatchWait,
    LatchWaitOwned, OnceCellWait, WaitGroupWait, WaitGroupWaitOwned,
};
pub use crate::locks::mutex::{Lock, LockOwned};
pub use crate::locks::rwlock::{
    Read, ReadOwned, UpgradableRead, UpgradableReadOwned, Upgrade, UpgradeOwned, Write, WriteOwned,
};
pub use crate::locks::semaphore::{Acquire, AcquireOwned};
pub use crate::meet::{BarrierWait, Exchange, Notified, OwnedNotified};
#[cfg(feature = "timer")]
pub use crate::wait::Timeout;
pub use crate::wait::Until;
