//! The stages of a pipeline.
//!
//! A stage is a function that returns a future, not an `async fn`, so that its
//! [ports](ports::Ports) exist before the first poll and close even if there is none.

pub(super) mod branching;
pub(super) mod linear;
pub(super) mod pipeline;
mod ports;
