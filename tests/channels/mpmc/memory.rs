//! What a channel allocates.

use std::pin::pin;
use std::task::{Context, Waker};

use wakeline::channel;

use crate::common::{allocations, live_bytes};

#[test]
fn a_bounded_channel_allocates_nothing_in_a_steady_flow() {
    for capacity in [0, 1, 128, 10_000] {
        let (tx, rx) = channel::bounded(capacity);
        let cx = &mut Context::from_waker(Waker::noop());
        let mut fill_and_drain = || {
            assert!(pin!(rx.recv()).poll(cx).is_pending());
            (0..capacity).for_each(|n| tx.try_send(n).unwrap());
            let mut send = pin!(tx.send(capacity));
            assert!(send.as_mut().poll(cx).is_pending());
            while rx.try_recv().is_ok() {}
            assert!(send.poll(cx).is_ready());
            while rx.try_recv().is_ok() {}
        };
        fill_and_drain();
        assert_eq!(allocations(|| (0..5).for_each(|_| fill_and_drain())), 0);
    }
}

#[test]
fn a_huge_capacity_is_not_allocated_up_front() {
    let before = live_bytes();
    let (tx, _rx) = channel::bounded::<u64>(usize::MAX);
    assert!(live_bytes() - before < 8 * 1024);
    assert_eq!(tx.capacity(), Some(usize::MAX));
}

#[test]
fn an_unbounded_channel_gives_a_burst_back() {
    let (tx, rx) = channel::unbounded();
    let before = live_bytes();
    (0..100_000).for_each(|n| tx.try_send([n; 10]).unwrap());
    assert!(live_bytes() - before >= 8_000_000);
    (0..100_000_u64).for_each(|n| assert_eq!(rx.try_recv(), Ok([n; 10])));
    assert!(live_bytes() - before < 70 * 1024);
}
