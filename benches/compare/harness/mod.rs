//! Runs workloads and times them. Nothing here is generic over a contender.

pub mod cores;
mod hop;
mod job;
mod measure;
mod polls;
mod race;
mod runtime;
mod sample;
mod threads;

pub use job::Body;
pub use job::{Job, Task, Waits};
pub use measure::{Bench, Plan, RaceResult, median};
pub use race::{BOTH, Contender, Entry, Group, Race, Races, Role, Suite};
pub use runtime::Runtime;
pub use sample::Sample;
