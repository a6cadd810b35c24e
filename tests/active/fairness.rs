//! Nobody starves, and no loop keeps its thread.

use std::cell::Cell;
use std::convert::Infallible;

use futures::{FutureExt, stream};
use wakeline::active::{self, Pipeline};
use wakeline::channel;

use crate::common::{Task, now};
use crate::stages::{RELAYS, same};
use crate::{channels, drain, feed, log, push, run};

/// Rounds in one poll, at most.
const ROUNDS: usize = 128;

#[test]
fn an_object_yields_between_requests_and_then_serves_the_rest() {
    let (handle, mut object) = log(1000);
    let mut calls: Vec<_> = (0..1000)
        .map(|n| Task::queued(handle.call(push(n))))
        .collect();
    object.assert_pending();
    assert_eq!(calls.iter().filter(|call| call.is_woken()).count(), ROUNDS);
    while object.is_woken() {
        object.assert_pending();
    }
    assert!(calls.iter_mut().all(|call| call.woken_and_ready().is_ok()));
    handle.stop();
    assert!(object.ready().into_iter().eq(0..1000), "equals go in order");
}

#[test]
fn an_object_yields_between_guards() {
    let (handle, mut object) = log(10_000);
    (0..10_000).for_each(|_| now(handle.send(push(0)).when(|_| false)).unwrap());
    object.assert_pending();
    assert!(object.is_woken());
}

#[test]
fn an_object_that_keeps_up_never_wakes_itself() {
    let (handle, mut object) = log(1);
    for n in 0..1000 {
        now(handle.send(push(n))).unwrap();
        object.assert_pending();
        assert!(!object.is_woken());
    }
}

#[test]
fn every_stage_yields_and_loses_nothing() {
    for relay in RELAYS {
        let ([tx, output], [input, rx]) = channels(1000);
        feed(&tx, 0..1000);
        drop(tx);
        let mut stage = Task::queued(relay(input, output));
        assert!(stage.is_woken() && rx.len() <= 2 * ROUNDS);
        assert!((0..20).any(|_| stage.poll().is_ready()));
        assert!(drain(&rx).into_iter().eq(0..1000));
    }
}

#[test]
fn sources_and_sinks_yield() {
    let ([a, b], [from_a, from_b]) = channels(1000);
    let stages = [
        active::source(0..1000, a).boxed_local(),
        active::source_stream(stream::iter(0..1000), b).boxed_local(),
        (active::sink(from_a, async |_| Ok::<_, ()>(())).map(drop)).boxed_local(),
        (active::fold(from_b, (), async |(), _| Ok::<_, ()>(())).map(drop)).boxed_local(),
    ];
    for stage in stages {
        let mut stage = Task::queued(stage);
        assert!(stage.is_woken() && (0..10).any(|_| stage.poll().is_ready()));
    }
}

/// How far two sources get ahead of a sink, through unbounded channels.
async fn greatest_lead() -> u32 {
    let [(a, from_a), (b, from_b)] = [(); 2].map(|()| channel::unbounded());
    let (made, mut taken, mut lead) = (Cell::new(0), 0, 0);
    let endless = || {
        (0..).inspect(|_| {
            made.set(made.get() + 1);
            assert!(made.get() < 1_000_000, "the sink is left behind");
        })
    };
    let pipeline = Pipeline::<Option<Infallible>>::new()
        .stage(active::source(endless(), a.clone()))
        .stage(active::source(endless(), a))
        .stage(active::transform(from_a, b, same))
        .stage(active::sink(from_b, async |_| {
            taken += 1;
            lead = lead.max(made.get() - taken);
            if taken < 50_000 { Ok(()) } else { Err(None) }
        }));
    assert!(pipeline.await.is_err());
    lead
}

#[test]
fn endless_sources_reach_their_sink_with_bounded_memory() {
    assert!(run(greatest_lead) < 3000);
}

#[tokio::test]
async fn endless_sources_reach_their_sink_with_bounded_memory_on_tokio() {
    assert!(greatest_lead().await < 3000);
}

