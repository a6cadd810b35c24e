//! Code that uses the whole API of a release, and has to keep compiling. `record.py` writes it.

#![allow(warnings, clippy::all)]

#[rustfmt::skip]
#[path = "5e73433.rs"]
mod release_5e73433;

#[rustfmt::skip]
#[path = "8b0e871.rs"]
mod release_8b0e871;
