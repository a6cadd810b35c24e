//! Places where tasks wait for each other.

pub(crate) mod barrier;
pub(crate) mod exchanger;
pub(crate) mod phaser;
