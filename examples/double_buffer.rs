//! Double buffering with an exchanger, on threads alone.
//!
//! One thread fills a buffer while the other empties a second. When both are ready they swap, so
//! nothing is copied or allocated on the way, and no buffer ever has two owners.
//!
//! Run it with `--features blocking`.

use std::collections::HashSet;
use std::thread;

use wakeline::{Exchanger, Wait};

const BUFFER: usize = 256;
const SAMPLES: u64 = 100_000;

/// An empty buffer says that there is no more.
fn fill(exchanger: &Exchanger<Vec<u64>>) {
    let mut samples = 0..SAMPLES;
    let mut buffer = Vec::with_capacity(BUFFER);
    loop {
        buffer.extend(samples.by_ref().take(BUFFER));
        let was_the_end = buffer.is_empty();
        buffer = exchanger.exchange(buffer).blocking();
        if was_the_end {
            return;
        }
    }
}

/// Returns the samples, and the number of different buffers that they came in.
fn empty(exchanger: &Exchanger<Vec<u64>>) -> (Vec<u64>, usize) {
    let (mut samples, mut addresses) = (Vec::new(), HashSet::new());
    let mut buffer = Vec::with_capacity(BUFFER);
    loop {
        buffer = exchanger.exchange(buffer).blocking();
        if buffer.is_empty() {
            return (samples, addresses.len());
        }
        addresses.insert(buffer.as_ptr());
        samples.append(&mut buffer);
    }
}

fn main() {
    let exchanger = Exchanger::new();
    let (samples, buffers) = thread::scope(|scope| {
        scope.spawn(|| fill(&exchanger));
        empty(&exchanger)
    });
    println!("{} samples came through {buffers} buffers", samples.len());
    assert!(samples.into_iter().eq(0..SAMPLES));
    assert_eq!(buffers, 2);
}
