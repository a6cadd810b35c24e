//! The tests of tokio's budget. The manifest chooses the tokio that they run on.

#[path = "../../tests/waits/budget.rs"]
mod budget;
#[path = "../../tests/common/mod.rs"]
pub mod common;
