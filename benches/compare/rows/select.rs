//! One consumer selects among three channels of different types, each with its own producer. An
//! operation is one message, with 100 ns of work at each end.
//!
//! In the `actor` row, the consumer has one busy channel and three arms that are never ready.

use futures::FutureExt;

use super::load::{share, work};
use crate::harness::{BOTH, Body, Entry, Group, Job, Races, Runtime, Task};

const WORK: u32 = 100;

pub fn add(races: &mut Races) {
    let on_our_channels = [
        Entry::ours("select", ours),
        Entry::peer("tokio::select!", tokio_macro),
        Entry::peer("futures::select!", futures_macro),
        Entry::peer("tokio::select! on its mpsc", tokio_alone),
    ];
    races.add(
        Group::OtherWithWork,
        "w100/128",
        BOTH,
        128,
        &on_our_channels,
    );
    races.add(
        Group::OtherWithWork,
        "w100/128",
        &[Runtime::CurrentThread],
        128,
        &on_our_channels,
    );
    races.add(
        Group::OtherWithWork,
        "w100/0",
        BOTH,
        0,
        &on_our_channels[..3],
    );
    let actors = [
        Entry::ours("select", our_actor),
        Entry::peer("tokio::select!", tokio_actor),
    ];
    let one_thread = &[Runtime::CurrentThread];
    races.add(Group::OtherWithWork, "w100/actor", one_thread, 128, &actors);
    let on_threads = [
        Entry::ours("blocking-select", ours_blocking),
        Entry::peer("crossbeam", crossbeam),
    ];
    for capacity in [0, 128] {
        races.add(
            Group::OtherWithWork,
            &format!("w100/{capacity}"),
            &[],
            capacity,
            &on_threads,
        );
    }
}

/// A contender. The channels stay open to the end, so that no arm needs a guard.
macro_rules! contender {
    ($name:ident, $bounded:path, $kind:ident, |$tx:ident, $message:ident| $send:expr,
        |$a:ident, $b:ident, $c:ident| $select:expr) => {
        fn $name(capacity: usize, ops: u64) -> Job {
            let each = share(ops, 3);
            let mut parties = Vec::new();
            macro_rules! channel {
                ($value:expr) => {{
                    let ($tx, rx) = $bounded(capacity);
                    let open = $tx.clone();
                    parties.push(party!($kind {
                        for _ in 0..each {
                            work(WORK);
                            let $message = $value;
                            assert!($send.is_ok(), "a send failed");
                        }
                        0_u64
                    }));
                    (open, rx)
                }};
            }
            let (a, b, c) = (channel!(1_u8), channel!(2_u64), channel!([3_u64; 8]));
            parties.push(party!($kind {
                #[allow(unused_mut, reason = "tokio's receivers need it")]
                let ((_a, mut $a), (_b, mut $b), (_c, mut $c)) = (a, b, c);
                let mut sum = 0_u64;
                for _ in 0..3 * each {
                    sum += $select;
                    work(WORK);
                }
                sum
            }));
            Job::$kind(3 * each, parties).expect_total(6 * each)
        }
    };
}

/// An actor's loop on this crate's waits, with the given macro.
macro_rules! actor {
    ($name:ident, $($select:ident)::+) => {
        fn $name(capacity: usize, ops: u64) -> Job {
            let (tx, mut rx) = wakeline::mpsc::channel(capacity);
            let producer = party!(tasks {
                for _ in 0..ops {
                    work(WORK);
                    assert!(tx.send(1_u64).await.is_ok(), "a send failed");
                }
                0_u64
            });
            let actor = party!(tasks {
                let (_control, mut control) = wakeline::mpsc::channel::<u64>(8);
                let (_stop, mut stop) = wakeline::oneshot::channel::<()>();
                let (reload, mut sum) = (wakeline::Notify::new(), 0);
                for _ in 0..ops {
                    $($select)::+! {
                        _ = &mut stop => break,
                        () = reload.notified() => break,
                        Some(_) = control.recv() => break,
                        Some(message) = rx.recv() => sum += message,
                    }
                    work(WORK);
                }
                sum
            });
            Job::tasks(ops, vec![producer, actor]).expect_total(ops)
        }
    };
}

macro_rules! party {
    (tasks $body:block) => {
        Box::pin(async move { $body }) as Task
    };
    (threads $body:block) => {
        Box::new(move || $body) as Body
    };
}

actor!(our_actor, wakeline::select);
actor!(tokio_actor, tokio::select);

contender!(
    ours,
    wakeline::channel::bounded,
    tasks,
    |tx, m| tx.send(m).await,
    |a, b, c| {
        wakeline::select! {
            m = a.recv() => m.map_or(0, u64::from),
            m = b.recv() => m.unwrap_or(0),
            m = c.recv() => m.map_or(0, |m| m[7]),
        }
    }
);

contender!(
    tokio_macro,
    wakeline::channel::bounded,
    tasks,
    |tx, m| tx.send(m).await,
    |a, b, c| {
        tokio::select! {
            m = a.recv() => m.map_or(0, u64::from),
            m = b.recv() => m.unwrap_or(0),
            m = c.recv() => m.map_or(0, |m| m[7]),
        }
    }
);

contender!(
    futures_macro,
    wakeline::channel::bounded,
    tasks,
    |tx, m| tx.send(m).await,
    |a, b, c| {
        futures::select! {
            m = a.recv().fuse() => m.map_or(0, u64::from),
            m = b.recv().fuse() => m.unwrap_or(0),
            m = c.recv().fuse() => m.map_or(0, |m| m[7]),
        }
    }
);

contender!(
    tokio_alone,
    tokio::sync::mpsc::channel,
    tasks,
    |tx, m| tx.send(m).await,
    |a, b, c| {
        tokio::select! {
            m = a.recv() => m.map_or(0, u64::from),
            m = b.recv() => m.unwrap_or(0),
            m = c.recv() => m.map_or(0, |m| m[7]),
        }
    }
);

contender!(
    ours_blocking,
    wakeline::channel::bounded,
    threads,
    |tx, m| tx.blocking_send(m),
    |a, b, c| {
        wakeline::select! {
            blocking;
            m = a.recv() => m.map_or(0, u64::from),
            m = b.recv() => m.unwrap_or(0),
            m = c.recv() => m.map_or(0, |m| m[7]),
        }
    }
);

contender!(
    crossbeam,
    crossbeam_channel::bounded,
    threads,
    |tx, m| tx.send(m),
    |a, b, c| {
        crossbeam_channel::select! {
            recv(a) -> m => m.map_or(0, u64::from),
            recv(b) -> m => m.unwrap_or(0),
            recv(c) -> m => m.map_or(0, |m| m[7]),
        }
    }
);
