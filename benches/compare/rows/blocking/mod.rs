//! Plain threads, pinned to the cores in turn.

mod barrier;
mod channel;
mod mutex;

use super::load::Shared;
use crate::harness::{Body, Races};

pub fn add(races: &mut Races) {
    mutex::add(races);
    channel::add(races);
    barrier::add(races);
}

/// Makes `count` threads that run `body` on `state`.
fn threads<T: Send + Sync + 'static>(
    count: u64,
    state: Shared<T>,
    body: impl Fn(&T) -> u64 + Copy + Send + 'static,
) -> Vec<Body> {
    let thread = |_| -> Body {
        let state = state.clone();
        Box::new(move || body(&state))
    };
    (0..count).map(thread).collect()
}
