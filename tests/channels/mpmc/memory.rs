//! What a channel allocates.

use std::cell::Cell;
use std::pin::pin;
use std::task::{Context, Waker};

use wakeline::channel::{self, Receiver};
use wakeline::mpsc;

use crate::common::{IN_ALLOCATOR, Task, allocations, live_bytes, now};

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

/// What the channel that `make` returns keeps once `drain` has emptied it of a burst.
fn kept<T, C>(
    burst: usize,
    message: impl Fn() -> T,
    make: impl FnOnce() -> C,
    send: impl Fn(&C, T),
    drain: impl FnOnce(&mut C) -> usize,
) -> isize {
    let before = live_bytes();
    let mut channel = make();
    (0..burst).for_each(|_| send(&channel, message()));
    assert_eq!(drain(&mut channel), burst);
    live_bytes() - before
}

fn assert_keeps_at_most_twice_what_tokio_does<T: Copy>(message: T) {
    for burst in [2_000, 2_047, 2_077] {
        let theirs = kept(
            burst,
            || message,
            tokio::sync::mpsc::unbounded_channel,
            |(tx, _), message| assert!(tx.send(message).is_ok()),
            |(_, rx)| std::iter::from_fn(|| rx.try_recv().ok()).count(),
        );
        let drains: [fn(&Receiver<T>) -> usize; 3] = [
            |rx| rx.try_iter().count(),
            |rx| now(rx.recv_many(&mut Vec::new(), usize::MAX)),
            |rx| (rx.close(), rx.try_iter().count()).1,
        ];
        for drain in drains {
            let ours = kept(
                burst,
                || message,
                channel::unbounded,
                |(tx, _), message| assert!(tx.try_send(message).is_ok()),
                |(_, rx)| drain(rx),
            );
            let size = size_of::<T>();
            println!("messages of {size} bytes: {ours} against {theirs}");
            assert!(ours <= 2 * theirs);
        }
    }
}

