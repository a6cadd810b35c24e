use std::cell::Cell;
use std::convert::Infallible;

use futures::future::LocalBoxFuture;
use futures::{FutureExt, stream};
use wakeline::channel::{Receiver, Sender};
use wakeline::{Latch, active};

use crate::common::{Task, now, panic_message};
use crate::{channels, drain, feed};

type Stage = LocalBoxFuture<'static, ()>;
type Make<Output = Sender<u32>> = fn(Receiver<u32>, Output) -> Stage;

pub async fn same(n: u32) -> Result<u32, Infallible> {
    Ok(n)
}

/// Every stage that can stand between two channels, made to pass messages on unchanged.
pub const RELAYS: [Make; 11] = [
    |rx, tx| active::source_stream(rx, tx).boxed_local(),
    |rx, tx| active::transform(rx, tx, same).map(drop).boxed_local(),
    |rx, tx| active::workers(1, rx, tx, same).map(drop).boxed_local(),
    |rx, tx| active::combiner(vec![rx], tx).boxed_local(),
    |rx, tx| {
        active::selector(vec![rx], tx, |_| 0)
            .map(drop)
            .boxed_local()
    },
    |rx, tx| active::broadcaster(rx, vec![tx]).boxed_local(),
    |rx, tx| active::router(rx, vec![tx], |_| 0).map(drop).boxed_local(),
    |rx, tx| active::round_robin(rx, vec![tx]).boxed_local(),
    |rx, tx| active::map(rx, tx, async |n| n).boxed_local(),
    |rx, tx| active::filter(rx, tx, |_| true).boxed_local(),
    |rx, tx| active::flat_map(rx, tx, async |n| [n]).boxed_local(),
];

#[test]
fn every_stage_holds_one_message_against_a_full_output_and_then_drains() {
    for relay in RELAYS {
        let (([tx], [input]), ([output], [rx])) = (channels(8), channels(2));
        feed(&tx, 1..=4);
        let mut stage = Task::queued(relay(input, output));
        assert_eq!((tx.len(), drain(&rx)), (1, vec![1, 2]));
        drop(tx);
        stage.woken_and_ready();
        assert!(rx.is_closed());
        assert_eq!(drain(&rx), [3, 4]);
    }
}

#[test]
fn every_stage_stops_when_its_output_goes_whether_idle_or_sending() {
    for (relay, messages) in RELAYS
        .into_iter()
        .flat_map(|relay| [(relay, 0), (relay, 2)])
    {
        let (([tx], [input]), ([output], [rx])) = (channels(8), channels(1));
        let mut stage = Task::queued(relay(input, output));
        feed(&tx, 0..messages);
        stage.change_waker();
        stage.assert_pending();
        stage.assert_pending();
        drop(rx);
        stage.woken_and_ready();
        assert!(tx.is_closed());
    }
}

#[test]
fn a_stage_that_ends_well_leaves_shared_channels_open_and_their_messages_alone() {
    for relay in RELAYS {
        let ([tx, output], [input, rx]) = channels(1);
        feed(&tx, [1]);
        drop(rx);
        now(relay(input.clone(), output));
        assert!(!tx.is_closed() && tx.len() == 1);

        let ([output], [rx]) = channels(1);
        drop(tx);
        now(relay(input, output.clone()));
        assert!(!rx.is_closed() && rx.len() == 1);
    }
}

#[test]
fn a_dropped_stage_closes_shared_channels_and_keeps_no_waker() {
    // To a source, its stream is no channel.
    for (relay, polled) in RELAYS[1..].iter().flat_map(|r| [(r, false), (r, true)]) {
        let ([tx, output], [input, rx]) = channels(1);
        let mut stage = Task::new(relay(input.clone(), output.clone()));
        if polled {
            stage.assert_pending();
        }
        assert_eq!(stage.drop_and_count_wakers(), 0);
        assert!(tx.is_closed() && rx.is_closed());
    }
}

#[test]
fn a_failing_stage_closes_shared_channels_after_what_it_has_sent() {
    let ([tx, output], [input, rx]) = channels(4);
    feed(&tx, 1..=3);
    let work = async |n| if n < 2 { Ok(n) } else { Err(n) };
    assert_eq!(
        now(active::transform(input.clone(), output.clone(), work)),
        Err(2)
    );
    assert!(tx.is_closed() && rx.is_closed());
    assert_eq!((drain(&rx), drain(&input)), (vec![1], vec![3]));
}

