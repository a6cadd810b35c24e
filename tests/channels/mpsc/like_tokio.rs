//! Seeded programs, run on tokio's channel and on ours, which have to see the same at every step.

use std::task::Poll;

use futures::FutureExt;
use futures::future::LocalBoxFuture;

use crate::common::Task;

/// What a program saw, in order.
type Log = Vec<String>;

macro_rules! programs {
    ($name:ident: $($mpsc:ident)::+) => {
        mod $name {
            use super::*;
            use $($mpsc)::+ as mpsc;

            pub fn bounded(seed: u64) -> Log {
                let mut rng = fastrand::Rng::with_seed(seed);
                let capacity = rng.usize(1..5);
                let (tx, mut rx) = mpsc::channel::<usize>(capacity);
                let mut waits: Vec<Task<LocalBoxFuture<'_, _>>> = Vec::new();
                let (mut permits, mut weak, mut log) = (Vec::new(), Vec::new(), Log::new());
                for n in 0..120 {
                    let (slots, index) = (rng.usize(..=capacity + 1), rng.usize(..4));
                    let (action, tx) = (rng.u8(..16), &tx);
                    let new = match action {
                        0 => Some(tx.send(n).map(|sent| sent.map(|()| vec![]).ok()).boxed_local()),
                        1 => Some(tx.reserve().map(|one| one.map(|one| vec![one]).ok()).boxed_local()),
                        2 => Some(tx.reserve_many(slots).map(|all| all.map(Vec::from_iter).ok()).boxed_local()),
                        _ => None,
                    };
                    let polled = new.is_some().then_some(waits.len());
                    waits.extend(new.map(Task::new));
                    let seen = match (action, polled.unwrap_or(index)) {
                        (0..=5, index) if index < waits.len() => match waits[index].poll() {
                            Poll::Ready(got) => {
                                waits.remove(index);
                                format!("{:?}", got.map(|got| permits.extend(got)))
                            }
                            Poll::Pending => "pending".into(),
                        },
                        (6, index) if index < waits.len() => format!("{:?}", drop(waits.remove(index))),
                        (7, _) => format!("{:?}", tx.try_send(n).map_err(|e| (e, e.to_string(), e.into_inner()))),
                        (8, _) => format!("{:?}", tx.try_reserve_many(slots).map(|all| permits.extend(all.take(1)))),
                        (9, _) => format!("{:?}", permits.pop().map(|permit| permit.send(n))),
                        (10, _) => format!("{:?}", permits.pop().map(drop)),
                        (11, _) => format!("{:?}", rx.try_recv().map_err(|e| (e, e.to_string()))),
                        (12, _) => format!("{:?}", rx.recv().now_or_never()),
                        (13, _) => {
                            let mut all = vec![n];
                            format!("{:?} {all:?}", rx.recv_many(&mut all, slots).now_or_never())
                        }
                        (14, 0) if n > 60 => format!("{:?}", rx.close()),
                        (15, 0) => format!("{:?}", weak.push(tx.downgrade())),
                        (15, 1) => format!("{:?}", weak.pop().map(|weak| weak.upgrade().map(|tx| tx.strong_count()))),
                        _ => continue,
                    };
                    let woken = Vec::from_iter(waits.iter().map(Task::is_woken));
                    let counts = (tx.capacity(), rx.capacity(), rx.max_capacity(), rx.len(), rx.is_empty());
                    let handles = (tx.is_closed(), rx.sender_strong_count(), rx.sender_weak_count());
                    log.push(format!("{n}: {action} {seen} {woken:?} {counts:?} {handles:?}"));
                }
                log
            }

            pub fn unbounded(seed: u64) -> Log {
                let mut rng = fastrand::Rng::with_seed(seed);
                let (tx, mut rx) = mpsc::unbounded_channel::<usize>();
                let (weak, mut senders) = (tx.downgrade(), vec![tx.clone(), tx]);
                let cx = &mut std::task::Context::from_waker(std::task::Waker::noop());
                let step = |n| {
                    let seen = match rng.u8(..40) {
                        0 => format!("{:?}", senders.pop().map(|tx| tx.closed().now_or_never())),
                        1 => format!("{:?}", weak.upgrade().map(|tx| senders.push(tx))),
                        2 if n > 60 => format!("{:?}", rx.close()),
                        3..=6 => format!("{:?}", rx.poll_recv(cx)),
                        7..=10 => format!("{:?}", rx.recv().now_or_never()),
                        11..=14 => format!("{:?}", rx.try_recv()),
                        15..=18 => {
                            let mut all = vec![n];
                            format!("{:?} {all:?}", rx.poll_recv_many(cx, &mut all, rng.usize(..4)))
                        }
                        _ => format!("{:?}", senders.last().map(|tx| tx.send(n).map_err(|e| (e, e.to_string(), e.0)))),
                    };
                    let counts = (rx.len(), rx.is_closed(), weak.strong_count(), weak.weak_count());
                    format!("{n}: {seen} {counts:?}")
                };
                (0..120).map(step).collect()
            }
        }
    };
}

programs!(theirs: tokio::sync::mpsc);
programs!(ours: wakeline::mpsc);

fn assert_same(ours: fn(u64) -> Log, theirs: fn(u64) -> Log) {
    for seed in 0..500 {
        let (ours, theirs) = (ours(seed), theirs(seed));
        for (step, (a, b)) in ours.iter().zip(&theirs).enumerate() {
            assert_eq!(a, b, "seed {seed}, after {:#?}", &ours[..step]);
        }
        assert_eq!(ours.len(), theirs.len());
    }
}

#[test]
fn a_bounded_channel_does_what_tokios_does() {
    assert_same(ours::bounded, theirs::bounded);
}

#[test]
fn an_unbounded_channel_does_what_tokios_does() {
    assert_same(ours::unbounded, theirs::unbounded);
}
