//! Places where tasks wait for each other.

#![forbid(unsafe_code)]

pub(crate) mod barrier;
pub(crate) mod exchanger;
pub(crate) mod phaser;