#[tokio::test]
async fn busy_stages_at_both_ends_leave_budget_for_those_between() {
    let (([tx], [rx]), count) = (channels(1000), Cell::new(0));
    let busy = || async {
        while count.replace(count.get() + 1) < 100_000 {
            tokio::task::consume_budget().await;
        }
        Err("the middle starved")
    };
    let pipeline = Pipeline::<&str>::new()
        .stage(busy())
        .stage(active::source(0..1, tx))
        .stage(active::sink(rx, async |_| Err("arrived")))
        .stage(busy());
    assert_eq!(pipeline.await, Err("arrived"));
}

#[test]
fn workers_that_never_wait_share_the_work() {
    let ([tx, output], [input, rx]) = channels(8000);
    feed(&tx, 0..8000);
    drop(tx);
    // Each worker counts in its own clone.
    let mut count = 0;
    let mut stage = Task::new(active::workers(8, input, output, async move |_| {
        count += 1;
        same(count).await
    }));
    assert!((0..100).any(|_| stage.poll().is_ready()));
    assert_eq!(drain(&rx).into_iter().filter(|&n| n == 250).count(), 8);
}

#[tokio::test]
async fn fan_in_and_fan_out_give_equal_shares() {
    let (sources, inputs) = channels::<8>(16);
    let (outputs, sinks) = channels::<8>(16);
    let ([tx], [rx]) = channels(16);
    let shares = &[(); 2].map(|()| [(); 8].map(|()| Cell::new(0)));
    let source = |(tx, n)| active::source(std::iter::repeat(n), tx);
    let sink = |(rx, to): (_, usize)| {
        active::sink(rx, async move |from: u32| {
            shares[0][from as usize].set(shares[0][from as usize].get() + 1);
            (shares[1][to].replace(shares[1][to].get() + 1) < 1000)
                .then_some(())
                .ok_or(())
        })
    };
    let pipeline = Pipeline::<()>::new()
        .stages(sources.into_iter().zip(0..).map(source).collect())
        .stage(active::combiner(inputs.into(), tx))
        .stage(active::round_robin(rx, outputs.into()))
        .stages(sinks.into_iter().zip(0..).map(sink).collect());
    assert!(pipeline.await.is_err());
    assert!(shares.as_flattened().iter().all(|n| n.get() > 900));
}

#[test]
fn a_slow_guarded_send_gets_into_a_busy_object_that_has_no_slot_for_it() {
    let (handle, mut object) = log(1);
    now(handle.send(push(9)).when(|_| false)).unwrap();
    let mut slow = Task::queued(handle.send(push(1)).when(|_| true));
    let busy = || handle.call_async(async |_| smol::future::yield_now().await);
    let _calls: Vec<_> = (0..300).map(|_| Task::queued(busy())).collect();
    let got_in = (0..10).any(|_| {
        (0..20).for_each(|_| object.assert_pending());
        slow.poll().is_ready()
    });
    assert!(got_in);
}

#[test]
fn equal_senders_share_a_full_mailbox() {
    let log = run(async || {
        let (handle, object) = active::object(Vec::new(), 16);
        let executor = smol::LocalExecutor::new();
        let sender = |party| {
            let handle = handle.clone();
            executor.spawn(async move { while handle.send(push(party)).await.is_ok() {} })
        };
        let _senders: Vec<_> = (0..8).map(sender).collect();
        let object = executor.spawn(object);
        let full = handle.call(|_| ()).when(|log| log.len() >= 16_000);
        executor.run(full).await.unwrap();
        handle.stop();
        executor.run(object).await
    });
    for party in 0..8 {
        let share = log.iter().filter(|&&sender| sender == party).count();
        assert!(share >= log.len() / 32, "{party} sent {share}");
    }
}

#[test]
fn stages_that_send_nothing_or_without_end_yield() {
    let ([a, b, c, none], [from_a, from_b, from_c, _none]) = channels(1000);
    let (endless, rx) = channel::unbounded();
    [a, b, c].iter().for_each(|tx| feed(tx, 0..1000));
    let mut flat_map = Task::queued(active::flat_map(from_a, endless, async |n| n..));
    assert!(flat_map.is_woken() && rx.len() <= ROUNDS);
    drop(rx);
    flat_map.ready();
    assert!(Task::queued(active::filter(from_b, none, |_| false)).is_woken());
    assert!(Task::queued(active::for_each(from_c, async |_| ())).is_woken());
}
