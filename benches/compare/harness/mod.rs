//! Runs workloads and times them. Nothing here is generic over a contender.

mod calls;
pub mod cores;
mod hop;
mod job;
mod measure;
mod polls;
mod processor;
mod race;
mod runtime;
mod sample;
mod threads;
pub mod work;

pub use calls::{Calls, Log, Side, Tail};
pub use job::{Body, Figure, Job, Task};
pub use measure::{Bench, Plan, RaceResult, median};
pub use race::{
    BOTH, Contender, Entry, Group, Race, Races, Role, Suite, TOKIO, TWO_WORKERS, WORKER_COUNTS,
};
pub use runtime::Runtime;
pub use sample::Sample;
