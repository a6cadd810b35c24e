//! [`tokio`], with wakeline's primitives as its [`sync`] module.
//!
//! Depend on it under tokio's name, and a program moves without a change to its source:
//!
//! ```toml
//! tokio = { package = "wakeline-tokio", path = "../wakeline/compat/wakeline-tokio", features = ["full"] }
//! ```
//!
//! Everything outside `sync` is tokio's own, so the program still shares one runtime with its
//! dependencies. The features are tokio's too, with two additions:
//!
//! - `test-util` also makes wakeline's timeouts, such as `send_timeout`, follow a paused clock.
//! - `diagnostics` adds wakeline's report of who waits for what, as `tokio::diagnostics`.

#![deny(unsafe_code)]

pub mod sync;

pub use tokio::*;
#[cfg(feature = "diagnostics")]
pub use wakeline::diagnostics;

/// What `wakeline-tokio-util` exports, but has to be defined beside the semaphore's private parts.
#[doc(hidden)]
pub mod __for_tokio_util {
    pub use crate::sync::poll_semaphore::PollSemaphore;
}
