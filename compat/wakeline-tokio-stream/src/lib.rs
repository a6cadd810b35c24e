//! [`tokio_stream`], for a program that has moved to `wakeline-tokio`.
//!
//! ```toml
//! tokio-stream = { package = "wakeline-tokio-stream", path = "../wakeline/compat/wakeline-tokio-stream" }
//! ```
//!
//! It replaces the wrappers of the channels' receivers. Everything else is tokio-stream's own, and
//! so are the features.

#![forbid(unsafe_code)]

mod mpsc;

pub use tokio_stream::*;

/// Wrappers that make a `Stream` of one of tokio's types, or of one of wakeline's receivers.
pub mod wrappers {
    #[allow(unused_imports, reason = "with no feature, every name is replaced")]
    pub use tokio_stream::wrappers::*;
    pub use wakeline::broadcast::BroadcastStream;
    pub use wakeline::watch::WatchStream;

    pub use crate::mpsc::{ReceiverStream, UnboundedReceiverStream};

    /// The errors of the wrappers.
    pub mod errors {
        pub use wakeline::broadcast::error::BroadcastStreamRecvError;
    }
}