#[test]
fn a_drained_unbounded_channel_keeps_at_most_twice_what_tokios_does() {
    #[derive(Clone, Copy)]
    #[repr(align(128))]
    struct Aligned(#[expect(dead_code)] u8);

    assert_keeps_at_most_twice_what_tokio_does(());
    assert_keeps_at_most_twice_what_tokio_does(0_u8);
    assert_keeps_at_most_twice_what_tokio_does(0_u64);
    assert_keeps_at_most_twice_what_tokio_does(0_u128);
    assert_keeps_at_most_twice_what_tokio_does([0_u64; 8]);
    assert_keeps_at_most_twice_what_tokio_does(Aligned(0));
    assert_keeps_at_most_twice_what_tokio_does([0_u8; 1024]);
}

#[test]
fn a_rendezvous_gives_back_what_a_crowd_of_receivers_needed() {
    let (tx, rx) = channel::bounded::<u64>(0);
    let before = live_bytes();
    let crowd = Vec::from_iter((0..2_000).map(|_| Task::queued(rx.recv())));
    (0..2_000).for_each(|n| tx.try_send(n).unwrap());
    (crowd.into_iter().zip(0..)).for_each(|(mut task, n)| assert_eq!(task.ready(), Ok(n)));
    assert!(live_bytes() - before < 4 * 1024);
}

#[test]
fn a_large_capacity_is_allocated_as_it_is_used_and_freed_with_the_channel() {
    let before = live_bytes();
    let (tx, rx) = channel::bounded::<[u64; 8]>(1 << 30);
    for _ in 0..10_000 {
        tx.try_send([0; 8]).unwrap();
        rx.try_recv().unwrap();
    }
    assert!(live_bytes() - before < 16 * 1024);
    (0..10_000).for_each(|_| tx.try_send([0; 8]).unwrap());
    assert!(live_bytes() - before < 2 * 10_000 * 64);
    drop((tx, rx));
    assert_eq!(live_bytes(), before);
}

#[test]
fn a_wait_that_holds_no_message_has_no_room_for_one() {
    fn sizes<T>() -> [usize; 5] {
        [
            size_of::<channel::Recv<'_, T>>(),
            size_of::<channel::RecvMany<'_, T>>(),
            size_of::<channel::Reserve<'_, T>>(),
            size_of::<channel::Closed<'_, T>>(),
            size_of::<mpsc::Recv<'_, T>>(),
        ]
    }
    assert_eq!(sizes::<[u128; 1024]>(), sizes::<u8>());
}

#[test]
fn a_bounded_channel_is_never_far_ahead_of_what_it_holds() {
    let before = live_bytes();
    let (tx, _rx) = channel::bounded::<[u8; 1024]>(1000);
    assert!(live_bytes() - before < 8 * 1024);
    for held in 1..=1000 {
        tx.try_send([0; 1024]).unwrap();
        assert!(live_bytes() - before < (held + 48) * 1024);
    }
}

#[test]
fn a_small_bounded_channel_allocates_only_when_it_is_made() {
    fn check<T: Copy>(message: T, capacity: usize) {
        let (tx, _rx) = channel::bounded(capacity);
        let fill = || assert!((0..capacity).all(|_| tx.try_send(message).is_ok()));
        assert_eq!(allocations(fill), 0);
    }

    check((), 4096);
    check(0_u8, 4096);
    check(0_u64, 512);
}

#[test]
fn an_unbounded_channel_allocates_nothing_in_a_steady_flow() {
    let (tx, rx) = channel::unbounded();
    let flow = |burst: u64| {
        for _ in 0..500 {
            (0..burst).for_each(|n| tx.try_send(n).unwrap());
            (0..burst).for_each(|n| assert_eq!(rx.try_recv(), Ok(n)));
        }
    };
    for burst in [1, 20] {
        flow(burst);
        assert_eq!(allocations(|| flow(burst)), 0);
    }
}

#[test]
fn a_million_messages_without_a_size_take_under_4_kib() {
    const MILLION: usize = 1_000_000;

    fn check<C>(make: fn() -> C, send: fn(&C) -> bool, receive: fn(&mut C) -> bool) {
        let before = live_bytes();
        let mut channel = make();
        assert!((0..MILLION).all(|_| send(&channel)));
        assert!(live_bytes() - before < 4 * 1024);
        assert!((0..MILLION).all(|_| receive(&mut channel)) && !receive(&mut channel));
    }

    for make in [|| channel::bounded(MILLION), || channel::unbounded()] {
        check(
            make,
            |(tx, _)| tx.try_send(()).is_ok(),
            |(_, rx)| rx.try_recv().is_ok(),
        );
    }
    check(
        || mpsc::channel(MILLION),
        |(tx, _)| tx.try_send(()).is_ok(),
        |(_, rx)| rx.try_recv().is_ok(),
    );
    check(
        mpsc::unbounded_channel,
        |(tx, _)| tx.send(()).is_ok(),
        |(_, rx)| rx.try_recv().is_ok(),
    );
}

#[test]
fn an_empty_mpsc_channel_takes_at_most_half_as_much_again_as_tokios() {
    fn bytes<C>(make: impl Fn() -> C) -> isize {
        // The first channel of a thread may also allocate a table of `diagnostics`.
        drop(make());
        let before = live_bytes();
        let _channel = make();
        live_bytes() - before
    }

    fn check<T>() {
        let ours = bytes(|| mpsc::channel::<T>(1024));
        let theirs = bytes(|| tokio::sync::mpsc::channel::<T>(1024));
        println!(
            "messages of {} bytes: {ours} against {theirs}",
            size_of::<T>()
        );
        assert!(2 * ours <= 3 * theirs);
    }

    check::<()>();
    check::<u8>();
    check::<u64>();
    check::<[u64; 8]>();
    check::<[u8; 1024]>();
}

/// The buffer grows by 16, 16 and 8 slots. While one send allocates the second segment, other sends
/// add that segment and fill it, so the first send comes back with a segment that is too long.
#[test]
fn a_buffer_that_two_senders_grow_at_once_stays_within_the_capacity() {
    thread_local!(static RIVAL: Cell<Option<mpsc::Sender<u64>>> = const { Cell::new(None) });

    let (tx, mut rx) = mpsc::channel(40);
    (0..15).for_each(|n| tx.try_send(n).unwrap());
    RIVAL.set(Some(tx.clone()));
    IN_ALLOCATOR.set(|| {
        IN_ALLOCATOR.set(|| ());
        let rival = RIVAL.take().unwrap();
        (15..31).for_each(|n| rival.try_send(n).unwrap());
    });
    (31..40).for_each(|n| tx.try_send(n).unwrap());
    let flow = || {
        for n in 0..100 {
            assert!(tx.try_send(0).is_err());
            assert_eq!((rx.try_recv(), tx.try_send(n + 40)), (Ok(n), Ok(())));
        }
    };
    assert_eq!(allocations(flow), 0);
}
