use std::pin::pin;
use std::task::{Context, Waker};

use wakeline::active::{self, Pipeline};

use crate::common::{Task, allocations, live_bytes, now};
use crate::{channels, log, push};

#[test]
fn a_call_allocates_once() {
    let (handle, object) = active::object(0, 1);
    let (mut object, mut cx) = (pin!(object), Context::from_waker(Waker::noop()));
    let mut round_trip = || {
        let mut call = pin!(handle.call(|count| *count += 1));
        assert!(call.as_mut().poll(&mut cx).is_pending());
        assert!(object.as_mut().poll(&mut cx).is_pending());
        assert!(call.poll(&mut cx).is_ready());
    };
    round_trip();
    assert_eq!(allocations(|| (0..100).for_each(|_| round_trip())), 100);
}

#[test]
fn requests_that_are_given_up_leave_the_heap_flat() {
    let (handle, mut object) = log(1);
    now(handle.send(push(0)).when(|_| false)).unwrap();
    let mut round = |polls_object| {
        let _given_up = (
            Task::queued(handle.call(push(0)).when(|_| false)),
            Task::queued(handle.send(push(0)).when(|_| false)),
        );
        if polls_object {
            object.assert_pending();
        }
    };
    round(true);
    let before = live_bytes();
    for polls_object in [true, false] {
        (0..5000).for_each(|_| round(polls_object));
        assert_eq!(live_bytes(), before);
    }
}

#[test]
fn no_stage_allocates_for_a_message() {
    let allocated = |count: u32| {
        let ([a, b, c, d, e, f, g, h], [ra, rb, rc, rd, re, rf, rg, rh]) = channels(2);
        let mut pipeline = Task::new(
            Pipeline::<Box<dyn std::error::Error>>::new()
                .stage(active::source(0..count, a))
                .stage(active::workers(2, ra, b, async |n| {
                    Ok::<_, std::fmt::Error>(n)
                }))
                .stage(active::router(rb, vec![c, d], |n| *n as usize % 2))
                .stage(active::selector(vec![rc, rd], e, |last| {
                    last.map_or(0, |(i, _)| 1 - i)
                }))
                .stage(active::broadcaster(re, vec![f, g]))
                .stage(active::combiner(vec![rf, rg], h))
                .stage(active::sink(rh, async |_| Ok::<_, std::fmt::Error>(()))),
        );
        allocations(|| assert!((0..100_000).any(|_| pipeline.poll().is_ready())))
    };
    assert_eq!(allocated(100), allocated(1000));
}
