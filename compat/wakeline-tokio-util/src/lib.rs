//! [`tokio_util`], for a program that has moved to [`wakeline_tokio`].
//!
//! ```toml
//! tokio-util = { package = "wakeline-tokio-util", path = "../wakeline/compat/wakeline-tokio-util" }
//! ```
//!
//! It replaces `PollSender`, `PollSemaphore`, the cancellation token, and the trait that takes a
//! token. Everything else is tokio-util's own, and so are the features.

#![forbid(unsafe_code)]

pub mod future;
mod with_token;

pub use tokio_util::*;

/// Synchronisation utilities, for wakeline's primitives.
pub mod sync {
    pub use tokio_util::sync::*;
    pub use wakeline::futures::{WaitForCancellationFuture, WaitForCancellationFutureOwned};
    pub use wakeline::mpsc::{PollSendError, PollSender};
    pub use wakeline::{CancellationToken, DropGuard, DropGuardRef};
    pub use wakeline_tokio::__for_tokio_util::PollSemaphore;
}

/// Tokio-util's time utilities, with this crate's [`FutureExt`](future::FutureExt).
#[cfg(feature = "time")]
pub mod time {
    pub use tokio_util::time::*;

    pub use crate::future::FutureExt;
}