#[test]
fn failing_sinks_close_their_input() {
    let ([a, b], [from_a, from_b]) = channels(1);
    feed(&a, [1]);
    feed(&b, [2]);
    assert_eq!(now(active::sink(from_a.clone(), async |n| Err(n))), Err(1));
    assert_eq!(
        now(active::fold(from_b.clone(), 5, async |s, n| Err(*s + n))),
        Err(7)
    );
    assert!(a.is_closed() && b.is_closed());
}

#[test]
fn a_panicking_stage_closes_shared_channels_before_it_is_dropped() {
    async fn work(_: u32) -> Result<u32, Infallible> {
        panic!("at work")
    }
    let panicking: [Make; 4] = [
        |rx, tx| active::transform(rx, tx, work).map(drop).boxed_local(),
        |rx, tx| active::workers(2, rx, tx, work).map(drop).boxed_local(),
        |rx, tx| {
            active::router(rx, vec![tx], |_| panic!("at work"))
                .map(drop)
                .boxed_local()
        },
        |rx, tx| {
            active::selector(vec![rx], tx, |_| panic!("at work"))
                .map(drop)
                .boxed_local()
        },
    ];
    for stage in panicking {
        let ([tx, output], [input, rx]) = channels(1);
        feed(&tx, [1]);
        let mut stage = Task::new(stage(input.clone(), output.clone()));
        assert_eq!(panic_message(|| stage.poll()), "at work");
        assert!(tx.is_closed() && rx.is_closed());
    }
}

#[test]
fn a_source_runs_one_item_ahead_and_stops_with_its_output() {
    let ([tx], [rx]) = channels(2);
    let made = Cell::new(0);
    let mut source = Task::queued(active::source((1..).inspect(|&n| made.set(n)), tx));
    drop(rx);
    source.woken_and_ready();
    assert_eq!(made.get(), 3);
}

#[test]
fn a_panicking_source_closes_a_shared_output() {
    let ([a, b], [from_a, from_b]) = channels(2);
    let items = || (0..1).map(|_| panic!("no item"));
    panic_message(|| now(active::source(items(), a.clone())));
    panic_message(|| now(active::source_stream(stream::iter(items()), b.clone())));
    assert!(from_a.is_closed() && from_b.is_closed());
}

#[test]
fn work_in_progress_is_finished_when_the_output_goes() {
    let ([tx, output], [input, rx]) = channels(1);
    let (go, finished) = (Latch::new(), Cell::new(false));
    feed(&tx, [1]);
    let mut stage = Task::queued(active::transform(input, output, async |n| {
        go.wait().await;
        finished.set(true);
        same(n).await
    }));
    drop(rx);
    stage.assert_pending();
    go.open();
    assert_eq!(stage.woken_and_ready(), Ok(()));
    assert!(finished.get());
}

#[test]
fn workers_overlap_up_to_their_count_and_one_error_ends_them_all() {
    let ([tx, output], [input, rx]) = channels(8);
    let gates = [(); 5].map(|()| Latch::new());
    feed(&tx, 0..5);
    let mut stage = Task::queued(active::workers(3, input, output, async |n| {
        gates[n as usize].wait().await;
        if n == 3 { Err(n) } else { Ok(n) }
    }));
    assert_eq!((tx.len(), stage.wakes()), (2, 0));
    gates[2].open();
    assert!(stage.is_woken());
    stage.assert_pending();
    assert_eq!((tx.len(), drain(&rx)), (1, vec![2]));
    gates[3].open();
    assert_eq!(stage.woken_and_ready(), Err(3));
    assert!(tx.is_closed() && rx.is_closed());
}

#[test]
fn no_workers_is_refused() {
    let ([output], [input]) = channels(1);
    assert!(panic_message(|| active::workers(0, input, output, same)).contains("at least 1"));
}

#[test]
fn a_combiner_gives_turns_to_the_inputs_that_have_messages() {
    let ([a, idle, b, c, output], [ra, ri, rb, rc, rx]) = channels(16);
    feed(&a, 10..14);
    feed(&b, [20]);
    feed(&c, 30..33);
    drop(b);
    let mut stage = Task::queued(active::combiner(vec![ra, ri, rb, rc], output));
    assert_eq!(drain(&rx), [10, 20, 30, 11, 31, 12, 32, 13]);
    feed(&idle, [40]);
    assert!(stage.is_woken());
    drop((a, c));
    stage.assert_pending();
    assert_eq!(drain(&rx), [40]);
    drop(idle);
    stage.woken_and_ready();
}

