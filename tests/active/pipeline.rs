use std::cell::{Cell, RefCell};
use std::convert::Infallible;
use std::future::{pending, poll_fn};
use std::rc::Rc;
use std::task::Poll;

use futures::FutureExt;
use futures::future::FusedFuture;
use wakeline::Latch;
use wakeline::active::{self, NoRoute, Pipeline};

use crate::common::{Task, now, panic_message};
use crate::{channels, feed, run};

#[test]
fn a_pipeline_of_work_that_is_not_send_drains_at_every_capacity() {
    for capacity in [0, 1, 7] {
        let mut seen = run(async move || {
            let ([a, b, c, d], [ra, rb, rc, rd]) = channels(capacity);
            let (step, seen) = (Rc::new(1), RefCell::new(Vec::new()));
            let add = async |n| Ok::<_, Infallible>(n + *step);
            let worker = |input| active::transform(input, d.clone(), add);
            let workers = vec![worker(rb), worker(rc)];
            drop(d);
            Pipeline::<Infallible>::new()
                .stage(active::sink(rd, async |n| {
                    seen.borrow_mut().push(n);
                    Ok::<_, Infallible>(())
                }))
                .stages(workers)
                .stage(active::round_robin(ra, vec![b, c]))
                .stage(active::source(0..100, a))
                .await
                .unwrap();
            seen.take()
        });
        seen.sort();
        assert!(seen.into_iter().eq(1..=100));
    }
}

#[test]
fn the_stop_travels_up_an_idle_pipeline() {
    let ([tx, a, b, c], [r0, ra, rb, rx]) = channels(1);
    let mut pipeline = Task::queued(
        Pipeline::<Infallible>::new()
            .stage(active::source_stream(r0, a))
            .stage(active::broadcaster(ra, vec![b]))
            .stage(active::combiner(vec![rb], c)),
    );
    drop(rx);
    while pipeline.is_woken() && pipeline.poll().is_pending() {}
    assert!(tx.is_closed() && pipeline.future().is_terminated());
}

#[test]
fn the_first_error_ends_the_pipeline_and_its_other_stages() {
    let ([tx, a, b], [input, _ra, rb]) = channels(1);
    let mut pipeline = Task::queued(
        Pipeline::<NoRoute<u32>>::new()
            .stage(active::source(0.., b))
            .stage(active::router(input, vec![a], |_| 1))
            .stages(vec![pending::<()>()]),
    );
    feed(&tx, [7]);
    assert_eq!(pipeline.woken_and_ready().unwrap_err().into_inner(), 7);
    assert!(rb.is_closed());
    assert!(panic_message(|| pipeline.poll()).contains("after it had completed"));
}

#[test]
fn a_draining_pipeline_delivers_what_came_before_the_first_error_and_gives_that() {
    for capacity in [0, 1, 7] {
        let (error, seen) = run(async move || {
            let ([a, b, c, d], [ra, rb, rc, rd]) = channels(capacity);
            let seen = RefCell::new(Vec::new());
            let check = async |n| if n == 6 { Err("the cause") } else { Ok(n) };
            let worker = |input| active::transform(input, d.clone(), check);
            let workers = vec![worker(rb), worker(rc)];
            drop(d);
            let router = active::router(ra, vec![b, c], |_| 0);
            let pipeline = Pipeline::<&str>::new()
                .stages(workers)
                .stage(active::source(0.., a))
                .stage(router.map(|routed| routed.map_err(|_| "a consequence")))
                .stage(active::sink(rd, async |n| {
                    smol::future::yield_now().await;
                    seen.borrow_mut().push(n);
                    Ok::<_, &str>(())
                }));
            let error = pipeline.drain_on_error().await;
            (error, seen.take())
        });
        assert_eq!((error, seen), (Err("the cause"), (0..6).collect()));
    }
}

#[test]
fn a_panic_closes_the_channels_of_every_stage() {
    let ([tx], [rx]) = channels(1);
    let mut pipeline = Task::new(
        Pipeline::<Infallible>::new()
            .stage(active::source(0.., tx))
            .stage(async { panic!("in a stage") }.map(|()| ())),
    );
    assert_eq!(panic_message(|| pipeline.poll()), "in a stage");
    assert!(rx.is_closed());
}

#[test]
fn an_empty_pipeline_is_ready() {
    let none: Vec<std::future::Ready<()>> = Vec::new();
    assert_eq!(now(Pipeline::<u8>::default().stages(none)), Ok(()));
}

#[test]
fn of_many_stages_only_the_woken_one_is_polled() {
    let (gates, polls) = ([(); 50].map(|()| Latch::new()), &Cell::new(0));
    let stages = gates.iter().map(|gate| {
        let mut wait = Box::pin(gate.wait());
        poll_fn(move |cx| {
            polls.set(polls.get() + 1);
            wait.as_mut().poll(cx)
        })
    });
    let mut pipeline = Task::queued(Pipeline::<Infallible>::new().stages(stages.collect()));
    gates[20].open();
    assert!(pipeline.is_woken());
    pipeline.assert_pending();
    assert_eq!((polls.get(), pipeline.wakes()), (51, 0));
}

#[test]
fn a_stage_that_keeps_yielding_makes_the_pipeline_yield() {
    let restless = poll_fn(|cx| {
        cx.waker().wake_by_ref();
        Poll::<()>::Pending
    });
    let pipeline = Pipeline::<Infallible>::new().stages(vec![restless]);
    assert!(crate::common::within_deadline(
        || Task::queued(pipeline).is_woken()
    ));
}

#[test]
fn a_fold_gives_its_state_once_every_stage_has_ended() {
    let (([a, b, c], [ra, rb, rc]), last) = (channels(2), Latch::new());
    let mut pipeline = Task::queued(
        Pipeline::<Infallible>::new()
            .stage(active::source(0..5, a))
            .stage(active::filter(ra, b, |n| n % 2 == 0))
            .stage(active::flat_map(rb, c, async |n| 0..n))
            .stage(last.wait())
            .fold(rc, Vec::new(), async |all, n| all.push(n)),
    );
    while pipeline.is_woken() {
        pipeline.assert_pending();
    }
    last.open();
    assert_eq!(pipeline.woken_and_ready(), Ok(vec![0, 1, 0, 1, 2, 3]));
}

#[test]
fn a_folding_pipeline_fails_with_its_fold_or_any_other_stage() {
    for (fails_at, error) in [(1, "in the fold"), (9, "in a stage")] {
        let ([tx, output], [input, rx]) = channels(4);
        feed(&tx, 0..2);
        let check = async |n| if n < 2 { Ok(n) } else { Err("in a stage") };
        let mut pipeline = Task::new(
            Pipeline::<String>::new()
                .stage(active::transform(input, output, check))
                .fold(rx, (), async |(), n| {
                    (n != fails_at).then_some(()).ok_or("in the fold")
                }),
        );
        if fails_at == 9 {
            pipeline.assert_pending();
            feed(&tx, [2]);
        }
        assert_eq!(pipeline.ready(), Err(error.to_owned()));
        assert!(tx.is_closed());
    }
}
