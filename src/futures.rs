//! The futures of the types at the crate root, for code that has to name them.

pub use crate::locks::mutex::{Lock, LockOwned};
pub use crate::locks::semaphore::{Acquire, AcquireOwned};
#[cfg(feature = "timer")]
pub use crate::wait::Timeout;
pub use crate::wait::Until;
