//! The README and the pages under `docs/` that hold code, so that it runs as doctests.

#[cfg(feature = "timer")]
#[doc = include_str!("../README.md")]
mod readme {}

#[doc = include_str!("../docs/cancellation-and-fairness.md")]
mod cancellation_and_fairness {}

#[cfg(feature = "diagnostics")]
#[doc = include_str!("../docs/diagnosing-a-stall.md")]
mod diagnosing_a_stall {}

#[doc = include_str!("../docs/from-async-lock-and-async-channel.md")]
mod from_async_lock_and_async_channel {}

#[cfg(feature = "blocking")]
#[doc = include_str!("../docs/from-threads.md")]
mod from_threads {}

#[doc = include_str!("../docs/from-tokio.md")]
mod from_tokio {}
