//! `mpsc` against tokio's, in the shapes that programs give it. An operation is one message.

use std::future::poll_fn;

use super::callers::Callers;
use super::contenders::{Shape, both_mpscs};
use super::ends::{Message, SMALL, number};
use super::flow::Flow;
use crate::harness::{Entry, Group, Job, Races, TWO_WORKERS, Task};
use crate::rows::load::{share, sum_below, work};

const GROUP: Group = Group::MpscWithWork;
const WORK: u32 = 100;

pub fn add(races: &mut Races) {
    let mut add_flow = |capacity, senders, work| {
        let shape = Shape::new(capacity, (senders, 1));
        let flow = Flow::<SMALL> { shape, work };
        let (busier_end, total) = flow.limit();
        (races.add(GROUP, &flow.name(), TWO_WORKERS, flow, &both_mpscs())).limit(busier_end, total);
    };
    for capacity in [Some(1), Some(8), Some(32), Some(128), None] {
        for senders in [1, 8, 64] {
            add_flow(capacity, senders, (WORK, WORK));
        }
    }
    for work in [(WORK, 5 * WORK), (5 * WORK, WORK)] {
        for capacity in [Some(8), Some(128)] {
            for senders in [1, 8] {
                add_flow(capacity, senders, work);
            }
        }
    }
    for capacity in [Some(8), Some(128), None] {
        let shape = Shape::new(capacity, (64, 1));
        let (name, load) = (
            format!("callers/w{WORK}/{}", shape.name()),
            Callers { shape, work: WORK },
        );
        (races.add(GROUP, &name, TWO_WORKERS, load, &both_mpscs())).limit(WORK, 2 * WORK);
    }
    type Program = fn((), u64) -> Job;
    let programs: [(_, [Program; 2]); 2] = [
        ("actor/w100/128/4x1", [ours::actor, theirs::actor]),
        ("poll-sender/w100/16/64x1", [ours::service, theirs::service]),
    ];
    for (name, [ours, theirs]) in programs {
        let entries = [
            Entry::ours("mpsc", ours).against("tokio"),
            Entry::peer("tokio", theirs),
        ];
        (races.add(GROUP, name, TWO_WORKERS, (), &entries)).limit(WORK, 2 * WORK);
    }
}

/// Declares the same two programs on one crate's types.
macro_rules! programs {
    ($module:ident: $($sync:ident)::+, $poll_sender:path) => {
        mod $module {
            use $poll_sender as PollSender;
            use $($sync)::+::{Notify, mpsc, oneshot};

            use super::*;

            /// For every message, an actor also polls two idle channels and a signal to shut down.
            pub fn actor((): (), ops: u64) -> Job {
                const SENDERS: u64 = 4;
                let (sender, mut mailbox) = mpsc::channel::<Message<SMALL>>(128);
                let mut tasks: Vec<Task> = vec![Box::pin(async move {
                    let (_commander, mut commands) = mpsc::channel::<()>(8);
                    let (_killer, mut killed) = oneshot::channel::<()>();
                    let (shutdown, mut sum) = (Notify::new(), 0);
                    loop {
                        let message = tokio::select! {
                            biased;
                            _ = &mut killed => None,
                            () = shutdown.notified() => None,
                            _ = commands.recv() => None,
                            message = mailbox.recv() => message,
                        };
                        let Some(message) = message else { return sum };
                        sum += number(&message);
                        work(WORK);
                    }
                })];
                let each = share(ops, SENDERS);
                for first in (0..SENDERS).map(|index| 1 + index * each) {
                    let sender = sender.clone();
                    tasks.push(Box::pin(async move {
                        for number in first..first + each {
                            work(WORK);
                            assert!(sender.send([number; SMALL]).await.is_ok(), "a send failed");
                        }
                        0
                    }));
                }
                Job::tasks(each * SENDERS, tasks).expect_total(sum_below(1 + each * SENDERS))
            }

            /// Clients reserve a slot through a `PollSender`, as a service's `poll_ready` does, and
            /// await the worker's reply.
            pub fn service((): (), ops: u64) -> Job {
                const CLIENTS: u64 = 64;
                let (sender, mut requests) = mpsc::channel::<(u64, oneshot::Sender<u64>)>(16);
                let mut tasks: Vec<Task> = vec![Box::pin(async move {
                    while let Some((number, reply)) = poll_fn(|cx| requests.poll_recv(cx)).await {
                        work(WORK);
                        assert!(reply.send(number).is_ok(), "a client left");
                    }
                    0
                })];
                let each = share(ops, CLIENTS);
                for first in (0..CLIENTS).map(|index| 1 + index * each) {
                    let mut sender = PollSender::new(sender.clone());
                    tasks.push(Box::pin(async move {
                        let mut sum = 0;
                        for number in first..first + each {
                            work(WORK);
                            let (reply, answer) = oneshot::channel();
                            let is_ready = poll_fn(|cx| sender.poll_reserve(cx)).await.is_ok();
                            assert!(is_ready && sender.send_item((number, reply)).is_ok());
                            sum += answer.await.unwrap_or(0);
                        }
                        sum
                    }));
                }
                Job::tasks(each * CLIENTS, tasks).expect_total(sum_below(1 + each * CLIENTS))
            }
        }
    };
}

programs!(ours: wakeline::fifo, wakeline::mpsc::PollSender);
programs!(theirs: tokio::sync, tokio_util::sync::PollSender);
