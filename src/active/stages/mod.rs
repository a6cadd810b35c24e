//! The stages of a pipeline.
//!
//! A stage is a function that returns a future, not an `async fn`, so that its
//! [ports](ports::Ports) exist before the first poll and close even if there is none.

mod fan_in;
mod fan_out;
mod linear;
mod pipeline;
mod ports;
mod set;

pub use fan_in::{combiner, selector};
pub use fan_out::{broadcaster, round_robin, router};
pub use linear::{
    filter, flat_map, fold, for_each, map, sink, source, source_stream, transform, workers,
};
pub use pipeline::Pipeline;