#[test]
fn a_selector_waits_at_its_pick_and_moves_on_when_that_has_ended() {
    let ([a, b, output], [ra, rb, rx]) = channels(8);
    feed(&a, [1, 3, 4]);
    let alternate = |last: Option<(usize, &u32)>| last.map_or(0, |(input, _)| 1 - input);
    let mut stage = Task::queued(active::selector(vec![ra, rb], output, alternate));
    feed(&a, [5]);
    assert_eq!((stage.wakes(), drain(&rx)), (0, vec![1]));
    feed(&b, [2]);
    drop((a, b));
    assert_eq!(stage.woken_and_ready(), Ok(()));
    assert_eq!(drain(&rx), [2, 3, 4, 5]);
}

#[test]
fn a_selector_fails_on_a_bad_index_after_sending_what_it_had_read() {
    let ([tx, output], [input, rx]) = channels(8);
    feed(&tx, [0, 7, 0]);
    let by_message = |last: Option<(usize, &u32)>| last.map_or(0, |(_, &n)| n as usize);
    let error = now(active::selector(vec![input], output, by_message)).unwrap_err();
    assert_eq!((error.index(), drain(&rx)), (7, vec![0, 7]));
}

#[test]
fn a_broadcaster_waits_for_its_slowest_output_without_starving_the_others() {
    let (([tx, fast], [input, from_fast]), ([slow], [from_slow])) = (channels(8), channels(0));
    feed(&tx, 1..=4);
    let mut stage = Task::queued(active::broadcaster(input, vec![slow, fast]));
    assert_eq!((drain(&from_fast), drain(&from_slow)), (vec![1], vec![1]));
    stage.assert_pending();
    assert_eq!(drain(&from_fast), [2]);
    drop(from_slow);
    assert!(stage.is_woken());
    stage.assert_pending();
    assert_eq!(drain(&from_fast), [3, 4]);
}

#[test]
fn a_stage_with_several_outputs_stops_only_when_the_last_has_gone() {
    let fans: [Make<Vec<Sender<u32>>>; 3] = [
        |rx, all| active::broadcaster(rx, all).boxed_local(),
        |rx, all| active::router(rx, all, |_| 0).map(drop).boxed_local(),
        |rx, all| active::round_robin(rx, all).boxed_local(),
    ];
    for fan in fans {
        for [first, second, last] in [[0, 1, 2], [2, 1, 0], [1, 0, 2], [0, 2, 1]] {
            let (([_tx], [input]), (outputs, receivers)) = (channels(1), channels::<3>(1));
            let mut stage = Task::queued(fan(input.clone(), outputs.into()));
            for gone in [first, second] {
                receivers[gone].close();
                if stage.is_woken() {
                    stage.assert_pending();
                }
            }
            receivers[last].close();
            stage.woken_and_ready();
            now(fan(input, Vec::new()));
        }
    }
}

#[test]
fn a_router_hands_back_a_message_for_an_output_that_is_gone_or_never_was() {
    for (stray, text) in [
        (5, "the stage's output of index 0 is gone"),
        (25, "the stage has no channel of index 2"),
    ] {
        let ([tx, a, b], [input, from_a, from_b]) = channels(8);
        feed(&tx, [10, 11, stray, 12]);
        drop(from_a);
        let router = active::router(input.clone(), vec![a, b], |n| *n as usize / 10);
        let error = now(router).unwrap_err();
        assert_eq!((&*error.to_string(), error.is_closed()), (text, stray == 5));
        assert_eq!((error.into_inner(), drain(&from_b)), (stray, vec![10, 11]));
        assert_eq!(drain(&input), [12]);
    }
}

#[test]
fn a_router_whose_outputs_all_go_during_a_send_ends_well() {
    let (([tx], [input]), (outputs, receivers)) = (channels(1), channels::<2>(0));
    feed(&tx, [1]);
    let mut stage = Task::queued(active::router(input, outputs.into(), |_| 0));
    drop(receivers);
    assert_eq!(stage.woken_and_ready(), Ok(()));
}

#[test]
fn a_round_robin_waits_for_a_full_output_and_skips_one_that_goes() {
    let (([tx, a, c], [input, ra, rc]), ([b], [rb])) = (channels(8), channels(0));
    feed(&tx, 1..=5);
    drop(tx);
    let mut stage = Task::queued(active::round_robin(input, vec![a, b, c]));
    assert_eq!((ra.len(), rc.len()), (1, 0));
    drop(rb);
    stage.woken_and_ready();
    assert_eq!((drain(&ra), drain(&rc)), (vec![1, 3, 5], vec![2, 4]));
}
